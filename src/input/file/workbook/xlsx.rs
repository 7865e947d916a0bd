//! Excel workbooks. Their cells are streamed, since a dense range would be as large as the
//! farthest stray cell.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use calamine::{Data, DataType, Reader, Xlsx};

use crate::input::cells::grid::Grid;
use crate::input::file::workbook::archive::Archive;
use crate::input::file::workbook::cells::{Content, Filler, Results, Workbook};
use crate::input::file::workbook::room::Room;
use crate::input::file::workbook::xlsx_markup::Package;

pub struct Book<'a> {
    cells: Xlsx<Cursor<&'a [u8]>>,
    package: Package<'a>,
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], archive: Archive<'a>) -> Result<Self> {
        let unreadable = "it is not a readable xlsx workbook";
        // First, since it finds out whether what calamine holds will fit.
        let package = Package::open(archive)?;
        Ok(Self { cells: Xlsx::new(Cursor::new(bytes)).context(unreadable)?, package })
    }
}

fn results(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Results> {
    let mut results = Results::default();
    let mut cells = book.worksheet_cells_reader(name)?;
    while results != Results::Calculated
        && let Some(cell) = cells.next_cell_with_formula_metadata()?
    {
        if cell.formula.is_some() {
            let value = Some(Data::from(cell.value));
            results.note(&Content { value, is_formula: true, ..Content::default() });
        }
    }
    Ok(results)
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
        let room = Room::default();
        let mut filler = Filler::new(&room);
        let awaits_calculation = self.package.awaits_calculation;
        let sheet = self.package.sheet(position, &room, &mut filler)?;
        let has_only_zeros = sheet.has_formulas
            && results(&mut self.cells, name).with_context(damaged)? == Results::BlankOrZero;
        // XlsxWriter saves 0 for every formula, and leaves the calculation to the spreadsheet.
        let has_placeholders = awaits_calculation && has_only_zeros;
        filler.doubts_zeros = awaits_calculation || has_only_zeros;

        let mut cells = self.cells.worksheet_cells_reader(name)?;
        let mut last = (0, 0);
        while let Some(cell) = cells.next_cell_with_formula_metadata().with_context(damaged)? {
            let number = cell.pos.0 as usize + 1;
            let column = cell.pos.1 as usize;
            ensure!((number, column) > last, "{}: its cells are out of order in row {number}", damaged());
            last = (number, column);
            let value = Data::from(cell.value);
            let style = sheet.styles.get(&last);
            let mut content = Content {
                is_formula: cell.formula.is_some(),
                is_struck: style.is_some_and(|style| style.is_struck),
                bound: style.and_then(|style| style.format.bound(value.get_float()?)),
                digits: style.map_or(0, |style| style.format.digits),
                value: Some(value),
            };
            let is_placeholder = has_placeholders && content.is_zero();
            if content.is_formula && (is_placeholder || content.value == Some(Data::Empty)) {
                content.value = None;
            }
            filler.push(number, column, &content)?;
        }
        filler.finish()
    }
}
