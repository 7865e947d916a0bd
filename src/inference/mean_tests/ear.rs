//! `ear`: T against T* resampled from weights ∝ exp(λ·rank mean), shared equally within each rank,
//! whose mean is μ0.
//!
//! Source: the article's Lemma 2 and section 3.2.
//! Limits: no tilt exists unless μ0 is strictly inside the range of the rank means, which fails
//! often with small sets or a poor ranker. Simulations and intervals then fall back on `eat`.

use crate::inference::definition::{Definition, Reference};
use crate::inference::tilted_limit::tilted_limit;
use crate::tilting::estimator::Estimator;

pub const TEST: Definition = Definition {
    reference: Reference::Bootstrap,
    needs: &[],
    prepare: None,
    evaluate: |trial, mu0, rule| trial.tilted_test(Estimator::Ear, 0.0, rule, mu0),
    limit: |trial, end| tilted_limit(trial, Estimator::Ear, 0.0, end),
};
