//! Warnings about samples on which the intervals, or the reading of the file, are in doubt.

use crate::foundation::digits::exact;
use crate::numeric::math::correlation;
use crate::sampling::distribution::Distribution;
use crate::sampling::measurements::{MeasuredUnit, Measurements};

/// A sample counts as skewed from this rank-weighted skewness on.
pub const MARKED_SKEWNESS: f64 = 0.75;
/// A long tail's rank counts as thin with fewer values than this.
pub const ENOUGH_IN_TAIL: usize = 9;
/// Rank means are flat below this correlation of rank and value, unless they clearly rise.
const FLAT: f64 = 0.15;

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

/// Whether the sample is skewed and the rank in its long tail is thin. The `guidance` stage measures
/// how often this is so.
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

/// Warns of a skewed sample with a thin tail, or of one wild value. `uses_shape` says whether the
/// answer to report comes from the one method that allows for skewness.
pub fn skew_warning(data: &Measurements, uses_shape: bool) -> Option<String> {
    let tail = thin_long_tail(data.distribution(), &data.counts());
    if let Some(WildValue { unit, is_glaring }) = wild_value(data)
        && (is_glaring || tail.is_some())
    {
        let place = unit.row.map_or(format!("of rank {}", unit.rank), |row| format!("in row {row}"));
        let thin = tail.map_or(String::new(), |tail| format!(", since {}", tail.in_words()));
        return Some(format!(
            "one value, {} {place}, lies far from all others and makes the sample skewed; check it; if it is \
             right, intervals may cover too rarely{thin}",
            exact(unit.value)
        ));
    }
    let tail = tail?;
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

/// Warns if the rank means clearly fall or are flat, as with reversed ranks or a misread file.
pub fn order_warning(data: &Measurements) -> Option<String> {
    let values = data.distribution().values();
    let count = values.len();
    // Positions in sorted order keep one wild value from deciding.
    let position = |unit: &MeasuredUnit| {
        let below = values.partition_point(|&x| x < unit.value);
        let at_most = values.partition_point(|&x| x <= unit.value);
        (below + at_most) as f64
    };
    let ranks: Vec<f64> = data.units().iter().map(|unit| unit.rank as f64).collect();
    let positions: Vec<f64> = data.units().iter().map(position).collect();
    let rise = correlation(&ranks, &positions);
    let z = rise * ((count - 1) as f64).sqrt();
    if count < 6 || values[0] == values[count - 1] || rise >= FLAT || z >= 2.0 {
        return None;
    }
    Some(if z <= -1.96 {
        "the rank means fall from rank 1 up, but rank 1 should be the smallest; the ranks may be reversed, or the \
         data misread"
            .into()
    } else {
        "the rank means are flat, but should rise with the rank; the ranker may be useless, or the data misread".into()
    })
}
