//! `iear`: as `ear`, but each resampled set is ranked by value + N(0, σ²).
//!
//! Source: the article's Lemma 3 describes it, with no algorithm; this is our reading.
//! Limits: those of `ear`, and σ must be known.

use crate::inference::definition::{Definition, Need, Reference};
use crate::inference::tilted_limit::tilted_limit;
use crate::tilting::estimator::Estimator;

pub const TEST: Definition = Definition {
    reference: Reference::Bootstrap,
    needs: &[Need::RankingNoise],
    prepare: None,
    evaluate: |trial, mu0, rule| trial.tilted_test(Estimator::Ear, trial.sigma, rule, mu0),
    limit: |trial, end| tilted_limit(trial, Estimator::Ear, trial.sigma, end),
};
