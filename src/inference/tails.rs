//! The two one-sided p-values of a test.

use serde::Serialize;

use crate::inference::hypothesis::Alternative;
use crate::numeric::math::{normal_cdf, student_cdf};
use crate::resample::resamples::TailCounts;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tails {
    pub less: f64,
    pub greater: f64,
}

impl Tails {
    pub fn normal(z: f64) -> Self {
        Self { less: normal_cdf(z), greater: normal_cdf(-z) }
    }

    pub fn student(t: f64, df: f64) -> Self {
        let tail = student_cdf(-t.abs(), df);
        if t < 0.0 {
            Self { less: tail, greater: 1.0 - tail }
        } else {
            Self { less: 1.0 - tail, greater: tail }
        }
    }

    pub fn shares(counts: TailCounts) -> Self {
        let total = counts.total as f64;
        Self { less: counts.less as f64 / total, greater: counts.greater as f64 / total }
    }

    /// 0 on the statistic's side and 1 on the other, for a null that the data rule out.
    pub fn certain(statistic: f64) -> Self {
        Self { less: f64::from(statistic >= 0.0), greater: f64::from(statistic <= 0.0) }
    }

    pub fn p_value(self, alternative: Alternative) -> f64 {
        match alternative {
            Alternative::Less => self.less,
            Alternative::Greater => self.greater,
            Alternative::TwoSided => (2.0 * self.less.min(self.greater)).min(1.0),
        }
    }
}
