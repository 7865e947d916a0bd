//! Test a hypothesis about the mean.
//!
//! [`run_tests`] gives a p-value and an interval for each [`MeanTest`], the article's tilted bootstraps among
//! them. If in doubt, use [`MeanTest::RECOMMENDED`]. A test that does not apply to the sample says why in
//! [`TestResult::unavailable`], and the others still answer.
//!
//! ```
//! use rsstilt::Options;
//! use rsstilt::data::Measurements;
//! use rsstilt::testing::{Alternative, MeanTest, run_tests};
//!
//! let data = Measurements::new(&[
//!     vec![7.0, 9.5, 5.5, 8.6],
//!     vec![17.6, 9.2, 11.4],
//!     vec![17.4, 19.2, 16.1, 21.6],
//! ])?;
//! let mut options = Options::default();
//! options.alternative = Alternative::Less;
//! let mu0 = 18.0;
//! let report = run_tests(&data, mu0, &[MeanTest::Wt], &options)?;
//! assert!(report.tests[0].p_value.is_some_and(|p| p < 0.01));
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::inference::hypothesis::Alternative;
pub use crate::inference::mean_tests::MeanTest;
pub use crate::inference::testing::{TestReport, TestResult, run_tests};
