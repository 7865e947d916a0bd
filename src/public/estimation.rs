//! Estimate a mean, a quantile, a proportion or any other statistic, with an interval.
//!
//! [`estimate_mean`], [`estimate_quantile`] and [`estimate_proportion`] each give an [`Answer`] about one
//! population, and [`compare`] or [`compare_means`] sets two side by side. [`estimate_groups`] takes any
//! number, and combines strata into a total. [`bootstrap_statistic`]
//! resamples a named [`Statistic`], and [`bootstrap`] any function of the distribution.
//!
//! ```
//! use rsstilt::Options;
//! use rsstilt::data::Measurements;
//! use rsstilt::estimation::{Estimation, estimate_mean};
//!
//! let data = Measurements::new(&[
//!     vec![7.0, 9.5, 5.5, 8.6],
//!     vec![17.6, 9.2, 11.4],
//!     vec![17.4, 19.2, 16.1, 21.6],
//! ])?;
//! let report = estimate_mean(&data, &Estimation::default(), &Options::default())?;
//! let mean = report.mean.inference;
//! assert!((mean.estimate - 12.986).abs() < 1e-3);
//! assert!(mean.covers(14.0));
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::inference::bootstrap::{BootstrapOptions, BootstrapResult, Scheme, bootstrap};
pub use crate::inference::statistic::{BootstrapReport, Statistic, bootstrap_statistic};
pub use crate::inference::survey::answer::{Answer, Inference, Recommended, SampleSize};
pub use crate::inference::survey::batches::Progress;
pub use crate::inference::survey::compare::{Comparison, TwoSamples, compare, compare_means, compare_with};
pub use crate::inference::survey::difference::DifferenceMethod;
pub use crate::inference::survey::estimate::{MeanReport, RankSummary, estimate_mean};
pub use crate::inference::survey::estimator::Estimation;
pub use crate::inference::survey::groups::{Group, GroupMean, GroupReport, GroupsReport, estimate_groups};
pub use crate::inference::survey::proportion::estimate_proportion;
pub use crate::inference::survey::quantile::{QuantileMethod, estimate_quantile};
pub use crate::inference::survey::rankers::{Agreement, RankersReport};
pub use crate::inference::survey::ranking_check::RankingCheck;
