//! Tables saved as HTML or XML, often under a workbook's name. They are recognised, and not read.

use anyhow::{Result, bail};

/// The start of a file that is searched. A page's styles may come before its table.
const SAMPLE_BYTES: usize = 1 << 16;

pub fn refuse_markup_text(text: &str) -> Result<()> {
    let text = text.trim_start();
    let start = text[..text.floor_char_boundary(SAMPLE_BYTES)].to_ascii_lowercase();
    let has = |part: &str| start.contains(part);
    let is_web_archive = start.starts_with("mime-version:") && has("multipart/related");
    if !start.starts_with('<') && !is_web_archive {
        return Ok(());
    }
    let has_html_table = has("<table") && has("<tr");
    let kind = if has("<office:document") {
        "a flat OpenDocument file (fods)"
    } else if has("urn:schemas-microsoft-com:office:spreadsheet") && (has("<workbook") || has(":workbook ")) {
        "an Excel 2003 XML spreadsheet (SpreadsheetML)"
    } else if is_web_archive || has_html_table || has("<html") || has("<!doctype html") {
        "a web page (HTML)"
    } else if start.starts_with("<?xml") {
        "an XML document"
    } else {
        return Ok(());
    };
    bail!("it is {kind}, whatever its name says; open it in a spreadsheet, and save it as xlsx, ods or CSV")
}
