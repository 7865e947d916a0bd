//! Small numerical helpers. Our own transforms go through `libm`, whose bits do not depend on the machine.
//! statrs and rand_distr call the platform's `exp` and `log`, so that a last digit may differ there.
//! No such number may key a stream; `make check-rounding` tests that none shows in the paper.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::beta::beta_reg;

use crate::foundation::error::Error;
use crate::numeric::root::rising_root;

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

pub fn normal_density(z: f64) -> f64 {
    libm::exp(-0.5 * z * z) / TAU.sqrt()
}

pub fn normal_quantile(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}

pub fn logistic_cdf(z: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-z))
}

/// P(t ≤ `t`) for Student's t with `df` degrees of freedom.
pub fn student_cdf(t: f64, df: f64) -> f64 {
    let tail = 0.5 * beta_reg(df / 2.0, 0.5, df / (df + t * t));
    if t < 0.0 { tail } else { 1.0 - tail }
}

/// P(F > `f`) for Fisher's F with these degrees of freedom.
pub fn fisher_tail(f: f64, df_above: f64, df_below: f64) -> f64 {
    beta_reg(df_below / 2.0, df_above / 2.0, df_below / (df_below + df_above * f))
}

/// The t that Student's law exceeds with this chance.
pub fn student_critical(chance: f64, df: f64) -> Result<f64, Error> {
    let log_peak = libm::lgamma((df + 1.0) / 2.0) - libm::lgamma(df / 2.0) - 0.5 * libm::log(df * TAU / 2.0);
    let z = -normal_quantile(chance);
    // Newton's method from Fisher's expansion nearly always settles it in three steps.
    let mut t =
        z + z * (z * z + 1.0) / (4.0 * df) + z * ((5.0 * z * z + 16.0) * z * z + 3.0) / (96.0 * df * df);
    for _ in 0..5 {
        let step =
            (student_cdf(-t, df) - chance) / libm::exp(log_peak - (df + 1.0) / 2.0 * libm::log1p(t * t / df));
        t += step;
        if step.abs() < 1e-7 {
            return Ok(t);
        }
    }
    rising_root(|t| chance - student_cdf(-t, df), 0.0, |_| 2.0, 1e-12)
}

/// Sorts in ascending order. A plain `sort_unstable` of integers would be linked to the copy in one of the
/// dependencies that are not optimised; the closure makes it this crate's own.
pub fn sort_integers<T: Ord + Copy>(integers: &mut [T]) {
    integers.sort_unstable_by_key(|&integer| integer);
}

/// The coefficients of the cubic on [0, 1] through two values with their slopes, `width` apart.
pub fn hermite(start: (f64, f64), end: (f64, f64), width: f64) -> [f64; 4] {
    let rise = end.0 - start.0;
    let first = start.1 * width;
    let last = end.1 * width;
    [start.0, first, 3.0 * rise - 2.0 * first - last, first + last - 2.0 * rise]
}

/// The mean, summed about the first value so that equal values give that value exactly.
pub fn mean(values: &[f64]) -> f64 {
    let first = values[0];
    first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64
}

/// The variance with divisor n − 1, in units of `scale`².
pub fn scaled_variance(values: &[f64], scale: f64) -> f64 {
    let centre = mean(values);
    let squares = values.iter().map(|value| square((value - centre) / scale));
    squares.sum::<f64>() / (values.len() - 1) as f64
}

/// The standard deviation with divisor n − 1, safe from underflow; 0 for a single value.
pub fn standard_deviation(values: &[f64]) -> f64 {
    let (low, high) = range(values.iter().copied());
    if high > low { (high - low) * scaled_variance(values, high - low).sqrt() } else { 0.0 }
}

/// √Σx², safe from underflow.
pub fn norm(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = values.clone().fold(0.0, |largest, value| value.abs().max(largest));
    if largest > 0.0 {
        largest * values.map(|value| square(value / largest)).sum::<f64>().sqrt()
    } else {
        0.0
    }
}

/// P(Binomial(`trials`, `chance`) = `successes`), for any number of trials.
pub fn binomial_mass(trials: usize, chance: f64, successes: usize) -> f64 {
    let log_factorial = |count: usize| libm::lgamma(count as f64 + 1.0);
    let power = |count: usize, log: f64| if count == 0 { 0.0 } else { count as f64 * log };
    let ways = log_factorial(trials) - log_factorial(successes) - log_factorial(trials - successes);
    libm::exp(ways + power(successes, libm::log(chance)) + power(trials - successes, libm::log1p(-chance)))
}

pub fn variance(values: &[f64]) -> f64 {
    scaled_variance(values, 1.0)
}

/// Pearson's correlation; 0 where either list is constant.
pub fn correlation(xs: &[f64], ys: &[f64]) -> f64 {
    let standardised = |values: &[f64]| {
        let (low, high) = range(values.iter().copied());
        let centre = (high > low).then(|| mean(values))?;
        let width = high - low;
        let norm = values.iter().map(|value| square((value - centre) / width)).sum::<f64>().sqrt();
        Some(values.iter().map(|value| (value - centre) / width / norm).collect::<Vec<_>>())
    };
    standardised(xs).zip(standardised(ys)).map_or(0.0, |(xs, ys)| xs.iter().zip(ys).map(|(x, y)| x * y).sum())
}

pub fn square(value: f64) -> f64 {
    value * value
}

/// The smallest and the largest value.
pub fn range(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

pub fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// Each value's position in sorted order, from 0 to 1. Tied values share the middle of theirs.
pub fn midranks(values: &[f64]) -> Vec<f64> {
    let ascending = sorted(values.to_vec());
    let position = |value: &f64| {
        let below = ascending.partition_point(|other| other < value);
        let at_most = ascending.partition_point(|other| other <= value);
        (below + at_most) as f64 / (2 * values.len()) as f64
    };
    values.iter().map(position).collect()
}

/// R's default (type 7) quantile of ascending values.
pub fn quantile(ascending: &[f64], probability: f64) -> f64 {
    let position = probability * (ascending.len() - 1) as f64;
    let below = ascending[position as usize];
    let above = ascending[position.ceil() as usize];
    below + position.fract() * (above - below)
}

/// The standard error of a share observed in `trials` independent trials.
pub fn share_error(share: f64, trials: usize) -> f64 {
    (share * (1.0 - share) / trials as f64).sqrt()
}

/// `difference / error`, where 0/0 is 0: the rule for samples and resamples without variance.
#[inline(always)]
pub fn studentize(difference: f64, error: f64) -> f64 {
    let ratio = difference / error;
    if difference == 0.0 { 0.0 } else { ratio }
}

/// Binomial probabilities for a fixed number of trials.
pub struct Binomial {
    coefficients: Vec<f64>,
    masses: Vec<f64>,
}

impl Binomial {
    pub fn new(trials: usize) -> Self {
        let mut coefficients = vec![1.0; trials + 1];
        for j in 1..=trials {
            coefficients[j] = coefficients[j - 1] * (trials + 1 - j) as f64 / j as f64;
        }
        Self { masses: coefficients.clone(), coefficients }
    }

    /// C(trials, j) for j = 0, …, trials.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// P(j successes) for j = 0, …, trials.
    pub fn masses(&mut self, success: f64) -> &[f64] {
        let mut power = 1.0;
        for (mass, coefficient) in self.masses.iter_mut().zip(&self.coefficients) {
            *mass = coefficient * power;
            power *= success;
        }
        let failure = (1.0 - success).max(0.0);
        power = 1.0;
        for mass in self.masses.iter_mut().rev() {
            *mass *= power;
            power *= failure;
        }
        &self.masses
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn student_cdf_matches_closed_forms() {
        for t in [-30.0, -1.3, 0.0, 0.4, 7.0_f64] {
            let cauchy = 0.5 + t.atan() / std::f64::consts::PI;
            assert!((student_cdf(t, 1.0) - cauchy).abs() < 1e-12);
            assert!((student_cdf(t, 2.0) - (0.5 + t / (8.0 + 4.0 * t * t).sqrt())).abs() < 1e-12);
        }
        assert!((student_cdf(-1.7, 999_990.0) - normal_cdf(-1.7)).abs() < 1e-6);
        assert_eq!(student_cdf(f64::NEG_INFINITY, 3.0), 0.0);
    }

    #[test]
    fn student_critical_inverts_the_closed_forms() {
        for chance in [0.7, 0.5, 0.025, 1e-3, 1e-7] {
            let cauchy = (std::f64::consts::PI * (0.5 - chance)).tan();
            assert!((student_critical(chance, 1.0).unwrap() - cauchy).abs() < 1e-7 * (1.0 + cauchy.abs()));
            let two = (1.0 - 2.0 * chance) / f64::sqrt(2.0 * chance * (1.0 - chance));
            assert!((student_critical(chance, 2.0).unwrap() - two).abs() < 1e-7 * (1.0 + two.abs()));
        }
    }

    #[test]
    fn binomial_masses_are_exact_for_dyadic_chances() {
        let expected = [27.0, 27.0, 9.0, 1.0].map(|count| count / 64.0);
        assert_eq!(Binomial::new(3).masses(0.25), expected);
    }

    #[test]
    fn zero_error_gives_an_infinity_or_zero() {
        assert_eq!(studentize(-2.0, 0.0), f64::NEG_INFINITY);
        assert_eq!(studentize(0.0, 0.0), 0.0);
    }
}
