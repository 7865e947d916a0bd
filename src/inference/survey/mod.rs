//! The analyses beyond a test of one mean. No default assumes perfect ranking.
//!
//! An `estimator` (`plain`, `regression`, `post_stratified` or `rankers`) gives a `fit`. A sample's `mean` adds the
//! fits at the extremes of its `non_detects`. The sums of `strata` and the `difference` of two follow from those.

pub mod answer;
mod auc;
pub mod batches;
pub mod compare;
pub mod difference;
pub mod estimate;
pub mod estimator;
pub mod fit;
pub mod groups;
pub mod mean;
mod non_detects;
mod plain;
mod post_stratified;
pub mod proportion;
pub mod quantile;
pub mod rankers;
pub mod ranking_check;
mod regression;
mod shape_law;
pub mod shared;
mod sign_test;
pub mod spread;
pub mod strata;
