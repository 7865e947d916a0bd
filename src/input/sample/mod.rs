//! The body's cells to measurements, or to a list of units.

mod frame_mean;
pub mod groups;
mod long;
mod other_ranks;
mod rank_column;
pub mod ranks;
pub mod table;
#[cfg(feature = "cli")]
pub mod units;
pub mod values;
mod wide;
