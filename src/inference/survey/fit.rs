//! What every estimator of a mean gives. Each interval is a function of one fit, or of a weighted sum of them.

use std::cell::OnceCell;

use crate::foundation::error::Error;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::shape_law::ShapeLaw;
use crate::inference::survey::shared::Shared;
use crate::inference::survey::spread::{Part, Spread};
use crate::numeric::math::student_critical;
use crate::sampling::design::Design;

pub struct Fit {
    pub estimate: f64,
    /// Its standard error, which is 0 if nothing varies, and Student's degrees of freedom.
    pub spread: Part,
    /// The same, as independent parts. By default it is one.
    pub parts: Spread,
    /// The factor by which a finite population shrinks every distance from the estimate.
    pub shrinkage: f64,
    pub scores: Scores,
    law: OnceCell<ShapeLaw>,
}

/// What `shape` needs to know of the values or residuals whose mean is, to first order, the estimate's error.
pub struct Scores {
    /// How many each rank has. A simple random sample is one rank.
    pub counts: Vec<usize>,
    pub l_skewness: f64,
    /// The standard error that its limits are multiples of.
    pub std_error: f64,
}

impl Scores {
    /// A rank with one value is resampled as if it had two.
    pub fn design(&self) -> Design {
        Design::with_two_or_more(&self.counts)
    }
}

impl Fit {
    pub fn new(estimate: f64, spread: Part, counts: Vec<usize>, l_skewness: f64) -> Self {
        let scores = Scores { counts, l_skewness, std_error: spread.error };
        Self {
            estimate,
            spread,
            parts: Spread::from_parts([spread].into_iter()),
            shrinkage: 1.0,
            scores,
            law: OnceCell::new(),
        }
    }

    /// How many standard errors `shape` puts this end from the estimate.
    pub fn reach(&self, end: End, options: &Options, shared: &Shared) -> Result<f64, Error> {
        if self.spread.error == 0.0 {
            return Ok(0.0);
        }
        let law =
            self.law.get_or_init(|| shared.shape_law(&self.scores.design(), self.scores.l_skewness, options));
        options.monitor.check()?;
        // A borrowed variance is less sure than that of two values, so the limit is never inside Student's.
        if self.scores.counts.contains(&1) {
            return Ok(law.critical(end).max(student_critical(end.level, self.spread.df)?));
        }
        Ok(law.critical(end))
    }

    /// What `infer` gives for a null in an endless population, carried over to this fit's.
    pub fn shrunk(
        &self,
        null: Option<f64>,
        infer: impl FnOnce(Option<f64>) -> Result<Inference, Error>,
    ) -> Result<Inference, Error> {
        if self.shrinkage == 1.0 {
            return infer(null);
        }
        let stretch = |x: f64, factor: f64| self.estimate + factor * (x - self.estimate);
        let endless = infer(null.map(|null| stretch(null, 1.0 / self.shrinkage)))?;
        Ok(Inference {
            std_error: endless.std_error.map(|error| self.shrinkage * error),
            interval: endless.interval.map(|end| end.map(|end| stretch(end, self.shrinkage))),
            ..endless
        })
    }

    pub fn shape(&self, null: Option<f64>, options: &Options, shared: &Shared) -> Result<Inference, Error> {
        let reach = |end| self.reach(end, options, shared);
        Inference::from_reach(self.estimate, self.scores.std_error, null, options, reach)
    }
}

/// A fit as one of several that are independent.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub weight: f64,
    pub fit: &'a Fit,
}

pub fn weighted_sum<'a>(terms: impl Iterator<Item = Term<'a>>) -> f64 {
    terms.map(|term| term.weight * term.fit.estimate).sum()
}

/// Welch's formula over the terms' own degrees of freedom equals that over all their ranks.
pub fn spread_of_sum<'a>(terms: impl Iterator<Item = Term<'a>>) -> Spread {
    Spread::from_parts(
        terms.map(|Term { weight, fit }| Part { error: weight.abs() * fit.spread.error, ..fit.spread }),
    )
}
