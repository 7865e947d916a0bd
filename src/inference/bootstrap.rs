//! The standard error and percentile interval of any statistic.
//!
//! Each value weighs 1/(k·m_r). The variance has no small-sample correction, and a quantile is the first value at
//! which F reaches P, or the midpoint where F equals P. Resampling m_r − 1 values within each rank reproduces the
//! usual standard error of the mean.

use rand::{Rng, RngExt};
use rayon::prelude::*;
use serde::Serialize;

use crate::foundation::checks::{check_alpha, check_count};
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_RESAMPLES;
use crate::foundation::monitor::Monitor;
use crate::foundation::named::named_enum;
use crate::numeric::math::{mean, quantile, range, scaled_variance, sorted};
use crate::resample::guide::GuidedTable;
use crate::resample::rank_table::perfect_rank_tables;
use crate::sampling::distribution::Distribution;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::{DEFAULT_SEED, Purpose, Streams};
use crate::tilting::estimator::Weighting;

named_enum! {
    /// How [`bootstrap`] draws a resample.
    pub enum Scheme {
        /// Draw m_r − 1 values with replacement inside each rank. This assumes nothing about the
        /// ranking, and leaving one out makes the variance of a mean unbiased.
        WithinRanks = "within-ranks",
        /// The article's scheme: draw k from the whole sample, sort, keep one. It assumes perfect
        /// ranking, and understates the error when ranking is poor.
        RankedSets = "ranked-sets",
    }
}

/// The settings of [`bootstrap`].
#[derive(Clone, Debug)]
pub struct BootstrapOptions {
    /// By default within ranks.
    pub scheme: Scheme,
    /// The interval has confidence 1 − `alpha`; by default 0.05.
    pub alpha: f64,
    /// By default 9,999.
    pub resamples: usize,
    /// The seed of the resampling.
    pub seed: u64,
}

impl Default for BootstrapOptions {
    fn default() -> Self {
        Self { scheme: Scheme::WithinRanks, alpha: 0.05, resamples: 9_999, seed: DEFAULT_SEED }
    }
}

impl BootstrapOptions {
    pub(crate) fn check(&self) -> Result<(), Error> {
        check_alpha(self.alpha)?;
        check_count("resamples", self.resamples, MAX_RESAMPLES)?;
        if self.resamples < 2 {
            let must_be = "at least 2 for a standard error".into();
            return Err(Error::Setting { name: "resamples", must_be, given: "1".into() });
        }
        Ok(())
    }
}

/// The result of [`bootstrap`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BootstrapResult {
    /// The statistic on the sample.
    pub estimate: f64,
    /// Its standard deviation over the resamples.
    pub std_error: f64,
    /// Its mean over the resamples, minus the estimate.
    pub bias: f64,
    /// The percentile interval.
    pub interval: [f64; 2],
}

/// Bootstraps `statistic`, which is handed the sample and each resample as a [`Distribution`] in
/// which every rank weighs 1/k, so that an unbalanced design does not bias it.
///
/// # Errors
/// If a setting is out of range, or the statistic is ever NaN or infinite.
///
/// ```
/// use rsstilt::{BootstrapOptions, RankedSetSample, bootstrap};
///
/// let sample = RankedSetSample::new(&[vec![1.0, 2.0, 4.0, 8.0], vec![8.0, 32.0]])?;
/// let geometric_mean = |d: &rsstilt::Distribution| d.expectation(f64::ln).exp();
/// let result = bootstrap(&sample, geometric_mean, &BootstrapOptions::default())?;
/// assert!((result.estimate - 2.0_f64.powf(2.75)).abs() < 1e-9);
/// assert!(result.interval[0] < result.estimate && result.estimate < result.interval[1]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn bootstrap(
    sample: &RankedSetSample,
    statistic: impl Fn(&Distribution) -> f64 + Sync,
    options: &BootstrapOptions,
) -> Result<BootstrapResult, Error> {
    monitored_bootstrap(sample, statistic, options, &Monitor::default())
}

pub(crate) fn monitored_bootstrap(
    sample: &RankedSetSample,
    statistic: impl Fn(&Distribution) -> f64 + Sync,
    options: &BootstrapOptions,
    monitor: &Monitor,
) -> Result<BootstrapResult, Error> {
    options.check()?;
    monitor.start(options.resamples);
    let plain = Weighting::plain(sample).distribution();
    let draw = Draw::new(sample, &plain, options.scheme);
    let streams = Streams::new(options.seed, "bootstrap");
    let resampled = |index: usize| {
        monitor.check()?;
        if index % 16 == 15 {
            monitor.advance(16);
        }
        let weights = draw.weights(sample, &mut streams.replicate(index).open(Purpose::Steps));
        let drawn = plain.values().iter().zip(weights).filter(|(_, weight)| *weight > 0.0);
        let (values, weights) = drawn.unzip();
        Ok(statistic(&Distribution::new(values, weights)))
    };
    let replicas =
        sorted((0..options.resamples).into_par_iter().map(resampled).collect::<Result<_, Error>>()?);
    let estimate = statistic(&plain);
    if !(estimate.is_finite() && replicas.iter().all(|replica| replica.is_finite())) {
        return Err(Error::NonFiniteStatistic);
    }

    let (low, high) = range(replicas.iter().copied());
    let width = (high - low).max(f64::MIN_POSITIVE);
    Ok(BootstrapResult {
        estimate,
        std_error: width * scaled_variance(&replicas, width).sqrt(),
        bias: mean(&replicas) - estimate,
        interval: [options.alpha / 2.0, 1.0 - options.alpha / 2.0].map(|p| quantile(&replicas, p)),
    })
}

/// For each rank, a way to draw a position among the sample's ascending values.
enum Draw {
    OwnValues(Vec<Vec<usize>>),
    Tables(Vec<GuidedTable>),
}

impl Draw {
    fn new(sample: &RankedSetSample, plain: &Distribution, scheme: Scheme) -> Self {
        let set_size = sample.design().set_size();
        if scheme == Scheme::RankedSets {
            let tables = perfect_rank_tables(plain.weights(), set_size);
            return Self::Tables(
                tables.into_iter().map(|table| GuidedTable::new(table, usize::MAX)).collect(),
            );
        }
        let ranks: Vec<usize> = sample.design().value_ranks().collect();
        let mut positions = vec![Vec::new(); set_size];
        for (position, rank) in sample.in_ascending_order(&ranks).into_iter().enumerate() {
            positions[rank].push(position);
        }
        Self::OwnValues(positions)
    }

    /// One resample, as weights on the ascending values: no sort is needed.
    fn weights(&self, sample: &RankedSetSample, generator: &mut impl Rng) -> Vec<f64> {
        let design = sample.design();
        let mut weights = vec![0.0; design.total()];
        for (rank, &count) in design.counts().iter().enumerate() {
            let draws = if matches!(self, Self::OwnValues(_)) { count - 1 } else { count };
            let share = 1.0 / (draws * design.set_size()) as f64;
            for _ in 0..draws {
                let position = match self {
                    Self::OwnValues(positions) => positions[rank][generator.random_range(0..count)],
                    Self::Tables(tables) => tables[rank].index(generator.next_u32()),
                };
                weights[position] += share;
            }
        }
        weights
    }
}
