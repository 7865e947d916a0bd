//! A planned survey, run in simulation.

use rayon::prelude::*;
use serde::Serialize;

use crate::foundation::error::Error;
use crate::inference::definition::Setup;
use crate::inference::hypothesis::Alternative;
use crate::inference::limit::Interval;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::survey::compare::compare;
use crate::inference::survey::proportion::estimate_proportion;
use crate::inference::trial::Trial;
use crate::numeric::math::{norm, share_error, sorted};
use crate::planning::draft::Draft;
use crate::planning::question::Goal;
use crate::planning::source::Source;
use crate::resample::resampler::Sampler;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::Streams;
use crate::simulation::replicates::Replicates;

/// Values drawn in all, which bounds the time for a large design, and the fewest replicates.
const VALUE_BUDGET: usize = 10_000_000;
const FEWEST_REPLICATES: usize = 100;

/// What a design achieved in simulation.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rehearsal {
    /// The test that gave the intervals of a mean. For anything else it is `wt`; see `interval_method`.
    #[serde(skip)]
    pub method: MeanTest,
    /// What gave the intervals: the test's name, `wilson` for a proportion, or `welch` for a difference.
    #[serde(rename = "method")]
    pub interval_method: &'static str,
    /// Simulated surveys.
    pub replicates: usize,
    /// The root mean square error of their estimates.
    pub std_error: f64,
    /// The median half-width of their intervals; `None` if most were unbounded.
    pub half_width: Option<f64>,
    /// The share of intervals that held the true mean.
    pub coverage: f64,
    /// Its Monte Carlo error.
    pub coverage_mcse: f64,
    /// The share that excluded a null mean δ away, on the worse side if the test is two-sided.
    pub power: Option<f64>,
    /// Its Monte Carlo error.
    pub power_mcse: Option<f64>,
}

impl Rehearsal {
    pub(super) fn meets(&self, goal: Goal) -> bool {
        match goal {
            Goal::Total(_) => true,
            Goal::HalfWidth(width) => self.half_width.is_some_and(|reached| reached <= width),
            Goal::Power(_, power) => self.power >= Some(power),
        }
    }
}

/// One simulated survey. An unbounded end of its interval is infinite.
struct Survey {
    estimate: f64,
    low: f64,
    high: f64,
}

impl Survey {
    fn new(estimate: f64, [low, high]: Interval) -> Self {
        Self { estimate, low: low.unwrap_or(f64::NEG_INFINITY), high: high.unwrap_or(f64::INFINITY) }
    }

    /// Samples without variance have the estimate alone for their interval.
    fn without_variance(estimate: f64, options: &Options) -> Result<Self, Error> {
        Ok(Self::new(estimate, options.interval(|_| Ok(Some(estimate)))?))
    }

    fn of_mean(trial: &mut Trial, method: MeanTest, options: &Options) -> Result<Self, Error> {
        let estimate = trial.sample.estimate();
        if trial.sample.std_error() == 0.0 {
            return Self::without_variance(estimate, options);
        }
        Ok(Self::new(estimate, method.interval(trial, options)?))
    }

    fn of_proportion(sample: &RankedSetSample, options: &Options) -> Result<Self, Error> {
        let inference = estimate_proportion(&Measurements::from(sample), None, None, options)?.inference;
        Ok(Self::new(inference.estimate, inference.interval))
    }

    fn of_difference(
        first: &RankedSetSample,
        second: &RankedSetSample,
        options: &Options,
    ) -> Result<Self, Error> {
        match compare(&first.into(), &second.into(), 0.0, options) {
            Err(Error::ConstantSample(_)) => {
                Self::without_variance(first.estimate() - second.estimate(), options)
            }
            result => result.map(|both| Self::new(both.difference.estimate, both.difference.interval)),
        }
    }

    fn covers(&self, mean: f64) -> bool {
        (self.low..=self.high).contains(&mean)
    }

    /// A survey without variance is refused, and so is no success however narrow it seems.
    fn half_width(&self, alternative: Alternative) -> f64 {
        if [self.low, self.high].iter().all(|&end| end == self.estimate || end.is_infinite()) {
            return f64::INFINITY;
        }
        let below = self.estimate - self.low;
        let above = self.high - self.estimate;
        match alternative {
            Alternative::Less => above,
            Alternative::Greater => below,
            Alternative::TwoSided => (below + above) / 2.0,
        }
    }
}

/// Compares each replicate with a sample of its own from the `second` population.
fn comparisons(
    replicates: &Replicates,
    second: &Source,
    design: &Design,
    options: &Options,
) -> Result<Vec<Survey>, Error> {
    let draw = second.sampler(design);
    let streams = Streams::new(options.seed, &format!("plan|second|{design}"));
    let survey = |index: usize| {
        let other = draw(streams.replicate(index));
        replicates.with(index, |trial| Survey::of_difference(trial.sample, &other, options))
    };
    options.monitor.start(replicates.count);
    (0..replicates.count).into_par_iter().map(survey).collect()
}

pub fn rehearse(
    draft: &Draft,
    design: &Design,
    method: MeanTest,
    most_replicates: usize,
    delta: Option<f64>,
    options: &Options,
) -> Result<Rehearsal, Error> {
    let Draft { source, second, .. } = draft;
    let is_of_answers = source.shares().is_some();
    let other_method = if second.is_some() { Some("welch") } else { is_of_answers.then_some("wilson") };
    let method = if other_method.is_some() { MeanTest::Wt } else { method };
    method.check_for_user(design, options)?;
    let count = (VALUE_BUDGET / design.total()).max(FEWEST_REPLICATES).min(most_replicates);
    let seed = options.seed;
    let monitor = &options.monitor;
    let setup = Setup { design, family: None, replicates: count, seed, sampler: Sampler::Table, monitor };
    let replicates = Replicates {
        count,
        draw: source.sampler(design),
        streams: Streams::new(seed, &format!("plan|{design}")),
        resamples: options.resamples.min(999),
        sampler: Sampler::Table,
        sigma: options.ranking_noise.unwrap_or(0.0),
        prepared: method.prepare(&setup)?.into_iter().collect(),
        monitor,
    };
    let surveys = match second {
        Some(second) => comparisons(&replicates, second, design, options)?,
        None if is_of_answers => replicates.collect(|trial| Survey::of_proportion(trial.sample, options))?,
        None => replicates.collect(|trial| Survey::of_mean(trial, method, options))?,
    };

    let truth = source.mean - second.as_ref().map_or(0.0, |second| second.mean);
    let covering =
        |mean: f64| surveys.iter().filter(|survey| survey.covers(mean)).count() as f64 / count as f64;
    let coverage = covering(truth);
    let power = delta.map(|delta| {
        // Two proportions were drawn δ apart, since their variances depend on it.
        if is_of_answers && second.is_some() {
            return 1.0 - covering(0.0);
        }
        let against_higher = 1.0 - covering(truth + delta);
        let against_lower = 1.0 - covering(truth - delta);
        match options.alternative {
            Alternative::Less => against_higher,
            Alternative::Greater => against_lower,
            Alternative::TwoSided => against_lower.min(against_higher),
        }
    });
    let half_widths = sorted(surveys.iter().map(|survey| survey.half_width(options.alternative)).collect());
    Ok(Rehearsal {
        method,
        interval_method: other_method.unwrap_or(method.name()),
        replicates: count,
        std_error: norm(surveys.iter().map(|survey| survey.estimate - truth)) / (count as f64).sqrt(),
        half_width: Some(half_widths[count / 2]).filter(|width| width.is_finite()),
        coverage,
        coverage_mcse: share_error(coverage, count),
        power,
        power_mcse: power.map(|power| share_error(power, count)),
    })
}
