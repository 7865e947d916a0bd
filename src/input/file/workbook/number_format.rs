//! What an Excel number format, such as `"<"0.0` or `yyyy-mm-dd`, says of a cell's number.

use std::cmp::Ordering;

use calamine::ExcelDateTimeType;

use crate::input::cells::grid::Mark;

/// Excel's own limits.
const MAX_SECTIONS: usize = 4;
const MAX_CHARACTERS: usize = 255;
const MAX_DIGITS: usize = 40;

/// A test like `[<0.5]`.
#[derive(Clone, Copy)]
struct Condition {
    accepted: &'static [Ordering],
    threshold: f64,
}

impl Condition {
    fn parse(text: &str) -> Option<Self> {
        use Ordering::{Equal, Greater, Less};
        let (operator, number) = text.split_at(text.find(|c| !"<=>".contains(c))?);
        let accepted: &[Ordering] = match operator {
            "<" => &[Less],
            "<=" => &[Less, Equal],
            "=" => &[Equal],
            "<>" => &[Less, Greater],
            ">=" => &[Greater, Equal],
            ">" => &[Greater],
            _ => return None,
        };
        Some(Self { accepted, threshold: number.trim().parse().ok()? })
    }

    fn holds(self, number: f64) -> bool {
        number.partial_cmp(&self.threshold).is_some_and(|order| self.accepted.contains(&order))
    }
}

/// A part of a format, between semicolons.
#[derive(Default)]
struct Section {
    condition: Option<Condition>,
    bound: Option<Mark>,
    /// What is neither quoted, escaped nor in brackets, in lower case.
    codes: String,
    /// Whether it has a code like `[h]`.
    is_elapsed: bool,
}

#[derive(Default)]
pub struct NumberFormat {
    sections: Vec<Section>,
    /// The digits of a format like `0000`; 0 for any other format.
    pub digits: usize,
}

/// The mark of a number that is shown with `text`, if that has a sign like `<`.
pub fn bound_shown(text: &str) -> Option<Mark> {
    text.chars().find_map(|sign| match sign {
        '<' | '≤' => Some(Mark::ShownBelow),
        '>' | '≥' => Some(Mark::ShownAbove),
        _ => None,
    })
}

impl NumberFormat {
    /// The most that a format holds in memory.
    pub const BYTES: usize = 1024;

    pub fn parse(code: &str) -> Self {
        let mut sections = Vec::new();
        let mut section = Section::default();
        let mut characters = code.chars().take(MAX_CHARACTERS);
        while let Some(character) = characters.next() {
            let mut shown = String::new();
            match character {
                ';' => sections.push(std::mem::take(&mut section)),
                '"' => shown.extend(characters.by_ref().take_while(|&c| c != '"')),
                '\\' | '*' => shown.extend(characters.next()),
                // A space as wide as the next character.
                '_' => _ = characters.next(),
                '[' => {
                    let inside: String = characters.by_ref().take_while(|&c| c != ']').collect();
                    section.condition = section.condition.or(Condition::parse(&inside));
                    section.is_elapsed |= !inside.is_empty() && inside.chars().all(|c| "hmsHMS".contains(c));
                }
                _ => {
                    shown.push(character);
                    section.codes.push(character.to_ascii_lowercase());
                }
            }
            section.bound = section.bound.or(bound_shown(&shown));
        }
        sections.push(section);
        sections.truncate(MAX_SECTIONS);
        sections.shrink_to_fit();
        let is_padding = code.bytes().all(|byte| byte == b'0');
        Self { sections, digits: if is_padding { code.len().min(MAX_DIGITS) } else { 0 } }
    }

    /// A format that a workbook names by its id alone. Only dates and times matter among them.
    pub fn built_in(id: u16) -> Self {
        match id {
            14..=22 | 27..=36 | 45 | 47 | 50..=58 => Self::parse("d"),
            46 => Self::parse("[h]"),
            _ => Self::default(),
        }
    }

    pub fn date_type(&self) -> Option<ExcelDateTimeType> {
        let first = self.sections.first()?;
        if first.is_elapsed {
            return Some(ExcelDateTimeType::TimeDelta);
        }
        let codes = first.codes.replace("general", "").replace("e+", "").replace("e-", "");
        // Beside the familiar ones, `b`, `e` and `g` are eras, and `aaa` is a day of the week.
        let is_date = codes.contains(['d', 'm', 'y', 'h', 's', 'b', 'e', 'g']) || codes.contains("aaa");
        is_date.then_some(ExcelDateTimeType::DateTime)
    }

    pub fn has_bound(&self) -> bool {
        self.sections.iter().any(|section| section.bound.is_some())
    }

    /// The sign that is shown with `number`. Without conditions, the sections are for positive
    /// numbers, negative ones, zero and text.
    pub fn bound(&self, number: f64) -> Option<Mark> {
        let mut sections = self.sections.iter();
        let section = if self.sections.first()?.condition.is_some() {
            sections.find(|section| section.condition.is_none_or(|condition| condition.holds(number)))
        } else if number < 0.0 {
            sections.nth(1).or(self.sections.first())
        } else if number == 0.0 {
            sections.nth(2).or(self.sections.first())
        } else {
            sections.next()
        };
        section?.bound
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sign_counts_only_where_it_is_shown() {
        let below = Some(Mark::ShownBelow);
        for (code, number, expected) in [
            ("\"<\"0.0", 2.0, below),
            ("\\<0.0", 2.0, below),
            ("< General", 2.0, below),
            ("\">\"0", 2.0, Some(Mark::ShownAbove)),
            ("[<2]\"<2\";0.0", 1.0, below),
            ("[<2]\"<2\";0.0", 2.0, None),
            ("[Red][<2]0.00;0.0", 1.0, None),
            ("0.0;\"<\"0.0", -2.0, below),
            ("0.0;-0.0;\"<LOD\"", 0.0, below),
            ("0.0;-0.0;\"<LOD\"", 2.0, None),
            ("_<0.0", 2.0, None),
        ] {
            assert_eq!(NumberFormat::parse(code).bound(number), expected, "{number} as {code}");
        }
    }

    #[test]
    fn quoted_units_colours_and_exponents_are_no_dates() {
        for code in ["General", "0.0\" mg\"", "0.0\\g", "[Red]0.0", "0.00E+00", "[$-409]0", "@"] {
            assert_eq!(NumberFormat::parse(code).date_type(), None, "{code}");
        }
        assert_eq!(NumberFormat::parse("[$-409]D-MMM;@").date_type(), Some(ExcelDateTimeType::DateTime));
        assert_eq!(NumberFormat::parse("[hh]:mm").date_type(), Some(ExcelDateTimeType::TimeDelta));
    }
}
