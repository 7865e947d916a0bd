//! Testing the mean of a user's sample by several methods.

use serde::Serialize;

use crate::foundation::caution::Caution;
use crate::foundation::checks::check_magnitude;
use crate::foundation::digits::to_precision;
use crate::foundation::error::Error;
use crate::inference::definition::Evidence;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::skew::{allowed_l_skewness, skew_warning, tail_warning};
use crate::inference::tails::Tails;
use crate::inference::trial::Trial;
use crate::numeric::math::{range, share_error};
use crate::resample::resampler::{Resampler, Sampler};
use crate::resample::resamples::TailCounts;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::sample::RankedSetSample;
use crate::tilting::estimator::Estimator;

/// Ties between T* and T are mentioned once they could move a p-value by this much.
const NOTABLE_TIES: f64 = 0.005;

/// One test's answer. A field that does not apply is `None`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TestResult {
    /// The test.
    pub method: MeanTest,
    /// T, or the χ² statistic of a likelihood method.
    pub statistic: Option<f64>,
    /// The p-value; (1 + #)/(B + 1) in each tail for a bootstrap method.
    pub p_value: Option<f64>,
    /// The Monte Carlo standard error of a bootstrap p-value.
    pub p_value_mcse: Option<f64>,
    /// The lower and upper confidence limits; `None` for an unbounded end.
    pub interval: Option<[Option<f64>; 2]>,
    /// Welch's degrees of freedom.
    pub df: Option<f64>,
    /// The tilt's λ, per unit of the data.
    pub lambda: Option<f64>,
    /// Why there is no p-value.
    pub unavailable: Option<String>,
    /// Anything else a reader of this row should know.
    pub notes: Vec<String>,
}

/// The result of [`run_tests`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TestReport {
    /// The number of values.
    pub n: usize,
    /// The set size k.
    pub set_size: usize,
    /// The count of each rank.
    pub design: Design,
    /// The mean of the rank means.
    pub estimate: f64,
    /// Its standard error.
    pub std_error: f64,
    /// The mean under the null hypothesis.
    pub mu0: f64,
    /// [`MeanTest::RECOMMENDED`], if it was run.
    pub recommended: Option<MeanTest>,
    /// One result for each test asked for.
    pub tests: Vec<TestResult>,
    /// Reasons to doubt the results.
    pub warnings: Vec<String>,
    /// The same, each with its code.
    pub cautions: Vec<Caution>,
    /// The sample's L-skewness, where it is marked and the recommended test allows for it.
    pub l_skewness: Option<f64>,
}

/// Tests whether the population mean is `mu0`, and inverts each test into a confidence interval.
///
/// A test that cannot answer says why in [`TestResult::unavailable`]; the others still answer.
///
/// # Errors
/// If a setting is out of range, a rank has fewer than two values, nothing varies within any
/// rank, or the work is stopped.
///
/// ```
/// use rsstilt::{MeanTest, Measurements, Options, run_tests};
///
/// let data = Measurements::new(&[[7.0, 9.5, 5.5], [17.6, 9.2, 11.4], [17.4, 19.2, 21.6]])?;
/// let report = run_tests(&data, 20.0, &[MeanTest::Shape, MeanTest::Ear], &Options::default())?;
/// assert!(report.tests[0].p_value.is_some_and(|p| p < 0.05));
/// // 20 is above every rank mean, so `ear` has no tilt.
/// assert!(report.tests[1].unavailable.is_some());
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn run_tests(
    data: &Measurements,
    mu0: f64,
    tests: &[MeanTest],
    options: &Options,
) -> Result<TestReport, Error> {
    check_magnitude("mu0", mu0)?;
    options.check()?;
    let sample = data.to_sample()?;
    let mut trial = trial_of(&sample, options);
    let results =
        tests.iter().map(|&test| options.monitor.check().map(|()| answer(test, &mut trial, mu0, options)));
    let results = results.collect::<Result<_, _>>()?;
    options.monitor.check()?;

    let recommended = Some(MeanTest::RECOMMENDED).filter(|test| tests.contains(test));
    let too_few = options.too_few_resamples().filter(|_| tests.iter().any(|test| test.resamples()));
    let skew =
        if recommended.is_some() { tail_warning(data, false) } else { skew_warning(data, options.caller) };
    let cautions: Vec<Caution> = [skew, too_few, order_warning(data)].into_iter().flatten().collect();
    Ok(TestReport {
        n: sample.design().total(),
        set_size: sample.design().set_size(),
        design: sample.design().clone(),
        estimate: sample.estimate(),
        std_error: sample.std_error(),
        mu0,
        recommended,
        tests: results,
        warnings: Caution::texts(&cautions),
        cautions,
        l_skewness: recommended.and_then(|_| allowed_l_skewness(data)),
    })
}

/// A user's sample, ready for any test.
pub(crate) fn trial_of<'a>(sample: &'a RankedSetSample, options: &'a Options) -> Trial<'a> {
    let resampler = Resampler::new(sample, options.resamples, Sampler::Table, options.streams());
    Trial::new(sample, resampler.monitored(&options.monitor), options.ranking_noise.unwrap_or(0.0), &[])
}

/// The p-values of a user's sample: a bootstrap's count the sample itself, so they are never 0.
pub(crate) fn tails_for_user(evidence: Evidence) -> Option<Tails> {
    match evidence {
        Evidence::Law(tails) => Some(tails),
        Evidence::Counts(counts) => Some(Tails::shares(counts.with_the_sample())),
        Evidence::RuledOut => None,
    }
}

fn answer(test: MeanTest, trial: &mut Trial, mu0: f64, options: &Options) -> TestResult {
    let mut result = TestResult {
        method: test,
        statistic: None,
        p_value: None,
        p_value_mcse: None,
        interval: None,
        df: None,
        lambda: None,
        unavailable: None,
        notes: Vec::new(),
    };
    match result.fill(trial, mu0, options) {
        Err(error) if result.p_value.is_some() => result.notes.push(format!("no interval: {error}")),
        Err(error) => result.unavailable = Some(error.to_string()),
        Ok(()) => {}
    }
    result
}

impl TestResult {
    fn fill(&mut self, trial: &mut Trial, mu0: f64, options: &Options) -> Result<(), Error> {
        let test = self.method;
        let sample = trial.sample;
        test.check_for_user(sample.design(), options)?;
        let outcome = test.evaluate(trial, mu0, Rule::Studentized)?;
        self.statistic = Some(outcome.statistic).filter(|statistic| statistic.is_finite());
        self.df = outcome.df;
        if self.statistic.is_none() && !test.resamples() {
            self.notes.push("the statistic is infinite: no reweighting of the data has the mean mu0".into());
        }
        self.notes.extend(outcome.note.map(String::from));
        if let Some(reach) = outcome.no_tilt {
            let shown = |value| to_precision(value, sample.std_error());
            let points = if reach.estimator == Estimator::Ear { "rank means" } else { "values" };
            self.unavailable = Some(format!(
                "no tilt exists: mu0 = {} is not strictly inside the range of the {points}, {} to {}",
                shown(mu0),
                shown(reach.low),
                shown(reach.high)
            ));
        } else {
            self.lambda = outcome.lambda;
            self.record_p_value(outcome.evidence, options.alternative);
        }

        let interval = test.interval(trial, options)?;
        self.interval = Some(interval);
        let (low, high) = range(sample.rank_means().iter().copied());
        if matches!(test, MeanTest::Ear | MeanTest::Iear)
            && interval.iter().flatten().any(|&end| end <= low || end >= high)
        {
            self.notes.push(
                "the interval reaches past the rank means, where the tilt of all values decides".into(),
            );
        }
        let is_outside =
            interval[0].is_some_and(|low| mu0 < low) || interval[1].is_some_and(|high| mu0 > high);
        if self.lambda.is_some() && self.p_value.is_some_and(|p| (p <= options.alpha) != is_outside) {
            self.notes.push(format!(
                "the p-value and the interval disagree, since mu0 is {} it: a tilted p-value is not monotone in \
                 mu0, and the interval ends where it crosses alpha near the estimate",
                if is_outside { "outside" } else { "inside" }
            ));
        }
        Ok(())
    }

    fn record_p_value(&mut self, evidence: Evidence, alternative: Alternative) {
        let Some(tails) = tails_for_user(evidence) else { return };
        self.p_value = Some(tails.p_value(alternative));
        let Evidence::Counts(counts) = evidence else { return };
        let count = counts.total;
        self.p_value_mcse = Some(match alternative {
            Alternative::TwoSided => 2.0 * share_error(tails.less.min(tails.greater), count),
            one_sided => share_error(tails.p_value(one_sided), count),
        });
        let ties = (count - counts.less - counts.greater) as f64 / count as f64;
        if ties > NOTABLE_TIES {
            let inclusive =
                TailCounts { less: count - counts.greater, greater: count - counts.less, total: count };
            let with_ties = Tails::shares(inclusive.with_the_sample()).p_value(alternative);
            self.notes.push(format!(
                "{:.1}% of resamples tie with T; counting them as extreme gives the cautious p = {with_ties:.4}",
                100.0 * ties
            ));
        }
    }
}
