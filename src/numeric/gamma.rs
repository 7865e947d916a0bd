//! Quantiles of the gamma law. statrs has them too, but its bits depend on the platform's `exp`.

use crate::numeric::math::{normal_cdf, normal_density};

/// The gamma law with this shape and scale 1.
pub struct Gamma {
    shape: f64,
    log_normaliser: f64,
}

/// P(X ≤ x) and P(X > x).
struct Tails {
    lower: f64,
    upper: f64,
}

impl Gamma {
    pub fn new(shape: f64) -> Self {
        Self { shape, log_normaliser: libm::lgamma(shape) }
    }

    /// x times the density at x: the density of log X.
    fn log_scale_density(&self, x: f64) -> f64 {
        libm::exp(self.shape * libm::log(x) - x - self.log_normaliser)
    }

    /// By the power series below the mean and Legendre's continued fraction above it, so that each
    /// tail keeps its relative precision.
    fn tails(&self, x: f64) -> Tails {
        let shape = self.shape;
        let factor = self.log_scale_density(x);
        if x < shape + 1.0 {
            let mut index = shape;
            let mut term = 1.0 / shape;
            let mut sum = term;
            while term > 1e-16 * sum {
                index += 1.0;
                term *= x / index;
                sum += term;
            }
            let lower = factor * sum;
            return Tails { lower, upper: 1.0 - lower };
        }
        // From the far end inwards; this depth is past convergence wherever x > shape + 1.
        let depth = 40 + 4 * shape.sqrt() as u32;
        let mut fraction = x + f64::from(2 * depth + 1) - shape;
        for i in (1..=depth).rev().map(f64::from) {
            fraction = x + 2.0 * i - 1.0 - shape - i * (i - shape) / fraction;
        }
        let upper = factor / fraction;
        Tails { lower: 1.0 - upper, upper }
    }

    /// The quantile at the normal score `z`, and its derivative in `z`, from a positive `guess`.
    ///
    /// Both tails are log-concave in log x, so Newton's method converges from any start.
    pub fn at_score(&self, z: f64, guess: f64) -> (f64, f64) {
        let wanted = normal_cdf(-z.abs());
        let sign = if z < 0.0 { 1.0 } else { -1.0 };
        let mut x = guess;
        for _ in 0..100 {
            let Tails { lower, upper } = self.tails(x);
            let tail = if z < 0.0 { lower } else { upper };
            let step = sign * libm::log(wanted / tail) * tail / self.log_scale_density(x);
            x *= libm::exp(step.clamp(-2.0, 0.5));
            if step.abs() < 1e-7 {
                break;
            }
        }
        (x, x * normal_density(z) / self.log_scale_density(x))
    }
}
