//! `pb`: T against T* resampled from the population's own family, fitted by μ̂ and centred there.
//!
//! Source: the article's section 4.1. T* is then pivotal, so the test is exact.
//! Limits: the family must be known, so it runs in simulations only.

use std::sync::Arc;

use crate::foundation::error::Error;
use crate::inference::bootstrap_test::pooled_test;
use crate::inference::definition::{Definition, Need, Reference};
use crate::inference::trial::{Pool, Prepared, Trial};
use crate::resample::parametric::OrderStatistics;

pub const POOL: Pool = ("family", 0.0);

pub const TEST: Definition = Definition {
    reference: Reference::Bootstrap,
    needs: &[Need::Family],
    prepare: Some(|setup| {
        Ok(setup
            .family
            .map(|family| Arc::new(OrderStatistics::new(family, setup.design.set_size())) as Prepared))
    }),
    evaluate: |trial, mu0, rule| {
        let source = source(trial)?;
        let stretch = source.family().fitted_scale(trial.sample.estimate());
        Ok(pooled_test(trial, (mu0, rule, stretch), POOL, |resampler| resampler.prepare_parametric(source)))
    },
    limit: |trial, end| {
        let (sample, source) = (trial.sample, source(trial)?);
        Ok(end.of_pivot(sample, trial.pooled(POOL, |resampler| resampler.prepare_parametric(source))))
    },
};

pub fn source<'a>(trial: &Trial<'a>) -> Result<&'a OrderStatistics, Error> {
    let reason = "needs a known family, so it runs in simulations only";
    trial.prepared().ok_or(Error::Inapplicable { method: "pb", reason })
}
