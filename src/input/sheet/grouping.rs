//! Rows divided by their labels: the one place where groups are made.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::foundation::caution::{Caution, Code};
use crate::input::cells::cell::Cell;
use crate::input::read_as::quoted;

/// The rows that share a label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Members {
    /// As its first row writes it.
    pub label: String,
    /// In the order given.
    pub rows: Vec<usize>,
}

/// Rows, divided into groups by their labels.
///
/// ```
/// use rsstilt::data::Grouping;
///
/// let grouping = Grouping::of([Some("2"), None, Some("7"), Some("2.0")].into_iter().enumerate());
/// assert_eq!(grouping.groups[0].rows, [0, 3]);
/// assert_eq!(grouping.unlabelled, [1]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grouping {
    /// In order of appearance.
    pub groups: Vec<Members>,
    /// The rows without a label.
    pub unlabelled: Vec<usize>,
}

impl Grouping {
    /// From each row and its label, if it has one.
    pub fn of<'a>(labels: impl IntoIterator<Item = (usize, Option<&'a str>)>) -> Self {
        let mut grouping = Self::default();
        let mut positions = HashMap::new();
        for (row, label) in labels {
            let Some(label) = label else {
                grouping.unlabelled.push(row);
                continue;
            };
            let known = grouping.groups.len();
            let at = *positions.entry(without_padding(label)).or_insert(known);
            if at == known {
                grouping.groups.push(Members { label: label.into(), rows: Vec::new() });
            }
            grouping.groups[at].rows.push(row);
        }
        grouping
    }

    /// Each pair of groups whose labels differ only in letter case, spaces or punctuation.
    pub(crate) fn spellings(&self) -> Vec<[&Members; 2]> {
        let letters =
            |label: &str| label.replace([' ', '_', '-', '\u{a0}'], "").trim_end_matches('.').to_lowercase();
        let mut seen = HashMap::new();
        let named = self.groups.iter().filter(|group| group.label.contains(char::is_alphabetic));
        named.filter_map(|group| Some([seen.insert(letters(&group.label), group)?, group])).collect()
    }
}

/// `2.0` is the label `2`.
fn without_padding(label: &str) -> Cow<'_, str> {
    if !label.contains(['.', ',']) {
        return label.into();
    }
    let cell = Cell::parse(label);
    let whole = cell.rough_number().filter(|number| number.fract() == 0.0 && !cell.is_unclear());
    whole.map_or(label.into(), |whole| whole.to_string().into())
}

/// The set size of one group.
#[derive(Clone, Copy, Debug)]
pub struct GroupSetSize<'a> {
    /// The group's label.
    pub label: &'a str,
    /// Its set size.
    pub set_size: usize,
    /// Whether that is only the highest rank present.
    pub is_inferred: bool,
}

/// Warns of a group whose top rank may never have been measured, since it looks like one with smaller sets.
pub fn smaller_sets_warning(groups: &[GroupSetSize]) -> Option<Caution> {
    let largest = groups.iter().map(|group| group.set_size).max()?;
    let smaller = groups.iter().find(|group| group.is_inferred && group.set_size < largest)?;
    Some(Code::SetSize.says(format!(
        "the groups' highest ranks differ: group {} is taken to have sets of {}, though another has sets of \
         {largest}; if a rank is missing from it, its mean is biased, so state the set size of each",
        quoted(smaller.label),
        smaller.set_size
    )))
}
