//! The law of `shape`'s T*, which depends on a design and an L-skewness alone.

use std::sync::Arc;

use crate::inference::limit::{End, allowed_exceedances};
use crate::inference::options::Options;
use crate::numeric::math::sorted;
use crate::resample::matched::matched_statistics;
use crate::resample::matched_curves::MatchedCurves;
use crate::resample::matched_table::MatchedTable;
use crate::sampling::design::Design;

pub enum ShapeLaw {
    /// In ascending order.
    Resampled(Vec<f64>),
    /// As in a simulation.
    Tabulated { table: Arc<MatchedTable>, l_skewness: f64 },
}

impl ShapeLaw {
    /// From the resamples that `test` draws.
    pub fn resampled(design: &Design, l_skewness: f64, options: &Options) -> Self {
        let monitor = Some(&options.monitor);
        Self::Resampled(sorted(matched_statistics(
            design,
            l_skewness,
            options.resamples,
            options.streams(),
            monitor,
        )))
    }

    /// The same, with the critical values of these `options` equal to the last digit.
    pub fn from_curves(curves: &MatchedCurves, l_skewness: f64, options: &Options) -> Self {
        let rough = curves.statistics(l_skewness);
        let mut ascending = sorted(rough.clone());
        if let Some(skipped) = allowed_exceedances(options.one_sided_level(), rough.len()) {
            for at in [skipped, rough.len() - 1 - skipped] {
                if let Some(resample) = rough.iter().position(|&statistic| statistic == ascending[at]) {
                    ascending[at] = curves.exact_statistic(resample, l_skewness);
                }
            }
        }
        Self::Resampled(ascending)
    }

    /// The value that sign·T must reach for the test at this end to reject; infinite if it never can.
    pub fn critical(&self, end: End) -> f64 {
        match self {
            Self::Resampled(ascending) => {
                allowed_exceedances(end.level, ascending.len()).map_or(f64::INFINITY, |skipped| {
                    if end.sign > 0.0 {
                        ascending[ascending.len() - 1 - skipped]
                    } else {
                        -ascending[skipped]
                    }
                })
            }
            Self::Tabulated { table, l_skewness } => table.critical(*l_skewness, end.sign, end.level),
        }
    }
}
