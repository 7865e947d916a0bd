//! Whether numbers summarise others, and how easily a measurement could do so by chance.

use std::collections::HashSet;

use crate::input::cells::cell::Cell;
use crate::input::cells::numbers::DecimalMark;
use crate::numeric::math::{mean, range, variance};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statistic {
    Total,
    Mean,
    StandardDeviation,
    StandardError,
    Count,
    Median,
    Minimum,
    Maximum,
}

impl Statistic {
    const ALL: [Self; 8] = [
        Self::Total,
        Self::Mean,
        Self::StandardDeviation,
        Self::StandardError,
        Self::Count,
        Self::Median,
        Self::Minimum,
        Self::Maximum,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Total => "total",
            Self::Mean => "mean",
            Self::StandardDeviation => "standard deviation",
            Self::StandardError => "standard error",
            Self::Count => "count",
            Self::Median => "median",
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
        }
    }

    fn of(self, values: &[f64]) -> f64 {
        let count = values.len() as f64;
        match self {
            Self::Total => values.iter().sum(),
            Self::Mean => mean(values),
            Self::StandardDeviation => variance(values).sqrt(),
            Self::StandardError => (variance(values) / count).sqrt(),
            Self::Count => count,
            Self::Median => {
                let mut values = values.to_vec();
                let middle = values.len() / 2;
                let (below, &mut upper, _) = values.select_nth_unstable_by(middle, f64::total_cmp);
                if count % 2.0 == 1.0 { upper } else { upper.midpoint(range(below.iter().copied()).1) }
            }
            Self::Minimum => range(values.iter().copied()).0,
            Self::Maximum => range(values.iter().copied()).1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub statistic: Statistic,
    /// Roughly the chance that true measurements would match as well.
    pub chance: f64,
    pub breadth: Breadth,
}

/// How much a match rests on. Real values are coarse and tied, so the sum of a few is often another's value,
/// whatever its chance may seem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breadth {
    FewValues,
    /// Many different values, all far below it.
    ManyValues,
    /// Three values or more, in each of several columns.
    SeveralColumns,
}

const MANY_VALUES: usize = 8;
const FAR_BELOW: f64 = 1.0 / 3.0;

/// A number, and the values that it may summarise.
pub struct Claim {
    value: f64,
    /// One unit in the last place written.
    unit: f64,
    others: Vec<f64>,
}

impl Claim {
    pub fn new<'a>(cell: Cell, others: impl Iterator<Item = Cell<'a>>, mark: DecimalMark) -> Option<Self> {
        let value = cell.number(mark).or(cell.rough_number())?;
        let fraction = cell.text.rsplit_once(['.', ',']).filter(|_| Some(value) == cell.rough_number());
        let decimals = fraction.map_or(0, |(_, digits)| digits.len());
        let others = others.filter_map(|other| other.number(mark).or(other.answer())).collect();
        Some(Self { value, unit: libm::exp10(-(decimals as f64)), others })
    }

    fn rounds(&self, exact: f64) -> bool {
        (exact - self.value).abs() <= 0.5 * self.unit + 1e-9 * self.value.abs()
    }

    fn towers_over_many(&self) -> bool {
        let mut different = HashSet::new();
        self.others.iter().all(|other| other.abs() <= FAR_BELOW * self.value.abs())
            && self
                .others
                .iter()
                .any(|other| different.insert(other.to_bits()) && different.len() >= MANY_VALUES)
    }

    /// The chance that one more measurement would be this number: twice its share of the range,
    /// less if it lies outside or has more digits than any other, and never less than the share of
    /// values that equal it.
    fn chance(&self) -> f64 {
        let count = self.others.len() as f64;
        let (low, high) = range(self.others.iter().copied());
        let span = high - low + self.unit;
        let reach = high.max(self.value) - low.min(self.value) + self.unit;
        let thinning = if reach > span { span / reach / (count + 1.0) } else { 1.0 };
        let is_coarse = |value: &f64| {
            let tens = value / (10.0 * self.unit);
            (tens - tens.round()).abs() < 1e-6
        };
        let is_finer = self.others.len() >= 4 && self.others.iter().all(is_coarse) && !is_coarse(&self.value);
        let fineness = if is_finer { 0.1 / count } else { 1.0 };
        let ties = self.others.iter().filter(|&&other| self.rounds(other)).count() as f64;
        (2.0 * self.unit / reach * thinning * fineness).max(ties / count).min(1.0)
    }
}

/// The statistic that every claim equals to rounding.
pub fn shared_statistic(claims: impl Iterator<Item = Claim>) -> Option<Match> {
    let mut candidates = Statistic::ALL.to_vec();
    let mut chance = None;
    let mut breadth = Breadth::FewValues;
    let mut full_columns = 0;
    for claim in claims.filter(|claim| claim.others.len() >= 2) {
        candidates.retain(|statistic| claim.rounds(statistic.of(&claim.others)));
        candidates.first()?;
        chance = Some(chance.unwrap_or(1.0) * claim.chance());
        full_columns += usize::from(claim.others.iter().filter(|&&other| other != 0.0).count() >= 3);
        if full_columns >= 2 {
            breadth = Breadth::SeveralColumns;
        } else if claim.towers_over_many() {
            breadth = Breadth::ManyValues;
        }
    }
    Some(Match { statistic: candidates[0], chance: chance?, breadth })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matched(cell: &str, others: &str, mark: DecimalMark) -> Option<Match> {
        shared_statistic(Claim::new(Cell::parse(cell), others.split(' ').map(Cell::parse), mark).into_iter())
    }

    #[test]
    fn a_total_is_telling_and_the_mean_of_scores_is_not() {
        let total = matched("40.8", "7.9 8.6 7.4 8.8 8.1", DecimalMark::Point).unwrap();
        assert!(total.statistic == Statistic::Total && total.chance < 1e-4);
        let mean = matched("3", "2 3 4 3", DecimalMark::Point).unwrap();
        assert!(mean.statistic == Statistic::Mean && mean.chance >= 0.5);
        assert!(matched("8.3", "7.9 8.6 7.4 8.8 8.1", DecimalMark::Point).is_none());
    }

    #[test]
    fn the_column_s_mark_settles_an_unclear_number() {
        assert_eq!(
            matched("7,675", "7,0 9,5 5,5 8,7", DecimalMark::Comma).unwrap().statistic,
            Statistic::Mean
        );
        assert_eq!(matched("1,757", "900.5 856.5", DecimalMark::Point).unwrap().statistic, Statistic::Total);
    }
}
