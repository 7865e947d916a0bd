//! A law to resample from, in the form that its kernel reads.

use crate::resample::guide::{GuidedTable, fill_portably};
use crate::resample::moments::Block;
use crate::resample::parametric::OrderStatistics;
use crate::resample::rank_table::RankTable;
use crate::resample::words::Words;
use crate::sampling::design::Design;

#[cfg(target_arch = "x86_64")]
use crate::resample::avx2::{Avx2, Source, direct, search};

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

/// Runs `work` with the kernel's wider registers, which change no bit of its arithmetic.
#[inline(always)]
pub fn vectorised<T>(kernel: Kernel, work: impl FnOnce() -> T) -> T {
    match kernel {
        #[cfg(target_arch = "x86_64")]
        Some(avx2) => avx2.run(work),
        _ => work(),
    }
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
            return Self::Search(avx2, avx2.search_tables(tables, points, &support.pairs, design));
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
