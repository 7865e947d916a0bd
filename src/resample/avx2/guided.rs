//! The kernel for samples of any size.
//!
//! Words are joined and sums taken in vectors. The lookups between are plain loads, since a
//! gather instruction is no faster on AMD processors or on Intel's with current microcode.

use bytemuck::cast;

use crate::resample::avx2::sums::{RankSums, Totals};
use crate::resample::guide::GuidedTable;
use crate::resample::moments::{Block, divisors};
use crate::resample::words::{LANES, Words, join};
use crate::sampling::design::Design;

/// Rows looked up before they are summed, so that the vector loads need not wait on the stores.
const STRIP: usize = 32;

#[target_feature(enable = "avx2")]
pub fn fill(
    tables: &[GuidedTable],
    support: &[f64],
    design: &Design,
    words: &Words,
    rounding: f64,
    blocks: &mut [Block],
) {
    let mut joined = [[0; LANES]; STRIP];
    let mut values = [[0.0; LANES]; STRIP];
    let rows = words.high().chunks(design.total()).zip(words.low().chunks(design.total()));
    for (block, (high, low)) in blocks.iter_mut().zip(rows) {
        let mut totals = Totals::new();
        for ((table, high), low) in tables.iter().zip(design.split(high)).zip(design.split(low)) {
            let mut rank = None;
            for (high, low) in high.chunks(STRIP).zip(low.chunks(STRIP)) {
                for (words, (high, low)) in joined.iter_mut().zip(high.iter().zip(low)) {
                    *words = join(high, low);
                }
                for (words, values) in joined[..high.len()].iter().zip(&mut values) {
                    table.look_up(support, words, values);
                }
                // A rank's first value adds steps of exactly 0 to its own sums.
                let sums = rank.get_or_insert_with(|| RankSums::new(cast(values[0])));
                for &values in &values[..high.len()] {
                    sums.add(cast(values));
                }
            }
            if let Some(sums) = rank {
                totals.add(&sums, divisors(high.len()));
            }
        }
        *block = totals.finish(design.set_size(), rounding);
    }
}
