//! The warnings of a plan.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::digits::significant;
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::skew::MARKED_SKEWNESS;
use crate::planning::basis::Basis;
use crate::planning::draft::Draft;
use crate::planning::positive::capped_warning;
use crate::planning::question::{Goal, Planning};
use crate::planning::rehearsal::Rehearsal;
use crate::sampling::measurements::Measurements;

/// A pilot rank's variance is off by a factor of two one time in five with fewer values than this.
const ENOUGH_IN_PILOT: usize = 8;

/// What planning arrived at.
pub struct Findings<'a> {
    pub total: usize,
    pub ranking_pays: Option<bool>,
    pub simulation: &'a Rehearsal,
}

pub fn doubts(planning: &Planning, draft: &Draft, findings: &Findings, options: &Options) -> Vec<Caution> {
    let Findings { total, ranking_pays, simulation } = *findings;
    let Rehearsal { coverage, coverage_mcse, .. } = *simulation;
    let pilot = planning.pilot();
    let thinnest = pilot.and_then(|pilot| pilot.counts().into_iter().min());
    let is_sized = matches!(planning.goal, Some(Goal::HalfWidth(_) | Goal::Power(..)));
    let warnings = [
        planning.basis.assumes_perfect_ranking().then(|| {
            Code::PerfectRanking.says("no ranker or correlation was given, so this plan assumes perfect ranking; a real survey will need more units")
        }),
        thinnest.filter(|&count| count < ENOUGH_IN_PILOT).map(|count| {
            Code::SmallPilot.says(format!("the pilot has only {count} value(s) in some rank, so its variances are noisy; a larger pilot would need less margin"))
        }),
        pilot.and_then(order_warning),
        (ranking_pays == Some(false)).then(|| Code::RankingDoesNotPay.says("ranking does not pay at this cost ratio: a simple random sample is cheaper at equal precision")),
        planning.goal.is_none().then(|| Code::NoGoal.says(format!("no total, half-width or power was given, so a design of {total} units is shown"))),
        (coverage + 2.0 * coverage_mcse < 1.0 - 1.4 * options.alpha)
            .then(|| Code::LowCoverage.says(format!("in simulation the interval covered only {:.1}% of the time; a larger design would do better", 100.0 * coverage))),
        pilot.filter(|_| !planning.is_of_answers()).and_then(skewed_pilot),
        (planning.top_up && is_sized).then(|| {
            Code::SizedByValues.says("the pilot's own values set the size of this top-up, which biases the pooled estimate of a skewed population \
             away from its long tail; a total that was fixed beforehand avoids that")
        }),
        planning.basis.is_reversed().then(|| {
            Code::RankerReversed.says("the ranker falls as the value rises, so rank 1 has the largest values, and the design is in that order; \
             the analyses expect the smallest there, so it is better to negate the ranker and reverse the design")
        }),
        (planning.method.is_some() && planning.basis.is_of_answers())
            .then(|| Code::AnswersAsMean.says("the values are all 0 or 1, but are planned as a mean because a method was named; leave it out to plan a proportion")),
        planning.basis.frame_size().and_then(|units| small_frame(units, total, draft)),
        match planning.basis {
            Basis::Positive { mean, sd, .. } => capped_warning(mean, sd),
            _ => None,
        },
    ];
    warnings.into_iter().flatten().collect()
}

/// Warns that the margin is less sure than it says. The `plans` stage measures how often.
pub fn skewed_pilot(pilot: &Measurements) -> Option<Caution> {
    let skewness = pilot.distribution().skewness();
    (skewness.abs() >= MARKED_SKEWNESS).then(|| {
        Code::Skewed.says(format!(
            "the pilot is skewed (skewness {skewness:.2}); the margin was widened, but if the population has rare extreme \
             values it may be enough for only half of all pilots"
        ))
    })
}

/// Warns that `sample`, which uses no unit twice, could not draw the design from so many `units`.
fn small_frame(units: usize, total: usize, draft: &Draft) -> Option<Caution> {
    let start = draft.start();
    let set_size = start.counts.len();
    let most = units / set_size;
    (total > most).then(|| {
        let feasible = if most < start.total() {
            format!("too few for any design in sets of {set_size}")
        } else {
            let largest = start.grown_to(most);
            let counts: Vec<String> = largest.counts.iter().map(usize::to_string).collect();
            let std_error = significant(largest.precision().std_error, 3);
            format!("enough to measure {most} (design {}, standard error {std_error})", counts.join(","))
        };
        Code::SmallFrame.says(format!(
            "the design cannot be drawn from this population: it needs {} distinct units ({total} sets of {set_size}), \
             and there are {units}, {feasible}; use a larger frame, smaller sets or a smaller total",
            total * set_size
        ))
    })
}
