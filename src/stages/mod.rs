//! The reproduction. Each stage computes results files, and writes its section from them.

mod audit;
mod empirical_likelihood;
mod guidance;
mod head_to_head;
mod imperfect_ranking;
mod lambs;
pub mod pipeline;
mod readings;
pub mod replay;
mod report;
mod resampling;
mod set_sizes;
mod shared;
mod size_power;
mod theory;
mod tilting;

pub use lambs::Flock;
use pipeline::Stage;

/// Every stage, each after those it needs.
pub const STAGES: &[&Stage] = &[
    &tilting::STAGE,
    &resampling::STAGE,
    &size_power::STAGE,
    &imperfect_ranking::STAGE,
    &empirical_likelihood::STAGE,
    &lambs::STAGE,
    &readings::STAGE,
    &head_to_head::STAGE,
    &set_sizes::STAGE,
    &theory::STAGE,
    &guidance::STAGE,
    &audit::cells::STAGE,
    &audit::discrepancies::STAGE,
    &audit::claims::STAGE,
    &report::STAGE,
];
