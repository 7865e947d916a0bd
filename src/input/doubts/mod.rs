//! Guesses about what was read. They may warn, and never change a number.

pub mod markup;
pub mod pooling;
pub mod suspects;
