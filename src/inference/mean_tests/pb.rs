//! `pb`: T against T* resampled from the population's own family, fitted by μ̂ and centred there.
//!
//! Source: the article's section 4.1. T* is then pivotal, so the test is exact.
//! Limits: the family must be known, so it runs in simulations only.

use std::sync::Arc;

use crate::inference::definition::{Definition, Need, Reference};
use crate::inference::trial::{Pool, Prepared};
use crate::resample::parametric::OrderStatistics;

pub const TEST: Definition = Definition {
    reference: Reference::Bootstrap,
    needs: &[Need::Family],
    prepare: Some(|setup| {
        let tabulate = |family| Arc::new(OrderStatistics::new(family, setup.design.set_size())) as Prepared;
        Ok(setup.family.map(tabulate))
    }),
    evaluate: |trial, mu0, rule| trial.test(Pool::Family, rule, mu0),
    limit: |trial, end| Ok(end.of_pivot(trial.sample, trial.resamples(Pool::Family)?)),
};
