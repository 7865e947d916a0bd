//! A sample's distribution functions, plain and tilted, with their moments and quantiles.

use serde::Serialize;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::checks::{check_magnitude, check_probability};
use crate::foundation::digits::to_precision;
use crate::foundation::error::{Error, TiltError};
use crate::inference::order::order_warning;
use crate::numeric::math::mean;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::sample::RankedSetSample;
use crate::tilting::estimator::{Estimator, Weighting};

/// One estimator's results; all empty if it has no tilt.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CdfEstimate {
    /// The [`Estimator`]'s name.
    pub estimator: &'static str,
    /// Why there is no tilt.
    pub unavailable: Option<String>,
    /// The weighted mean.
    pub mean: Option<f64>,
    /// The variance about that mean.
    pub variance: Option<f64>,
    /// The article's S².
    pub variance_about_pooled_mean: Option<f64>,
    /// The λ that applies to each rank.
    pub lambdas: Vec<f64>,
    /// At each of the report's probabilities.
    pub quantiles: Vec<f64>,
    /// At each of its distinct values.
    pub cdf: Vec<f64>,
    /// Of each of its values.
    pub weights: Vec<f64>,
}

/// The result of [`estimate_cdf`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CdfReport {
    /// The number of values.
    pub n: usize,
    /// The set size k.
    pub set_size: usize,
    /// The count of each rank.
    pub design: Design,
    /// The mean of the rank means.
    pub estimate: f64,
    /// The mean that the tilts aim at.
    pub mu0: f64,
    /// Where the quantiles are given.
    pub probabilities: Vec<f64>,
    /// Where the distribution functions are given.
    pub distinct_values: Vec<f64>,
    /// The values, rank by rank.
    pub values: Vec<f64>,
    /// Each value's rank.
    pub ranks: Vec<usize>,
    /// One for each [`Estimator`].
    pub estimators: Vec<CdfEstimate>,
    /// Missing tilts, and reasons to doubt the ranks.
    pub warnings: Vec<String>,
    /// The warnings, each with its code.
    pub cautions: Vec<Caution>,
}

/// Every [`Estimator`]'s distribution function, tilted to `mu0` or else to the estimate.
///
/// # Errors
/// If a setting is out of range, a rank has fewer than two values, or nothing varies within any rank.
///
/// ```
/// let data = rsstilt::Measurements::new(&[vec![1.0, 2.0, 4.0], vec![5.0, 9.0]])?;
/// let report = rsstilt::estimate_cdf(&data, None, &[0.25])?;
/// assert_eq!(report.estimators[0].quantiles, [2.0]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn estimate_cdf(
    data: &Measurements,
    mu0: Option<f64>,
    probabilities: &[f64],
) -> Result<CdfReport, Error> {
    mu0.map_or(Ok(()), |mu0| check_magnitude("mu0", mu0))?;
    probabilities.iter().try_for_each(|&p| check_probability("a quantile's probability", p))?;
    let sample = data.to_sample()?;
    let design = sample.design();
    let mu0 = mu0.unwrap_or(sample.estimate());
    let estimators: Vec<CdfEstimate> =
        Estimator::ALL.iter().map(|&estimator| describe(&sample, estimator, mu0, probabilities)).collect();
    let untilted =
        estimators.iter().filter_map(|e| Some(Code::NoTilt.says(e.unavailable.as_ref()?).about(e.estimator)));
    let cautions: Vec<Caution> = untilted.chain(order_warning(data)).collect();
    Ok(CdfReport {
        n: design.total(),
        set_size: design.set_size(),
        design: design.clone(),
        estimate: sample.estimate(),
        mu0,
        probabilities: probabilities.to_vec(),
        distinct_values: data.distribution().steps().into_iter().map(|(value, _)| value).collect(),
        values: sample.values().to_vec(),
        ranks: design.value_ranks().map(|rank| rank + 1).collect(),
        warnings: Caution::texts(&cautions),
        cautions,
        estimators,
    })
}

fn describe(
    sample: &RankedSetSample,
    estimator: Estimator,
    target: f64,
    probabilities: &[f64],
) -> CdfEstimate {
    let unavailable = |reason| CdfEstimate {
        estimator: estimator.name(),
        unavailable: Some(reason),
        ..CdfEstimate::default()
    };
    let weighting = match Weighting::new(sample, estimator, target) {
        Ok(weighting) => weighting,
        Err(TiltError::OutOfRange { low, high, .. }) => {
            let low = to_precision(low, sample.std_error());
            let high = to_precision(high, sample.std_error());
            return unavailable(format!(
                "no tilt exists, since it reaches only means between {low} and {high}"
            ));
        }
        Err(other) => return unavailable(other.to_string()),
    };
    let distribution = weighting.distribution();
    CdfEstimate {
        estimator: estimator.name(),
        unavailable: None,
        mean: Some(distribution.mean()),
        variance: Some(distribution.variance()),
        variance_about_pooled_mean: Some(distribution.variance_about(mean(sample.values()))),
        lambdas: weighting.lambdas().iter().copied().cycle().take(sample.design().set_size()).collect(),
        quantiles: probabilities.iter().map(|&probability| distribution.quantile(probability)).collect(),
        cdf: distribution.steps().into_iter().map(|(_, level)| level).collect(),
        weights: weighting.weights().to_vec(),
    }
}
