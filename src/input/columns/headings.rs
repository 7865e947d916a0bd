//! What the heading of a column without a role says: whether it may hold marks, and whose.

use crate::input::cells::cell::Cell;
use crate::input::sheet::Sheet;
use crate::input::words::{RANK_NAMES, REMARK_NAMES, is_non_detect, is_one_of, mentions};

const QUALIFIER_WORDS: &[&str] =
    &["flags", "flag", "qualifiers", "qualifier", "quals", "qual", "censored", "censoring", "censor"];
/// These are also an animal's marks and signs.
const MARK_WORDS: &[&str] = &["marks", "mark", "sign"];
const STATUS_WORDS: &[&str] = &[
    "status",
    "code",
    "condition",
    "detect",
    "detected",
    "detection",
    "cen",
    "cens",
    "operator",
    "op",
    "relation",
    "prefix",
    "symbol",
    "q",
    "lt",
    "nd",
    "below",
    "lod",
    "loq",
    "bdl",
    "limit",
];
/// Numeric columns that stand between a laboratory's values and their marks.
pub const LIMIT_NAMES: &[&str] =
    &["rl", "dl", "mdl", "lod", "loq", "lor", "pql", "limit", "dilution", "uncertainty"];

/// From the heading that says most to the one that says least.
#[derive(Clone, Copy, PartialEq)]
pub enum Heading {
    /// Like `flag`, `ResQualCode` or `Pb_mark`.
    Qualifier,
    /// Like `remark`, under which some agencies write their codes, and others their notes.
    Remark,
    /// `mark` or `sign` alone.
    Mark,
    /// Blank, like `status`, or with a measured column's name in it.
    Status,
    /// Perhaps that of a measurement.
    Other,
}

impl Heading {
    pub fn of(sheet: &Sheet, column: usize, measured: &[usize]) -> Self {
        let name = sheet.name(column);
        let words = words(name);
        let says = |known: &[&str]| words.iter().any(|word| is_one_of(word, known));
        let letters = words.concat();
        let is_owned = named_column(sheet, column, measured).is_some();
        // `labflag` is written as one word, but so is `quality`.
        let ends_in_qualifier = QUALIFIER_WORDS.iter().any(|word| word.len() > 4 && letters.contains(word))
            || letters.ends_with("flag")
            || letters.ends_with("qual");
        let has_own_mark = is_owned && MARK_WORDS.iter().any(|word| letters.ends_with(word));
        if says(QUALIFIER_WORDS) || ends_in_qualifier || has_own_mark {
            Self::Qualifier
        } else if letters.ends_with("remark") || letters.ends_with("remarks") {
            Self::Remark
        } else if is_one_of(name, MARK_WORDS) {
            Self::Mark
        } else if words.is_empty() || is_owned || (says(STATUS_WORDS) && name != "Nd") || says(REMARK_NAMES) {
            Self::Status
        } else {
            Self::Other
        }
    }
}

/// The words of a heading like `Pb_flag` or `ResQualCode`, in lower case.
pub fn words(heading: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for letter in heading.chars() {
        if !letter.is_alphanumeric()
            || (letter.is_uppercase() && (previous.is_lowercase() || previous.is_numeric()))
        {
            words.push(String::new());
        }
        words
            .last_mut()
            .into_iter()
            .for_each(|word| word.extend(letter.to_lowercase().filter(|c| c.is_alphanumeric())));
        previous = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// The one `measured` column whose name is in this column's heading, as `Pb` is in `Pb_flag` and `D_Pb`.
pub fn named_column(sheet: &Sheet, column: usize, measured: &[usize]) -> Option<usize> {
    let own = words(sheet.name(column));
    let letters = own.concat();
    let is_in_heading = |name: &str| {
        let has_affix =
            |word: &&str| letters == format!("{name}{word}") || letters == format!("{word}{name}");
        let starts_or_ends =
            (1..own.len()).any(|at| own[..at].concat() == name || own[at..].concat() == name);
        !name.is_empty()
            && (starts_or_ends || QUALIFIER_WORDS.iter().chain(MARK_WORDS).chain(&["cen"]).any(has_affix))
    };
    let longest = |name_of: fn(&str) -> &str| {
        let name = |other: usize| words(name_of(sheet.name(other))).concat();
        let mut named: Vec<usize> = measured
            .iter()
            .copied()
            .filter(|&other| other != column && is_in_heading(&name(other)))
            .collect();
        let length = named.iter().map(|&other| name(other).len()).max()?;
        named.retain(|&other| name(other).len() == length);
        (named.len() == 1).then(|| named[0])
    };
    // `Pb_flag` names `Pb`, or failing that `Pb (mg/kg)`.
    let named = longest(|name| name)
        .or_else(|| longest(|name| name.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("")))?;
    Some(variant_named(sheet, column, named, measured).unwrap_or(named))
}

/// `Pb_diss_flag` holds the name `Pb`, but is of `Pb_diss_ugL`; and `Cr VI flag` is of the `Cr6` beside it.
fn variant_named(sheet: &Sheet, column: usize, named: usize, measured: &[usize]) -> Option<usize> {
    let stem = words(sheet.name(named)).concat();
    let known = [QUALIFIER_WORDS, MARK_WORDS, STATUS_WORDS, LIMIT_NAMES, REMARK_NAMES].concat();
    let mut further = words(sheet.name(column));
    further.retain(|word| !stem.contains(word.as_str()) && !word.contains(&stem) && !is_one_of(word, &known));
    if further.is_empty() {
        return None;
    }
    let variants = || {
        let is_variant = |&other: &usize| {
            other != named && other != column && words(sheet.name(other)).concat().starts_with(&stem)
        };
        measured.iter().copied().filter(is_variant)
    };
    let shares_a_word = |&other: &usize| words(sheet.name(other)).iter().any(|word| further.contains(word));
    let is_nearer = |&other: &usize| other.abs_diff(column) == 1 && named.abs_diff(column) > 1;
    variants().find(shares_a_word).or_else(|| variants().find(is_nearer))
}

/// Whose non-detects a column marks.
pub enum Owner {
    /// The column that its heading names.
    Named(usize),
    /// The numeric columns beside it, or else all of them.
    Near(Vec<usize>),
}

pub fn owner(sheet: &Sheet, column: usize, measured: &[usize]) -> Owner {
    if let Some(named) = named_column(sheet, column, measured) {
        return Owner::Named(named);
    }
    let is_beside =
        |&own: &usize| (own.min(column) + 1..own.max(column)).all(|between| is_limit_column(sheet, between));
    let beside: Vec<usize> = measured.iter().copied().filter(is_beside).collect();
    Owner::Near(if beside.is_empty() { measured.to_vec() } else { beside })
}

fn is_limit_column(sheet: &Sheet, column: usize) -> bool {
    sheet.limits == Some(column) || mentions(sheet.name(column), LIMIT_NAMES)
}

impl Sheet {
    /// The column `value`, and the others that hold measurements.
    pub fn analyte_columns(&self, value: usize) -> Vec<usize> {
        let mut others = self.data_columns();
        others.retain(|&column| {
            column != value && !is_one_of(self.name(column), RANK_NAMES) && !is_limit_column(self, column)
        });
        let (mut measured, wordy): (Vec<usize>, Vec<usize>) =
            others.into_iter().partition(|&column| self.has_numbers(column));
        measured.push(value);
        let undetected: Vec<usize> =
            wordy.into_iter().filter(|&column| self.is_never_detected(column, &measured)).collect();
        [undetected, measured].concat()
    }

    /// Whether a column without numbers is an analyte's: it holds only non-detects, or is blank beside its own flags.
    fn is_never_detected(&self, column: usize, measured: &[usize]) -> bool {
        let is_result = |cell: Cell| is_non_detect(cell.text) && cell.after_less_than() != Some("");
        let has_own_flags = || {
            let mut beside = self.columns().filter(|other| other.abs_diff(column) == 1);
            beside.any(|other| named_column(self, other, &[column]).is_some())
        };
        self.labels(column).all(|cell| cell.is_missing() || is_result(cell))
            && (self.labels(column).any(is_result) || has_own_flags())
            && Heading::of(self, column, measured) == Heading::Other
    }
}
