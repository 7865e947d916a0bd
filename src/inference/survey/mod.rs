//! The analyses beyond a test of one mean. No default assumes perfect ranking.

pub mod answer;
pub mod compare;
pub mod estimate;
pub mod groups;
mod non_detects;
mod post_stratified;
pub mod proportion;
pub mod quantile;
pub mod rankers;
pub mod ranking_check;
mod regression;
pub mod shape_difference;
mod sign_test;
pub mod spread;
