//! The form that every analysis answers in.

use serde::Serialize;

use crate::foundation::caution::Caution;
use crate::foundation::error::Error;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::tails::Tails;
use crate::numeric::math::student_critical;
use crate::sampling::measurements::Measurements;

/// An estimate with its interval, and its test if a null value was given.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Inference {
    /// The estimate.
    pub estimate: f64,
    /// Its standard error, where the method has one.
    pub std_error: Option<f64>,
    /// The test's statistic.
    pub statistic: Option<f64>,
    /// The degrees of freedom of Student's t, where it is used.
    pub df: Option<f64>,
    /// The test's p-value.
    pub p_value: Option<f64>,
    /// The lower and upper confidence limits; `None` for an unbounded end.
    pub interval: [Option<f64>; 2],
}

impl Inference {
    /// (estimate − `null`)/`std_error` against Student's t.
    pub(crate) fn student(
        estimate: f64,
        std_error: f64,
        df: f64,
        null: Option<f64>,
        options: &Options,
    ) -> Result<Self, Error> {
        let critical = student_critical(options.one_sided_level(), df)?;
        let statistic = null.map(|null| (estimate - null) / std_error);
        Ok(Self {
            estimate,
            std_error: Some(std_error),
            statistic,
            df: Some(df),
            p_value: statistic.map(|t| Tails::student(t, df).p_value(options.alternative)),
            interval: options.interval(|end| Ok(Some(estimate - end.sign * critical * std_error)))?,
        })
    }

    /// With limits that lie `reach` standard errors out, as resamples place them. Each tail's p-value is the least
    /// level j/(B + 1) at which its limit reaches the `null`.
    pub(crate) fn from_reach(
        estimate: f64,
        std_error: f64,
        null: Option<f64>,
        options: &Options,
        reach: impl Fn(End) -> Result<f64, Error>,
    ) -> Result<Self, Error> {
        let levels = options.resamples + 1;
        let tail = |sign: f64, t: f64| {
            let mut accepts = 0;
            let mut rejects = levels;
            while rejects - accepts > 1 {
                let middle = usize::midpoint(accepts, rejects);
                if sign * t >= reach(End { sign, level: middle as f64 / levels as f64 })? {
                    rejects = middle;
                } else {
                    accepts = middle;
                }
            }
            Ok::<f64, Error>(rejects as f64 / levels as f64)
        };
        let statistic = null.map(|null| (estimate - null) / std_error);
        let tails =
            statistic.map(|t| Ok::<Tails, Error>(Tails { less: tail(-1.0, t)?, greater: tail(1.0, t)? }));
        let limit = |end: End| {
            Ok(Some(estimate - end.sign * reach(end)? * std_error).filter(|limit| limit.is_finite()))
        };
        Ok(Self {
            estimate,
            std_error: Some(std_error),
            statistic: statistic.filter(|statistic| statistic.is_finite()),
            df: None,
            p_value: tails.transpose()?.map(|tails| tails.p_value(options.alternative)),
            interval: options.interval(limit)?,
        })
    }

    /// An estimate and no more.
    pub(crate) fn bare(estimate: f64) -> Self {
        Self { estimate, std_error: None, statistic: None, df: None, p_value: None, interval: [None, None] }
    }

    /// The total over a population of this `size`, from its mean. The test stays with the mean.
    pub(crate) fn total(&self, size: f64) -> Self {
        Self {
            estimate: size * self.estimate,
            std_error: self.std_error.map(|error| size * error),
            statistic: None,
            df: self.df,
            p_value: None,
            interval: self.interval.map(|end| end.map(|end| size * end)),
        }
    }

    /// Whether the interval holds `value`.
    pub fn covers(&self, value: f64) -> bool {
        let [low, high] = self.interval;
        low.is_none_or(|low| low <= value) && high.is_none_or(|high| value <= high)
    }
}

/// The size of a sample as it was analysed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SampleSize {
    /// The number of values.
    pub n: usize,
    /// The set size k.
    pub set_size: usize,
    /// The count of each rank.
    pub design: Vec<usize>,
}

impl SampleSize {
    pub(crate) fn of(data: &Measurements) -> Self {
        Self { n: data.size(), set_size: data.ranks().len(), design: data.counts() }
    }
}

/// The answer about one quantity of one population.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// What was analysed.
    #[serde(flatten)]
    pub size: SampleSize,
    /// How.
    pub method: &'static str,
    /// The estimate, interval and test.
    #[serde(flatten)]
    pub inference: Inference,
    /// The value tested.
    pub null: Option<f64>,
    /// Reasons to doubt the answer, and how it was made where the data fell short.
    pub warnings: Vec<String>,
    /// The same, each with its code.
    pub cautions: Vec<Caution>,
}

impl Answer {
    pub(crate) fn new(
        data: &Measurements,
        method: &'static str,
        inference: Inference,
        null: Option<f64>,
        cautions: impl IntoIterator<Item = Caution>,
    ) -> Self {
        let cautions = Vec::from_iter(cautions);
        Self {
            size: SampleSize::of(data),
            method,
            inference,
            null,
            warnings: Caution::texts(&cautions),
            cautions,
        }
    }
}

/// The method and the inference to report.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recommended {
    /// The estimator and its interval, like `shape` or `regression-shape`.
    pub method: &'static str,
    /// The estimate, interval and test.
    #[serde(flatten)]
    pub inference: Inference,
    /// The population's total, if its size is known.
    pub total: Option<Inference>,
}

impl Recommended {
    pub(crate) fn new(method: &'static str, inference: Inference, size: Option<f64>) -> Self {
        Self { method, total: size.map(|size| inference.total(size)), inference }
    }
}
