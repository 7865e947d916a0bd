//! `shape`: T against T* from samples that look as skewed as this one.
//!
//! Each resample draws the uniform order statistics u of the design, and solves for the skewness
//! γ in [−3, 3] at which the Pearson III quantiles Q_γ(u) have the sample's L-skewness. T* does not
//! depend on μ0, so the interval is μ̂ − SE × the quantiles of T*.
//!
//! Source: ours. Solving for the parameter in each resample is known as the implicit bootstrap.
//! Limits: longer intervals than `wt`'s, cautious on light tails, and no cure for rare outliers.

use std::sync::Arc;

use crate::foundation::error::Error;
use crate::foundation::monitor::Monitor;
use crate::inference::definition::{Definition, Evidence, Outcome, Reference};
use crate::inference::hypothesis::Rule;
use crate::inference::tails::Tails;
use crate::inference::trial::Pool;
use crate::resample::matched_table::MatchedTable;
use crate::resample::resampler::Sampler;
use crate::sampling::design::Design;

/// Resamples in a simulation's table for each replicate, so that the table's own error adds about
/// 6% to a rate's.
const TABLE_FACTOR: usize = 8;
const SMALLEST_TABLE: usize = 16_000;
const LARGEST_TABLE: usize = 4_000_000;

/// The table for a simulation of so many `replicates`.
pub fn table(
    design: &Design,
    replicates: usize,
    seed: u64,
    monitor: &Monitor,
) -> Result<Arc<MatchedTable>, Error> {
    MatchedTable::shared(
        design,
        (TABLE_FACTOR * replicates).clamp(SMALLEST_TABLE, LARGEST_TABLE),
        seed,
        monitor,
    )
}

pub const TEST: Definition = Definition {
    reference: Reference::Pivotal,
    needs: &[],
    // The law of T* depends on the design and the L-skewness alone, so a simulation tabulates it.
    prepare: Some(|setup| {
        if setup.sampler == Sampler::Steps {
            return Ok(None);
        }
        Ok(Some(table(setup.design, setup.replicates, setup.seed, setup.monitor)?))
    }),
    evaluate: |trial, mu0, _| {
        let Some(table) = trial.prepared::<MatchedTable>() else {
            return trial.test(Pool::Shape, Rule::Studentized, mu0);
        };
        let t = trial.sample.statistic(mu0);
        let less = table.below(trial.l_skewness(), t);
        Ok(Outcome::new(t, Evidence::Law(Tails { less, greater: 1.0 - less })))
    },
    limit: |trial, end| {
        let sample = trial.sample;
        let Some(table) = trial.prepared::<MatchedTable>() else {
            return Ok(end.of_pivot(sample, trial.resamples(Pool::Shape)?));
        };
        Ok(Some(end.at(sample, table.critical(trial.l_skewness(), end.sign, end.level))))
    },
};
