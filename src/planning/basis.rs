//! What a plan rests on: the variance of each rank, and a way to simulate samples.

use rand::RngExt;

use crate::foundation::checks::{check_positive, require};
use crate::foundation::error::Error;
use crate::inference::survey::estimate::population_deviation;
use crate::inference::survey::spread::{
    Spread, check_no_rank_is_empty, check_varies, mean_of_ranks, rank_deviations,
};
use crate::numeric::math::{mean, normal_density, square};
use crate::resample::rank_table::{RankTable, rank_tables};
use crate::sampling::design::Design;
use crate::sampling::family::Family;
use crate::sampling::measurements::Measurements;
use crate::sampling::ranked_set::blur;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::{Purpose, Streams};
use crate::simulation::population::Population;
use crate::simulation::scenario::{Noise, Scenario};

/// A named population is cut into this many slices of normal score, between ±`REACH`.
const SLICES: i32 = 1400;
const REACH: f64 = 7.0;
/// The share of a pilot rank's standard deviation that its simulated values get as fresh noise, so
/// that a few values do not repeat as ties.
const SMOOTHING: f64 = 0.4;

/// What is known before the survey.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Basis {
    /// A ranked set sample taken as the survey will be.
    Pilot(Measurements),
    /// A population like the one to be surveyed. With a correlation, its sets are ranked under the
    /// normal noise that leaves that correlation between ranker and value.
    Population(Population, Option<f64>),
    /// Normal values with this standard deviation, and a ranker with this correlation.
    Normal(f64, f64),
}

/// A basis in the form that planning uses.
pub enum Source<'a> {
    Pilot(&'a Measurements),
    Population {
        population: Population,
        /// The standard deviation of the ranking noise.
        sigma: f64,
        /// The unit in which the values are to be reported.
        unit: f64,
    },
}

/// A unit of a finite population, or a slice of a named one.
struct Slice {
    ranker: f64,
    weight: f64,
    value: f64,
}

impl Basis {
    pub(crate) fn check(&self) -> Result<(), Error> {
        let check_correlation = |correlation: f64| {
            require((-1.0..=1.0).contains(&correlation), "the correlation", "between -1 and 1", correlation)
        };
        match *self {
            Self::Pilot(ref pilot) => {
                check_no_rank_is_empty(pilot)?;
                check_varies(Spread::of(pilot.ranks()).error(), pilot)
            }
            Self::Population(_, correlation) => correlation.map_or(Ok(()), check_correlation),
            Self::Normal(sd, correlation) => {
                check_positive("the standard deviation", sd)?;
                check_correlation(correlation)
            }
        }
    }

    pub(super) fn source(&self) -> Result<Source<'_>, Error> {
        self.check()?;
        Ok(match *self {
            Self::Pilot(ref pilot) => Source::Pilot(pilot),
            Self::Population(ref population, correlation) => Source::Population {
                population: population.clone(),
                sigma: ranking_noise(population, correlation.unwrap_or(1.0)),
                unit: 1.0,
            },
            Self::Normal(sd, correlation) => {
                let population = Population::Named(Family::Normal);
                let sigma = ranking_noise(&population, correlation);
                Source::Population { population, sigma, unit: sd }
            }
        })
    }

    /// Whether sets are taken to be ranked without error, though nobody said so.
    pub(super) fn assumes_perfect_ranking(&self) -> bool {
        match self {
            Self::Population(Population::Named(_), None) => true,
            Self::Population(Population::Finite(units), None) => {
                units.units().all(|(value, ranker)| value == ranker)
            }
            _ => false,
        }
    }
}

/// The σ of the normal noise that leaves this `correlation` between ranker and value.
fn ranking_noise(population: &Population, correlation: f64) -> f64 {
    let noise_to_signal = 1.0 / square(correlation).max(1e-12) - 1.0;
    (population.variance() * noise_to_signal).sqrt()
}

impl Source<'_> {
    pub fn mean(&self) -> f64 {
        match self {
            Self::Pilot(pilot) => mean_of_ranks(pilot.ranks()),
            Self::Population { population, unit, .. } => unit * population.mean(),
        }
    }

    /// The population's standard deviation.
    pub fn deviation(&self) -> f64 {
        match self {
            Self::Pilot(pilot) => population_deviation(pilot, Spread::of(pilot.ranks()).error()),
            Self::Population { population, unit, .. } => unit * population.variance().sqrt(),
        }
    }

    /// The standard deviation of each rank, computed and not simulated. A pilot has its own set size.
    pub fn rank_deviations(&self, set_size: usize) -> Vec<f64> {
        match self {
            Self::Pilot(pilot) => rank_deviations(pilot.ranks()),
            Self::Population { population, sigma, unit } => {
                let deviations = population_rank_deviations(population, set_size, *sigma);
                deviations.iter().map(|deviation| unit * deviation).collect()
            }
        }
    }

    /// A way to draw samples.
    pub fn sampler<'a>(&'a self, design: &'a Design) -> Box<dyn Fn(Streams) -> RankedSetSample + Sync + 'a> {
        match *self {
            Self::Pilot(pilot) => Box::new(pilot_sampler(pilot, design)),
            Self::Population { ref population, sigma, unit } => {
                let scenario = Scenario {
                    population: population.clone(),
                    design: design.clone(),
                    noise: Noise::Ranking(sigma),
                };
                Box::new(move |streams| rescaled(scenario.draw(streams), unit))
            }
        }
    }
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

/// The standard deviation of each rank, when sets are ranked under noise `sigma`.
fn population_rank_deviations(population: &Population, set_size: usize, sigma: f64) -> Vec<f64> {
    let slices = slices(population);
    let centre = population.mean();
    let weight_of = |slices: &[Slice]| slices.iter().map(|slice| slice.weight).sum::<f64>();
    let total = weight_of(&slices);

    // Ties in the ranker are broken at random, so tied units share their chances.
    let ties: Vec<&[Slice]> = slices.chunk_by(|a, b| a.ranker == b.ranker).collect();
    let rankers: Vec<f64> = ties.iter().map(|tie| tie[0].ranker).collect();
    let weights: Vec<f64> = ties.iter().map(|tie| weight_of(tie) / total).collect();

    let deviation = |table: &RankTable| {
        let mut first_moment = 0.0;
        let mut second_moment = 0.0;
        for (tie, chance) in ties.iter().zip(table.chances(ties.len())) {
            let sum: f64 = tie.iter().map(|slice| slice.weight * (slice.value - centre)).sum();
            let squares: f64 = tie.iter().map(|slice| slice.weight * square(slice.value - centre)).sum();
            first_moment += chance * sum / weight_of(tie);
            second_moment += chance * squares / weight_of(tie);
        }
        (second_moment - square(first_moment)).max(0.0).sqrt()
    };
    rank_tables(&rankers, &weights, set_size, sigma).iter().map(deviation).collect()
}

fn rescaled(sample: RankedSetSample, unit: f64) -> RankedSetSample {
    if unit == 1.0 {
        return sample;
    }
    let values = sample.values().iter().map(|value| unit * value).collect();
    RankedSetSample::drawn(sample.design().clone(), values)
}

/// Resamples the pilot's ranks, keeping each one's mean and variance.
fn pilot_sampler(pilot: &Measurements, design: &Design) -> impl Fn(Streams) -> RankedSetSample + Sync {
    let means: Vec<f64> = pilot.ranks().iter().map(|rank| mean(rank)).collect();
    let deviations = rank_deviations(pilot.ranks());
    move |streams| {
        let mut generator = streams.open(Purpose::Sample);
        let draw = |rank: usize| {
            let values = &pilot.ranks()[rank];
            let count = values.len() as f64;
            let offset = values[generator.random_range(0..values.len())] - means[rank];
            // A single value has no offset to keep, so all its variance is fresh.
            let kept = if count > 1.0 { (1.0 - square(SMOOTHING)) * count / (count - 1.0) } else { 0.0 };
            let fresh = if count > 1.0 { SMOOTHING } else { 1.0 };
            blur(means[rank] + kept.sqrt() * offset, fresh * deviations[rank], &mut generator)
        };
        RankedSetSample::drawn(design.clone(), design.value_ranks().map(draw).collect())
    }
}
