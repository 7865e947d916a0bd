//! Delimited text to a grid.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use crate::input::cells::cell::{Cell, counts_up};
use crate::input::cells::grid::Grid;
use crate::input::words::{CYCLE_WORDS, RANK_WORDS, is_one_of};

/// A longer row is no table's, and the CSV reader would hold all of it.
const MAX_ROW_BYTES: usize = 1 << 24;

/// Splits at `separator`, or at white space without one. With `checks_quotes`, a quotation mark
/// that would swallow other cells is an error.
pub fn split(text: &str, separator: Option<u8>, checks_quotes: bool) -> Result<Grid> {
    let mut grid = Grid::default();
    let Some(separator) = separator else {
        for (number, line) in (1..).zip(text.lines()) {
            ensure!(line.len() <= MAX_ROW_BYTES, "row {number} is longer than the limit of 16 MiB");
            let phrases = phrases(line);
            (0..).zip(&phrases).try_for_each(|(column, phrase)| grid.push(column, Cell::parse(phrase)))?;
            grid.end_row(number, phrases.len())?;
        }
        return Ok(grid);
    };

    let source = std::io::Read::take(text.as_bytes(), 0);
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(source);
    let mut record = csv::StringRecord::new();
    let mut start = 0;
    let mut line = 1;
    loop {
        reader.get_mut().set_limit(MAX_ROW_BYTES as u64);
        let more = reader.read_record(&mut record);
        ensure!(
            reader.get_ref().limit() > 0,
            "row {line} is longer than the limit of 16 MiB, or opens a quotation mark that is never closed"
        );
        if !more? {
            return Ok(grid);
        }
        // The reader passes over blank lines in silence, so lines are counted here.
        let end = reader.position().byte() as usize;
        let raw = &text.as_bytes()[start..end];
        let number = line + raw.iter().take_while(|&&byte| byte == b'\n').count();
        let count = |wanted: u8| raw.iter().filter(|&&byte| byte == wanted).count();
        if checks_quotes && raw.contains(&b'"') {
            check_quotes(&record, char::from(separator), count(b'"'), number)?;
        }
        (0..).zip(&record).try_for_each(|(column, cell)| grid.push(column, Cell::parse(unquote(cell))))?;
        grid.end_row(number, record.len())?;
        start = end;
        line += count(b'\n');
    }
}

/// Ditto and inch marks pair up as quotation marks, and hide what lies between them.
fn check_quotes(record: &csv::StringRecord, separator: char, marks: usize, number: usize) -> Result<()> {
    let advice = "if they are ditto or inch marks, write out what they stand for";
    for cell in record {
        ensure!(
            cell.len() != 1 || !cell.starts_with(separator),
            "row {number} has two quotation marks with only a separator between them; {advice}"
        );
        let breaks = cell.matches('\n').count();
        if breaks == 0 {
            continue;
        }
        ensure!(
            marks.is_multiple_of(2),
            "row {number} opens a quotation mark that is never closed; {advice}"
        );
        let numbers = |line: &str| line.split(separator).filter(|part| Cell::parse(part).is_number()).count();
        let at_cell_edge = cell.starts_with([separator, '\n']) || cell.ends_with([separator, '\n']);
        let is_row = |line: &str| line.contains(separator) && numbers(line) + usize::from(at_cell_edge) >= 2;
        ensure!(
            !cell.lines().any(is_row),
            "quotation marks make one cell of rows {number} to {}; {advice}",
            number + breaks
        );
    }
    Ok(())
}

/// The reader leaves the quotes on a cell that is padded outside them.
fn unquote(cell: &str) -> &str {
    let padded = cell.starts_with([' ', '\t']);
    cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| padded).unwrap_or(cell)
}

/// Splits at white space, keeping whole a quoted phrase and the labels that R prints without
/// quotes, like `r = 1` and `Rank 1`.
fn phrases(mut line: &str) -> Vec<Cow<'_, str>> {
    let mut words = Vec::new();
    while let Some(start) = Some(line.trim_start()).filter(|start| !start.is_empty()) {
        let phrase = start.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (word, rest) = phrase.or_else(|| start.split_once(char::is_whitespace)).unwrap_or((start, ""));
        words.push(word);
        line = rest;
    }
    let is_count = |word: &str| word.parse::<u32>().is_ok();
    let mut phrases = Vec::new();
    let mut rest = &words[..];
    while !rest.is_empty() {
        let length = match *rest {
            [_, "=", count, ..] if is_count(count) => 3,
            [word, count, ..]
                if is_count(count)
                    && (is_one_of(word, RANK_WORDS) || is_one_of(word, CYCLE_WORDS))
                    && !counts_up(&rest[1..].iter().map(|word| Cell::parse(word)).collect::<Vec<_>>()) =>
            {
                2
            }
            _ => 1,
        };
        phrases.push(if length == 1 { rest[0].into() } else { rest[..length].join(" ").into() });
        rest = &rest[length..];
    }
    phrases
}
