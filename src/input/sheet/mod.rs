//! A grid with its header found: named columns over the selected data rows.

mod decimal;
pub mod grouping;
mod header;
mod headings;
mod selection;

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::rc::Rc;

use anyhow::{Result, bail, ensure};

use crate::foundation::caution::{Caller, Code};
use crate::input::cells::cell::{Cell, Kind};
use crate::input::cells::grid::{Grid, check_rows};
use crate::input::field_sheet::FieldSheet;
use crate::input::format::{DetectionLimit, Format};
use crate::input::read_as::{ReadAs, as_argument, quoted};
use crate::input::sheet::header::{Header, SecondRow};
use crate::input::sheet::headings::{column_names, is_earlier_frame_sheet};
use crate::input::words::{LATER_FRAME_SHEET_NAMES, is_one_of};

/// Only so many columns are searched for labels.
pub const MAX_LABEL_COLUMNS: usize = 100;

#[derive(Clone)]
pub struct Sheet {
    pub grid: Rc<Grid>,
    /// One for each column; blank where the header has none.
    names: Vec<String>,
    /// The grid's rows under the header that the user's flags leave.
    pub rows: Vec<usize>,
    pub header: Option<usize>,
    pub first_data: usize,
    pub format: Format,
    /// The column whose labels name groups.
    pub by: Option<usize>,
    /// The column of each row's detection limit.
    pub limits: Option<usize>,
    /// How the file was read up to here. Whoever reads on adds to a copy.
    pub reading: ReadAs,
}

impl Sheet {
    /// Its `--where` filters are not yet applied: see [`Self::selected`].
    pub fn new(mut grid: Grid, format: &Format, mut reading: ReadAs, expected: &[&str]) -> Result<Self> {
        ensure!(grid.height() > 0, "it is empty");
        let header = match format.header_row {
            Some(number) => Header::stated(&grid, number)?,
            None => Header::find(&grid, expected),
        };
        ensure!(header.first_data < grid.height(), "it has a header but no data rows");
        check_rows(grid.height() - header.first_data, 0)?;
        let names = column_names(&grid, &header, reading.separator)?;
        grid.declare_missing(&format.missing);

        reading.header_row = header.row.map(|row| grid.number(row));
        let titles: Vec<usize> = header.titles().map(|row| grid.number(row)).collect();
        reading.leave_out("title", &titles);
        if header.second == Some(SecondRow::Units) {
            reading.leave_out("units", &[grid.number(header.first_data - 1)]);
        }
        if !titles.is_empty() && format.header_row.is_none() {
            let start = quoted(grid.cells(0).next().map_or("", |cell| cell.text));
            reading.warn(
                Code::RowsLeftOut,
                format!("skipped {} title row(s) above the table, starting {start}", titles.len()),
            );
        }
        let mut sheet = Self {
            rows: (header.first_data..grid.height()).collect(),
            grid: Rc::new(grid),
            names,
            header: header.row,
            first_data: header.first_data,
            format: format.clone(),
            by: None,
            limits: None,
            reading,
        };
        for range in &format.drop_rows {
            ensure!(
                sheet.rows.iter().any(|&row| range.0.contains(&sheet.number(row))),
                "--drop-rows names row {}, which is not a data row",
                range.0.start()
            );
        }
        sheet.retain("--drop-rows", |sheet, row| !format.drops(sheet.number(row)));
        sheet.retain("outside the table", |sheet, row| {
            sheet.grid.filled(row).any(|(column, _)| column < sheet.names.len())
        });
        if let Some(DetectionLimit::Column(name)) = &format.detection_limit {
            // A position would be taken for the limit itself.
            ensure!(
                sheet.names.iter().filter(|&heading| heading == name).count() < 2,
                "several columns are called {name:?}; give the one for --detection-limit a heading of its own"
            );
            sheet.limits = Some(sheet.column("--detection-limit", name)?);
        }
        Ok(sheet)
    }

    /// Columns in memory, whose `names` are the grid's first row. The `rows` under it are the ones to read.
    pub fn of_columns(
        grid: Grid,
        names: Vec<String>,
        rows: Vec<usize>,
        format: Format,
        caller: Caller,
    ) -> Self {
        let limits = match &format.detection_limit {
            Some(DetectionLimit::Column(heading)) => names.iter().position(|name| name == heading),
            _ => None,
        };
        let reading = ReadAs { caller, ..ReadAs::default() };
        Self {
            grid: Rc::new(grid),
            names,
            rows,
            header: Some(0),
            first_data: 1,
            format,
            by: None,
            limits,
            reading,
        }
    }

    /// Who reads the messages.
    pub fn caller(&self) -> Caller {
        self.reading.caller
    }

    /// The same sheet with only these of the grid's rows.
    pub fn with_rows(&self, rows: Vec<usize>) -> Self {
        Self {
            grid: Rc::clone(&self.grid),
            names: self.names.clone(),
            rows,
            format: self.format.clone(),
            reading: ReadAs { separator: self.reading.separator, caller: self.caller(), ..ReadAs::default() },
            ..*self
        }
    }

    pub fn retain(&mut self, reason: &'static str, keeps: impl Fn(&Self, usize) -> bool) {
        let (kept, dropped): (Vec<usize>, Vec<usize>) = self.rows.iter().partition(|&&row| keeps(self, row));
        self.reading.leave_out(reason, &self.numbers_of(&dropped));
        self.rows = kept;
    }

    /// The columns that `--where` selects on.
    pub fn filtered_columns(&self) -> Vec<usize> {
        self.format.filters.iter().filter_map(|filter| self.column("--where", &filter.column).ok()).collect()
    }

    /// Records the columns that hold something and have no role: neither one of the `used`, nor one that a flag names.
    pub fn note_unused(&self, used: &[usize], reading: &mut ReadAs) {
        reading.unused_columns =
            self.unused(used).into_iter().map(|column| self.name_or_position(column)).collect();
    }

    pub fn unused(&self, used: &[usize]) -> Vec<usize> {
        let mut is_unused: Vec<bool> = self.names.iter().map(|name| !name.is_empty()).collect();
        if is_unused.contains(&false) {
            for (column, _) in self.rows.iter().flat_map(|&row| self.grid.filled(row)) {
                is_unused.get_mut(column).into_iter().for_each(|flag| *flag = true);
            }
        }
        for column in used.iter().copied().chain(self.filtered_columns()).chain(self.by).chain(self.limits) {
            is_unused[column] = false;
        }
        self.columns().filter(|&column| is_unused[column]).collect()
    }

    pub fn columns(&self) -> Range<usize> {
        0..self.names.len()
    }

    pub fn name(&self, column: usize) -> &str {
        &self.names[column]
    }

    /// A column as `read_as` calls it.
    pub fn name_or_position(&self, column: usize) -> String {
        if self.names[column].is_empty() {
            format!("column {}", column + 1)
        } else {
            self.name(column).into()
        }
    }

    /// A column as messages call it.
    pub fn title(&self, column: usize) -> String {
        if self.names[column].is_empty() { (column + 1).to_string() } else { quoted(&self.names[column]) }
    }

    /// A column as a flag names it.
    pub fn argument(&self, column: usize) -> String {
        let is_unique = self.names.iter().filter(|&name| name == self.name(column)).count() == 1;
        if is_unique && !self.names[column].is_empty() {
            as_argument(self.name(column))
        } else {
            (column + 1).to_string()
        }
    }

    pub fn titles(&self, columns: impl IntoIterator<Item = usize>) -> String {
        columns.into_iter().take(20).map(|column| self.title(column)).collect::<Vec<_>>().join(", ")
    }

    /// Records that `column`, if there is one, has this role.
    pub fn assign(&self, role: &'static str, column: Option<usize>, reading: &mut ReadAs) {
        reading.columns.extend(column.map(|column| (role, self.name_or_position(column))));
    }

    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.grid.cell(row, column)
    }

    pub fn label(&self, row: usize, column: usize) -> Cell<'_> {
        self.grid.label(row, column)
    }

    pub fn labels(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.rows.iter().map(move |&row| self.label(row, column))
    }

    /// The column's different labels in order of appearance, up to `most` of them.
    pub fn levels(&self, column: usize, most: usize) -> Vec<&str> {
        let mut seen = HashSet::new();
        self.labels(column).map(|cell| cell.text).filter(|label| seen.insert(*label)).take(most).collect()
    }

    /// Whether the row says again what the header says, as where files were joined.
    pub fn repeats_header(&self, row: usize) -> bool {
        let Some(header) = self.header else { return false };
        let texts = |row: usize| self.grid.cells(row).map(|cell| cell.text);
        // A row of data may happen to equal a header like `1,2,3`.
        let is_same = texts(row).eq(texts(header)) && !self.grid.cells(row).all(Cell::is_number);
        // Field sheets of different releases differ in their last columns.
        let shared = |row: usize| texts(row).filter(|name| !LATER_FRAME_SHEET_NAMES.contains(name));
        is_same || (shared(row).eq(shared(header)) && is_earlier_frame_sheet(shared(row)))
    }

    /// Refuses a header that is repeated above some of the rows, with one of these `columns` in another place.
    pub fn check_columns_stay(&self, columns: &[usize]) -> Result<()> {
        let (Some(header), Some(&last)) = (self.header, self.rows.last()) else { return Ok(()) };
        let headings = |row: usize| self.grid.cells(row).map(|cell| cell.text).collect::<BTreeSet<_>>();
        let moves = |row: usize, column: usize| {
            let cell = self.cell(row, column);
            let is_elsewhere = || self.grid.cells(row).any(|other| other.text == self.name(column));
            (cell.kind == Kind::Text || cell.is_missing()) && cell.text != self.name(column) && is_elsewhere()
        };
        let is_field_sheet = |row: usize| FieldSheet::with_headings(headings(row).iter().copied()).is_some();
        let is_reordered = |&row: &usize| {
            columns.iter().any(|&column| moves(row, column))
                && (headings(row) == headings(header) || is_field_sheet(row))
                && !self.format.keeps(self.number(row))
        };
        if let Some(row) = (self.first_data..last).find(is_reordered) {
            bail!(
                "row {} repeats the header with its columns in another order; put them in one order throughout, so that \
                 each stands under its own heading",
                self.number(row)
            );
        }
        Ok(())
    }

    /// The row's number in the file.
    pub fn number(&self, row: usize) -> usize {
        self.grid.number(row)
    }

    pub fn numbers_of(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().map(|&row| self.number(row)).collect()
    }

    /// The columns called any of `names`, in any letter case.
    pub fn called(&self, names: &[&str]) -> Vec<usize> {
        self.columns().filter(|&column| is_one_of(self.name(column), names)).collect()
    }

    /// The column that `flag` names, by heading or by position from 1.
    pub fn column(&self, flag: &str, wanted: &str) -> Result<usize> {
        let exact: Vec<usize> = self.columns().filter(|&column| self.name(column) == wanted).collect();
        let found = if exact.len() == 1 { exact } else { self.called(&[wanted]) };
        match (found.as_slice(), wanted.parse::<usize>()) {
            (&[column], _) => Ok(column),
            ([], Ok(position)) if (1..=self.names.len()).contains(&position) => Ok(position - 1),
            ([], _) => {
                let hint =
                    if self.reading.encoding_guessed { "; if they are garbled, see --encoding" } else { "" };
                bail!(
                    "{flag} {wanted:?} names no column; the columns are {}{hint}",
                    self.titles(self.columns())
                )
            }
            _ => bail!("several columns are called {wanted:?}; give {flag} the column's position instead"),
        }
    }

    /// The same for a flag that may not have been given.
    pub fn optional_column(&self, flag: &str, wanted: Option<&str>) -> Result<Option<usize>> {
        wanted.map(|name| self.column(flag, name)).transpose()
    }
}

/// Each row and column, row by row.
pub fn places<'a>(rows: &'a [usize], columns: &'a [usize]) -> impl Iterator<Item = (usize, usize)> + 'a {
    rows.iter().flat_map(move |&row| columns.iter().map(move |&column| (row, column)))
}
