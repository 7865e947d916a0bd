//! A planned survey, run in simulation.

use serde::Serialize;

use crate::foundation::error::Error;
use crate::inference::definition::Setup;
use crate::inference::hypothesis::Alternative;
use crate::inference::limit::Interval;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::{norm, share_error, sorted};
use crate::planning::basis::Source;
use crate::resample::resampler::Sampler;
use crate::sampling::design::Design;
use crate::sampling::streams::Streams;
use crate::simulation::replicates::Replicates;

/// Values drawn in all, which bounds the time for a large design, and the fewest replicates.
const VALUE_BUDGET: usize = 10_000_000;
const FEWEST_REPLICATES: usize = 100;

/// What a design achieved in simulation.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rehearsal {
    /// The test that gave the intervals.
    pub method: MeanTest,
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

    fn covers(&self, mean: f64) -> bool {
        (self.low..=self.high).contains(&mean)
    }

    fn half_width(&self, alternative: Alternative) -> f64 {
        let below = self.estimate - self.low;
        let above = self.high - self.estimate;
        match alternative {
            Alternative::Less => above,
            Alternative::Greater => below,
            Alternative::TwoSided => (below + above) / 2.0,
        }
    }
}

pub fn rehearse(
    source: &Source,
    design: &Design,
    method: MeanTest,
    most_replicates: usize,
    delta: Option<f64>,
    options: &Options,
) -> Result<Rehearsal, Error> {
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
    let surveys = replicates.collect(|trial| {
        let estimate = trial.sample.estimate();
        // A sample without variance has the estimate alone for its interval.
        let interval = if trial.sample.std_error() > 0.0 {
            method.interval(trial, options)?
        } else {
            options.interval(|_| Ok(Some(estimate)))?
        };
        Ok(Survey::new(estimate, interval))
    })?;

    let truth = source.mean();
    let covering =
        |mean: f64| surveys.iter().filter(|survey| survey.covers(mean)).count() as f64 / count as f64;
    let coverage = covering(truth);
    let power = delta.map(|delta| {
        let against_higher = 1.0 - covering(truth + delta.abs());
        let against_lower = 1.0 - covering(truth - delta.abs());
        match options.alternative {
            Alternative::Less => against_higher,
            Alternative::Greater => against_lower,
            Alternative::TwoSided => against_lower.min(against_higher),
        }
    });
    let half_widths = sorted(surveys.iter().map(|survey| survey.half_width(options.alternative)).collect());
    Ok(Rehearsal {
        method,
        replicates: count,
        std_error: norm(surveys.iter().map(|survey| survey.estimate - truth)) / (count as f64).sqrt(),
        half_width: Some(half_widths[count / 2]).filter(|width| width.is_finite()),
        coverage,
        coverage_mcse: share_error(coverage, count),
        power,
        power_mcse: power.map(|power| share_error(power, count)),
    })
}
