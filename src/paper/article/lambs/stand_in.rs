//! A flock generated from the article's printed summary alone.

use anyhow::{Context, Result};
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::numeric::math::{normal_quantile, square, variance};
use crate::numeric::root::rising_root;
use crate::paper::article::lambs::describe::{Statistic, SummaryRow, Variable};
use crate::paper::article::lambs::flock::Flock;
use crate::render::frame::Frame;
use crate::sampling::streams::{Purpose, Streams};

pub const PRINTED_SUMMARY: &str = include_str!("../../../../data/published-lambs.csv");
const LAMBS: usize = 224;
/// The median's place among the five knots of a margin.
const MEDIAN: usize = 2;

pub fn printed_summary() -> Result<Vec<SummaryRow>> {
    Frame::from_csv(PRINTED_SUMMARY.as_bytes())?.rows()
}

impl Flock {
    /// A Gaussian copula with the printed τ values, and margins with the printed summaries.
    pub fn stand_in(seed: u64) -> Result<Self> {
        let summary = printed_summary()?;
        let printed = |variable, statistic| {
            let row = summary.iter().find(|row| row.variable == variable && row.statistic == statistic);
            row.map(|row| row.value)
                .with_context(|| format!("the printed summary lacks the {statistic} of {variable}"))
        };
        let margin = |variable, scores: &[f64]| {
            let five = [Statistic::Min, Statistic::Q1, Statistic::Median, Statistic::Q3, Statistic::Max];
            let knots = five
                .into_iter()
                .map(|statistic| printed(variable, statistic))
                .collect::<Result<Vec<f64>>>()?;
            with_margin(scores, &knots, printed(variable, Statistic::Variance)?)
        };

        let mut generator = Streams::new(seed, "stand-in flock").open(Purpose::Sample);
        let shared: Vec<f64> = (0..LAMBS).map(|_| generator.sample(StandardNormal)).collect();
        let mut ranker = |variable| {
            let correlation = libm::sin(std::f64::consts::FRAC_PI_2 * printed(variable, Statistic::Tau)?);
            let own = (1.0 - square(correlation)).sqrt();
            let scores: Vec<f64> = shared
                .iter()
                .map(|z| correlation * z + own * generator.sample::<f64, _>(StandardNormal))
                .collect();
            margin(variable, &scores)
        };
        let birth = ranker(Variable::Birth)?;
        let mother = ranker(Variable::Mother)?;
        Ok(Self {
            name: "synthetic-lambs",
            seven_month: margin(Variable::SevenMonth, &shared)?,
            birth,
            mother,
        })
    }
}

/// Values in the order of `scores`, through the five `knots` and with the variance `wanted`.
///
/// They are linear in the normal score between the quartiles, and a power of it in the tails. They
/// are rounded to 100 g, so that they have ties as the real weights do.
fn with_margin(scores: &[f64], knots: &[f64], wanted: f64) -> Result<Vec<f64>> {
    let normal_score = |position: f64| normal_quantile((position + 0.5) / LAMBS as f64);
    let anchors = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| normal_score(share * (LAMBS - 1) as f64));
    let position = |score: &f64| scores.iter().filter(|other| *other < score).count() as f64;
    let even_scores: Vec<f64> = scores.iter().map(position).map(normal_score).collect();
    let values = |fatness: f64| -> Vec<f64> {
        let value = |&z: &f64| {
            let piece = anchors[1..4].partition_point(|&anchor| anchor < z);
            // The piece's two knots: the one nearer the median, and the one further out.
            let inner = if piece < MEDIAN { piece + 1 } else { piece };
            let outer = if piece < MEDIAN { piece } else { piece + 1 };
            let outward = (z - anchors[inner]) / (anchors[outer] - anchors[inner]);
            let power = if inner == MEDIAN { 1.0 } else { libm::exp(-fatness) };
            knots[inner] + libm::pow(outward, power) * (knots[outer] - knots[inner])
        };
        even_scores.iter().map(value).collect()
    };
    let fatness = rising_root(|fatness| variance(&values(fatness)) - wanted, 0.0, |_| 0.1, 1e-6)?;
    Ok(values(fatness).into_iter().map(|value| (10.0 * value).round() / 10.0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stand_in_resembles_the_printed_summary() {
        let ours =
            crate::paper::article::lambs::describe::summary(&Flock::stand_in(crate::DEFAULT_SEED).unwrap());
        for (ours, printed) in ours.iter().zip(printed_summary().unwrap()) {
            // τ has a sampling error of about 0.04, and the mean is not fitted at all.
            let tolerance = match ours.statistic {
                Statistic::Tau => 0.12,
                Statistic::Mean => 0.02 * printed.value,
                Statistic::Variance => 0.01 * printed.value,
                _ => 0.051,
            };
            assert!(
                (ours.value - printed.value).abs() <= tolerance,
                "{} of {}: {}",
                ours.statistic,
                ours.variable,
                ours.value
            );
        }
    }
}
