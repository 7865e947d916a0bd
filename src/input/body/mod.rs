//! Which rows of a sample, a frame or a population are data.
//!
//! A row is left out only if it lies outside the table's body (`place`) and its words or numbers
//! confirm that it is a summary (`signs`, `verdict`). A row shaped like the others is data: a word
//! or a sum can at most draw a warning or a refusal.

mod arithmetic;
mod findings;
pub mod place;
mod signs;
mod verdict;
mod walk;

use anyhow::Result;

use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::body::arithmetic::{Claim, shared_statistic};
use crate::input::body::place::{Place, Roles};
use crate::input::body::verdict::{Evidence, Verdict, verdict};
use crate::input::cells::numbers::{DecimalMark, has_digit};
use crate::input::read_as::ReadAs;
use crate::input::sheet::Sheet;
use crate::input::words::{SummaryWord, summary_word};

/// The rows that are data. Those left out or in doubt are recorded.
pub fn data_rows(sheet: &Sheet, roles: Roles, reading: &mut ReadAs) -> Result<Vec<usize>> {
    walk::walk(sheet, roles).report(sheet, reading)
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
