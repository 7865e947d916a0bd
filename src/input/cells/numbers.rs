//! Numbers in text, with either decimal mark.

use crate::foundation::named::named_enum;

named_enum! {
    /// The decimal mark. The other sign may group thousands.
    pub enum DecimalMark {
        Point = "point",
        Comma = "comma",
    }
}

impl DecimalMark {
    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    /// The number in `cell`, which may be an infinity or NaN.
    pub fn parse(self, cell: &str) -> Option<f64> {
        if self == Self::Point
            && let Ok(number) = cell.parse()
        {
            return Some(number);
        }
        if !cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c)) {
            return None;
        }
        let cell = cell.replace('−', "-");
        let (whole, fraction) = cell.split_once(self.sign()).map_or((&*cell, None), |(w, f)| (w, Some(f)));
        let separators = [self.other().sign(), ' ', '\u{a0}', '\u{202f}'];
        if whole.contains(separators) && !is_grouped(whole, &separators) {
            return None;
        }
        let whole = whole.replace(separators, "");
        fraction.map_or(whole.clone(), |fraction| format!("{whole}.{fraction}")).parse().ok()
    }
}

/// Whether `whole` is like 12,345,678.
fn is_grouped(whole: &str, separators: &[char]) -> bool {
    let mut groups = whole.trim_start_matches(['-', '+']).split(separators);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0') && digits(first);
    groups.next().is_some_and(leads) && groups.all(|group| group.len() == 3 && digits(group))
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// A label with one number in it, like `Rank 2`, `V2`, `[,2]` or `2nd`: the rest of it in lower
/// case, and that number.
pub fn numbered(label: &str) -> Option<(String, usize)> {
    let (before, rest) = label.split_at(label.find(|c: char| c.is_ascii_digit())?);
    let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let after =
        ["st", "nd", "rd", "th"].iter().find_map(|ending| after.strip_prefix(ending)).unwrap_or(after);
    let goes_on =
        after.trim_start_matches(['.', ',', '-', '/', ':', 'e']).starts_with(|c: char| c.is_ascii_digit());
    let stem = format!("{}{}", before.trim_end(), after).to_lowercase();
    digits.parse().ok().filter(|_| !goes_on).map(|number| (stem, number))
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};

    #[test]
    fn each_mark_reads_its_own_forms_only() {
        let both = |cell| (Point.parse(cell), Comma.parse(cell));
        assert_eq!(both("7.5"), (Some(7.5), None));
        assert_eq!(both("−7,5e1"), (None, Some(-75.0)));
        assert_eq!(both("1,234"), (Some(1234.0), Some(1.234)));
        assert_eq!(both("0,234"), (None, Some(0.234)));
        assert_eq!(both("1.234,5"), (None, Some(1234.5)));
        assert_eq!(both("12 34"), (None, None));
    }
}
