//! Two independent samples: the difference of their means, and the AUC.
//!
//! The difference has SE² = V_A + V_B, with Welch's degrees of freedom over the ranks of both, or
//! the limits of `shape_difference`. The AUC's standard error is ours: the same, from each value's
//! placement in the other sample, with the interval on the logit scale.

use serde::Serialize;

use crate::foundation::checks::check_magnitude;
use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::caution::order_warning;
use crate::inference::options::Options;
use crate::inference::skew::{heavy_tail_warning, marked_l_skewness};
use crate::inference::survey::answer::{Inference, SampleSize};
use crate::inference::survey::non_detects::{check_zero_is_lowest, half_limit_notice, widen};
use crate::inference::survey::proportion::wilson;
use crate::inference::survey::shape_difference::ShapeDifference;
use crate::inference::survey::spread::{
    Spread, check_no_rank_is_empty, check_varies, mean_of_ranks, pooled_df, single_value_warning,
    small_sample_warning, starved_rank_warning, unranked_size,
};
use crate::inference::tails::Tails;
use crate::numeric::math::{logistic_cdf, square};
use crate::sampling::measurements::Measurements;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::unit::Fill;

/// From this many values in the smaller sample on, the difference held its coverage in the paper's
/// `coverage` stage.
const ENOUGH: usize = 10;
/// With this share of the variance, one sample's skewness is no longer cancelled by the other's.
const DOMINANT: f64 = 2.0 / 3.0;
const NAMES: [&str; 2] = ["first", "second"];

named_enum! {
    /// How [`compare_with`] tests the difference of the means.
    #[non_exhaustive]
    pub enum DifferenceMethod {
        /// Student's t on Welch's degrees of freedom.
        Welch = "welch",
        /// Each sample's own `shape` limits, combined. It is longer, and holds each tail better
        /// when the less precise sample is skewed.
        Shape = "shape",
    }
}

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
    /// How the difference was tested.
    pub method: DifferenceMethod,
}

/// Compares two populations, testing their difference in mean against `null` by Welch's method.
/// The samples' designs and set sizes may differ.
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
    compare_with(first, second, null, DifferenceMethod::Welch, options)
}

/// [`compare`], with a choice of method for the difference. The AUC is the same under each.
///
/// # Errors
/// As for [`compare`]. [`DifferenceMethod::Shape`] also fails if a rank has one value, if either
/// sample does not vary within its ranks, or if the work is stopped.
///
/// ```
/// use rsstilt::Options;
/// use rsstilt::data::Measurements;
/// use rsstilt::estimation::{DifferenceMethod, compare_with};
///
/// let skewed = Measurements::new(&[[1.0, 2.0, 4.0, 3.0], [3.0, 6.0, 11.0, 26.0]])?;
/// let steady = Measurements::new(&[[2.0, 3.0, 2.5], [3.0, 4.0, 3.5]])?;
/// let result = compare_with(&skewed, &steady, 0.0, DifferenceMethod::Shape, &Options::default())?;
/// // The interval reaches farther on the side of the long tail.
/// assert_eq!(result.difference.estimate, 4.0);
/// assert!(result.difference.covers(4.0 + 10.0) && !result.difference.covers(4.0 - 10.0));
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn compare_with(
    first: &Measurements,
    second: &Measurements,
    null: f64,
    method: DifferenceMethod,
    options: &Options,
) -> Result<TwoSamples, Error> {
    options.check().and(check_magnitude("the null difference", null))?;
    let samples = [first, second];
    for (name, data) in NAMES.into_iter().zip(samples) {
        check_no_rank_is_empty(data)
            .and(check_zero_is_lowest(data))
            .map_err(|error| Error::Data(format!("in the {name} sample, {error}")))?;
    }
    // Both the difference and the AUC are least with the first sample low and the second high.
    let filled = |fill: Fill| [first.filled(fill), second.filled(fill.opposite())];
    let difference_at = |fill: Fill, options: &Options| {
        let [first, second] = filled(fill);
        difference([&first, &second], null, method, options)
    };
    let auc_at = |fill: Fill, options: &Options| {
        let [first, second] = filled(fill);
        auc(&first, &second, options, &mut Vec::new())
    };
    let mut difference = difference_at(Fill::Half, options)?;
    let [first_at_half, second_at_half] = filled(Fill::Half);
    let mut warnings = difference_warnings([&first_at_half, &second_at_half], method, options);
    let mut auc = auc(&first_at_half, &second_at_half, options, &mut warnings)?;
    if let Some(notice) = half_limit_notice(samples.into_iter()) {
        difference = widen(difference, options, difference_at)?;
        auc = widen(auc, options, auc_at)?;
        warnings.insert(0, notice);
    }
    let means = samples.map(|data| mean_of_ranks(data.ranks()));
    Ok(TwoSamples { samples: samples.map(SampleSize::of), means, difference, null, auc, warnings, method })
}

fn difference(
    samples: [&Measurements; 2],
    null: f64,
    method: DifferenceMethod,
    options: &Options,
) -> Result<Inference, Error> {
    // Welch's method refuses the least, so its errors come first.
    let welch = welch_difference(samples, null, options)?;
    match method {
        DifferenceMethod::Welch => Ok(welch),
        DifferenceMethod::Shape => {
            let first = sample_for_shape(NAMES[0], samples[0])?;
            let second = sample_for_shape(NAMES[1], samples[1])?;
            ShapeDifference::new(&first, &second, options).inference(null, options)
        }
    }
}

/// No rank may be empty.
pub fn welch_difference(
    samples: [&Measurements; 2],
    null: f64,
    options: &Options,
) -> Result<Inference, Error> {
    let [first, second] = samples.map(Measurements::ranks);
    let spread = Spread::of(first).and(Spread::of(second));
    samples.iter().try_for_each(|data| check_varies(spread.error(), data))?;
    let estimate = mean_of_ranks(first) - mean_of_ranks(second);
    Inference::student(estimate, spread.error(), spread.df(), Some(null), options)
}

fn sample_for_shape(name: &str, data: &Measurements) -> Result<RankedSetSample, Error> {
    data.to_sample().map_err(|error| {
        Error::Data(format!("the method shape cannot use the {name} sample, though welch can: {error}"))
    })
}

/// Reasons to doubt the difference. No rank may be empty, and some must vary.
pub fn difference_warnings(
    samples: [&Measurements; 2],
    method: DifferenceMethod,
    options: &Options,
) -> Vec<String> {
    let errors = samples.map(|data| Spread::of(data.ranks()).error());
    let is_welch = method == DifferenceMethod::Welch;
    let mut warnings = Vec::new();
    for (at, data) in samples.into_iter().enumerate() {
        let share_of_variance = square(errors[at] / libm::hypot(errors[0], errors[1]));
        let skew =
            marked_l_skewness(data.distribution()).filter(|_| is_welch && share_of_variance >= DOMINANT);
        let dominant = skew.map(|l_skewness| {
            let shape_can_run = samples.iter().all(|data| data.to_sample().is_ok());
            format!(
                "it is skewed (L-skewness {l_skewness:.2}) and supplies {:.0}% of the variance, so Welch's interval \
                 misses too often on one side; {}",
                100.0 * share_of_variance,
                if shape_can_run { "use --method shape" } else { "measure more units" }
            )
        });
        let constant = (errors[at] == 0.0).then(|| {
            "no rank varies, so its mean is taken as exact and the interval may cover too rarely; measure more units".into()
        });
        let doubt = heavy_tail_warning(data)
            .or(constant)
            .or_else(|| small_sample_warning(data, ENOUGH).filter(|_| is_welch && dominant.is_none()));
        let thin = single_value_warning(data).or_else(|| starved_rank_warning(data));
        let own = [thin, doubt, dominant, order_warning(data)];
        warnings.extend(own.into_iter().flatten().map(|warning| format!("{} sample: {warning}", NAMES[at])));
    }
    warnings.extend(options.too_few_resamples().filter(|_| !is_welch));
    warnings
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
