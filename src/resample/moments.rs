//! From resampled values to estimates and T*, sixteen resamples at a time.

use crate::numeric::math::studentize;
use crate::resample::words::LANES;
use crate::sampling::design::Design;

pub type Lanes = [f64; LANES];

/// The outcome of [`LANES`] resamples.
#[derive(Clone, Copy, Default)]
pub struct Block {
    pub deviations: Lanes,
    pub statistics: Lanes,
}

/// 1/m and 1/(m(m − 1)), which turn a rank's sums into its mean and that mean's variance.
pub fn divisors(count: usize) -> [f64; 2] {
    [1.0 / count as f64, 1.0 / (count * (count - 1)) as f64]
}

/// Summarises the resamples whose centred values `draw(rank, position, values)` supplies.
///
/// Sums are taken about each rank's first value, so equal values have a variance of exactly 0.
pub fn summarise(design: &Design, rounding: f64, mut draw: impl FnMut(usize, usize, &mut Lanes)) -> Block {
    let mut means = [0.0; LANES];
    let mut variances = [0.0; LANES];
    let mut first = [0.0; LANES];
    let mut drawn = [0.0; LANES];
    let mut start = 0;
    for (rank, &count) in design.counts().iter().enumerate() {
        let mut sums = [0.0; LANES];
        let mut squares = [0.0; LANES];
        draw(rank, start, &mut first);
        for position in start + 1..start + count {
            draw(rank, position, &mut drawn);
            accumulate(&drawn, &first, &mut sums, &mut squares);
        }
        start += count;
        let [per_value, per_pair] = divisors(count);
        for lane in 0..LANES {
            let mean_step = sums[lane] * per_value;
            means[lane] += first[lane] + mean_step;
            variances[lane] += (squares[lane] - sums[lane] * mean_step) * per_pair;
        }
    }
    finish(design.set_size(), rounding, &means, &variances)
}

/// Kept out of line, where it compiles to plain vector arithmetic.
#[inline(never)]
fn accumulate(drawn: &Lanes, first: &Lanes, sums: &mut Lanes, squares: &mut Lanes) {
    for lane in 0..LANES {
        let step = drawn[lane] - first[lane];
        sums[lane] += step;
        squares[lane] += step * step;
    }
}

/// Turns the sums of rank means and of their variances into a block.
///
/// A deviation within `rounding` of 0 is 0, so that rounding cannot pick the sign of an infinite T*.
#[inline(always)]
pub fn finish(set_size: usize, rounding: f64, means: &Lanes, variances: &Lanes) -> Block {
    let zero = rounding * set_size as f64;
    let per_rank = 1.0 / set_size as f64;
    let mut block = Block::default();
    for lane in 0..LANES {
        let total = if means[lane].abs() <= zero { 0.0 } else { means[lane] };
        block.deviations[lane] = total * per_rank;
        block.statistics[lane] = studentize(total, variances[lane].sqrt());
    }
    block
}
