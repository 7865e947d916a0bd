//! What is known of one measured unit.

use crate::foundation::checks::{check_count, check_magnitude, require};
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_MAGNITUDE;

/// One measured unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeasuredUnit {
    /// Its rank in its set, from 1.
    pub rank: usize,
    /// What was measured.
    pub value: f64,
    /// Its row in the user's table, by which warnings name it.
    pub row: Option<usize>,
    /// Any number that it shares with the other units of its cycle.
    pub cycle: Option<usize>,
    /// The variable by which its set was ranked.
    pub ranker: Option<f64>,
    /// For a non-detect, the detection limit that it lies below. Its `value` is then half of that.
    pub limit: Option<f64>,
}

impl MeasuredUnit {
    /// A unit of which only the rank, from 1, and the value are known.
    pub fn new(rank: usize, value: f64) -> Self {
        Self { rank, value, row: None, cycle: None, ranker: None, limit: None }
    }

    /// A non-detect: a unit whose value is only known to lie between 0 and `limit`.
    pub fn below(rank: usize, limit: f64) -> Self {
        Self { limit: Some(limit), ..Self::new(rank, limit / 2.0) }
    }

    /// With a non-detect's value put at half its limit.
    #[inline]
    pub(super) fn checked(mut self, set_size: usize) -> Result<Self, Error> {
        if !(1..=set_size).contains(&self.rank) {
            check_count("each rank", self.rank, set_size)?;
        }
        if let Some(limit) = self.limit {
            require(
                limit > 0.0 && limit <= MAX_MAGNITUDE,
                "each detection limit",
                "a positive number",
                limit,
            )?;
            self.value = limit / 2.0;
        }
        let Self { rank, value, ranker, .. } = self;
        if value.is_nan() || value.abs() > MAX_MAGNITUDE {
            return Err(Error::BadValue { rank, value });
        }
        if let Some(ranker) = ranker {
            check_magnitude("each ranker", ranker)?;
        }
        Ok(self)
    }

    /// Where a message says that it is.
    pub(crate) fn place(&self) -> String {
        self.row.map_or(format!("rank {}", self.rank), |row| format!("row {row}"))
    }
}

/// The ranks that a further ranker gave to the measured units, each within its own set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OtherRanker {
    /// Its name in results.
    pub name: String,
    /// For each unit its rank from 1, if it was given one.
    pub ranks: Vec<Option<usize>>,
}

impl OtherRanker {
    /// A ranker, with an entry for each unit.
    pub fn new(name: impl Into<String>, ranks: Vec<Option<usize>>) -> Self {
        Self { name: name.into(), ranks }
    }

    pub(super) fn check(&self, units: usize, set_size: usize) -> Result<(), Error> {
        let entries = self.ranks.len();
        require(
            entries == units,
            "the length of each other ranker",
            format_args!("that of the values, {units}"),
            entries,
        )?;
        check_count(
            "the number of units that each other ranker ranked",
            self.ranks.iter().flatten().count(),
            units,
        )?;
        self.ranks.iter().flatten().try_for_each(|&rank| check_count("each other rank", rank, set_size))
    }
}

/// Where the non-detects are put.
#[derive(Clone, Copy)]
pub(crate) enum Fill {
    Zero,
    Half,
    Limit,
}

impl Fill {
    pub fn opposite(self) -> Self {
        match self {
            Self::Zero => Self::Limit,
            Self::Half => Self::Half,
            Self::Limit => Self::Zero,
        }
    }

    pub(super) fn share_of_limit(self) -> f64 {
        match self {
            Self::Zero => 0.0,
            Self::Half => 0.5,
            Self::Limit => 1.0,
        }
    }
}
