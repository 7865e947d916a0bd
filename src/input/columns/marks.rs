//! A column of marks like `<`, which say that the number beside them is a detection limit.
//!
//! A mark changes a number, so a column is taken only on the user's word or on plain evidence: what its
//! heading and its cells say. How its rows' values behave can only warn (`doubts::censoring`).

use anyhow::{Result, bail, ensure};

use crate::foundation::caution::Code;
use crate::input::cells::cell::Cell;
use crate::input::columns::headings::{Heading, Owner, named_column, owner};
use crate::input::read_as::{ReadAs, quote_all};
use crate::input::sheet::{MAX_LABEL_COLUMNS, Sheet};
use crate::input::words::{REMARK_NAMES, is_non_detect_word, is_one_of, mentions, same_name};

/// What a laboratory writes beside a value that it did detect.
const DETECTED: &[&str] = &["=", "-", "j", "e", "d", "detect", "detected", "ok"];
/// A laboratory's qualifier, such as `B` or `J,H`, has no more characters than this.
const LONGEST_CODE: usize = 5;

const BY_TRUTHS: &str = "by making `below` true in its rows";

/// The column that marks non-detects.
#[derive(Clone)]
pub struct Marks {
    pub column: usize,
    /// The user's word for them. Without it they are marked like `<`, `ND` or `U`.
    label: Option<String>,
}

impl Marks {
    pub fn marks(&self, cell: Cell) -> bool {
        let Some(label) = &self.label else { return is_mark(cell) };
        let is_called = |text: &str| {
            let typed = Cell::parse(text);
            same_name(cell.text, text)
                || cell.matches(typed)
                || (cell.answer().is_some() && cell.answer() == typed.answer())
        };
        is_called(label) || (label.contains(',') && label.split(',').any(is_called)) || is_plain_mark(cell)
    }
}

/// What `--marks` says.
#[derive(Clone)]
pub enum StatedMarks {
    Unstated,
    None,
    In(Marks),
}

impl StatedMarks {
    pub fn read(sheet: &Sheet, stated: Option<&str>) -> Result<Self> {
        let Some(text) = stated else { return Ok(Self::Unstated) };
        if text == "none" {
            return Ok(Self::None);
        }
        // A heading may hold an equals sign itself.
        let marks = match text.split_once('=').filter(|_| sheet.called(&[text]).is_empty()) {
            Some((name, label)) => {
                Marks { column: sheet.column("--marks", name.trim())?, label: Some(label.trim().into()) }
            }
            None => Marks { column: sheet.column("--marks", text)?, label: None },
        };
        Ok(Self::In(marks))
    }

    pub fn column(&self) -> Option<usize> {
        if let Self::In(marks) = self { Some(marks.column) } else { None }
    }
}

/// A mark like `<` or `<LOD`, which means nothing else. `<5` may be an age class.
fn is_plain_mark(cell: Cell) -> bool {
    cell.after_less_than().is_some_and(|rest| rest.is_empty() || is_non_detect_word(rest))
        || is_one_of(cell.text, &["bdl", "not detected"])
}

/// A bare `<` or `>`, which is no one's result.
fn is_sign(cell: Cell) -> bool {
    cell.after_less_than() == Some("") || [">", ">=", "≥"].contains(&cell.text)
}

/// `U` is a laboratory's "undetected", and elsewhere a grade, a sex or an unmarked animal.
fn is_letter_mark(cell: Cell) -> bool {
    is_one_of(cell.text, &["u", "uj", "u*", "lt"])
}

/// In a column that is known to hold marks.
fn is_mark(cell: Cell) -> bool {
    cell.after_less_than().is_some() || is_non_detect_word(cell.text) || is_letter_mark(cell)
}

fn is_above_a_limit(cell: Cell) -> bool {
    cell.text.starts_with(['>', '≥'])
}

fn is_understood(cell: Cell) -> bool {
    cell.is_missing() || is_mark(cell) || is_one_of(cell.text, DETECTED) || is_above_a_limit(cell)
}

/// Whether the heading and the cells of a column plainly say that it holds marks. One with results of its
/// own, be they only `<LOD`, does not.
pub fn holds_marks(sheet: &Sheet, rows: &[usize], column: usize, heading: Heading) -> bool {
    let cells = || rows.iter().map(|&row| sheet.label(row, column));
    let says_detected = || cells().any(|cell| is_one_of(cell.text, &["=", "detect", "detected"]));
    let is_marked = |cell: Cell| match heading {
        _ if is_sign(cell) => true,
        Heading::Qualifier => is_mark(cell) || is_above_a_limit(cell),
        Heading::Remark => is_mark(cell),
        Heading::Mark => is_mark(cell) && !is_letter_mark(cell),
        Heading::Status => is_plain_mark(cell),
        Heading::Other => false,
    };
    let is_code = |cell: Cell| !cell.is_number() && cell.text.chars().count() <= LONGEST_CODE;
    let allows_codes = heading == Heading::Qualifier || !mentions(sheet.name(column), REMARK_NAMES);
    let is_unmistakable = |cell: Cell| is_sign(cell) || (heading == Heading::Qualifier && is_marked(cell));
    if cells().all(is_understood) {
        cells().any(is_marked) || (cells().any(is_plain_mark) && says_detected())
    } else {
        allows_codes
            && cells().all(|cell| is_understood(cell) || is_code(cell))
            && cells().any(is_unmistakable)
    }
}

/// The marks of the column `value`. The columns `taken` have other roles.
pub fn settle_marks(
    sheet: &Sheet,
    rows: &[usize],
    stated: &StatedMarks,
    value: usize,
    taken: &[usize],
    reading: &mut ReadAs,
) -> Result<Option<Marks>> {
    let marks = match stated {
        StatedMarks::None => None,
        StatedMarks::In(marks) => Some(marks.clone()),
        StatedMarks::Unstated => {
            find_marks(sheet, rows, value, taken)?.map(|column| Marks { column, label: None })
        }
    };
    marks.as_ref().map_or(Ok(()), |marks| check_marks(sheet, rows, marks, value, reading))?;
    let stated_columns = stated.column().into_iter().chain(sheet.limits);
    for column in stated_columns {
        if let Some(other) =
            named_column(sheet, column, &sheet.analyte_columns(value)).filter(|&named| named != value)
        {
            reading.warn(
                Code::Marks,
                format!(
                    "column {} is used for the non-detects of column {}, but its heading names {}",
                    sheet.title(column),
                    sheet.title(value),
                    sheet.title(other)
                ),
            );
        }
    }
    Ok(marks)
}

fn find_marks(sheet: &Sheet, rows: &[usize], value: usize, taken: &[usize]) -> Result<Option<usize>> {
    let measured = sheet.analyte_columns(value);
    let mut ours = Vec::new();
    let mut shared = Vec::new();
    for column in sheet.unused(taken).into_iter().take(MAX_LABEL_COLUMNS) {
        if !holds_marks(sheet, rows, column, Heading::of(sheet, column, &measured)) {
            continue;
        }
        let is_plain = rows.iter().all(|&row| is_understood(sheet.label(row, column)));
        match owner(sheet, column, &measured) {
            Owner::Named(own) if own == value => return Ok(Some(column)),
            Owner::Near(near) if near == [value] => ours.push((column, is_plain)),
            Owner::Near(near) if near.contains(&value) && is_plain => shared.push((column, near)),
            Owner::Named(_) | Owner::Near(_) => {}
        }
    }
    // A column with unknown codes gives way to one without.
    let has_plain = ours.iter().any(|&(_, is_plain)| is_plain);
    let ours: Vec<usize> = ours.into_iter().filter(|own| own.1 == has_plain).map(|own| own.0).collect();
    if let Some((column, near)) = shared.first() {
        bail!(
            "column {} marks non-detects, but it is not plain that they are those of column {}, and not of {}; give \
             --marks {} if they are, or else --marks with the right column, or --marks none",
            sheet.title(*column),
            sheet.title(value),
            sheet.titles(near.iter().copied().filter(|&other| other != value)),
            sheet.argument(*column)
        );
    }
    ensure!(
        ours.len() < 2,
        "the columns {} all mark non-detects, and it is not plain which are those of column {}; give --marks with the \
         right column, or --marks none",
        sheet.titles(ours.iter().copied()),
        sheet.title(value)
    );
    Ok(ours.first().copied())
}

fn check_marks(
    sheet: &Sheet,
    rows: &[usize],
    marks: &Marks,
    value: usize,
    reading: &mut ReadAs,
) -> Result<()> {
    let Marks { column, ref label } = *marks;
    let title = sheet.title(column);
    ensure!(column != value, "--marks names the column of the values, {title}");
    let own = sheet.with_rows(rows.to_vec());
    for (&row, cell) in rows.iter().zip(own.labels(column)) {
        let place = || format!("row {}, column {title}", sheet.number(row));
        ensure!(!is_above_a_limit(cell), "{}: a value above a limit cannot be used", place());
        ensure!(
            label.is_some()
                || (!cell.is_number() && (cell.answer().is_none() || own.labels(column).any(is_mark))),
            "{}: {:?} could mean detected or not; say which label marks a non-detect, {}",
            place(),
            cell.text,
            sheet
                .caller()
                .words(format!("as in --marks {}={}", sheet.argument(column), cell.text), BY_TRUTHS)
        );
    }
    let levels = own.levels(column, MAX_LABEL_COLUMNS);
    let cells = || levels.iter().map(|level| Cell::parse(level));
    let Some(label) = label else {
        let unknown: Vec<&str> = cells().filter(|&cell| !is_understood(cell)).map(|cell| cell.text).collect();
        if !unknown.is_empty() {
            reading.warn(Code::Marks, format!(
                "column {title} holds {}, which is no mark that is known, so the value is read as detected; if it was \
                 not, list every label of a non-detect, {}",
                quote_all(unknown),
                sheet.caller().words(format!("as in --marks {}=U,UJ", sheet.argument(column)), BY_TRUTHS)
            ));
        }
        return Ok(());
    };
    let is_beside_a_value = |cell: Cell| {
        rows.iter()
            .any(|&row| sheet.label(row, column).text == cell.text && sheet.cell(row, value).is_number())
    };
    let is_in_doubt =
        |cell: Cell| is_mark(cell) || (cell.is_missing() && !cell.text.is_empty() && is_beside_a_value(cell));
    if !cells().any(|cell| marks.marks(cell)) {
        reading.warn(
            Code::Marks,
            format!(
                "no row has {label:?} in column {title}, which holds {}, so --marks marks nothing",
                quote_all(levels.iter().copied())
            ),
        );
    } else if let Some(other) = cells().find(|&cell| is_in_doubt(cell) && !marks.marks(cell)) {
        reading.warn(
            Code::Marks,
            format!("{:?} in column {title} is read as detected, since --marks does not list it", other.text),
        );
    }
    Ok(())
}

/// Whether a column that was not taken holds something like marks: among notes, or among blanks.
pub fn seems_to_mark(sheet: &Sheet, rows: &[usize], column: usize, heading: Heading) -> bool {
    let cells = || rows.iter().map(|&row| sheet.label(row, column));
    let is_sparse = cells().any(Cell::is_missing) && cells().all(is_understood);
    let is_telling = is_sparse || heading == Heading::Qualifier || mentions(sheet.name(column), REMARK_NAMES);
    !cells().any(Cell::is_number) && cells().any(if is_telling { is_mark } else { is_plain_mark })
}

/// In a wide table a mark could belong to the rank on either side.
pub fn check_no_marks(sheet: &Sheet, rows: &[usize], measured: &[usize]) -> Result<()> {
    for column in sheet.unused(measured).into_iter().take(MAX_LABEL_COLUMNS) {
        ensure!(
            !holds_marks(sheet, rows, column, Heading::of(sheet, column, measured)),
            "column {} marks non-detects, which needs a row for each value; here write each in its own cell, like \
             <0.5, or {} if the marks are of something else",
            sheet.title(column),
            sheet.caller().words("give --marks none", "leave the column out")
        );
    }
    Ok(())
}
