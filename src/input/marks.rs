//! A column of marks like `<`, which say that the number beside them is a detection limit.

use anyhow::{Result, bail, ensure};

use crate::input::cell::Cell;
use crate::input::read_as::{ReadAs, name_rows};
use crate::input::sheet::Sheet;
use crate::input::suspects::MAX_LABEL_COLUMNS;
use crate::input::words::{is_non_detect_word, is_one_of, mentions};

/// Headings under which `ND` and `U` are marks, and not a state or a treatment.
const MARK_NAMES: &[&str] = &["flag", "flags", "qualifier", "qual", "mark", "sign", "censor", "censoring"];
/// What a laboratory writes beside a value that it did detect.
const DETECTED: &[&str] = &["=", "-", "j", "e", "d", "detect", "detected", "ok"];

/// A mark like `<` or `<LOD`, which means nothing else. `<5` may be an age class.
fn is_plain_mark(cell: Cell) -> bool {
    cell.after_less_than().is_some_and(|rest| rest.is_empty() || is_non_detect_word(rest))
        || is_one_of(cell.text, &["bdl", "not detected"])
}

/// In a column that is known to hold marks.
pub fn is_mark(cell: Cell) -> bool {
    is_plain_mark(cell) || is_non_detect_word(cell.text) || is_one_of(cell.text, &["u", "uj"])
}

fn holds_only_marks(sheet: &Sheet, rows: &[usize], column: usize) -> bool {
    let mut cells = rows.iter().map(|&row| sheet.label(row, column));
    let is_marked = if mentions(sheet.name(column), MARK_NAMES) { is_mark } else { is_plain_mark };
    cells.clone().any(is_marked)
        && cells.all(|cell| {
            cell.is_missing() || is_mark(cell) || is_one_of(cell.text, DETECTED) || cell.text == ">"
        })
}

/// The `measured` columns that the marks in `column` may belong to: the one that its heading names,
/// or else those beside it, or else any.
fn owners(sheet: &Sheet, column: usize, measured: &[usize]) -> Vec<usize> {
    let first_word =
        |column: usize| sheet.name(column).split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
    let is_named = |&own: &usize| {
        let mut words = sheet.name(column).split(|c: char| !c.is_alphanumeric());
        !first_word(own).is_empty() && words.any(|word| is_one_of(word, &[first_word(own)]))
    };
    let named: Vec<usize> = measured.iter().copied().filter(is_named).collect();
    let beside: Vec<usize> = measured.iter().copied().filter(|own| own.abs_diff(column) == 1).collect();
    [named, beside].into_iter().find(|owners| !owners.is_empty()).unwrap_or(measured.to_vec())
}

/// The column that marks the non-detects of the column `value`. Those `taken` have other roles.
pub fn mark_column(
    sheet: &Sheet,
    rows: &[usize],
    stated: Option<&str>,
    value: usize,
    taken: &[usize],
    reading: &mut ReadAs,
) -> Result<Option<usize>> {
    let column = match stated {
        Some("none") => None,
        Some(name) => Some(sheet.column("--marks", name)?),
        None => find_marks(sheet, rows, value, taken, reading)?,
    };
    let Some(column) = column else { return Ok(None) };
    for &row in rows {
        let cell = sheet.label(row, column);
        let place = || format!("row {}, column {}", sheet.number(row), sheet.title(column));
        ensure!(!cell.text.starts_with(['>', '≥']), "{}: a value above a limit cannot be used", place());
        ensure!(
            !cell.is_number() && cell.answer().is_none(),
            "{}: {:?} could mean detected or not; mark each non-detect with <, and leave the rest blank",
            place(),
            cell.text
        );
    }
    Ok(Some(column))
}

fn find_marks(
    sheet: &Sheet,
    rows: &[usize],
    value: usize,
    taken: &[usize],
    reading: &mut ReadAs,
) -> Result<Option<usize>> {
    let mut measured = sheet.data_columns();
    measured.retain(|&column| column != value && !taken.contains(&column) && sheet.has_numbers(column));
    measured.push(value);
    let mut found = None;
    for column in sheet.columns().take(MAX_LABEL_COLUMNS).filter(|column| !taken.contains(column)) {
        if !holds_only_marks(sheet, rows, column) {
            warn_of_unread_marks(sheet, rows, column, reading);
            continue;
        }
        let owners = owners(sheet, column, &measured);
        if !owners.contains(&value) {
            continue;
        }
        if owners.len() > 1 || found.is_some() {
            bail!(
                "column {} marks non-detects, but it is not plain that they are those of column {}; give --marks {} \
                 if they are, or else --marks with the right column, or --marks none",
                sheet.title(column),
                sheet.title(value),
                sheet.argument(column)
            );
        }
        found = Some(column);
    }
    Ok(found)
}

/// Marks among other text, as in a column of notes.
fn warn_of_unread_marks(sheet: &Sheet, rows: &[usize], column: usize, reading: &mut ReadAs) {
    let marked: Vec<usize> =
        rows.iter().copied().filter(|&row| is_plain_mark(sheet.label(row, column))).collect();
    if !marked.is_empty() && !sheet.has_numbers(column) {
        reading.warn(format!(
            "column {} seems to mark {} as below a detection limit, but each is read as a measured value; if they \
             are non-detects, give --marks {}",
            sheet.title(column),
            name_rows(&sheet.numbers_of(&marked), marked.len()),
            sheet.argument(column)
        ));
    }
}

/// In a wide table a mark could belong to the rank on either side.
pub fn check_no_marks(sheet: &Sheet, rows: &[usize], measured: &[usize]) -> Result<()> {
    for column in sheet.columns().take(MAX_LABEL_COLUMNS).filter(|column| !measured.contains(column)) {
        ensure!(
            !holds_only_marks(sheet, rows, column),
            "column {} marks non-detects, which needs a row for each value; here write each in its own cell, like \
             <0.5, or give --marks none if the marks are of something else",
            sheet.title(column)
        );
    }
    Ok(())
}
