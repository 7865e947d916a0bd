//! Before the survey: how to share units among the ranks, how many, and in sets of what size.

pub mod allocation;
pub mod basis;
pub mod doubts;
pub mod draft;
pub mod pilot;
pub mod plan;
mod positive;
pub mod question;
pub mod rank_moments;
pub mod rehearsal;
mod remarks;
pub mod size;
pub mod source;
