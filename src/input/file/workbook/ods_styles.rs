//! The styles of an ods workbook, as far as they strike a cell through, show a sign like `<` with
//! its number, or hide a sheet.

use std::collections::HashMap;

use anyhow::Result;

use crate::input::cells::grid::Mark;
use crate::input::file::workbook::archive::{Node, attribute};
use crate::input::file::workbook::number_format::bound_shown;
use crate::input::file::workbook::room::{ENTRY_BYTES, Room};

/// Ends the search through styles that inherit from each other in a circle.
const MAX_ANCESTORS: usize = 32;

#[derive(Default)]
struct Style {
    parent: Option<String>,
    /// The name of the style that formats its numbers.
    number_style: Option<String>,
    is_struck: Option<bool>,
    hides_sheet: bool,
    /// The sign in a number style's text.
    bound: Option<Mark>,
    /// Whether other styles take over for some values.
    is_conditional: bool,
}

/// What a style, with those it inherits from, does to a cell.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub is_struck: bool,
    pub bound: Option<Mark>,
}

#[derive(Default)]
pub struct Styles {
    by_name: HashMap<String, Style>,
    /// The style that is being read, with its name.
    unfinished: Option<(String, Style)>,
}

impl Styles {
    pub fn visit(&mut self, node: &Node, room: &Room) -> Result<()> {
        match (node, &mut self.unfinished) {
            (Node::Open("style" | "number-style" | "percentage-style", tag), _) => {
                room.take(4 * ENTRY_BYTES + tag.len())?;
                let style = Style {
                    parent: attribute(tag, "parent-style-name"),
                    number_style: attribute(tag, "data-style-name"),
                    ..Style::default()
                };
                self.unfinished = attribute(tag, "name").map(|name| (name, style));
            }
            (Node::Open("text-properties", tag), Some((_, style))) => {
                let line =
                    attribute(tag, "text-line-through-style").or(attribute(tag, "text-line-through-type"));
                style.is_struck = line.map(|line| line != "none");
            }
            (Node::Open("table-properties", tag), Some((_, style))) => {
                style.hides_sheet = attribute(tag, "display").is_some_and(|display| display == "false");
            }
            (Node::Open("map", _), Some((_, style))) => style.is_conditional = true,
            (Node::Text(text), Some((_, style))) => style.bound = style.bound.or(bound_shown(text)),
            (Node::Close("style" | "number-style" | "percentage-style"), _) => {
                self.by_name.extend(self.unfinished.take());
            }
            _ => {}
        }
        Ok(())
    }

    pub fn hides_sheet(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(|style| style.hides_sheet)
    }

    pub fn look(&self, name: &str) -> Look {
        let lineage = || {
            std::iter::successors(self.by_name.get(name), |style| self.by_name.get(style.parent.as_ref()?))
                .take(MAX_ANCESTORS)
        };
        let number_style = lineage().find_map(|style| self.by_name.get(style.number_style.as_ref()?));
        Look {
            is_struck: lineage().find_map(|style| style.is_struck).unwrap_or(false),
            bound: number_style.filter(|style| !style.is_conditional).and_then(|style| style.bound),
        }
    }
}
