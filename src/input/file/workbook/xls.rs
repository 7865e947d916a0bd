//! Excel 97-2003 workbooks. calamine reports their merged cells, and no other markup.

use std::io::Cursor;

use anyhow::{Context, Result};
use calamine::{Reader, Xls};

use crate::input::cells::grid::Grid;
use crate::input::file::workbook::cells::{Workbook, dense_grid};

pub struct Book<'a>(Xls<Cursor<&'a [u8]>>);

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let unreadable = "it is not a readable xls workbook; if it has a password, save a copy without one";
        Ok(Self(Xls::new(Cursor::new(bytes)).context(unreadable)?))
    }
}

impl Workbook for Book<'_> {
    fn format(&self) -> &'static str {
        "xls"
    }

    fn sheets(&self) -> Vec<calamine::Sheet> {
        self.0.sheets_metadata().to_vec()
    }

    fn grid(&mut self, _: usize, name: &str) -> Result<Grid> {
        let values = self.0.worksheet_range(name)?;
        let formulas = self.0.worksheet_formula(name)?;
        let mut grid = dense_grid(&values, &formulas)?;
        for merged in self.0.merge_cells_by_sheet_name(name)? {
            let (first_row, column) = merged.start;
            grid.markup.merged.insert((column as usize, first_row as usize + 1), merged.end.0 as usize + 1);
        }
        Ok(grid)
    }
}
