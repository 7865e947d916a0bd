//! What every layer needs: errors, limits, names and digits.

pub mod caution;
pub mod checks;
pub mod digits;
pub mod error;
pub mod limits;
pub mod monitor;
pub mod named;
