//! Which rows of a sample, a frame or a population are data.
//!
//! A row is left out only if it lies outside the table's body (`place`) and its words or numbers
//! confirm that it is a summary (`signs`, `verdict`). A row shaped like the others is data: a word
//! or a sum can at most draw a warning or a refusal, unless it is a last row that totals every column.

mod arithmetic;
mod findings;
pub mod place;
pub mod rows;
mod signs;
mod verdict;
mod walk;

use anyhow::Result;

use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::body::arithmetic::{Claim, shared_statistic};
use crate::input::body::place::{Place, Roles};
use crate::input::body::rows::Body;
use crate::input::body::verdict::{Evidence, Verdict, verdict};
use crate::input::body::walk::walk;
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::{DecimalMark, has_digit};
use crate::input::read_as::ReadAs;
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::Grouping;
use crate::input::words::{SummaryWord, summary_word};

/// The rows that are data, and those that are not. Any in doubt are warned of.
pub fn find_body(sheet: &Sheet, roles: Roles, reading: &mut ReadAs) -> Result<Body> {
    sheet.check_columns_stay(&[roles.measured, roles.rank.as_slice()].concat())?;
    let is_semicolon = sheet.reading.separator == Some(Delimiter::Semicolon);
    let usual = if is_semicolon { DecimalMark::Comma } else { DecimalMark::Point };
    let mark = sheet.clear_mark(&sheet.rows, roles.measured).unwrap_or(usual);
    let grouping = sheet.grouping(&sheet.rows);
    let mut found = walk(sheet, roles, &grouping, mark);
    // A group's own summary matches its own rows, wherever those of the others stand.
    for group in grouping.groups.iter().filter(|group| group.rows.len() > 1) {
        let own_mark = sheet.shown_mark(&group.rows, roles.measured).unwrap_or(mark);
        found.add(walk(&sheet.with_rows(group.rows.clone()), roles, &Grouping::default(), own_mark));
    }
    found.excuse(&grouping.unlabelled);
    let mut body = found.report(sheet, reading)?;
    body.omit_ungrouped(sheet, roles);
    Ok(body)
}

/// The same decision across a wide table, whose key is its row of headings: whether `column`
/// summarises the `measured` columns before it.
pub fn is_summary_column(sheet: &Sheet, column: usize, measured: &[usize], follows_summary: bool) -> bool {
    let [first, second, ..] = *measured else { return false };
    let word = summary_word(sheet.name(column));
    let are_numbered = has_digit(sheet.name(first)) && has_digit(sheet.name(second));
    let breaks_numbering = are_numbered && !has_digit(sheet.name(column));
    if !breaks_numbering && word.is_none() {
        return false;
    }
    let mark = sheet.clear_mark(&sheet.rows, measured).unwrap_or(DecimalMark::Point);
    let claim = |&row: &usize| {
        let others = measured.iter().map(|&other| sheet.cell(row, other));
        Claim::new(sheet.cell(row, column), others, mark)
    };
    let evidence = Evidence {
        declared: if breaks_numbering {
            word.and(Some(SummaryWord::Plain))
        } else {
            word.filter(|&word| word == SummaryWord::Plain)
        },
        word,
        arithmetic: shared_statistic(sheet.rows.iter().take(MAX_SET_SIZE).filter_map(claim)),
        follows_summary,
        ..Evidence::default()
    };
    verdict(Place::BrokenKey(column), evidence) == Verdict::Summary
}
