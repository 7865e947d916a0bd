//! The population mean and variance, and what ranking gained.

use serde::Serialize;

use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::skew::allowed_l_skewness;
use crate::inference::survey::answer::{Answer, Inference, Recommended};
use crate::inference::survey::batches::{Progress, answers_warning};
use crate::inference::survey::estimator::Estimation;
use crate::inference::survey::mean::{Means, no_tilt_warning};
use crate::inference::survey::post_stratified;
use crate::inference::survey::rankers::{RankersReport, agreement};
use crate::inference::survey::ranking_check::RankingCheck;
use crate::inference::survey::shared::Shared;
use crate::inference::survey::spread::{Spread, check_varies, population_deviation};
use crate::numeric::math;
use crate::numeric::math::{square, standard_deviation};
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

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
    /// The interval to report. It is the one above again, unless a better one is known.
    pub recommended: Recommended,
    /// The sample's L-skewness, where it is marked and the recommended interval allows for it.
    pub l_skewness: Option<f64>,
    /// With a half-width to reach, whether the survey is done.
    pub goal: Option<Progress>,
}

impl MeanReport {
    /// Whether the recommended interval is another than the one that was asked for.
    pub fn is_improved(&self) -> bool {
        self.recommended.method != self.mean.method
    }
}

/// Estimates the population mean variance.
///
/// It uses the sample's [other rankers](Measurements::with_other_rankers), if any. Estimates put each
/// [non-detect](crate::data::MeasuredUnit::below) at half its limit, while the interval and the test
/// allow for it to lie anywhere from 0 to its limit.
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
    options.check()?;
    report(&Means::fit(data, estimation)?, estimation, options, &Shared::default())
}

pub(super) fn report(
    means: &Means,
    estimation: &Estimation,
    options: &Options,
    shared: &Shared,
) -> Result<MeanReport, Error> {
    let null = estimation.mu0;
    let asked = means.asked();
    let data = asked.mean.data;
    let inference = asked.infer(null, options, shared)?;
    let best = means.recommended();
    let best_inference =
        if best.name() == asked.name() { inference.clone() } else { best.infer(null, options, shared)? };
    let mut cautions = means.cautions(options)?;
    cautions.extend(no_tilt_warning(asked, null, &inference));
    let goal = estimation.half_width.map(|goal| Progress::of_sample(goal, best.mean, &best_inference));
    if let Some(progress) = &goal {
        cautions.extend(progress.caution(&cautions));
        cautions.extend(estimation.population_size.and_then(|size| progress.census_warning(size)));
        cautions.extend(answers_warning(best.mean));
    }

    // The gain and the variance are those of the choosing ranks, in an endless population.
    let std_error = if estimation.post_stratified {
        post_stratified::spread(data.ranks()).error
    } else {
        Spread::of(data.ranks()).error()
    };
    check_varies(std_error, data)?;
    let deviation = population_deviation(data, std_error);
    let rankers = (!data.other_rankers().is_empty()).then(|| RankersReport {
        others: data.other_rankers().iter().map(|other| agreement(data, other)).collect(),
        std_error_alone: std_error,
        gain: square(std_error / asked.mean.at(Fill::Half).spread.error),
    });
    let gain_of_others = rankers.as_ref().map_or(1.0, |rankers| rankers.gain);
    let size = estimation.population_size.map(|size| size as f64);
    let summary = |(rank, values): (usize, &Vec<f64>)| RankSummary {
        rank,
        count: values.len(),
        mean: (!values.is_empty()).then(|| math::mean(values)),
        sd: (values.len() > 1).then(|| standard_deviation(values)),
    };
    Ok(MeanReport {
        ranks: (1..).zip(data.ranks()).map(summary).collect(),
        population_variance: square(deviation),
        efficiency: gain_of_others * square(deviation / std_error) / data.size() as f64,
        ranking_check: shared.check_ranking(data, options)?,
        total: size.map(|size| inference.total(size)),
        rankers,
        recommended: Recommended::new(best.name(), best_inference, size),
        l_skewness: allowed_l_skewness(data),
        goal,
        mean: Answer::new(data, asked.name(), inference, null, cautions),
    })
}
