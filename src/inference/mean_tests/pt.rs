//! `pt`: T = (μ̂ − μ0)/SE against the standard normal.
//!
//! Source: the article's section 4.1, where it is the "parametric test".
//! Limits: it rejects too often in small samples, and most in one tail of skewed data.

use crate::inference::definition::{Definition, Evidence, Outcome, Reference};
use crate::inference::tails::Tails;

pub const TEST: Definition = Definition {
    reference: Reference::Asymptotic,
    needs: &[],
    prepare: None,
    evaluate: |trial, mu0, _| {
        let t = trial.sample.statistic(mu0);
        Ok(Outcome::new(t, Evidence::Law(Tails::normal(t))))
    },
    limit: |trial, end| Ok(Some(end.at(trial.sample, end.normal_critical()))),
};
