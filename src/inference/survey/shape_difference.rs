//! The difference of two means, allowing for skewness (ours).
//!
//! With each sample's own `shape` limits (l, u), the difference D has the limits
//! D − √((μ̂_A − l_A)² + (u_B − μ̂_B)²) and D + √((u_A − μ̂_A)² + (μ̂_B − l_B)²). The p-value is the
//! level at which such a limit reaches the null.
//!
//! Source: the rule for combining limits is Zou and Donner's (2008, Statistics in Medicine 27, 1693).
//! Limits: longer than Welch's interval, and no cure for rare outliers.

use crate::foundation::error::Error;
use crate::inference::limit::{End, Interval};
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::tails::Tails;
use crate::inference::testing::trial_of;
use crate::inference::trial::{Pool, Trial};
use crate::numeric::math::sorted;
use crate::resample::resamples::TailCounts;
use crate::sampling::sample::RankedSetSample;

/// √(a² + b²). At levels near one half a limit may pass its estimate, so each square keeps its sign.
fn combine(a: f64, b: f64) -> f64 {
    let sum = a * a.abs() + b * b.abs();
    sum.abs().sqrt().copysign(sum)
}

/// Two samples under test.
pub struct ShapeDifference<'a> {
    pub first: Trial<'a>,
    pub second: Trial<'a>,
}

impl<'a> ShapeDifference<'a> {
    /// Each sample gets the resamples that `estimate` would give it.
    pub fn new(first: &'a RankedSetSample, second: &'a RankedSetSample, options: &'a Options) -> Self {
        Self { first: trial_of(first, options, &[]), second: trial_of(second, options, &[]) }
    }

    fn estimate(&self) -> f64 {
        self.first.sample.estimate() - self.second.sample.estimate()
    }

    fn std_error(&self) -> f64 {
        libm::hypot(self.first.sample.std_error(), self.second.sample.std_error())
    }

    pub fn interval(&mut self, options: &Options) -> Result<Interval, Error> {
        let estimate = self.estimate();
        let std_error = self.std_error();
        // How far a sample's limit lies out from its estimate, in standard errors of the difference.
        let reach = |trial: &mut Trial, end: End| -> Result<Option<f64>, Error> {
            let limit = MeanTest::Shape.limit(trial, end)?;
            Ok(limit.map(|limit| end.sign * (trial.sample.estimate() - limit) / std_error))
        };
        options.interval(|end| {
            let of_first = reach(&mut self.first, end)?;
            let of_second = reach(&mut self.second, End { sign: -end.sign, ..end })?;
            Ok(of_first.zip(of_second).map(|(a, b)| estimate - end.sign * combine(a, b) * std_error))
        })
    }

    /// The critical value of T at each level j/(B + 1). The limits at that level rest on the j-th
    /// T* of the first sample and the j-th −T* of the second.
    fn critical_values(&mut self) -> Result<Vec<f64>, Error> {
        let std_error = self.std_error();
        let reaches = |trial: &mut Trial, sign: f64| -> Result<Vec<f64>, Error> {
            let scale = sign * trial.sample.std_error() / std_error;
            Ok(sorted(trial.resamples(Pool::Shape)?.statistics().map(|t| scale * t).collect()))
        };
        let of_first = reaches(&mut self.first, 1.0)?;
        let of_second = reaches(&mut self.second, -1.0)?;
        Ok(of_first.into_iter().zip(of_second).map(|(a, b)| combine(a, b)).collect())
    }

    pub fn inference(&mut self, null: f64, options: &Options) -> Result<Inference, Error> {
        let t = (self.estimate() - null) / self.std_error();
        let critical = self.critical_values()?;
        options.monitor.check()?;
        let counts = TailCounts {
            less: critical.iter().filter(|&&value| value < t).count(),
            greater: critical.iter().filter(|&&value| value > t).count(),
            total: critical.len(),
        };
        Ok(Inference {
            estimate: self.estimate(),
            std_error: Some(self.std_error()),
            statistic: Some(t),
            df: None,
            p_value: Some(Tails::shares(counts.with_the_sample()).p_value(options.alternative)),
            interval: self.interval(options)?,
        })
    }
}
