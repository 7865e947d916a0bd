//! The populations that are surveyed, with the true values of what is estimated.

use anyhow::{Result, bail};
use rand::{Rng, RngExt};

use crate::numeric::math::{mean, normal_quantile};
use crate::paper::shared::populations::RealPopulation;
use crate::sampling::ranked_set::Unit;
use crate::simulation::population::Population;

/// A synthetic population is this many evenly spaced quantiles, so that its truths are exact.
const UNITS: usize = 2_001;
const POISSON_MEAN: f64 = 3.0;

/// The share of a zero-heavy population that is 0 whatever its Poisson count.
const EXTRA_ZEROS: f64 = 0.6;
/// The standard deviation of the heavy-tailed population's logarithm.
const HEAVY_LOG_SD: f64 = 1.5;
/// A comparison's second population is shifted by this many standard deviations, or by a whole count.
const SHIFT: f64 = 0.6;

/// The share of a population that lies below its detection limit, ties aside.
pub const CENSORED_SHARE: f64 = 0.3;

pub struct Truth {
    pub name: String,
    pub population: Population,
    /// In order of value. Where there is no real ranker, the key is the value.
    ascending: Vec<Unit>,
    pub ranker_mean: f64,
    /// What the second population of a comparison has added to it.
    pub shift: f64,
    /// The first population's AUC against the second.
    pub auc: f64,
}

fn poisson_quantile(level: f64) -> f64 {
    let mut count = 0.0;
    let mut cumulative = 0.0;
    loop {
        let log_mass = count * libm::log(POISSON_MEAN) - POISSON_MEAN - libm::lgamma(count + 1.0);
        cumulative += libm::exp(log_mass);
        if cumulative >= level {
            return count;
        }
        count += 1.0;
    }
}

impl Truth {
    pub fn normal() -> Result<Self> {
        Self::of_quantiles("normal", normal_quantile, SHIFT)
    }

    pub fn exponential() -> Result<Self> {
        Self::of_quantiles("exponential", |level| -libm::log1p(-level), SHIFT)
    }

    pub fn poisson() -> Result<Self> {
        Self::of_quantiles("Poisson", poisson_quantile, 1.0)
    }

    pub fn zero_heavy() -> Result<Self> {
        let quantile = |level| poisson_quantile((level - EXTRA_ZEROS) / (1.0 - EXTRA_ZEROS));
        Self::of_quantiles("zero-heavy", quantile, 1.0)
    }

    pub fn heavy_tailed() -> Result<Self> {
        Self::of_quantiles("lognormal", |level| libm::exp(HEAVY_LOG_SD * normal_quantile(level)), SHIFT)
    }

    pub fn real(real: &RealPopulation) -> Result<Self> {
        let Population::Finite(finite) = &real.ranked_by_ranker else { bail!("{} has no units", real.name) };
        let units = finite.units().map(|(value, key)| Unit { key, value }).collect();
        Self::new(&real.name, units, SHIFT * real.ranked_by_ranker.variance().sqrt())
    }

    fn of_quantiles(name: &str, quantile: impl Fn(f64) -> f64, shift: f64) -> Result<Self> {
        let values = (0..UNITS).map(|unit| quantile((unit as f64 + 0.5) / UNITS as f64));
        Self::new(name, values.map(|value| Unit { key: value, value }).collect(), shift)
    }

    fn new(name: &str, mut units: Vec<Unit>, shift: f64) -> Result<Self> {
        units.sort_by(|a, b| a.value.total_cmp(&b.value));
        let values: Vec<f64> = units.iter().map(|unit| unit.value).collect();
        let rankers: Vec<f64> = units.iter().map(|unit| unit.key).collect();
        // A win over a unit of the second population counts twice, and a tie once.
        let half_wins = |&value: &f64| {
            let wins = values.partition_point(|other| other + shift < value);
            let wins_and_ties = values.partition_point(|other| other + shift <= value);
            wins + wins_and_ties
        };
        let auc = values.iter().map(half_wins).sum::<usize>() as f64 / (2 * units.len() * units.len()) as f64;
        Ok(Self {
            name: name.into(),
            population: Population::finite(values, None)?,
            ascending: units,
            ranker_mean: mean(&rankers),
            shift,
            auc,
        })
    }

    /// A unit taken at random.
    pub fn draw(&self, generator: &mut impl Rng) -> Unit {
        self.ascending[generator.random_range(0..self.ascending.len())]
    }

    pub fn quantile(&self, p: f64) -> f64 {
        self.ascending[(p * self.ascending.len() as f64) as usize].value
    }

    /// The first positive value from the quantile at `CENSORED_SHARE` up, if no value is negative.
    pub fn detection_limit(&self) -> Option<f64> {
        let zeros = self.ascending.partition_point(|unit| unit.value <= 0.0);
        (self.ascending[0].value >= 0.0)
            .then(|| self.quantile(CENSORED_SHARE).max(self.ascending[zeros].value))
    }

    pub fn share_above(&self, threshold: f64) -> f64 {
        let at_or_below = self.ascending.partition_point(|unit| unit.value <= threshold);
        1.0 - at_or_below as f64 / self.ascending.len() as f64
    }
}
