//! The bootstrap of a named statistic, with warnings where its interval would mislead.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::checks::check_probability;
use crate::foundation::error::Error;
use crate::inference::bootstrap::{BootstrapOptions, BootstrapResult, Scheme, monitored_bootstrap};
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::skew::{glaring_value_warning, skew_warning};
use crate::sampling::design::Design;
use crate::sampling::distribution::Distribution;
use crate::sampling::measurements::Measurements;

/// A percentile limit rests on too little with fewer resamples than this beyond it.
const ENOUGH_BEYOND: f64 = 5.0;
/// The same for a quantile and the values expected beyond it.
const ENOUGH_VALUES_BEYOND: f64 = 3.0;

/// A statistic that goes by name: `mean`, `median`, `variance`, `sd` or `quantile:P`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Statistic {
    /// The mean of the rank means.
    Mean,
    /// The quantile at one half.
    Median,
    /// The variance, with no small-sample correction.
    Variance,
    /// Its square root.
    Sd,
    /// The quantile at a probability.
    Quantile(f64),
}

impl FromStr for Statistic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some(Ok(probability)) = text.strip_prefix("quantile:").map(|level| level.trim().parse()) {
            return check_probability("a quantile's probability", probability)
                .map(|()| Self::Quantile(probability));
        }
        let named =
            [Self::Mean, Self::Median, Self::Variance, Self::Sd].into_iter().find(|s| s.to_string() == text);
        named.ok_or(Error::UnknownName {
            given: text.into(),
            known: "mean, median, variance, sd, quantile:P".into(),
        })
    }
}

impl fmt::Display for Statistic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mean => formatter.write_str("mean"),
            Self::Median => formatter.write_str("median"),
            Self::Variance => formatter.write_str("variance"),
            Self::Sd => formatter.write_str("sd"),
            Self::Quantile(probability) => write!(formatter, "quantile:{probability}"),
        }
    }
}

impl Statistic {
    fn of(self, distribution: &Distribution) -> f64 {
        match self {
            Self::Mean => distribution.mean(),
            Self::Median => distribution.quantile(0.5),
            Self::Variance => distribution.variance(),
            Self::Sd => distribution.variance().sqrt(),
            Self::Quantile(probability) => distribution.quantile(probability),
        }
    }

    /// The probability, if it is a quantile.
    pub(crate) fn probability(self) -> Option<f64> {
        match self {
            Self::Median => Some(0.5),
            Self::Quantile(probability) => Some(probability),
            Self::Mean | Self::Variance | Self::Sd => None,
        }
    }
}

/// The result of [`bootstrap_statistic`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BootstrapReport {
    /// The number of values.
    pub n: usize,
    /// The set size k.
    pub set_size: usize,
    /// The count of each rank.
    pub design: Design,
    /// The statistic's name.
    pub statistic: String,
    /// Its value, standard error, bias and interval.
    #[serde(flatten)]
    pub result: BootstrapResult,
    /// The interval has confidence 1 − `alpha`.
    pub alpha: f64,
    /// How resamples were drawn.
    pub scheme: Scheme,
    /// How many.
    pub resamples: usize,
    /// From which seed.
    pub seed: u64,
    /// Reasons to doubt the interval.
    pub warnings: Vec<String>,
    /// The same, each with its code.
    pub cautions: Vec<Caution>,
}

/// [`bootstrap`](crate::bootstrap) for a named statistic. The interval is always two-sided.
///
/// # Errors
/// If a setting is out of range, a rank has fewer than two values, nothing varies within any
/// rank, or the work is stopped.
///
/// ```
/// use rsstilt::{Measurements, Options, Scheme, bootstrap_statistic};
///
/// let data = Measurements::new(&[[1.0, 2.0, 4.0], [3.0, 5.0, 7.0]])?;
/// let report = bootstrap_statistic(&data, "quantile:0.99".parse()?, Scheme::WithinRanks, &Options::default())?;
/// assert!(report.warnings[0].contains("at most 6%"));
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn bootstrap_statistic(
    data: &Measurements,
    statistic: Statistic,
    scheme: Scheme,
    options: &Options,
) -> Result<BootstrapReport, Error> {
    statistic.probability().map_or(Ok(()), |p| check_probability("a quantile's probability", p))?;
    let sample = data.to_sample()?;
    let &Options { alpha, resamples, seed, .. } = options;
    let settings = BootstrapOptions { scheme, alpha, resamples, seed };
    let result =
        monitored_bootstrap(&sample, |distribution| statistic.of(distribution), &settings, &options.monitor)?;

    let design = sample.design().clone();
    let needed = (2.0 * ENOUGH_BEYOND / alpha - 1.0).round();
    let cautions = [
        statistic.probability().and_then(|probability| quantile_warning(probability, design.total(), alpha)),
        ((resamples as f64) < needed).then(|| {
            Code::FewResamples.says(format!("{resamples} resamples are too few to place the interval's ends, so it is too short; use at least {needed}"))
        }),
        if statistic.probability().is_some() { glaring_value_warning(data) } else { skew_warning(data, options.caller) },
        (result.std_error == 0.0).then(|| Code::NoVariation.says("the statistic is the same in every resample, so the interval says nothing")),
        order_warning(data),
    ];
    let cautions: Vec<Caution> = cautions.into_iter().flatten().collect();
    Ok(BootstrapReport {
        n: design.total(),
        set_size: design.set_size(),
        design,
        statistic: statistic.to_string(),
        result,
        alpha,
        scheme,
        resamples,
        seed,
        warnings: Caution::texts(&cautions),
        cautions,
    })
}

/// A resampled quantile never leaves the sample's range, which may well miss the true one.
fn quantile_warning(probability: f64, n: usize, alpha: f64) -> Option<Caution> {
    let reach = 1.0 - libm::pow(probability, n as f64) - libm::pow(1.0 - probability, n as f64);
    let reason = if reach < 1.0 - alpha {
        format!(
            "the interval stays within their range, so its coverage is at most {:.0}% or so",
            100.0 * reach
        )
    } else if n as f64 * probability.min(1.0 - probability) < ENOUGH_VALUES_BEYOND {
        "hardly any lie beyond it, so the interval covers too rarely".into()
    } else {
        return None;
    };
    Some(Code::SmallSample.says(format!(
        "{n} values are too few for the quantile at {probability}: {reason}; `quantile` gives a valid interval"
    )))
}
