//! Which columns of a wide or transposed table hold its measurements.

use std::collections::BTreeMap;

use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::body::is_summary_column;
use crate::input::cells::cell::{Cell, counts_up};
use crate::input::cells::numbers::numbered;
use crate::input::sheet::Sheet;
use crate::input::words::{
    CYCLE_WORDS, ID_WORDS, RANK_NAMES, RANK_WORDS, REMARK_NAMES, in_plain_order, is_one_of, mentions,
    summary_word,
};

/// Headings that differ only in a number.
pub struct Family {
    /// What they share, in lower case.
    pub stem: String,
    pub columns: Vec<usize>,
}

/// The sheet's family of headings, if one stands out.
pub fn numbered_family(sheet: &Sheet) -> Option<Family> {
    let mut families: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for column in sheet.data_columns() {
        if let Some((stem, _)) = numbered(sheet.name(column)).filter(|part| part.1 <= 10 * MAX_SET_SIZE) {
            families.entry(stem).or_default().push(column);
        }
    }
    families.retain(|_, columns| columns.len() >= 2);
    if families.len() > 1 {
        families.retain(|stem, _| mentions(stem, RANK_WORDS));
    }
    let (stem, columns) = families.pop_first()?;
    families.is_empty().then_some(Family { stem, columns })
}

/// Whether the column numbers the rows, summaries aside.
pub fn is_counter(sheet: &Sheet, column: usize) -> bool {
    let numbers: Vec<Cell> = sheet.labels(column).take_while(|cell| cell.is_number()).collect();
    numbers.len() >= 3 && counts_up(&numbers)
}

/// Numeric columns outside `used` that no heading or pattern explains.
pub fn unexplained_columns(sheet: &Sheet, used: &[usize]) -> Vec<usize> {
    let filtered = sheet.filtered_columns();
    let mut columns = sheet.data_columns();
    columns.retain(|&column| {
        let name = sheet.name(column);
        let is_explained = summary_word(name).is_some()
            || is_one_of(name, CYCLE_WORDS)
            || is_one_of(name, RANK_NAMES)
            || is_one_of(name, ID_WORDS)
            || is_one_of(name, &["date", "year", "month", "day", "time"])
            || filtered.contains(&column);
        !used.contains(&column) && !is_explained && sheet.has_numbers(column) && !is_counter(sheet, column)
    });
    columns
}

/// The columns that hold the measurements, in either orientation.
pub fn measured_columns(sheet: &Sheet) -> Vec<usize> {
    let stands_alone = |family: &Family| {
        mentions(&family.stem, RANK_WORDS) || unexplained_columns(sheet, &family.columns).is_empty()
    };
    if let Some(family) = numbered_family(sheet).filter(stands_alone) {
        return family.columns;
    }
    let mut columns = sheet.data_columns();
    columns.retain(|&column| {
        let name = sheet.name(column);
        let is_label =
            is_one_of(name, CYCLE_WORDS) || is_one_of(name, RANK_NAMES) || mentions(name, REMARK_NAMES);
        !is_label && (sheet.has_numbers(column) || sheet.holds_only_non_detects(column))
    });
    // A first column that counts the rows is no rank, unless the data are counts themselves.
    let has_fractions = |&column: &usize| sheet.labels(column).any(Cell::is_fraction);
    if columns.len() > 2 && is_counter(sheet, columns[0]) && columns[1..].iter().any(has_fractions) {
        columns.remove(0);
    }
    let headings: Vec<&str> = columns.iter().map(|&column| sheet.name(column)).collect();
    if in_plain_order(&headings).is_some() {
        return columns;
    }
    let mut measured = Vec::new();
    let mut follows_summary = false;
    for column in columns {
        follows_summary = is_summary_column(sheet, column, &measured, follows_summary);
        if !follows_summary {
            measured.push(column);
        }
    }
    measured
}

/// The column whose labels name the rows of a transposed table.
pub fn row_label_column(sheet: &Sheet, measured: &[usize]) -> Option<usize> {
    let before = (0..measured.first().copied().unwrap_or(0))
        .rev()
        .find(|&column| sheet.by != Some(column) && sheet.labels(column).any(|cell| !cell.text.is_empty()));
    sheet.called(RANK_NAMES).first().copied().or(before)
}
