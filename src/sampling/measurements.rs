//! Field data as it comes: values with their ranks, however few and however tied.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::foundation::checks::{check_count, check_magnitude, require};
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

    fn check(&self, units: usize, set_size: usize) -> Result<(), Error> {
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

    fn share_of_limit(self) -> f64 {
        match self {
            Self::Zero => 0.0,
            Self::Half => 0.5,
            Self::Limit => 1.0,
        }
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
    /// Their ranks are in the order of `units`.
    other_rankers: Vec<OtherRanker>,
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
    /// or ranker is not finite and within [`MAX_MAGNITUDE`], or a detection limit not positive.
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
        for unit in &mut units {
            check_count("each rank", unit.rank, set_size)?;
            if let Some(limit) = unit.limit {
                require(
                    limit > 0.0 && limit <= MAX_MAGNITUDE,
                    "each detection limit",
                    "a positive number",
                    limit,
                )?;
                unit.value = limit / 2.0;
            }
            let MeasuredUnit { rank, value, ranker, .. } = *unit;
            if value.is_nan() || value.abs() > MAX_MAGNITUDE {
                return Err(Error::BadValue { rank, value });
            }
            ranker.map_or(Ok(()), |ranker| check_magnitude("each ranker", ranker))?;
        }
        units.sort_by_key(|unit| unit.rank);
        Ok(Self::of_sorted(units, set_size, Vec::new()))
    }

    /// The same for units that `others` ranked too. Only the mean uses their ranks.
    ///
    /// # Errors
    /// As for [`Self::from_units`], or if a ranker lacks an entry for some unit, gave no rank at
    /// all, or gave one out of range.
    ///
    /// ```
    /// use rsstilt::Options;
    /// use rsstilt::data::{MeasuredUnit, Measurements, OtherRanker};
    /// use rsstilt::estimation::{Estimation, estimate_mean};
    ///
    /// let units = [(1, 2.0), (2, 9.0), (1, 6.0), (2, 7.0)].map(|(rank, value)| MeasuredUnit::new(rank, value));
    /// let second = OtherRanker::new("second", [1, 2, 2, 2].map(Some).to_vec());
    /// let data = Measurements::with_other_rankers(&units, None, &[second])?;
    /// let report = estimate_mean(&data, &Estimation::default(), &Options::default())?;
    /// assert_eq!(report.rankers.map(|rankers| rankers.others[0].same_rank), Some(0.75));
    /// # Ok::<(), rsstilt::Error>(())
    /// ```
    pub fn with_other_rankers(
        units: &[MeasuredUnit],
        set_size: Option<usize>,
        others: &[OtherRanker],
    ) -> Result<Self, Error> {
        let mut data = Self::from_units(units.iter().copied(), set_size)?;
        for other in others {
            other.check(units.len(), data.ranks.len())?;
            let mut order: Vec<usize> = (0..units.len()).collect();
            order.sort_by_key(|&index| units[index].rank);
            let ranks = order.iter().map(|&index| other.ranks[index]).collect();
            data.other_rankers.push(OtherRanker::new(&other.name, ranks));
        }
        Ok(data)
    }

    fn of_sorted(units: Vec<MeasuredUnit>, set_size: usize, other_rankers: Vec<OtherRanker>) -> Self {
        let mut ranks = vec![Vec::new(); set_size];
        for unit in &units {
            ranks[unit.rank - 1].push(unit.value);
        }
        Self { ranks, units, other_rankers, distribution: OnceLock::new() }
    }

    /// The values of each rank, lowest rank first.
    pub fn ranks(&self) -> &[Vec<f64>] {
        &self.ranks
    }

    /// The units in order of rank.
    pub fn units(&self) -> &[MeasuredUnit] {
        &self.units
    }

    /// The other rankers, with their ranks in the order of [`Self::units`].
    pub fn other_rankers(&self) -> &[OtherRanker] {
        &self.other_rankers
    }

    /// The number of non-detects.
    pub fn non_detects(&self) -> usize {
        self.units.iter().filter(|unit| unit.limit.is_some()).count()
    }

    /// The sample with a value in place of each non-detect.
    pub(crate) fn filled(&self, fill: Fill) -> Cow<'_, Self> {
        if self.non_detects() == 0 {
            return Cow::Borrowed(self);
        }
        let put = |unit: &MeasuredUnit| {
            let value = unit.limit.map_or(unit.value, |limit| fill.share_of_limit() * limit);
            MeasuredUnit { value, limit: None, ..*unit }
        };
        Cow::Owned(Self::of_sorted(
            self.units.iter().map(put).collect(),
            self.ranks.len(),
            self.other_rankers.clone(),
        ))
    }

    /// Refuses non-detects, for a method that needs every value.
    pub(crate) fn check_all_detected(&self) -> Result<(), Error> {
        self.units.iter().find(|unit| unit.limit.is_some()).map_or(Ok(()), |unit| {
            Err(Error::Data(format!(
                "{} holds a non-detect, which this method cannot use; estimate (with a mean to test), compare, \
                 quantile and proportion can",
                unit.place()
            )))
        })
    }

    /// The number of values of each rank.
    pub fn counts(&self) -> Vec<usize> {
        self.ranks.iter().map(Vec::len).collect()
    }

    /// The sample that the tests of the mean need.
    ///
    /// # Errors
    /// If a rank has fewer than two values, nothing varies within any rank, or a value is a non-detect.
    pub fn to_sample(&self) -> Result<RankedSetSample, Error> {
        self.check_all_detected()?;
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
        Self::of_sorted(units.collect(), sample.design().set_size(), Vec::new())
    }
}
