//! Tables and labels that a program holds, as the R and Python packages do.

pub mod frame;
pub mod levels;
pub mod table;
