//! From the labels of ranks to their numbers.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail};

use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::cells::cell::{Cell, Measured};
use crate::input::cells::numbers::numbered;
use crate::input::read_as::{quote_all, quoted};
use crate::input::words::{in_plain_order, same_name};
use crate::sampling::unit::MeasuredUnit;

/// Whether the cells hold each of 1, …, k (or 0, …, k − 1), nothing else, and each more than once.
pub fn holds_ranks<'a>(cells: impl Iterator<Item = Cell<'a>>) -> bool {
    let mut counts = [0_usize; MAX_SET_SIZE + 1];
    for cell in cells {
        match cell.whole() {
            Some(rank @ 0..=MAX_SET_SIZE) => counts[rank] += 1,
            _ => return false,
        }
    }
    let highest = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
    let used = &counts[usize::from(counts[0] == 0).min(highest)..=highest];
    used.len() >= 2 && used.iter().all(|&count| count >= 2)
}

/// The rank, from 1, of each of some different `labels` that are not plain numbers from 1 up.
///
/// `order` is the user's own, if given.
pub fn ranks_of_names(labels: &[&str], order: &[String]) -> Result<Vec<usize>> {
    let plain = in_plain_order(labels).filter(|_| order.is_empty());
    let order: Vec<&str> = plain.unwrap_or_else(|| order.iter().map(String::as_str).collect());
    if order.is_empty() {
        let Some(numbers) = numbers_of_family(labels) else {
            bail!(
                "the order of the ranks {} is not plain; list them from the lowest up with --rank-order",
                quote_all(labels.iter().copied())
            );
        };
        return Ok(numbers);
    }
    let place = |label: &&str| {
        let same = |name: &&str| {
            let number = Cell::parse(name).whole();
            same_name(name, label) || (number.is_some() && number == Cell::parse(label).whole())
        };
        let found = order.iter().position(same).map(|position| position + 1);
        found.ok_or_else(|| anyhow!("the rank {} is not in --rank-order", quoted(label)))
    };
    labels.iter().map(place).collect()
}

/// The numbers in labels that differ in nothing else, like `Rank 1` and `Rank 2`, counted from 1.
pub fn numbers_of_family(labels: &[&str]) -> Option<Vec<usize>> {
    let parts: Vec<(String, usize)> = labels.iter().map(|label| numbered(label)).collect::<Option<_>>()?;
    let from_zero = usize::from(parts.iter().any(|part| part.1 == 0));
    let is_family = parts.iter().all(|part| part.0 == parts[0].0 && part.1 <= 10 * MAX_SET_SIZE);
    is_family.then(|| parts.iter().map(|part| part.1 + from_zero).collect())
}

/// One value as it was read.
#[derive(Clone, Copy)]
pub struct Entry {
    /// From 1.
    pub rank: usize,
    pub measured: Measured,
    /// The grid's row.
    pub row: usize,
    pub cycle: Option<usize>,
    pub ranker: Option<f64>,
}

impl Entry {
    /// A non-detect counts as half its limit.
    pub fn value(&self) -> f64 {
        self.unit().value
    }

    pub fn unit(&self) -> MeasuredUnit {
        let unit = match self.measured {
            Measured::Value(value) => MeasuredUnit::new(self.rank, value),
            Measured::Below(limit) => MeasuredUnit::below(self.rank, limit),
        };
        MeasuredUnit { cycle: self.cycle, ranker: self.ranker, ..unit }
    }
}

/// What a layout makes of a sheet.
#[derive(Default)]
pub struct Entries {
    pub values: Vec<Entry>,
    /// The highest rank that the table names, with or without values.
    pub set_size: usize,
    /// What the file calls each rank, where that is not its number.
    pub labels: BTreeMap<usize, String>,
    /// The columns that were read.
    pub columns: Vec<usize>,
    /// Those of them that hold other rankers' ranks.
    pub other_ranks: Vec<usize>,
    /// The set size that the table states.
    pub own_set_size: Option<usize>,
    /// The mean of the rankers in their frame, if the table states it.
    pub ranker_mean: Option<f64>,
}
