//! `liu`: Owen's empirical likelihood ratio for the mean of the cycle means, against χ²₁.
//!
//! Source: Liu, Lin and Zhang (2009), as in the article's section 4.3, but dividing a cycle's sum
//! by k where the article prints m.
//! Limits: complete cycles only. With few of them μ0 often lies outside their range, and p is 0.

use std::collections::BTreeMap;

use crate::foundation::error::Error;
use crate::inference::definition::{Definition, Need, Outcome, Reference};
use crate::inference::likelihood::log_ratio;
use crate::numeric::math::mean;
use crate::sampling::sample::RankedSetSample;

pub const TEST: Definition = Definition {
    reference: Reference::Asymptotic,
    needs: &[Need::Balance],
    prepare: None,
    evaluate: |trial, mu0, _| {
        let sample = trial.sample;
        let note = "cycle j is taken to be the j-th value listed for each rank";
        let outcome = Outcome::of_chi_square(statistic(sample, mu0)?, sample.statistic(mu0));
        Ok(Outcome { note: sample.cycles().is_none().then_some(note), ..outcome })
    },
    limit: |trial, end| end.of_chi_square(trial.sample, statistic),
};

fn statistic(sample: &RankedSetSample, mu0: f64) -> Result<f64, Error> {
    let ranks = in_cycle_order(sample)?;
    let cycle_mean = |j: usize| mean(&ranks.iter().map(|rank| rank[j]).collect::<Vec<_>>());
    log_ratio(&[&(0..ranks[0].len()).map(cycle_mean).collect::<Vec<_>>()], mu0)
}

/// Each rank's values, such that the j-th of all ranks form a cycle.
fn in_cycle_order(sample: &RankedSetSample) -> Result<Vec<Vec<f64>>, Error> {
    let Some(cycles) = sample.cycles() else { return Ok(sample.ranks().map(<[f64]>::to_vec).collect()) };
    let order =
        |(cycles, values): (&[usize], &[f64])| cycles.iter().copied().zip(values.iter().copied()).collect();
    let ranks: Vec<BTreeMap<usize, f64>> =
        sample.design().split(cycles).zip(sample.ranks()).map(order).collect();
    if ranks.iter().any(|rank| rank.len() != sample.design().counts()[0] || rank.keys().ne(ranks[0].keys())) {
        return Err(Error::Inapplicable {
            method: "liu",
            reason: "needs every cycle to have exactly one value of each rank",
        });
    }
    Ok(ranks.into_iter().map(|rank| rank.into_values().collect()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_statistic_matches_hand_calculation() {
        // Cycle means 1.5 and 4.5 need the weights 5/6 and 1/6.
        let sample = RankedSetSample::new(&[[0.0, 2.0], [3.0, 7.0]]).unwrap();
        assert!((statistic(&sample, 2.0).unwrap() + 2.0 * (20.0_f64 / 36.0).ln()).abs() < 1e-9);
        assert!(statistic(&sample.with_cycles(Some(vec![1, 2, 1, 3])), 2.0).is_err());
    }
}
