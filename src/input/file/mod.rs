//! A file's bytes to a grid of cells.

pub mod bytes;
mod decode;
mod delimited;
mod detect;
pub mod open;
mod workbook;
