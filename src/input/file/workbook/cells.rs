//! What the three kinds of workbook share: their values, as the typed cells of a grid.

use std::ops::Range;

use anyhow::Result;
use calamine::{Data, ExcelDateTime};

use crate::input::cells::cell::{Cell, Kind};
use crate::input::cells::grid::{Grid, Mark};
use crate::input::file::workbook::room::{ENTRY_BYTES, Room};

/// What a grid keeps for a cell beside its text, and for a row.
const CELL_BYTES: usize = 16;
const ROW_BYTES: usize = 24;

pub trait Workbook {
    fn format(&self) -> &'static str;
    fn sheets(&self) -> Vec<calamine::Sheet>;
    fn grid(&mut self, position: usize, name: &str) -> Result<Grid>;
}

/// The memory for a sheet's name, which is copied into lists and messages.
pub fn sheet_bytes(name: &str) -> usize {
    4 * (ENTRY_BYTES + name.len())
}

/// A workbook's cell.
#[derive(Default)]
pub struct Content {
    /// `None` for a formula without a result.
    pub value: Option<Data>,
    pub is_formula: bool,
    pub is_struck: bool,
    /// The sign, like `<`, that its format shows.
    pub bound: Option<Mark>,
    /// A number is shown with at least so many digits.
    pub digits: usize,
}

impl Content {
    pub fn is_blank(&self) -> bool {
        match &self.value {
            Some(Data::String(text)) => text.is_empty(),
            Some(Data::Empty) | None => true,
            Some(_) => false,
        }
    }

    /// Whether it holds 0, even as a date.
    pub fn is_zero(&self) -> bool {
        match &self.value {
            Some(Data::DateTime(date)) => date.as_f64() == 0.0,
            Some(Data::Int(0) | Data::Float(0.0)) => true,
            _ => false,
        }
    }
}

/// What the formulas of a sheet have as their saved results. Programs that write workbooks without
/// calculating them save a blank or 0 for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Results {
    #[default]
    AllBlank,
    BlankOrZero,
    Calculated,
}

impl Results {
    pub fn note(&mut self, content: &Content) {
        if content.is_formula && !content.is_blank() {
            *self = (*self).max(if content.is_zero() { Self::BlankOrZero } else { Self::Calculated });
        }
    }
}

/// Fills a grid row by row, within the memory that there is.
pub struct Filler<'a> {
    grid: Grid,
    room: &'a Room,
    /// The number of the unfinished row.
    row: usize,
    /// Whether a formula's blank result shows that it was never calculated.
    pub refuses_blanks: bool,
    /// Whether a formula's result of 0 may be a placeholder.
    pub doubts_zeros: bool,
}

impl<'a> Filler<'a> {
    pub fn new(room: &'a Room) -> Self {
        Self { grid: Grid::default(), room, row: 0, refuses_blanks: false, doubts_zeros: false }
    }

    /// For formats that do not say whether they were calculated. If no formula has a result, none
    /// was; otherwise a blank one is a result of "".
    pub fn judge_formulas(&mut self, results: Results) {
        self.refuses_blanks = results == Results::AllBlank;
        self.doubts_zeros = results == Results::BlankOrZero;
    }

    /// Adds a cell below or to the right of all before it.
    pub fn push(&mut self, row: usize, column: usize, content: &Content) -> Result<()> {
        let is_uncalculated = self.refuses_blanks && content.is_formula && content.is_blank();
        let written;
        let cell = match content.value.as_ref().filter(|_| !is_uncalculated) {
            None => Cell::of_kind("=", Kind::Uncalculated),
            Some(Data::Empty) => Cell::BLANK,
            Some(Data::Int(number)) => {
                written = format!("{number:0digits$}", digits = content.digits);
                Cell::of_number(&written, *number as f64)
            }
            Some(Data::Float(number)) => {
                written = format!("{number:0digits$}", digits = content.digits);
                Cell::of_number(&written, *number)
            }
            Some(Data::String(text)) => Cell::parse(text),
            Some(other @ (Data::Bool(_) | Data::Error(_))) => {
                written = other.to_string();
                Cell::parse(&written)
            }
            // Never a number: it may be a measurement that the spreadsheet mistook for a date.
            Some(Data::DateTime(date)) => {
                written = date_text(date);
                Cell::of_kind(&written, Kind::Date)
            }
            Some(Data::DateTimeIso(text) | Data::DurationIso(text)) => {
                Cell::of_kind(text.trim_end_matches("T00:00:00"), Kind::Date)
            }
        };
        if cell.text.is_empty() {
            return Ok(());
        }
        if row != self.row {
            self.room.take(ROW_BYTES)?;
            self.grid.end_row(self.row, 0)?;
            self.row = row;
        }
        self.room.take(CELL_BYTES + cell.text.len())?;
        self.grid.push(column, cell)?;

        let struck = content.is_struck.then_some(Mark::Struck);
        let is_doubtful = self.doubts_zeros && content.is_formula && content.is_zero();
        for mark in [struck, content.bound, is_doubtful.then_some(Mark::DoubtfulZero)].into_iter().flatten() {
            self.room.take(ENTRY_BYTES)?;
            self.grid.markup.marked.entry(mark).or_default().insert((row, column));
        }
        Ok(())
    }

    pub fn hide_row(&mut self, row: usize) -> Result<()> {
        self.room.take(ENTRY_BYTES / 2)?;
        self.grid.markup.hidden_rows.insert(row);
        Ok(())
    }

    pub fn hide_columns(&mut self, columns: Range<usize>) -> Result<()> {
        self.room.take(size_of_val(&columns))?;
        self.grid.markup.hidden_columns.push(columns);
        Ok(())
    }

    pub fn merge(&mut self, column: usize, first_row: usize, last_row: usize) -> Result<()> {
        self.room.take(ENTRY_BYTES)?;
        self.grid.markup.merged.insert((column, first_row), last_row);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Grid> {
        self.grid.end_row(self.row, 0)?;
        Ok(self.grid)
    }
}

/// Like `2024-05-01`, `2024-05-01T08:30:00` or `08:30:00`.
fn date_text(date: &ExcelDateTime) -> String {
    /// Excel's last day, 9999-12-31.
    const LAST_DAY: f64 = 2_958_465.0;
    let days = date.as_f64();
    if date.is_duration() || !(1.0..=LAST_DAY).contains(&days) {
        let seconds = (days * 86_400.0).round() as i64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, (seconds / 60 % 60).abs(), (seconds % 60).abs());
    }
    let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
    let time =
        if days.fract() == 0.0 { String::new() } else { format!("T{hour:02}:{minute:02}:{second:02}") };
    format!("{year}-{month:02}-{day:02}{time}")
}
