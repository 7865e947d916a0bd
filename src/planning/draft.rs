//! All of a plan that needs no simulation.

use crate::foundation::checks::require;
use crate::foundation::digits::{exact, significant};
use crate::foundation::error::Error;
use crate::inference::hypothesis::Alternative;
use crate::inference::options::Options;
use crate::numeric::math::{norm, square};
use crate::planning::allocation::{Allocation, Rule};
use crate::planning::question::{Goal, Planning};
use crate::planning::size::Target;
use crate::planning::source::{Source, answer_variance};
use crate::sampling::measurements::Measurements;

pub struct Draft<'a> {
    pub(super) source: Source<'a>,
    /// The other population of a comparison.
    pub(super) second: Option<Source<'a>>,
    pub(super) in_hand: Vec<usize>,
    /// Of a value of each rank, or of the difference of two.
    deviations: Vec<f64>,
    rule: Rule,
}

/// The proportion δ from `share`: on the alternative's side, or else on the harder, toward one half.
fn other_share(share: f64, delta: f64, options: &Options) -> Result<f64, Error> {
    let is_higher = match options.alternative {
        Alternative::Less => true,
        Alternative::Greater => false,
        Alternative::TwoSided => share <= 0.5,
    };
    let other = if is_higher { share + delta } else { share - delta };
    if other > 0.0 && other < 1.0 {
        return Ok(other);
    }
    Err(Error::Data(format!(
        "a delta of {} from the true proportion, taken to be {}, puts the null outside 0 to 1; plan with the proportion \
         that you want to detect, and give delta as a share, like 0.05 for 5 points",
        exact(delta),
        significant(share, 3)
    )))
}

/// The population to compare `first` with. A mean's variance does not depend on δ, but a proportion's
/// does, so answers are changed at random until the two differ by that much.
fn second_source<'a>(first: &Source<'a>, delta: Option<f64>, options: &Options) -> Result<Source<'a>, Error> {
    let Some((shares, delta)) = first.shares().zip(delta) else { return Ok(first.clone()) };
    let other = other_share(first.mean, delta, options)?;
    let new_answer = f64::from(other > first.mean);
    let changed = (other - first.mean) / (new_answer - first.mean);
    Ok(Source::of_shares(other, shares.iter().map(|share| share + changed * (new_answer - share)).collect()))
}

impl<'a> Draft<'a> {
    /// The question and its basis must have been checked.
    pub fn new(planning: &'a Planning, set_size: usize, options: &Options) -> Result<Self, Error> {
        let source = planning.basis.source(set_size, planning.is_of_answers())?;
        let delta = planning.goal.and_then(Goal::delta);
        let second = planning.two_samples.then(|| second_source(&source, delta, options)).transpose()?;
        let deviation =
            |rank: usize| norm([&source].into_iter().chain(&second).map(|one| one.rank_sds[rank]));
        let deviations = (0..set_size).map(deviation).collect();
        let in_hand =
            planning.pilot().filter(|_| planning.top_up).map_or(vec![0; set_size], Measurements::counts);
        let best_rule = if source.shares().is_some() { Rule::SmoothedShares } else { Rule::Wright };
        let rule = if planning.balanced { Rule::Balanced } else { best_rule };
        Ok(Self { source, second, in_hand, deviations, rule })
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Source<'a>> + Clone {
        [&self.source].into_iter().chain(&self.second)
    }

    /// The smallest design, from which any other grows.
    pub fn start(&self) -> Allocation<'_> {
        self.start_by(self.rule)
    }

    pub(super) fn start_by(&self, rule: Rule) -> Allocation<'_> {
        Allocation::new(&self.deviations, &self.in_hand, rule)
    }

    /// The gain over simple random sampling, which no allocation takes above the set size.
    pub(super) fn gain(&self, allocation: &Allocation) -> f64 {
        let deviation = norm(self.sources().map(|source| source.deviation));
        let gain = square(deviation / allocation.precision().std_error) / allocation.total() as f64;
        gain.min(self.deviations.len() as f64)
    }

    /// The total that is stated, or the one that Student's formula finds.
    pub fn total_by_formula(&self, goal: Goal, options: &Options) -> Result<usize, Error> {
        let start = self.start();
        let mut target = match goal {
            Goal::Total(total) => {
                let least =
                    format!("at least {}, counting 2 for each rank and any units in hand", start.total());
                return require(total >= start.total(), "the total", least, total).map(|()| total);
            }
            Goal::HalfWidth(width) => Target::new(width, 0.5),
            Goal::Power(delta, power) => Target::new(delta.abs(), power),
        };
        if self.second.is_some() {
            target.samples = 2.0;
        } else if let Some(delta) = self.source.shares().and(goal.delta()) {
            let null = other_share(self.source.mean, delta, options)?;
            target.null_error_ratio = answer_variance(null).sqrt() / self.source.deviation;
        }
        target.total_by_formula(&start, options)
    }
}
