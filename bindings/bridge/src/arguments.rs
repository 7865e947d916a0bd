//! Named arguments, with errors that name them.

use std::str::FromStr;

use rsstilt::{Monitor, Options};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::failure::{Failure, Result, refuse};

pub struct Arguments {
    object: Value,
}

/// JSON has no infinity or NaN, so they come as text, for the core to refuse in its own words.
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.parse().ok().filter(|number: &f64| !number.is_finite()))
}

impl Arguments {
    pub fn new(object: Value) -> Self {
        Self { object }
    }

    pub fn given(&self, name: &str) -> Option<&Value> {
        self.object.get(name).filter(|value| !value.is_null())
    }

    pub fn has(&self, name: &str) -> bool {
        self.given(name).is_some()
    }

    pub fn part(&self, name: &str) -> Self {
        Self::new(self.object[name].clone())
    }

    fn read<T>(&self, name: &str, kind: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Option<T>> {
        let refusal = |value| Failure::Input(format!("{name} must be {kind}, not {value}"));
        self.given(name).map(|value| read(value).ok_or_else(|| refusal(value))).transpose()
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        self.read(name, "one number", number)
    }

    pub fn count<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        self.read(name, "one whole number, and not negative", |value| T::deserialize(value).ok())
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.read(name, "true or false", Value::as_bool)?.unwrap_or(false))
    }

    pub fn text(&self, name: &str) -> Result<Option<String>> {
        self.read(name, "one name", |value| value.as_str().map(String::from))
    }

    pub fn choice<T: FromStr<Err: ToString>>(&self, name: &str) -> Result<Option<T>> {
        self.text(name)?.map(|text| parse(name, &text)).transpose()
    }

    /// R has no scalars, so one value is a list of one.
    pub fn list(&self, name: &str) -> Option<&[Value]> {
        self.given(name).map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
    }

    /// Where the caller's language starts counting positions.
    pub fn origin(&self) -> Result<usize> {
        Ok(self.count("origin")?.unwrap_or(1))
    }

    /// Numbers, of which any may be missing.
    pub fn column(&self, name: &str) -> Result<Option<Vec<Option<f64>>>> {
        let origin = self.origin()?;
        let Some(cells) = self.list(name) else { return Ok(None) };
        let mut column = Vec::with_capacity(cells.len());
        for (position, cell) in (origin..).zip(cells) {
            let number = number(cell);
            if number.is_none() && !cell.is_null() {
                return refuse(format!("{name} has {cell} at position {position}, which is not a number"));
            }
            column.push(number);
        }
        Ok(Some(column))
    }

    /// Numbers, of which none may be missing.
    pub fn numbers(&self, name: &str) -> Result<Option<Vec<f64>>> {
        let origin = self.origin()?;
        let Some(column) = self.column(name)? else { return Ok(None) };
        if let Some(index) = column.iter().position(Option::is_none) {
            return refuse(format!("{name} is missing at position {}", origin + index));
        }
        Ok(Some(column.into_iter().flatten().collect()))
    }

    pub fn options(&self, monitor: Monitor) -> Result<Options> {
        let mut options = Options::default();
        // In binary 1 − 0.95 is not 0.05, and the last digit can move a bootstrap interval.
        let complement = self.number("conf.level")?.map(|level| format!("{:.14}", 1.0 - level).parse());
        options.alpha = complement.transpose()?.or(self.number("alpha")?).unwrap_or(options.alpha);
        options.alternative = self.choice("alternative")?.unwrap_or(options.alternative);
        options.resamples = self.count("resamples")?.unwrap_or(options.resamples);
        options.seed = self.count("seed")?.unwrap_or(options.seed);
        options.ranking_noise = self.number("ranking_noise")?;
        options.monitor = monitor;
        Ok(options)
    }
}

pub fn parse<T: FromStr<Err: ToString>>(name: &str, text: &str) -> Result<T> {
    text.parse().or_else(|error: T::Err| refuse(format!("{name}: {}", error.to_string())))
}

pub fn required<T>(name: &str, value: Option<T>) -> Result<T> {
    value.map_or_else(|| refuse(format!("{name} is needed")), Ok)
}
