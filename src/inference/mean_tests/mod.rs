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
            /// What it is, in a line for a list of choices.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $doc,)+ }
            }

            fn definition(self) -> &'static Definition {
                match self { $(Self::$variant => &$module::TEST,)+ }
            }
        }
    };
}

mean_tests! {
    Pt("pt", pt, "The normal test. It rejects too often in small samples."),
    Wt("wt", wt, "Welch's t test. It is quick, and sound unless the values are skewed."),
    El("el", el, "Empirical likelihood. It rejects too often in small samples."),
    Eat("eat", eat, "The article's bootstrap, which tilts all values to the null mean."),
    Ear("ear", ear, "The article's bootstrap, which tilts the ranks to the null mean."),
    Edf("edf", edf, "The bootstrap without a tilt."),
    Ieat("ieat", ieat, "`eat`, allowing for a known noise in the ranking."),
    Iear("iear", iear, "`ear`, allowing for a known noise in the ranking."),
    Pb("pb", pb, "A bootstrap from the population's own family, which must be a named one."),
    Baklizi("baklizi", baklizi, "Baklizi's likelihood test, for balanced designs."),
    Liu("liu", liu, "Liu's likelihood test of the cycle means, for balanced designs."),
    Shape("shape", shape, "A bootstrap that allows for skewness. It is the one that we recommend."),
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
