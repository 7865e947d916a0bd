//! What the sheets of an xls workbook share: their list, strings and styles.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, bail};
use calamine::{ExcelDateTimeType, Sheet, SheetType, SheetVisible};

use crate::input::file::workbook::biff::{BEGIN, END, Records, Strings};
use crate::input::file::workbook::cells::sheet_bytes;
use crate::input::file::workbook::number_format::NumberFormat;
use crate::input::file::workbook::room::{ENTRY_BYTES, Room};

const DATE_MODE: u16 = 0x0022;
const PASSWORD: u16 = 0x002F;
const FONT: u16 = 0x0031;
const CODE_PAGE: u16 = 0x0042;
const SHEET: u16 = 0x0085;
const STYLE: u16 = 0x00E0;
const SHARED_STRINGS: u16 = 0x00FC;
const FORMAT: u16 = 0x041E;

/// The versions that [`BEGIN`] gives for Excel 2 to 95.
const OLD_VERSIONS: [u16; 6] = [0x0002, 0x0007, 0x0200, 0x0300, 0x0400, 0x0500];
const STRUCK_FONT: u16 = 0x0008;
/// No font has this index.
const SKIPPED_FONT: usize = 4;

pub struct Style {
    pub format: Rc<NumberFormat>,
    pub date_type: Option<ExcelDateTimeType>,
    pub is_struck: bool,
}

#[derive(Default)]
pub struct Globals {
    pub sheets: Vec<Sheet>,
    /// Where each sheet starts in the stream.
    pub offsets: Vec<usize>,
    pub strings: Strings,
    pub shared_strings: Vec<Rc<str>>,
    pub styles: Vec<Style>,
    pub counts_from_1904: bool,
}

impl Globals {
    pub fn read(stream: &[u8], room: &Room) -> Result<Self> {
        let mut globals = Self::default();
        let mut struck_fonts = Vec::new();
        let mut formats = HashMap::new();
        // The font and format of each style, which may come before them.
        let mut style_ids = Vec::new();
        let mut records = Records::new(stream);
        loop {
            match records.advance()? {
                END => break,
                BEGIN => globals.strings.are_unicode = !OLD_VERSIONS.contains(&records.u16()?),
                PASSWORD => bail!("it has a password; save a copy without one"),
                DATE_MODE => globals.counts_from_1904 = records.u16()? == 1,
                CODE_PAGE => {
                    let id = records.u16()?;
                    let encoding =
                        codepage::to_encoding(id).filter(|encoding| encoding.is_ascii_compatible());
                    globals.strings.code_page = encoding.unwrap_or(globals.strings.code_page);
                }
                FONT => {
                    room.take(1)?;
                    if struck_fonts.len() == SKIPPED_FONT {
                        struck_fonts.push(false);
                    }
                    let _height = records.u16()?;
                    struck_fonts.push(records.u16()? & STRUCK_FONT != 0);
                }
                FORMAT => {
                    room.take(NumberFormat::BYTES)?;
                    let id = records.u16()?;
                    let strings = globals.strings;
                    let code = if strings.are_unicode {
                        records.string(strings)
                    } else {
                        records.short_string(strings)
                    };
                    formats.insert(id, Rc::new(NumberFormat::parse(&code?)));
                }
                STYLE => {
                    room.take(4 * ENTRY_BYTES)?;
                    style_ids.push((records.u16()?, records.u16()?));
                }
                SHEET => globals.read_sheet(&mut records, room)?,
                SHARED_STRINGS => {
                    let _counts = records.bytes::<8>()?;
                    while records.has_more()? {
                        let text = records.string(globals.strings)?;
                        room.take(ENTRY_BYTES + text.len())?;
                        globals.shared_strings.push(text.into());
                    }
                }
                _ => {}
            }
        }
        for (font, id) in style_ids {
            let format = formats.get(&id).cloned().unwrap_or_else(|| NumberFormat::built_in(id).into());
            let is_struck = struck_fonts.get(usize::from(font)) == Some(&true);
            globals.styles.push(Style { date_type: format.date_type(), format, is_struck });
        }
        Ok(globals)
    }

    fn read_sheet(&mut self, records: &mut Records, room: &Room) -> Result<()> {
        self.offsets.push(records.u32()? as usize);
        let visible = if records.u8()? & 3 == 0 { SheetVisible::Visible } else { SheetVisible::Hidden };
        // Charts, macros and modules alike hold no table.
        let typ = if records.u8()? == 0 { SheetType::WorkSheet } else { SheetType::ChartSheet };
        let name = records.short_string(self.strings).context("a sheet's name is damaged")?.replace('\0', "");
        room.take(sheet_bytes(&name))?;
        self.sheets.push(Sheet { name, typ, visible });
        Ok(())
    }
}
