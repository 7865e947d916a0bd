//! Tests and intervals for the mean, and the bootstrap of any statistic.

mod analysis;
mod asymptotic;
mod bootstrap;
mod caution;
mod interval;
mod likelihood;
mod method;
mod null;
mod tails;

pub use analysis::{Analysis, MethodResult, TestOptions, test_mean};
pub(crate) use asymptotic::asymptotic_test;
pub use bootstrap::{BootstrapOptions, BootstrapResult, Scheme, bootstrap};
pub(crate) use caution::{ENOUGH_IN_TAIL, MARKED_SKEWNESS, skew_warning};
pub use method::{Alternative, Method, Rule};
pub(crate) use null::{NullFit, tail_counts};
pub(crate) use tails::Tails;
