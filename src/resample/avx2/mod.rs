//! The vector kernels: sixteen resamples at a time on CPUs with AVX2.
//!
//! They repeat the arithmetic of their portable twins (`guide`, `parametric`, `moments`) operation
//! for operation, without fused multiply-adds, so the results are the same to the bit. The only
//! `unsafe` is the call into code compiled for AVX2, which safe Rust cannot make.

mod cubic;
pub mod direct;
mod guided;
pub mod search;
mod sums;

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
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    /// Runs plain code compiled for AVX2, as far as it is inlined into `work`.
    #[allow(unsafe_code)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn compiled_for_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: an `Avx2` comes only from `detect`, which has checked the CPU.
        unsafe { compiled_for_avx2(work) }
    }

    #[allow(unsafe_code)]
    pub fn search_tables(
        self,
        tables: Vec<RankTable>,
        support: &[f64],
        pairs: &OnceCell<search::Pairs>,
        design: &Design,
    ) -> search::Tables {
        // SAFETY: as above.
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
