//! The intervals that are judged. To add one, add a last variant to [`Interval`] and its arm to
//! [`Judge::verdict`]; the results and tables of `real` then have it.

use std::cell::OnceCell;

use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::caution::order_warning;
use crate::inference::limit;
use crate::inference::options::Options;
use crate::inference::survey::answer::Answer;
use crate::inference::survey::compare::{
    DifferenceMethod, TwoSamples, compare, difference_warnings, welch_difference,
};
use crate::inference::survey::estimate::{Estimation, mean_answer};
use crate::inference::survey::proportion::estimate_proportion;
use crate::inference::survey::quantile::{QuantileMethod, estimate_quantile};
use crate::inference::survey::shape_difference::ShapeDifference;
use crate::inference::testing::trial_of;
use crate::inference::trial::Prepared;
use crate::paper::extensions::coverage::survey::Survey;
use crate::paper::extensions::coverage::truth::Truth;
use crate::sampling::measurements::{MeasuredUnit, Measurements};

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
        LopsidedWelch = "lopsided difference, Welch",
        LopsidedShape = "lopsided difference, shape",
    }
}

/// In a lopsided comparison the second sample is divided by this, so that the first dominates.
pub const LOPSIDED_DIVISOR: f64 = 3.0;

/// How one interval fared on one sample.
pub struct Verdict {
    /// The whole interval lies below the truth.
    pub is_too_low: bool,
    pub is_too_high: bool,
    pub is_unbounded: bool,
    /// All that the command would give.
    pub warnings: Vec<String>,
}

impl Verdict {
    fn new([lower, upper]: limit::Interval, warnings: Vec<String>, true_value: f64) -> Self {
        Self {
            is_too_low: upper.is_some_and(|upper| upper < true_value),
            is_too_high: lower.is_some_and(|lower| lower > true_value),
            is_unbounded: lower.is_none() || upper.is_none(),
            warnings,
        }
    }

    fn of_answer(answer: Answer, true_value: f64) -> Self {
        Self::new(answer.inference.interval, answer.warnings, true_value)
    }
}

/// The tables of `shape` for a survey's two designs.
pub struct ShapeTables {
    pub first: Vec<Prepared>,
    pub second: Vec<Prepared>,
}

/// Holds the intervals from one survey against the truth.
pub struct Judge<'a> {
    survey: &'a Survey,
    truth: &'a Truth,
    options: &'a Options,
    tables: &'a ShapeTables,
    /// The difference and the AUC come from one call.
    compared: OnceCell<Option<TwoSamples>>,
}

impl<'a> Judge<'a> {
    pub fn new(survey: &'a Survey, truth: &'a Truth, options: &'a Options, tables: &'a ShapeTables) -> Self {
        Self { survey, truth, options, tables, compared: OnceCell::new() }
    }

    /// `None` if the sample was refused.
    pub fn verdict(&self, interval: Interval) -> Option<Verdict> {
        let Self { survey, truth, .. } = *self;
        let mu = truth.population.mean();
        let plain = Estimation::default();
        match interval {
            Interval::Mean => self.mean(&survey.ranked, &plain, mu),
            Interval::FiniteMean => {
                let estimation = Estimation { population_size: Some(survey.finite_size), ..plain };
                self.mean(&survey.ranked, &estimation, survey.finite_mean)
            }
            Interval::ThinTopMean => self.mean(&survey.without_top, &plain, mu),
            Interval::RegressionMean => {
                let estimation = Estimation { ranker_mean: Some(truth.ranker_mean), ..plain };
                self.mean(&survey.with_rankers, &estimation, mu)
            }
            Interval::PostStratifiedMean => {
                self.mean(&survey.post_stratified, &Estimation { post_stratified: true, ..plain }, mu)
            }
            Interval::Difference => {
                let both = self.compared()?;
                Some(Verdict::new(both.difference.interval, both.warnings.clone(), -truth.shift))
            }
            Interval::Auc => {
                let both = self.compared()?;
                // Skewness does not harm the AUC, so a warning of it excuses nothing.
                let warnings = both.warnings.iter().filter(|warning| !warning.contains("skewed")).cloned();
                Some(Verdict::new(both.auc.interval, warnings.collect(), truth.auc))
            }
            Interval::Median => self.quantile(0.5),
            Interval::UpperQuartile => self.quantile(0.75),
            Interval::ProportionNearHalf => self.proportion_above_quantile(0.5),
            Interval::ProportionNearFifth => self.proportion_above_quantile(0.8),
            Interval::LopsidedWelch => self.lopsided(DifferenceMethod::Welch).ok(),
            Interval::LopsidedShape => self.lopsided(DifferenceMethod::Shape).ok(),
        }
    }

    fn mean(&self, data: &Measurements, estimation: &Estimation, true_mean: f64) -> Option<Verdict> {
        let mut answer = mean_answer(data, estimation, self.options, &self.tables.first).ok()?;
        answer.warnings.extend(order_warning(data));
        Some(Verdict::of_answer(answer, true_mean))
    }

    fn compared(&self) -> Option<&TwoSamples> {
        let run = || compare(&self.survey.ranked, &self.survey.second, 0.0, self.options).ok();
        self.compared.get_or_init(run).as_ref()
    }

    fn quantile(&self, p: f64) -> Option<Verdict> {
        let answer = estimate_quantile(&self.survey.ranked, p, None, QuantileMethod::Effective, self.options);
        Some(Verdict::of_answer(answer.ok()?, self.truth.quantile(p)))
    }

    fn proportion_above_quantile(&self, p: f64) -> Option<Verdict> {
        let threshold = self.truth.quantile(p);
        let answer = estimate_proportion(&self.survey.ranked, Some(threshold), None, self.options);
        Some(Verdict::of_answer(answer.ok()?, self.truth.share_above(threshold)))
    }

    fn lopsided(&self, method: DifferenceMethod) -> Result<Verdict, Error> {
        let Self { survey, truth, options, tables, .. } = *self;
        let divided = |unit: &MeasuredUnit| MeasuredUnit { value: unit.value / LOPSIDED_DIVISOR, ..*unit };
        let first = &survey.ranked;
        let second = &Measurements::from_units(survey.second.units().iter().map(divided), None)?;
        let mu = truth.population.mean();
        let true_difference = mu - (mu + truth.shift) / LOPSIDED_DIVISOR;
        let interval = match method {
            DifferenceMethod::Welch => welch_difference([first, second], 0.0, options)?.interval,
            DifferenceMethod::Shape => ShapeDifference {
                first: trial_of(&first.to_sample()?, options, &tables.first),
                second: trial_of(&second.to_sample()?, options, &tables.second),
            }
            .interval(options)?,
        };
        Ok(Verdict::new(interval, difference_warnings([first, second], method, options), true_difference))
    }
}
