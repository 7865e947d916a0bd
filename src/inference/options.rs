//! The settings that all analyses of a user's data share.

use serde::{Deserialize, Serialize};

use crate::foundation::caution::{Caller, Caution, Code};
use crate::foundation::checks::{check_alpha, check_count, check_noise};
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_RESAMPLES;
use crate::foundation::monitor::Monitor;
use crate::inference::hypothesis::Alternative;
use crate::inference::limit::{End, Interval, allowed_exceedances};
use crate::sampling::streams::{DEFAULT_SEED, Streams};

/// The settings of an analysis. Start from the default and set what you need.
///
/// ```
/// let mut options = rsstilt::Options::default();
/// options.alpha = 0.1;
/// assert_eq!(options.resamples, 9_999);
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// By default two-sided. A one-sided test gets a one-sided interval.
    pub alternative: Alternative,
    /// Intervals have confidence 1 − `alpha`; by default 0.05.
    pub alpha: f64,
    /// Resamples for each bootstrap method; by default 9,999.
    pub resamples: usize,
    /// The seed of the resampling.
    pub seed: u64,
    /// The ranking error's standard deviation in the data's units, which `ieat` and `iear` need.
    #[serde(skip_serializing)]
    pub ranking_noise: Option<f64>,
    /// Shows the work's progress, and can stop it.
    #[serde(skip)]
    pub monitor: Monitor,
    /// Who reads the warnings.
    #[serde(skip)]
    pub caller: Caller,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            alternative: Alternative::TwoSided,
            alpha: 0.05,
            resamples: 9_999,
            seed: DEFAULT_SEED,
            ranking_noise: None,
            monitor: Monitor::default(),
            caller: Caller::default(),
        }
    }
}

impl Options {
    pub(crate) fn check(&self) -> Result<(), Error> {
        check_alpha(self.alpha)?;
        check_count("resamples", self.resamples, MAX_RESAMPLES)?;
        self.ranking_noise.map_or(Ok(()), check_noise)
    }

    /// Those from which a user's sample is resampled.
    pub(crate) fn streams(&self) -> Streams {
        Streams::new(self.seed, "test")
    }

    pub(crate) fn one_sided_level(&self) -> f64 {
        if self.alternative == Alternative::TwoSided { self.alpha / 2.0 } else { self.alpha }
    }

    /// The lower and upper limit, as `find` gives each that the alternative does not leave open.
    pub(crate) fn interval(
        &self,
        mut find: impl FnMut(End) -> Result<Option<f64>, Error>,
    ) -> Result<Interval, Error> {
        let mut end = |sign: f64, open_for: Alternative| {
            if self.alternative == open_for {
                Ok(None)
            } else {
                find(End { sign, level: self.one_sided_level() })
            }
        };
        Ok([end(1.0, Alternative::Less)?, end(-1.0, Alternative::Greater)?])
    }

    /// Why a bootstrap interval is unbounded, if the resamples are too few.
    pub(crate) fn too_few_resamples(&self) -> Option<Caution> {
        let count = self.resamples;
        let alpha = self.alpha;
        allowed_exceedances(self.one_sided_level(), count).is_none().then(|| {
            Code::FewResamples.says(format!("{count} resamples are too few to reject at level {alpha}, so the bootstrap intervals are unbounded"))
        })
    }
}
