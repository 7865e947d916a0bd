//! From a goal to a design.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::foundation::caution::Caution;
use crate::foundation::checks::require;
use crate::foundation::error::Error;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::{norm, square};
use crate::planning::allocation::Rule;
use crate::planning::basis::check_pilot_has_both;
use crate::planning::doubts::{Findings, doubts};
use crate::planning::draft::Draft;
use crate::planning::question::{Goal, Planning};
use crate::planning::rehearsal::{Rehearsal, rehearse};
use crate::planning::remarks::{assumption, cheaper_way};
use crate::planning::size::smallest_size;
use crate::planning::source::Margin;
use crate::sampling::design::Design;

/// The set sizes whose costs are compared. Few rankers can order more units by eye.
const SET_SIZES: std::ops::RangeInclusive<usize> = 2..=10;
const USUAL_SET_SIZE: usize = 3;
/// The size of the design that is shown when only a cost ratio is given.
const ILLUSTRATION: usize = 30;
/// Beyond this total the tests agree, so Student's formula sets the size and `wt` confirms it.
const LARGE: usize = 1_000;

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

/// The balanced design with as many units as a plan, or the nearest to it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BalancedDesign {
    /// The count of each rank, including any in hand.
    pub design: Design,
    /// The standard error expected.
    pub std_error: f64,
    /// The gain over a simple random sample of the same size.
    pub efficiency: f64,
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
    /// What equal counts would achieve.
    pub balanced: BalancedDesign,
    /// For a pilot, the allowance for its error. Standard errors, half-widths and powers include it.
    pub margin: Option<Margin>,
    /// For values of 0 and 1, the share of ones that was planned for.
    pub proportion: Option<f64>,
    /// The number of samples, each of which has the design. With 2, standard errors are of the difference.
    pub samples: usize,
    /// The distinct units that each sample has still to rank: k for each one measured.
    pub units_to_rank: usize,
    /// The warnings, each with its code.
    pub cautions: Vec<Caution>,
    /// From a standard deviation, the skewness that was assumed.
    pub skewness: Option<f64>,
    /// The same in words, with when to plan otherwise.
    pub assumption: Option<String>,
    /// From a pilot, a way to need fewer units.
    pub cheaper_way: Option<String>,
}

/// The set size, and the costs that were compared.
fn choose_set_size(planning: &Planning, options: &Options) -> Result<(usize, Vec<SetSizeCost>), Error> {
    let own = planning.pilot().map(|pilot| pilot.ranks().len());
    if let Some((own, stated)) = own.zip(planning.set_size) {
        require(own == stated, "the set size", format_args!("the pilot's own, {own}"), stated)?;
    }
    let mut sizes: BTreeSet<usize> = own.map_or(SET_SIZES, |own| own..=own).collect();
    sizes.extend(planning.set_size);
    let mut costs = Vec::new();
    if let Some(ratio) = planning.cost_ratio {
        for set_size in sizes {
            let source = planning.basis.source(set_size, planning.is_of_answers())?;
            let gain = set_size as f64 * square(source.deviation / norm(source.rank_sds.iter().copied()));
            costs.push(SetSizeCost {
                set_size,
                gain,
                cost_efficiency: gain * ratio / (ratio + set_size as f64),
            });
        }
    }
    if let Some(fixed) = own.or(planning.set_size) {
        return Ok((fixed, costs));
    }
    let mut by_cost: Vec<&SetSizeCost> = costs.iter().collect();
    by_cost.sort_by(|a, b| b.cost_efficiency.total_cmp(&a.cost_efficiency));
    let mut chosen = if costs.is_empty() { USUAL_SET_SIZE } else { *SET_SIZES.start() };
    for cost in by_cost {
        if fills_its_ranks(planning, cost.set_size, options)? {
            chosen = cost.set_size;
            break;
        }
    }
    Ok((chosen, costs))
}

/// Large sets only pay if the goal needs enough units to give every rank a few.
fn fills_its_ranks(planning: &Planning, set_size: usize, options: &Options) -> Result<bool, Error> {
    Ok(match planning.goal {
        None => true,
        Some(Goal::Total(total)) => total >= 2 * set_size,
        Some(goal) => {
            Draft::new(planning, set_size, options)?.total_by_formula(goal, options)? >= 3 * set_size
        }
    })
}

/// The total that meets the goal, and its rehearsal.
fn choose_total(planning: &Planning, draft: &Draft, options: &Options) -> Result<(usize, Rehearsal), Error> {
    let start = draft.start();
    let set_size = start.counts.len();
    let goal = planning.goal.unwrap_or(Goal::Total(ILLUSTRATION.max(start.total() + set_size)));
    let try_total = |total: usize| {
        let method =
            planning.method.unwrap_or(if total > LARGE { MeanTest::Wt } else { MeanTest::RECOMMENDED });
        let design = Design::new(start.grown_to(total).counts)?;
        rehearse(draft, &design, method, planning.replicates, goal.delta(), options)
    };
    let by_formula = draft.total_by_formula(goal, options)?;
    if matches!(goal, Goal::Total(_)) {
        return Ok((by_formula, try_total(by_formula)?));
    }

    // A balanced design grows by whole cycles.
    let stride = if planning.balanced { set_size } else { 1 };
    let guess = by_formula.div_ceil(stride);
    if by_formula > LARGE {
        return Ok((guess * stride, try_total(guess * stride)?));
    }
    // A rehearsal of a pilot shares the pilot's luck, so it may add units but not save any.
    let least = if planning.pilot().is_some() { guess } else { start.total().div_ceil(stride) };
    let mut runs = BTreeMap::new();
    let size = smallest_size(least, guess, |size| {
        let run = try_total(size * stride)?;
        Ok(runs.entry(size).or_insert(run).meets(goal))
    })?;
    Ok((size * stride, runs[&size].clone()))
}

/// Plans a survey of a mean, a proportion or a difference, and confirms the plan by simulation.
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
///
/// // A difference of 20 points between two proportions.
/// let basis = Basis::Proportion { share: 0.3, correlation: 0.6 };
/// let mut question = Planning::new(basis, Some(Goal::Power(0.2, 0.8)));
/// question.two_samples = true;
/// question.replicates = 200;
/// assert!(plan(&question, &Options::default())?.simulation.power >= Some(0.8));
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn plan(planning: &Planning, options: &Options) -> Result<Plan, Error> {
    planning.check().and(options.check())?;
    planning.pilot().map_or(Ok(()), |pilot| check_pilot_has_both(pilot, options.caller))?;
    planning.basis.check()?;
    let (set_size, costs) = choose_set_size(planning, options)?;
    let draft = Draft::new(planning, set_size, options)?;
    let (total, simulation) = choose_total(planning, &draft, options)?;

    let advised = draft.start().grown_to(total);
    let even = draft.start_by(Rule::Balanced).grown_to(total);
    let added: Vec<usize> = advised.counts.iter().zip(&draft.in_hand).map(|(all, had)| all - had).collect();
    let ranking_pays =
        costs.iter().find(|cost| cost.set_size == set_size).map(|cost| cost.cost_efficiency > 1.0);
    let findings = Findings { total, ranking_pays, simulation: &simulation };
    let cautions = doubts(planning, &draft, &findings, options);
    Ok(Plan {
        warnings: Caution::texts(&cautions),
        cautions,
        design: Design::new(advised.counts.clone())?,
        n: total,
        set_size,
        units_to_rank: set_size * added.iter().sum::<usize>(),
        top_up: planning.top_up.then_some(added),
        rank_sds: draft.source.rank_sds.clone(),
        std_error: advised.precision().std_error,
        efficiency: draft.gain(&advised),
        costs,
        ranking_pays,
        simulation,
        balanced: BalancedDesign {
            std_error: even.precision().std_error,
            efficiency: draft.gain(&even),
            design: Design::new(even.counts)?,
        },
        margin: draft.source.margin.clone(),
        proportion: draft.source.shares().map(|_| draft.source.mean),
        samples: draft.sources().count(),
        skewness: planning.basis.assumed_skewness(),
        assumption: assumption(&planning.basis, options.caller),
        cheaper_way: cheaper_way(planning, options.caller),
    })
}
