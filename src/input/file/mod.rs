//! A file's bytes to a grid of cells.

pub mod bytes;
mod decode;
mod delimited;
mod detect;
mod markup_text;
pub mod open;
mod workbook;
