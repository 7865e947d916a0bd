//! OpenDocument spreadsheets: values from calamine, and markup from `content.xml`.

use std::collections::HashSet;
use std::io::Cursor;

use anyhow::{Context, Result};
use calamine::{Ods, Reader};

use crate::foundation::limits::MAX_VALUES;
use crate::input::cells::grid::{Grid, MAX_COLUMNS, Markup};
use crate::input::file::workbook::archive::{Archive, attribute, count};
use crate::input::file::workbook::cells::{Workbook, dense_grid};

pub struct Book<'a> {
    cells: Ods<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], archive: Archive<'a>) -> Result<Self> {
        Ok(Self {
            cells: Ods::new(Cursor::new(bytes)).context("it is not a readable ods workbook")?,
            archive,
        })
    }

    fn markup(&mut self, position: usize) -> Result<Markup> {
        let mut markup = Markup::default();
        let mut struck_styles = HashSet::new();
        let mut style = None;
        let mut tables = 0;
        let mut row = 0_usize;
        let mut next_row = 1_usize;
        let mut column = 0_usize;
        self.archive.scan("content.xml", |name, tag| {
            let is_hidden = || attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible");
            let columns_after = |column: usize| {
                column.saturating_add(count(tag, "number-columns-repeated").unwrap_or(1)).min(MAX_COLUMNS)
            };
            match name {
                "style" => style = attribute(tag, "name"),
                "text-properties"
                    if attribute(tag, "text-line-through-style").is_some_and(|line| line != "none") =>
                {
                    struck_styles.insert(style.clone());
                }
                "table" => tables += 1,
                _ if tables != position + 1 => {}
                "table-column" => {
                    markup.hidden_columns.extend(is_hidden().then(|| column..columns_after(column)));
                    column = columns_after(column);
                }
                "table-row" => {
                    row = next_row;
                    next_row = row
                        .saturating_add(count(tag, "number-rows-repeated").unwrap_or(1))
                        .min(2 * MAX_VALUES);
                    column = 0;
                    if is_hidden() {
                        markup.hidden_rows.extend(row..next_row);
                    }
                }
                "table-cell" | "covered-table-cell" => {
                    if let Some(rows) = count(tag, "number-rows-spanned").filter(|&rows| rows > 1) {
                        markup.merged.insert((column, row), row.saturating_add(rows - 1));
                    }
                    if attribute(tag, "value-type").is_some()
                        && struck_styles.contains(&attribute(tag, "style-name"))
                    {
                        markup.struck.extend((column..columns_after(column)).map(|column| (row, column)));
                    }
                    column = columns_after(column);
                }
                _ => {}
            }
        })?;
        Ok(markup)
    }
}

impl Workbook for Book<'_> {
    fn format(&self) -> &'static str {
        "ods"
    }

    fn sheets(&self) -> Vec<calamine::Sheet> {
        self.cells.sheets_metadata().to_vec()
    }

    fn grid(&mut self, position: usize, name: &str) -> Result<Grid> {
        let mut grid = dense_grid(&self.cells.worksheet_range(name)?, &self.cells.worksheet_formula(name)?)?;
        grid.markup = self.markup(position)?;
        Ok(grid)
    }
}
