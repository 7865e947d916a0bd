//! One cell of an ods workbook. Its value is in its attributes, and what it shows is in its paragraphs.

use anyhow::{Context, Result};
use calamine::Data;
use quick_xml::events::BytesStart;

use crate::input::file::workbook::archive::{Node, attribute, count};
use crate::input::file::workbook::cells::Content;
use crate::input::file::workbook::number_format::bound_shown;
use crate::input::file::workbook::ods_styles::{Look, Styles};
use crate::input::file::workbook::room::Room;
use crate::input::read_as::quoted;

/// The longest run of spaces that is written out.
const MAX_SPACES: usize = 1024;

/// A cell whose element is being read.
#[derive(Default)]
pub struct OpenCell {
    pub repeats: usize,
    pub rows_spanned: usize,
    saved: Option<Data>,
    is_formula: bool,
    is_error: bool,
    look: Look,
    /// `None` until a paragraph is met.
    shown: Option<String>,
    /// How many elements are open inside it.
    depth: usize,
    /// Whether the outermost of those is a paragraph, and not a comment or a drawing.
    in_paragraph: bool,
}

impl OpenCell {
    /// `look` is that of its row or column, which its own style replaces.
    pub fn new(tag: &BytesStart, look: Look, styles: &Styles, room: &Room) -> Result<Self> {
        let mut cell = Self { repeats: 1, rows_spanned: 1, look, ..Self::default() };
        for found in tag.attributes() {
            let found = found?;
            let key = found.key.local_name();
            let value = &*found.value;
            let text = || attribute(tag, key.as_ref()).unwrap_or_default();
            let kept_text = || room.take(value.len()).map(|()| text());
            let not_a_number = || format!("a cell has {} in place of a number", quoted(value));
            match key.as_ref() {
                "number-columns-repeated" => cell.repeats = value.parse().ok().with_context(not_a_number)?,
                "number-rows-spanned" => cell.rows_spanned = value.parse().unwrap_or(1),
                "style-name" => cell.look = styles.look(&text()),
                "formula" => cell.is_formula = !value.is_empty(),
                "value-type" => cell.is_error |= value == "error",
                _ if cell.saved.is_some() => {}
                "value" => cell.saved = Some(Data::Float(value.parse().ok().with_context(not_a_number)?)),
                "string-value" => cell.saved = Some(Data::String(kept_text()?)),
                "date-value" | "time-value" => cell.saved = Some(Data::DateTimeIso(kept_text()?)),
                "boolean-value" => cell.saved = Some(Data::Bool(value.eq_ignore_ascii_case("true"))),
                _ => {}
            }
        }
        Ok(cell)
    }

    pub fn is_closed_by(&self, node: &Node) -> bool {
        self.depth == 0 && matches!(node, Node::Close(_))
    }

    /// Takes in a node from inside the cell.
    pub fn visit(&mut self, node: &Node, styles: &Styles, room: &Room) -> Result<()> {
        match *node {
            Node::Open(name, _) if self.depth == 0 => {
                self.depth = 1;
                self.in_paragraph = matches!(name, "p" | "h");
                if self.in_paragraph {
                    self.show(if self.shown.is_some() { "\n" } else { "" }, room)?;
                }
            }
            Node::Open(name, tag) => {
                self.depth += 1;
                match name {
                    "s" => self.show(&" ".repeat(count(tag, "c").unwrap_or(1).min(MAX_SPACES)), room)?,
                    "tab" => self.show("\t", room)?,
                    "line-break" => self.show("\n", room)?,
                    "span" if self.in_paragraph => {
                        let style = attribute(tag, "style-name");
                        self.look.is_struck |= style.is_some_and(|style| styles.look(&style).is_struck);
                    }
                    _ => {}
                }
            }
            Node::Text(text) => self.show(text, room)?,
            Node::Close(_) => {
                self.depth -= 1;
                self.in_paragraph &= self.depth > 0;
            }
        }
        Ok(())
    }

    fn show(&mut self, text: &str, room: &Room) -> Result<()> {
        if self.in_paragraph {
            room.take(text.len())?;
            self.shown.get_or_insert_default().push_str(text);
        }
        Ok(())
    }

    pub fn content(self) -> Content {
        let shown = self.shown.as_deref().unwrap_or_default().trim();
        let is_number = matches!(self.saved, Some(Data::Float(_)));
        let bound = bound_shown(shown).or(self.look.bound).filter(|_| is_number);
        // An error is saved as 0 or as "", whatever the cell's type, and not every program flags it.
        let may_be_error = match &self.saved {
            Some(Data::Float(number)) => self.is_formula || *number == 0.0,
            Some(Data::String(text)) => text.is_empty(),
            _ => self.is_formula,
        };
        let value = match self.saved {
            Some(Data::String(text)) if !text.is_empty() => Some(Data::String(text)),
            _ if self.is_error && shown.is_empty() => Some(Data::String("#ERROR!".into())),
            _ if self.is_error || (may_be_error && names_error(shown)) => self.shown.map(Data::String),
            Some(saved) => Some(saved),
            // A result of "" has at least an empty paragraph.
            None if self.is_formula => self.shown.map(Data::String),
            None => Some(self.shown.map_or(Data::Empty, Data::String)),
        };
        Content { value, is_formula: self.is_formula, is_struck: self.look.is_struck, bound, digits: 0 }
    }
}

/// Whether it is like `#DIV/0!` or `Err:502`, in any language.
fn names_error(shown: &str) -> bool {
    let is_named = shown
        .strip_prefix('#')
        .is_some_and(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '¡' || c == '¿'));
    let is_numbered = shown.split_once(':').is_some_and(|(word, code)| {
        word.starts_with(char::is_alphabetic)
            && code.trim().parse().is_ok_and(|code: u16| (500..600).contains(&code))
    });
    is_named || is_numbered
}
