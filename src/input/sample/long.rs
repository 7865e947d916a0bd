//! The long layout: a row for each value, with its rank.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};

use crate::foundation::caution::Code;
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};
use crate::input::body::find_body;
use crate::input::body::place::Roles;
use crate::input::body::rows::Body;
use crate::input::cells::cell::{Cell, Measured};
use crate::input::columns::marks::{StatedMarks, settle_marks};
use crate::input::doubts::censoring::{Values, warn_of_flags};
use crate::input::doubts::mixed_units::warn_of_mixed_units;
use crate::input::doubts::suspects::{
    warn_of_frequencies, warn_of_other_ranks, warn_of_repeated_units, warn_of_shared_units,
};
use crate::input::field_sheet::FieldSheet;
use crate::input::format::SampleColumns;
use crate::input::read_as::{ReadAs, name_rows, quoted};
use crate::input::sample::frame_mean::FrameColumns;
use crate::input::sample::rank_column::{check_zero_is_a_rank, read_ranks};
use crate::input::sample::ranks::{Entries, Entry, holds_ranks};
use crate::input::sheet::Sheet;
use crate::input::words::{RANK_NAMES, SET_SIZE_NAMES};

/// The column in each role.
struct Columns {
    rank: usize,
    value: usize,
    ranker: Option<usize>,
    cycle: Option<usize>,
    frequency: Option<usize>,
    set_size: Option<usize>,
    other_ranks: Vec<usize>,
    marks: StatedMarks,
}

impl Columns {
    fn find(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<Self> {
        let rank = rank_column(sheet, stated, reading)?;
        let ranker = sheet.optional_column("--ranker", stated.ranker.as_deref())?;
        let cycle = sheet.optional_column("--cycle", stated.cycle.as_deref())?;
        let cycle = cycle.or(sheet.called(&["cycle"]).first().copied());
        let frequency = sheet.optional_column("--frequency", stated.frequency.as_deref())?;
        let set_size = sheet.called(SET_SIZE_NAMES).first().copied();
        let other_ranks = stated.other_ranks.iter().map(|name| sheet.column("--other-ranks", name));
        let other_ranks: Vec<usize> = other_ranks.collect::<Result<_>>()?;
        let marks = StatedMarks::read(sheet, stated.marks.as_deref())?;
        let mut taken: Vec<usize> =
            [Some(rank), ranker, cycle, frequency, set_size, marks.column()].into_iter().flatten().collect();
        taken.extend(&other_ranks);
        let value = sheet.value_column(stated.value.as_deref(), Some(rank), &taken, reading)?;
        let set_size = set_size.filter(|&column| column != value && column != rank);
        for (at, &column) in other_ranks.iter().enumerate() {
            ensure!(
                column != rank && column != value && !other_ranks[..at].contains(&column),
                "--other-ranks names column {}, which is in use already",
                sheet.title(column)
            );
        }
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
        sheet.assign("set size", set_size, reading);
        ensure!(sheet.limits != Some(value), "--detection-limit names the column of the values");
        Ok(Self { rank, value, ranker, cycle, frequency, set_size, other_ranks, marks })
    }

    fn all(&self) -> Vec<usize> {
        [Some(self.rank), Some(self.value), self.ranker, self.cycle, self.frequency, self.set_size]
            .into_iter()
            .flatten()
            .chain(self.other_ranks.iter().copied())
            .collect()
    }
}

fn rank_column(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<usize> {
    if let Some(name) = &stated.rank {
        return sheet.column("--rank", name);
    }
    let mut candidates = sheet.called(RANK_NAMES);
    if sheet.header.is_none() {
        candidates = sheet
            .columns()
            .filter(|&column| sheet.by != Some(column) && holds_ranks(sheet.labels(column)))
            .collect();
    }
    let [column] = candidates[..] else {
        bail!(
            "cannot tell which of the columns {} holds the ranks; name it with --rank",
            sheet.titles(sheet.columns())
        );
    };
    if sheet.header.is_none() {
        reading.warn(
            Code::Layout,
            format!("there is no header; the ranks are taken from column {}", column + 1),
        );
    }
    Ok(column)
}

/// The body's cells, with an entry for each of its rows.
pub struct LongTable {
    columns: Columns,
    /// Every column that was read.
    used: Vec<usize>,
    values: Vec<Option<Measured>>,
    rankers: Option<Vec<Option<f64>>>,
    frame: Option<FrameColumns>,
}

impl LongTable {
    pub fn read(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<(Body, Self)> {
        let header_may_be_data =
            sheet.header.is_some_and(|header| sheet.grid.cells(header).all(Cell::is_number));
        ensure!(
            !header_may_be_data || sheet.format.header_row.is_some(),
            "the first row could be a header or data; give --header-row 0 if it is data, or else its number"
        );
        let columns = Columns::find(sheet, stated, reading)?;
        reading.field_sheet = FieldSheet::with_headings(sheet.columns().map(|column| sheet.name(column)));
        let roles =
            Roles { measured: &[columns.value], rank: Some(columns.rank), rank_order: &stated.rank_order };
        let body = find_body(sheet, roles, reading)?;
        let rows = &body.rows;
        let rankers = columns.ranker.map(|column| sheet.numbers(rows, &[column], reading)).transpose()?;
        let mut used = columns.all();
        let stated_marks = match &columns.marks {
            StatedMarks::Unstated if stated.needs_marks_named => &StatedMarks::None,
            marks => marks,
        };
        let marks = settle_marks(sheet, rows, stated_marks, columns.value, &used, reading)?;
        let mark_column = marks.as_ref().map(|marks| marks.column);
        sheet.assign("marks", mark_column, reading);
        sheet.assign("detection limit", sheet.limits, reading);
        used.extend(mark_column);
        let values = sheet.measurements(rows, &[columns.value], marks.as_ref(), reading)?;
        let usual_mark = reading.decimal.filter(|_| stated.reads_frame_mean);
        let frame = usual_mark.and_then(|mark| FrameColumns::find(sheet, &used, mark));
        if let Some(frame) = &frame {
            sheet.assign("ranker", Some(frame.ranker), reading);
            sheet.assign("ranker mean", Some(frame.mean), reading);
            used.extend([frame.ranker, frame.mean]);
        }
        sheet.note_unused(&used, reading);

        let unused = sheet.unused(&used);
        warn_of_mixed_units(sheet, rows, columns.value, &unused, reading);
        if sheet.format.twin.is_some() && stated.rank.is_none() {
            warn_of_other_ranks(sheet, columns.rank, columns.value, &unused, reading);
        }
        if marks.is_none() && matches!(columns.marks, StatedMarks::Unstated) {
            warn_of_flags(sheet, Values { column: columns.value, rows, measured: &values }, &unused, reading);
        }
        Ok((body, Self { columns, used, values, rankers, frame }))
    }

    /// Those of the rows of `sheet`, which have these `positions` in the body.
    pub fn entries(
        &self,
        sheet: &Sheet,
        positions: &[usize],
        stated: &SampleColumns,
        reading: &mut ReadAs,
    ) -> Result<Entries> {
        let Self { columns, values, rankers, .. } = self;
        let rows = &sheet.rows;
        let mut entries = Entries {
            columns: self.used.clone(),
            other_ranks: columns.other_ranks.clone(),
            ..Entries::default()
        };
        if let Some(column) = columns.set_size {
            entries.own_set_size = read_set_size(sheet, rows, column, stated.set_size)?;
        }
        let ranks = read_ranks(sheet, rows, columns.rank, stated, &mut entries.labels)?;

        let mut cycles = HashMap::new();
        let mut missing = Vec::new();
        let mut unranked = Vec::new();
        for ((&row, &at), rank) in rows.iter().zip(positions).zip(ranks) {
            entries.set_size = entries.set_size.max(rank.unwrap_or(0));
            let ranker = rankers.as_ref().map(|rankers| rankers[at]);
            let (Some(rank), Some(measured), true) = (rank, values[at], ranker != Some(None)) else {
                missing.push(sheet.number(row));
                if values[at].is_some() && sheet.label(row, columns.rank).text.is_empty() {
                    unranked.push(sheet.number(row));
                }
                continue;
            };
            let known = cycles.len();
            let cycle =
                columns.cycle.map(|column| *cycles.entry(sheet.label(row, column).text).or_insert(known));
            let units = columns.frequency.map_or(Ok(1), |column| read_frequency(sheet, row, column))?;
            ensure!(units <= MAX_VALUES - entries.values.len(), Error::TooManyValues);
            entries.values.extend(std::iter::repeat_n(
                Entry { rank, measured, row, cycle, ranker: ranker.flatten() },
                units,
            ));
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
        if stated.expects_distinct_units {
            warn_of_shared_units(sheet, &entries, reading);
        }
        if let Some(frame) = &self.frame {
            frame.add_to(&mut entries, sheet, reading);
        }
        Ok(entries)
    }
}

/// The one set size that the column states, if any row fills it.
fn read_set_size(
    sheet: &Sheet,
    rows: &[usize],
    column: usize,
    stated: Option<usize>,
) -> Result<Option<usize>> {
    let mut found = None;
    for &row in rows.iter().filter(|&&row| !sheet.label(row, column).is_missing()) {
        let cell = sheet.label(row, column);
        let place = || format!("row {}, column {}", sheet.number(row), sheet.title(column));
        let size = cell.whole().filter(|size| (2..=MAX_SET_SIZE).contains(size));
        let size = size.with_context(|| {
            format!("{}: {} is no set size from 2 to {MAX_SET_SIZE}", place(), quoted(cell.text))
        })?;
        ensure!(
            stated.is_none_or(|stated| stated == size),
            "{}: the set size {size} is not that of {}",
            place(),
            sheet.caller().reader_setting("set_size")
        );
        ensure!(
            *found.get_or_insert(size) == size,
            "{}: the set size changes to {size}, but one sample has one; {}",
            place(),
            sheet.caller().words("choose rows with --where", "choose rows, or give their groups")
        );
    }
    Ok(found)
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
