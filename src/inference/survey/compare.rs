//! Two independent samples: the difference of their means, and the AUC.

use serde::Serialize;

use crate::foundation::caution::Caution;
use crate::foundation::checks::check_magnitude;
use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::survey::answer::{Inference, SampleSize};
use crate::inference::survey::auc::auc;
use crate::inference::survey::difference::{Difference, DifferenceMethod, NAMES};
use crate::inference::survey::estimator::Estimation;
use crate::inference::survey::mean::Mean;
use crate::inference::survey::shared::Shared;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

/// The settings of [`compare_means`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The difference to test; by default 0.
    pub null: f64,
    /// By default Welch's.
    pub method: DifferenceMethod,
    /// Whether the ranks of both were given after simple random samples were drawn.
    pub post_stratified: bool,
    /// Whether each mean uses its sample's [other rankers](Measurements::with_other_rankers), as by default.
    pub uses_other_rankers: bool,
}

impl Default for Comparison {
    fn default() -> Self {
        Self { null: 0.0, method: DifferenceMethod::Welch, post_stratified: false, uses_other_rankers: true }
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
    /// The warnings, each with its code.
    pub cautions: Vec<Caution>,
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
/// As for [`compare`], or if the work is stopped.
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
    compare_means(
        first,
        second,
        &Comparison { null, method, post_stratified: false, uses_other_rankers: false },
        options,
    )
}

/// [`compare_with`], for samples that may be post-stratified or have several rankers. Each mean is the one that
/// [`estimate_mean`](crate::estimation::estimate_mean) gives. The AUC uses the choosing ranks alone.
///
/// # Errors
/// As for [`compare_with`], but a post-stratified sample may have empty ranks.
///
/// ```
/// use rsstilt::Options;
/// use rsstilt::data::Measurements;
/// use rsstilt::estimation::{Comparison, compare_means};
///
/// let first = Measurements::new(&[vec![4.0, 6.0], vec![], vec![7.0, 11.0]])?;
/// let second = Measurements::new(&[vec![1.0, 3.0], vec![4.0], vec![5.0, 7.0]])?;
/// let mut comparison = Comparison::default();
/// comparison.post_stratified = true;
/// assert_eq!(compare_means(&first, &second, &comparison, &Options::default())?.means, [7.0, 4.0]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn compare_means(
    first: &Measurements,
    second: &Measurements,
    comparison: &Comparison,
    options: &Options,
) -> Result<TwoSamples, Error> {
    let Comparison { null, method, post_stratified, uses_other_rankers } = *comparison;
    options.check().and(check_magnitude("the null difference", null))?;
    let samples = [first, second];
    let fit = |side: usize| {
        let estimation = Estimation { post_stratified, ..Estimation::default() };
        let estimator =
            estimation.estimator(uses_other_rankers && !samples[side].other_rankers().is_empty())?;
        Mean::fit(samples[side], estimator)
            .map_err(|error| Error::Data(format!("in the {} sample, {error}", NAMES[side])))
    };
    let means = [&fit(0)?, &fit(1)?];
    let difference = Difference { means, method };
    let inference = difference.infer(Some(null), options, &Shared::default())?;
    let mut cautions = difference.cautions(options)?;
    let auc = auc(samples, post_stratified, options, &mut cautions)?;
    Ok(TwoSamples {
        samples: samples.map(SampleSize::of),
        means: means.map(|mean| mean.at(Fill::Half).estimate),
        difference: inference,
        null,
        auc,
        warnings: Caution::texts(&cautions),
        method,
        cautions,
    })
}
