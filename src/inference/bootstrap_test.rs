//! What the bootstrap tests share: their two rules, and resampling from a tilt or without one.

use crate::foundation::error::Error;
use crate::inference::definition::{Evidence, Outcome};
use crate::inference::hypothesis::Rule;
use crate::inference::trial::{Pool, Recipe, Trial};
use crate::resample::resampler::Resampler;
use crate::resample::resamples::Comparison;
use crate::sampling::sample::RankedSetSample;
use crate::tilting::estimator::{Estimator, Weighting};

/// T* against T.
///
/// A T* within rounding of T is a tie and counts on neither side; otherwise the units of the data
/// would decide on which side a resample equal to the sample falls.
pub fn studentized(sample: &RankedSetSample, mu0: f64) -> Comparison {
    let t = sample.statistic(mu0);
    let slack = sample.rounding() / sample.std_error() * (1.0 + t.abs());
    let slack = if slack.is_finite() { slack } else { 0.0 };
    Comparison::Outside(t - slack, t + slack)
}

/// The test of `mu0` on resamples that do not depend on it. `stretch` turns their deviations into
/// the data's units.
pub fn pooled_test<'a>(
    trial: &mut Trial<'a>,
    (mu0, rule, stretch): (f64, Rule, f64),
    pool: Pool,
    prepare: impl Recipe<'a>,
) -> Outcome {
    let comparison = match rule {
        Rule::Studentized => studentized(trial.sample, mu0),
        Rule::Percentile => Comparison::Reaching { stretch, point: mu0 - trial.sample.estimate() },
    };
    let counts = trial.compare_pooled(pool, comparison, prepare);
    Outcome::new(trial.sample.statistic(mu0), Evidence::Counts(counts, trial.resampler.count()))
}

/// The pool of resamples from `estimator` tilted to the estimate, how to prepare it, and its λ.
pub fn at_estimate<'a>(
    trial: &mut Trial<'a>,
    estimator: Estimator,
    sigma: f64,
) -> Result<(Pool, impl Recipe<'a> + use<'a>, Option<f64>), Error> {
    // Tilting the rank means to their own mean leaves the plain weights.
    let (sample, estimator) =
        (trial.sample, if estimator == Estimator::Ear { Estimator::Plain } else { estimator });
    let fit = trial.fit(estimator, sample.estimate())?;
    let lambda = fit.lambda();
    let prepare = move |resampler: &Resampler<'a>| match &fit.weighting {
        Some(weighting) => resampler.prepare(weighting.weights(), sample.estimate(), sigma),
        // Only a constant sample has no tilt to its own estimate, and it needs none.
        None => resampler.prepare(Weighting::plain(sample).weights(), sample.estimate(), sigma),
    };
    Ok(((estimator.name(), sigma), prepare, lambda))
}

/// The test that resamples from `estimator`, ranking each set under noise `sigma`.
pub fn weighted_test(
    trial: &mut Trial,
    estimator: Estimator,
    sigma: f64,
    mu0: f64,
    rule: Rule,
) -> Result<Outcome, Error> {
    if rule == Rule::Percentile || estimator == Estimator::Plain {
        let (pool, prepare, lambda) = at_estimate(trial, estimator, sigma)?;
        return Ok(Outcome { lambda, ..pooled_test(trial, (mu0, rule, 1.0), pool, prepare) });
    }
    let (fit, resampler) = (trial.fit(estimator, mu0)?, &trial.resampler);
    let evidence = fit.weighting.as_ref().map_or(Evidence::RuledOut, |tilted| {
        let mut resamples = resampler.prepare(tilted.weights(), mu0, sigma);
        let counts = resampler.compare(&mut resamples, studentized(trial.sample, mu0), trial.enough);
        Evidence::Counts(counts, resampler.count())
    });
    let points = if estimator == Estimator::Ear { "rank means" } else { "values" };
    let no_tilt = fit.beyond.map(|(low, high)| (points, low, high));
    Ok(Outcome { lambda: fit.lambda(), no_tilt, ..Outcome::new(trial.sample.statistic(mu0), evidence) })
}
