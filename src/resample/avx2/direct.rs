//! The kernel for samples too large for a search in registers, but whose indices fit in a byte.
//!
//! The top bits of a word pick a cell, and most cells hold their support point outright. Only a cell
//! that a threshold cuts takes a search, and only a tie in that needs the word's low half.

use std::arch::x86_64::{_mm256_cmpeq_epi8, _mm256_movemask_epi8, _mm256_set_pd, _mm256_set1_epi8};

use bytemuck::cast;

use crate::resample::avx2::sums::Ranks;
use crate::resample::moments::Block;
use crate::resample::rank_table::RankTable;
use crate::resample::words::{LANES, Row, Words};
use crate::sampling::design::Design;

/// Marks a cell that a threshold cuts.
const CUT: u8 = u8::MAX;
pub const MAX_SUPPORT: usize = CUT as usize;
/// With more ranks, filling their cells would cost more than it saves.
pub const MAX_SET_SIZE: usize = 12;
/// From a word's high half to its cell. Finer cells would be cut less often, but crowd the cache.
const SHIFT: u32 = 2;
const CELLS: usize = 1 << (u16::BITS - SHIFT);
/// Cells filled by one store, which may overshoot: that is faster than stopping exactly.
const RUN: usize = 128;
/// Blocks that take each rank in turn, while its cells are in the cache.
const TILE: usize = 4;

struct Cells {
    table: RankTable,
    indices: Vec<u8>,
}

impl Cells {
    #[target_feature(enable = "avx2")]
    fn new(table: RankTable) -> Self {
        let mut indices = vec![0; CELLS + RUN + 1];
        let mut filled = 0;
        let cuts = table.thresholds.iter().map(|threshold| (threshold >> (16 + SHIFT)) as usize);
        for (index, cut) in (table.skipped..).zip(cuts.chain([CELLS])) {
            loop {
                indices[filled..filled + RUN].copy_from_slice(&[index as u8; RUN]);
                filled += RUN;
                if filled >= cut {
                    break;
                }
            }
            indices[cut] = CUT;
            filled = cut + 1;
        }
        Self { table, indices }
    }

    /// Kept out of line, where it compiles to plain loads and stores.
    #[inline(never)]
    fn look_up(&self, high: &[Row], picked: &mut [[u8; LANES]]) {
        let indices = &self.indices[..CELLS];
        for (picked, high) in picked.as_flattened_mut().iter_mut().zip(high.as_flattened()) {
            *picked = indices[usize::from(high >> SHIFT)];
        }
    }

    /// The support point of a word whose cell is cut.
    fn search(&self, high: u16, whole: impl Fn() -> u32) -> usize {
        let RankTable { skipped, thresholds } = &self.table;
        let high = u32::from(high);
        let before = self.indices[((high >> SHIFT) as usize).saturating_sub(1)];
        let mut index = if before == CUT { self.table.index(high << 16) } else { usize::from(before) };
        let half =
            |index: usize| thresholds.get(index - skipped).map_or(u32::MAX, |threshold| threshold >> 16);
        // Nearly always the only step, so it is taken without a branch.
        index += usize::from(half(index) < high);
        while half(index) < high {
            index += 1;
        }
        if half(index) == high { self.table.index(whole()) } else { index }
    }
}

pub struct Tables {
    cells: Vec<Cells>,
    points: Box<[f64; 256]>,
    value_ranks: Vec<usize>,
    ranks: Ranks,
}

impl Tables {
    #[target_feature(enable = "avx2")]
    pub(super) fn new(tables: Vec<RankTable>, support: &[f64], design: &Design) -> Self {
        assert!(support.len() <= MAX_SUPPORT);
        let mut points = Box::new([0.0; 256]);
        points[..support.len()].copy_from_slice(support);
        Self {
            cells: tables.into_iter().map(|table| Cells::new(table)).collect(),
            points,
            value_ranks: design.value_ranks().collect(),
            ranks: Ranks::new(design),
        }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn fill(&self, design: &Design, words: &Words, rounding: f64, blocks: &mut [Block]) {
        let rows = design.total();
        let mut picked = [[[0; LANES]; 256]; TILE];
        let tiles = blocks.chunks_mut(TILE).zip(words.high().chunks(TILE * rows));
        for (tile, (blocks, high)) in tiles.enumerate() {
            let mut start = 0;
            for (cells, count) in self.cells.iter().zip(design.counts()) {
                for (picked, high) in picked.iter_mut().zip(high.chunks(rows)) {
                    cells.look_up(&high[start..start + count], &mut picked[start..]);
                }
                start += count;
            }
            for (at, (block, picked)) in blocks.iter_mut().zip(&mut picked).enumerate() {
                for_each_cut(&mut picked[..rows.next_multiple_of(4)], |row, lane| {
                    let whole = || words.whole_row((tile * TILE + at) * rows + row)[lane];
                    self.cells[self.value_ranks[row]].search(high[at * rows + row][lane], whole) as u8
                });
                *block = self.ranks.summarise(&picked[..rows], rounding, |row, quad| {
                    let point = |lane: usize| self.points[usize::from(row[4 * quad + lane])];
                    _mm256_set_pd(point(3), point(2), point(1), point(0))
                });
            }
        }
    }
}

/// Replaces each mark by `settle(row, lane)`, looking at four rows at a time.
#[inline]
#[target_feature(enable = "avx2")]
fn for_each_cut(picked: &mut [[u8; LANES]], settle: impl Fn(usize, usize) -> u8) {
    let (chunks, _) = picked.as_chunks_mut::<4>();
    for (chunk, rows) in chunks.iter_mut().enumerate() {
        let marks = |half| {
            let is_cut = _mm256_cmpeq_epi8(half, _mm256_set1_epi8(CUT as i8));
            u64::from(_mm256_movemask_epi8(is_cut) as u32)
        };
        let [first, second] = cast(*rows);
        let mut cuts = marks(first) | marks(second) << 32;
        while cuts != 0 {
            let position = cuts.trailing_zeros() as usize;
            let row = position / LANES;
            let lane = position % LANES;
            rows[row][lane] = settle(4 * chunk + row, lane);
            cuts &= cuts - 1;
        }
    }
}
