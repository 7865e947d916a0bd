//! Exponential tilting: the weights closest to uniform that have a given mean.

use libm::exp;

use crate::foundation::error::{Error, TiltError};
use crate::numeric::math::range;
use crate::numeric::root::rising_root;

/// Largest accepted relative imbalance between the pulls above and below the target.
const MAX_RESIDUAL: f64 = 1e-8;

/// Weights proportional to exp(λx) whose weighted mean is a target.
///
/// They minimise the Kullback–Leibler divergence from equal weights (Efron 1981). The points are
/// centred at the target and scaled before λ is solved, so units and offsets do not matter, and any
/// target strictly inside the points' range has a solution, however near the edge.
///
/// ```
/// use rsstilt::{Tilt, TiltError};
///
/// let tilt = Tilt::new(&[0.0, 1.0], 0.75)?;
/// assert!((tilt.lambda() - 3.0_f64.ln()).abs() < 1e-12);
/// assert!(matches!(Tilt::new(&[0.0, 1.0], 1.0), Err(TiltError::OutOfRange { .. })));
/// # Ok::<(), TiltError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Tilt {
    lambda: f64,
    weights: Vec<f64>,
}

impl Tilt {
    /// Solves for the tilt of `points` whose mean is `target`.
    ///
    /// # Errors
    /// If a number is not finite, if `target` is not strictly inside the points' range, or if the
    /// solver fails.
    pub fn new(points: &[f64], target: f64) -> Result<Self, TiltError> {
        if points.is_empty() || points.iter().any(|point| !(point - target).is_finite()) {
            return Err(TiltError::NotFinite);
        }
        let (low, high) = range(points.iter().copied());
        if target <= low || target >= high {
            return Err(TiltError::OutOfRange { target, low, high });
        }
        let scale = (high - target).max(target - low);
        let offsets: Vec<f64> = points.iter().map(|point| (point - target) / scale).collect();

        // The target is met when the two sides pull equally. On the log scale their imbalance is
        // nearly linear in λ, and it cannot overflow.
        let above = Side::new(offsets.iter().copied());
        let below = Side::new(offsets.iter().map(|offset| -offset));
        let newton_step = |value: f64| 1.25 * value / (above.leverage() + below.leverage());
        let unsolved = |error: Error| TiltError::NotConverged(error.to_string());
        // excerpt: tilt
        let imbalance = |lambda: f64| above.log_pull(lambda) - below.log_pull(-lambda);
        let lambda = rising_root(imbalance, 0.0, newton_step, 1e-13).map_err(unsolved)?;
        // Taking out the largest exponent keeps every weight finite.
        let peak = f64::max(lambda * above.farthest, -lambda * below.farthest);
        let mut weights: Vec<f64> = offsets.iter().map(|z| exp(lambda * z - peak)).collect();
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        // end excerpt

        let pulls = || weights.iter().zip(&offsets).map(|(weight, offset)| weight * offset);
        let residual = pulls().sum::<f64>().abs() / pulls().map(f64::abs).sum::<f64>();
        if residual > MAX_RESIDUAL {
            return Err(TiltError::NotConverged(format!("the residual is {residual:e}")));
        }
        Ok(Self { lambda: lambda / scale, weights })
    }

    /// λ, per unit of the points.
    pub fn lambda(&self) -> f64 {
        self.lambda
    }

    pub(crate) fn into_weights(self) -> Vec<f64> {
        self.weights
    }

    /// The weight of each point. They sum to 1.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }
}

/// The distances from the target to the points on one side of it.
struct Side {
    distances: Vec<f64>,
    nearest: f64,
    farthest: f64,
}

impl Side {
    fn new(offsets: impl Iterator<Item = f64>) -> Self {
        let mut distances: Vec<f64> = offsets.collect();
        distances.retain(|&offset| offset > 0.0);
        let (nearest, farthest) = range(distances.iter().copied());
        Self { distances, nearest, farthest }
    }

    /// log Σ d·exp(slope·d).
    fn log_pull(&self, slope: f64) -> f64 {
        let peak = (slope * self.nearest).max(slope * self.farthest);
        let terms = self.distances.iter().map(|d| d * exp(slope * d - peak));
        peak + libm::log(terms.sum())
    }

    /// The derivative of `log_pull` at 0.
    fn leverage(&self) -> f64 {
        self.distances.iter().map(|d| d * d).sum::<f64>() / self.distances.iter().sum::<f64>()
    }
}
