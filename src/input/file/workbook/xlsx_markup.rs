//! What an xlsx workbook's XML says beyond its values: hidden, merged and struck cells, numbers
//! shown with leading zeros, and whether its formulas await calculation.

use std::collections::HashMap;

use anyhow::Result;

use crate::input::cells::grid::Markup;
use crate::input::file::workbook::archive::{Archive, attribute, count, is_set};

#[derive(Clone, Copy, Default)]
struct Style {
    /// The digits of a format like `0000`; 0 for any other format.
    digits: usize,
    is_struck: bool,
}

pub struct Package<'a> {
    archive: Archive<'a>,
    /// The part of each sheet, in the workbook's order.
    sheet_parts: Vec<Option<String>>,
    styles: Vec<Style>,
    /// Whether its writer asks the spreadsheet to calculate every formula on opening it.
    pub awaits_calculation: bool,
}

#[derive(Default)]
pub struct SheetMarkup {
    pub markup: Markup,
    /// The digits of each zero-padded cell, by row number and column.
    pub digits: HashMap<(usize, usize), usize>,
    pub has_formulas: bool,
}

impl<'a> Package<'a> {
    pub fn open(mut archive: Archive<'a>) -> Result<Self> {
        let mut main = "xl/workbook.xml".to_owned();
        archive.scan("_rels/.rels", |_, tag| {
            if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/relationships/officeDocument")) {
                main = attribute(tag, "Target").unwrap_or_default();
            }
        })?;
        let (folder, file) = main.split_at(main.rfind('/').map_or(0, |slash| slash + 1));

        let mut ids = Vec::new();
        let mut awaits_calculation = false;
        archive.scan(&main, |name, tag| match name {
            "sheet" => ids.push(attribute(tag, "id")),
            "calcPr" => awaits_calculation = is_set(tag, "fullCalcOnLoad"),
            _ => {}
        })?;
        let mut targets = HashMap::new();
        archive.scan(&format!("{folder}_rels/{file}.rels"), |_, tag| {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        })?;
        let part = |id: Option<String>| {
            let target = targets.get(&id?)?;
            Some(if target.starts_with('/') { target.clone() } else { format!("{folder}{target}") })
        };
        let sheet_parts = ids.into_iter().map(part).collect();
        let styles = read_styles(&mut archive, &format!("{folder}styles.xml"))?;
        Ok(Self { archive, sheet_parts, styles, awaits_calculation })
    }

    pub fn sheet(&mut self, position: usize) -> Result<SheetMarkup> {
        let mut sheet = SheetMarkup::default();
        let Some(Some(part)) = self.sheet_parts.get(position) else { return Ok(sheet) };
        let has_styles = self.styles.iter().any(|style| style.digits > 1 || style.is_struck);
        // A row or cell without an address follows the one before it.
        let mut row = 0_usize;
        let mut next_column = 0;
        self.archive.scan(part, |name, tag| match name {
            "row" => {
                row = count(tag, "r").unwrap_or(row.saturating_add(1));
                next_column = 0;
                sheet.markup.hidden_rows.extend(is_set(tag, "hidden").then_some(row));
            }
            "col" if is_set(tag, "hidden") => {
                let ends = count(tag, "min").zip(count(tag, "max"));
                sheet.markup.hidden_columns.extend(ends.map(|(first, last)| first.max(1) - 1..last));
            }
            "mergeCell" => {
                let range = attribute(tag, "ref").unwrap_or_default();
                let corners = range.split_once(':').and_then(|(a, b)| address(a).zip(address(b)));
                sheet
                    .markup
                    .merged
                    .extend(corners.map(|((first, column), (last, _))| ((column, first), last)));
            }
            "c" if has_styles => {
                let place = attribute(tag, "r").and_then(|cell| address(&cell)).unwrap_or((row, next_column));
                next_column = place.1 + 1;
                let style =
                    count(tag, "s").and_then(|style| self.styles.get(style).copied()).unwrap_or_default();
                sheet.digits.extend((style.digits > 1).then_some((place, style.digits)));
                sheet.markup.struck.extend(style.is_struck.then_some(place));
            }
            "f" => sheet.has_formulas = true,
            _ => {}
        })?;
        Ok(sheet)
    }
}

fn read_styles(archive: &mut Archive, part: &str) -> Result<Vec<Style>> {
    let mut formats = HashMap::new();
    let mut struck_fonts = Vec::new();
    let mut styles = Vec::new();
    let mut in_cell_styles = false;
    archive.scan(part, |name, tag| match name {
        "numFmt" => {
            let zeros = attribute(tag, "formatCode").filter(|code| code.bytes().all(|byte| byte == b'0'));
            formats.insert(attribute(tag, "numFmtId"), zeros.map_or(0, |code| code.len().min(40)));
        }
        "font" => struck_fonts.push(false),
        "strike" if attribute(tag, "val").is_none() || is_set(tag, "val") => {
            struck_fonts.last_mut().into_iter().for_each(|is_struck| *is_struck = true);
        }
        "cellXfs" | "cellStyleXfs" => in_cell_styles = name == "cellXfs",
        "xf" if in_cell_styles => styles.push(Style {
            digits: *formats.get(&attribute(tag, "numFmtId")).unwrap_or(&0),
            is_struck: count(tag, "fontId").is_some_and(|font| struck_fonts.get(font) == Some(&true)),
        }),
        _ => {}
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
