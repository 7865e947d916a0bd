//! `eat`: T against T* resampled from weights ∝ exp(λx) on all n values, whose mean is μ0.
//!
//! Source: the article's Lemma 1 and section 3.1.
//! Limits: no tilt exists unless μ0 is strictly inside the range of the values. Near that range's
//! ends the p-value need not be monotone in μ0.

use crate::inference::definition::{Definition, Reference};
use crate::inference::tilted_limit::tilted_limit;
use crate::tilting::estimator::Estimator;

pub const TEST: Definition = Definition {
    reference: Reference::Bootstrap,
    needs: &[],
    prepare: None,
    evaluate: |trial, mu0, rule| trial.tilted_test(Estimator::Eat, 0.0, rule, mu0),
    limit: |trial, end| tilted_limit(trial, Estimator::Eat, 0.0, end),
};
