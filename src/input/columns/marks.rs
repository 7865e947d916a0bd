//! A column of marks like `<`, which say that the number beside them is a detection limit.

use anyhow::{Result, bail, ensure};

use crate::input::cells::cell::Cell;
use crate::input::doubts::suspects::MAX_LABEL_COLUMNS;
use crate::input::read_as::{ReadAs, quoted};
use crate::input::sheet::Sheet;
use crate::input::words::{RANK_NAMES, REMARK_NAMES, is_non_detect_word, is_one_of, mentions};

/// Headings under which `ND` and `U` are marks, and not a state or a treatment.
const MARK_NAMES: &[&str] =
    &["flags", "flag", "qualifiers", "qualifier", "qual", "marks", "mark", "sign", "censor"];
/// Numeric columns that stand between a laboratory's values and their marks.
const LIMIT_NAMES: &[&str] =
    &["rl", "dl", "mdl", "lod", "loq", "lor", "pql", "limit", "dilution", "uncertainty"];
/// What a laboratory writes beside a value that it did detect.
const DETECTED: &[&str] = &["=", "-", "j", "e", "d", "detect", "detected", "ok"];

/// A mark like `<` or `<LOD`, which means nothing else. `<5` may be an age class.
fn is_plain_mark(cell: Cell) -> bool {
    cell.after_less_than().is_some_and(|rest| rest.is_empty() || is_non_detect_word(rest))
        || is_one_of(cell.text, &["bdl", "not detected"])
}

/// In a column that is known to hold marks.
pub fn is_mark(cell: Cell) -> bool {
    cell.after_less_than().is_some()
        || is_non_detect_word(cell.text)
        || is_one_of(cell.text, &["u", "uj", "u*", "lt"])
}

fn is_understood(cell: Cell) -> bool {
    cell.is_missing() || is_mark(cell) || is_one_of(cell.text, DETECTED) || cell.text == ">"
}

fn letters_and_digits(heading: &str) -> String {
    heading.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// What is left of a heading like `Pb_flag` or `FlagPb` without its word for marks, if it has one.
fn subject(heading: &str) -> Option<String> {
    let heading = letters_and_digits(heading);
    MARK_NAMES
        .iter()
        .find_map(|word| heading.strip_suffix(word).or(heading.strip_prefix(word)))
        .map(String::from)
}

fn holds_only_marks(sheet: &Sheet, rows: &[usize], column: usize) -> bool {
    let mut cells = rows.iter().map(|&row| sheet.label(row, column));
    let is_marked = if subject(sheet.name(column)).is_some() { is_mark } else { is_plain_mark };
    cells.clone().all(is_understood) && cells.any(is_marked)
}

/// Whose non-detects a column marks.
enum Owner {
    /// The column that its heading names.
    Named(usize),
    /// The numeric columns beside it, or else all of them.
    Near(Vec<usize>),
}

fn owner(sheet: &Sheet, column: usize, measured: &[usize]) -> Owner {
    let subject = subject(sheet.name(column)).filter(|subject| !subject.is_empty());
    let only = |name_of: fn(&str) -> &str| {
        let is_named = |own: &&usize| Some(letters_and_digits(name_of(sheet.name(**own)))) == subject;
        let mut named = measured.iter().filter(is_named);
        named.next().filter(|_| named.next().is_none()).copied()
    };
    // `Pb_flag` names `Pb`, or failing that `Pb (mg/kg)`.
    if let Some(named) = only(|name| name)
        .or_else(|| only(|name| name.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("")))
    {
        return Owner::Named(named);
    }
    let is_beside = |&own: &usize| {
        (own.min(column) + 1..own.max(column)).all(|between| mentions(sheet.name(between), LIMIT_NAMES))
    };
    let beside: Vec<usize> = measured.iter().copied().filter(is_beside).collect();
    Owner::Near(if beside.is_empty() { measured.to_vec() } else { beside })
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
    let unknown = rows.iter().map(|&row| sheet.label(row, column)).find(|&cell| !is_understood(cell));
    if let Some(cell) = unknown {
        reading.warn(format!(
            "{} in column {} is no mark that is known, so its value is read as detected; if it was not, write <",
            quoted(cell.text),
            sheet.title(column)
        ));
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
    measured.retain(|&column| {
        let name = sheet.name(column);
        column != value
            && !is_one_of(name, RANK_NAMES)
            && !mentions(name, LIMIT_NAMES)
            && sheet.has_numbers(column)
    });
    measured.push(value);
    let mut ours = Vec::new();
    let mut shared = Vec::new();
    let mut doubtful = Vec::new();
    for column in sheet.columns().take(MAX_LABEL_COLUMNS).filter(|column| !taken.contains(column)) {
        if !holds_only_marks(sheet, rows, column) {
            doubtful.extend(seems_to_mark(sheet, rows, column).then_some(column));
            continue;
        }
        match owner(sheet, column, &measured) {
            Owner::Named(own) if own == value => return Ok(Some(column)),
            Owner::Named(_) => {}
            Owner::Near(near) if near == [value] => ours.push(column),
            Owner::Near(near) if near.contains(&value) => shared.push(column),
            Owner::Near(_) => doubtful.push(column),
        }
    }
    if let Some(&column) = shared.first().or(ours.get(1)) {
        bail!(
            "column {} marks non-detects, but it is not plain that they are those of column {}; give --marks {} \
             if they are, or else --marks with the right column, or --marks none",
            sheet.title(column),
            sheet.title(value),
            sheet.argument(column)
        );
    }
    for column in doubtful.into_iter().filter(|_| ours.is_empty()) {
        reading.warn(format!(
            "column {} seems to mark non-detects, but is not used; if they are those of column {}, mark each with < \
             and give --marks {}, and if not, --marks none",
            sheet.title(column),
            sheet.title(value),
            sheet.argument(column)
        ));
    }
    Ok(ours.first().copied())
}

/// Marks among notes, a column of `U` and blanks, or answers under a heading like `censored`.
fn seems_to_mark(sheet: &Sheet, rows: &[usize], column: usize) -> bool {
    let name = sheet.name(column);
    let cells = || rows.iter().map(|&row| sheet.label(row, column));
    let asks = ["censor", "detect"].iter().any(|word| name.to_lowercase().contains(word))
        && !mentions(name, LIMIT_NAMES);
    if asks
        && cells().all(|cell| {
            cell.is_missing() || cell.answer().is_some() || cell.whole().is_some_and(|flag| flag <= 1)
        })
    {
        return true;
    }
    let is_sparse = cells().any(Cell::is_missing) && cells().all(is_understood);
    let is_marked = if is_sparse || mentions(name, REMARK_NAMES) { is_mark } else { is_plain_mark };
    !sheet.has_numbers(column) && cells().any(is_marked)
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
