//! Rejection rates as they are saved.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::foundation::digits::in_prose;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::{range, share_error};
use crate::pipeline::folder::Folder;
use crate::pipeline::settings::Settings;
use crate::render::frame::Frame;
use crate::simulation::tally::Decisions;

/// The rule of a test that does not resample.
pub const ASYMPTOTIC: &str = "asymptotic";

/// Names one rate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RateKey {
    pub population: String,
    pub ranking: String,
    pub design: String,
    pub delta: f64,
    pub method: MeanTest,
    /// A [`Rule`], [`ASYMPTOTIC`], or a rival rule of the `readings` stage.
    pub rule: String,
    pub alternative: Alternative,
}

impl RateKey {
    pub const COLUMNS: &[&str] =
        &["population", "ranking", "design", "delta", "method", "rule", "alternative"];

    pub fn ranking(self, ranking: impl ToString) -> Self {
        Self { ranking: ranking.to_string(), ..self }
    }

    pub fn delta(self, delta: f64) -> Self {
        Self { delta, ..self }
    }

    pub fn alternative(self, alternative: Alternative) -> Self {
        Self { alternative, ..self }
    }

    /// Tests that do not resample keep their own.
    pub fn rule(self, rule: Rule) -> Self {
        let name = if self.method.resamples() { rule.name() } else { ASYMPTOTIC };
        self.rival(name)
    }

    pub fn rival(self, rule: &str) -> Self {
        Self { rule: rule.into(), ..self }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RateRow {
    #[serde(flatten)]
    pub key: RateKey,
    pub replicates: usize,
    pub resamples: usize,
    pub rejections: usize,
    pub rate: f64,
    pub mcse: f64,
    pub no_tilt: usize,
    /// Samples on which it and `pt` decided differently, in the files that the audit pairs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub discordant: Option<usize>,
}

impl RateRow {
    pub fn new(key: RateKey, settings: Settings, decisions: Decisions) -> Self {
        let Decisions { rejections, no_tilt, discordant } = decisions;
        let Settings { replicates, resamples, .. } = settings;
        let rate = rejections as f64 / replicates as f64;
        Self {
            key,
            replicates,
            resamples,
            rejections,
            rate,
            mcse: share_error(rate, replicates),
            no_tilt,
            discordant: Some(discordant),
        }
    }

    /// The Monte Carlo error with two successes and two failures added (Agresti and Coull 1998),
    /// so that a rate of 0 in a short run does not pass for certainty.
    pub fn cautious_error(&self) -> f64 {
        share_error((self.rejections + 2) as f64 / (self.replicates + 4) as f64, self.replicates)
    }
}

/// Several files of rates as one frame. If any has the column `discordant`, the first must.
pub fn load_rates(folder: &Folder, stems: &[&str]) -> Result<Frame> {
    let files = stems.iter().map(|stem| folder.load(stem)?.rows()).collect::<Result<Vec<Vec<RateRow>>>>()?;
    Frame::of(&files.concat())
}

/// "from a to b" over a column, to three decimals.
pub fn span(frame: &Frame, column: &str) -> Result<String> {
    let (low, high) = range(frame.numbers(column)?);
    ensure!(low <= high, "the results hold no such {column}");
    Ok(format!("from {} to {}", in_prose(low, 3), in_prose(high, 3)))
}

/// The mean of each test's rates on each population, to three decimals.
pub fn mean_rates(rates: &Frame) -> Result<BTreeMap<String, BTreeMap<String, String>>> {
    let mut means: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
    for own in rates.groups(&["method", "population"])? {
        let mean = own.mean("rate")?.map_or(String::new(), |mean| in_prose(mean, 3));
        means.entry(own.first("method")?).or_default().insert(own.first("population")?, mean);
    }
    Ok(means)
}

/// The span of each test's rates, by the test's name.
pub fn spans(rates: &Frame) -> Result<BTreeMap<String, String>> {
    rates.groups(&["method"])?.iter().map(|own| Ok((own.first("method")?, span(own, "rate")?))).collect()
}
