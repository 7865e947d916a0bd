//! The vector kernels: sixteen resamples at a time on CPUs with AVX2, and for small samples
//! thirty-two on those that also have AVX-512.
//!
//! They repeat the arithmetic of their portable twins (`guide`, `parametric`, `moments`) operation
//! for operation, without fused multiply-adds, so the results are the same to the bit. The only
//! `unsafe` is the call into code compiled for them, which safe Rust cannot make.

mod cubic;
pub mod direct;
mod guided;
pub mod search;
mod sums;
pub mod wide;

use std::cell::OnceCell;

use crate::resample::guide::GuidedTable;
use crate::resample::moments::Block;
use crate::resample::parametric::OrderStatistics;
use crate::resample::rank_table::RankTable;
use crate::resample::words::Words;
use crate::sampling::design::Design;

/// What a kernel resamples from.
pub enum Source<'a> {
    Search(&'a search::Tables),
    Direct(&'a direct::Tables),
    Guided(&'a [GuidedTable], &'a [f64]),
    Family(&'a OrderStatistics),
}

/// Proof that this CPU has AVX2.
#[derive(Clone, Copy)]
pub struct Avx2 {
    pub avx512: Option<Avx512>,
    _detected: (),
}

/// Proof that it has the foundation of AVX-512, and its instructions for words.
#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    #[allow(unsafe_code)]
    pub fn fill(
        self,
        tables: &wide::Tables,
        design: &Design,
        words: &Words,
        rounding: f64,
        blocks: &mut [Block],
    ) {
        // SAFETY: an `Avx512` comes only from `Avx2::detect`, which has checked the CPU.
        unsafe { tables.fill(design, words, rounding, blocks) }
    }
}

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let has_avx512 = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
        is_x86_feature_detected!("avx2")
            .then_some(Self { avx512: has_avx512.then_some(Avx512(())), _detected: () })
    }

    #[cfg(test)]
    pub fn without_avx512(self) -> Self {
        Self { avx512: None, ..self }
    }

    #[allow(unsafe_code)]
    pub fn search_tables(
        self,
        tables: Vec<RankTable>,
        support: &[f64],
        pairs: &OnceCell<search::Pairs>,
        design: &Design,
    ) -> search::Tables {
        // SAFETY: an `Avx2` comes only from `detect`, which has checked the CPU.
        unsafe { search::Tables::new(tables, support, pairs, design) }
    }

    #[allow(unsafe_code)]
    pub fn direct_tables(self, tables: Vec<RankTable>, support: &[f64], design: &Design) -> direct::Tables {
        // SAFETY: as above.
        unsafe { direct::Tables::new(tables, support, design) }
    }

    #[allow(unsafe_code)]
    pub fn fill(self, source: Source, design: &Design, words: &Words, rounding: f64, blocks: &mut [Block]) {
        // SAFETY: as above.
        unsafe {
            match source {
                Source::Search(tables) => tables.fill(design, words, rounding, blocks),
                Source::Direct(tables) => tables.fill(design, words, rounding, blocks),
                Source::Guided(tables, support) => {
                    guided::fill(tables, support, design, words, rounding, blocks)
                }
                Source::Family(family) => cubic::fill(family, design, words, blocks),
            }
        }
    }
}
