//! What an xlsx workbook's XML says beyond its values: hidden, merged and struck cells, number
//! formats, whether its formulas await calculation, and how much memory calamine will need for it.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::Result;
use quick_xml::events::BytesStart;

use crate::input::file::workbook::archive::{Archive, COPIES, Node, attribute, count, is_set};
use crate::input::file::workbook::cells::{Filler, sheet_bytes};
use crate::input::file::workbook::number_format::NumberFormat;
use crate::input::file::workbook::room::{ENTRY_BYTES, Room};

pub struct Style {
    pub format: Rc<NumberFormat>,
    pub is_struck: bool,
}

impl Style {
    fn matters(&self) -> bool {
        self.is_struck || self.format.digits > 1 || self.format.has_bound()
    }
}

pub struct Package<'a> {
    archive: Archive<'a>,
    /// The part of each sheet, in the workbook's order.
    sheet_parts: Vec<Option<Rc<str>>>,
    styles: Vec<Style>,
    /// The bytes of the longest shared string.
    longest_string: usize,
    /// Whether its writer asks the spreadsheet to calculate every formula on opening it.
    pub awaits_calculation: bool,
}

#[derive(Default)]
pub struct SheetMarkup<'a> {
    /// The style of each filled cell where it matters, by row number and column.
    pub styles: HashMap<(usize, usize), &'a Style>,
    pub has_formulas: bool,
}

impl<'a> Package<'a> {
    pub fn open(mut archive: Archive<'a>) -> Result<Self> {
        let room = Room::default();
        let mut main = "xl/workbook.xml".to_owned();
        scan_held(&mut archive, "_rels/.rels", &room, |_, tag| {
            if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/relationships/officeDocument")) {
                main = attribute(tag, "Target").unwrap_or_default();
            }
            Ok(())
        })?;
        let (folder, file) = main.split_at(main.rfind('/').map_or(0, |slash| slash + 1));

        let mut targets: HashMap<String, Rc<str>> = HashMap::new();
        scan_held(&mut archive, &format!("{folder}_rels/{file}.rels"), &room, |_, tag| {
            if let Some((id, target)) = attribute(tag, "Id").zip(attribute(tag, "Target")) {
                room.take(folder.len())?;
                let part = if target.starts_with('/') { target } else { format!("{folder}{target}") };
                targets.insert(id, part.into());
            }
            Ok(())
        })?;
        let mut sheet_parts = Vec::new();
        let mut awaits_calculation = false;
        scan_held(&mut archive, &main, &room, |name, tag| {
            match name {
                "sheet" => {
                    let part = attribute(tag, "id").and_then(|id| targets.get(&id).cloned());
                    room.take(sheet_bytes(tag) + part.as_deref().map_or(0, str::len))?;
                    sheet_parts.push(part);
                }
                "calcPr" => awaits_calculation = is_set(tag, "fullCalcOnLoad"),
                _ => {}
            }
            Ok(())
        })?;
        scan_held(&mut archive, &format!("{folder}theme/theme1.xml"), &room, |_, _| Ok(()))?;
        let styles = read_styles(&mut archive, &format!("{folder}styles.xml"), &room)?;
        let longest_string = measure_strings(&mut archive, &format!("{folder}sharedStrings.xml"), &room)?;
        Ok(Self { archive, sheet_parts, styles, longest_string, awaits_calculation })
    }

    /// Gives `filler` what is hidden and merged, and takes room for what calamine keeps as it reads the sheet.
    pub fn sheet(&mut self, position: usize, room: &Room, filler: &mut Filler) -> Result<SheetMarkup<'_>> {
        let mut sheet = SheetMarkup::default();
        let Some(Some(part)) = self.sheet_parts.get(position) else { return Ok(sheet) };
        let has_styles = self.styles.iter().any(Style::matters);
        // A row or cell without an address follows the one before it.
        let mut row = 0_usize;
        let mut next_column = 0;
        let mut styled = None;
        let mut cell_bytes = 0;
        let mut longest_cell = self.longest_string;
        let mut is_formula_kept = false;
        self.archive.scan(part, room, |node| {
            match node {
                Node::Open("row", tag) => {
                    row = count(tag, "r").unwrap_or(row.saturating_add(1));
                    next_column = 0;
                    if is_set(tag, "hidden") {
                        filler.hide_row(row)?;
                    }
                }
                Node::Open("col", tag) if is_set(tag, "hidden") => {
                    if let Some((first, last)) = count(tag, "min").zip(count(tag, "max")) {
                        filler.hide_columns(first.max(1) - 1..last)?;
                    }
                }
                Node::Open("mergeCell", tag) => {
                    let range = attribute(tag, "ref").unwrap_or_default();
                    let corners = range.split_once(':').and_then(|(a, b)| address(a).zip(address(b)));
                    if let Some(((first, column), (last, _))) = corners {
                        filler.merge(column, first, last)?;
                    }
                }
                Node::Open("c", tag) if has_styles => {
                    let place =
                        attribute(tag, "r").and_then(|cell| address(&cell)).unwrap_or((row, next_column));
                    next_column = place.1 + 1;
                    let style = self.styles.get(count(tag, "s").unwrap_or(0));
                    styled = style.filter(|style| style.matters()).map(|style| (place, style));
                }
                Node::Open("v" | "is", _) if styled.is_some() => {
                    room.take(ENTRY_BYTES)?;
                    sheet.styles.extend(styled.take());
                }
                Node::Open("f", tag) => {
                    sheet.has_formulas = true;
                    // Other cells refer to a shared formula or an array's.
                    is_formula_kept = attribute(tag, "ref").is_some();
                    room.take(if is_formula_kept { 2 * ENTRY_BYTES } else { 0 })?;
                }
                Node::Text(text) => {
                    cell_bytes += text.len();
                    longest_cell = longest_cell.max(cell_bytes);
                    room.take(if is_formula_kept { text.len() } else { 0 })?;
                }
                Node::Close("f") => is_formula_kept = false,
                Node::Close("c") => cell_bytes = 0,
                _ => {}
            }
            Ok(())
        })?;
        room.take(COPIES * longest_cell)?;
        Ok(sheet)
    }
}

/// Calls `visit` with each element of a part that both calamine and the visitor may keep whole.
fn scan_held(
    archive: &mut Archive,
    part: &str,
    room: &Room,
    mut visit: impl FnMut(&str, &BytesStart) -> Result<()>,
) -> Result<()> {
    archive.scan(part, room, |node| match node {
        Node::Open(name, tag) => room.take(2 * (ENTRY_BYTES + tag.len())).and_then(|()| visit(name, tag)),
        Node::Text(text) => room.take(text.len()),
        Node::Close(_) => Ok(()),
    })
}

/// Takes room for the shared strings, which calamine holds, and returns the bytes of the longest.
fn measure_strings(archive: &mut Archive, part: &str, room: &Room) -> Result<usize> {
    let mut total = 0;
    let mut length = 0;
    let mut longest = 0;
    archive.scan(part, room, |node| {
        match node {
            Node::Text(text) => length += text.len(),
            Node::Close("si") => {
                total += ENTRY_BYTES + length;
                longest = longest.max(length);
                length = 0;
            }
            _ => {}
        }
        Ok(())
    })?;
    room.take(total + COPIES * longest)?;
    Ok(longest)
}

fn read_styles(archive: &mut Archive, part: &str, room: &Room) -> Result<Vec<Style>> {
    let mut formats = HashMap::new();
    let mut struck_fonts = Vec::new();
    let mut styles = Vec::new();
    let mut in_cell_styles = false;
    // calamine copies a format and a font's name into each style.
    let mut longest_text = 0;
    scan_held(archive, part, room, |name, tag| {
        if matches!(name, "numFmt" | "name") {
            longest_text = longest_text.max(tag.len());
        } else if matches!(name, "xf" | "font" | "fill" | "border") {
            room.take(size_of::<calamine::Style>() + 2 * longest_text)?;
        }
        match name {
            "numFmt" => {
                room.take(NumberFormat::BYTES)?;
                let format = NumberFormat::parse(&attribute(tag, "formatCode").unwrap_or_default());
                formats.insert(attribute(tag, "numFmtId"), Rc::new(format));
            }
            "font" => struck_fonts.push(false),
            "strike" if attribute(tag, "val").is_none() || is_set(tag, "val") => {
                struck_fonts.last_mut().into_iter().for_each(|is_struck| *is_struck = true);
            }
            "cellXfs" | "cellStyleXfs" => in_cell_styles = name == "cellXfs",
            "xf" if in_cell_styles => styles.push(Style {
                format: formats.get(&attribute(tag, "numFmtId")).cloned().unwrap_or_default(),
                is_struck: count(tag, "fontId").is_some_and(|font| struck_fonts.get(font) == Some(&true)),
            }),
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// The row number and zero-based column of an address like `B7`.
fn address(text: &str) -> Option<(usize, usize)> {
    let (letters, digits) =
        text.split_at(text.find(|c: char| !c.is_ascii_uppercase()).filter(|&at| at <= 3)?);
    let column = letters.bytes().fold(0, |column, letter| 26 * column + usize::from(letter - b'A') + 1);
    digits.parse().ok().zip(column.checked_sub(1))
}
