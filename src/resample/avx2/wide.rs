//! The search kernel for CPUs that also have AVX-512, where a rank's thresholds fit one register
//! and the support four, so that nothing is looked up in memory.

use std::arch::x86_64::{
    __m128i, __m512d, __m512i, _mm512_add_epi16, _mm512_add_pd, _mm512_cmpeq_epu16_mask,
    _mm512_cmpgt_epu16_mask, _mm512_cvtepu16_epi64, _mm512_mask_add_epi16, _mm512_mask_blend_pd,
    _mm512_mul_pd, _mm512_permutex2var_pd, _mm512_permutexvar_epi16, _mm512_set1_epi16, _mm512_set1_epi64,
    _mm512_set1_pd, _mm512_setzero_pd, _mm512_setzero_si512, _mm512_sub_pd, _mm512_test_epi64_mask,
};

use bytemuck::cast;

use crate::resample::avx2::search::{MAX_SUPPORT, high_halves};
use crate::resample::moments::{Block, Lanes, divisors, finish};
use crate::resample::rank_table::RankTable;
use crate::resample::words::{LANES, Row, Words};
use crate::sampling::design::Design;

/// Blocks in one register of half-words.
const ABREAST: usize = 2;
/// The values of two blocks.
type Values = [__m512d; 4];

struct Rank {
    table: RankTable,
    /// The high halves of its thresholds.
    halves: [u16; MAX_SUPPORT],
    count: usize,
    divisors: [f64; 2],
}

pub struct Tables {
    ranks: Vec<Rank>,
    support: [f64; MAX_SUPPORT],
}

impl Tables {
    pub fn new(tables: Vec<RankTable>, points: &[f64], design: &Design) -> Self {
        let mut support = [0.0; MAX_SUPPORT];
        support[..points.len()].copy_from_slice(points);
        let rank =
            |(table, &count)| Rank { halves: high_halves(&table), table, count, divisors: divisors(count) };
        Self { ranks: tables.into_iter().zip(design.counts()).map(rank).collect(), support }
    }

    #[target_feature(enable = "avx512f,avx512bw")]
    pub(super) fn fill(&self, design: &Design, words: &Words, rounding: f64, blocks: &mut [Block]) {
        let high = words.high();
        let mut indices = [_mm512_setzero_si512(); MAX_SUPPORT];
        for (pair, blocks) in blocks.chunks_mut(ABREAST).enumerate() {
            // A lone last block is searched twice.
            let starts = [0, blocks.len() - 1].map(|block| (ABREAST * pair + block) * design.total());
            let mut position = 0;
            for rank in &self.ranks {
                for _ in 0..rank.count {
                    let rows = [starts[0] + position, starts[1] + position];
                    let (found, ties) = search(cast(rank.halves), cast([high[rows[0]], high[rows[1]]]));
                    indices[position] =
                        if ties == 0 { found } else { break_ties(&rank.table, words, rows, found, ties) };
                    position += 1;
                }
            }
            let (means, variances) = self.sum(&indices);
            for (at, block) in blocks.iter_mut().enumerate() {
                *block = finish(self.ranks.len(), rounding, &means[at], &variances[at]);
            }
        }
    }

    /// As `moments::summarise`: the sums of the ranks' means, and of those means' variances.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw")]
    fn sum(&self, mut indices: &[__m512i]) -> ([Lanes; ABREAST], [Lanes; ABREAST]) {
        let support: Values = cast(self.support);
        let zeros = [_mm512_setzero_pd(); 4];
        let mut means = zeros;
        let mut variances = zeros;
        for rank in &self.ranks {
            let own;
            (own, indices) = indices.split_at(rank.count);
            let first = look_up(&support, &own[0]);
            let mut sums = zeros;
            let mut squares = zeros;
            for indices in &own[1..] {
                let values = look_up(&support, indices);
                for part in 0..4 {
                    let step = _mm512_sub_pd(values[part], first[part]);
                    sums[part] = _mm512_add_pd(sums[part], step);
                    squares[part] = _mm512_add_pd(squares[part], _mm512_mul_pd(step, step));
                }
            }
            let [per_value, per_pair] = rank.divisors;
            for part in 0..4 {
                let mean_step = _mm512_mul_pd(sums[part], _mm512_set1_pd(per_value));
                let spread = _mm512_sub_pd(squares[part], _mm512_mul_pd(sums[part], mean_step));
                means[part] = _mm512_add_pd(means[part], _mm512_add_pd(first[part], mean_step));
                variances[part] =
                    _mm512_add_pd(variances[part], _mm512_mul_pd(spread, _mm512_set1_pd(per_pair)));
            }
        }
        (cast(means), cast(variances))
    }
}

/// A binary search in each lane for the number of `thresholds` below its word, and a mask of the
/// lanes whose high halves cannot tell.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn search(thresholds: __m512i, words: __m512i) -> (__m512i, u32) {
    let mut index = _mm512_setzero_si512();
    for step in [16, 8, 4, 2, 1] {
        let pivot =
            _mm512_permutexvar_epi16(_mm512_add_epi16(index, _mm512_set1_epi16(step - 1)), thresholds);
        let is_above = _mm512_cmpgt_epu16_mask(words, pivot);
        index = _mm512_mask_add_epi16(index, is_above, index, _mm512_set1_epi16(step));
    }
    // If any threshold ties with the word, the first that is not below it does.
    (index, _mm512_cmpeq_epu16_mask(words, _mm512_permutexvar_epi16(index, thresholds)))
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn look_up(support: &Values, indices: &__m512i) -> Values {
    let parts: &[__m128i; 4] = bytemuck::cast_ref(indices);
    let mut values = [_mm512_setzero_pd(); 4];
    for (values, &part) in values.iter_mut().zip(parts) {
        let index = _mm512_cvtepu16_epi64(part);
        let lower = _mm512_permutex2var_pd(support[0], index, support[1]);
        let upper = _mm512_permutex2var_pd(support[2], index, support[3]);
        *values = _mm512_mask_blend_pd(_mm512_test_epi64_mask(index, _mm512_set1_epi64(16)), lower, upper);
    }
    values
}

/// The indices, with those of the tied lanes found again from whole words.
#[cold]
#[inline(never)]
fn break_ties(
    table: &RankTable,
    words: &Words,
    rows: [usize; ABREAST],
    found: __m512i,
    ties: u32,
) -> __m512i {
    let mut indices: [Row; ABREAST] = cast(found);
    for (block, indices) in indices.iter_mut().enumerate() {
        let tied = (ties >> (block * LANES)) as u16;
        if tied != 0 {
            let whole = words.whole_row(rows[block]);
            for lane in (0..LANES).filter(|lane| tied >> lane & 1 == 1) {
                indices[lane] = table.index(whole[lane]) as u16;
            }
        }
    }
    cast(indices)
}
