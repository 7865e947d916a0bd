//! A stand-in for positive values of which only the mean and the standard deviation are known (ours).
//!
//! A gamma law with that mean and standard deviation has the skewness 2·sd/mean.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::numeric::gamma::Gamma;
use crate::numeric::math::{mean, normal_quantile, square, standard_deviation};
use crate::simulation::population::Population;

/// `shape` allows for no more, so a plan for more would chase a coverage that it cannot have.
const MOST_SKEWNESS: f64 = 3.0;
/// Below this the law is as good as normal, and slow to invert.
const LEAST_SKEWNESS: f64 = 0.05;
/// The population is this many evenly spaced quantiles.
const UNITS: usize = 2_001;

pub fn skewness(mean: f64, sd: f64) -> f64 {
    (2.0 * sd / mean).min(MOST_SKEWNESS)
}

/// Warns if that is less than the gamma law's own.
pub fn capped_warning(mean: f64, sd: f64) -> Option<Caution> {
    let own = 2.0 * sd / mean;
    (own > MOST_SKEWNESS).then(|| {
        Code::HeavyTail.says(format!(
            "positive values with so large a standard deviation beside their mean have a heavy tail (skewness about \
             {own:.1}); the plan allows for only {MOST_SKEWNESS}, so expect less coverage and power than it shows"
        ))
    })
}

/// Gamma values of this `skewness`, with the mean 0 and the standard deviation 1.
pub fn standard_gamma(skewness: f64) -> Result<Population, Error> {
    let shape = 4.0 / square(skewness.max(LEAST_SKEWNESS));
    let gamma = Gamma::new(shape);
    // Each quantile starts from its neighbour, outward from the middle.
    let mut values = vec![0.0; UNITS];
    let middle = UNITS / 2;
    for side in [Vec::from_iter(middle..UNITS), Vec::from_iter((0..middle).rev())] {
        let mut guess = shape;
        for unit in side {
            (guess, _) = gamma.at_score(normal_quantile((unit as f64 + 0.5) / UNITS as f64), guess);
            values[unit] = guess;
        }
    }
    let centre = mean(&values);
    let scale = standard_deviation(&values) * (1.0 - 1.0 / UNITS as f64).sqrt();
    Population::finite(values.iter().map(|value| (value - centre) / scale).collect(), None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantiles_have_nearly_the_skewness_that_was_asked_for() {
        for wanted in [0.05, 0.6, 2.0, 3.0] {
            let Population::Finite(units) = standard_gamma(wanted).unwrap() else { panic!() };
            let cubes: Vec<f64> = units.units().map(|(value, _)| value.powi(3)).collect();
            assert!((0.96..=1.0).contains(&(mean(&cubes) / wanted)), "{wanted}: {}", mean(&cubes));
        }
    }
}
