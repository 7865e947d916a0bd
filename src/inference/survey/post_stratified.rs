//! Judgment post-stratification: ranks given after a simple random sample, so that the counts are
//! random and may be 0 or 1.
//!
//! The estimate is the mean of the d non-empty rank means. Its unbiased variance is
//! c₂T₁/(k − 1) + c₃T₂, which the tests hold to the R package InPlotSampling's.

use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::skew::{heavy_tail_in, student_warning};
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::spread::{check_varies, mean_of_ranks};
use crate::numeric::math::{binomial_mass, mean, scaled_variance, sorted, square, standard_deviation};
use crate::sampling::distribution::Distribution;
use crate::sampling::measurements::Measurements;

pub fn post_stratified(data: &Measurements, null: Option<f64>, options: &Options) -> Result<Answer, Error> {
    let n = data.units().len();
    let values: Vec<f64> = data.units().iter().map(|unit| unit.value).collect();
    let unit = standard_deviation(&values);
    check_varies(unit, data)?;
    // With no rank measured twice, the estimate is the plain mean and has the plain variance.
    let plain = 1.0 / n as f64;
    let variance = unbiased_variance(data, unit).filter(|&variance| variance > 0.0).unwrap_or(plain);
    let std_error = unit * variance.sqrt();
    let inference =
        Inference::student(mean_of_ranks(data.ranks()), std_error, n as f64 - 1.0, null, options)?;

    // The values are a simple random sample, so equal weights show their shape best.
    let unweighted = Distribution::new(sorted(values), vec![plain; n]);
    let doubt = heavy_tail_in(&unweighted, data, "units")
        .or_else(|| student_warning("the sample is", &unweighted, "measure more units if you can"));
    Ok(Answer::new(data, "post-stratified", inference, null, [doubt]))
}

/// c₂T₁/(k − 1) + c₃T₂ in units of `unit`², if some rank was measured twice.
fn unbiased_variance(data: &Measurements, unit: f64) -> Option<f64> {
    let measured: Vec<&Vec<f64>> = data.ranks().iter().filter(|rank| !rank.is_empty()).collect();
    let variances: Vec<f64> =
        measured.iter().filter(|rank| rank.len() > 1).map(|rank| scaled_variance(rank, unit)).collect();
    if variances.is_empty() {
        return None;
    }
    let n = data.units().len();
    let set_size = data.ranks().len();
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
