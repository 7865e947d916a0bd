//! What the three kinds of workbook share: calamine's values, as typed cells.

use anyhow::Result;
use calamine::{Data, ExcelDateTime, Range};

use crate::input::cells::cell::{Cell, Kind};
use crate::input::cells::grid::Grid;

pub trait Workbook {
    fn format(&self) -> &'static str;
    fn sheets(&self) -> Vec<calamine::Sheet>;
    fn grid(&mut self, position: usize, name: &str) -> Result<Grid>;
}

pub const UNCALCULATED: Cell = Cell::of_kind("=", Kind::Uncalculated);

/// Adds a value to the grid's unfinished row. A number is shown with at least `digits` digits.
pub fn push_value(grid: &mut Grid, column: usize, value: &Data, digits: usize) -> Result<()> {
    let mut push_number =
        |number: f64| grid.push(column, Cell::of_number(&format!("{number:0digits$}"), number));
    match value {
        Data::Empty => Ok(()),
        Data::Int(number) => push_number(*number as f64),
        Data::Float(number) => push_number(*number),
        Data::String(text) => grid.push(column, Cell::parse(text)),
        Data::Bool(answer) => grid.push(column, Cell::parse(&answer.to_string())),
        Data::Error(error) => grid.push(column, Cell::parse(&error.to_string())),
        // Never a number: it may be a measurement that the spreadsheet mistook for a date.
        Data::DateTime(date) => grid.push(column, Cell::of_kind(&date_text(date), Kind::Date)),
        Data::DateTimeIso(text) | Data::DurationIso(text) => {
            let text = text.trim_end_matches("T00:00:00");
            grid.push(column, Cell::of_kind(text, Kind::Date))
        }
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

/// The grid of a sheet that calamine holds whole. If no formula has a result, none was calculated;
/// otherwise a blank one is a result of "".
pub fn dense_grid(values: &Range<Data>, formulas: &Range<String>) -> Result<Grid> {
    let (top, left) = formulas.start().unwrap_or((0, 0));
    let mut places = formulas.used_cells().map(|(row, column, _)| (top + row as u32, left + column as u32));
    let is_uncalculated =
        places.all(|at| values.get_value(at).is_none_or(|value| value.to_string().is_empty()));

    let mut grid = Grid::default();
    let (top, left) = values.start().unwrap_or((0, 0));
    for (row, cells) in (top..).zip(values.rows()) {
        for (column, value) in (left..).zip(cells) {
            if is_uncalculated && formulas.get_value((row, column)).is_some_and(|formula| !formula.is_empty())
            {
                grid.push(column as usize, UNCALCULATED)?;
            } else {
                push_value(&mut grid, column as usize, value, 0)?;
            }
        }
        grid.end_row(row as usize + 1, 0)?;
    }
    Ok(grid)
}
