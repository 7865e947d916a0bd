//! The sizes past which input is refused, and the checks of numeric settings.

use crate::Error;

/// Most values in a sample, and most data rows in a file.
pub const MAX_VALUES: usize = 1_000_000;
/// Largest set size.
pub const MAX_SET_SIZE: usize = 100;
/// Most resamples behind one p-value or interval.
pub const MAX_RESAMPLES: usize = 10_000_000;
/// Most replicates in one simulation.
pub const MAX_REPLICATES: usize = 100_000_000;
/// Largest magnitude of a value, chosen so that sums of squares and cubes cannot overflow.
pub const MAX_MAGNITUDE: f64 = 1e100;

fn require(holds: bool, name: &'static str, must_be: String, given: String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Setting { name, must_be, given }) }
}

pub(crate) fn check_count(name: &'static str, count: usize, most: usize) -> Result<(), Error> {
    let must_be = format!("between 1 and {most}");
    require((1..=most).contains(&count), name, must_be, count.to_string())
}

pub(crate) fn check_alpha(alpha: f64) -> Result<(), Error> {
    let must_be = "strictly between 0 and 1".to_owned();
    require(alpha > 0.0 && alpha < 1.0, "alpha", must_be, format!("{alpha:?}"))
}

pub(crate) fn check_magnitude(name: &'static str, value: f64) -> Result<(), Error> {
    let must_be = format!("a finite number within ±{MAX_MAGNITUDE:e}");
    require(value.abs() <= MAX_MAGNITUDE, name, must_be, format!("{value:?}"))
}

pub(crate) fn check_noise(sigma: f64) -> Result<(), Error> {
    let name = "the noise's standard deviation";
    check_magnitude(name, sigma)?;
    require(sigma >= 0.0, name, "zero or positive".to_owned(), format!("{sigma:?}"))
}
