//! Typed cells, and the grid that holds them.

pub mod cell;
pub mod delimiter;
pub mod grid;
pub mod numbers;
