//! Tests and intervals for the mean of a ranked set sample, balanced or not, including the
//! exponentially tilted bootstrap tests of Amiri, Jafari Jozani and Modarres (arXiv:1506.06322).
//!
//! ```
//! use rsstilt::{RankedSetSample, TestOptions, test_mean};
//!
//! let sample = RankedSetSample::new(&[
//!     vec![7.0, 9.5, 5.5, 8.6],
//!     vec![17.6, 9.2, 11.4],
//!     vec![17.4, 19.2, 16.1, 21.6],
//! ])?;
//! for test in test_mean(&sample, 14.0, &TestOptions::default())?.tests {
//!     assert!(test.p_value.is_some_and(|p| p > 0.05), "{}", test.method);
//! }
//! # Ok::<(), rsstilt::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | test a mean | [`test_mean`] |
//! | estimate a distribution function | [`Weighting`], [`Distribution`], [`Tilt`] |
//! | bootstrap any statistic | [`bootstrap`] |
//! | choose units to measure | [`select_from_frame`] |
//! | simulate size, power and efficiency | [`Study`] |

#[doc(hidden)]
pub mod cli;
mod console;
mod design;
mod digits;
mod distribution;
mod error;
mod estimator;
mod family;
mod inference;
mod input;
pub mod limits;
mod math;
mod named;
mod ranked_set;
mod report;
mod resample;
mod root;
mod sample;
mod simulation;
mod stages;
mod streams;
mod tilt;

pub use design::Design;
pub use distribution::Distribution;
pub use error::Error;
pub use estimator::{Estimator, Weighting};
pub use family::Family;
pub use inference::{
    Alternative, Analysis, BootstrapOptions, BootstrapResult, Method, MethodResult, Rule, Scheme,
    TestOptions, bootstrap, test_mean,
};
pub use resample::Sampler;
pub use sample::RankedSetSample;
pub use simulation::{
    FinitePopulation, Noise, Population, Procedure, Rate, Scenario, Selection, Study, StudyResult,
    select_from_frame,
};
pub use streams::DEFAULT_SEED;
pub use tilt::{Tilt, TiltError};
