//! The ranks of a long table, as numbers or as names.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Result, bail, ensure};

use crate::foundation::caution::Code;
use crate::foundation::digits::printable;
use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::cells::cell::{Cell, Kind};
use crate::input::format::SampleColumns;
use crate::input::read_as::{ReadAs, quoted};
use crate::input::sample::ranks::{Entries, ranks_of_names};
use crate::input::sample::values::UNCALCULATED;
use crate::input::sheet::Sheet;
use crate::input::words::same_name;
use crate::numeric::math::mean;

/// Each row's rank from 1; `None` where it is missing. `labels` gets what the file calls each.
pub fn read_ranks(
    sheet: &Sheet,
    rows: &[usize],
    column: usize,
    stated: &SampleColumns,
    labels: &mut BTreeMap<usize, String>,
) -> Result<Vec<Option<usize>>> {
    let cells = || rows.iter().map(|&row| sheet.label(row, column));
    if let Some(at) = cells().position(|cell| cell.kind == Kind::Uncalculated) {
        bail!("row {}, column {}: {UNCALCULATED}", sheet.number(rows[at]), sheet.title(column));
    }
    let mut by_name = HashMap::new();
    if !stated.rank_order.is_empty() || !cells().any(Cell::is_number) {
        let mut names: Vec<&str> = Vec::new();
        for cell in cells().filter(|cell| !cell.is_missing()) {
            if !names.iter().any(|name| same_name(name, cell.text)) {
                ensure!(
                    names.len() < MAX_SET_SIZE,
                    "column {} holds more than the limit of {MAX_SET_SIZE} ranks",
                    sheet.title(column)
                );
                names.push(cell.text);
            }
        }
        for (name, rank) in names.iter().zip(ranks_of_names(&names, &stated.rank_order)?) {
            by_name.insert(name.to_lowercase(), rank);
            labels.insert(rank, (*name).to_owned());
        }
    }
    // One 0 is more likely a slip or a code than the lowest rank.
    let from_zero = by_name.is_empty() && cells().filter(|cell| cell.whole() == Some(0)).count() >= 2;

    let rank = |(cell, &row): (Cell, &usize)| {
        if cell.is_missing() {
            return Ok(None);
        }
        let number = sheet.number(row);
        let rank = if by_name.is_empty() {
            cell.whole().map(|rank| rank.saturating_add(from_zero.into()))
        } else {
            by_name.get(&cell.text.to_lowercase()).copied()
        };
        let Some(rank @ 1..) = rank else {
            bail!(
                "row {number}: the rank {} is not a whole number from 1 up; correct it, or if the row is no \
                 measured unit, give --drop-rows {number}",
                quoted(cell.text)
            );
        };
        let counted = if from_zero { ", counted from 0," } else { "" };
        match stated.set_size {
            Some(size) => ensure!(
                rank <= size,
                "row {number}: rank {}{counted} is above {} {size}",
                printable(cell.text),
                sheet.caller().reader_setting("set_size")
            ),
            None => ensure!(
                rank <= MAX_SET_SIZE,
                "row {number}: rank {} is above the limit of {MAX_SET_SIZE}",
                printable(cell.text)
            ),
        }
        if from_zero {
            labels.entry(rank).or_insert_with(|| (rank - 1).to_string());
        }
        Ok(Some(rank))
    };
    cells().zip(rows).map(rank).collect()
}

/// A rank of 0 may also be a code for "not ranked", and its values are then not the lowest.
pub fn check_zero_is_a_rank(
    sheet: &Sheet,
    entries: &Entries,
    column: usize,
    stated: &SampleColumns,
    reading: &mut ReadAs,
) -> Result<()> {
    if !stated.rank_order.is_empty() || entries.labels.get(&1).is_none_or(|label| label != "0") {
        return Ok(());
    }
    let of_rank = |rank| {
        entries
            .values
            .iter()
            .filter(|entry| entry.rank == rank)
            .map(|entry| entry.value())
            .collect::<Vec<_>>()
    };
    let zero = of_rank(1);
    let one = of_rank(2);
    let order: Vec<String> = (0..entries.set_size).map(|rank| rank.to_string()).collect();
    let choices = format!(
        "--rank-order {} reads 0 as the lowest rank, and --where {}!=0 leaves its rows out",
        order.join(","),
        sheet.argument(column)
    );
    ensure!(
        zero.is_empty() || one.is_empty() || mean(&zero) <= mean(&one),
        "the rank 0 may be the lowest or mean \"not ranked\", since its values are not the smallest; {choices}"
    );
    reading.warn(Code::RankLabels, format!("the ranks are counted from 0; {choices}"));
    Ok(())
}
