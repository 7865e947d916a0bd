//! The article's sampler, step by step. It is slow and plain, and the tables are tested against it.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::resample::moments::{Block, summarise};
use crate::resample::words::LANES;
use crate::sampling::design::Design;
use crate::sampling::ranked_set::{RankedSet, Unit, blur};

/// A function that draws one of `support` with the given weights.
pub fn weighted_draw(support: &[f64], weights: &[f64]) -> impl Fn(&mut ChaCha8Rng) -> f64 {
    let running_total = |total: &mut f64, weight: &f64| {
        *total += weight;
        Some(*total)
    };
    let cuts: Vec<f64> = weights[..weights.len() - 1].iter().scan(0.0, running_total).collect();
    move |generator| {
        let uniform: f64 = generator.random();
        support[cuts.partition_point(|&cut| cut <= uniform)]
    }
}

/// One resample: for every value, draw a set, rank it by value + N(0, σ²) and keep one unit.
pub fn resample(
    design: &Design,
    draw: &impl Fn(&mut ChaCha8Rng) -> f64,
    sigma: f64,
    generator: &mut ChaCha8Rng,
) -> Vec<f64> {
    RankedSet::new(design.set_size()).measure(design.value_ranks(), || {
        let value = draw(generator);
        Unit { key: blur(value, sigma, generator), value }
    })
}

pub fn block(
    design: &Design,
    draw: &impl Fn(&mut ChaCha8Rng) -> f64,
    sigma: f64,
    rounding: f64,
    generator: &mut ChaCha8Rng,
) -> Block {
    let resamples: [Vec<f64>; LANES] = std::array::from_fn(|_| resample(design, draw, sigma, generator));
    summarise(design, rounding, |_, position, values| {
        *values = std::array::from_fn(|lane| resamples[lane][position])
    })
}
