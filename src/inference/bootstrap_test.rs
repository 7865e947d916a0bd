//! What the bootstrap tests share: their two rules, and resampling from a tilt or without one.

use crate::foundation::error::Error;
use crate::inference::definition::{Evidence, Outcome};
use crate::inference::hypothesis::Rule;
use crate::inference::trial::{Pool, Trial};
use crate::resample::resamples::Comparison;
use crate::sampling::sample::RankedSetSample;
use crate::tilting::estimator::Estimator;

/// T* against T.
///
/// A T* within rounding of T is a tie and counts on neither side; otherwise the units of the data
/// would decide on which side a resample equal to the sample falls.
pub fn studentized(sample: &RankedSetSample, mu0: f64) -> Comparison {
    let t = sample.statistic(mu0);
    let slack = sample.rounding() / sample.std_error() * (1.0 + t.abs());
    let slack = if slack.is_finite() { slack } else { 0.0 };
    Comparison::Outside { low: t - slack, high: t + slack }
}

impl Trial<'_> {
    /// The test of `mu0` on resamples that do not depend on it.
    pub fn test(&mut self, pool: Pool, rule: Rule, mu0: f64) -> Result<Outcome, Error> {
        let estimate = self.sample.estimate();
        let comparison = match rule {
            Rule::Studentized => studentized(self.sample, mu0),
            Rule::Percentile => {
                let stretch =
                    if pool == Pool::Family { self.family()?.family().fitted_scale(estimate) } else { 1.0 };
                Comparison::Reaching { stretch, point: mu0 - estimate }
            }
        };
        let counts = self.count(pool, comparison)?;
        Ok(Outcome::new(self.sample.statistic(mu0), Evidence::Counts(counts)))
    }

    /// The test that resamples from `estimator`, ranking each set under noise `sigma`.
    pub fn tilted_test(
        &mut self,
        estimator: Estimator,
        sigma: f64,
        rule: Rule,
        mu0: f64,
    ) -> Result<Outcome, Error> {
        if rule == Rule::Percentile || estimator == Estimator::Plain {
            let lambda = match estimator {
                Estimator::Eat => self.fit(estimator, self.sample.estimate())?.lambda(),
                _ => None,
            };
            let outcome = self.test(Pool::at_estimate(self.sample, estimator, sigma), rule, mu0)?;
            return Ok(Outcome { lambda, ..outcome });
        }
        let fit = self.fit(estimator, mu0)?;
        let evidence = if fit.weighting.is_some() {
            let under_null = Pool::Tilted { estimator, target: mu0, sigma };
            Evidence::Counts(self.count_once(under_null, studentized(self.sample, mu0))?)
        } else {
            Evidence::RuledOut
        };
        let outcome = Outcome::new(self.sample.statistic(mu0), evidence);
        Ok(Outcome { lambda: fit.lambda(), no_tilt: fit.beyond, ..outcome })
    }
}
