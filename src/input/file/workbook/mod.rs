//! One sheet of an xlsx, xls or ods workbook to a grid.

mod archive;
mod biff;
mod cells;
mod number_format;
mod ods;
mod ods_cell;
mod ods_styles;
mod room;
mod xls;
mod xls_globals;
mod xlsx;
mod xlsx_markup;

use anyhow::{Context, Result, bail, ensure};
use calamine::{SheetType, SheetVisible};

use crate::foundation::caution::Code;
use crate::foundation::limits::MAX_VALUES;
use crate::input::cells::grid::Grid;
use crate::input::file::workbook::archive::Archive;
use crate::input::file::workbook::cells::Workbook;
use crate::input::file::workbook::room::ensure_room;
use crate::input::format::Format;
use crate::input::read_as::{ReadAs, quoted};
use crate::input::words::same_name;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of xls, and of any workbook with a password.
const COMPOUND_FILE: &[u8] = &[0xd0, 0xcf, 0x11, 0xe0];

/// What the later steps of the reading, and an analysis, may need for each row and for each number.
const BYTES_PER_ROW: usize = 160;
const BYTES_PER_NUMBER: usize = 96;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn open(bytes: &[u8]) -> Result<Box<dyn Workbook + '_>> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Ok(Box::new(xls::Book::open(bytes)?));
    }
    let archive = Archive::open(bytes)?;
    Ok(if archive.has("content.xml") {
        Box::new(ods::Book::open(archive)?)
    } else {
        Box::new(xlsx::Book::open(bytes, archive)?)
    })
}

/// Reads the sheet that `format` names, or else the only one that holds numbers.
pub fn read_workbook(bytes: &[u8], format: &Format, reading: &mut ReadAs) -> Result<Grid> {
    ensure!(format.encoding.is_none(), "--encoding applies to text files, and this is a workbook");
    let grid = read_sheet(open(bytes)?, format, reading)?;
    let numbers = (0..grid.height()).flat_map(|row| grid.cells(row)).filter(|cell| cell.is_number());
    ensure_room(BYTES_PER_ROW * grid.height() + BYTES_PER_NUMBER * numbers.take(MAX_VALUES).count())?;
    Ok(grid)
}

fn read_sheet(mut workbook: Box<dyn Workbook + '_>, format: &Format, reading: &mut ReadAs) -> Result<Grid> {
    reading.format = workbook.format();
    let sheets = workbook.sheets();
    let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let is_hidden = |position: usize| sheets[position].visible != SheetVisible::Visible;
    let mut read = |position: usize| {
        let mut grid = workbook.grid(position, names[position])?;
        grid.takes_answers = format.takes_answers;
        anyhow::Ok(grid)
    };
    if let Some(wanted) = &format.sheet {
        let position = names.iter().position(|name| same_name(name, wanted));
        let position =
            position.with_context(|| format!("it has no sheet {wanted:?}; its sheets are {names:?}"))?;
        reading.sheet = Some(names[position].into());
        return read(position);
    }

    let mut found = None;
    for position in (0..sheets.len()).filter(|&position| sheets[position].typ == SheetType::WorkSheet) {
        let grid = read(position)?;
        if (0..grid.height()).any(|row| grid.has_number(row)) && found.replace((position, grid)).is_some() {
            let describe = |at: usize| quoted(names[at]) + if is_hidden(at) { " (hidden)" } else { "" };
            let all: Vec<String> = (0..sheets.len()).map(describe).collect();
            bail!("several of its sheets hold numbers; choose one of {} with --sheet", all.join(", "));
        }
    }
    let (position, grid) = found.context("none of its sheets holds a number")?;
    reading.sheet = Some(names[position].into());
    if is_hidden(position) {
        reading.warn(Code::MarkedCells, format!(
            "the sheet {} is hidden, but is read as the only one with numbers; --sheet chooses among {names:?}",
            quoted(names[position])
        ));
    }
    Ok(grid)
}
