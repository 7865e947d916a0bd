//! The fewest units that meet a goal: by Student's formula, and by a search in simulation.

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_VALUES;
use crate::inference::options::Options;
use crate::numeric::math::{normal_quantile, student_critical};
use crate::planning::allocation::{Allocation, Precision};

/// A distance from the truth that is to lie outside the interval.
#[derive(Clone, Copy)]
pub struct Target {
    pub distance: f64,
    /// The chance that it does: one half for a median half-width.
    pub power: f64,
    /// The standard error that the test uses, over the true one. A proportion's is that of its null.
    pub null_error_ratio: f64,
    /// How many samples lend their degrees of freedom.
    pub samples: f64,
}

impl Target {
    /// For the mean of one sample.
    pub fn new(distance: f64, power: f64) -> Self {
        Self { distance, power, null_error_ratio: 1.0, samples: 1.0 }
    }

    /// Whether Student's formula says that this precision is enough.
    pub fn is_met(&self, precision: &Precision, options: &Options) -> Result<bool, Error> {
        let df = self.samples * precision.df;
        let to_reject = self.null_error_ratio * student_critical(options.one_sided_level(), df)?;
        let for_power = student_critical(1.0 - self.power, df)?;
        Ok((to_reject + for_power) * precision.std_error <= self.distance)
    }

    /// The first total at which it is.
    pub fn total_by_formula(&self, start: &Allocation, options: &Options) -> Result<usize, Error> {
        let mut allocation = start.clone();
        // The normal law is cheaper, and rules out most totals.
        let normal =
            normal_quantile(self.power) - self.null_error_ratio * normal_quantile(options.one_sided_level());
        for total in start.total()..=MAX_VALUES {
            let precision = allocation.precision();
            if normal * precision.std_error <= self.distance && self.is_met(&precision, options)? {
                return Ok(total);
            }
            allocation.add_one();
        }
        Err(Error::Data(format!("that goal needs more than the limit of {MAX_VALUES} values")))
    }
}

/// Brackets and bisects from `guess` for the smallest size, from `least` up, that is `enough`.
pub fn smallest_size(
    least: usize,
    guess: usize,
    mut enough: impl FnMut(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    let mut size = guess;
    let mut step = guess / 16 + 1;
    let mut largest_failed = None;
    let mut smallest_met = None;
    loop {
        if enough(size)? {
            smallest_met = Some(size);
        } else {
            largest_failed = Some(size);
        }
        let smallest_possible = largest_failed.map_or(least, |failed| failed + 1);
        if smallest_met == Some(smallest_possible) {
            return Ok(smallest_possible);
        }
        size = match (largest_failed, smallest_met) {
            (Some(failed), Some(met)) => failed.midpoint(met),
            (Some(_), None) => size + step,
            (None, _) => size.saturating_sub(step).max(least),
        };
        step *= 2;
    }
}
