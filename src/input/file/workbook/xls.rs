//! Excel 95-2003 workbooks. Only their filled cells are kept: calamine would hold each sheet as a
//! rectangle out to its farthest cell, and reports neither formats nor hidden rows.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

use anyhow::{Context, Result};
use calamine::{Data, ExcelDateTime, Sheet};

use crate::input::cells::grid::Grid;
use crate::input::file::workbook::biff::{BEGIN, END, Records};
use crate::input::file::workbook::cells::{Content, Filler, Results, Workbook};
use crate::input::file::workbook::room::{ENTRY_BYTES, Room};
use crate::input::file::workbook::xls_globals::Globals;

const FORMULA: u16 = 0x0006;
const COLUMNS: u16 = 0x007D;
const SHORT_NUMBERS: u16 = 0x00BD;
const RICH_LABEL: u16 = 0x00D6;
const MERGED: u16 = 0x00E5;
const SHARED_LABEL: u16 = 0x00FD;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const ANSWER_OR_ERROR: u16 = 0x0205;
/// The text that the formula before it gave.
const FORMULA_TEXT: u16 = 0x0207;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;

const HIDDEN_ROW: u16 = 0x0020;
const HIDDEN_COLUMNS: u16 = 0x0001;

pub struct Book {
    stream: Vec<u8>,
    globals: Globals,
}

/// Counted from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    row: u16,
    column: u16,
}

enum Value {
    Number(f64),
    Text(Rc<str>),
}

struct Saved {
    /// `None` for a formula without a result.
    value: Option<Value>,
    style: u16,
    is_formula: bool,
}

impl Value {
    fn answer(code: u8) -> Self {
        Self::Text((code != 0).to_string().into())
    }

    fn error(code: u8) -> Self {
        let name = match code {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x0F => "#VALUE!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            0x2A => "#N/A",
            _ => "#ERROR!",
        };
        Self::Text(name.into())
    }

    /// A formula's result. Text is in a record of its own.
    fn of_formula(bytes: [u8; 8]) -> Option<Self> {
        match bytes {
            [1, _, code, .., 0xFF, 0xFF] => Some(Self::answer(code)),
            [2, _, code, .., 0xFF, 0xFF] => Some(Self::error(code)),
            [3, .., 0xFF, 0xFF] => Some(Self::Text("".into())),
            [.., 0xFF, 0xFF] => None,
            _ => Some(Self::Number(f64::from_le_bytes(bytes))),
        }
    }
}

impl Book {
    pub fn open(bytes: &[u8]) -> Result<Self> {
        let unreadable = "it is not a readable xls workbook; if it has a password, save a copy without one";
        let room = Room::default();
        // The stream, and the container's own tables.
        room.take(2 * bytes.len())?;
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).context(unreadable)?;
        let source =
            file.open_stream("Workbook").or_else(|_| file.open_stream("Book")).context(unreadable)?;
        let mut stream = Vec::with_capacity(bytes.len());
        source.take(bytes.len() as u64).read_to_end(&mut stream).context(unreadable)?;
        Ok(Self { globals: Globals::read(&stream, &room)?, stream })
    }

    /// A sheet's cells, which may be saved in any order. `filler` is given what is hidden and merged.
    fn cells(&self, position: usize, room: &Room, filler: &mut Filler) -> Result<BTreeMap<Place, Saved>> {
        let stream = self.stream.get(self.globals.offsets[position]..);
        let mut records =
            Records::new(stream.context("it is not a readable xls workbook: a sheet is missing")?);
        let mut cells = BTreeMap::new();
        let mut keep = |place: Place, saved: Saved| {
            let text_bytes = match &saved.value {
                Some(Value::Text(text)) if Rc::strong_count(text) == 1 => ENTRY_BYTES + text.len(),
                _ => 0,
            };
            room.take(ENTRY_BYTES + text_bytes).map(|()| _ = cells.insert(place, saved))
        };
        let mut last_formula = None;
        // A chart on the sheet has records of its own, between another beginning and end.
        let mut depth = 0_usize;
        loop {
            match records.advance()? {
                BEGIN => depth += 1,
                END if depth <= 1 => return Ok(cells),
                END => depth -= 1,
                _ if depth > 1 => {}
                kind @ (ROW | COLUMNS | MERGED) => read_markup(kind, &mut records, filler)?,
                SHORT_NUMBERS => {
                    let row = records.u16()?;
                    let first = records.u16()?;
                    // Each number takes 6 bytes with its style.
                    for column in (first..=u16::MAX).take(records.left() / 6) {
                        let style = records.u16()?;
                        let value = Some(Value::Number(records.short_number()?));
                        keep(Place { row, column }, Saved { value, style, is_formula: false })?;
                    }
                }
                FORMULA_TEXT => {
                    if let Some((place, style)) = last_formula.take() {
                        let value = Some(Value::Text(records.string(self.globals.strings)?.into()));
                        keep(place, Saved { value, style, is_formula: true })?;
                    }
                }
                kind @ (NUMBER | SHORT_NUMBER | LABEL | RICH_LABEL | SHARED_LABEL | ANSWER_OR_ERROR
                | FORMULA) => {
                    let place = Place { row: records.u16()?, column: records.u16()? };
                    let style = records.u16()?;
                    let is_formula = kind == FORMULA;
                    last_formula = is_formula.then_some((place, style));
                    keep(place, Saved { value: self.read_value(kind, &mut records)?, style, is_formula })?;
                }
                _ => {}
            }
        }
    }

    fn read_value(&self, kind: u16, records: &mut Records) -> Result<Option<Value>> {
        Ok(Some(match kind {
            FORMULA => return Ok(Value::of_formula(records.bytes()?)),
            NUMBER => Value::Number(f64::from_le_bytes(records.bytes()?)),
            SHORT_NUMBER => Value::Number(records.short_number()?),
            ANSWER_OR_ERROR => match records.bytes()? {
                [code, 0] => Value::answer(code),
                [code, _] => Value::error(code),
            },
            SHARED_LABEL => {
                let text = self.globals.shared_strings.get(records.u32()? as usize);
                Value::Text(
                    text.context("it is not a readable xls workbook: a cell's text is missing")?.clone(),
                )
            }
            _ => Value::Text(records.string(self.globals.strings)?.into()),
        }))
    }

    fn content(&self, saved: &Saved) -> Content {
        let style = self.globals.styles.get(usize::from(saved.style));
        let mut bound = None;
        let value =
            saved.value.as_ref().map(|value| match (value, style.and_then(|style| style.date_type)) {
                (Value::Text(text), _) => Data::String(text.to_string()),
                (&Value::Number(days), Some(date_type)) => {
                    Data::DateTime(ExcelDateTime::new(days, date_type, self.globals.counts_from_1904))
                }
                (&Value::Number(number), None) => {
                    bound = style.and_then(|style| style.format.bound(number));
                    Data::Float(number)
                }
            });
        let is_struck = style.is_some_and(|style| style.is_struck);
        Content { value, is_formula: saved.is_formula, is_struck, bound, digits: 0 }
    }
}

fn read_markup(kind: u16, records: &mut Records, filler: &mut Filler) -> Result<()> {
    let mut field = || records.u16().map(usize::from);
    match kind {
        ROW => {
            let row = field()?;
            records.skip(10)?;
            if records.u16()? & HIDDEN_ROW != 0 {
                filler.hide_row(row + 1)?;
            }
        }
        COLUMNS => {
            let columns = field()?..field()? + 1;
            records.skip(4)?;
            if records.u16()? & HIDDEN_COLUMNS != 0 {
                filler.hide_columns(columns)?;
            }
        }
        _ => {
            let count = field()?;
            for _ in 0..count {
                let first_row = field()?;
                let last_row = field()?;
                let column = field()?;
                let _last_column = field()?;
                filler.merge(column, first_row + 1, last_row + 1)?;
            }
        }
    }
    Ok(())
}

impl Workbook for Book {
    fn format(&self) -> &'static str {
        "xls"
    }

    fn sheets(&self) -> Vec<Sheet> {
        self.globals.sheets.clone()
    }

    fn grid(&mut self, position: usize, _: &str) -> Result<Grid> {
        let room = Room::default();
        let mut filler = Filler::new(&room);
        let cells = self.cells(position, &room, &mut filler)?;
        let mut results = Results::default();
        cells.values().filter(|saved| saved.is_formula).for_each(|saved| results.note(&self.content(saved)));
        filler.judge_formulas(results);
        for (place, saved) in &cells {
            filler.push(usize::from(place.row) + 1, place.column.into(), &self.content(saved))?;
        }
        filler.finish()
    }
}
