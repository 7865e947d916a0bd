//! Flags that several commands share.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde_json::json;

use crate::foundation::caution::Caller;
use crate::foundation::error::Error;
use crate::inference::definition::Need;
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::paper::article::lambs::flock::read_records;
use crate::pipeline::settings::Settings;
use crate::render::console;
use crate::sampling::streams::DEFAULT_SEED;

/// A mistake in the flags, as opposed to one in the data.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(String);

pub fn usage(message: impl Display) -> anyhow::Error {
    UsageError(format!("{message:#}")).into()
}

/// Parses one of `choices` by name, and lists them in the help.
pub fn one_of<T>(choices: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err = Error> + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().copied().map(name)).try_map(|text| text.parse::<T>())
}

/// Parses a test of the mean. The help explains each, but for those with a need that the command cannot meet;
/// if one of those is named anyway, the core says what it needs.
pub fn mean_test(unmet: &[Need]) -> impl TypedValueParser<Value = MeanTest> + use<> {
    let choice = |test: &MeanTest| {
        let help = test.summary().trim_end_matches('.').replace('`', "");
        PossibleValue::new(test.name()).help(help).hide(unmet.iter().any(|&need| test.needs(need)))
    };
    PossibleValuesParser::new(MeanTest::ALL.iter().map(choice)).try_map(|text| text.parse::<MeanTest>())
}

pub fn probability(text: &str) -> Result<f64, String> {
    let inside = text.trim().parse().ok().filter(|&p: &f64| p > 0.0 && p < 1.0);
    inside.ok_or(format!("{text:?} is not a probability strictly between 0 and 1"))
}

/// `items` without repeats, in the order given.
pub fn distinct<T: Copy + PartialEq>(items: &[T]) -> Vec<T> {
    let first_of_its_kind = |(index, item): (usize, &T)| (!items[..index].contains(item)).then_some(*item);
    items.iter().enumerate().filter_map(first_of_its_kind).collect()
}

#[derive(Args)]
pub struct Level {
    /// Where the alternative puts the truth; a one-sided test gets a one-sided interval
    #[arg(long, default_value_t = Alternative::TwoSided, value_parser = one_of(Alternative::ALL, Alternative::name))]
    alternative: Alternative,
    /// Intervals have confidence 1 - alpha
    #[arg(long, default_value_t = 0.05, allow_negative_numbers = true)]
    alpha: f64,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

impl Level {
    pub fn options(&self) -> Result<Options> {
        let options = Options {
            alternative: self.alternative,
            alpha: self.alpha,
            monitor: console::MONITOR.clone(),
            caller: Caller::CommandLine,
            ..Options::default()
        };
        options.check().map(|()| options).map_err(usage)
    }

    /// The settings, as JSON fields.
    pub fn fields(&self) -> serde_json::Value {
        json!({ "alternative": self.alternative, "alpha": self.alpha })
    }
}

#[derive(Args)]
pub struct Resampling {
    /// Resamples for each bootstrap method
    #[arg(long, value_name = "B", default_value_t = Options::default().resamples)]
    resamples: usize,
    /// Seed of the resampling
    #[arg(long, default_value_t = DEFAULT_SEED)]
    seed: u64,
}

impl Resampling {
    pub fn apply(&self, options: Options) -> Result<Options> {
        let options = Options { resamples: self.resamples, seed: self.seed, ..options };
        options.check().map(|()| options).map_err(usage)
    }
}

#[derive(Args)]
pub struct Scale {
    /// Seed of all random streams
    #[arg(long, default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Simulated samples for each rate
    #[arg(long, value_name = "R", default_value_t = Settings::ARTICLE.replicates)]
    replicates: usize,
    /// Bootstrap resamples for each simulated sample
    #[arg(long, value_name = "B", default_value_t = Settings::ARTICLE.resamples)]
    resamples: usize,
}

impl Scale {
    pub fn settings(&self) -> Settings {
        Settings { seed: self.seed, replicates: self.replicates, resamples: self.resamples }
    }
}

#[derive(Args)]
pub struct Lambs {
    /// The lamb records [default: data/Sheep_Weight.csv, if `make lambs` has fetched it]
    #[arg(long, value_name = "FILE")]
    lambs: Option<PathBuf>,
}

impl Lambs {
    /// The checked bytes of the records, if the user has them.
    pub fn read(&self) -> Result<Option<Vec<u8>>> {
        let fetched = Some(Path::new("data/Sheep_Weight.csv")).filter(|path| path.exists());
        self.lambs.as_deref().or(fetched).map(read_records).transpose()
    }
}
