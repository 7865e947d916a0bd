//! Warnings about skewed samples, on which intervals for a mean cover too rarely. The paper's
//! `guidance` and `coverage` stages measure how often each is given.

use crate::foundation::caution::{Caller, Caution, Code};
use crate::foundation::digits::exact;
use crate::inference::mean_tests::MeanTest;
use crate::inference::order::ranks_are_reversed;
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
/// Beyond this many values, `shape` is not run unasked where skewness is harmless.
const LARGE: usize = 1_000;
const WORTH_NOT_SORTING: usize = 20_000;

fn is_harmless(effective_size: f64, skewness: f64) -> bool {
    effective_size >= VALUES_PER_SQUARED_SKEWNESS * square(skewness)
}

fn has_harmless_skewness(distribution: &Distribution) -> bool {
    let effective_size = 1.0 / distribution.weights().iter().map(|&weight| square(weight)).sum::<f64>();
    is_harmless(effective_size, distribution.skewness())
}

/// Whether the sample is so large that `shape` would be slow, and say what Student's t says.
pub fn is_large_enough_for_student(data: &Measurements) -> bool {
    data.size() > LARGE && has_harmless_skewness(data.distribution())
}

/// The L-skewness, if it reaches `limit` either way and the sample is too small to make up for it.
fn l_skewness_beyond(limit: f64, distribution: &Distribution) -> Option<f64> {
    Some(distribution.l_skewness())
        .filter(|found| found.abs() >= limit && !has_harmless_skewness(distribution))
}

/// The L-skewness, if it is enough to unsettle Student's t and within what `shape` allows for.
pub fn allowed_l_skewness(data: &Measurements) -> Option<f64> {
    marked_l_skewness(data.distribution()).filter(|found| found.abs() < HEAVY_L_SKEWNESS)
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
    fn warning(&self, consequence: &str) -> Caution {
        let unit = self.unit;
        let place = unit.row.map_or(format!("of rank {}", unit.rank), |row| format!("in row {row}"));
        Code::WildValue.says(format!(
            "one value, {} {place}, lies far from all others and makes the sample skewed; check it; if it is \
             right, {consequence}",
            exact(unit.value)
        ))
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
pub fn glaring_value_warning(data: &Measurements) -> Option<Caution> {
    let glaring = wild_value(data).filter(|wild| wild.is_glaring)?;
    Some(glaring.warning("intervals for the mean may cover too rarely"))
}

/// Warns of what no method makes up for: a heavy tail, or a glaring value.
pub fn heavy_tail_warning(data: &Measurements, is_post_stratified: bool) -> Option<Caution> {
    // A post-stratified sample is a simple random one, so equal weights show its shape best.
    let heavy = if is_post_stratified {
        l_skewness_beyond(HEAVY_L_SKEWNESS, &data.unweighted())
    } else {
        l_skewness_beyond(HEAVY_L_SKEWNESS, data.distribution())
    };
    let Some(l_skewness) = heavy else { return glaring_value_warning(data) };
    if let Some(wild) = wild_value(data) {
        return Some(
            wild.warning("the population has a heavy tail, and intervals for the mean may cover too rarely"),
        );
    }
    let rank = if (l_skewness > 0.0) != ranks_are_reversed(data) { data.ranks().len() } else { 1 };
    let wanted = if is_post_stratified { "units".into() } else { format!("units of rank {rank}") };
    Some(Code::HeavyTail.says(format!(
        "the sample is skewed, with a heavy tail (L-skewness {l_skewness:.2}), so any interval for the mean may cover \
         too rarely; measure more {wanted} if you can, or report a quantile"
    )))
}

/// The thin rank in the long tail, whichever way the ranks run.
fn thin_tail(data: &Measurements) -> Option<ThinTail> {
    let mut counts = data.counts();
    let is_reversed = ranks_are_reversed(data);
    if is_reversed {
        counts.reverse();
    }
    let tail = thin_long_tail(data.distribution(), &counts)?;
    Some(ThinTail { rank: if is_reversed { counts.len() + 1 - tail.rank } else { tail.rank }, ..tail })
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
    is_harmless(1.0 / squared_weights, skewness) && far_out.take(2).count() == 2
}

/// The gravest of these warnings that stands beside an interval which allows for skewness.
pub fn tail_warning(data: &Measurements, is_post_stratified: bool) -> Option<Caution> {
    if !is_post_stratified && is_plainly_harmless(data) {
        return None;
    }
    heavy_tail_warning(data, is_post_stratified).or_else(|| {
        let wild = wild_value(data).filter(|_| !is_post_stratified)?;
        Some(wild.warning(&format!("intervals may cover too rarely, since {}", thin_tail(data)?.in_words())))
    })
}

/// The gravest of them where no interval does.
pub fn skew_warning(data: &Measurements, caller: Caller) -> Option<Caution> {
    if is_plainly_harmless(data) {
        return None;
    }
    tail_warning(data, false).or_else(|| {
        let thin = thin_tail(data).map(|tail| format!("(skewness {:.2}) and {}", tail.skewness, tail.in_words()));
        let how = thin.or_else(|| Some(format!("(L-skewness {:.2})", marked_l_skewness(data.distribution())?)))?;
        Some(Code::Skewed.says(format!(
            "the sample is skewed {how}, so this interval may cover too rarely; for the mean, test or estimate it with {}",
            caller.method(MeanTest::Shape.name())
        )))
    })
}
