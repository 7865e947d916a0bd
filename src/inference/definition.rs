//! What a test of the mean must supply. Simulations and users' data both go through it.

use crate::foundation::error::Error;
use crate::foundation::monitor::Monitor;
use crate::inference::hypothesis::Rule;
use crate::inference::limit::End;
use crate::inference::tails::Tails;
use crate::inference::trial::{Prepared, Reach, Trial};
use crate::resample::resampler::Sampler;
use crate::resample::resamples::TailCounts;
use crate::sampling::design::Design;
use crate::sampling::family::Family;

/// What a test needs beyond a sample.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Balance,
    /// The population's family, which only a simulation knows.
    Family,
    RankingNoise,
}

/// How a test gets its reference law.
#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    /// A limiting law.
    Asymptotic,
    /// Resamples, under the studentized or the percentile rule.
    Bootstrap,
    /// Resamples, under the studentized rule alone.
    Pivotal,
}

/// What a simulation tells a test before its first replicate.
pub struct Setup<'a> {
    pub design: &'a Design,
    pub family: Option<Family>,
    pub replicates: usize,
    pub seed: u64,
    pub sampler: Sampler,
    pub monitor: &'a Monitor,
}

type Prepare = fn(&Setup) -> Result<Option<Prepared>, Error>;

pub struct Definition {
    pub reference: Reference,
    pub needs: &'static [Need],
    /// Builds what all replicates of a simulation share; [`Trial::prepared`] finds it by its type.
    pub prepare: Option<Prepare>,
    /// Tests one μ0.
    pub evaluate: fn(&mut Trial, f64, Rule) -> Result<Outcome, Error>,
    /// One confidence limit; `None` if it is unbounded.
    pub limit: fn(&mut Trial, End) -> Result<Option<f64>, Error>,
}

/// Where a statistic falls in its reference law.
#[derive(Clone, Copy, Debug)]
pub enum Evidence {
    Law(Tails),
    /// Resamples on each side of it.
    Counts(TailCounts),
    /// μ0 is outside the range of the values, where no weights can reach it.
    RuledOut,
}

/// One test's result on one sample.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// T, or a statistic that is χ² with one degree of freedom.
    pub statistic: f64,
    pub evidence: Evidence,
    pub df: Option<f64>,
    pub lambda: Option<f64>,
    /// The test's own tilt did not exist, since μ0 is beyond this.
    pub no_tilt: Option<Reach>,
    /// Anything that a user should know.
    pub note: Option<&'static str>,
}

impl Outcome {
    pub fn new(statistic: f64, evidence: Evidence) -> Self {
        Self { statistic, evidence, df: None, lambda: None, no_tilt: None, note: None }
    }

    /// For a χ² statistic, whose square root takes the sign of `t` in a one-sided test.
    pub fn of_chi_square(statistic: f64, t: f64) -> Self {
        Self::new(statistic, Evidence::Law(Tails::normal(statistic.sqrt().copysign(t))))
    }

    /// The p-values as a simulation takes them: a bootstrap's are plain shares.
    pub fn tails(&self) -> Tails {
        match self.evidence {
            Evidence::Law(tails) => tails,
            Evidence::Counts(counts) => Tails::shares(counts),
            Evidence::RuledOut => Tails::certain(self.statistic),
        }
    }
}
