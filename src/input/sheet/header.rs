//! Finding a grid's header among titles, notes and data.

use std::ops::Range;

use anyhow::{Context, Result};

use crate::input::cells::cell::Cell;
use crate::input::cells::grid::{Grid, MAX_PREAMBLE};
use crate::input::cells::numbers::{has_digit, numbered};
use crate::input::sample::ranks::numbers_of_family;
use crate::input::words::{CYCLE_WORDS, LABEL_NAMES, RANK_WORDS, is_one_of, is_unit};

/// The second row of a header that has two, as pivot tables do.
#[derive(Clone, Copy, PartialEq)]
pub enum SecondRow {
    /// Above a row of numbers, one heading spans them all: `Cycle,Rank,,` over `,1,2,3`.
    Spanning,
    /// Below it, pandas names the rows: `rank,1,2,3` over `cycle,,,`.
    IndexName,
    Units,
}

pub struct Header {
    pub row: Option<usize>,
    pub second: Option<SecondRow>,
    pub first_data: usize,
}

impl Header {
    /// `expected` are column names that help to tell the header from a title.
    pub fn find(grid: &Grid, expected: &[&str]) -> Self {
        let mut top = Top::of(grid);
        top.rows.start = top.after_key_value_lines(expected).unwrap_or(0);
        let first_data = top.first_data();
        let is_pivot = |&row: &usize| top.is_spanned(row) || top.has_index_name(row);
        let of_pivot = top.rows.clone().take_while(|&row| row <= first_data).find(is_pivot);
        let of_ranks = Some(first_data).filter(|&row| top.heads_with_ranks(row));
        match of_pivot.or(top.by_name(expected)).or(top.by_shape(first_data)).or(of_ranks) {
            Some(row) => top.header_at(row),
            None => Self { row: None, second: None, first_data },
        }
    }

    /// The header in the row that the file numbers `number`; 0 for none.
    pub fn stated(grid: &Grid, number: usize) -> Result<Self> {
        if number == 0 {
            return Ok(Self { row: None, second: None, first_data: 0 });
        }
        let row = (0..grid.height()).find(|&row| grid.number(row) == number);
        let row = row.with_context(|| format!("--header-row names row {number}, which is empty"))?;
        Ok(Top::of(grid).header_at(row))
    }

    /// The rows above the header, or above the data if there is none.
    pub fn titles(&self) -> Range<usize> {
        0..self.row.unwrap_or(self.first_data) - usize::from(self.second == Some(SecondRow::Spanning))
    }
}

/// The rows among which the header may be.
struct Top<'a> {
    grid: &'a Grid,
    rows: Range<usize>,
    /// The fewest cells of a row that is more than a title: 2, unless the table has one column.
    several: usize,
}

impl<'a> Top<'a> {
    fn of(grid: &'a Grid) -> Self {
        let rows = 0..grid.height().min(MAX_PREAMBLE);
        let several = rows.clone().map(|row| grid.cells(row).count()).max().unwrap_or(0).min(2);
        Self { grid, rows, several }
    }

    fn header_at(&self, row: usize) -> Header {
        let second = if self.has_index_name(row) {
            Some(SecondRow::IndexName)
        } else if row + 1 < self.grid.height() && self.is_units(row + 1) {
            Some(SecondRow::Units)
        } else {
            self.is_spanned(row).then_some(SecondRow::Spanning)
        };
        let is_below = matches!(second, Some(SecondRow::IndexName | SecondRow::Units));
        Header { row: Some(row), second, first_data: row + 1 + usize::from(is_below) }
    }

    /// The blank over the row names of R and pandas counts as a heading beside a lone one.
    fn filled(&self, row: usize) -> usize {
        if self.grid.width(row) == 2 { 2 } else { self.grid.cells(row).count() }
    }

    fn is_words(&self, row: usize) -> bool {
        !self.grid.has_number(row) && !self.grid.cells(row).all(Cell::is_missing)
    }

    fn is_units(&self, row: usize) -> bool {
        let grid = self.grid;
        let follows_header = row > 0 && self.filled(row - 1) >= self.several.max(self.filled(row));
        // The first value may be missing.
        let precedes_data = (row + 1..grid.height().min(row + 3)).any(|next| grid.has_number(next));
        let has_no_units = grid.cells(row).all(|cell| cell.text.chars().all(|c| "-–—".contains(c)));
        follows_header
            && precedes_data
            && self.is_words(row)
            && (has_no_units || grid.cells(row).any(is_unit))
    }

    fn names_a_column(&self, row: usize, expected: &[&str]) -> bool {
        let is_expected = |cell: Cell| !cell.is_number() && is_one_of(cell.text, expected);
        self.filled(row) >= self.several && self.grid.cells(row).any(is_expected)
    }

    /// A wide table may be headed by the ranks themselves, but `Cycle 1,1,2,3` is data.
    fn heads_with_ranks(&self, row: usize) -> bool {
        let mut labels = self.grid.cells(row).take_while(|cell| !cell.is_number());
        self.grid.counts_columns(row)
            && labels.all(|label| numbered(label.text).is_none() || is_one_of(label.text, LABEL_NAMES))
    }

    /// Whether the row numbers its columns under one heading that spans them.
    fn is_spanned(&self, row: usize) -> bool {
        let grid = self.grid;
        if row == 0 || !self.heads_with_ranks(row) || !self.is_words(row - 1) {
            return false;
        }
        let first_number =
            grid.filled(row).find(|(_, cell)| cell.is_number()).map_or(0, |(column, _)| column);
        // A workbook's rows have no span; a text file's header is padded to the table's width.
        let is_padded = grid.span(row - 1) == 0 || grid.span(row - 1) >= grid.width(row);
        let corner = grid.cell(row, 0).text;
        let has_corner = corner.is_empty()
            || corner == "Row Labels"
            || is_one_of(corner, CYCLE_WORDS)
            || is_one_of(corner, RANK_WORDS);
        first_number > 0 && grid.width(row - 1) == first_number + 1 && is_padded && has_corner
    }

    fn has_index_name(&self, row: usize) -> bool {
        let grid = self.grid;
        let says_rank = |row: usize| is_one_of(grid.cell(row, 0).text, RANK_WORDS);
        row + 1 < grid.height()
            && self.heads_with_ranks(row)
            && grid.width(row + 1) == 1
            && self.is_words(row + 1)
            && (says_rank(row) || says_rank(row + 1))
    }

    /// Where the table starts under lines like `Set size,3`: at a row of headings that is wider
    /// than all of them, or that a gap parts from them and that names the ranks.
    fn after_key_value_lines(&self, expected: &[&str]) -> Option<usize> {
        let grid = self.grid;
        let names_ranks = |row: usize| {
            let mut headings: Vec<&str> = grid.cells(row).map(|cell| cell.text).collect();
            headings.retain(|heading| has_digit(heading));
            (headings.len() >= 2 && numbers_of_family(&headings).is_some())
                || self.names_a_column(row, expected)
        };
        let mut widest = 0;
        for row in 0..self.rows.end - 1 {
            let is_headings = self.is_words(row) && !grid.cells(row).any(Cell::is_missing);
            if row > 0 && is_headings && grid.has_number(row + 1) && !self.is_units(row) {
                let is_wider = self.filled(row).min(self.filled(row + 1)) > widest.max(2);
                let is_after_gap = grid.number(row) > grid.number(row - 1) + 1;
                if is_wider || (is_after_gap && names_ranks(row)) {
                    return Some(row);
                }
            }
            if grid.cells(row).next().is_some_and(Cell::is_number) || (is_headings && names_ranks(row)) {
                return None;
            }
            widest = widest.max(grid.width(row));
        }
        None
    }

    /// A title such as "Trial, 2020" holds a number too, but a header follows it.
    fn is_title(&self, row: usize) -> bool {
        let grid = self.grid;
        if row + 1 >= self.rows.end || row >= 3 {
            return false;
        }
        let start = grid.cell(row, 0).text;
        let is_phrase = !start.is_empty() && !has_digit(start);
        let is_above_ranks =
            is_phrase && grid.width(row) < grid.width(row + 1) && self.heads_with_ranks(row + 1);
        (self.is_words(row + 1) && !self.is_units(row + 1) && !self.has_index_name(row)) || is_above_ranks
    }

    fn first_data(&self) -> usize {
        let is_data = |&row: &usize| {
            self.grid.has_number(row) && self.filled(row) >= self.several && !self.is_title(row)
        };
        self.rows.clone().find(is_data).unwrap_or(1.min(self.grid.height() - 1))
    }

    fn by_name(&self, expected: &[&str]) -> Option<usize> {
        let named = self.rows.clone().filter(|&row| self.names_a_column(row, expected));
        // A row of words further down heads a block under the table, unless the numbers start there.
        let first_data = self.first_data();
        let starts_with_number = |row: usize| self.grid.cells(row).next().is_some_and(Cell::is_number);
        let is_under_data =
            |row: usize| (first_data..row).filter(|&above| starts_with_number(above)).count() >= 2;
        named.filter(|&row| !is_under_data(row)).min_by_key(|&row| self.grid.has_number(row))
    }

    /// The fullest row of words before the numbers start.
    fn by_shape(&self, first_data: usize) -> Option<usize> {
        let is_heading =
            |&row: &usize| self.is_words(row) && self.filled(row) >= self.several && !self.is_units(row);
        (self.rows.start..first_data).filter(is_heading).max_by_key(|&row| self.filled(row))
    }
}
