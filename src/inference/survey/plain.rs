//! The mean of the rank means, in an endless or a finite population.
//!
//! SE² = V = Σ(s²_r/m_r)/k². In a population of N it is V − σ̂²/N, for sets that share no unit; if they must
//! have shared some, or that is negative, it is V(1 − n/N).

use crate::foundation::caution::{Caution, Code};
use crate::foundation::checks::require;
use crate::foundation::error::Error;
use crate::inference::hypothesis::Rule;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::fit::Fit;
use crate::inference::survey::spread::{
    Part, Spread, mean_of_ranks, population_deviation, single_value_warning, starved_rank_warning,
};
use crate::inference::testing::{tails_for_user, trial_of};
use crate::numeric::math::square;
use crate::sampling::measurements::Measurements;
use crate::tilting::estimator::Weighting;

/// With less than this share of the variance left by a finite population, the rest is poorly estimated.
const FRAGILE: f64 = 0.6;

pub fn fit(data: &Measurements, population_size: Option<usize>) -> Result<Fit, Error> {
    // Where the tests of the mean can run, their arithmetic is used, so that `estimate` and `test` agree to the last digit.
    let by_rank = Spread::of(data.ranks());
    let (spread, l_skewness) = match data.to_sample() {
        Ok(sample) => (
            Part { error: sample.std_error(), df: sample.welch_df() },
            Weighting::plain(&sample).distribution().l_skewness(),
        ),
        Err(_) => (by_rank.whole().beyond_rounding(data), data.distribution().l_skewness()),
    };
    let shrinkage = match population_size {
        Some(size) if spread.error > 0.0 => finite_correction(data, size)?.shrinkage,
        _ => 1.0,
    };
    let estimate = mean_of_ranks(data.ranks());
    // With a rank of one value no test of the mean runs, so there is none to stretch.
    if data.counts().contains(&1) && shrinkage != 1.0 {
        return Ok(Fit::new(
            estimate,
            Part { error: shrinkage * spread.error, ..spread },
            data.counts(),
            l_skewness,
        ));
    }
    let mut fit = Fit::new(estimate, spread, data.counts(), l_skewness);
    fit.parts = by_rank;
    fit.shrinkage = shrinkage;
    Ok(fit)
}

pub fn cautions(data: &Measurements, population_size: Option<usize>) -> Result<Vec<Caution>, Error> {
    let finite = population_size.map(|size| finite_correction(data, size)).transpose()?;
    Ok(single_value_warning(data)
        .into_iter()
        .chain(finite.and_then(|correction| correction.caution))
        .collect())
}

/// The inference of any `test` of the mean, about the `fit` of these `data`.
pub fn by_test(
    test: MeanTest,
    data: &Measurements,
    fit: &Fit,
    null: Option<f64>,
    options: &Options,
) -> Result<Inference, Error> {
    if data.counts().contains(&1) {
        return Err(test.inapplicable("needs at least 2 values in every rank"));
    }
    let sample = data.to_sample()?;
    test.check_for_user(sample.design(), options)?;
    let mut trial = trial_of(&sample, options);
    let estimate = fit.estimate;
    let outcome = test.evaluate(&mut trial, null.unwrap_or(estimate), Rule::Studentized)?;
    let tails = tails_for_user(outcome.evidence).filter(|_| null.is_some() && outcome.no_tilt.is_none());
    let interval = test.interval(&mut trial, options)?;
    options.monitor.check()?;
    Ok(Inference {
        estimate,
        std_error: Some(fit.spread.error),
        statistic: null.map(|_| outcome.statistic).filter(|statistic| statistic.is_finite()),
        df: outcome.df,
        p_value: tails.map(|tails| tails.p_value(options.alternative)),
        interval,
    })
}

/// What a finite population does to the standard error.
struct Correction {
    /// The factor by which it shrinks.
    shrinkage: f64,
    caution: Option<Caution>,
}

/// V − σ̂²/N in place of V, or V(1 − n/N) where that cannot be used.
fn finite_correction(data: &Measurements, size: usize) -> Result<Correction, Error> {
    let n = data.size();
    let set_size = data.ranks().len();
    require(size > n, "the population size", format_args!("above the {n} values measured"), size)?;
    let std_error = Spread::of(data.ranks()).error();
    let remaining = 1.0 - square(population_deviation(data, std_error) / std_error) / size as f64;
    let reason = if size < n * set_size {
        format!("{n} sets of {set_size} from {size} units must have shared some")
    } else if remaining <= 0.0 {
        "the unbiased finite-population variance is negative, as it can be when the sets use most of the frame".into()
    } else {
        let fragile = (remaining < FRAGILE).then(|| {
            Code::FiniteCorrection.says(
                "the finite-population correction takes away much of the variance, and what is left is poorly \
                 estimated, so the interval covers too rarely",
            )
        });
        return Ok(Correction {
            shrinkage: remaining.sqrt(),
            caution: fragile.or_else(|| starved_rank_warning(data)),
        });
    };
    Ok(Correction {
        shrinkage: (1.0 - n as f64 / size as f64).sqrt(),
        caution: Some(
            Code::FiniteCorrection.says(format!("{reason}; the cautious correction 1 - n/N is used instead")),
        ),
    })
}
