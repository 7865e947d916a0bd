//! The mean from several rankers. One chose each unit, and the others also say what rank it has.
//!
//! With v_ir the share of rankers who gave unit i the rank r, and w_i its design weight, the
//! estimate is the mean over r of Σw_i·v_ir·y_i/Σw_i·v_ir. Its variance is the jackknife's, within
//! each choosing rank; a post-stratified sample has equal weights and is one block.
//!
//! Source: the agreement weights are Ozturk and Kravchuk's, as in the R package InPlotSampling. The
//! design weights and the jackknife are ours.
//! Limits: each ranker must break ties at random.

use serde::Serialize;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::inference::survey::fit::Fit;
use crate::inference::survey::spread::{Part, Spread, mean_of_ranks};
use crate::numeric::math::{correlation, mean, norm, standard_deviation, student_critical};
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::OtherRanker;

/// The share of fair rankers that are warned of as favouring the low or the high ranks.
const FALSE_ALARMS: f64 = 0.002;

/// How one of the other rankers compares with the one who chose the units.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// The ranker's name.
    pub name: String,
    /// The number of units that it ranked.
    pub ranked: usize,
    /// The share of those that it gave the same rank. Guessing would give 1/k.
    pub same_rank: f64,
    /// The correlation of the two ranks; 0 if either is constant.
    pub correlation: f64,
}

/// What the other rankers added.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankersReport {
    /// Each of them.
    pub others: Vec<Agreement>,
    /// The standard error without them.
    pub std_error_alone: f64,
    /// The variance without them, over that with them.
    pub gain: f64,
}

/// Σv_ir and Σv_ir·y_i over some units, for each rank r.
#[derive(Clone)]
struct Sums {
    shares: Vec<f64>,
    values: Vec<f64>,
}

impl Sums {
    fn zero(set_size: usize) -> Self {
        Self { shares: vec![0.0; set_size], values: vec![0.0; set_size] }
    }

    /// With y_i measured from `centre`, so that no digits are lost.
    fn of_unit(data: &Measurements, index: usize, centre: f64) -> Self {
        let unit = data.units()[index];
        let votes = || data.other_rankers().iter().filter_map(|other| other.ranks[index]).chain([unit.rank]);
        let share = 1.0 / votes().count() as f64;
        let mut sums = Self::zero(data.ranks().len());
        for rank in votes() {
            sums.shares[rank - 1] += share;
            sums.values[rank - 1] += share * (unit.value - centre);
        }
        sums
    }

    fn plus(mut self, weight: f64, other: &Self) -> Self {
        for rank in 0..self.shares.len() {
            self.shares[rank] += weight * other.shares[rank];
            self.values[rank] += weight * other.values[rank];
        }
        self
    }

    /// A rank that no one gave, up to rounding, is left out.
    fn estimate(&self) -> f64 {
        let given = self.values.iter().zip(&self.shares).filter(|(_, share)| **share > 1e-12);
        mean(&given.map(|(value, share)| value / share).collect::<Vec<_>>())
    }
}

/// Units that share a design weight, by their positions in the sample.
type Block = std::ops::Range<usize>;

fn blocks(data: &Measurements, post_stratified: bool) -> Result<Vec<Block>, Error> {
    let sizes = if post_stratified { vec![data.units().len()] } else { data.counts() };
    let mut blocks: Vec<Block> = Vec::new();
    for size in sizes {
        if size < 2 {
            return Err(Error::Data("several rankers need at least 2 values of every choosing rank".into()));
        }
        let start = blocks.last().map_or(0, |block| block.end);
        blocks.push(start..start + size);
    }
    Ok(blocks)
}

pub fn fit(data: &Measurements, post_stratified: bool) -> Result<Fit, Error> {
    let blocks = blocks(data, post_stratified)?;
    let centre = mean_of_ranks(data.ranks());
    let zero = || Sums::zero(data.ranks().len());
    let of_unit = |index: usize| Sums::of_unit(data, index, centre);
    let of_block = |block: &Block| block.clone().fold(zero(), |sums, index| sums.plus(1.0, &of_unit(index)));
    let whole =
        blocks.iter().fold(zero(), |sums, block| sums.plus(1.0 / block.len() as f64, &of_block(block)));

    let jackknife = |block: &Block| {
        let m = block.len() as f64;
        // Deleting a unit raises the weight of the others in its block from 1/m to 1/(m − 1).
        let raised = whole.clone().plus(1.0 / (m - 1.0) - 1.0 / m, &of_block(block));
        let without = |index: usize| raised.clone().plus(-1.0 / (m - 1.0), &of_unit(index)).estimate();
        let estimates: Vec<f64> = block.clone().map(without).collect();
        let middle = mean(&estimates);
        let root_of_squares = norm(estimates.iter().map(|estimate| estimate - middle));
        Part { error: ((m - 1.0) / m).sqrt() * root_of_squares, df: m - 1.0 }
    };
    let spread = Spread::from_parts(blocks.iter().map(jackknife)).whole().beyond_rounding(data);
    let l_skewness =
        if post_stratified { data.unweighted().l_skewness() } else { data.distribution().l_skewness() };
    Ok(Fit::new(centre + whole.estimate(), spread, blocks.iter().map(Block::len).collect(), l_skewness))
}

pub fn cautions(data: &Measurements, post_stratified: bool) -> Result<Vec<Caution>, Error> {
    let blocks = blocks(data, post_stratified)?;
    let mut cautions = Vec::new();
    for other in data.other_rankers() {
        cautions.extend([
            gaps_warning(other),
            reversed_warning(data, other),
            lean_warning(data, other, &blocks)?,
        ]);
    }
    Ok(cautions.into_iter().flatten().collect())
}

pub fn agreement(data: &Measurements, other: &OtherRanker) -> Agreement {
    let both = data
        .units()
        .iter()
        .zip(&other.ranks)
        .filter_map(|(unit, &rank)| Some((unit.rank as f64, rank? as f64)));
    let (chosen, given): (Vec<f64>, Vec<f64>) = both.unzip();
    let same = chosen.iter().zip(&given).filter(|(a, b)| a == b).count();
    let vary = standard_deviation(&chosen) > 0.0 && standard_deviation(&given) > 0.0;
    Agreement {
        name: other.name.clone(),
        ranked: given.len(),
        same_rank: same as f64 / given.len() as f64,
        correlation: if vary { correlation(&chosen, &given) } else { 0.0 },
    }
}

fn gaps_warning(other: &OtherRanker) -> Option<Caution> {
    let gaps = other.ranks.iter().filter(|rank| rank.is_none()).count();
    (gaps > 0).then(|| {
        Code::RankerGaps
            .says(format!("ranker {:?} gave no rank to {gaps} unit(s), which rest on the rest", other.name))
    })
}

fn reversed_warning(data: &Measurements, other: &OtherRanker) -> Option<Caution> {
    let Agreement { name, ranked, correlation, .. } = agreement(data, other);
    (correlation * (ranked as f64).sqrt() < -2.0).then(|| {
        Code::RankerReversed.says(format!(
            "ranker {name:?} contradicts the choosing ranks; check that its rank 1 is the smallest too"
        ))
    })
}

/// A fair ranker's mean rank is (k + 1)/2, however poor it is. Any other biases the estimate.
fn lean_warning(
    data: &Measurements,
    other: &OtherRanker,
    blocks: &[Block],
) -> Result<Option<Caution>, Error> {
    let given =
        |block: &Block| other.ranks[block.clone()].iter().flatten().map(|&rank| rank as f64).collect();
    let given: Vec<Vec<f64>> = blocks.iter().map(given).collect();
    if given.iter().any(|ranks| ranks.len() < 2) {
        return Ok(None);
    }
    let k = data.ranks().len() as f64;
    let fair = (k + 1.0) / 2.0;
    let found = mean_of_ranks(&given);
    // Ranks are too coarse to show their own spread in a thin block, so the pooled one is used.
    let squares: f64 =
        given.iter().map(|ranks| (ranks.len() - 1) as f64 * standard_deviation(ranks).powi(2)).sum();
    let df: f64 = given.iter().map(|ranks| (ranks.len() - 1) as f64).sum();
    let reciprocals: f64 = given.iter().map(|ranks| 1.0 / ranks.len() as f64).sum();
    let error = (squares / df * reciprocals).sqrt() / given.len() as f64;
    let leans = (found - fair).abs() > student_critical(FALSE_ALARMS / 2.0, df)? * error + 1e-9;
    Ok(leans.then(|| {
        Code::RankerLeans.says(format!(
            "ranker {:?} has the mean rank {found:.2} and not {fair}, which biases the estimate; check that it \
             ranked whole sets, and broke ties at random",
            other.name
        ))
    }))
}
