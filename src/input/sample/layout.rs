//! A sheet's sample, in whichever layout it has.

use anyhow::{Result, ensure};

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::columns::orientation::infer_layout;
use crate::input::doubts::markup::warn_of_marked;
use crate::input::doubts::pooling::note_pooling;
use crate::input::doubts::suspects::{RowValue, warn_of_missing_codes};
use crate::input::format::{Layout, SampleColumns};
use crate::input::read_as::{RankRead, ReadAs};
use crate::input::sample::long::read_long;
use crate::input::sample::other_ranks::read_other_ranker;
use crate::input::sample::ranks::Entry;
use crate::input::sample::wide::read_wide;
use crate::input::sheet::Sheet;
use crate::numeric::math::mean;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

pub fn read_sample(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<Measurements> {
    if let Some(set_size) = stated.set_size.filter(|size| !(2..=MAX_SET_SIZE).contains(size)) {
        return Err(Error::SetSize(set_size).into());
    }
    let layout = stated.layout.map_or_else(|| infer_layout(sheet, stated, reading), Ok)?;
    reading.layout = Some(layout);
    let entries = if layout == Layout::Long {
        read_long(sheet, stated, reading)?
    } else {
        read_wide(sheet, stated, layout, reading)?
    };
    let named = entries.set_size.max(stated.rank_order.len());
    let set_size = stated.set_size.or(entries.own_set_size).unwrap_or(named);
    let origin = if stated.set_size.is_some() { "--set-size" } else { "its set size of" };
    ensure!(named <= set_size, "it has a place for rank {named}, above {origin} {set_size}");
    ensure!(set_size != 1, "only rank 1 occurs, but the set size must be at least 2");
    reading.states_set_size = entries.own_set_size.is_some();

    let unit = |entry: &Entry| MeasuredUnit { row: Some(sheet.number(entry.row)), ..entry.unit() };
    let units: Vec<MeasuredUnit> = entries.values.iter().map(unit).collect();
    let other = |&column: &usize| read_other_ranker(sheet, &entries, column, &stated.rank_order, set_size);
    let others = entries.other_ranks.iter().map(other).collect::<Result<Vec<_>>>()?;
    let measurements = Measurements::with_other_rankers(&units, Some(set_size), &others)?;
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
    note_pooling(sheet, &entries, reading);
    Ok(measurements)
}
