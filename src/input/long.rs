//! The long layout: a row for each value, with its rank.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_VALUES;
use crate::input::body::data_rows;
use crate::input::body::place::Roles;
use crate::input::cell::Cell;
use crate::input::format::SampleColumns;
use crate::input::rank_column::{check_zero_is_a_rank, read_ranks};
use crate::input::ranks::{Entries, Entry, holds_ranks};
use crate::input::read_as::{ReadAs, name_rows, quoted};
use crate::input::sheet::Sheet;
use crate::input::suspects::{warn_of_frequencies, warn_of_repeated_units};
use crate::input::words::RANK_NAMES;

/// The column in each role.
struct Columns {
    rank: usize,
    value: usize,
    ranker: Option<usize>,
    cycle: Option<usize>,
    frequency: Option<usize>,
}

impl Columns {
    fn find(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<Self> {
        let rank = rank_column(sheet, stated, reading)?;
        let ranker = sheet.optional_column("--ranker", stated.ranker.as_deref())?;
        let cycle = sheet.optional_column("--cycle", stated.cycle.as_deref())?;
        let cycle = cycle.or(sheet.called(&["cycle"]).first().copied());
        let frequency = sheet.optional_column("--frequency", stated.frequency.as_deref())?;
        let taken: Vec<usize> = [Some(rank), ranker, cycle, frequency].into_iter().flatten().collect();
        let value = sheet.value_column(stated.value.as_deref(), &taken, reading)?;
        ensure!(rank != value, "--rank and --value name the same column, {}", sheet.title(rank));
        ensure!(
            frequency.is_none_or(|frequency| frequency != rank && frequency != value),
            "--frequency names the column of the ranks or of the values"
        );
        sheet.assign("rank", Some(rank), reading);
        sheet.assign("value", Some(value), reading);
        sheet.assign("ranker", ranker, reading);
        sheet.assign("cycle", cycle, reading);
        sheet.assign("frequency", frequency, reading);
        Ok(Self { rank, value, ranker, cycle, frequency })
    }

    fn all(&self) -> Vec<usize> {
        [Some(self.rank), Some(self.value), self.ranker, self.cycle, self.frequency]
            .into_iter()
            .flatten()
            .collect()
    }
}

fn rank_column(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<usize> {
    if let Some(name) = &stated.rank {
        return sheet.column("--rank", name);
    }
    let mut candidates = sheet.called(RANK_NAMES);
    if sheet.header.is_none() {
        candidates = sheet.columns().filter(|&column| holds_ranks(sheet.labels(column))).collect();
    }
    let [column] = candidates[..] else {
        bail!(
            "cannot tell which of the columns {} holds the ranks; name it with --rank",
            sheet.titles(sheet.columns())
        );
    };
    if sheet.header.is_none() {
        reading.warn(format!("there is no header; the ranks are taken from column {}", column + 1));
    }
    Ok(column)
}

pub fn read_long(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<Entries> {
    let header_may_be_data = sheet.header.is_some_and(|header| sheet.grid.cells(header).all(Cell::is_number));
    ensure!(
        !header_may_be_data || sheet.format.header_row.is_some(),
        "the first row could be a header or data; give --header-row 0 if it is data, or else its number"
    );
    let columns = Columns::find(sheet, stated, reading)?;
    let roles =
        Roles { measured: &[columns.value], rank: Some(columns.rank), rank_order: &stated.rank_order };
    let rows = data_rows(sheet, roles, reading)?;
    let rankers = columns.ranker.map(|column| sheet.numbers(&rows, &[column], reading)).transpose()?;
    let values = sheet.numbers(&rows, &[columns.value], reading)?;
    let mut entries = Entries { columns: columns.all(), ..Entries::default() };
    let ranks = read_ranks(sheet, &rows, columns.rank, stated, &mut entries.labels)?;

    let mut cycles = HashMap::new();
    let mut missing = Vec::new();
    let mut unranked = Vec::new();
    for (at, &row) in rows.iter().enumerate() {
        entries.set_size = entries.set_size.max(ranks[at].unwrap_or(0));
        let ranker = rankers.as_ref().map(|rankers| rankers[at]);
        let (Some(rank), Some(value), true) = (ranks[at], values[at], ranker != Some(None)) else {
            missing.push(sheet.number(row));
            if values[at].is_some() && sheet.label(row, columns.rank).text.is_empty() {
                unranked.push(sheet.number(row));
            }
            continue;
        };
        let known = cycles.len();
        let cycle = columns.cycle.map(|column| *cycles.entry(sheet.label(row, column).text).or_insert(known));
        let units = columns.frequency.map_or(Ok(1), |column| read_frequency(sheet, row, column))?;
        ensure!(units <= MAX_VALUES - entries.values.len(), Error::TooManyValues);
        entries
            .values
            .extend(std::iter::repeat_n(Entry { rank, value, row, cycle, ranker: ranker.flatten() }, units));
    }
    ensure!(
        !entries.values.is_empty(),
        "no row has both a rank and a value in column {}",
        sheet.title(columns.value)
    );
    ensure!(
        unranked.len() < entries.values.len(),
        "the rank is blank in {}; if each rank is written only in its first row, fill it in below",
        name_rows(&unranked, unranked.len())
    );
    reading.note_missing(&missing);
    check_zero_is_a_rank(sheet, &entries, columns.rank, stated, reading)?;
    if columns.frequency.is_none() {
        warn_of_frequencies(sheet, &entries, reading);
        warn_of_repeated_units(sheet, &entries, columns.value, reading);
    }
    Ok(entries)
}

fn read_frequency(sheet: &Sheet, row: usize, column: usize) -> Result<usize> {
    let cell = sheet.cell(row, column);
    // `1,200` could be 1200 or 1.2, and `1,000` is no safer.
    match cell.whole().filter(|_| !cell.is_unclear()) {
        Some(units) => Ok(units),
        None => bail!(
            "row {}, column {}: the frequency {} is not a whole number from 0 up, in digits alone",
            sheet.number(row),
            sheet.title(column),
            quoted(cell.text)
        ),
    }
}
