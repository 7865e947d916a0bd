//! A law to resample from, in the form that its kernel reads.

use crate::resample::guide::{GuidedTable, fill_portably};
use crate::resample::moments::Block;
use crate::resample::parametric::OrderStatistics;
use crate::resample::rank_table::RankTable;
use crate::resample::words::Words;
use crate::sampling::design::Design;

#[cfg(target_arch = "x86_64")]
use crate::resample::avx2::{Avx2, Avx512, Source, direct, search, wide};

/// The kernel to run; `None` for the portable one.
#[cfg(target_arch = "x86_64")]
pub type Kernel = Option<Avx2>;
#[cfg(not(target_arch = "x86_64"))]
pub type Kernel = Option<std::convert::Infallible>;

pub fn best_kernel() -> Kernel {
    #[cfg(target_arch = "x86_64")]
    return Avx2::detect();
    #[cfg(not(target_arch = "x86_64"))]
    None
}

/// Every vector kernel that this CPU can run.
#[cfg(test)]
pub fn vector_kernels() -> Vec<Kernel> {
    let mut kernels = Vec::from_iter(best_kernel().map(Some));
    #[cfg(target_arch = "x86_64")]
    kernels
        .extend(best_kernel().filter(|best| best.avx512.is_some()).map(|best| Some(best.without_avx512())));
    kernels
}

/// The ascending points that are resampled, with what the laws over them can share.
pub struct Support {
    pub points: Vec<f64>,
    #[cfg(target_arch = "x86_64")]
    pairs: std::cell::OnceCell<search::Pairs>,
}

impl Support {
    pub fn new(points: Vec<f64>) -> Self {
        Self {
            points,
            #[cfg(target_arch = "x86_64")]
            pairs: Default::default(),
        }
    }
}

pub enum Law<'a> {
    #[cfg(target_arch = "x86_64")]
    Search(Avx2, search::Tables),
    #[cfg(target_arch = "x86_64")]
    Wide(Avx512, wide::Tables),
    #[cfg(target_arch = "x86_64")]
    Direct(Avx2, direct::Tables),
    Guided(Kernel, Vec<GuidedTable>, Vec<f64>),
    Family(Kernel, &'a OrderStatistics),
}

impl Law<'_> {
    /// The law of `tables` over `support`, from which `count` resamples will be drawn at most.
    pub fn of_tables(
        kernel: Kernel,
        tables: Vec<RankTable>,
        support: &Support,
        design: &Design,
        count: usize,
    ) -> Self {
        let points = &support.points;
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = kernel.filter(|_| points.len() <= search::MAX_SUPPORT) {
            return match avx2.avx512 {
                Some(avx512) => Self::Wide(avx512, wide::Tables::new(tables, points, design)),
                None => Self::Search(avx2, avx2.search_tables(tables, points, &support.pairs, design)),
            };
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) =
            kernel.filter(|_| points.len() <= direct::MAX_SUPPORT && tables.len() <= direct::MAX_SET_SIZE)
        {
            return Self::Direct(avx2, avx2.direct_tables(tables, points, design));
        }
        let guide = |(table, values): (RankTable, &usize)| GuidedTable::new(table, values * count);
        Self::Guided(kernel, tables.into_iter().zip(design.counts()).map(guide).collect(), points.clone())
    }

    pub fn fill(&self, design: &Design, words: &Words, rounding: f64, blocks: &mut [Block]) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Search(avx2, tables) => avx2.fill(Source::Search(tables), design, words, rounding, blocks),
            #[cfg(target_arch = "x86_64")]
            Self::Wide(avx512, tables) => avx512.fill(tables, design, words, rounding, blocks),
            #[cfg(target_arch = "x86_64")]
            Self::Direct(avx2, tables) => avx2.fill(Source::Direct(tables), design, words, rounding, blocks),
            #[cfg(target_arch = "x86_64")]
            Self::Guided(Some(avx2), tables, support) => {
                avx2.fill(Source::Guided(tables, support), design, words, rounding, blocks)
            }
            #[cfg(target_arch = "x86_64")]
            Self::Family(Some(avx2), family) => avx2.fill(Source::Family(family), design, words, 0.0, blocks),
            Self::Guided(_kernel, tables, support) => {
                fill_portably(tables, support, design, words, rounding, blocks)
            }
            Self::Family(_kernel, family) => family.fill(design, words, blocks),
        }
    }
}
