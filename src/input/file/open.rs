//! From a file's bytes to its sheet.

use anyhow::{Result, ensure};

use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::grid::Grid;
use crate::input::file::decode::decode;
use crate::input::file::delimited::split;
use crate::input::file::markup_text::refuse_markup_text;
use crate::input::file::workbook::{is_workbook, read_workbook};
use crate::input::format::Format;
use crate::input::read_as::ReadAs;
use crate::input::sheet::Sheet;

/// `expected` are column names that help to tell the header from a title.
pub fn parse(bytes: Vec<u8>, format: &Format, expected: &[&str]) -> Result<Sheet> {
    let mut reading = ReadAs::default();
    let grid = if is_workbook(&bytes) {
        read_workbook(&bytes, format, &mut reading)?
    } else {
        read_text(bytes, format, &mut reading)?
    };
    Sheet::new(grid, format, reading, expected)?.selected()
}

fn read_text(bytes: Vec<u8>, format: &Format, reading: &mut ReadAs) -> Result<Grid> {
    let decoded = decode(bytes, format.encoding)?;
    refuse_markup_text(&decoded.text)?;
    ensure!(format.sheet.is_none(), "a sheet was named, but this is not a workbook");
    let titles = format.header_row.unwrap_or(0).saturating_sub(1);
    let delimiter = format.delimiter.unwrap_or_else(|| Delimiter::detect(&decoded.text, titles));
    reading.format = decoded.encoding.name();
    reading.encoding_guessed = decoded.is_guessed;
    reading.separator = Some(delimiter);
    let mut grid = split(&decoded.text, delimiter.byte(), true)?;
    grid.takes_answers = format.takes_answers;
    Ok(grid)
}
