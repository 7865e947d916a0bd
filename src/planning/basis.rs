//! What a plan rests on.

use crate::foundation::caution::Caller;
use crate::foundation::checks::{check_positive, require};
use crate::foundation::error::Error;
use crate::inference::survey::spread::{Spread, check_no_rank_is_empty, check_varies};
use crate::numeric::math::{correlation, square};
use crate::planning::rank_moments::shares_of_ranks;
use crate::planning::source::{Ranked, Source};
use crate::planning::{pilot, positive};
use crate::sampling::family::Family;
use crate::sampling::measurements::Measurements;
use crate::simulation::population::Population;

/// No survey within the limit on values could estimate a rarer answer.
const RAREST: f64 = 1e-6;

/// What is known before the survey.
///
/// A pilot or population of 0 and 1 is planned as a proportion. Under a negative correlation, rank 1
/// has the largest values.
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
    /// Values of 0 and 1.
    Proportion {
        /// The share of ones that is expected.
        share: f64,
        /// Of the ranker with the value, 0 or 1.
        correlation: f64,
    },
    /// Positive values, such as weights or concentrations. They are planned for as skewed, the more so the larger
    /// their standard deviation is beside their mean.
    Positive {
        /// The mean that is expected.
        mean: f64,
        /// The standard deviation.
        sd: f64,
        /// Of the ranker with the value.
        correlation: f64,
    },
}

impl Basis {
    pub(crate) fn check(&self) -> Result<(), Error> {
        let check_correlation = |correlation: f64| {
            require((-1.0..=1.0).contains(&correlation), "the correlation", "between -1 and 1", correlation)
        };
        match *self {
            Self::Pilot(ref pilot) => {
                check_no_rank_is_empty(pilot).and(pilot.check_all_detected())?;
                // Answers may vary between the ranks alone.
                if self.is_of_answers() { Ok(()) } else { check_pilot_varies(pilot) }
            }
            Self::Population(_, correlation) => correlation.map_or(Ok(()), check_correlation),
            Self::Normal(sd, correlation) => {
                check_positive("the standard deviation", sd)?;
                check_correlation(correlation)
            }
            Self::Positive { mean, sd, correlation } => {
                check_positive("the standard deviation", sd).and(check_positive("the mean", mean))?;
                check_correlation(correlation)
            }
            Self::Proportion { share, correlation } => {
                let is_in_range = (RAREST..=1.0 - RAREST).contains(&share);
                require(is_in_range, "the proportion", "between 0.000001 and 0.999999", share)?;
                check_correlation(correlation)
            }
        }
    }

    /// Whether the values are 0 and 1, and both occur.
    pub(crate) fn is_of_answers(&self) -> bool {
        match self {
            Self::Pilot(pilot) => are_answers(pilot.units().iter().map(|unit| unit.value)),
            Self::Population(Population::Finite(units), _) => {
                are_answers(units.units().map(|(value, _)| value))
            }
            Self::Population(Population::Named(_), _) | Self::Normal(..) | Self::Positive { .. } => false,
            Self::Proportion { .. } => true,
        }
    }

    /// The basis in sets of this size, which for a pilot is its own.
    pub(super) fn source(&self, set_size: usize, as_answers: bool) -> Result<Source<'_>, Error> {
        let ranked = |population: &Population, correlation: f64, unit: f64| Ranked {
            population: population.clone(),
            sigma: ranking_noise(population.variance(), correlation),
            is_reversed: correlation < 0.0,
            unit,
        };
        Ok(match *self {
            Self::Pilot(ref pilot) if as_answers => pilot::of_answers(pilot),
            Self::Pilot(ref pilot) => {
                check_pilot_varies(pilot)?;
                pilot::of_measurements(pilot)
            }
            Self::Population(ref population, correlation) => {
                let ranked = ranked(population, correlation.unwrap_or(1.0), 1.0);
                if as_answers { ranked.answers(set_size) } else { ranked.measurements(set_size) }
            }
            Self::Normal(sd, correlation) => {
                ranked(&Population::Named(Family::Normal), correlation, sd).measurements(set_size)
            }
            Self::Positive { mean, sd, correlation } => {
                ranked(&positive::standard_gamma(positive::skewness(mean, sd))?, correlation, sd)
                    .measurements(set_size)
            }
            Self::Proportion { share, correlation } => {
                let sigma = ranking_noise(share * (1.0 - share), correlation);
                let mut shares = shares_of_ranks(share, set_size, sigma);
                if correlation < 0.0 {
                    shares.reverse();
                }
                Source::of_shares(share, shares)
            }
        })
    }

    /// Whether the ranker is known to fall as the value rises.
    pub(crate) fn is_reversed(&self) -> bool {
        match *self {
            Self::Pilot(_) | Self::Population(Population::Named(_), None) => false,
            Self::Population(Population::Finite(ref units), stated) => {
                let (values, rankers): (Vec<f64>, Vec<f64>) = units.units().unzip();
                correlation(&values, &rankers) * stated.unwrap_or(1.0) < 0.0
            }
            Self::Population(_, Some(correlation))
            | Self::Normal(_, correlation)
            | Self::Positive { correlation, .. }
            | Self::Proportion { correlation, .. } => correlation < 0.0,
        }
    }

    /// The skewness that is taken for granted, where no values show it.
    pub(super) fn assumed_skewness(&self) -> Option<f64> {
        match *self {
            Self::Normal(..) => Some(0.0),
            Self::Positive { mean, sd, .. } => Some(positive::skewness(mean, sd)),
            _ => None,
        }
    }

    /// The number of units in a finite population.
    pub(super) fn frame_size(&self) -> Option<usize> {
        if let Self::Population(Population::Finite(units), _) = self {
            Some(units.units().count())
        } else {
            None
        }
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

/// The answer that every unit of the pilot gave, if it is 0 or 1.
fn only_answer(pilot: &Measurements) -> Option<bool> {
    [false, true].into_iter().find(|&answer| pilot.units().iter().all(|unit| unit.value == f64::from(answer)))
}

/// Refuses a pilot of one answer alone, with the share at which one pilot in five would be like it.
pub(super) fn check_pilot_has_both(pilot: &Measurements, caller: Caller) -> Result<(), Error> {
    let Some(answer) = only_answer(pilot) else { return Ok(()) };
    let rarer = 1.0 - libm::pow(1.0 - pilot::ASSURANCE, 1.0 / pilot.size() as f64);
    Err(Error::UniformPilot {
        answer,
        share: if answer { 1.0 - rarer } else { rarer },
        proportion: caller.setting("proportion"),
        correlation: caller.setting("correlation"),
    })
}

fn check_pilot_varies(pilot: &Measurements) -> Result<(), Error> {
    check_varies(Spread::of(pilot.ranks()).error(), pilot)
}

fn are_answers(values: impl Iterator<Item = f64>) -> bool {
    let values: Vec<f64> = values.collect();
    values.iter().all(|&value| value == 0.0 || value == 1.0) && values.contains(&0.0) && values.contains(&1.0)
}

/// The σ of the normal noise that leaves this `correlation` between ranker and value.
fn ranking_noise(variance: f64, correlation: f64) -> f64 {
    let noise_to_signal = 1.0 / square(correlation).max(1e-12) - 1.0;
    (variance * noise_to_signal).sqrt()
}
