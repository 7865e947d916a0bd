//! How many values of each rank a sample holds.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};

/// The counts m₁, …, m_k of a ranked set sample: at least two ranks of at least two values each.
///
/// ```
/// let design: rsstilt::Design = "8,3,3,2,4".parse()?;
/// assert_eq!((design.set_size(), design.total()), (5, 20));
/// // The article's designs go by their names too.
/// assert_eq!(design, "D2".parse()?);
/// assert!("5,1,5".parse::<rsstilt::Design>().is_err());
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Design {
    counts: Vec<usize>,
}

impl Design {
    /// Checks the counts, given from the lowest rank up.
    ///
    /// # Errors
    /// If there are fewer than 2 ranks, a count is below 2, or a limit is passed.
    pub fn new(counts: Vec<usize>) -> Result<Self, Error> {
        if !(2..=MAX_SET_SIZE).contains(&counts.len()) {
            return Err(Error::SetSize(counts.len()));
        }
        if let Some(index) = counts.iter().position(|&count| count < 2) {
            return Err(Error::ThinRank { rank: index + 1, count: counts[index] });
        }
        if counts.iter().fold(0_usize, |total, &count| total.saturating_add(count)) > MAX_VALUES {
            return Err(Error::TooManyValues);
        }
        Ok(Self { counts })
    }

    /// For resampling alone: a count of 1 is raised to 2, and a single rank is a simple random sample.
    pub(crate) fn with_two_or_more(counts: &[usize]) -> Self {
        Self { counts: counts.iter().map(|&count| count.max(2)).collect() }
    }

    /// The number of values of each rank.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// The set size k.
    pub fn set_size(&self) -> usize {
        self.counts.len()
    }

    /// The number of measured values n.
    pub fn total(&self) -> usize {
        self.counts.iter().sum()
    }

    /// Whether every rank has the same count.
    pub fn is_balanced(&self) -> bool {
        self.counts.iter().all(|&count| count == self.counts[0])
    }

    /// The zero-based rank of each of the n values, in storage order.
    pub(crate) fn value_ranks(&self) -> impl Iterator<Item = usize> {
        // Unlike a `flat_map`, this knows its length, so collecting it allocates once.
        let mut rank = 0;
        let mut end = self.counts[0];
        (0..self.total()).map(move |position| {
            if position == end {
                rank += 1;
                end += self.counts[rank];
            }
            rank
        })
    }

    /// Cuts n items in storage order into their ranks.
    pub(crate) fn split<'a, T>(&self, mut items: &'a [T]) -> impl Iterator<Item = &'a [T]> {
        self.counts.iter().map(move |&count| {
            let (rank, rest) = items.split_at(count);
            items = rest;
            rank
        })
    }
}

impl FromStr for Design {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = match text.trim().to_uppercase().as_str() {
            "D1" => "5,5,5,5,5",
            "D2" => "8,3,3,2,4",
            "D3" => "3,2,5,8,3",
            "D4" => "3,10,3,3,3",
            "D5" => "4,2,3,3,8",
            "D6" => "2,2,2,2,2",
            _ => text,
        };
        Self::new(parse_counts(text)?)
    }
}

/// Counts separated by commas.
pub(crate) fn parse_counts(text: &str) -> Result<Vec<usize>, Error> {
    text.split(',').map(|part| part.trim().parse().map_err(|_| Error::DesignSyntax(part.into()))).collect()
}

impl fmt::Display for Design {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts: Vec<String> = self.counts.iter().map(usize::to_string).collect();
        formatter.pad(&counts.join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bad_design_has_its_own_error() {
        let error = |text: &str| text.parse::<Design>().unwrap_err();
        assert_eq!(error("5"), Error::SetSize(1));
        assert_eq!(error(&["2"; 101].join(",")), Error::SetSize(101));
        assert_eq!(error("5,1,5"), Error::ThinRank { rank: 2, count: 1 });
        assert_eq!(error("5,-2"), Error::DesignSyntax("-2".into()));
        assert_eq!(error(&format!("{0},{0}", usize::MAX)), Error::TooManyValues);
    }
}
