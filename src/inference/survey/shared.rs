//! Simulations that depend on a design alone, and so are done once for all the samples that have it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::survey::ranking_check::{RankingCheck, simulate_inversions};
use crate::inference::survey::shape_law::ShapeLaw;
use crate::resample::matched_curves::MatchedCurves;
use crate::resample::matched_table::MatchedTable;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;

/// Tracing a design's curves costs about as much as resampling half so many samples.
const WORTH_CURVES: usize = 32;
/// Resamples in all the curves that are kept, at about 2.4 kB each.
const MOST_TRACED: usize = 100_000;

#[derive(Default)]
pub struct Shared {
    /// Each by its design's counts.
    inversions: BTreeMap<Vec<usize>, Vec<usize>>,
    curves: BTreeMap<Vec<usize>, MatchedCurves>,
    tables: BTreeMap<Vec<usize>, Arc<MatchedTable>>,
}

/// The counts that occur at least so often, the commonest first.
fn common(all: impl Iterator<Item = Vec<usize>>, least: usize) -> Vec<Vec<usize>> {
    let mut uses: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
    all.for_each(|counts| *uses.entry(counts).or_default() += 1);
    let mut common: Vec<_> = uses.into_iter().filter(|&(_, uses)| uses >= least).collect();
    common.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
    common.into_iter().map(|(counts, _)| counts).collect()
}

impl Shared {
    /// For samples with these `counts`, whose `shape` intervals will resample these `designs`. No result changes.
    pub fn among(
        counts: impl Iterator<Item = Vec<usize>>,
        designs: impl Iterator<Item = Design>,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut shared = Self::default();
        for counts in common(counts, 2) {
            let simulated = simulate_inversions(&counts, options)?;
            shared.inversions.insert(counts, simulated);
        }
        let designs = common(designs.map(|design| design.counts().to_vec()), WORTH_CURVES);
        for counts in designs.into_iter().take(MOST_TRACED / options.resamples) {
            let design = Design::with_two_or_more(&counts);
            shared.curves.insert(
                counts,
                MatchedCurves::new(&design, options.resamples, options.streams(), &options.monitor)?,
            );
        }
        Ok(shared)
    }

    /// For a simulation, where a table stands in for the resamples of its design.
    #[cfg(feature = "cli")]
    pub fn add_table(&mut self, design: &Design, table: Arc<MatchedTable>) {
        self.tables.insert(design.counts().to_vec(), table);
    }

    pub fn shape_law(&self, design: &Design, l_skewness: f64, options: &Options) -> ShapeLaw {
        match (self.tables.get(design.counts()), self.curves.get(design.counts())) {
            (Some(table), _) => ShapeLaw::Tabulated { table: table.clone(), l_skewness },
            (None, Some(curves)) => ShapeLaw::from_curves(curves, l_skewness, options),
            (None, None) => ShapeLaw::resampled(design, l_skewness, options),
        }
    }

    pub fn check_ranking(&self, data: &Measurements, options: &Options) -> Result<RankingCheck, Error> {
        let counts = data.counts();
        Ok(match self.inversions.get(&counts) {
            Some(simulated) => RankingCheck::new(data, simulated),
            None => RankingCheck::new(data, &simulate_inversions(&counts, options)?),
        })
    }
}
