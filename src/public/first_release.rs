//! The first release's closed types, kept for the programs that use them.
//!
//! They give the numbers that they gave then, and never gain a test or a setting. New code should use their
//! successors:
//!
//! | Here | Successor |
//! | --- | --- |
//! | [`Method`] | [`MeanTest`](crate::testing::MeanTest) |
//! | [`test_mean`] | [`run_tests`](crate::testing::run_tests) |
//! | [`TestOptions`] | [`Options`](crate::Options) |
//! | [`Study`] | [`Simulation`](crate::monte_carlo::Simulation) |
//!
//! ```
//! use rsstilt::first_release::Method;
//! use rsstilt::testing::MeanTest;
//!
//! assert_eq!(MeanTest::from(Method::Ear), MeanTest::Ear);
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::released::analysis::{Analysis, MethodResult, TestOptions, test_mean};
pub use crate::released::method::Method;
pub use crate::released::study::{Procedure, Rate, Study, StudyResult};
