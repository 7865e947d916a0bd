//! `parametric::evaluate` in vector registers.

use std::arch::x86_64::{
    __m128d, __m256d, _mm256_add_pd, _mm256_mul_pd, _mm256_set_m128d, _mm256_setzero_pd, _mm256_unpackhi_pd,
    _mm256_unpacklo_pd,
};

use bytemuck::cast;

use crate::resample::avx2::sums::{Quads, Ranks};
use crate::resample::moments::Block;
use crate::resample::parametric::{OrderStatistics, Pieces, locate};
use crate::resample::words::{LANES, Words, join};
use crate::sampling::design::Design;

#[target_feature(enable = "avx2")]
pub fn fill(family: &OrderStatistics, design: &Design, words: &Words, blocks: &mut [Block]) {
    let ranks = Ranks::new(design);
    let rows = design.total();
    let pieces: Vec<&Pieces> = design.value_ranks().map(|rank| family.pieces(rank)).collect();
    let mut places = vec![([0; LANES], [0.0; LANES]); rows];
    let mut values: Vec<Quads> = vec![[_mm256_setzero_pd(); 4]; rows];
    let block_words = words.high().chunks(rows).zip(words.low().chunks(rows));
    for (block, (high, low)) in blocks.iter_mut().zip(block_words) {
        for (place, (high, low)) in places.iter_mut().zip(high.iter().zip(low)) {
            *place = locate(&join(high, low));
        }
        for ((quads, pieces), (indices, fractions)) in values.iter_mut().zip(&pieces).zip(&places) {
            let (indices, _) = indices.as_chunks();
            let (fractions, _) = fractions.as_chunks();
            for (quad, (indices, t)) in quads.iter_mut().zip(indices.iter().zip(fractions)) {
                *quad = evaluate(pieces, indices, cast::<[f64; 4], _>(*t));
            }
        }
        *block = ranks.summarise(&values, 0.0, |quads, quad| quads[quad]);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn evaluate(pieces: &Pieces, indices: &[u32; 4], t: __m256d) -> __m256d {
    let halves = |lane: usize| cast::<_, [__m128d; 2]>(pieces[indices[lane] as usize % pieces.len()]);
    let first = halves(0);
    let second = halves(1);
    let third = halves(2);
    let fourth = halves(3);
    // A transpose: from four coefficients of each lane to four lanes of each coefficient.
    let coefficients = |half: usize| {
        let even = _mm256_set_m128d(third[half], first[half]);
        let odd = _mm256_set_m128d(fourth[half], second[half]);
        (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd))
    };
    let (a, b) = coefficients(0);
    let (c, d) = coefficients(1);
    // (a + c·t²) + t·(b + d·t²)
    let squared = _mm256_mul_pd(t, t);
    let even = _mm256_add_pd(a, _mm256_mul_pd(c, squared));
    let odd = _mm256_add_pd(b, _mm256_mul_pd(d, squared));
    _mm256_add_pd(even, _mm256_mul_pd(t, odd))
}
