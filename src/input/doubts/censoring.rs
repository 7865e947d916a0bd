//! Columns without a role that behave like a flag for non-detects, whatever they are called: one label marks
//! just the blank values, or values that are tied at a low limit.

use std::collections::BTreeMap;

use statrs::function::factorial::ln_binomial;

use crate::foundation::caution::Code;
use crate::input::cells::cell::{Cell, Measured};
use crate::input::columns::headings::{Heading, LIMIT_NAMES, named_column, words};
use crate::input::columns::marks::{holds_marks, seems_to_mark};
use crate::input::read_as::{ReadAs, as_argument, quote_all, quoted};
use crate::input::sheet::{MAX_LABEL_COLUMNS, Sheet};
use crate::input::words::{is_one_of, mentions, says_unmeasured};
use crate::numeric::math::sorted;

/// A flag has few labels, a blank among them.
const MOST_LABELS: usize = 5;
/// How rarely as many rows, picked at random, may be as low and as tied.
const BY_CHANCE: f64 = 0.02;
/// Two flagged values are equal at least this many times as often as two others. Counts and scores are
/// tied everywhere.
const MORE_TIED: f64 = 4.0;
const FLAG_WORDS: &[&str] = &["cen", "cens", "nd", "bdl", "lod", "loq", "lt"];

/// The values of the rows of a long table.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub column: usize,
    pub rows: &'a [usize],
    pub measured: &'a [Option<Measured>],
}

/// The values of the rows that share a label.
#[derive(Default)]
struct Labelled {
    numbers: Vec<f64>,
    blanks: usize,
}

/// Warns of each of the `unused` columns that may mark non-detects.
pub fn warn_of_flags(sheet: &Sheet, values: Values, unused: &[usize], reading: &mut ReadAs) {
    let analytes = sheet.analyte_columns(values.column);
    for &column in unused.iter().take(MAX_LABEL_COLUMNS) {
        let named = named_column(sheet, column, &analytes);
        if named.is_some_and(|named| named != values.column) {
            continue;
        }
        let title = sheet.title(column);
        let argument = sheet.argument(column);
        let labels = by_label(sheet, values, column).unwrap_or_default();
        let heading = Heading::of(sheet, column, &analytes);
        let caller = sheet.caller();
        let otherwise =
            caller.words("and if not, --marks none", "and if not, leave the column out of the data");
        // A package takes no marks unasked, so there even the plainest end up here.
        let is_plain = caller.is_package() && holds_marks(sheet, values.rows, column, heading);
        let warning = if let Some((label, behaviour)) = behaviour(&labels).filter(|_| !is_plain) {
            let advice = caller
                .words(format!("--marks {argument}={}", as_argument(label)), "`below`, true in its rows");
            format!(
                "column {title} is not used, but its label {} marks {behaviour}; if those are non-detects, give \
                 {advice}, {otherwise}",
                quoted(label)
            )
        } else if is_two_way(&labels) && (named.is_some() || asks_of_detection(sheet.name(column))) {
            let advice =
                caller.words(format!("--marks {argument}=TEXT, where TEXT is"), "`below`, true where it has");
            format!(
                "column {title} seems to say which values are non-detects, but is not used; if so, give {advice} \
                 the one of {} that marks them, {otherwise}",
                quote_all(labels.keys().copied())
            )
        } else if is_plain || seems_to_mark(sheet, values.rows, column, heading) {
            let advice = caller
                .words(format!("--marks {argument}"), "it as `below` to an analysis that takes non-detects");
            format!(
                "column {title} seems to mark non-detects, but is not used; if they are those of column {}, give \
                 {advice}, {otherwise}",
                sheet.title(values.column)
            )
        } else {
            continue;
        };
        reading.warn(Code::Marks, warning);
    }
}

/// Unless the column has too many labels for a flag. Values that are non-detects already need no flag.
fn by_label<'a>(sheet: &'a Sheet, values: Values, column: usize) -> Option<BTreeMap<&'a str, Labelled>> {
    let mut labels: BTreeMap<&str, Labelled> = BTreeMap::new();
    for (&row, measured) in values.rows.iter().zip(values.measured) {
        let label = sheet.label(row, column).text;
        match measured {
            Some(Measured::Value(value)) => labels.entry(label).or_default().numbers.push(*value),
            Some(Measured::Below(_)) => {}
            None => labels.entry(label).or_default().blanks += 1,
        }
        if labels.len() > MOST_LABELS {
            return None;
        }
    }
    Some(labels)
}

/// The label that behaves like a mark, and what it marks.
fn behaviour<'a>(labels: &BTreeMap<&'a str, Labelled>) -> Option<(&'a str, &'static str)> {
    let all_blanks: usize = labels.values().map(|own| own.blanks).sum();
    labels.iter().filter(|_| labels.len() > 1).find_map(|(&label, own)| {
        let others = || {
            labels.iter().filter(|(other, _)| **other != label).flat_map(|(_, other)| other.numbers.clone())
        };
        if own.numbers.is_empty() {
            let says_nothing = Cell::parse(label).is_missing() || says_unmeasured(label);
            let is_plain = own.blanks == all_blanks || own.blanks >= 2;
            (is_plain && !says_nothing).then_some((label, "just rows whose value is blank"))
        } else {
            are_tied_low(&sorted(own.numbers.clone()), &sorted(others().collect()))
                .then_some((label, "values that are tied at a low limit"))
        }
    })
}

/// Both are in ascending order.
fn are_tied_low(marked: &[f64], others: &[f64]) -> bool {
    let limits: Vec<f64> = marked.chunk_by(f64::eq).map(|tied| tied[0]).collect();
    let Some(&highest) = limits.last().filter(|_| others.len() >= 3) else { return false };
    // A count of 0 is a result, and no limit.
    let are_counts = marked.iter().chain(others).all(|value| value.fract() == 0.0);
    let are_limits = limits[0] > 0.0 || (limits == [0.0] && !are_counts);
    // Where a laboratory has several limits, some may lie above many detected values.
    let are_few_limits =
        3 * limits.len() <= marked.len() && marked[marked.len() / 2] < others[others.len() - 1];
    let is_low = marked[0] < others[others.len() / 2] || are_few_limits;
    let is_tied = 2 * limits.len() <= marked.len() + 1 && tied_share(marked) > MORE_TIED * tied_share(others);
    if !(are_limits && is_low && is_tied) {
        return false;
    }
    // The ways to choose so many limits from the values up to the highest, times the chance that every marked row has one.
    let is_limit = |value: &f64| limits.binary_search_by(|limit| limit.total_cmp(value)).is_ok();
    let lower = others.chunk_by(f64::eq).filter(|tied| tied[0] < highest && !is_limit(&tied[0])).count();
    let at_limits = marked.len() + others.iter().filter(|value| is_limit(value)).count();
    let choose = |all: usize, some: usize| ln_binomial(all as u64, some as u64);
    let log_chance = choose(limits.len() + lower, limits.len()) + choose(at_limits, marked.len())
        - choose(marked.len() + others.len(), marked.len());
    libm::exp(log_chance) < BY_CHANCE
}

/// The share of pairs of these ascending values that are equal.
fn tied_share(values: &[f64]) -> f64 {
    let pairs = |count: usize| count as f64 * (count as f64 - 1.0);
    values.chunk_by(f64::eq).map(|tied| pairs(tied.len())).sum::<f64>() / pairs(values.len()).max(1.0)
}

/// Whether the labels are two or more of yes, no, 1, 0 and a blank.
fn is_two_way(labels: &BTreeMap<&str, Labelled>) -> bool {
    let is_answer = |cell: Cell| {
        cell.is_missing() || cell.answer().is_some() || cell.whole().is_some_and(|flag| flag <= 1)
    };
    labels.len() >= 2 && labels.keys().all(|label| is_answer(Cell::parse(label)))
}

fn asks_of_detection(heading: &str) -> bool {
    let asks =
        |word: &String| word.contains("censor") || word.contains("detect") || is_one_of(word, FLAG_WORDS);
    words(heading).iter().any(asks) && !(mentions(heading, LIMIT_NAMES) && words(heading).len() == 1)
}
