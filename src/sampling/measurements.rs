//! Field data as it comes: values with their ranks, however few and however tied.

use std::sync::OnceLock;

use crate::foundation::checks::{check_count, check_magnitude};
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_MAGNITUDE, MAX_SET_SIZE, MAX_VALUES};
use crate::sampling::distribution::Distribution;
use crate::sampling::sample::RankedSetSample;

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
}

impl MeasuredUnit {
    /// A unit of which only the rank, from 1, and the value are known.
    pub fn new(rank: usize, value: f64) -> Self {
        Self { rank, value, row: None, cycle: None, ranker: None }
    }
}

/// Measured units grouped by rank. Unlike a [`RankedSetSample`], a rank may have one value or none.
///
/// ```
/// let data = rsstilt::Measurements::new(&[vec![7.0, 9.5], vec![11.4], vec![17.4, 19.2]])?;
/// assert_eq!(data.counts(), [2, 1, 2]);
/// assert!(data.to_sample().is_err());
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Measurements {
    ranks: Vec<Vec<f64>>,
    /// In order of rank, and within a rank as given.
    units: Vec<MeasuredUnit>,
    /// Kept, since an analysis and its warnings would each sort the values again.
    distribution: OnceLock<Distribution>,
}

impl Measurements {
    /// From the values of each rank, lowest rank first.
    ///
    /// # Errors
    /// As for [`Self::from_units`].
    pub fn new(ranks: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        let units = (1..).zip(ranks).flat_map(|(rank, values)| {
            values.as_ref().iter().map(move |&value| MeasuredUnit::new(rank, value))
        });
        Self::from_units(units, Some(ranks.len()))
    }

    /// From units in any order. The set size is by default the highest rank present.
    ///
    /// # Errors
    /// If there are no units or too many, if the set size or a rank is out of range, or if a value
    /// or ranker is not finite and within [`MAX_MAGNITUDE`].
    pub fn from_units(
        units: impl IntoIterator<Item = MeasuredUnit>,
        set_size: Option<usize>,
    ) -> Result<Self, Error> {
        let mut units: Vec<MeasuredUnit> = units.into_iter().collect();
        let highest =
            units.iter().map(|unit| unit.rank).max().ok_or(Error::Data("there are no values".into()))?;
        let set_size = set_size.unwrap_or(highest);
        if !(2..=MAX_SET_SIZE).contains(&set_size) {
            return Err(Error::SetSize(set_size));
        }
        if units.len() > MAX_VALUES {
            return Err(Error::TooManyValues);
        }
        let mut ranks = vec![Vec::new(); set_size];
        for &MeasuredUnit { rank, value, ranker, .. } in &units {
            check_count("each rank", rank, set_size)?;
            if value.is_nan() || value.abs() > MAX_MAGNITUDE {
                return Err(Error::BadValue { rank, value });
            }
            ranker.map_or(Ok(()), |ranker| check_magnitude("each ranker", ranker))?;
            ranks[rank - 1].push(value);
        }
        units.sort_by_key(|unit| unit.rank);
        Ok(Self { ranks, units, distribution: OnceLock::new() })
    }

    /// The values of each rank, lowest rank first.
    pub fn ranks(&self) -> &[Vec<f64>] {
        &self.ranks
    }

    /// The units in order of rank.
    pub fn units(&self) -> &[MeasuredUnit] {
        &self.units
    }

    /// The number of values of each rank.
    pub fn counts(&self) -> Vec<usize> {
        self.ranks.iter().map(Vec::len).collect()
    }

    /// The sample that the tests of the mean need.
    ///
    /// # Errors
    /// If a rank has fewer than two values, or nothing varies within any rank.
    pub fn to_sample(&self) -> Result<RankedSetSample, Error> {
        let cycles = self.units.iter().map(|unit| unit.cycle).collect();
        Ok(RankedSetSample::new(&self.ranks)?.with_cycles(cycles))
    }

    /// The values, each weighing the same share of its rank, and each measured rank the same.
    pub(crate) fn distribution(&self) -> &Distribution {
        self.distribution.get_or_init(|| self.sort_and_weigh())
    }

    fn sort_and_weigh(&self) -> Distribution {
        let measured = self.ranks.iter().filter(|rank| !rank.is_empty()).count();
        let weighted =
            |unit: &MeasuredUnit| (unit.value, 1.0 / (measured * self.ranks[unit.rank - 1].len()) as f64);
        let mut pairs: Vec<(f64, f64)> = self.units.iter().map(weighted).collect();
        // Adding 0 turns −0 into +0, so that the two tie.
        pairs.sort_by(|(a, _), (b, _)| (a + 0.0).total_cmp(&(b + 0.0)));
        let (values, weights) = pairs.into_iter().unzip();
        Distribution::new(values, weights)
    }
}

impl From<&RankedSetSample> for Measurements {
    fn from(sample: &RankedSetSample) -> Self {
        let units = sample
            .design()
            .value_ranks()
            .zip(sample.values())
            .map(|(rank, &value)| MeasuredUnit::new(rank + 1, value));
        Self {
            ranks: sample.ranks().map(<[f64]>::to_vec).collect(),
            units: units.collect(),
            distribution: OnceLock::new(),
        }
    }
}
