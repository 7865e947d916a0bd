//! Tests, estimates and intervals.

pub mod bootstrap;
pub mod bootstrap_test;
pub mod cdf;
pub mod definition;
pub mod hypothesis;
mod likelihood;
pub mod limit;
pub mod mean_tests;
pub mod options;
pub mod order;
pub mod skew;
pub mod statistic;
pub mod survey;
pub mod tails;
pub mod testing;
mod tilted_limit;
pub mod trial;
