//! The body's cells to measurements, or to a list of units.

#[cfg(feature = "cli")]
pub mod groups;
pub mod layout;
mod long;
mod other_ranks;
mod rank_column;
pub mod ranks;
#[cfg(feature = "cli")]
pub mod units;
pub mod values;
mod wide;
