//! Table lookups in vector registers.
//!
//! Each lane runs a branch-free binary search on the high halves of its word and of the thresholds.
//! A row in which some high half ties with a threshold's is redone with whole words.

use std::arch::x86_64::{
    __m256d, __m256i, _mm256_and_si256, _mm256_blend_pd, _mm256_blendv_epi8, _mm256_cmpeq_epi16,
    _mm256_cmpgt_epi16, _mm256_madd_epi16, _mm256_or_si256, _mm256_set_m128d, _mm256_set1_epi16,
    _mm256_set1_epi32, _mm256_set1_pd, _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_testz_si256,
    _mm256_xor_si256,
};

use std::cell::OnceCell;
use std::sync::Arc;

use bytemuck::cast;

use crate::resample::avx2::sums::Ranks;
use crate::resample::moments::Block;
use crate::resample::rank_table::RankTable;
use crate::resample::words::{LANES, Row, Words};
use crate::sampling::design::Design;

/// Comparisons in a search.
const LEVELS: usize = 5;
/// The most support points that a search tells apart.
pub const MAX_SUPPORT: usize = 1 << LEVELS;
const PAIRS: usize = MAX_SUPPORT * MAX_SUPPORT;
/// Flipping the top bit lets signed comparisons order unsigned halves.
const SIGN: u16 = 0x8000;
/// Blocks searched in step, since one search alone would wait on each of its own comparisons.
const ABREAST: usize = 4;

/// A search's path holds its first comparison in the lowest bit, so it is the support index with
/// its bits reversed. This table converts either way.
const REVERSED: [usize; MAX_SUPPORT] = {
    let mut table = [0; MAX_SUPPORT];
    let mut index = 0;
    while index < MAX_SUPPORT {
        table[index] = index.reverse_bits() >> (usize::BITS as usize - LEVELS);
        index += 1;
    }
    table
};

/// The pivots of each level, indexed by the path so far. A shuffle looks up one of eight, so the
/// sixteen pivots of the last level take two registers.
type SearchTree = [__m256i; LEVELS + 1];

pub struct Tables {
    tables: Vec<RankTable>,
    trees: Vec<SearchTree>,
    pairs: Pairs,
    ranks: Ranks,
}

/// The support points at the end of every two paths, so that one load serves two lanes.
pub type Pairs = Arc<Vec<[__m256d; MAX_SUPPORT / 2]>>;

impl Tables {
    #[target_feature(enable = "avx2")]
    pub(super) fn new(
        tables: Vec<RankTable>,
        support: &[f64],
        pairs: &OnceCell<Pairs>,
        design: &Design,
    ) -> Self {
        assert!(support.len() <= MAX_SUPPORT);
        let trees = tables.iter().map(search_tree).collect();
        let pairs = pairs.get_or_init(|| Arc::new(pair_table(support))).clone();
        Self { tables, trees, pairs, ranks: Ranks::new(design) }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn fill(&self, design: &Design, words: &Words, rounding: f64, blocks: &mut [Block]) {
        let pairs: &[[f64; 2]] = &bytemuck::cast_slice(&self.pairs)[..PAIRS];
        let pair_up = _mm256_set1_epi32(1 | 1 << (16 + LEVELS));

        let ranks = &self.ranks;
        let rows = design.total();
        // The index into `pairs`, for each block, value and pair of lanes.
        let mut paths = [[[0_u32; LANES / 2]; MAX_SUPPORT]; ABREAST];
        for (tile, (blocks, high)) in
            blocks.chunks_mut(ABREAST).zip(words.high().chunks(ABREAST * rows)).enumerate()
        {
            // A short last tile searches its last block again.
            let starts: [usize; ABREAST] = std::array::from_fn(|block| block.min(blocks.len() - 1) * rows);
            for (position, rank) in design.value_ranks().enumerate() {
                let mut halves = [[0; LANES]; ABREAST];
                for (halves, start) in halves.iter_mut().zip(starts) {
                    *halves = high[start + position];
                }
                let (found, ties) = search(&self.trees[rank], &halves);
                for block in 0..ABREAST {
                    paths[block][position] = cast(_mm256_madd_epi16(found[block], pair_up));
                }
                let any_tie =
                    _mm256_or_si256(_mm256_or_si256(ties[0], ties[1]), _mm256_or_si256(ties[2], ties[3]));
                if _mm256_testz_si256(any_tie, any_tie) == 0 {
                    let first_row = tile * ABREAST * rows + position;
                    break_ties(
                        &self.tables[rank],
                        words,
                        ties,
                        starts.map(|start| first_row + start),
                        |block, lane, path| {
                            let pair = &mut paths[block][position][lane / 2];
                            let shift = LEVELS * (lane % 2);
                            *pair = *pair & !((MAX_SUPPORT as u32 - 1) << shift) | (path as u32) << shift;
                        },
                    );
                }
            }
            for (block, paths) in blocks.iter_mut().zip(&paths) {
                *block = ranks.summarise(paths, rounding, |row, quad| {
                    let low = row[2 * quad] as usize % PAIRS;
                    let high = row[2 * quad + 1] as usize % PAIRS;
                    _mm256_set_m128d(cast(pairs[high]), cast(pairs[low]))
                });
            }
        }
    }
}

#[inline(never)]
#[target_feature(enable = "avx2")]
fn pair_table(support: &[f64]) -> Vec<[__m256d; MAX_SUPPORT / 2]> {
    let by_path = REVERSED.map(|index| *support.get(index).unwrap_or(&0.0));
    let firsts: [__m256d; MAX_SUPPORT / 2] = cast(by_path.map(|first| [first; 2]));
    let mut table = Vec::with_capacity(MAX_SUPPORT);
    for second in by_path {
        let mut row = firsts;
        for two_pairs in &mut row {
            *two_pairs = _mm256_blend_pd::<0b1010>(*two_pairs, _mm256_set1_pd(second));
        }
        table.push(row);
    }
    table
}

/// Calls `correct(block, lane, path)` with the whole word's path for each tied lane.
#[cold]
#[inline(never)]
fn break_ties(
    table: &RankTable,
    words: &Words,
    ties: [__m256i; ABREAST],
    rows: [usize; ABREAST],
    mut correct: impl FnMut(usize, usize, usize),
) {
    for (block, tied) in
        cast::<_, [Row; ABREAST]>(ties).iter().enumerate().filter(|(_, tied)| **tied != [0; LANES])
    {
        let whole = words.whole_row(rows[block]);
        for lane in (0..LANES).filter(|&lane| tied[lane] != 0) {
            correct(block, lane, REVERSED[table.index(whole[lane])]);
        }
    }
}

/// The high half of the threshold after each support point.
fn high_halves(table: &RankTable) -> [u16; MAX_SUPPORT] {
    let mut halves = [u16::MAX; MAX_SUPPORT];
    halves[..table.skipped].fill(0);
    for (half, threshold) in halves[table.skipped..].iter_mut().zip(&table.thresholds) {
        *half = (threshold >> 16) as u16;
    }
    halves
}

fn search_tree(table: &RankTable) -> SearchTree {
    let halves = high_halves(table);
    // A shuffle works within each half of a register, so both halves hold the same eight pivots.
    let mut tree = [[[0_u16; 8]; 2]; LEVELS + 1];
    for level in 0..LEVELS {
        for path in 0..1 << level {
            let pivot = halves[REVERSED[path] + (MAX_SUPPORT >> (level + 1)) - 1] ^ SIGN;
            tree[level + path / 8].iter_mut().for_each(|half| half[path % 8] = pivot);
        }
    }
    tree[0] = [[tree[0][0][0]; 8]; 2];
    tree.map(cast)
}

/// Each lane's path through the tree, and a mask of the lanes whose high halves cannot tell.
#[inline]
#[target_feature(enable = "avx2")]
fn search(tree: &SearchTree, high: &[Row; ABREAST]) -> ([__m256i; ABREAST], [__m256i; ABREAST]) {
    let zeros = [_mm256_setzero_si256(); ABREAST];
    let mut paths = zeros;
    let mut ties = zeros;
    let mut went_right = zeros;
    // The pivot on path p is bytes 2p and 2p + 1 of a register.
    let mut bytes = [_mm256_set1_epi16(0x0100); ABREAST];
    for level in 0..LEVELS {
        for row in 0..ABREAST {
            let words = _mm256_xor_si256(cast(high[row]), _mm256_set1_epi16(SIGN as i16));
            let mut pivots = if level == 0 { tree[0] } else { _mm256_shuffle_epi8(tree[level], bytes[row]) };
            if level == LEVELS - 1 {
                pivots = _mm256_blendv_epi8(
                    pivots,
                    _mm256_shuffle_epi8(tree[LEVELS], bytes[row]),
                    went_right[row],
                );
            }
            ties[row] = _mm256_or_si256(ties[row], _mm256_cmpeq_epi16(words, pivots));
            went_right[row] = _mm256_cmpgt_epi16(words, pivots);
            paths[row] =
                _mm256_or_si256(paths[row], _mm256_and_si256(went_right[row], _mm256_set1_epi16(1 << level)));
            if level < 3 {
                let step = _mm256_and_si256(went_right[row], _mm256_set1_epi16(0x0202 << level));
                bytes[row] = _mm256_or_si256(bytes[row], step);
            }
        }
    }
    (paths, ties)
}
