//! Field data as it comes: values with their ranks, however few and however tied.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::foundation::checks::{check_magnitude, require};
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};
use crate::sampling::distribution::Distribution;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::unit::{Fill, MeasuredUnit, OtherRanker};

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
    /// The row of each of those values.
    rows: Vec<Vec<Option<u32>>>,
    /// The units of which more is known. Most have no more, and a million whole units are slow to store.
    detailed: Vec<DetailedUnit>,
    /// All of that together: in order of rank, and within a rank as given.
    units: OnceLock<Vec<MeasuredUnit>>,
    /// Their ranks are in the order of `units`.
    other_rankers: Vec<OtherRanker>,
    /// The mean of the units' rankers in their frame, if the sample knows it.
    ranker_mean: Option<f64>,
    /// Kept, since an analysis and its warnings would each sort the values again.
    distribution: OnceLock<Distribution>,
}

#[derive(Clone, Debug)]
struct DetailedUnit {
    /// Among the values of its rank.
    position: usize,
    unit: MeasuredUnit,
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
    /// or ranker is not finite and within [`MAX_MAGNITUDE`](crate::limits::MAX_MAGNITUDE), or a detection limit not positive.
    pub fn from_units(
        units: impl IntoIterator<Item = MeasuredUnit>,
        set_size: Option<usize>,
    ) -> Result<Self, Error> {
        let check_set_size =
            |size: usize| if (2..=MAX_SET_SIZE).contains(&size) { Ok(()) } else { Err(Error::SetSize(size)) };
        set_size.map_or(Ok(()), check_set_size)?;
        let mut data = Self::empty(set_size.unwrap_or(0));
        for (count, unit) in (1..).zip(units) {
            if count > MAX_VALUES {
                return Err(Error::TooManyValues);
            }
            if set_size.is_none() && unit.rank > MAX_SET_SIZE {
                return Err(Error::SetSize(unit.rank));
            }
            data.push(unit.checked(set_size.unwrap_or(MAX_SET_SIZE))?);
        }
        if data.size() == 0 {
            return Err(Error::Data("there are no values".into()));
        }
        check_set_size(data.ranks.len()).map(|()| data)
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

    /// The same sample, drawn from a frame in which the units' [ranker](MeasuredUnit::ranker) has this mean.
    /// [`estimate_mean`](crate::estimation::estimate_mean) then recommends the regression on it.
    ///
    /// # Errors
    /// If the mean is not finite, or a unit has no ranker.
    pub fn with_ranker_mean(self, mean: f64) -> Result<Self, Error> {
        check_magnitude("the ranker's mean", mean)?;
        let unranked = self.units().iter().filter(|unit| unit.ranker.is_none()).count();
        require(unranked == 0, "the number of units without a ranker", 0, unranked)?;
        Ok(Self { ranker_mean: Some(mean), ..self })
    }

    /// What [`Self::with_ranker_mean`] gave.
    pub fn ranker_mean(&self) -> Option<f64> {
        self.ranker_mean
    }

    fn empty(set_size: usize) -> Self {
        Self {
            ranks: vec![Vec::new(); set_size],
            rows: vec![Vec::new(); set_size],
            detailed: Vec::new(),
            units: OnceLock::new(),
            other_rankers: Vec::new(),
            ranker_mean: None,
            distribution: OnceLock::new(),
        }
    }

    /// Only while the sample is built, since it does not renew what is kept.
    #[inline]
    fn push(&mut self, unit: MeasuredUnit) {
        if unit.rank > self.ranks.len() {
            self.ranks.resize(unit.rank, Vec::new());
            self.rows.resize(unit.rank, Vec::new());
        }
        let values = &mut self.ranks[unit.rank - 1];
        let row = unit.row.and_then(|row| u32::try_from(row).ok());
        if unit.cycle.is_some()
            || unit.ranker.is_some()
            || unit.limit.is_some()
            || row.is_some() != unit.row.is_some()
        {
            self.detailed.push(DetailedUnit { position: values.len(), unit });
        }
        values.push(unit.value);
        self.rows[unit.rank - 1].push(row);
    }

    /// From units that are known to be valid.
    fn of_checked(units: impl Iterator<Item = MeasuredUnit>, set_size: usize) -> Self {
        let mut data = Self::empty(set_size);
        units.for_each(|unit| data.push(unit));
        data
    }

    /// The number of values.
    pub(crate) fn size(&self) -> usize {
        self.ranks.iter().map(Vec::len).sum()
    }

    /// Every `step`-th value of each rank.
    pub(crate) fn thinned(&self, step: usize) -> Self {
        let units = (1..).zip(&self.ranks).flat_map(|(rank, values)| {
            values.iter().step_by(step).map(move |&value| MeasuredUnit::new(rank, value))
        });
        Self::of_checked(units, self.ranks.len())
    }

    /// The values of each rank, lowest rank first.
    pub fn ranks(&self) -> &[Vec<f64>] {
        &self.ranks
    }

    /// The units in order of rank.
    pub fn units(&self) -> &[MeasuredUnit] {
        self.units.get_or_init(|| {
            let mut units = Vec::with_capacity(self.size());
            let mut starts = Vec::new();
            for (rank, (values, rows)) in (1..).zip(self.ranks.iter().zip(&self.rows)) {
                starts.push(units.len());
                let unit = |(&value, row): (&f64, &Option<u32>)| MeasuredUnit {
                    row: row.map(|row| row as usize),
                    ..MeasuredUnit::new(rank, value)
                };
                units.extend(values.iter().zip(rows).map(unit));
            }
            for &DetailedUnit { position, unit } in &self.detailed {
                units[starts[unit.rank - 1] + position] = unit;
            }
            units
        })
    }

    /// The other rankers, with their ranks in the order of [`Self::units`].
    pub fn other_rankers(&self) -> &[OtherRanker] {
        &self.other_rankers
    }

    /// Whether every value is 0 or 1.
    pub(crate) fn is_binary(&self) -> bool {
        self.ranks.iter().flatten().all(|&value| value == 0.0 || value == 1.0)
    }

    /// The number of non-detects.
    pub fn non_detects(&self) -> usize {
        self.detailed.iter().filter(|detailed| detailed.unit.limit.is_some()).count()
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
        let filled = Self::of_checked(self.units().iter().map(put), self.ranks.len());
        Cow::Owned(Self { other_rankers: self.other_rankers.clone(), ..filled })
    }

    /// Refuses non-detects, for a method that needs every value.
    pub(crate) fn check_all_detected(&self) -> Result<(), Error> {
        self.detailed.iter().map(|detailed| detailed.unit).find(|unit| unit.limit.is_some()).map_or(Ok(()), |unit| {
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
        let units = (!self.detailed.is_empty()).then(|| self.units());
        let cycles = units.and_then(|units| units.iter().map(|unit| unit.cycle).collect());
        Ok(RankedSetSample::new(&self.ranks)?.with_cycles(cycles))
    }

    /// The values, each weighing the same share of its rank, and each measured rank the same.
    pub(crate) fn distribution(&self) -> &Distribution {
        self.distribution.get_or_init(|| self.sort_and_weigh())
    }

    /// The values, all weighing the same, as those of a simple random sample do.
    pub(crate) fn unweighted(&self) -> Distribution {
        let n = self.size();
        Distribution::new(self.distribution().values().to_vec(), vec![1.0 / n as f64; n])
    }

    fn sort_and_weigh(&self) -> Distribution {
        let measured = self.ranks.iter().filter(|rank| !rank.is_empty()).count();
        let mut pairs: Vec<(f64, f64)> = Vec::with_capacity(self.size());
        for values in &self.ranks {
            let weight = 1.0 / (measured * values.len()) as f64;
            pairs.extend(values.iter().map(|&value| (value, weight)));
        }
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
        Self::of_checked(units, sample.design().set_size())
    }
}
