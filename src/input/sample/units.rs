//! A sheet with one row for each unit, to a population or a sampling frame.

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use crate::input::body::find_body;
use crate::input::body::place::Roles;
use crate::input::doubts::markup::warn_of_marked;
use crate::input::doubts::suspects::{RowValue, repeated_ids_warning, warn_of_missing_codes};
use crate::input::read_as::ReadAs;
use crate::input::sheet::Sheet;
use crate::simulation::population::Population;

/// A unit that can be ranked, and may not have been measured yet.
pub struct FrameUnit<'a> {
    /// Its position among the data rows, from 1.
    pub row: usize,
    pub id: Option<&'a str>,
    pub ranker: f64,
    pub value: Option<f64>,
}

struct Columns {
    ranker: Option<usize>,
    value: Option<usize>,
    id: Option<usize>,
}

fn data_rows(sheet: &Sheet, measured: &[usize], reading: &mut ReadAs) -> Result<Vec<usize>> {
    let body = find_body(sheet, Roles { measured, ..Roles::default() }, reading)?;
    body.record_omissions(sheet, reading);
    Ok(body.rows)
}

/// The units that have a ranker, and with `needs_value` a value too. Without a ranker's column the
/// value ranks.
fn read_units<'a>(
    sheet: &'a Sheet,
    Columns { ranker, value, id }: Columns,
    needs_value: bool,
    reading: &mut ReadAs,
) -> Result<Vec<FrameUnit<'a>>> {
    sheet.assign("ranker", ranker, reading);
    sheet.assign("value", value, reading);
    sheet.assign("id", id, reading);
    let columns: Vec<usize> = ranker.into_iter().chain(value).collect();
    let rows = data_rows(sheet, &columns, reading)?;
    sheet.note_unused(&[&columns, id.as_slice()].concat(), reading);
    sheet.warn_of_unused_limit(reading);
    let numbers = sheet.numbers(&rows, &columns, reading)?;
    let lines = || rows.iter().copied().zip(numbers.chunks(columns.len()));

    let mut units = Vec::new();
    let mut kept = Vec::new();
    let mut missing = Vec::new();
    for (row, numbers) in lines() {
        let value = value.and(numbers[columns.len() - 1]);
        match numbers[0].filter(|_| value.is_some() || !needs_value) {
            Some(ranker) => {
                let id = id.map(|column| sheet.label(row, column).text);
                units.push(FrameUnit { row: row - sheet.first_data + 1, id, ranker, value });
                kept.push(row);
            }
            None => missing.push(sheet.number(row)),
        }
    }
    reading.note_missing(&missing);
    warn_of_marked(sheet, &kept, &columns, reading);
    for series in 0..columns.len() {
        let values: Vec<RowValue> =
            lines().filter_map(|(row, numbers)| Some(RowValue { row, value: numbers[series]? })).collect();
        warn_of_missing_codes(sheet, &values, reading);
    }
    Ok(units)
}

/// A population whose units are ranked by `ranker`, or perfectly without one.
pub fn read_population(
    sheet: &Sheet,
    value: Option<&str>,
    ranker: Option<&str>,
    reading: &mut ReadAs,
) -> Result<Population> {
    let ranker = sheet.optional_column("--ranker", ranker)?;
    let value = sheet.value_column(value, None, ranker.as_slice(), reading)?;
    let units = read_units(sheet, Columns { ranker, value: Some(value), id: None }, true, reading)?;
    ensure!(!units.is_empty(), "no row has both a value and a ranker");
    let (values, rankers) = units.iter().filter_map(|unit| Some((unit.value?, unit.ranker))).unzip();
    Ok(Population::finite(values, Some(rankers))?)
}

/// The units that have a ranker.
pub fn read_frame<'a>(
    sheet: &'a Sheet,
    ranker: &str,
    value: Option<&str>,
    id: Option<&str>,
    reading: &mut ReadAs,
) -> Result<Vec<FrameUnit<'a>>> {
    let columns = Columns {
        id: sheet.optional_column("--id", id)?.or(sheet.called(&["id"]).first().copied()),
        ranker: Some(sheet.column("--ranker", ranker)?),
        value: sheet.optional_column("--value", value)?,
    };
    let units = read_units(sheet, columns, false, reading)?;

    warn_of_ids(units.iter().filter_map(|unit| unit.id), reading);
    Ok(units)
}

/// A unit of a frame that is to be ranked by eye.
#[derive(Clone, Serialize)]
pub struct ListedUnit {
    /// Its position among the data rows, from 1.
    pub row: usize,
    pub id: Option<String>,
}

/// Every unit of a frame. A frame of one column is a list of ids.
pub fn read_list(sheet: &Sheet, id: Option<&str>, reading: &mut ReadAs) -> Result<Vec<ListedUnit>> {
    let only_column = (sheet.columns().len() == 1).then_some(0);
    let id = sheet.optional_column("--id", id)?.or(sheet.called(&["id"]).first().copied()).or(only_column);
    sheet.assign("id", id, reading);
    sheet.note_unused(id.as_slice(), reading);
    sheet.warn_of_unused_limit(reading);
    ensure!(
        sheet.header.is_some() || sheet.format.header_row.is_some() || sheet.has_numbers(0),
        "the first row could be a header or a unit; give --header-row 0 if it is a unit, or else its number"
    );
    // Only numbers can show that a row is a total.
    let numeric =
        sheet.data_columns().into_iter().find(|&column| Some(column) != id && sheet.has_numbers(column));
    let rows = match numeric {
        Some(column) => data_rows(sheet, &[column], reading)?,
        None => sheet.rows.clone(),
    };
    warn_of_marked(sheet, &rows, id.as_slice(), reading);
    let label = |row: usize| id.map(|column| sheet.label(row, column).text);
    if let Some(&row) = rows.iter().find(|&&row| label(row) == Some("")) {
        let number = sheet.number(row);
        bail!(
            "row {number} has no id to find it by; fill one in, or if it is no unit, give --drop-rows {number}"
        );
    }
    warn_of_ids(rows.iter().filter_map(|&row| label(row)), reading);
    let unit =
        |&row: &usize| ListedUnit { row: row - sheet.first_data + 1, id: label(row).map(String::from) };
    Ok(rows.iter().map(unit).collect())
}

fn warn_of_ids<'a>(ids: impl Iterator<Item = &'a str> + Clone, reading: &mut ReadAs) {
    reading.warn_of_encoding(ids.clone());
    reading.warnings.extend(repeated_ids_warning(ids));
}
