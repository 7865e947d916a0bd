//! How the tests hold their level, and what the tilt does to power, over every result that shows it.

use anyhow::{Context, Result};

use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::mean;
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::rates::ASYMPTOTIC;
use crate::pipeline::folder::Folder;
use crate::render::frame::Frame;

/// The results files with a size in each row. The flock's stand-in is among them, and its records,
/// which a run may lack, have a claim of their own.
const FILES_OF_RATES: [&str; 8] = [
    "size-power",
    "imperfect-ranking",
    "empirical-likelihood",
    "synthetic-lambs",
    "set-sizes",
    "theory-level",
    "guidance",
    "shape-table1",
];

/// A file's sizes, under the studentized rule for the tests that resample.
pub fn sizes(folder: &Folder, stem: &str) -> Result<Frame> {
    Ok(folder
        .load(stem)?
        .when("delta", |delta| delta == 0.0)
        .among("rule", [Rule::Studentized.name(), ASYMPTOTIC]))
}

/// One results file's sizes.
pub enum Study {
    /// A row for each alternative.
    Rates(Frame),
    /// `shape.csv`, with a column for each tail.
    Tails(Frame),
}

impl Study {
    pub fn all(folder: &Folder) -> Result<Vec<Self>> {
        let of_rates = FILES_OF_RATES.iter().map(|stem| Ok(Self::Rates(sizes(folder, stem)?)));
        of_rates.chain([folder.load("shape").map(Self::Tails)]).collect()
    }

    fn sizes(&self, test: MeanTest) -> Result<Vec<f64>> {
        match self {
            Self::Rates(rows) => rows.is("method", test).numbers("rate"),
            Self::Tails(rows) => {
                let own = rows.is("method", test);
                Ok([own.numbers("size_less")?, own.numbers("size_greater")?].concat())
            }
        }
    }

    /// The mean of `score` over the test's sizes, if this study has the test.
    fn score(&self, test: MeanTest, score: Score) -> Result<Option<f64>> {
        let scores: Vec<f64> = self.sizes(test)?.into_iter().map(|size| score.of(size)).collect();
        Ok((!scores.is_empty()).then(|| mean(&scores)))
    }
}

#[derive(Clone, Copy)]
pub enum Score {
    /// A size's distance from the level.
    Error,
    /// How far a size is above the level.
    Excess,
}

impl Score {
    fn of(self, size: f64) -> f64 {
        match self {
            Self::Error => (size - ALPHA).abs(),
            Self::Excess => (size - ALPHA).max(0.0),
        }
    }
}

/// Whether each of `better` scores lower than each of `worse`, in every study that has both.
pub fn scores_lower(
    studies: &[Study],
    score: Score,
    better: &[MeanTest],
    worse: &[MeanTest],
) -> Result<bool> {
    let mut outcomes = Vec::new();
    for study in studies {
        for &one in better {
            for &other in worse {
                let scores = study.score(one, score)?.zip(study.score(other, score)?);
                outcomes.extend(scores.map(|(one, other)| one < other));
            }
        }
    }
    Ok(!outcomes.is_empty() && outcomes.into_iter().all(|is_lower| is_lower))
}

/// The mean size of a test in one tail.
pub fn mean_size(rates: &Frame, test: MeanTest, tail: Alternative) -> Result<f64> {
    let own = rates.is("method", test).is("alternative", tail);
    own.mean("rate")?.with_context(|| format!("no size of {test} is among the results"))
}

/// The power of `ear` minus that of `edf` on one population, at equal size, over its designs and rankings.
pub struct PowerGain {
    pub population: String,
    pub null_too_high: f64,
    pub null_too_low: f64,
}

impl PowerGain {
    pub fn all(folder: &Folder) -> Result<Vec<Self>> {
        let of_population = |own: &Frame| {
            let gain = |column| {
                let power = |test| own.is("method", test).numbers(column).map(|powers| mean(&powers));
                anyhow::Ok(power(MeanTest::Ear)? - power(MeanTest::Edf)?)
            };
            Ok(Self {
                population: own.first("population")?,
                null_too_high: gain("equalised_less")?,
                null_too_low: gain("equalised_greater")?,
            })
        };
        folder.load("shape")?.groups(&["population"])?.iter().map(of_population).collect()
    }

    pub fn mean(&self) -> f64 {
        (self.null_too_high + self.null_too_low) / 2.0
    }

    pub fn least(&self) -> f64 {
        self.null_too_high.min(self.null_too_low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inference::mean_tests::MeanTest::{Ear, Edf, Pt};

    #[test]
    fn one_study_to_the_contrary_defeats_a_statement() {
        let study = |csv: &str| Study::Rates(Frame::from_csv(csv.as_bytes()).unwrap());
        let mut studies = vec![study("method,rate\near,0.06\npt,0.1\n"), study("method,rate\near,0.3\n")];
        assert!(scores_lower(&studies, Score::Error, &[Ear], &[Pt]).unwrap());
        assert!(!scores_lower(&studies, Score::Error, &[Ear], &[Edf]).unwrap());
        studies.push(study("method,rate\near,0.02\npt,0.06\n"));
        assert!(!scores_lower(&studies, Score::Error, &[Ear], &[Pt]).unwrap());
        assert!(scores_lower(&studies, Score::Excess, &[Ear], &[Pt]).unwrap());
    }
}
