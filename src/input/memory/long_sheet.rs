//! Columns in memory, laid out as the sheet that a file of them would give.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use crate::foundation::caution::Caller;
use crate::input::cells::cell::Cell;
use crate::input::cells::grid::{Grid, check_rows};
use crate::input::format::{DetectionLimit, Format, Layout, RowRange, SampleColumns};
use crate::input::memory::cells::Cells;
use crate::input::memory::ranks::{Ranks, is_rank};
use crate::input::memory::roles::{Column, Role};
use crate::input::sheet::{MAX_LABEL_COLUMNS, Sheet};
use crate::input::words::{LABEL_NAMES, SET_SIZE_NAMES, is_one_of, same_name};

/// The columns to lay out, each under a heading of its own.
pub struct Laid<'a> {
    names: Vec<String>,
    columns: Vec<Column<'a>>,
    /// For a column of ranks, their numbers.
    ranks: Vec<Option<Cow<'a, [f64]>>>,
    values: Cells<'a>,
    caller: Caller,
}

/// The number by which messages call the row with this index.
pub fn position(row: usize, caller: Caller) -> usize {
    row + usize::from(caller != Caller::Python)
}

pub fn index(position: usize, caller: Caller) -> usize {
    position - self::position(0, caller)
}

pub fn check_rank(rank: f64, row: usize, caller: Caller) -> Result<()> {
    ensure!(
        is_rank(rank),
        "the rank at position {} is {rank}; ranks are whole numbers from 1 up",
        position(row, caller)
    );
    Ok(())
}

impl<'a> Laid<'a> {
    pub fn new(all: &[Column<'a>], values: Cells<'a>, ranks: &'a Ranks<'a>, caller: Caller) -> Result<Self> {
        let mut laid = Self { names: Vec::new(), columns: Vec::new(), ranks: Vec::new(), values, caller };
        let (unnamed, named): (Vec<Column>, Vec<Column>) =
            all.iter().partition(|column| column.role == Role::Unnamed);
        // The reader looks no further, unless for a field sheet's own.
        let is_wanted = |column: &&Column, at: usize| {
            (at < MAX_LABEL_COLUMNS
                || is_one_of(column.heading, LABEL_NAMES)
                || is_one_of(column.heading, SET_SIZE_NAMES))
                && named.iter().all(|own| own.heading != column.heading)
        };
        let wanted =
            unnamed.iter().zip(0..).filter(|(column, at)| is_wanted(column, *at)).map(|(column, _)| column);
        for &column in named.iter().chain(wanted) {
            let mut name = column.heading.to_owned();
            while laid.names.contains(&name) || (name.is_empty() && column.role != Role::Unnamed) {
                name.push('\'');
            }
            laid.names.push(name);
            laid.columns.push(column);
            laid.ranks.push(match column.role {
                Role::Rank => Some(Cow::Borrowed(&ranks.numbers[..])),
                Role::OtherRank => Some(ranks.read_alike(column.cells)?),
                _ => None,
            });
        }
        Ok(laid)
    }

    pub fn names(&self, role: Role) -> impl Iterator<Item = String> {
        self.columns
            .iter()
            .zip(&self.names)
            .filter(move |(column, _)| column.role == role)
            .map(|(_, name)| name.clone())
    }

    /// Where the sample is.
    pub fn stated(&self) -> SampleColumns {
        let name = |role| self.names(role).next();
        SampleColumns {
            rank: name(Role::Rank),
            value: name(Role::Value),
            cycle: name(Role::Cycle),
            ranker: name(Role::Ranker),
            marks: name(Role::Below),
            other_ranks: self.names(Role::OtherRank).collect(),
            layout: Some(Layout::Long),
            needs_marks_named: true,
            ..SampleColumns::default()
        }
    }

    /// The sheet of the rows that are `chosen`.
    pub fn sheet(&self, chosen: impl Fn(usize) -> bool, mut format: Format) -> Result<Sheet> {
        let height = self.values.len();
        let count = (0..height).filter(|&row| chosen(row)).count();
        ensure!(count > 0, "there are no values");
        check_rows(count, 0)?;
        // The rows that were passed over show whether the chosen ones are only part of their frame.
        let frame_means = self.names.iter().position(|name| same_name(name, "ranker_mean"));
        let frame_means = frame_means.filter(|_| check_rows(height, 0).is_ok());

        let width = self.columns.len();
        let mut grid = Grid::default();
        grid.takes_answers = format.takes_answers;
        for (column, name) in self.names.iter().enumerate() {
            grid.push(column, Cell::parse(name))?;
        }
        grid.end_row(0, width)?;
        let mut rows = Vec::with_capacity(count);
        for row in 0..height {
            if chosen(row) {
                rows.push(grid.height());
                (0..width).try_for_each(|column| self.write(row, column, &mut grid))?;
            } else if let Some(column) = frame_means {
                self.columns[column].cells.write(row, &mut grid, column)?;
            }
            grid.end_row(position(row, self.caller), width)?;
        }
        // Columns that were picked one by one hold no title and no total.
        if self.names(Role::Unnamed).next().is_none() {
            format.keep_rows.push(RowRange(0..=usize::MAX));
        }
        format.detection_limit =
            self.names(Role::Limit).next().map(DetectionLimit::Column).or(format.detection_limit);
        Ok(Sheet::of_columns(grid, self.names.clone(), rows, format, self.caller))
    }

    /// A row without a value is left out, so its other cells need not be in order.
    fn write(&self, row: usize, column: usize, grid: &mut Grid) -> Result<()> {
        let Column { role, cells, .. } = self.columns[column];
        let cells = self.ranks[column].as_deref().map_or(cells, Cells::Numbers);
        let has_value = || !self.values.is_missing(row);
        let place = position(row, self.caller);
        match (role, cells) {
            (Role::Rank, Cells::Numbers(ranks)) if !is_rank(ranks[row]) => {
                if has_value() && !ranks[row].is_nan() {
                    check_rank(ranks[row], row, self.caller)?;
                }
                grid.push(column, Cell::parse("NA"))
            }
            (Role::Below, Cells::Numbers(truths)) => {
                let is_below = truths[row] == 1.0;
                ensure!(
                    is_below || truths[row] == 0.0 || !has_value(),
                    "below must be true or false, but is not at position {place}"
                );
                grid.push(column, Cell::parse(if is_below { "<" } else { "" }))
            }
            (Role::Cycle, _) => {
                ensure!(!cells.is_missing(row) || !has_value(), "cycle is missing at position {place}");
                cells.write(row, grid, column)
            }
            _ => cells.write(row, grid, column),
        }
    }
}
