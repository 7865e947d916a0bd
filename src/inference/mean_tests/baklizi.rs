//! `baklizi`: C₀·l(μ0) against χ²₁, with l = (Σ(x − μ0))²/Σ(x − μ0)² and
//! C₀ = 1 + Σ(x̄_r − μ0)²/Σs²_r.
//!
//! Source: Baklizi (2009), in the quadratic form that the article's section 4.3 prints.
//! Limits: balanced designs only, and it rejects too often in small samples.

use crate::inference::definition::{Definition, Need, Outcome, Reference};
use crate::numeric::math::square;
use crate::sampling::sample::RankedSetSample;

pub const TEST: Definition = Definition {
    reference: Reference::Asymptotic,
    needs: &[Need::Balance],
    prepare: None,
    evaluate: |trial, mu0, _| {
        Ok(Outcome::of_chi_square(statistic(trial.sample, mu0), trial.sample.statistic(mu0)))
    },
    limit: |trial, end| end.of_chi_square(trial.sample, |sample, mu0| Ok(statistic(sample, mu0))),
};

fn statistic(sample: &RankedSetSample, mu0: f64) -> f64 {
    // This unit keeps the squares finite however far away μ0 is.
    let unit = sample.scale().max((sample.estimate() - mu0).abs());
    let offset = |value: &f64| (value - mu0) / unit;
    let sum: f64 = sample.values().iter().map(offset).sum();
    if sum == 0.0 {
        return 0.0;
    }
    let within = sample.scaled_variances().iter().sum::<f64>() * square(sample.scale() / unit);
    let between: f64 = sample.rank_means().iter().map(offset).map(square).sum();
    let squares: f64 = sample.values().iter().map(offset).map(square).sum();
    let c0 = 1.0 + between / within;
    c0 * square(sum) / squares
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_statistic_matches_hand_calculation() {
        // Offsets −2, 0, 1, 5; variances 2 and 8; rank means 1 and 5.
        let sample = RankedSetSample::new(&[[0.0, 2.0], [3.0, 7.0]]).unwrap();
        assert!((statistic(&sample, 2.0) - (1.0 + 10.0 / 10.0) * 16.0 / 30.0).abs() < 1e-12);
    }
}
