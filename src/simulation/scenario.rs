//! How a simulated sample comes about.

use std::fmt;

use crate::numeric::math::square;
use crate::sampling::design::Design;
use crate::sampling::ranked_set::{RankedSet, Unit, blur};
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::{Purpose, Streams};
use crate::simulation::population::Population;

/// A model of imperfect ranking. The number is a standard deviation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Noise {
    /// Units are ranked by their ranker and measured exactly.
    None,
    /// Dell and Clutter's model: rank by ranker + N(0, σ²), keep the true value.
    Ranking(f64),
    /// Rank without error, then add N(0, σ²) to the kept value.
    Measurement(f64),
}

impl Noise {
    pub(crate) fn sigma(self) -> f64 {
        match self {
            Self::None => 0.0,
            Self::Ranking(sigma) | Self::Measurement(sigma) => sigma,
        }
    }
}

impl fmt::Display for Noise {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Ranking(sigma) if sigma != 0.0 => write!(formatter, "ranking-noise-{sigma}"),
            Self::Measurement(sigma) if sigma != 0.0 => write!(formatter, "measurement-noise-{sigma}"),
            _ => formatter.write_str("perfect"),
        }
    }
}

/// A population, a design and a ranking model.
#[derive(Clone, Debug)]
pub struct Scenario {
    /// What is sampled.
    pub population: Population,
    /// How many values of each rank are measured.
    pub design: Design,
    /// How ranking or measurement errs.
    pub noise: Noise,
}

impl Scenario {
    /// The key leaves out δ and the methods, so all of them see the same samples.
    pub(crate) fn streams(&self, seed: u64) -> Streams {
        Streams::new(seed, &format!("{}|{}|{}", self.population.key(), self.design, self.noise))
    }

    /// The variance of a simple random sample's mean, which measurement noise would blur just the same.
    pub(crate) fn simple_random_variance(&self) -> f64 {
        let noise = if let Noise::Measurement(sigma) = self.noise { square(sigma) } else { 0.0 };
        (self.population.variance() + noise) / self.design.total() as f64
    }

    pub(crate) fn draw(&self, streams: Streams) -> RankedSetSample {
        let on_key = if let Noise::Ranking(sigma) = self.noise { sigma } else { 0.0 };
        let on_value = if let Noise::Measurement(sigma) = self.noise { sigma } else { 0.0 };
        let mut generator = streams.open(Purpose::Sample);
        let mut values = RankedSet::new(self.design.set_size()).measure(self.design.value_ranks(), || {
            let unit = self.population.draw(&mut generator);
            Unit { key: blur(unit.key, on_key, &mut generator), ..unit }
        });
        values.iter_mut().for_each(|value| *value = blur(*value, on_value, &mut generator));
        RankedSetSample::drawn(self.design.clone(), values)
    }
}
