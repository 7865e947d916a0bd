//! A sheet split by the labels of one column.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};

use crate::input::cells::cell::Cell;
use crate::input::format::Filter;
use crate::input::read_as::{ReadAs, as_argument, name_rows, quoted};
use crate::input::sheet::Sheet;
use crate::input::words::{SummaryWord, same_name, summary_word};

/// More labels than this are not listed.
const MAX_LISTED: usize = 20;

pub struct Group {
    pub label: String,
    pub sheet: Sheet,
}

/// A label of the column, and how many rows have it.
struct Level<'a> {
    label: &'a str,
    rows: usize,
}

/// The two groups that the column `by` tells apart, in order of appearance.
pub fn two_groups(sheet: &Sheet, by: &str) -> Result<Vec<Group>> {
    let column = sheet.column("--by", by)?;
    let mut levels: Vec<Level> = Vec::new();
    let mut unlabelled = Vec::new();
    for &row in sheet.rows.iter().filter(|&&row| !sheet.repeats_header(row)) {
        let cell = sheet.label(row, column);
        if cell.is_missing() {
            unlabelled.push(sheet.number(row));
        } else if let Some(level) = levels.iter_mut().find(|level| is_same(cell, level.label)) {
            level.rows += 1;
        } else if levels.len() < MAX_LISTED {
            levels.push(Level { label: cell.text, rows: 1 });
        }
    }
    check_two(&levels, by)?;

    let mut groups = Vec::new();
    for Level { label, .. } in levels {
        let filter = Filter { column: by.into(), text: label.into(), excludes: false };
        let mut own = sheet.clone().select(&[filter])?;
        if !unlabelled.is_empty() {
            own.reading.warn(format!("left out {}, with no group", name_rows(&unlabelled, unlabelled.len())));
        }
        own.reading.warn_of_encoding([label].into_iter());
        groups.push(Group { label: label.into(), sheet: own });
    }
    Ok(groups)
}

/// Every group that the column `by` tells apart, in order of appearance. What concerns them all goes in `whole`.
pub fn all_groups(mut sheet: Sheet, by: &str, whole: &mut ReadAs) -> Result<Vec<Group>> {
    let column = sheet.column("--by", by)?;
    let rows = std::mem::take(&mut sheet.rows);
    sheet.reading.warnings.clear();
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = HashMap::new();
    let mut unlabelled = Vec::new();
    for row in rows.into_iter().filter(|&row| !sheet.repeats_header(row)) {
        let cell = sheet.label(row, column);
        if cell.is_missing() {
            unlabelled.push(sheet.number(row));
            continue;
        }
        // `2.0` is the label `2`.
        let is_padded = cell.text.contains(['.', ',']) && !cell.is_unclear();
        let key = cell.whole().filter(|_| is_padded).map_or(cell.text.into(), |whole| whole.to_string());
        let at = *positions.entry(key).or_insert(groups.len());
        if at == groups.len() {
            let mut own = sheet.clone();
            own.format.filters.push(Filter { column: by.into(), text: cell.text.into(), excludes: false });
            groups.push(Group { label: cell.text.into(), sheet: own });
        }
        groups[at].sheet.rows.push(row);
    }
    ensure!(!groups.is_empty(), "column {} holds no labels", sheet.title(column));
    if !unlabelled.is_empty() {
        whole.warn(format!("left out {}, with no group", name_rows(&unlabelled, unlabelled.len())));
    }
    groups.iter_mut().for_each(|group| group.sheet.reading.leave_out("no group", &unlabelled));
    whole.warn_of_encoding(groups.iter().map(|group| group.label.as_str()));
    let mut spellings = HashMap::new();
    for Group { label, .. } in groups.iter().filter(|group| group.label.contains(char::is_alphabetic)) {
        if let Some(earlier) = spellings.insert(letters(label).to_lowercase(), label) {
            whole.warn(format!(
                "{} and {} count as two groups; if they are two spellings of one, correct the file",
                quoted(earlier),
                quoted(label)
            ));
        }
    }
    Ok(groups)
}

fn letters(label: &str) -> String {
    label.replace([' ', '_', '-', '\u{a0}'], "").trim_end_matches('.').to_owned()
}

fn is_same(cell: Cell, label: &str) -> bool {
    cell.text == label || (cell.is_number() && cell.matches(Cell::parse(label)))
}

/// Whether two labels differ only in letter case, spaces or punctuation.
fn are_spellings(a: &str, b: &str) -> bool {
    a.contains(char::is_alphabetic) && same_name(&letters(a), &letters(b))
}

fn check_two(levels: &[Level], by: &str) -> Result<()> {
    if levels.len() == 2 {
        return Ok(());
    }
    let describe = |level: &Level| {
        format!("{} ({} row{})", quoted(level.label), level.rows, if level.rows == 1 { "" } else { "s" })
    };
    for (at, level) in levels.iter().enumerate() {
        if let Some(earlier) = levels[..at].iter().find(|earlier| are_spellings(earlier.label, level.label)) {
            bail!(
                "column {by:?} holds {} and {}, which look like two spellings of one label; correct the file so \
                 that each group has one",
                describe(earlier),
                describe(level)
            );
        }
    }
    let held = levels.iter().map(describe).collect::<Vec<_>>().join(", ");
    ensure!(levels.len() > 2, "--by needs exactly two groups, but column {by:?} holds only {held}");
    let has_summary = levels.iter().any(|level| summary_word(level.label) == Some(SummaryWord::Plain));
    let by_argument = as_argument(by);
    bail!(
        "--by needs exactly two groups, but column {by:?} holds {held}; correct any that is misspelt{}, or else \
         select two with --where {by_argument}=A --where {by_argument}=B",
        if has_summary { ", leave any summary out with --drop-rows" } else { "" }
    )
}
