//! Tables and labels that a program holds, as the R and Python packages do.

pub mod cells;
pub mod frame;
pub mod levels;
pub mod long;
mod long_sheet;
mod ranks;
pub mod roles;
pub mod table;
