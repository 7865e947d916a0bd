//! A sheet interpreted once, in whichever layout it has. A sample is a selection of its rows.

use anyhow::{Result, ensure};

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::body::rows::Body;
use crate::input::columns::orientation::infer_layout;
use crate::input::doubts::markup::warn_of_marked;
use crate::input::doubts::pooling::note_pooling;
use crate::input::doubts::suspects::{RowValue, warn_of_missing_codes};
use crate::input::format::{Layout, SampleColumns};
use crate::input::read_as::{RankRead, ReadAs};
use crate::input::sample::long::LongTable;
use crate::input::sample::other_ranks::read_other_ranker;
use crate::input::sample::ranks::{Entries, Entry};
use crate::input::sample::wide::WideTable;
use crate::input::sheet::Sheet;
use crate::numeric::math::mean;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

/// The layout, the columns, the body, the decimal mark and the non-detects of a whole sheet.
pub struct Table<'a> {
    stated: &'a SampleColumns,
    pub body: Body,
    form: Form,
}

enum Form {
    Long(Box<LongTable>),
    Wide(WideTable),
}

impl<'a> Table<'a> {
    pub fn read(sheet: &Sheet, stated: &'a SampleColumns, reading: &mut ReadAs) -> Result<Self> {
        if let Some(set_size) = stated.set_size.filter(|size| !(2..=MAX_SET_SIZE).contains(size)) {
            return Err(Error::SetSize(set_size).into());
        }
        let layout = stated.layout.map_or_else(|| infer_layout(&sheet.pattern(), stated, reading), Ok)?;
        reading.layout = Some(layout);
        Ok(if layout == Layout::Long {
            let (body, long) = LongTable::read(sheet, stated, reading)?;
            Self { stated, body, form: Form::Long(Box::new(long)) }
        } else {
            let (body, wide) = WideTable::read(sheet, stated, layout, reading)?;
            Self { stated, body, form: Form::Wide(wide) }
        })
    }

    /// The sample in the rows of `selection`, which are among those of the body. Its ranks and its set size are its own.
    pub fn sample(&self, selection: &Sheet, reading: &mut ReadAs) -> Result<Measurements> {
        self.sample_as(selection, self.stated, reading)
    }

    /// The same for the group with this `label`, which may have a stated set size of its own.
    pub fn group(&self, selection: &Sheet, label: &str, reading: &mut ReadAs) -> Result<Measurements> {
        match self.stated.group_set_sizes.get(label) {
            Some(&size) => self.sample_as(
                selection,
                &SampleColumns { set_size: Some(size), ..self.stated.clone() },
                reading,
            ),
            None => self.sample(selection, reading),
        }
    }

    fn sample_as(
        &self,
        selection: &Sheet,
        stated: &SampleColumns,
        reading: &mut ReadAs,
    ) -> Result<Measurements> {
        let positions: Vec<usize> =
            selection.rows.iter().filter_map(|row| self.body.rows.binary_search(row).ok()).collect();
        let entries = match &self.form {
            Form::Long(long) => long.entries(selection, &positions, stated, reading)?,
            Form::Wide(wide) => wide.entries(selection, &positions, stated, reading)?,
        };
        measurements(selection, &entries, stated, reading)
    }
}

/// The sample that a whole sheet holds.
pub fn read_sample(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<Measurements> {
    let table = Table::read(sheet, stated, reading)?;
    table.body.record_omissions(sheet, reading);
    table.sample(&sheet.with_rows(table.body.rows.clone()), reading)
}

fn measurements(
    sheet: &Sheet,
    entries: &Entries,
    stated: &SampleColumns,
    reading: &mut ReadAs,
) -> Result<Measurements> {
    let named = entries.set_size.max(stated.rank_order.len());
    let known = stated.set_size.or(entries.own_set_size).or(stated.implied_set_size);
    let set_size = known.unwrap_or(named);
    let origin =
        stated.set_size.map_or("its set size of".into(), |_| sheet.caller().reader_setting("set_size"));
    ensure!(named <= set_size, "it has a place for rank {named}, above {origin} {set_size}");
    ensure!(set_size != 1, "only rank 1 occurs, but the set size must be at least 2");
    reading.states_set_size = known.is_some();

    let unit = |entry: &Entry| MeasuredUnit { row: Some(sheet.number(entry.row)), ..entry.unit() };
    let units: Vec<MeasuredUnit> = entries.values.iter().map(unit).collect();
    let other = |&column: &usize| read_other_ranker(sheet, entries, column, &stated.rank_order, set_size);
    let others = entries.other_ranks.iter().map(other).collect::<Result<Vec<_>>>()?;
    let mut measurements = Measurements::with_other_rankers(&units, Some(set_size), &others)?;
    if let Some(mean) = entries.ranker_mean {
        measurements = measurements.with_ranker_mean(mean)?;
    }
    reading.non_detects = measurements.non_detects();
    let read = |(rank, values): (usize, &Vec<f64>)| RankRead {
        rank,
        label: entries.labels.get(&rank).cloned(),
        count: values.len(),
        mean: (!values.is_empty()).then(|| mean(values)),
    };
    reading.ranks = (1..).zip(measurements.ranks()).map(read).collect();

    // One stray number, such as a total, can leave many ranks absent; say where it is.
    let absent = measurements.ranks().iter().position(Vec::is_empty).filter(|_| !stated.allows_empty_ranks);
    if let Some((absent, highest)) = absent.zip(entries.values.iter().rev().max_by_key(|entry| entry.rank)) {
        ensure!(
            highest.rank <= absent,
            "rank {} has no values, though row {} has rank {}",
            absent + 1,
            sheet.number(highest.row),
            highest.rank
        );
    }
    let mut rows: Vec<usize> = entries.values.iter().map(|entry| entry.row).collect();
    rows.dedup();
    warn_of_marked(sheet, &rows, &entries.columns, reading);
    let values: Vec<RowValue> =
        entries.values.iter().map(|entry| RowValue { row: entry.row, value: entry.value() }).collect();
    warn_of_missing_codes(sheet, &values, reading);
    note_pooling(sheet, entries, reading);
    Ok(measurements)
}
