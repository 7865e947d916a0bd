//! A cell with its type. Text is parsed here, once, and every later step asks the cell.

use crate::input::cells::numbers::DecimalMark;

const MISSING_CODES: [&str; 6] = ["NA", "N/A", "#N/A", "<NA>", ".", "#NULL!"];
const YES: [&str; 5] = ["yes", "y", "true", "t", "present"];
const NO: [&str; 5] = ["no", "n", "false", "f", "absent"];

/// Which decimal marks can read a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// Either, to the same value: a whole number, or a workbook's own.
    Plain,
    Only(DecimalMark),
    /// Like `1,234`, where the other mark would take this one to group thousands.
    Unclear(DecimalMark),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Blank, or a code for a missing value.
    Missing,
    Number(Notation),
    /// NaN or an infinity.
    NotFinite,
    /// Yes or no.
    Answer,
    Text,
    /// A workbook's date or time.
    Date,
    /// A workbook's formula that was saved without its result.
    Uncalculated,
}

/// What a cell says of a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Measured {
    /// A number.
    Value(f64),
    /// A non-detect, with its limit.
    Below(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub kind: Kind,
    /// A number, with an unclear mark taken as decimal; 1 for yes and 0 for no.
    pub value: f64,
}

impl<'a> Cell<'a> {
    pub const BLANK: Cell<'static> = Cell::of_kind("", Kind::Missing);

    /// A cell that holds no number.
    pub const fn of_kind(text: &'a str, kind: Kind) -> Self {
        Self { text, kind, value: 0.0 }
    }

    /// A workbook's number, which `text` only shows.
    pub fn of_number(text: &'a str, value: f64) -> Self {
        Self::written(text, value, Notation::Plain)
    }

    fn written(text: &'a str, value: f64, notation: Notation) -> Self {
        let kind = if value.is_finite() { Kind::Number(notation) } else { Kind::NotFinite };
        Self { text, kind, value }
    }

    pub fn parse(text: &'a str) -> Self {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let is_among = |words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
        if let Some(number) = Self::parse_number(text) {
            number
        } else if text.is_empty() || is_among(&MISSING_CODES) {
            Self::of_kind(text, Kind::Missing)
        } else if is_among(&YES) || is_among(&NO) {
            Self { text, kind: Kind::Answer, value: f64::from(is_among(&YES)) }
        } else {
            Self::of_kind(text, Kind::Text)
        }
    }

    fn parse_number(text: &'a str) -> Option<Self> {
        use DecimalMark::{Comma, Point};
        let Some(at) = text.rfind(['.', ',']) else {
            return Point.parse(text).map(|value| Self::written(text, value, Notation::Plain));
        };
        let last = if text[at..].starts_with('.') { Point } else { Comma };
        let may_group = text.len() - at == 4;
        let as_decimal = last.parse(text);
        let as_grouped = may_group.then(|| last.other().parse(text)).flatten();
        match (as_decimal, as_grouped) {
            (Some(value), Some(_)) => Some(Self::written(text, value, Notation::Unclear(last))),
            (Some(value), None) => Some(Self::written(text, value, Notation::Only(last))),
            (None, Some(value)) => Some(Self::written(text, value, Notation::Only(last.other()))),
            (None, None) => None,
        }
    }

    pub fn is_missing(self) -> bool {
        self.kind == Kind::Missing
    }

    pub fn is_number(self) -> bool {
        matches!(self.kind, Kind::Number(_))
    }

    /// The number under this decimal mark, if that mark can read it.
    pub fn number(self, mark: DecimalMark) -> Option<f64> {
        match self.kind {
            Kind::Number(Notation::Only(own)) if own != mark => None,
            Kind::Number(Notation::Unclear(own)) if own != mark => Some((1000.0 * self.value).round()),
            Kind::Number(_) => Some(self.value),
            _ => None,
        }
    }

    /// The number under whichever mark it shows: evidence about the layout, never a value.
    pub fn rough_number(self) -> Option<f64> {
        self.is_number().then_some(self.value)
    }

    /// A whole number from 0 up, such as `2`, `2.0` or `2,0`.
    pub fn whole(self) -> Option<usize> {
        self.rough_number()
            .filter(|number| *number >= 0.0 && number.fract() == 0.0)
            .map(|whole| whole as usize)
    }

    pub fn is_unclear(self) -> bool {
        matches!(self.kind, Kind::Number(Notation::Unclear(_)))
    }

    pub fn is_fraction(self) -> bool {
        self.is_number() && self.whole().is_none()
    }

    /// The `0.5` of `<0.5`.
    pub fn after_less_than(self) -> Option<&'a str> {
        let rest = self.text.strip_prefix(['<', '≤']).filter(|_| self.kind == Kind::Text)?;
        Some(rest.trim_start_matches('=').trim_start())
    }

    /// The number that the cell holds, or that it says its value is below.
    pub fn or_limit(self) -> Self {
        self.after_less_than().map(Self::parse).filter(|limit| limit.is_number()).unwrap_or(self)
    }

    /// Whether it is like `<0.5` or `ND`, and no heading such as `LOD` or the element `Nd`.
    pub fn is_non_detect_result(self) -> bool {
        let is_word = ["ND", "nd", "n.d.", "N.D.", "BDL", "bdl"].contains(&self.text);
        self.kind == Kind::Text && (is_word || self.after_less_than().is_some_and(|rest| !rest.is_empty()))
    }

    /// 1 for yes and 0 for no.
    pub fn answer(self) -> Option<f64> {
        (self.kind == Kind::Answer).then_some(self.value)
    }

    /// Whether it is what the user typed in a flag, where `-999` stands for `-999.0` too.
    pub fn matches(self, typed: Cell) -> bool {
        let is_padded = |cell: Cell| cell.is_number() && cell.text.contains(['.', ',']);
        let is_clear = |cell: Cell| matches!(cell.kind, Kind::Number(Notation::Plain | Notation::Only(_)));
        let is_same_whole = is_clear(self) && is_clear(typed) && self.value == typed.value;
        self.text == typed.text
            || (is_same_whole && self.value.fract() == 0.0 && (is_padded(self) || is_padded(typed)))
    }
}

/// Whether two or more cells read 1, 2, 3, … or 0, 1, 2, ….
pub fn counts_up(cells: &[Cell]) -> bool {
    let is_count = |cell: &Cell, count| cell.whole() == Some(count) && !cell.text.contains(['.', ',']);
    let from = |first: usize| (first..).zip(cells).all(|(count, cell)| is_count(cell, count));
    cells.len() >= 2 && (from(0) || from(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_gives_under_each_mark_what_that_mark_parses() {
        let texts =
            "7|7.5|7,5|−7,5e1|1,234|1.234|0,234|1.234,5|1,234.567|1,234,567|1 234|1 234,567|-12.500|1,2,3|x";
        for text in texts.split('|') {
            for &mark in DecimalMark::ALL {
                assert_eq!(Cell::parse(text).number(mark), mark.parse(text), "{text} with a {mark}");
            }
        }
    }

    #[test]
    fn a_code_matches_its_padded_form_and_no_other_label() {
        let matches = |cell, typed| Cell::parse(cell).matches(Cell::parse(typed));
        assert!(matches("-999.0", "-999") && matches("-999,00", "-999"));
        assert!(!matches("1,000", "1") && !matches("01", "1") && !matches("1.10", "1.1"));
    }
}
