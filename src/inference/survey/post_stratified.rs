//! Judgment post-stratification: ranks given after a simple random sample, so that the counts are
//! random and may be 0 or 1.
//!
//! The estimate is the mean of the d non-empty rank means. Its unbiased variance is
//! c₂T₁/(k − 1) + c₃T₂, which the tests hold to the R package InPlotSampling's.

use crate::inference::survey::fit::Fit;
use crate::inference::survey::spread::{Part, mean_of_ranks};
use crate::numeric::math::{binomial_mass, mean, scaled_variance, square, standard_deviation};
use crate::sampling::measurements::Measurements;

/// The values are a simple random sample, so for `shape` they are one rank.
pub fn fit(data: &Measurements) -> Fit {
    let spread = spread(data.ranks()).beyond_rounding(data);
    Fit::new(mean_of_ranks(data.ranks()), spread, vec![data.size()], data.unweighted().l_skewness())
}

/// The standard error of the mean of the non-empty `ranks`' means, on n − 1 degrees of freedom.
pub fn spread(ranks: &[Vec<f64>]) -> Part {
    let values = ranks.concat();
    let n = values.len() as f64;
    let unit = standard_deviation(&values);
    if unit == 0.0 {
        return Part { error: 0.0, df: 1.0 };
    }
    // With no rank measured twice, the estimate is the plain mean and has the plain variance.
    let variance = unbiased_variance(ranks, unit).filter(|&variance| variance > 0.0).unwrap_or(1.0 / n);
    Part { error: unit * variance.sqrt(), df: n - 1.0 }
}

/// c₂T₁/(k − 1) + c₃T₂ in units of `unit`², if some rank was measured twice.
fn unbiased_variance(ranks: &[Vec<f64>], unit: f64) -> Option<f64> {
    let measured: Vec<&Vec<f64>> = ranks.iter().filter(|rank| !rank.is_empty()).collect();
    let variances: Vec<f64> =
        measured.iter().filter(|rank| rank.len() > 1).map(|rank| scaled_variance(rank, unit)).collect();
    if variances.is_empty() {
        return None;
    }
    let n: usize = ranks.iter().map(Vec::len).sum();
    let set_size = ranks.len();
    let k = set_size as f64;
    let d = measured.len() as f64;

    let powers = (1..set_size).map(|j| libm::pow(j as f64 / k, n as f64 - 1.0));
    let c2 = powers.sum::<f64>() / square(k);
    let c1 = 1.0 / square(k) - c2 / (k - 1.0);
    let c3 = expected_reciprocal(n, set_size) - c2;
    let t1 = between_ranks(&measured, unit) / (c1 * square(d));
    Some(c2 * t1 / (k - 1.0) + c3 * k * mean(&variances))
}

/// The mean squared difference between a value of one rank and a value of another, summed over
/// the pairs of ranks, in units of `unit`².
fn between_ranks(ranks: &[&Vec<f64>], unit: f64) -> f64 {
    let means: Vec<f64> = ranks.iter().map(|rank| mean(rank)).collect();
    let mean_square =
        |rank: &[f64]| square(standard_deviation(rank) / unit) * (1.0 - 1.0 / rank.len() as f64);
    let within: Vec<f64> = ranks.iter().map(|rank| mean_square(rank)).collect();
    let mut total = 0.0;
    for a in 0..ranks.len() {
        for b in 0..a {
            total += within[a] + within[b] + square((means[a] - means[b]) / unit);
        }
    }
    total
}

/// E[1{m₁ > 0}/(m₁·d²)] when `n` units fall evenly among `set_size` ranks. It is built up unit by
/// unit, since the closed form's kⁿ overflows.
fn expected_reciprocal(n: usize, set_size: usize) -> f64 {
    let others = set_size - 1;
    // The chance that the units outside rank 1 occupy each number of the other ranks.
    let mut occupied = vec![0.0; set_size];
    occupied[0] = 1.0;
    let mut total = 0.0;
    for outside in 0..n {
        let own = n - outside;
        let chance = binomial_mass(n, 1.0 / set_size as f64, own);
        if chance > 0.0 {
            let over_d_squared: f64 =
                occupied.iter().zip(1..).map(|(share, d)| share / f64::from(d * d)).sum();
            total += chance / own as f64 * over_d_squared;
        }
        if occupied[..others].iter().any(|&share| share > 1e-18) {
            for count in (0..set_size).rev() {
                let grown =
                    count.checked_sub(1).map_or(0.0, |fewer| occupied[fewer] * (others - fewer) as f64);
                occupied[count] = (occupied[count] * count as f64 + grown) / others as f64;
            }
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expectation_matches_enumeration_and_its_limit() {
        let term = |code: usize| {
            let counts: Vec<usize> = (0..3)
                .map(|rank| (0..6).filter(|&unit| code / 3_usize.pow(unit) % 3 == rank).count())
                .collect();
            let measured = counts.iter().filter(|&&count| count > 0).count();
            if counts[0] > 0 { 1.0 / (counts[0] * measured * measured) as f64 } else { 0.0 }
        };
        assert!((expected_reciprocal(6, 3) - (0..729).map(term).sum::<f64>() / 729.0).abs() < 1e-14);
        assert!((expected_reciprocal(100_000, 4) * 4.0 * 100_000.0 - 1.0).abs() < 1e-4);
    }
}
