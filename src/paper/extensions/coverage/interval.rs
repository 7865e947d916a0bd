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
use crate::inference::survey::groups::{Group, stratified_mean};
use crate::inference::survey::proportion::estimate_proportion;
use crate::inference::survey::quantile::{QuantileMethod, estimate_quantile};
use crate::inference::survey::shape_difference::ShapeDifference;
use crate::inference::testing::trial_of;
use crate::inference::trial::Prepared;
use crate::paper::extensions::coverage::survey::Survey;
use crate::paper::extensions::coverage::truth::Truth;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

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
        SeveralRankers = "mean, three rankers",
        SeveralRankersPostStratified = "mean, three rankers, post-stratified",
        Stratified = "stratified mean and total",
        CensoredMean = "mean, non-detects",
        CensoredDifference = "difference, non-detects",
        CensoredAuc = "AUC, non-detects",
        CensoredMedian = "median, non-detects",
    }
}

/// In a lopsided comparison the second sample is divided by this, so that the first dominates.
pub const LOPSIDED_DIVISOR: f64 = 3.0;

/// The sizes of the two strata, which are the populations of a comparison.
pub const STRATUM_SIZES: [f64; 2] = [3.0, 1.0];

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
    fn new([lower, upper]: limit::Interval, mut warnings: Vec<String>, true_value: f64) -> Self {
        // That there are non-detects is always said, and excuses nothing.
        warnings.retain(|warning| !warning.contains("non-detect"));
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

    fn of_difference(both: &TwoSamples, truth: &Truth) -> Self {
        Self::new(both.difference.interval, both.warnings.clone(), -truth.shift)
    }

    fn of_auc(both: &TwoSamples, truth: &Truth) -> Self {
        // Skewness does not harm the AUC, so a warning of it excuses nothing.
        let warnings = both.warnings.iter().filter(|warning| !warning.contains("skewed")).cloned();
        Self::new(both.auc.interval, warnings.collect(), truth.auc)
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
    compared_censored: OnceCell<Option<TwoSamples>>,
}

impl<'a> Judge<'a> {
    pub fn new(survey: &'a Survey, truth: &'a Truth, options: &'a Options, tables: &'a ShapeTables) -> Self {
        Self { survey, truth, options, tables, compared: OnceCell::new(), compared_censored: OnceCell::new() }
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
            Interval::Difference => Some(Verdict::of_difference(self.compared()?, truth)),
            Interval::Auc => Some(Verdict::of_auc(self.compared()?, truth)),
            Interval::Median => self.quantile(&survey.ranked, 0.5),
            Interval::UpperQuartile => self.quantile(&survey.ranked, 0.75),
            Interval::ProportionNearHalf => self.proportion_above_quantile(0.5),
            Interval::ProportionNearFifth => self.proportion_above_quantile(0.8),
            Interval::LopsidedWelch => self.lopsided(DifferenceMethod::Welch).ok(),
            Interval::LopsidedShape => self.lopsided(DifferenceMethod::Shape).ok(),
            Interval::SeveralRankers => self.mean(&survey.ranked_by_three, &plain, mu),
            Interval::SeveralRankersPostStratified => {
                self.mean(&survey.judged_by_three, &Estimation { post_stratified: true, ..plain }, mu)
            }
            Interval::Stratified => self.stratified(),
            Interval::CensoredMean => self.mean(&self.censored(&survey.ranked)?, &plain, mu),
            Interval::CensoredDifference => Some(Verdict::of_difference(self.compared_censored()?, truth)),
            Interval::CensoredAuc => Some(Verdict::of_auc(self.compared_censored()?, truth)),
            Interval::CensoredMedian => self.quantile(&self.censored(&survey.ranked)?, 0.5),
        }
    }

    /// The sample as a laboratory would report it, if the population has a detection limit.
    fn censored(&self, data: &Measurements) -> Option<Measurements> {
        let limit = self.truth.detection_limit()?;
        let report = |&unit: &MeasuredUnit| {
            if unit.value < limit { MeasuredUnit::below(unit.rank, limit) } else { unit }
        };
        Measurements::from_units(data.units().iter().map(report), None).ok()
    }

    fn compared_censored(&self) -> Option<&TwoSamples> {
        let Survey { ranked, second, .. } = self.survey;
        let run = || compare(&self.censored(ranked)?, &self.censored(second)?, 0.0, self.options).ok();
        self.compared_censored.get_or_init(run).as_ref()
    }

    fn stratified(&self) -> Option<Verdict> {
        let [first_size, second_size] = STRATUM_SIZES;
        let strata = [
            Group::new("first", self.survey.ranked.clone(), Some(first_size)),
            Group::new("second", self.survey.second.clone(), Some(second_size)),
        ];
        let true_mean =
            self.truth.population.mean() + self.truth.shift * second_size / (first_size + second_size);
        let found = stratified_mean(&strata, &Estimation::default(), self.options).ok()?;
        Some(Verdict::new(found.inference.interval, found.warnings, true_mean))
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

    fn quantile(&self, data: &Measurements, p: f64) -> Option<Verdict> {
        let answer = estimate_quantile(data, p, None, QuantileMethod::Effective, self.options);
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
