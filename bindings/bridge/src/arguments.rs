//! Named arguments, with errors that name them.

use std::fmt;
use std::str::FromStr;

use rsstilt::data::{Cells, Labels, LevelOrder};
use rsstilt::{Caller, Monitor, Options};

use crate::failure::{Failure, Result, refuse};

/// Doubles hold every whole number below this.
const EXACT: f64 = 9_007_199_254_740_992.0;

/// A value of either language. R has no scalars, so one number or text is a column of one.
#[derive(Clone, Debug)]
pub enum Argument {
    /// Not given.
    Null,
    /// True or false.
    Flag(bool),
    /// A whole number, which may have more digits than a double holds.
    Count(u64),
    /// NaN is a missing one.
    Numbers(Vec<f64>),
    /// `None` is a missing one.
    Texts(Vec<Option<String>>),
    /// Named arguments in order, or a table's columns.
    Parts(Vec<(String, Argument)>),
}

impl fmt::Display for Argument {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Null => write!(formatter, "nothing"),
            Self::Flag(flag) => write!(formatter, "{flag}"),
            Self::Count(count) => write!(formatter, "{count}"),
            Self::Numbers(numbers) if numbers.len() == 1 => write!(formatter, "{}", numbers[0]),
            Self::Numbers(numbers) => write!(formatter, "{} numbers", numbers.len()),
            Self::Texts(texts) => match &texts[..] {
                [Some(text)] => write!(formatter, "{text:?}"),
                _ => write!(formatter, "text"),
            },
            Self::Parts(_) => write!(formatter, "a list"),
        }
    }
}

impl Argument {
    fn number(&self) -> Option<f64> {
        match self {
            Self::Count(count) => Some(*count as f64),
            Self::Numbers(numbers) if numbers.len() == 1 => Some(numbers[0]),
            _ => None,
        }
    }

    fn count(&self) -> Option<u64> {
        match self {
            Self::Count(count) => Some(*count),
            _ => self
                .number()
                .filter(|number| (0.0..EXACT).contains(number) && number.fract() == 0.0)
                .map(|whole| whole as u64),
        }
    }

    fn text(&self) -> Option<&str> {
        match self {
            Self::Texts(texts) if texts.len() == 1 => texts[0].as_deref(),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub parts: &'a [(String, Argument)],
    pub caller: Caller,
}

impl<'a> Arguments<'a> {
    /// None, unless the argument has parts.
    pub fn of(argument: &'a Argument, caller: Caller) -> Self {
        Self { parts: if let Argument::Parts(parts) = argument { parts } else { &[] }, caller }
    }

    pub fn given(self, name: &str) -> Option<&'a Argument> {
        let mut given = self.parts.iter().filter(|(_, value)| !matches!(value, Argument::Null));
        given.find(|(own, _)| own == name).map(|(_, value)| value)
    }

    pub fn has(self, name: &str) -> bool {
        self.given(name).is_some()
    }

    pub fn part(self, name: &str) -> Self {
        Self::of(self.given(name).unwrap_or(&Argument::Null), self.caller)
    }

    fn read<T>(self, name: &str, kind: &str, read: impl Fn(&'a Argument) -> Option<T>) -> Result<Option<T>> {
        let refusal = |value| Failure::Input(format!("{name} must be {kind}, not {value}"));
        self.given(name).map(|value| read(value).ok_or_else(|| refusal(value))).transpose()
    }

    fn setting<T>(
        self,
        name: &str,
        kind: &str,
        read: impl Fn(&'a Argument) -> Option<T>,
    ) -> Result<Option<T>> {
        if self.given(name).and_then(Argument::number).is_some_and(f64::is_nan) {
            return refuse(format!("{name} must not be NA or NaN"));
        }
        self.read(name, kind, read)
    }

    pub fn number(self, name: &str) -> Result<Option<f64>> {
        self.setting(name, "one number", Argument::number)
    }

    pub fn count<T: TryFrom<u64>>(self, name: &str) -> Result<Option<T>> {
        self.setting(name, "one whole number, and not negative", |value| value.count()?.try_into().ok())
    }

    pub fn flag(self, name: &str) -> Result<bool> {
        let flag = |value: &Argument| if let Argument::Flag(flag) = value { Some(*flag) } else { None };
        Ok(self.setting(name, "true or false", flag)?.unwrap_or(false))
    }

    pub fn text(self, name: &str) -> Result<Option<&'a str>> {
        self.setting(name, "one name", Argument::text)
    }

    pub fn choice<T: FromStr<Err: ToString>>(self, name: &str) -> Result<Option<T>> {
        self.text(name)?.map(|text| parse(name, text)).transpose()
    }

    /// A missing one is blank. An empty column has no type.
    pub fn texts(self, name: &str) -> Result<Option<Vec<&'a str>>> {
        self.read(name, "text", |value| match value {
            Argument::Texts(texts) => Some(texts.iter().map(|text| text.as_deref().unwrap_or("")).collect()),
            Argument::Numbers(numbers) if numbers.is_empty() => Some(Vec::new()),
            _ => None,
        })
    }

    /// Where the caller's language starts counting positions.
    pub fn origin(self) -> usize {
        usize::from(self.caller != Caller::Python)
    }

    /// Numbers, of which any may be missing.
    pub fn column(self, name: &str) -> Result<Option<&'a [f64]>> {
        self.read(name, "a column of numbers", |value| {
            if let Argument::Numbers(numbers) = value { Some(&numbers[..]) } else { None }
        })
    }

    /// Each part as a column of a table, under its name.
    pub fn columns(self) -> Result<Vec<(&'a str, Cells<'a>)>> {
        self.parts.iter().map(|(name, column)| Ok((name.as_str(), self.cells_of(name, column)?))).collect()
    }

    pub fn cells(self, name: &str) -> Result<Option<Cells<'a>>> {
        self.given(name).map(|column| self.cells_of(name, column)).transpose()
    }

    /// Labels come as `codes` into their `levels`.
    fn cells_of(self, name: &str, column: &'a Argument) -> Result<Cells<'a>> {
        let parts = Self::of(column, self.caller);
        let levels = match (column, parts.given("levels")) {
            (Argument::Numbers(numbers), _) => return Ok(Cells::Numbers(numbers)),
            (Argument::Texts(texts), _) => return Ok(Cells::Texts(texts)),
            (_, Some(Argument::Texts(levels))) => &levels[..],
            _ => return refuse(format!("{name:?} is a column of neither numbers nor text")),
        };
        let order = match parts.text("order")? {
            Some("declared") => LevelOrder::Declared,
            Some("listed") => LevelOrder::Listed,
            _ => LevelOrder::None,
        };
        Ok(Cells::Labels(Labels::new(levels, required("codes", parts.column("codes")?)?, order)?))
    }

    /// Numbers, of which none may be missing.
    pub fn numbers(self, name: &str) -> Result<Option<Vec<f64>>> {
        if let Some(&Argument::Count(count)) = self.given(name) {
            return Ok(Some(vec![count as f64]));
        }
        let Some(column) = self.column(name)? else { return Ok(None) };
        if let Some(index) = column.iter().position(|number| number.is_nan()) {
            return refuse(format!("{name} is missing at position {}", self.origin() + index));
        }
        Ok(Some(column.to_vec()))
    }

    pub fn options(self, monitor: Monitor) -> Result<Options> {
        let mut options = Options::default();
        // In binary 1 − 0.95 is not 0.05, and the last digit can move a bootstrap interval.
        let complement = self.number("conf.level")?.map(|level| format!("{:.14}", 1.0 - level).parse());
        options.alpha = complement.transpose()?.or(self.number("alpha")?).unwrap_or(options.alpha);
        options.alternative = self.choice("alternative")?.unwrap_or(options.alternative);
        options.resamples = self.count("resamples")?.unwrap_or(options.resamples);
        options.seed = self.count("seed")?.unwrap_or(options.seed);
        options.ranking_noise = self.number("ranking_noise")?;
        options.monitor = monitor;
        options.caller = self.caller;
        Ok(options)
    }
}

pub fn parse<T: FromStr<Err: ToString>>(name: &str, text: &str) -> Result<T> {
    text.parse().or_else(|error: T::Err| refuse(format!("{name}: {}", error.to_string())))
}

pub fn required<T>(name: &str, value: Option<T>) -> Result<T> {
    value.map_or_else(|| refuse(format!("{name} is needed")), Ok)
}
