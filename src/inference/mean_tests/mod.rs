//! The tests of the mean, one to a file, and the one dispatch that reaches them.

use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::definition::{Definition, Need, Outcome, Reference, Setup};
use crate::inference::hypothesis::Rule;
use crate::inference::limit::{End, Interval};
use crate::inference::options::Options;
use crate::inference::trial::{Prepared, Trial};
use crate::sampling::design::Design;

/// Declares each test's module, its variant of [`MeanTest`] and its arm of the dispatch.
macro_rules! mean_tests {
    ($($variant:ident($name:literal, $module:ident, $doc:literal),)+) => {
        $(pub mod $module;)+

        named_enum! {
            /// A test of the population mean.
            #[non_exhaustive]
            pub enum MeanTest { $(#[doc = $doc] $variant = $name,)+ }
        }

        impl MeanTest {
            fn definition(self) -> &'static Definition {
                match self { $(Self::$variant => &$module::TEST,)+ }
            }
        }
    };
}

mean_tests! {
    Pt("pt", pt, "T against the standard normal."),
    Wt("wt", wt, "T against Student's t with Welch's degrees of freedom."),
    El("el", el, "Empirical likelihood with one multinomial for each rank."),
    Eat("eat", eat, "Bootstrap from the tilt of all values."),
    Ear("ear", ear, "Bootstrap from the tilt of the rank means."),
    Edf("edf", edf, "Bootstrap without a tilt."),
    Ieat("ieat", ieat, "`eat` with resampled sets ranked under noise."),
    Iear("iear", iear, "`ear` with resampled sets ranked under noise."),
    Pb("pb", pb, "Bootstrap from the fitted family; simulations of named populations only."),
    Baklizi("baklizi", baklizi, "Baklizi's scaled likelihood ratio; balanced designs only."),
    Liu("liu", liu, "Empirical likelihood of the cycle means; balanced designs only."),
    Shape("shape", shape, "Bootstrap among samples that look as skewed as this one."),
}

impl MeanTest {
    /// The test that the rule of the paper's `guidance` stage selects.
    pub const RECOMMENDED: Self = Self::Shape;

    /// The tests that run when none is named: all that apply to any sample, and with
    /// `ranking_noise` those that use it.
    pub fn defaults(ranking_noise: bool) -> Vec<Self> {
        let applies = |test: &Self| {
            test.definition().needs.iter().all(|&need| ranking_noise && need == Need::RankingNoise)
        };
        Self::ALL.iter().copied().filter(applies).collect()
    }

    pub(crate) fn reference(self) -> Reference {
        self.definition().reference
    }

    /// Whether it draws resamples.
    pub fn resamples(self) -> bool {
        self.reference() != Reference::Asymptotic
    }

    pub(crate) fn needs(self, need: Need) -> bool {
        self.definition().needs.contains(&need)
    }

    pub(crate) fn inapplicable(self, reason: &'static str) -> Error {
        Error::Inapplicable { method: self.name(), reason }
    }

    pub(crate) fn check_design(self, design: &Design) -> Result<(), Error> {
        if self.needs(Need::Balance) && !design.is_balanced() {
            return Err(self.inapplicable("needs a balanced design: the same count in every rank"));
        }
        Ok(())
    }

    /// Whether it can run on a user's sample with these settings.
    pub(crate) fn check_for_user(self, design: &Design, options: &Options) -> Result<(), Error> {
        if self.needs(Need::RankingNoise) && options.ranking_noise.is_none() {
            return Err(self.inapplicable("needs the standard deviation of the ranking noise"));
        }
        self.check_design(design)
    }

    pub(crate) fn prepare(self, setup: &Setup) -> Result<Option<Prepared>, Error> {
        self.definition().prepare.map_or(Ok(None), |prepare| prepare(setup))
    }

    pub(crate) fn evaluate(self, trial: &mut Trial, mu0: f64, rule: Rule) -> Result<Outcome, Error> {
        (self.definition().evaluate)(trial, mu0, rule)
    }

    pub(crate) fn limit(self, trial: &mut Trial, end: End) -> Result<Option<f64>, Error> {
        (self.definition().limit)(trial, end)
    }

    pub(crate) fn interval(self, trial: &mut Trial, options: &Options) -> Result<Interval, Error> {
        options.interval(|end| self.limit(trial, end))
    }
}
