//! The populations that are surveyed, with the true values of what is estimated.

use anyhow::Result;
use rand::{Rng, RngExt};

use crate::numeric::math::normal_quantile;
use crate::simulation::population::Population;

/// Each population is this many evenly spaced quantiles, so that its truths are exact.
const UNITS: usize = 2_001;
const POISSON_MEAN: f64 = 3.0;

pub struct Truth {
    pub name: &'static str,
    pub population: Population,
    ascending: Vec<f64>,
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
    pub fn all() -> Result<Vec<Self>> {
        Ok(vec![
            Self::new("normal", normal_quantile, 0.6)?,
            Self::new("exponential", |level| -libm::log1p(-level), 0.6)?,
            Self::new("Poisson", poisson_quantile, 1.0)?,
        ])
    }

    fn new(name: &'static str, quantile: impl Fn(f64) -> f64, shift: f64) -> Result<Self> {
        let ascending: Vec<f64> =
            (0..UNITS).map(|unit| quantile((unit as f64 + 0.5) / UNITS as f64)).collect();
        // A win over a unit of the second population counts twice, and a tie once.
        let half_wins = |&value: &f64| {
            let wins = ascending.partition_point(|other| other + shift < value);
            let wins_and_ties = ascending.partition_point(|other| other + shift <= value);
            wins + wins_and_ties
        };
        let auc = ascending.iter().map(half_wins).sum::<usize>() as f64 / (2 * UNITS * UNITS) as f64;
        Ok(Self { name, population: Population::finite(ascending.clone(), None)?, ascending, shift, auc })
    }

    /// The value of a unit taken at random.
    pub fn draw(&self, generator: &mut impl Rng) -> f64 {
        self.ascending[generator.random_range(0..UNITS)]
    }

    pub fn quantile(&self, p: f64) -> f64 {
        self.ascending[(p * UNITS as f64) as usize]
    }

    pub fn share_above(&self, threshold: f64) -> f64 {
        let at_or_below = self.ascending.partition_point(|&value| value <= threshold);
        1.0 - at_or_below as f64 / UNITS as f64
    }
}
