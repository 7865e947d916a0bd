//! `edf`: T against T* resampled from the weights 1/(k·m_r), with no tilt, and centred at μ̂.
//!
//! Source: our control for the tilted tests; the article mentions it without results.
//! Limits: its interval is unbounded when too many resamples have no variance, as with design 2,2.

use crate::inference::definition::{Definition, Reference};
use crate::inference::trial::Pool;
use crate::tilting::estimator::Estimator;

pub const TEST: Definition = Definition {
    reference: Reference::Bootstrap,
    needs: &[],
    prepare: None,
    evaluate: |trial, mu0, rule| trial.tilted_test(Estimator::Plain, 0.0, rule, mu0),
    limit: |trial, end| {
        let sample = trial.sample;
        let untilted = trial.resamples(Pool::at_estimate(sample, Estimator::Plain, 0.0))?;
        Ok(end.of_pivot(sample, untilted))
    },
};
