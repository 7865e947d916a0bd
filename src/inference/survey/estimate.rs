//! The population mean and variance, and what ranking gained.

use serde::{Deserialize, Serialize};

use crate::foundation::checks::{check_magnitude, require};
use crate::foundation::error::Error;
use crate::inference::caution::order_warning;
use crate::inference::hypothesis::Rule;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::skew::{heavy_tail_warning, skew_warning, thin_tail_warning};
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::non_detects::{check_zero_is_lowest, half_limit_notice, widen};
use crate::inference::survey::post_stratified::post_stratified;
use crate::inference::survey::rankers::{RankersReport, agreement, several_rankers};
use crate::inference::survey::ranking_check::{RankingCheck, check_ranking};
use crate::inference::survey::regression::regression;
use crate::inference::survey::spread::{
    Spread, check_no_rank_is_empty, check_varies, mean_of_ranks, single_value_warning, small_sample_warning,
    starved_rank_warning,
};
use crate::inference::testing::{tails_for_user, trial_of};
use crate::inference::trial::Prepared;
use crate::numeric::math;
use crate::numeric::math::{norm, square, standard_deviation};
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

/// From this size on, a sample with a rank of one value held its coverage in the paper's `coverage` stage.
const ENOUGH_WITH_SINGLES: usize = 15;

/// What is known beyond the sample. At most one of the last three may be set.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Estimation {
    /// A mean to test.
    pub mu0: Option<f64>,
    /// The test that gives the interval; by default [`MeanTest::RECOMMENDED`].
    pub method: Option<MeanTest>,
    /// The size of a finite population whose sets shared no unit.
    pub population_size: Option<usize>,
    /// The ranker's population mean, for regression on the units' rankers.
    pub ranker_mean: Option<f64>,
    /// Whether ranks were given after a simple random sample was drawn.
    pub post_stratified: bool,
}

/// One rank's values in brief.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankSummary {
    /// The rank, from 1.
    pub rank: usize,
    /// Its number of values.
    pub count: usize,
    /// Their mean, if it has any.
    pub mean: Option<f64>,
    /// Their standard deviation, if it has two.
    pub sd: Option<f64>,
}

/// The result of [`estimate_mean`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeanReport {
    /// The mean, with its interval.
    #[serde(flatten)]
    pub mean: Answer,
    /// Each rank.
    pub ranks: Vec<RankSummary>,
    /// Σw(y − μ̂)² + V, which is unbiased for any design and ranker.
    pub population_variance: f64,
    /// The gain over a simple random sample of the same size, σ̂²/(nV), before any regression or
    /// finite-population correction.
    pub efficiency: f64,
    /// Whether the ranking could have been perfect.
    pub ranking_check: RankingCheck,
    /// The population's total, if its size was given.
    pub total: Option<Inference>,
    /// What other rankers added, if the sample has any.
    pub rankers: Option<RankersReport>,
}

impl Estimation {
    pub(crate) fn check_for_groups(&self) -> Result<(), Error> {
        if self.population_size.is_some() || self.ranker_mean.is_some() {
            return Err(Error::Data(
                "groups take neither one population size nor one ranker's mean, since each has its own; for a total, \
                 give the size of each"
                    .into(),
            ));
        }
        self.check()
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.mu0.map_or(Ok(()), |mu0| check_magnitude("mu0", mu0))?;
        self.ranker_mean.map_or(Ok(()), |mean| check_magnitude("the ranker's mean", mean))?;
        let has_own_interval = usize::from(self.ranker_mean.is_some()) + usize::from(self.post_stratified);
        if has_own_interval + usize::from(self.population_size.is_some() || self.method.is_some()) > 1 {
            return Err(Error::Data(
                "regression and post-stratification each have their own interval, and combine neither with each \
                 other nor with a population size or a method"
                    .into(),
            ));
        }
        Ok(())
    }
}

/// Estimates the population mean, with the recommended interval, and the population variance.
///
/// It uses the sample's [other rankers](Measurements::with_other_rankers), if any. Estimates put each
/// [non-detect](crate::data::MeasuredUnit::below) at half its limit, while the interval and the test
/// hold wherever it lies.
///
/// # Errors
/// If a setting is out of range or contradicts another, a rank is empty without
/// post-stratification, nothing varies, or the work is stopped.
///
/// ```
/// use rsstilt::{Estimation, Measurements, Options, estimate_mean};
///
/// let data = Measurements::new(&[[7.0, 9.0, 5.0], [12.0, 9.0, 12.0], [17.0, 19.0, 18.0]])?;
/// let report = estimate_mean(&data, &Estimation::default(), &Options::default())?;
/// assert_eq!(report.mean.inference.estimate, 12.0);
/// assert!(report.mean.inference.covers(12.5) && report.efficiency > 1.0);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn estimate_mean(
    data: &Measurements,
    estimation: &Estimation,
    options: &Options,
) -> Result<MeanReport, Error> {
    let mut mean = mean_answer(data, estimation, options, &[])?;
    mean.warnings.extend(order_warning(data));
    let std_error = if estimation.post_stratified {
        post_stratified(data, None, options)?.inference.std_error.unwrap_or(0.0)
    } else {
        Spread::of(data.ranks()).error()
    };
    check_varies(std_error, data)?;
    let deviation = population_deviation(data, std_error);
    let rankers = mean.inference.std_error.filter(|_| !data.other_rankers().is_empty()).map(|with_others| {
        RankersReport {
            others: data.other_rankers().iter().map(|other| agreement(data, other)).collect(),
            std_error_alone: std_error,
            gain: square(std_error / with_others),
        }
    });
    let gain_of_others = rankers.as_ref().map_or(1.0, |rankers| rankers.gain);
    let summary = |(rank, values): (usize, &Vec<f64>)| RankSummary {
        rank,
        count: values.len(),
        mean: (!values.is_empty()).then(|| math::mean(values)),
        sd: (values.len() > 1).then(|| standard_deviation(values)),
    };
    Ok(MeanReport {
        ranks: (1..).zip(data.ranks()).map(summary).collect(),
        population_variance: square(deviation),
        efficiency: gain_of_others * square(deviation / std_error) / mean.size.n as f64,
        ranking_check: check_ranking(data, options)?,
        total: estimation.population_size.map(|size| mean.inference.total(size as f64)),
        rankers,
        mean,
    })
}

/// The square root of the unbiased population variance.
pub(crate) fn population_deviation(data: &Measurements, std_error: f64) -> f64 {
    let distribution = data.distribution();
    let centre = mean_of_ranks(data.ranks());
    let terms = distribution
        .values()
        .iter()
        .zip(distribution.weights())
        .map(|(value, weight)| weight.sqrt() * (value - centre));
    norm(terms.chain([std_error]))
}

/// The mean alone. A simulation passes what its tests have `prepared`.
pub(crate) fn mean_answer(
    data: &Measurements,
    estimation: &Estimation,
    options: &Options,
    prepared: &[Prepared],
) -> Result<Answer, Error> {
    options.check().and(estimation.check())?;
    if data.non_detects() == 0 {
        return mean_of_detected(data, estimation, options, prepared);
    }
    if data.non_detects() == data.units().len() {
        return Err(Error::NothingDetected);
    }
    check_zero_is_lowest(data)?;
    let filled =
        |fill: Fill, options: &Options| mean_of_detected(&data.filled(fill), estimation, options, prepared);
    let mut answer = filled(Fill::Half, options)?;
    answer.inference =
        widen(answer.inference, options, |fill, options| Ok(filled(fill, options)?.inference))?;
    answer.warnings.splice(0..0, half_limit_notice([data].into_iter()));
    Ok(answer)
}

fn mean_of_detected(
    data: &Measurements,
    estimation: &Estimation,
    options: &Options,
    prepared: &[Prepared],
) -> Result<Answer, Error> {
    let null = estimation.mu0;
    if !data.other_rankers().is_empty() {
        if estimation.method.is_some()
            || estimation.population_size.is_some()
            || estimation.ranker_mean.is_some()
        {
            return Err(Error::Data(
                "several rankers have their own interval, which takes no method, population size or regression".into(),
            ));
        }
        return several_rankers(data, estimation.post_stratified, null, options);
    }
    if estimation.post_stratified {
        return post_stratified(data, null, options);
    }
    check_no_rank_is_empty(data)?;
    if let Some(ranker_mean) = estimation.ranker_mean {
        return regression(data, ranker_mean, null, options);
    }

    let singles = single_value_warning(data);
    let estimate = mean_of_ranks(data.ranks());
    let spread = Spread::of(data.ranks());
    check_varies(spread.error(), data)?;
    let Correction { shrinkage, warning: finite } = match estimation.population_size {
        Some(size) => finite_correction(data, size, spread.error())?,
        None => Correction { shrinkage: 1.0, warning: None },
    };
    if singles.is_some() {
        if let Some(test) = estimation.method.filter(|&test| test != MeanTest::Wt) {
            return Err(test.inapplicable("needs at least 2 values in every rank"));
        }
        let inference = Inference::student(estimate, shrinkage * spread.error(), spread.df(), null, options)?;
        // With such a rank `shape` cannot run, so no warning may point to it.
        let doubt = heavy_tail_warning(data)
            .or_else(|| thin_tail_warning(data, false))
            .or_else(|| small_sample_warning(data, ENOUGH_WITH_SINGLES));
        return Ok(Answer::new(data, MeanTest::Wt.name(), inference, null, [singles, finite, doubt]));
    }

    let sample = data.to_sample()?;
    let test = estimation.method.unwrap_or(MeanTest::RECOMMENDED);
    test.check_for_user(sample.design(), options)?;
    let mut trial = trial_of(&sample, options, prepared);
    // A smaller standard error is the same test with every distance from the estimate stretched.
    let stretch = |x: f64, factor: f64| if factor == 1.0 { x } else { estimate + factor * (x - estimate) };
    let outcome =
        test.evaluate(&mut trial, stretch(null.unwrap_or(estimate), 1.0 / shrinkage), Rule::Studentized)?;
    let tails = tails_for_user(outcome.evidence).filter(|_| null.is_some() && outcome.no_tilt.is_none());
    let inference = Inference {
        estimate,
        std_error: Some(shrinkage * sample.std_error()),
        statistic: null.map(|_| outcome.statistic).filter(|statistic| statistic.is_finite()),
        df: outcome.df,
        p_value: tails.map(|tails| tails.p_value(options.alternative)),
        interval: test.interval(&mut trial, options)?.map(|end| end.map(|end| stretch(end, shrinkage))),
    };
    options.monitor.check()?;
    let no_tilt =
        (null.is_some() && tails.is_none()).then(|| format!("{test} has no tilt to mu0, and so no p-value"));
    let too_few = options.too_few_resamples().filter(|_| test.resamples());
    Ok(Answer::new(
        data,
        test.name(),
        inference,
        null,
        [finite, skew_warning(data, test == MeanTest::Shape), too_few, no_tilt],
    ))
}

/// What a finite population does to the standard error.
struct Correction {
    /// The factor by which it shrinks.
    shrinkage: f64,
    warning: Option<String>,
}

/// V − σ̂²/N in place of V, or V(1 − n/N) where that cannot be used.
fn finite_correction(data: &Measurements, size: usize, std_error: f64) -> Result<Correction, Error> {
    let n = data.units().len();
    let set_size = data.ranks().len();
    require(size > n, "the population size", format_args!("above the {n} values measured"), size)?;
    let remaining = 1.0 - square(population_deviation(data, std_error) / std_error) / size as f64;
    let reason = if size < n * set_size {
        format!("{n} sets of {set_size} from {size} units must have shared some")
    } else if remaining <= 0.0 {
        "the unbiased finite-population variance is negative, as it can be when the sets use most of the frame".into()
    } else {
        let is_fragile = remaining < 0.6;
        let warning = "the finite-population correction takes away much of the variance, and what is left is poorly estimated, so the interval covers too rarely";
        return Ok(Correction {
            shrinkage: remaining.sqrt(),
            warning: if is_fragile { Some(warning.into()) } else { starved_rank_warning(data) },
        });
    };
    Ok(Correction {
        shrinkage: (1.0 - n as f64 / size as f64).sqrt(),
        warning: Some(format!("{reason}; the cautious correction 1 - n/N is used instead")),
    })
}
