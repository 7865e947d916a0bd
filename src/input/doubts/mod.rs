//! Guesses about what was read. They may warn, and never change a number.

pub mod censoring;
pub mod markup;
pub mod mixed_units;
pub mod pooling;
pub mod suspects;
