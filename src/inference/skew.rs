//! Warnings about skewed samples, on which intervals for a mean cover too rarely. The paper's
//! `guidance` and `coverage` stages measure how often each is given.

use crate::foundation::digits::exact;
use crate::inference::caution::ranks_are_reversed;
use crate::numeric::math::{mean, square};
use crate::sampling::distribution::Distribution;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

/// From this rank-weighted skewness on, a long tail's rank must not be thin.
pub const MARKED_SKEWNESS: f64 = 0.75;
/// A long tail's rank counts as thin with fewer values than this.
pub const ENOUGH_IN_TAIL: usize = 9;
/// From this L-skewness on, Student's t is in doubt. An exponential population has 1/3.
const MARKED_L_SKEWNESS: f64 = 0.2;
/// From this L-skewness on, every method is.
const HEAVY_L_SKEWNESS: f64 = 0.4;
/// Skewness γ is harmless among this many times γ² values: by the Edgeworth expansion of T, a tail
/// of 0.025 then stays under 0.04. It is twice Cochran's rule.
const VALUES_PER_SQUARED_SKEWNESS: f64 = 50.0;
const WORTH_NOT_SORTING: usize = 20_000;

/// The L-skewness, if it reaches `limit` either way and the sample is too small to make up for it.
fn l_skewness_beyond(limit: f64, distribution: &Distribution) -> Option<f64> {
    let effective_size = 1.0 / distribution.weights().iter().map(|&weight| square(weight)).sum::<f64>();
    let l_skewness = distribution.l_skewness();
    (l_skewness.abs() >= limit
        && effective_size < VALUES_PER_SQUARED_SKEWNESS * square(distribution.skewness()))
    .then_some(l_skewness)
}

/// The L-skewness, if it is enough to unsettle an interval on Student's t.
pub fn marked_l_skewness(distribution: &Distribution) -> Option<f64> {
    l_skewness_beyond(MARKED_L_SKEWNESS, distribution)
}

/// The rank in the long tail of a skewed sample, when it has few values.
pub struct ThinTail {
    skewness: f64,
    rank: usize,
    count: usize,
}

impl ThinTail {
    fn in_words(&self) -> String {
        let Self { rank, count, .. } = *self;
        let plural = if count == 1 { "" } else { "s" };
        format!("rank {rank}, in its long tail, has only {count} value{plural}")
    }
}

/// Whether the sample is skewed and the rank in its long tail is thin.
pub fn thin_long_tail(distribution: &Distribution, counts: &[usize]) -> Option<ThinTail> {
    let skewness = distribution.skewness();
    let rank = if skewness > 0.0 { counts.len() } else { 1 };
    let count = counts[rank - 1];
    (skewness.abs() >= MARKED_SKEWNESS && count < ENOUGH_IN_TAIL).then_some(ThinTail {
        skewness,
        rank,
        count,
    })
}

/// The one value that makes the sample skewed: it lies farther from the rest than they span.
struct WildValue<'a> {
    unit: &'a MeasuredUnit,
    /// It lies three times as far, which is worth a word in any sample.
    is_glaring: bool,
}

impl WildValue<'_> {
    fn warning(&self, consequence: &str) -> String {
        let unit = self.unit;
        let place = unit.row.map_or(format!("of rank {}", unit.rank), |row| format!("in row {row}"));
        format!(
            "one value, {} {place}, lies far from all others and makes the sample skewed; check it; if it is \
             right, {consequence}",
            exact(unit.value)
        )
    }
}

fn wild_value(data: &Measurements) -> Option<WildValue<'_>> {
    let distribution = data.distribution();
    let values = distribution.values();
    if values.len() < 5 {
        return None;
    }
    let (&extreme, rest) =
        if distribution.skewness() > 0.0 { values.split_last()? } else { values.split_first()? };
    let low = rest.first()?;
    let high = rest.last()?;
    let span = high - low;
    let gap = (extreme - high).max(low - extreme);
    let unit = data.units().iter().find(|unit| unit.value == extreme)?;
    (span > 0.0 && gap > span).then_some(WildValue { unit, is_glaring: gap > 3.0 * span })
}

/// Warns of a value so far out that it may be a mistake.
pub fn glaring_value_warning(data: &Measurements) -> Option<String> {
    let glaring = wild_value(data).filter(|wild| wild.is_glaring)?;
    Some(glaring.warning("intervals for the mean may cover too rarely"))
}

/// Warns of what no method makes up for: a heavy tail, or a glaring value.
pub fn heavy_tail_warning(data: &Measurements) -> Option<String> {
    let is_top = (data.distribution().l_skewness() > 0.0) != ranks_are_reversed(data);
    let rank = if is_top { data.ranks().len() } else { 1 };
    heavy_tail_in(data.distribution(), data, &format!("units of rank {rank}"))
}

/// The same, judged by this `distribution` of the `data`. More of the `wanted` units would help.
pub fn heavy_tail_in(distribution: &Distribution, data: &Measurements, wanted: &str) -> Option<String> {
    let Some(l_skewness) = l_skewness_beyond(HEAVY_L_SKEWNESS, distribution) else {
        return glaring_value_warning(data);
    };
    Some(match wild_value(data) {
        Some(wild) => {
            wild.warning("the population has a heavy tail, and intervals for the mean may cover too rarely")
        }
        None => format!(
            "the sample is skewed, with a heavy tail (L-skewness {l_skewness:.2}), so any interval for the mean may \
             cover too rarely; measure more {wanted} if you can, or report a quantile"
        ),
    })
}

/// Warns that the `distribution` is too skewed for a method that ignores it. `subject` ends in its verb.
pub fn student_warning(subject: &str, distribution: &Distribution, advice: &str) -> Option<String> {
    marked_l_skewness(distribution).map(|l_skewness| {
        format!(
            "{subject} skewed (L-skewness {l_skewness:.2}), so this interval may cover too rarely; {advice}"
        )
    })
}

/// Warns of a skewed sample with few values in the rank of its long tail.
pub fn thin_tail_warning(data: &Measurements, uses_shape: bool) -> Option<String> {
    let mut counts = data.counts();
    let is_reversed = ranks_are_reversed(data);
    if is_reversed {
        counts.reverse();
    }
    let mut tail = thin_long_tail(data.distribution(), &counts)?;
    if is_reversed {
        tail.rank = counts.len() + 1 - tail.rank;
    }
    if let Some(wild) = wild_value(data) {
        return Some(wild.warning(&format!("intervals may cover too rarely, since {}", tail.in_words())));
    }
    let ThinTail { skewness, rank, .. } = tail;
    let effect = if uses_shape {
        "shape allows for that and the other methods do not, but no method makes up for rare extreme values"
    } else {
        "in simulations of such samples this method does not hold its level, and intervals cover too rarely"
    };
    Some(format!(
        "the sample is skewed (skewness {skewness:.2}) and {}; {effect}, so measure more units of rank {rank} if you can",
        tail.in_words()
    ))
}

/// Whether a large sample can be cleared of all these warnings without the time to sort it.
fn is_plainly_harmless(data: &Measurements) -> bool {
    let ranks = data.ranks();
    if data.size() < WORTH_NOT_SORTING || ranks.iter().any(|rank| rank.len() < ENOUGH_IN_TAIL) {
        return false;
    }
    let centre = mean(&ranks.iter().map(|rank| mean(rank)).collect::<Vec<_>>());
    let k = ranks.len() as f64;
    let mut squares = 0.0;
    let mut cubes = 0.0;
    let mut squared_weights = 0.0;
    for rank in ranks {
        let weight = 1.0 / (k * rank.len() as f64);
        squares += weight * rank.iter().map(|value| square(value - centre)).sum::<f64>();
        cubes += weight * rank.iter().map(|value| square(value - centre) * (value - centre)).sum::<f64>();
        squared_weights += weight / k;
    }
    let skewness = cubes / squares / squares.sqrt();
    // The farthest value is not glaring if another lies a third as far out.
    let farthest = ranks.iter().flatten().fold(0.0, |farthest, value| (value - centre).abs().max(farthest));
    let far_out = ranks.iter().flatten().filter(|&value| (value - centre).abs() > farthest / 3.0);
    1.0 / squared_weights > VALUES_PER_SQUARED_SKEWNESS * square(skewness) && far_out.take(2).count() == 2
}

/// The gravest of these warnings for the mean of one ranked set sample. `uses_shape` says whether
/// the answer to report comes from the one method that allows for skewness.
pub fn skew_warning(data: &Measurements, uses_shape: bool) -> Option<String> {
    if is_plainly_harmless(data) {
        return None;
    }
    let ignored = || student_warning("the sample is", data.distribution(), "prefer that of the method shape");
    heavy_tail_warning(data)
        .or_else(|| thin_tail_warning(data, uses_shape))
        .or_else(|| if uses_shape { None } else { ignored() })
}
