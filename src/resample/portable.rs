//! Table lookups in plain Rust: the twin of the vector kernel, and the path for large samples.

use super::moments::{Block, Lanes, summarise};
use super::rank_table::RankTable;
use super::words::{LANES, Words, join};
use crate::Design;

/// A rank's table with a guide (Chen and Asau 1974) from a word's top bits to where its search starts.
pub struct GuidedTable {
    table: RankTable,
    guide: Vec<u32>,
    shift: u32,
}

impl GuidedTable {
    pub fn new(table: RankTable) -> Self {
        // Small tables get a fine guide, so that the search loop is rarely entered at all.
        let length = table.thresholds.len().max(1);
        let cells = (8 * length).min(4096).max(length / 2).next_power_of_two();
        let shift = u32::BITS - cells.ilog2();
        let mut guide = Vec::with_capacity(cells);
        for (passed, threshold) in (0..).zip(&table.thresholds) {
            guide.resize((threshold >> shift) as usize + 1, passed);
        }
        guide.resize(cells, table.thresholds.len() as u32);
        Self { table, guide, shift }
    }

    /// The support point that `word` picks.
    #[inline(always)]
    pub fn index(&self, word: u32) -> usize {
        let mut passed = self.guide[(word >> self.shift) as usize] as usize;
        while self.table.thresholds.get(passed).is_some_and(|&threshold| threshold <= word) {
            passed += 1;
        }
        self.table.skipped + passed
    }
}

pub fn fill(
    tables: &[GuidedTable],
    support: &[f64],
    design: &Design,
    words: &Words,
    rounding: f64,
    blocks: &mut [Block],
) {
    let rows = words.high().chunks(design.total()).zip(words.low().chunks(design.total()));
    for (block, (high, low)) in blocks.iter_mut().zip(rows) {
        *block = summarise(design, rounding, |rank, position, values| {
            look_up(&tables[rank], support, &join(&high[position], &low[position]), values);
        });
    }
}

/// Kept out of line, which leaves the sums around it free to vectorise.
#[inline(never)]
fn look_up(table: &GuidedTable, support: &[f64], words: &[u32; LANES], values: &mut Lanes) {
    for (value, &word) in values.iter_mut().zip(words) {
        *value = support[table.index(word)];
    }
}
