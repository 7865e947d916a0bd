//! The standard error of a mean of rank means, for any variable measured on a sample.

use std::cell::OnceCell;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::numeric::math::{mean, norm, square, standard_deviation, student_cdf, student_critical};
use crate::sampling::measurements::Measurements;

/// A standard error, as its independent parts.
#[derive(Clone)]
pub struct Spread {
    parts: Vec<Part>,
}

#[derive(Clone, Copy)]
pub struct Part {
    pub error: f64,
    pub df: f64,
}

/// Refuses a sample in which a rank was never measured.
pub fn check_no_rank_is_empty(data: &Measurements) -> Result<(), Error> {
    data.ranks().iter().position(Vec::is_empty).map_or(Ok(()), |rank| {
        Err(Error::Data(format!(
            "rank {} has no values, so its share of the population is unknown; only post-stratification allows that",
            rank + 1
        )))
    })
}

/// The mean of the means of the ranks that have values.
pub fn mean_of_ranks(ranks: &[Vec<f64>]) -> f64 {
    mean(&ranks.iter().filter(|rank| !rank.is_empty()).map(|rank| mean(rank)).collect::<Vec<_>>())
}

/// Each rank's standard deviation. A rank with one value borrows the larger of the whole sample's
/// and its neighbourhood's; both include the differences between ranks, and so err on the high side.
pub fn rank_deviations(ranks: &[Vec<f64>]) -> Vec<f64> {
    let pooled = |ranks: &[Vec<f64>]| standard_deviation(&ranks.concat());
    let whole = OnceCell::new();
    let deviation = |rank: usize| {
        if ranks[rank].len() != 1 {
            return standard_deviation(&ranks[rank]);
        }
        let neighbourhood = &ranks[rank.saturating_sub(1)..ranks.len().min(rank + 2)];
        pooled(neighbourhood).max(*whole.get_or_init(|| pooled(ranks)))
    };
    (0..ranks.len()).map(deviation).collect()
}

/// Says how the standard error was made, if some rank has one value.
pub fn single_value_warning(data: &Measurements) -> Option<Caution> {
    let singles: Vec<String> = (1..)
        .zip(data.ranks())
        .filter(|(_, values)| values.len() == 1)
        .map(|(rank, _): (usize, _)| rank.to_string())
        .collect();
    (!singles.is_empty()).then(|| {
        Code::SingleValue.says(format!(
            "{}rank {} has only 1 value, so its variance is taken to be that of the whole sample, or of it and its \
             neighbouring ranks if larger, on few degrees of freedom; that is cautious unless the rank lies in a long tail",
            if singles.len() > 1 { "each of " } else { "" },
            singles.join(" and rank ")
        ))
    })
}

/// Warns of a rank with at most 4 values and under a third of its even share. Its variance is then
/// both a large part of the whole and poorly known, and few intervals bear that.
pub fn starved_rank_warning(data: &Measurements) -> Option<Caution> {
    let n = data.size();
    let set_size = data.ranks().len();
    let (rank, count) = (1..).zip(data.counts()).min_by_key(|&(_, count): &(usize, usize)| count)?;
    (count <= 4 && 3 * count * set_size < n).then(|| {
        Code::StarvedRank.says(format!(
            "rank {rank} has only {count} of the {n} values but weighs as much as any other, so the interval may \
             cover too rarely; measure more units of rank {rank}"
        ))
    })
}

/// The size of a simple random sample that is as precise as these counts are with a useless ranker.
pub fn unranked_size(counts: &[usize]) -> f64 {
    square(counts.len() as f64) / counts.iter().map(|&count| 1.0 / count as f64).sum::<f64>()
}

/// n − k, and at least 1.
pub fn pooled_df(data: &Measurements) -> f64 {
    data.size().saturating_sub(data.ranks().len()).max(1) as f64
}

/// The `pooled` degrees of freedom, unless the design is so unbalanced that a 95% interval on them
/// would cover under 93% even on normal data. Then Welch's, for ranks of equal variance.
pub fn design_df(counts: &[usize], pooled: f64) -> Result<f64, Error> {
    let part = |&count: &usize| Part { error: (1.0 / count as f64).sqrt(), df: (count - 1).max(1) as f64 };
    let welch = Spread { parts: counts.iter().map(part).collect() }.df();
    if welch >= pooled {
        return Ok(pooled);
    }
    let coverage = 1.0 - 2.0 * student_cdf(-student_critical(0.025, pooled)?, welch);
    Ok(if coverage < 0.93 { welch } else { pooled })
}

impl Part {
    /// With an error of 0 in place of one that is rounding alone.
    pub fn beyond_rounding(self, data: &Measurements) -> Self {
        check_varies(self.error, data).map_or(Self { error: 0.0, df: 1.0 }, |()| self)
    }
}

impl Spread {
    /// No rank may be empty.
    pub fn of(ranks: &[Vec<f64>]) -> Self {
        let mut parts = Vec::new();
        let mut borrowed = Vec::new();
        for (values, deviation) in ranks.iter().zip(rank_deviations(ranks)) {
            let count = values.len() as f64;
            let error = deviation / count.sqrt() / ranks.len() as f64;
            if values.len() > 1 {
                parts.push(Part { error, df: count - 1.0 });
            } else {
                borrowed.push(error);
            }
        }
        // The borrowed variances all rest on the same values, so they count as one part. They say
        // little about the ranks that they stand for, so it has few degrees of freedom.
        let values: usize = ranks.iter().map(Vec::len).sum();
        let df = (2 * borrowed.len()).clamp(1, values - 1) as f64;
        parts.push(Part { error: norm(borrowed.iter().copied()), df });
        Self { parts }
    }

    pub fn from_parts(parts: impl Iterator<Item = Part>) -> Self {
        Self { parts: parts.collect() }
    }

    /// For a sum or difference of independent means.
    pub fn and(mut self, other: Self) -> Self {
        self.parts.extend(other.parts);
        self
    }

    pub fn error(&self) -> f64 {
        norm(self.parts.iter().map(|part| part.error))
    }

    /// All the parts as one.
    pub fn whole(&self) -> Part {
        let error = self.error();
        Part { error, df: if error > 0.0 { self.df() } else { 1.0 } }
    }

    /// Welch's degrees of freedom. The error must not be 0.
    pub fn df(&self) -> f64 {
        let error = self.error();
        let term = |part: &Part| {
            let share_of_variance = square(part.error / error);
            square(share_of_variance) / part.df
        };
        1.0 / self.parts.iter().map(term).sum::<f64>()
    }
}

/// Refuses a standard error that is 0, or rounding alone.
pub fn check_varies(std_error: f64, data: &Measurements) -> Result<(), Error> {
    let largest = data.ranks().iter().flatten().fold(0.0, |largest, value| value.abs().max(largest));
    let noise = 8.0 * f64::EPSILON * largest / (data.size() as f64).sqrt();
    if std_error > noise { Ok(()) } else { Err(Error::ConstantSample(data.ranks().len())) }
}

/// Warns that an interval on Student's t covered too rarely in the paper's `coverage` stage, on
/// skewed data with fewer than `enough` values.
pub fn small_sample_warning(data: &Measurements, enough: usize) -> Option<Caution> {
    let count = data.size();
    (count < enough).then(|| {
        Code::SmallSample.says(format!("with only {count} values this interval covers too rarely if the population is skewed, which so small a sample may not show; measure more units if you can"))
    })
}

/// The square root of the unbiased population variance.
pub fn population_deviation(data: &Measurements, std_error: f64) -> f64 {
    let distribution = data.distribution();
    let centre = mean_of_ranks(data.ranks());
    let terms = distribution
        .values()
        .iter()
        .zip(distribution.weights())
        .map(|(value, weight)| weight.sqrt() * (value - centre));
    norm(terms.chain([std_error]))
}
