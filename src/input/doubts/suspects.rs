//! Warnings about rows that were read as data, but that a user may not mean.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use crate::foundation::caution::{Caller, Caution, Code};
use crate::input::cells::cell::Cell;
use crate::input::cells::numbers::has_digit;
use crate::input::read_as::{ReadAs, name_rows, quote_all, rows_argument};
use crate::input::sample::ranks::Entries;
use crate::input::sheet::{MAX_LABEL_COLUMNS, Sheet};
use crate::input::words::{FREQUENCY_NAMES, ID_WORDS, is_one_of, mentions};
use crate::numeric::math::range;

pub struct RowValue {
    /// The grid's row.
    pub row: usize,
    pub value: f64,
}

/// Values like −999 or 9999 that lie far from all others.
pub fn warn_of_missing_codes(sheet: &Sheet, values: &[RowValue], reading: &mut ReadAs) {
    let number = |at: usize| sheet.number(values[at].row);
    reading.warnings.extend(missing_codes(values.iter().map(|read| read.value), number, sheet.caller()));
}

/// The same for any `values`, given the row `number` of each.
pub fn missing_codes(
    values: impl Iterator<Item = f64> + Clone,
    number: impl Fn(usize) -> usize,
    caller: Caller,
) -> Vec<Caution> {
    let is_code = |value: f64| {
        let repeats = |text: String| {
            ['9', '8', '7'].iter().any(|&digit| text.chars().all(|c| c == digit || c == '.' || c == '-'))
        };
        // The last whole digit rules out most values, which then need not be printed.
        let may_repeat = (value <= -9.0 || value > 76.0) && value.abs() as u64 % 10 >= 7;
        [-1.0, -1111.0, -32768.0, 32767.0, 65535.0].contains(&value)
            || (may_repeat && repeats(value.to_string()))
    };
    if !values.clone().any(is_code) {
        return Vec::new();
    }
    let (low, high) = range(values.clone().filter(|&value| !is_code(value)));
    let is_far = |value: f64| {
        let reach = 2.0 * (high - low);
        value > high + reach || value < low - reach || (value <= -9.0 && low >= 0.0)
    };
    let mut codes: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (at, value) in values.enumerate().filter(|&(_, value)| high > low && is_far(value) && is_code(value))
    {
        codes.entry(value.to_string()).or_default().push(number(at));
    }
    let caution = |(code, rows): (String, Vec<usize>)| {
        let rows = name_rows(&rows, rows.len());
        let advice = caller.words(format!("--missing {code} leaves it out"), "make it a missing value");
        Code::MissingCode.says(format!(
            "{code} in {rows} looks like a missing code, but is read as a value; if it is one, {advice}"
        ))
    };
    codes.into_iter().map(caution).collect()
}

/// Warns if two units of a frame have one id. A blank one is no id.
pub fn repeated_ids_warning<'a>(ids: impl IntoIterator<Item = &'a str>) -> Option<Caution> {
    let mut seen = HashSet::new();
    let repeated: BTreeSet<&str> = ids.into_iter().filter(|id| !id.is_empty() && !seen.insert(*id)).collect();
    (!repeated.is_empty()).then(|| {
        Code::RepeatedUnits.says(format!(
            "{} id(s) are repeated, such as {}; each row counts as a unit of its own, so one id may be chosen twice",
            repeated.len(),
            quote_all(repeated.into_iter().take(3))
        ))
    })
}

/// A table of counts: few values, each once in each rank, beside a column like `count`.
pub fn warn_of_frequencies(sheet: &Sheet, entries: &Entries, reading: &mut ReadAs) {
    let holds_counts = |&column: &usize| {
        let mut cells = entries.values.iter().map(|entry| sheet.cell(entry.row, column));
        !entries.columns.contains(&column) && cells.all(|cell| cell.whole().is_some())
    };
    let Some(column) = sheet.called(FREQUENCY_NAMES).into_iter().find(holds_counts) else { return };
    let pairs: HashSet<(usize, u64)> =
        entries.values.iter().map(|entry| (entry.rank, entry.value().to_bits())).collect();
    let values: HashSet<u64> = pairs.iter().map(|(_, value)| *value).collect();
    let is_tabulated = pairs.len() == entries.values.len() && 3 * values.len() <= 2 * pairs.len();
    if is_tabulated || is_one_of(sheet.name(column), &["freq", "frequency"]) {
        reading.warn(Code::UnusedColumn, format!(
            "each row is read as one unit, and column {} is ignored; if it says how many units the row stands \
             for, {}",
            sheet.title(column),
            sheet.caller().words(format!("give --frequency {}", sheet.argument(column)), "repeat each row so often")
        ));
    }
}

/// Where two samples stand side by side, one of the `unused` columns may hold the second's ranks.
pub fn warn_of_other_ranks(sheet: &Sheet, rank: usize, value: usize, unused: &[usize], reading: &mut ReadAs) {
    let is_nearer = |column: usize| column.abs_diff(value) < rank.abs_diff(value);
    let is_headed_rank = |column: usize| mentions(sheet.name(column), &["rank", "ranks"]);
    if let Some(&column) = unused.iter().find(|&&column| is_nearer(column) && is_headed_rank(column)) {
        reading.warn(Code::UnusedColumn, format!(
            "its ranks are taken from column {}; if they are in column {}, give --rank twice, for the first sample \
             and then the second",
            sheet.title(rank),
            sheet.title(column)
        ));
    }
}

/// Batches from one frame may draw a unit again, which a correction for a finite population does not allow for.
pub fn warn_of_shared_units(sheet: &Sheet, entries: &Entries, reading: &mut ReadAs) {
    let ([column], [_]) = (&sheet.called(&["row"])[..], &sheet.called(&["ranker"])[..]) else { return };
    let mut seen = HashSet::new();
    let units = entries.values.iter().map(|entry| sheet.label(entry.row, *column));
    let repeats = units.filter(|unit| !unit.is_missing() && !seen.insert(unit.text)).count();
    if repeats > 0 {
        reading.warn(Code::FiniteCorrection, format!(
            "{repeats} unit(s) in column {} were drawn again, but the correction for the population's size assumes that \
             none was, so the interval is too short; for a survey in batches, give {} too",
            sheet.title(*column),
            sheet.caller().reader_setting("half_width")
        ));
    }
}

/// Rows that share an id and all else, the value aside, as when a block was pasted twice.
pub fn warn_of_repeated_units(sheet: &Sheet, entries: &Entries, value: usize, reading: &mut ReadAs) {
    let is_set = |column: usize| is_one_of(sheet.name(column), &["set"]);
    // Like NO3, where "no" is not short for a number.
    let is_analyte =
        |column: usize| has_digit(sheet.name(column)) && sheet.labels(column).any(Cell::is_fraction);
    let is_id = |&column: &usize| {
        (mentions(sheet.name(column), ID_WORDS) || is_set(column))
            && !entries.columns.contains(&column)
            && !is_analyte(column)
    };
    let mut id_columns: Vec<usize> = sheet.columns().take(MAX_LABEL_COLUMNS).filter(is_id).collect();
    id_columns.sort_by_key(|&column| !mentions(sheet.name(column), &["id"]));
    for column in id_columns {
        let mut first_rows = HashMap::new();
        let mut repeats = Vec::new();
        // A top-up numbers its sets from 1 again, so there the value must be a copy too.
        let labels = |row: usize| {
            sheet
                .grid
                .filled(row)
                .filter(|(at, _)| *at != value || is_set(column))
                .map(|(at, cell)| (at, cell.text))
        };
        let mut others = 0;
        for row in
            entries.values.iter().map(|entry| entry.row).filter(|&row| !sheet.label(row, column).is_missing())
        {
            let first = *first_rows.entry(sheet.label(row, column).text).or_insert(row);
            if first != row && labels(first).eq(labels(row)) {
                repeats.push(row);
            } else if first != row {
                others += 1;
            }
        }
        // Batches from one frame may draw a few units again, and then each draw counts.
        let may_be_drawn_again =
            !sheet.called(&["ranker_mean"]).is_empty() && 4 * repeats.len() < first_rows.len();
        // A label shared by rows that differ is a group's, such as a plot of many units.
        if !repeats.is_empty()
            && !may_be_drawn_again
            && 4 * others < first_rows.len()
            && first_rows.len() > entries.set_size
        {
            let numbers = sheet.numbers_of(&repeats);
            return reading.warn(Code::RepeatedUnits, format!(
                "{} id(s) in column {} are repeated, such as {}, and each row counts as a unit; if the later \
                 rows are copies, {}",
                repeats.len(),
                sheet.title(column),
                quote_all(repeats.iter().take(3).map(|&row| sheet.label(row, column).text)),
                sheet.caller().words(format!("give --drop-rows {}", rows_argument(&numbers)), format!("leave out {}", name_rows(&numbers, numbers.len())))
            ));
        }
    }
}
