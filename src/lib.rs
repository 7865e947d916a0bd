//! Plans and analyses ranked set samples, balanced or not, and includes the exponentially tilted
//! bootstrap tests of Amiri, Jafari Jozani and Modarres (arXiv:1506.06322).
//!
//! ```
//! use rsstilt::Options;
//! use rsstilt::data::Measurements;
//! use rsstilt::testing::{MeanTest, run_tests};
//!
//! let data = Measurements::new(&[
//!     vec![7.0, 9.5, 5.5, 8.6],
//!     vec![17.6, 9.2, 11.4],
//!     vec![17.4, 19.2, 16.1, 21.6],
//! ])?;
//! for test in run_tests(&data, 14.0, &MeanTest::defaults(false), &Options::default())?.tests {
//!     assert!(test.p_value.is_some_and(|p| p > 0.05), "{}", test.method);
//! }
//! # Ok::<(), rsstilt::Error>(())
//! ```
//!
//! A survey goes from [`design`] through [`data`] to [`estimation`] or [`testing`]. The analyses share
//! their [`Options`], such as the level and the seed, and one [`Error`].
//!
//! With `default-features = false` the crate is these statistics alone, without the command line.

#![warn(clippy::missing_errors_doc)]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod foundation;
mod inference;
// Some of what it records about a file is only shown by the command line.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod input;
mod numeric;
#[cfg(feature = "cli")]
mod paper;
#[cfg(feature = "cli")]
mod pipeline;
mod planning;
mod public;
mod released;
#[cfg(feature = "cli")]
mod render;
mod resample;
mod sampling;
mod simulation;
mod tilting;

pub use foundation::caution::{Caller, Caution, Code};
pub use foundation::error::Error;
pub use foundation::limits;
pub use foundation::monitor::Monitor;
pub use inference::options::Options;
pub use public::{data, design, distribution, estimation, first_release, monte_carlo, testing};
pub use sampling::streams::DEFAULT_SEED;

// The paths of the releases that had no modules. They stay for good; a new item goes in its module alone.
#[doc(hidden)]
pub use public::data::{MeasuredUnit, Measurements, RankedSetSample};
#[doc(hidden)]
pub use public::design::{
    Basis, Design, Goal, Plan, Planning, Rehearsal, Selection, SetSizeCost, plan, select_from_frame,
    select_top_up,
};
#[doc(hidden)]
pub use public::distribution::{
    CdfEstimate, CdfReport, Distribution, Estimator, Tilt, TiltError, Weighting, estimate_cdf,
};
#[doc(hidden)]
pub use public::estimation::{
    Answer, BootstrapOptions, BootstrapReport, BootstrapResult, Estimation, Inference, MeanReport,
    QuantileMethod, RankSummary, RankingCheck, SampleSize, Scheme, Statistic, TwoSamples, bootstrap,
    bootstrap_statistic, compare, estimate_mean, estimate_proportion, estimate_quantile,
};
#[doc(hidden)]
pub use public::first_release::{
    Analysis, Method, MethodResult, Procedure, Rate, Study, StudyResult, TestOptions, test_mean,
};
#[doc(hidden)]
pub use public::monte_carlo::{
    Family, FinitePopulation, Noise, Population, RejectionRate, Rule, Sampler, Scenario, Simulation,
    SimulationResult,
};
#[doc(hidden)]
pub use public::testing::{Alternative, MeanTest, TestReport, TestResult, run_tests};
