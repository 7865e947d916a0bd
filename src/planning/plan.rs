//! From a goal to a design.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::foundation::checks::{check_count, check_positive, check_probability, require};
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};
use crate::inference::caution::order_warning;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::{norm, normal_quantile, square, student_critical};
use crate::planning::allocation::{Allocation, Precision};
use crate::planning::basis::{Basis, Source};
use crate::planning::rehearsal::{Rehearsal, rehearse};
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;

/// The set sizes whose costs are compared. Few rankers can order more units by eye.
const SET_SIZES: std::ops::RangeInclusive<usize> = 2..=10;
const USUAL_SET_SIZE: usize = 3;
/// The size of the design that is shown when only a cost ratio is given.
const ILLUSTRATION: usize = 30;
/// Beyond this total the tests agree, so Student's formula sets the size and `wt` confirms it.
const LARGE: usize = 1_000;
/// A pilot rank's variance is off by a factor of two one time in five with fewer values than this.
const ENOUGH_IN_PILOT: usize = 8;

/// What a plan is to achieve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// The smallest standard error from this many units, counting any in hand.
    Total(usize),
    /// The fewest units whose interval has this median half-width.
    HalfWidth(f64),
    /// The fewest units that detect a difference δ from the null mean with this power.
    Power(f64, f64),
}

impl Goal {
    /// The power that is aimed at when none is stated.
    pub const USUAL_POWER: f64 = 0.8;
}

/// The question put to [`plan`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planning {
    /// What is known.
    pub basis: Basis,
    /// It may be left out if there is a cost ratio.
    pub goal: Option<Goal>,
    /// By default a pilot's own, or the cheapest at the cost ratio, or else 3.
    pub set_size: Option<usize>,
    /// The cost of measuring a unit, over that of finding and ranking one.
    pub cost_ratio: Option<f64>,
    /// Whether the pilot's values will be part of the survey.
    pub top_up: bool,
    /// The test that the survey will use; by default [`MeanTest::RECOMMENDED`].
    pub method: Option<MeanTest>,
    /// Simulated surveys for each design tried; by default 2,000.
    pub replicates: usize,
}

/// What one set size is worth in a balanced design.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SetSizeCost {
    /// The set size k.
    pub set_size: usize,
    /// Simple random measurements that one ranked measurement is worth.
    pub gain: f64,
    /// How many times cheaper ranked sets are at equal precision: gain·c/(c + k).
    pub cost_efficiency: f64,
}

/// The result of [`plan`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Plan {
    /// The count of each rank, including any in hand.
    pub design: Design,
    /// Their sum.
    pub n: usize,
    /// The set size k.
    pub set_size: usize,
    /// For a top-up, the counts still to measure.
    pub top_up: Option<Vec<usize>>,
    /// The standard deviation expected in each rank.
    pub rank_sds: Vec<f64>,
    /// The standard error expected.
    pub std_error: f64,
    /// The gain over a simple random sample of the same size.
    pub efficiency: f64,
    /// With a cost ratio, each set size compared.
    pub costs: Vec<SetSizeCost>,
    /// With a cost ratio, whether this set size is cheaper than simple random sampling.
    pub ranking_pays: Option<bool>,
    /// The design's results in simulation.
    pub simulation: Rehearsal,
    /// Reasons to doubt the plan.
    pub warnings: Vec<String>,
}

impl Planning {
    /// A question with the default settings.
    pub fn new(basis: Basis, goal: Option<Goal>) -> Self {
        Self { basis, goal, set_size: None, cost_ratio: None, top_up: false, method: None, replicates: 2_000 }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        check_count("replicates", self.replicates, 1_000_000)?;
        self.cost_ratio.map_or(Ok(()), |ratio| check_positive("the cost ratio", ratio))?;
        if let Some(set_size) = self.set_size.filter(|size| !(2..=MAX_SET_SIZE).contains(size)) {
            return Err(Error::SetSize(set_size));
        }
        if self.top_up && self.pilot().is_none() {
            return Err(Error::Data("a top-up needs a pilot sample to add to".into()));
        }
        match self.goal {
            Some(Goal::Total(total)) => check_count("the total", total, MAX_VALUES),
            Some(Goal::HalfWidth(width)) => check_positive("the half-width", width),
            Some(Goal::Power(delta, power)) => {
                check_positive("the size of delta", delta.abs()).and(check_probability("the power", power))
            }
            None if self.cost_ratio.is_some() => Ok(()),
            None => Err(Error::Data(
                "a plan needs a total, a half-width, a delta with a power, or a cost ratio".into(),
            )),
        }
    }

    fn pilot(&self) -> Option<&Measurements> {
        if let Basis::Pilot(pilot) = &self.basis { Some(pilot) } else { None }
    }

    /// The set size, and the costs that were compared.
    fn choose_set_size(&self, source: &Source) -> Result<(usize, Vec<SetSizeCost>), Error> {
        let own = self.pilot().map(|pilot| pilot.ranks().len());
        if let Some((own, stated)) = own.zip(self.set_size) {
            require(own == stated, "the set size", format_args!("the pilot's own, {own}"), stated)?;
        }
        let mut sizes: BTreeSet<usize> = own.map_or(SET_SIZES, |own| own..=own).collect();
        sizes.extend(self.set_size);
        let cost = |ratio: f64, set_size: usize| {
            let within_ranks = norm(source.rank_deviations(set_size).into_iter());
            let gain = set_size as f64 * square(source.deviation() / within_ranks);
            SetSizeCost { set_size, gain, cost_efficiency: gain * ratio / (ratio + set_size as f64) }
        };
        let costs: Vec<SetSizeCost> = self
            .cost_ratio
            .iter()
            .flat_map(|&ratio| sizes.iter().map(move |&size| cost(ratio, size)))
            .collect();
        let cheapest = costs
            .iter()
            .max_by(|a, b| a.cost_efficiency.total_cmp(&b.cost_efficiency))
            .map(|cost| cost.set_size);
        Ok((own.or(self.set_size).or(cheapest).unwrap_or(USUAL_SET_SIZE), costs))
    }

    fn warnings(&self, plan: &Plan, options: &Options) -> Vec<String> {
        let Rehearsal { coverage, coverage_mcse, .. } = plan.simulation;
        let thinnest = self.pilot().and_then(|pilot| pilot.counts().into_iter().min());
        let warnings = [
            self.basis.assumes_perfect_ranking().then(|| {
                "no ranker or correlation was given, so this plan assumes perfect ranking; a real survey will need more units".into()
            }),
            thinnest.filter(|&count| count < ENOUGH_IN_PILOT).map(|count| {
                format!("the pilot has only {count} value(s) in some rank, so its variances are noisy; a balanced design may do as well")
            }),
            self.pilot().and_then(order_warning),
            (plan.ranking_pays == Some(false)).then(|| "ranking does not pay at this cost ratio: a simple random sample is cheaper at equal precision".into()),
            self.goal.is_none().then(|| format!("no total, half-width or power was given, so a design of {} units is shown", plan.n)),
            (coverage + 2.0 * coverage_mcse < 1.0 - 1.4 * options.alpha)
                .then(|| format!("in simulation the interval covered only {:.1}% of the time; a larger design would do better", 100.0 * coverage)),
        ];
        warnings.into_iter().flatten().collect()
    }
}

/// Plans a survey of the mean, and confirms the plan by simulation.
///
/// # Errors
/// If a setting is out of range, the goal needs more units than the limit or fewer than two a
/// rank, or the work is stopped.
///
/// ```
/// use rsstilt::{Basis, Goal, Options, Planning, plan};
///
/// let question = Planning::new(Basis::Normal(10.0, 0.7), Some(Goal::HalfWidth(3.0)));
/// let answer = plan(&question, &Options::default())?;
/// assert!((33..45).contains(&answer.n) && answer.simulation.half_width <= Some(3.0));
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn plan(planning: &Planning, options: &Options) -> Result<Plan, Error> {
    planning.check().and(options.check())?;
    let source = planning.basis.source()?;
    let (set_size, costs) = planning.choose_set_size(&source)?;
    let rank_sds = source.rank_deviations(set_size);
    let in_hand =
        planning.pilot().filter(|_| planning.top_up).map_or(vec![0; set_size], Measurements::counts);
    let start = Allocation::new(&rank_sds, &in_hand);

    let goal = planning.goal.unwrap_or(Goal::Total(ILLUSTRATION.max(start.total() + set_size)));
    let delta = if let Goal::Power(delta, _) = goal { Some(delta) } else { None };
    let try_total = |total: usize| {
        let method =
            planning.method.unwrap_or(if total > LARGE { MeanTest::Wt } else { MeanTest::RECOMMENDED });
        let design = Design::new(start.grown_to(total).counts)?;
        rehearse(&source, &design, method, planning.replicates, delta, options)
    };
    let (total, simulation) = match goal {
        Goal::Total(total) => {
            let least = format!("at least {}, counting 2 for each rank and any units in hand", start.total());
            require(total >= start.total(), "the total", least, total)?;
            (total, try_total(total)?)
        }
        Goal::HalfWidth(width) => {
            let guess = total_by_formula(&start, width, None, options)?;
            smallest_total(start.total(), guess, try_total, |run| {
                run.half_width.is_some_and(|reached| reached <= width)
            })?
        }
        Goal::Power(delta, power) => {
            let guess = total_by_formula(&start, delta.abs(), Some(power), options)?;
            smallest_total(start.total(), guess, try_total, |run| run.power >= Some(power))?
        }
    };

    let allocation = start.grown_to(total);
    let std_error = allocation.precision().std_error;
    let mut plan = Plan {
        top_up: planning
            .top_up
            .then(|| allocation.counts.iter().zip(&in_hand).map(|(all, had)| all - had).collect()),
        design: Design::new(allocation.counts)?,
        n: total,
        set_size,
        std_error,
        efficiency: square(source.deviation() / std_error) / total as f64,
        ranking_pays: costs
            .iter()
            .find(|cost| cost.set_size == set_size)
            .map(|cost| cost.cost_efficiency > 1.0),
        rank_sds,
        costs,
        simulation,
        warnings: Vec::new(),
    };
    plan.warnings = planning.warnings(&plan, options);
    Ok(plan)
}

/// The first total at which Student's t puts `distance` beyond the interval, with this `power`.
fn total_by_formula(
    start: &Allocation,
    distance: f64,
    power: Option<f64>,
    options: &Options,
) -> Result<usize, Error> {
    let mut allocation = start.clone();
    let level = options.one_sided_level();
    let miss = 1.0 - power.unwrap_or(0.5);
    let normal = -normal_quantile(level) - normal_quantile(miss);
    for total in start.total()..=MAX_VALUES {
        let Precision { std_error, df } = allocation.precision();
        if normal * std_error <= distance
            && (student_critical(level, df)? + student_critical(miss, df)?) * std_error <= distance
        {
            return Ok(total);
        }
        allocation.add_one();
    }
    Err(Error::Data(format!("that goal needs more than the limit of {MAX_VALUES} values")))
}

/// Brackets and bisects from `guess` for the smallest total whose simulation `meets` the goal.
fn smallest_total(
    least: usize,
    guess: usize,
    try_total: impl Fn(usize) -> Result<Rehearsal, Error>,
    meets: impl Fn(&Rehearsal) -> bool,
) -> Result<(usize, Rehearsal), Error> {
    let mut total = guess;
    let mut step = guess / 16 + 1;
    let mut largest_failed = None;
    let mut smallest_met = None;
    loop {
        let run = try_total(total)?;
        if guess > LARGE {
            return Ok((total, run));
        }
        if meets(&run) {
            smallest_met = Some((total, run));
        } else {
            largest_failed = Some(total);
        }
        let smallest_possible = largest_failed.map_or(least, |failed| failed + 1);
        if let Some(answer) = smallest_met.take_if(|(met, _)| *met == smallest_possible) {
            return Ok(answer);
        }
        total = match (largest_failed, &smallest_met) {
            (Some(failed), Some((met, _))) => failed.midpoint(*met),
            (Some(_), None) => total + step,
            (None, _) => total.saturating_sub(step).max(least),
        };
        step *= 2;
    }
}
