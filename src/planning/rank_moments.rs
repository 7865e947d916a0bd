//! The mean and standard deviation of each rank of a population, computed and not simulated.

use crate::numeric::math::{normal_density, square};
use crate::resample::rank_table::{RankTable, rank_tables};
use crate::simulation::population::Population;

/// A named population is cut into this many slices of normal score, between ±`REACH`.
const SLICES: i32 = 1400;
const REACH: f64 = 7.0;

pub struct RankMoments {
    pub mean: f64,
    pub deviation: f64,
}

/// A unit of a finite population, or a slice of a named one.
struct Slice {
    ranker: f64,
    weight: f64,
    value: f64,
}

/// The population in order of its ranker.
fn slices(population: &Population) -> Vec<Slice> {
    let mut slices: Vec<Slice> = match population {
        Population::Finite(units) => {
            units.units().map(|(value, ranker)| Slice { ranker, weight: 1.0, value }).collect()
        }
        Population::Named(family) => {
            let slice = |index: i32| {
                let z = REACH * (2.0 * f64::from(index) / f64::from(SLICES) - 1.0);
                let value = family.at_score(z);
                Slice { ranker: value, weight: normal_density(z), value }
            };
            (0..=SLICES).map(slice).collect()
        }
    };
    slices.sort_by(|a, b| a.ranker.total_cmp(&b.ranker));
    slices
}

/// Each rank of a population, when sets are ranked under noise `sigma`.
pub fn of_population(population: &Population, set_size: usize, sigma: f64) -> Vec<RankMoments> {
    of_slices(&slices(population), population.mean(), set_size, sigma)
}

/// Each rank's share of ones, when the population's is `share`.
pub fn shares_of_ranks(share: f64, set_size: usize, sigma: f64) -> Vec<f64> {
    let zeros = Slice { ranker: 0.0, weight: 1.0 - share, value: 0.0 };
    let ones = Slice { ranker: 1.0, weight: share, value: 1.0 };
    of_slices(&[zeros, ones], share, set_size, sigma).iter().map(|rank| rank.mean.clamp(0.0, 1.0)).collect()
}

fn of_slices(slices: &[Slice], centre: f64, set_size: usize, sigma: f64) -> Vec<RankMoments> {
    let weight_of = |slices: &[Slice]| slices.iter().map(|slice| slice.weight).sum::<f64>();
    let total = weight_of(slices);

    // Ties in the ranker are broken at random, so tied units share their chances.
    let ties: Vec<&[Slice]> = slices.chunk_by(|a, b| a.ranker == b.ranker).collect();
    let rankers: Vec<f64> = ties.iter().map(|tie| tie[0].ranker).collect();
    let weights: Vec<f64> = ties.iter().map(|tie| weight_of(tie) / total).collect();

    let moments = |table: &RankTable| {
        let mut first_moment = 0.0;
        let mut second_moment = 0.0;
        for (tie, chance) in ties.iter().zip(table.chances(ties.len())) {
            let sum: f64 = tie.iter().map(|slice| slice.weight * (slice.value - centre)).sum();
            let squares: f64 = tie.iter().map(|slice| slice.weight * square(slice.value - centre)).sum();
            first_moment += chance * sum / weight_of(tie);
            second_moment += chance * squares / weight_of(tie);
        }
        let variance = second_moment - square(first_moment);
        RankMoments { mean: centre + first_moment, deviation: variance.max(0.0).sqrt() }
    };
    rank_tables(&rankers, &weights, set_size, sigma).iter().map(moments).collect()
}
