//! One simulated survey, seen in each of the ways that the analyses need.

use anyhow::Result;
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::foundation::error::Error;
use crate::numeric::math::square;
use crate::paper::extensions::coverage::truth::Truth;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::ranked_set::{RankedSet, Unit};
use crate::sampling::streams::{Purpose, Streams};
use crate::sampling::unit::{MeasuredUnit, OtherRanker};

/// A regression on a perfect ranker would fit exactly, so it gets one of this correlation at most.
const BEST_REGRESSOR: f64 = 0.9;

/// The correlation of each of the two other rankers with the value.
pub const OTHER_RANKERS: f64 = 0.75;

#[derive(Clone, Copy)]
pub enum Ranker {
    /// The one that came with a real population.
    Real,
    /// The value plus normal noise, or minus both if the correlation is negative.
    Noisy { correlation: f64 },
}

impl Ranker {
    fn for_regression(self) -> Self {
        match self {
            Self::Real => self,
            Self::Noisy { correlation } => Self::Noisy { correlation: correlation.min(BEST_REGRESSOR) },
        }
    }
}

/// A unit before its ranker is chosen.
struct DrawnUnit {
    unit: Unit,
    standard_noise: f64,
}

/// The units in sets of `size`, each with its key from the ranker.
fn into_sets(units: &[DrawnUnit], size: usize, truth: &Truth, ranker: Ranker) -> Vec<Vec<Unit>> {
    let with_ranker = |&DrawnUnit { unit, standard_noise }: &DrawnUnit| match ranker {
        Ranker::Real => unit,
        Ranker::Noisy { correlation } => {
            let sigma = (truth.population.variance() * (1.0 / square(correlation) - 1.0)).sqrt();
            Unit { key: correlation.signum() * (unit.value + sigma * standard_noise), ..unit }
        }
    };
    units.chunks(size).map(|set| set.iter().map(with_ranker).collect()).collect()
}

/// From each set, the unit of the next zero-based rank.
fn measure(sets: &[Vec<Unit>], ranks: impl Iterator<Item = usize>) -> impl Iterator<Item = MeasuredUnit> {
    sets.iter().zip(ranks).map(|(set, rank)| {
        let unit = set[RankedSet::new(set.len()).select(set, rank)];
        MeasuredUnit { ranker: Some(unit.key), ..MeasuredUnit::new(rank + 1, unit.value) }
    })
}

/// The rank, from 1, of the unit at this position.
fn rank_of(set: &[Unit], position: usize) -> usize {
    let key = set[position].key;
    let is_before = |(at, unit): &(usize, &Unit)| unit.key < key || (unit.key == key && *at < position);
    1 + set.iter().enumerate().filter(is_before).count()
}

/// The units at these `positions` of their sets, with the ranks that every ranker gives them.
fn with_others(
    sets: &[Vec<Unit>],
    positions: &[usize],
    others: &[Vec<Vec<Unit>>],
) -> Result<Measurements, Error> {
    let measured = |(set, &at): (&Vec<Unit>, &usize)| MeasuredUnit::new(rank_of(set, at), set[at].value);
    let ranker = |sets: &Vec<Vec<Unit>>| {
        OtherRanker::new(
            "other",
            sets.iter().zip(positions).map(|(set, &at)| Some(rank_of(set, at))).collect(),
        )
    };
    let units: Vec<MeasuredUnit> = sets.iter().zip(positions).map(measured).collect();
    Measurements::with_other_rankers(
        &units,
        Some(sets[0].len()),
        &others.iter().map(ranker).collect::<Vec<_>>(),
    )
}

pub struct Survey {
    pub ranked: Measurements,
    /// The same sets under a ranker fit for regression.
    pub with_rankers: Measurements,
    /// One unit of each set, with the rank that it turned out to have.
    pub post_stratified: Measurements,
    pub without_top: Measurements,
    /// The size and mean of a population twice as large as the sets, of which they are part.
    pub finite_size: usize,
    pub finite_mean: f64,
    /// From the shifted population, in sets of two, with twice as many values.
    pub second: Measurements,
    /// `ranked` and `post_stratified`, with the ranks of two other rankers.
    pub ranked_by_three: Measurements,
    pub judged_by_three: Measurements,
    /// The sets of `second`, with one unit of each taken at random.
    pub second_post_stratified: Measurements,
}

impl Survey {
    pub fn draw(truth: &Truth, design: &Design, ranker: Ranker, streams: Streams) -> Result<Self, Error> {
        let mut generator = streams.open(Purpose::Sample);
        let set_size = design.set_size();
        let n = design.total();
        let mut draw_units = |count: usize| -> Vec<DrawnUnit> {
            let unit = |_| DrawnUnit {
                unit: truth.draw(&mut generator),
                standard_noise: generator.sample(StandardNormal),
            };
            (0..count).map(unit).collect()
        };
        let finite = draw_units(2 * n * set_size);
        let others = draw_units(4 * n);

        let sampled = &finite[..n * set_size];
        let sets = into_sets(sampled, set_size, truth, ranker);
        let regression_sets = into_sets(sampled, set_size, truth, ranker.for_regression());
        let pairs = into_sets(&others, 2, truth, ranker);

        // Ties go by position, so the unit to be judged must be at a random one.
        let judged: Vec<usize> = sets.iter().map(|_| generator.random_range(0..set_size)).collect();
        let choose = |(set, rank): (&Vec<Unit>, usize)| RankedSet::new(set_size).select(set, rank);
        let chosen: Vec<usize> = sets.iter().zip(design.value_ranks()).map(choose).collect();
        let mut other_ranker = || {
            let seen_anew =
                |drawn: &DrawnUnit| DrawnUnit { standard_noise: generator.sample(StandardNormal), ..*drawn };
            let units: Vec<DrawnUnit> = sampled.iter().map(seen_anew).collect();
            into_sets(&units, set_size, truth, Ranker::Noisy { correlation: OTHER_RANKERS })
        };
        let other_rankers = [other_ranker(), other_ranker()];
        let shifted = |unit: MeasuredUnit| MeasuredUnit { value: unit.value + truth.shift, ..unit };
        let judged_of_pair = |pair: &Vec<Unit>| {
            let at = generator.random_range(0..2);
            MeasuredUnit::new(rank_of(pair, at), pair[at].value)
        };
        let second_post_stratified =
            Measurements::from_units(pairs.iter().map(judged_of_pair).map(shifted), Some(2))?;
        let ranked = Measurements::from_units(measure(&sets, design.value_ranks()), None)?;
        let first_of_top_rank = n - design.counts()[set_size - 1];
        Ok(Self {
            with_rankers: Measurements::from_units(measure(&regression_sets, design.value_ranks()), None)?,
            post_stratified: with_others(&sets, &judged, &[])?,
            ranked_by_three: with_others(&sets, &chosen, &other_rankers)?,
            judged_by_three: with_others(&sets, &judged, &other_rankers)?,
            without_top: Measurements::from_units(
                ranked.units()[..=first_of_top_rank].iter().copied(),
                None,
            )?,
            finite_size: finite.len(),
            finite_mean: finite.iter().map(|drawn| drawn.unit.value).sum::<f64>() / finite.len() as f64,
            second: Measurements::from_units(measure(&pairs, (0..2).cycle()).map(shifted), None)?,
            second_post_stratified,
            ranked,
        })
    }
}
