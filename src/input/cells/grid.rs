//! The cells of a file that are not blank, stored flat so that a million rows stay small.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use anyhow::{Context, Result, ensure};

use crate::foundation::digits::grouped;
use crate::foundation::limits::MAX_VALUES;
use crate::input::cells::cell::{Cell, Kind, counts_up};

/// Files are read whole, so their size is limited.
pub const MAX_BYTES: usize = 1 << 30;
/// For a reservation that fails, where an ordinary allocation would abort the process.
pub const NO_MEMORY: &str =
    "it does not fit in this process's memory limit (see `ulimit -v`); export only the columns you need";
/// Rows that may come before the data: titles and the header.
pub const MAX_PREAMBLE: usize = 50;
/// Excel's own limit.
pub const MAX_COLUMNS: usize = 16_384;
/// With [`MAX_BYTES`], bounds the memory that a file can ask for.
const MAX_CELLS: usize = 250_000_000;

#[derive(Clone, Copy)]
struct Stored {
    value: f64,
    /// Where its text ends.
    end: u32,
    column: u16,
    kind: Kind,
}

struct Row {
    /// Its number in the file, from 1.
    number: usize,
    /// The index of the cell after its last.
    end: usize,
    /// Its cells, counting blank ones at its end.
    span: usize,
}

/// What a workbook shows beyond its values. Rows go by their numbers.
#[derive(Clone, Default)]
pub struct Markup {
    /// From a merged range's column and first row to its last row.
    pub merged: BTreeMap<(usize, usize), usize>,
    pub hidden_rows: BTreeSet<usize>,
    pub hidden_columns: Vec<Range<usize>>,
    /// The row and column of each cell that has a mark.
    pub marked: BTreeMap<Mark, BTreeSet<(usize, usize)>>,
}

/// A reason to doubt a workbook's cell, which its value does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Struck,
    /// A number whose format shows `<`.
    ShownBelow,
    /// A number whose format shows `>`.
    ShownAbove,
    /// A formula whose saved result of 0 may only stand in for one.
    DoubtfulZero,
}

impl Markup {
    pub fn has(&self, mark: Mark, number: usize, column: usize) -> bool {
        self.marked.get(&mark).is_some_and(|cells| cells.contains(&(number, column)))
    }
}

#[derive(Default)]
pub struct Grid {
    text: String,
    cells: Vec<Stored>,
    rows: Vec<Row>,
    pub markup: Markup,
    /// Whether yes and no count as the numbers 1 and 0.
    pub takes_answers: bool,
}

pub fn check_rows(count: usize, allowance: usize) -> Result<()> {
    ensure!(
        count <= MAX_VALUES + allowance,
        "it has more than the limit of {} data rows",
        grouped(MAX_VALUES)
    );
    Ok(())
}

impl Grid {
    /// Adds a cell to the right of those in the unfinished row.
    pub fn push(&mut self, column: usize, cell: Cell) -> Result<()> {
        let Cell { text, kind, value } = cell;
        if text.is_empty() {
            return Ok(());
        }
        ensure!(column < MAX_COLUMNS, "a row has more than the limit of {} columns", grouped(MAX_COLUMNS));
        ensure!(self.text.len() + text.len() <= MAX_BYTES, "its cells exceed the limit of 1 GiB");
        ensure!(self.cells.len() < MAX_CELLS, "it has more than the limit of {} cells", grouped(MAX_CELLS));
        self.text.try_reserve(text.len()).and(self.cells.try_reserve(1)).ok().context(NO_MEMORY)?;
        self.text.push_str(text);
        self.cells.push(Stored { value, end: self.text.len() as u32, column: column as u16, kind });
        Ok(())
    }

    /// Ends the row that the file numbers `number`. An empty row is not kept.
    pub fn end_row(&mut self, number: usize, span: usize) -> Result<()> {
        if self.cells.len() > self.rows.last().map_or(0, |row| row.end) {
            self.rows.push(Row { number, end: self.cells.len(), span });
        }
        check_rows(self.rows.len(), MAX_PREAMBLE)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The row's number in the file, from 1.
    pub fn number(&self, row: usize) -> usize {
        self.rows[row].number
    }

    fn indices(&self, row: usize) -> Range<usize> {
        row.checked_sub(1).map_or(0, |previous| self.rows[previous].end)..self.rows[row].end
    }

    /// The number of cells up to the row's last filled one.
    pub fn width(&self, row: usize) -> usize {
        usize::from(self.cells[self.rows[row].end - 1].column) + 1
    }

    pub fn span(&self, row: usize) -> usize {
        self.rows[row].span
    }

    fn stored(&self, index: usize) -> Cell<'_> {
        let Stored { value, end, kind, .. } = self.cells[index];
        let start = index.checked_sub(1).map_or(0, |previous| self.cells[previous].end);
        Cell { text: &self.text[start as usize..end as usize], kind, value }
    }

    /// Types as missing every cell that matches one of the user's codes.
    pub fn declare_missing(&mut self, codes: &[String]) {
        for code in codes.iter().map(|code| Cell::parse(code)) {
            for index in 0..self.cells.len() {
                if self.stored(index).matches(code) {
                    self.cells[index].kind = Kind::Missing;
                }
            }
        }
    }

    fn find(&self, row: usize, column: usize) -> Option<usize> {
        let indices = self.indices(row);
        let found = self.cells[indices.clone()].binary_search_by_key(&column, |cell| cell.column.into());
        Some(indices.start + found.ok()?)
    }

    /// Blank where the row has no such cell.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.find(row, column).map_or(Cell::BLANK, |index| self.stored(index))
    }

    /// The cell, or the merged cell that covers it. Labels are read so; a measurement counts once.
    pub fn label(&self, row: usize, column: usize) -> Cell<'_> {
        let number = self.number(row);
        let nearest = self.markup.merged.range((column, 0)..=(column, number)).next_back();
        match nearest.filter(|(_, last)| **last >= number) {
            Some((&(_, first), _)) => self
                .rows
                .binary_search_by_key(&first, |row| row.number)
                .map_or(Cell::BLANK, |top| self.cell(top, column)),
            None => self.cell(row, column),
        }
    }

    /// The row's filled cells with their columns.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = (usize, Cell<'_>)> + Clone {
        self.indices(row).map(|index| (usize::from(self.cells[index].column), self.stored(index)))
    }

    /// The row's filled cells.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.indices(row).map(|index| self.stored(index))
    }

    /// Whether the row's numbers count up, as those of a header of ranks do.
    pub fn counts_columns(&self, row: usize) -> bool {
        counts_up(&self.cells(row).filter(|cell| cell.is_number()).collect::<Vec<_>>())
            && !self.cells(row).any(Cell::is_non_detect_result)
    }

    /// Whether the row has what could be a measurement. A lone `y` or `n` may be a heading.
    pub fn has_number(&self, row: usize) -> bool {
        let is_answer = |cell: Cell| self.takes_answers && cell.kind == Kind::Answer && cell.text.len() > 1;
        // A header may name a class like `<5`, but not in every column. Under it, the first may label the row.
        let mut results = self.cells(row).skip(row.min(1)).filter(|cell| !cell.is_missing()).peekable();
        let are_non_detects = results.peek().is_some() && results.all(Cell::is_non_detect_result);
        are_non_detects || self.cells(row).any(|cell| cell.is_number() || is_answer(cell))
    }
}
