//! Plain-text output: aligned tables for people, and JSON for programs.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::render::table::{Align, Table};

pub fn json(value: &impl Serialize) -> serde_json::Result<String> {
    // serde_json leaves the control characters above U+001F raw, and a terminal may obey them.
    let text = serde_json::to_string_pretty(value)? + "\n";
    let is_raw = |c: char| c.is_control() && c != '\n';
    if !text.contains(is_raw) {
        return Ok(text);
    }
    Ok(text.chars().map(|c| if is_raw(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect())
}

/// Lines of a label and a text, with the texts aligned.
pub fn labelled(lines: &[(&str, String)]) -> String {
    let width = lines.iter().map(|(label, _)| label.width() + 1).max().unwrap_or(0);
    lines.iter().map(|(label, text)| format!("{:width$} {text}\n", format!("{label}:"))).collect()
}

pub fn table(table: &Table) -> String {
    let headings: Vec<String> = table.columns.iter().map(|column| column.heading.clone()).collect();
    let rows: Vec<&Vec<String>> =
        std::iter::once(&headings).chain(table.rows.iter().map(|row| &row.cells)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();

    let mut output = String::new();
    for row in rows {
        let mut line = String::new();
        for ((cell, column), width) in row.iter().zip(&table.columns).zip(&widths) {
            let padding = " ".repeat(width - cell.width());
            line += &if column.align == Align::Right {
                format!("{padding}{cell}  ")
            } else {
                format!("{cell}{padding}  ")
            };
        }
        output += line.trim_end();
        output.push('\n');
    }
    output
}
