//! Excel workbooks. Their cells are streamed, since a dense range would be as large as the
//! farthest stray cell.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use calamine::{Data, DataRef, Reader, Xlsx};

use crate::input::cells::grid::Grid;
use crate::input::file::workbook::archive::Archive;
use crate::input::file::workbook::cells::{UNCALCULATED, Workbook, push_value};
use crate::input::file::workbook::xlsx_markup::Package;

pub struct Book<'a> {
    cells: Xlsx<Cursor<&'a [u8]>>,
    package: Package<'a>,
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], archive: Archive<'a>) -> Result<Self> {
        let cells = Xlsx::new(Cursor::new(bytes)).context("it is not a readable xlsx workbook")?;
        Ok(Self { cells, package: Package::open(archive)? })
    }

    fn all_formulas_are_zero(&mut self, name: &str) -> Result<bool> {
        let mut cells = self.cells.worksheet_cells_reader(name)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            if cell.formula.is_some()
                && !matches!(cell.value, DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Workbook for Book<'_> {
    fn format(&self) -> &'static str {
        "xlsx"
    }

    fn sheets(&self) -> Vec<calamine::Sheet> {
        self.cells.sheets_metadata().to_vec()
    }

    fn grid(&mut self, position: usize, name: &str) -> Result<Grid> {
        let damaged = || format!("the sheet {name:?} is damaged");
        let sheet = self.package.sheet(position)?;
        // XlsxWriter saves 0 for every formula, and leaves the calculation to the spreadsheet.
        let has_placeholders = self.package.awaits_calculation
            && sheet.has_formulas
            && self.all_formulas_are_zero(name).with_context(damaged)?;

        let mut grid = Grid::default();
        grid.markup = sheet.markup;
        let mut cells = self.cells.worksheet_cells_reader(name)?;
        let mut last = (0, 0);
        while let Some(cell) = cells.next_cell_with_formula_metadata().with_context(damaged)? {
            let number = cell.pos.0 as usize + 1;
            let column = cell.pos.1 as usize;
            ensure!((number, column) > last, "{}: its cells are out of order in row {number}", damaged());
            if number != last.0 {
                grid.end_row(last.0, 0)?;
            }
            last = (number, column);
            if cell.formula.is_some() && (has_placeholders || cell.value == DataRef::Empty) {
                grid.push(column, UNCALCULATED)?;
            } else {
                push_value(
                    &mut grid,
                    column,
                    &Data::from(cell.value),
                    *sheet.digits.get(&last).unwrap_or(&0),
                )?;
            }
        }
        grid.end_row(last.0, 0)?;
        Ok(grid)
    }
}
