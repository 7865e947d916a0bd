//! Seeded files whose true contents are known, for measuring how often the reader errs.

pub mod clean;
pub mod dice;
mod labels;
pub mod reading;
pub mod summaries;
pub mod survey;
pub mod table;
pub mod tally;
pub mod values;
