//! A survey in batches, which goes on until its recommended interval is short enough (ours).
//!
//! With the half-width h at n units and the goal H, about n(h/H)² units are needed. The next batch goes halfway there, since
//! h is noisy, but adds at least a fifth and at most a half, in whole cycles.
//!
//! Limits: a sample that has missed a heavy tail looks precise, so such surveys stop too early. The rule serves a
//! half-width alone: to stop when a test rejects would be invalid.

use serde::Serialize;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::digits::significant;
use crate::foundation::limits::MAX_VALUES;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::mean::Mean;
use crate::inference::survey::strata::Strata;
use crate::numeric::math::{mean, square};
use crate::sampling::unit::Fill;

/// No survey stops with fewer units, since a small sample often looks more precise than it is.
pub const FEWEST_UNITS: usize = 24;
/// A batch adds between these shares of the units in hand.
const LEAST_GROWTH: f64 = 0.2;
const MOST_GROWTH: f64 = 0.5;

/// Whether a survey is done, and if not, what to measure next.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// The half-width that is wanted.
    pub half_width: f64,
    /// That of the recommended interval; `None` if it is unbounded.
    pub reached: Option<f64>,
    /// Whether to stop.
    pub met: bool,
    /// The next batch, by rank. It is `None` if the survey is done or cannot be, or if its units are drawn without ranks.
    pub top_up: Option<Vec<usize>>,
    /// The units in the next batch.
    pub units: usize,
    /// About how many the whole survey will need, if that can be told.
    pub expected_total: Option<usize>,
}

/// Half the length of an interval, or the reach of its one end.
pub fn half_width(inference: &Inference) -> Option<f64> {
    let [lower, upper] = inference.interval;
    let reaches =
        [lower.map(|lower| inference.estimate - lower), upper.map(|upper| upper - inference.estimate)];
    let reaches: Vec<f64> = reaches.into_iter().flatten().collect();
    (!reaches.is_empty()).then(|| mean(&reaches))
}

/// The half-width that the non-detects alone leave, however many units are measured.
fn least_half_width(mean: &Mean) -> f64 {
    (mean.at(Fill::Limit).estimate - mean.at(Fill::Zero).estimate) / 2.0
}

impl Progress {
    /// Of `n` units, before the batch is shared among ranks. No half-width below the `floor` can be reached.
    fn new(goal: f64, inference: &Inference, n: usize, floor: f64) -> Self {
        let reached = half_width(inference);
        let met = n >= FEWEST_UNITS && reached.is_some_and(|reached| reached <= goal);
        let mut progress =
            Self { half_width: goal, reached, met, top_up: None, units: 0, expected_total: None };
        if met || floor >= goal {
            return progress;
        }
        let in_hand = n as f64;
        let needed = reached.map(|reached| in_hand * square((reached - floor).max(0.0) / (goal - floor)));
        let halfway = needed.map_or(f64::INFINITY, |needed| (needed - in_hand) / 2.0);
        let growth = halfway.clamp(LEAST_GROWTH * in_hand, MOST_GROWTH * in_hand);
        progress.units = (growth.ceil() as usize).max(FEWEST_UNITS.saturating_sub(n));
        let expected = needed.filter(|&needed| needed <= MAX_VALUES as f64);
        progress.expected_total = expected.map(|needed| (needed.ceil() as usize).max(n + progress.units));
        progress
    }

    /// For one sample, whose recommended `inference` is that of this `mean`.
    pub(crate) fn of_sample(goal: f64, mean: &Mean, inference: &Inference) -> Self {
        let n = mean.data.size();
        let progress = Self::new(goal, inference, n, least_half_width(mean));
        let cycles = progress.units.div_ceil(cycle_size(mean));
        progress.with_cycles(mean, cycles)
    }

    /// For a group without an interval, as when every value is 0. It goes on to the fewest units, and then holds no survey up.
    pub(super) fn of_bare(goal: f64, mean: &Mean) -> Self {
        let cycles = cycles_to_fewest(mean);
        Self {
            half_width: goal,
            reached: None,
            met: cycles == 0,
            top_up: None,
            units: 0,
            expected_total: None,
        }
        .with_cycles(mean, cycles)
    }

    fn with_cycles(self, mean: &Mean, cycles: usize) -> Self {
        let is_by_rank = cycles > 0 && !mean.estimator.is_post_stratified();
        let units = cycles * cycle_size(mean);
        Self {
            top_up: is_by_rank.then(|| vec![cycles; mean.data.ranks().len()]),
            expected_total: self.expected_total.map(|total| total.max(mean.data.size() + units)),
            units,
            ..self
        }
    }

    /// For the stratified mean, and then each stratum's part of its batch. Each cycle goes where it takes away most variance.
    pub(super) fn of_strata(goal: f64, strata: &Strata, inference: &Inference) -> (Self, Vec<Self>) {
        let whole_size: f64 = strata.0.iter().map(|stratum| stratum.size).sum();
        let means = || strata.0.iter().map(|stratum| (stratum.size / whole_size, stratum.choice.mean));
        let n = means().map(|(_, mean)| mean.data.size()).sum();
        let floor = means().map(|(weight, mean)| weight * least_half_width(mean)).sum();
        let mut whole = Self::new(goal, inference, n, floor);

        // A stratum in which nothing has varied yet looks more precise than it is.
        let mut cycles: Vec<usize> =
            means().map(|(_, mean)| if mean.check().is_ok() { 0 } else { cycles_to_fewest(mean) }).collect();
        let mut added = means().zip(&cycles).map(|((_, mean), cycles)| cycles * cycle_size(mean)).sum();
        whole.met &= added == 0;
        while added < whole.units {
            let worth = |(at, (weight, mean)): (usize, (f64, &Mean))| {
                let in_hand = mean.data.size() as f64;
                let planned = in_hand + (cycles[at] * cycle_size(mean)) as f64;
                (at, weight * mean.at(Fill::Half).spread.error * in_hand.sqrt() / planned)
            };
            let Some((best, _)) = means().enumerate().map(worth).max_by(|a, b| a.1.total_cmp(&b.1)) else {
                break;
            };
            cycles[best] += 1;
            added += cycle_size(strata.0[best].choice.mean);
        }
        whole.units = added;
        let part =
            |((_, mean), cycles)| Self { expected_total: None, ..whole.clone() }.with_cycles(mean, cycles);
        let parts = means().zip(cycles).map(part).collect();
        (whole, parts)
    }

    /// For groups that each have the goal.
    pub(super) fn of_all<'a>(goal: f64, groups: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let widths = groups.clone().filter(|own| own.reached.is_some() || !own.met).map(|own| own.reached);
        Self {
            half_width: goal,
            reached: widths.collect::<Option<Vec<f64>>>().and_then(|each| each.into_iter().reduce(f64::max)),
            met: groups.clone().all(|own| own.met),
            top_up: None,
            units: groups.map(|own| own.units).sum(),
            expected_total: None,
        }
    }

    /// Warns if the survey would measure more units than there are.
    pub(super) fn census_warning(&self, population_size: usize) -> Option<Caution> {
        self.expected_total.filter(|&total| total >= population_size).map(|total| {
            Code::GoalOutOfReach.says(format!(
                "the goal needs about {total} measurements, and the population has {population_size} units; measure \
                 each unit once instead, or ask for a wider interval"
            ))
        })
    }

    /// What to know before acting on it, given the other `cautions` about the sample.
    pub(crate) fn caution(&self, cautions: &[Caution]) -> Option<Caution> {
        let has_heavy_tail =
            cautions.iter().any(|caution| matches!(caution.code, Code::HeavyTail | Code::WildValue));
        if self.met {
            return has_heavy_tail.then(|| {
                Code::StopsEarly.says(
                    "the goal is met, but on a heavy tail a survey in batches stops too early, and its mean tends to fall \
                     short on that side; if you can, measure a fixed number of units more, whatever they show",
                )
            });
        }
        let goal = significant(self.half_width, 3);
        (self.units == 0).then(|| {
            Code::GoalOutOfReach.says(format!(
                "more units cannot bring the half-width to {goal}: the non-detects alone leave more than that; \
                 ask for a wider interval, or measure with a lower limit"
            ))
        })
    }
}

/// Warns that a share is judged as a mean.
pub(super) fn answers_warning(mean: &Mean) -> Option<Caution> {
    mean.data.is_binary().then(|| {
        Code::AnswersAsMean.says(
            "the values are all 0 or 1, but the goal is judged by the interval of a mean, which is poor for a rare \
             answer; before you stop, check the interval of the proportion",
        )
    })
}

fn cycles_to_fewest(mean: &Mean) -> usize {
    FEWEST_UNITS.saturating_sub(mean.data.size()).div_ceil(cycle_size(mean))
}

/// A post-stratified sample grows by single units.
fn cycle_size(mean: &Mean) -> usize {
    if mean.estimator.is_post_stratified() { 1 } else { mean.data.ranks().len() }
}
