//! A check of perfect ranking: how many pairs of values contradict their ranks.

use rand::{Rng, RngExt};
use rayon::prelude::*;
use serde::Serialize;

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_SET_SIZE;
use crate::inference::options::Options;
use crate::numeric::math::sort_integers;
use crate::sampling::measurements::Measurements;
use crate::sampling::ranked_set::{RankedSet, Unit};
use crate::sampling::streams::{Purpose, Streams};

/// Units drawn in all, which bounds the time, and the fewest samples that they make.
const UNIT_BUDGET: usize = 20_000_000;
const FEWEST_SAMPLES: usize = 59;
/// A uniform draw is a whole multiple of 2⁻⁵³.
const UNIFORM_STEPS: f64 = (1_u64 << 53) as f64;
const RANK_SLOTS: u64 = MAX_SET_SIZE.next_power_of_two() as u64;

/// The pairs whose order contradicts their ranks. The check has little power, so passing it proves
/// little; and no default method needs it to pass.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankingCheck {
    /// Pairs of values of different ranks.
    pub pairs: usize,
    /// Those in which the lower rank has the larger value.
    pub inversions: usize,
    /// Their mean number under perfect ranking, by simulation.
    pub expected: f64,
    /// The chance of at least as many under perfect ranking.
    pub p_value: f64,
}

/// The pairs in which the higher rank comes first, among zero-based `ranks` in order of value.
fn inversions(ranks: impl Iterator<Item = usize>, set_size: usize) -> usize {
    let mut total = 0;
    // For each rank, the units so far that have a higher one.
    let mut higher = vec![0; set_size];
    for rank in ranks {
        total += higher[rank];
        for (other, count) in higher.iter_mut().enumerate() {
            *count += usize::from(rank > other);
        }
    }
    total
}

/// Tied values stay in order of rank, and so contradict nothing.
fn observed_inversions(data: &Measurements) -> usize {
    // Adding 0 turns −0 into +0, so that the two tie.
    let mut units: Vec<(f64, usize)> =
        data.units().iter().map(|unit| (unit.value + 0.0, unit.rank - 1)).collect();
    units.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    inversions(units.into_iter().map(|(_, rank)| rank), data.ranks().len())
}

/// The inversions in one perfectly ranked sample of uniform values with these zero-based `ranks`.
fn simulated_inversions(ranks: &[usize], set_size: usize, generator: &mut impl Rng) -> usize {
    let values = RankedSet::new(set_size).measure(ranks.iter().copied(), || {
        let value = generator.random();
        Unit { key: value, value }
    });
    // Whole numbers sort much faster than pairs, so the rank goes in the digits below the value's.
    let pack = |(value, &rank): (f64, &usize)| (value * UNIFORM_STEPS) as u64 * RANK_SLOTS + rank as u64;
    let mut packed: Vec<u64> = values.into_iter().zip(ranks).map(pack).collect();
    sort_integers(&mut packed);
    inversions(packed.iter().map(|unit| (unit % RANK_SLOTS) as usize), set_size)
}

/// The inversions in each of many perfectly ranked samples with these `counts`.
pub fn simulate_inversions(counts: &[usize], options: &Options) -> Result<Vec<usize>, Error> {
    let set_size = counts.len();
    let ranks: Vec<usize> = (0..set_size).flat_map(|rank| std::iter::repeat_n(rank, counts[rank])).collect();
    let n = ranks.len();
    let streams = Streams::new(options.seed, "ranking check");
    let samples = (UNIT_BUDGET / (n * set_size)).max(FEWEST_SAMPLES).min(options.resamples);
    options.monitor.start(samples);
    let simulate = |index| {
        options.monitor.check()?;
        options.monitor.advance(1);
        let mut generator = streams.replicate(index).open(Purpose::Sample);
        Ok(simulated_inversions(&ranks, set_size, &mut generator))
    };
    (0..samples).into_par_iter().map(simulate).collect()
}

impl RankingCheck {
    pub(super) fn new(data: &Measurements, simulated: &[usize]) -> Self {
        let n = data.size();
        let observed = observed_inversions(data);
        let of_one_rank: usize = data.counts().iter().map(|count| count * count).sum();
        let at_least_as_many = simulated.iter().filter(|&&count| count >= observed).count();
        Self {
            pairs: (n * n - of_one_rank) / 2,
            inversions: observed,
            expected: simulated.iter().sum::<usize>() as f64 / simulated.len() as f64,
            p_value: (1 + at_least_as_many) as f64 / (simulated.len() + 1) as f64,
        }
    }
}
