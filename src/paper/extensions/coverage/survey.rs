//! One simulated survey, seen in each of the ways that the analyses need.

use anyhow::Result;
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::options::Options;
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::compare::compare;
use crate::inference::survey::estimate::{Estimation, mean_answer};
use crate::inference::survey::proportion::estimate_proportion;
use crate::inference::survey::quantile::{QuantileMethod, estimate_quantile};
use crate::inference::trial::Prepared;
use crate::numeric::math::square;
use crate::paper::extensions::coverage::truth::Truth;
use crate::sampling::design::Design;
use crate::sampling::measurements::{MeasuredUnit, Measurements};
use crate::sampling::ranked_set::{RankedSet, Unit};
use crate::sampling::streams::{Purpose, Streams};

named_enum! {
    pub enum Interval {
        Mean = "mean",
        FiniteMean = "mean, finite population",
        ThinTopMean = "mean, one value in the top rank",
        RegressionMean = "mean, regression",
        PostStratifiedMean = "mean, post-stratified",
        Difference = "difference",
        Auc = "AUC",
        Median = "median",
        UpperQuartile = "upper quartile",
        ProportionNearHalf = "proportion near 0.5",
        ProportionNearFifth = "proportion near 0.2",
    }
}

/// A regression on a perfect ranker would fit exactly, so it gets one of this correlation at most.
const BEST_REGRESSOR: f64 = 0.9;

/// How one interval fared on one sample.
pub struct Verdict {
    pub covers: bool,
    /// A warning about the order of the ranks does not count.
    pub is_warned: bool,
    pub is_unbounded: bool,
}

impl Verdict {
    fn new(inference: &Inference, warnings: &[String], true_value: f64) -> Self {
        Self {
            covers: inference.covers(true_value),
            is_warned: warnings.iter().any(|warning| !warning.contains("the rank means")),
            is_unbounded: inference.interval.contains(&None),
        }
    }

    /// `None` if the sample was refused.
    fn of_answer(answer: Result<Answer, Error>, true_value: f64) -> Option<Self> {
        answer.ok().map(|answer| Self::new(&answer.inference, &answer.warnings, true_value))
    }
}

/// A unit before its ranker's correlation is chosen.
struct DrawnUnit {
    value: f64,
    standard_noise: f64,
}

/// The units in sets of `size`, each with a ranker that has this correlation with the value.
fn into_sets(units: &[DrawnUnit], size: usize, truth: &Truth, correlation: f64) -> Vec<Vec<Unit>> {
    let sigma = (truth.population.variance() * (1.0 / square(correlation) - 1.0)).sqrt();
    let with_ranker =
        |unit: &DrawnUnit| Unit { key: unit.value + sigma * unit.standard_noise, value: unit.value };
    units.chunks(size).map(|set| set.iter().map(with_ranker).collect()).collect()
}

/// From each set, the unit of the next zero-based rank.
fn measure(sets: &[Vec<Unit>], ranks: impl Iterator<Item = usize>) -> impl Iterator<Item = MeasuredUnit> {
    sets.iter().zip(ranks).map(|(set, rank)| {
        let unit = set[RankedSet::new(set.len()).select(set, rank)];
        MeasuredUnit { ranker: Some(unit.key), ..MeasuredUnit::new(rank + 1, unit.value) }
    })
}

pub struct Survey {
    ranked: Measurements,
    /// The same sets under a ranker fit for regression.
    with_rankers: Measurements,
    /// One unit of each set, with the rank that it turned out to have.
    post_stratified: Measurements,
    without_top: Measurements,
    /// The size and mean of a population twice as large as the sets, of which they are part.
    finite_size: usize,
    finite_mean: f64,
    /// From the shifted population, in sets of two.
    second: Measurements,
}

impl Survey {
    pub fn draw(truth: &Truth, design: &Design, correlation: f64, streams: Streams) -> Result<Self, Error> {
        let mut generator = streams.open(Purpose::Sample);
        let set_size = design.set_size();
        let n = design.total();
        let mut draw_units = |count: usize| -> Vec<DrawnUnit> {
            let unit = |_| DrawnUnit {
                value: truth.draw(&mut generator),
                standard_noise: generator.sample(StandardNormal),
            };
            (0..count).map(unit).collect()
        };
        let finite = draw_units(2 * n * set_size);
        let others = draw_units(4 * n);

        let sampled = &finite[..n * set_size];
        let sets = into_sets(sampled, set_size, truth, correlation);
        let regression_sets = into_sets(sampled, set_size, truth, correlation.min(BEST_REGRESSOR));
        let pairs = into_sets(&others, 2, truth, correlation);

        // Ties go by position, so the unit to be judged must be at a random one.
        let judged = |set: &Vec<Unit>| {
            let position = generator.random_range(0..set_size);
            let rank = (0..set_size).position(|rank| RankedSet::new(set_size).select(set, rank) == position);
            MeasuredUnit::new(rank.unwrap_or(0) + 1, set[position].value)
        };
        let shifted = |unit: MeasuredUnit| MeasuredUnit { value: unit.value + truth.shift, ..unit };
        let ranked = Measurements::from_units(measure(&sets, design.value_ranks()), None)?;
        let first_of_top_rank = n - design.counts()[set_size - 1];
        Ok(Self {
            with_rankers: Measurements::from_units(measure(&regression_sets, design.value_ranks()), None)?,
            post_stratified: Measurements::from_units(sets.iter().map(judged), Some(set_size))?,
            without_top: Measurements::from_units(
                ranked.units()[..=first_of_top_rank].iter().copied(),
                None,
            )?,
            finite_size: finite.len(),
            finite_mean: finite.iter().map(|unit| unit.value).sum::<f64>() / finite.len() as f64,
            second: Measurements::from_units(measure(&pairs, (0..2).cycle()).map(shifted), None)?,
            ranked,
        })
    }

    /// A verdict for each of [`Interval::ALL`]; `None` where the sample was refused.
    pub fn judge(&self, truth: &Truth, options: &Options, prepared: &[Prepared]) -> Vec<Option<Verdict>> {
        let mu = truth.population.mean();
        let plain = Estimation::default;
        let mean = |data, estimation: Estimation, true_mean| {
            Verdict::of_answer(mean_answer(data, &estimation, options, prepared), true_mean)
        };
        let quantile = |p| {
            let answer = estimate_quantile(&self.ranked, p, None, QuantileMethod::Effective, options);
            Verdict::of_answer(answer, truth.quantile(p))
        };
        let proportion_above_quantile = |p| {
            let threshold = truth.quantile(p);
            let answer = estimate_proportion(&self.ranked, Some(threshold), None, options);
            Verdict::of_answer(answer, truth.share_above(threshold))
        };
        let compared = compare(&self.ranked, &self.second, 0.0, options).ok();
        let verdict = |interval: &Interval| match interval {
            Interval::Mean => mean(&self.ranked, plain(), mu),
            Interval::FiniteMean => {
                let estimation = Estimation { population_size: Some(self.finite_size), ..plain() };
                mean(&self.ranked, estimation, self.finite_mean)
            }
            Interval::ThinTopMean => mean(&self.without_top, plain(), mu),
            Interval::RegressionMean => {
                mean(&self.with_rankers, Estimation { ranker_mean: Some(mu), ..plain() }, mu)
            }
            Interval::PostStratifiedMean => {
                mean(&self.post_stratified, Estimation { post_stratified: true, ..plain() }, mu)
            }
            Interval::Difference => {
                compared.as_ref().map(|both| Verdict::new(&both.difference, &both.warnings, -truth.shift))
            }
            Interval::Auc => compared.as_ref().map(|both| Verdict::new(&both.auc, &both.warnings, truth.auc)),
            Interval::Median => quantile(0.5),
            Interval::UpperQuartile => quantile(0.75),
            Interval::ProportionNearHalf => proportion_above_quantile(0.5),
            Interval::ProportionNearFifth => proportion_above_quantile(0.8),
        };
        Interval::ALL.iter().map(verdict).collect()
    }
}
