//! A document as GitHub-flavoured Markdown.

use anyhow::Result;
use pulldown_cmark::{Event, Tag};

use crate::render::document::{Document, ExhibitKind, events, is_reference};
use crate::render::table::{Align, Table};

/// A table of more columns is shown one group of columns at a time.
const WIDEST: usize = 12;

pub fn to_markdown(document: &Document) -> Result<String> {
    let mut text = convert(document, &document.markdown)?;
    while text.contains("\n\n\n") {
        text = text.replace("\n\n\n", "\n\n");
    }
    Ok(text.trim().to_owned() + "\n")
}

/// Copies the source, but for its mathematics, exhibits and references.
fn convert(document: &Document, source: &str) -> Result<String> {
    let mut output = String::new();
    let mut copied = 0;
    for (event, span) in events(source) {
        let replacement = match event {
            _ if span.start < copied => continue,
            // GitHub reads Markdown inside bare dollars, so these are its protected forms.
            Event::InlineMath(formula) => format!("$`{formula}`$"),
            Event::DisplayMath(formula) => format!("```math\n{}\n```", formula.trim()),
            Event::Start(Tag::Image { dest_url, .. }) => exhibit(document, &dest_url)?,
            Event::Start(Tag::Link { dest_url, .. }) if is_reference(&source[span.clone()]) => {
                document.reference(&dest_url)?
            }
            _ => continue,
        };
        output += &(source[copied..span.start].to_owned() + &replacement);
        copied = span.end;
    }
    Ok(output + &source[copied..])
}

fn exhibit(document: &Document, link: &str) -> Result<String> {
    let placement = &document.exhibit(link)?.placement;
    let title = document.reference(link)?;
    let caption = format!("**{title}.** {}{}", convert(document, &placement.caption)?, document.caveat);
    if placement.kind == ExhibitKind::Figure {
        return Ok(format!("![{title}]({})\n\n{caption}", placement.file()));
    }
    let table = document.table(&placement.name)?;
    let mut blocks = vec![caption];
    for columns in parts(table) {
        blocks.push(grid(document, table, &columns)?);
    }
    if !table.note.is_empty() {
        blocks.push(format!("<sub>{}</sub>", convert(document, &table.note)?));
    }
    Ok(blocks.join("\n\n"))
}

/// The columns of each grid in which the table is shown. Every grid repeats the labels.
fn parts(table: &Table) -> Vec<Vec<usize>> {
    let group = |column: usize| &table.columns[column].group;
    let all: Vec<usize> = (0..table.columns.len()).collect();
    let (labels, grouped): (Vec<usize>, Vec<usize>) =
        all.iter().partition(|&&column| group(column).is_empty());
    if all.len() <= WIDEST || grouped.is_empty() {
        return vec![all];
    }
    grouped.chunk_by(|&a, &b| group(a) == group(b)).map(|columns| [&labels, columns].concat()).collect()
}

fn grid(document: &Document, table: &Table, columns: &[usize]) -> Result<String> {
    let line = |cell: &dyn Fn(usize) -> String| {
        let cells = columns.iter().map(|&at| Ok(convert(document, &cell(at))?.replace('|', "\\|")));
        anyhow::Ok(format!("| {} |", cells.collect::<Result<Vec<_>>>()?.join(" | ")))
    };
    let heading = |at: usize| match table.columns[at].group.as_str() {
        "" => table.columns[at].heading.clone(),
        group => format!("{group}<br>{}", table.columns[at].heading),
    };
    let rule = |at: usize| if table.columns[at].align == Align::Right { "--:" } else { ":--" }.to_owned();
    let mut lines = vec![line(&heading)?, line(&rule)?];
    for row in &table.rows {
        lines.push(line(&|at| row.cells[at].clone())?);
    }
    Ok(lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    #[test]
    fn exhibits_are_numbered_as_they_come_unless_fixed() {
        let source = "See [](#c), [](#b) and $T^*$.\n\n![A.](figure:a \"1\")\n\n![B.](figure:b)\n\n## Appendix\n\n![C.](figure:c)";
        let text = to_markdown(&Document::new(source.into(), BTreeMap::new(), String::new())).unwrap();
        assert!(
            text.starts_with("See Figure A1, Figure R1 and $`T^*`$.\n\n![Figure 1](figures/a.png)"),
            "{text}"
        );
        assert!(to_markdown(&Document::new("[](#absent)".into(), BTreeMap::new(), String::new())).is_err());
    }
}
