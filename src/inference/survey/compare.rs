//! Two independent samples: the difference of their means, and the AUC.
//!
//! The difference has SE² = V_A + V_B, with Welch's degrees of freedom over the ranks of both. The
//! AUC's standard error is ours: the same, from each value's placement in the other sample, with
//! the interval on the logit scale.

use serde::Serialize;

use crate::foundation::checks::check_magnitude;
use crate::foundation::error::Error;
use crate::inference::caution::{order_warning, skew_warning};
use crate::inference::options::Options;
use crate::inference::survey::answer::{Inference, SampleSize};
use crate::inference::survey::proportion::wilson;
use crate::inference::survey::spread::{
    Spread, check_no_rank_is_empty, check_varies, mean_of_ranks, pooled_df, single_value_warning,
    small_sample_warning, unranked_size,
};
use crate::inference::tails::Tails;
use crate::numeric::math::logistic_cdf;
use crate::sampling::measurements::Measurements;

/// From this many values in the smaller sample on, the difference held its coverage in the paper's
/// `coverage` stage.
const ENOUGH: usize = 10;

/// The result of [`compare`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TwoSamples {
    /// The two samples.
    pub samples: [SampleSize; 2],
    /// Their means.
    pub means: [f64; 2],
    /// The first mean minus the second.
    pub difference: Inference,
    /// The difference tested.
    pub null: f64,
    /// P(A > B) + ½P(A = B), tested against one half.
    pub auc: Inference,
    /// Reasons to doubt the results.
    pub warnings: Vec<String>,
}

/// Compares two populations, testing their difference in mean against `null`. The samples' designs
/// and set sizes may differ.
///
/// # Errors
/// If a setting is out of range, a rank is empty, or neither sample varies within its ranks.
///
/// ```
/// use rsstilt::{Measurements, Options, compare};
///
/// let first = Measurements::new(&[[4.0, 6.0], [7.0, 11.0]])?;
/// let second = Measurements::new(&[[1.0, 3.0], [3.0, 5.0], [5.0, 7.0]])?;
/// let result = compare(&first, &second, 0.0, &Options::default())?;
/// assert_eq!(result.difference.estimate, 3.0);
/// assert!((result.auc.estimate - 19.5 / 24.0).abs() < 1e-12);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn compare(
    first: &Measurements,
    second: &Measurements,
    null: f64,
    options: &Options,
) -> Result<TwoSamples, Error> {
    options.check().and(check_magnitude("the null difference", null))?;
    let samples = [first, second];
    let mut warnings = Vec::new();
    for (name, data) in ["first", "second"].into_iter().zip(samples) {
        check_no_rank_is_empty(data)
            .map_err(|error| Error::Data(format!("in the {name} sample, {error}")))?;
        let doubt = skew_warning(data, false).or_else(|| small_sample_warning(data, ENOUGH));
        let own = [single_value_warning(data), doubt, order_warning(data)];
        warnings.extend(own.into_iter().flatten().map(|warning| format!("{name} sample: {warning}")));
    }
    let first_mean = mean_of_ranks(first.ranks());
    let second_mean = mean_of_ranks(second.ranks());
    let spread = Spread::of(first.ranks()).and(Spread::of(second.ranks()));
    samples.iter().try_for_each(|data| check_varies(spread.error(), data))?;
    let difference =
        Inference::student(first_mean - second_mean, spread.error(), spread.df(), Some(null), options)?;
    let auc = auc(first, second, options, &mut warnings)?;
    Ok(TwoSamples {
        samples: samples.map(SampleSize::of),
        means: [first_mean, second_mean],
        difference,
        null,
        auc,
        warnings,
    })
}

/// For each value of `data`, the weighted share of `other` below it, counting ties as half.
fn placements(data: &Measurements, other: &Measurements) -> Vec<Vec<f64>> {
    let (values, levels): (Vec<f64>, Vec<f64>) = other.distribution().steps().into_iter().unzip();
    let level_after = |passed: usize| passed.checked_sub(1).map_or(0.0, |last| levels[last]);
    let place = |&value: &f64| {
        let below = level_after(values.partition_point(|&x| x < value));
        let at_most = level_after(values.partition_point(|&x| x <= value));
        below.midpoint(at_most)
    };
    data.ranks().iter().map(|rank| rank.iter().map(place).collect()).collect()
}

fn auc(
    first: &Measurements,
    second: &Measurements,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Inference, Error> {
    let ours = placements(first, second);
    let theirs = placements(second, first);
    let estimate = mean_of_ranks(&ours);
    let spread = Spread::of(&ours).and(Spread::of(&theirs));
    if spread.error() > 1e-12 {
        let logit = libm::log(estimate / (1.0 - estimate));
        let logit_error = spread.error() / (estimate * (1.0 - estimate));
        let on_logits = Inference::student(logit, logit_error, spread.df(), Some(0.0), options)?;
        let interval = on_logits.interval.map(|end| end.map(logistic_cdf));
        return Ok(Inference { estimate, std_error: Some(spread.error()), interval, ..on_logits });
    }

    // The samples hold this many independent pairs, all of which the first wins with chance AUCᵐ at most.
    let pairs = unranked_size(&first.counts()).min(unranked_size(&second.counts()));
    if estimate > 0.0 && estimate < 1.0 {
        warnings.push("no placement varies within a rank, so the AUC's interval is that of a proportion of independent pairs".into());
        return wilson(estimate, pairs, pooled_df(first).min(pooled_df(second)), Some(0.5), options);
    }
    warnings.push("the samples do not overlap, so the AUC has no standard error; its interval and p-value are cautious bounds".into());
    auc_without_overlap(estimate, pairs, options)
}

/// Bounds for an `estimate` of 0 or 1, from so many independent `pairs` that all went one way.
fn auc_without_overlap(estimate: f64, pairs: f64, options: &Options) -> Result<Inference, Error> {
    let first_wins = estimate > 0.5;
    let chance = libm::pow(0.5, pairs);
    let tails =
        if first_wins { Tails { less: 1.0, greater: chance } } else { Tails { less: chance, greater: 1.0 } };
    let bound = libm::pow(options.one_sided_level(), 1.0 / pairs);
    let lower = if first_wins { bound } else { 0.0 };
    let upper = if first_wins { 1.0 } else { 1.0 - bound };
    let interval = options.interval(|end| Ok(Some(if end.sign > 0.0 { lower } else { upper })))?;
    Ok(Inference {
        estimate,
        std_error: None,
        statistic: None,
        df: None,
        p_value: Some(tails.p_value(options.alternative)),
        interval,
    })
}
