//! The reproduction. A stage is `name.rs`, with its scenarios and exhibits, beside `name.md`, with
//! its prose.

pub mod article;
pub mod audit;
pub mod corrections;
pub mod extensions;
mod precise;
pub mod replay;
mod report;
pub mod shared;

use crate::pipeline::stage::Stage;

/// Every stage, each after those it needs.
pub fn all_stages() -> Vec<&'static Stage> {
    [article::STAGES, extensions::STAGES, audit::STAGES, &[&report::STAGE]].concat()
}
