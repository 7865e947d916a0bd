//! Table lookups for any number of support points, nearly free of branches.

use crate::resample::moments::{Block, Lanes, summarise};
use crate::resample::rank_table::RankTable;
use crate::resample::words::{LANES, Words, join};
use crate::sampling::design::Design;

/// Marks a cell that more than one threshold cuts.
const CROWDED: u32 = 1 << 31;

/// Words with the same top bits pick the support point `first`, or above `last_word` the next.
#[derive(Clone, Copy)]
struct Cell {
    first: u32,
    last_word: u32,
}

/// A rank's table with a guide (Chen and Asau 1974) from a word's top bits to its support point.
pub struct GuidedTable {
    table: RankTable,
    cells: Vec<Cell>,
    shift: u32,
}

impl GuidedTable {
    /// `lookups` is how often the table will be used; it affects speed only.
    pub fn new(table: RankTable, lookups: usize) -> Self {
        // A fine guide has few crowded cells, but must stay in the cache and repay its filling.
        let length = table.thresholds.len();
        let count = (4 * length).min(1 << 15).min(lookups / 8).max(length / 2 + 2).next_power_of_two();
        let shift = u32::BITS - count.ilog2();
        let mut cells = Vec::<Cell>::with_capacity(count);
        let skipped = table.skipped as u32;
        for (first, &threshold) in (skipped..).zip(&table.thresholds) {
            let cell = ((threshold - 1) >> shift) as usize;
            if let Some(cut) = cells.get_mut(cell) {
                cut.first |= CROWDED;
            } else {
                cells.resize(cell, Cell { first, last_word: u32::MAX });
                cells.push(Cell { first, last_word: threshold - 1 });
            }
        }
        cells.resize(count, Cell { first: skipped + length as u32, last_word: u32::MAX });
        Self { table, cells, shift }
    }

    /// The support point that `word` picks, or a mark beyond any support if its cell is crowded.
    #[inline(always)]
    fn guess(&self, word: u32) -> u32 {
        let cell = self.cells[(word >> self.shift) as usize];
        cell.first + u32::from(word > cell.last_word)
    }

    #[cold]
    fn search(&self, guess: u32, word: u32) -> usize {
        let RankTable { skipped, thresholds } = &self.table;
        let start = (guess & !CROWDED) as usize;
        start + thresholds[start - skipped..].iter().take_while(|&&threshold| threshold <= word).count()
    }

    /// The support point that `word` picks.
    #[inline(always)]
    pub fn index(&self, word: u32) -> usize {
        let guess = self.guess(word);
        if guess < CROWDED { guess as usize } else { self.search(guess, word) }
    }

    /// The values that a row of words picks.
    #[inline(always)]
    pub(super) fn look_up(&self, support: &[f64], words: &[u32; LANES], values: &mut Lanes) {
        for (value, &word) in values.iter_mut().zip(words) {
            let guess = self.guess(word);
            // The mark puts a guess out of the support's range, so one test serves for both.
            *value =
                support.get(guess as usize).map_or_else(|| support[self.search(guess, word)], |&point| point);
        }
    }
}

/// The portable twin of the vector kernels.
pub(super) fn fill_portably(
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
            tables[rank].look_up(support, &join(&high[position], &low[position]), values);
        });
    }
}
