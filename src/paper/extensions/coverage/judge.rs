//! The intervals from one survey, held against the truth.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::skew::allowed_l_skewness;
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::compare::{Comparison, compare_means};
use crate::inference::survey::difference::{Difference, DifferenceMethod};
use crate::inference::survey::estimator::{Estimation, Estimator, Method};
use crate::inference::survey::mean::{Choice, Mean, Means};
use crate::inference::survey::proportion::estimate_proportion;
use crate::inference::survey::quantile::{QuantileMethod, estimate_quantile};
use crate::inference::survey::shared::Shared;
use crate::inference::survey::strata::{Strata, Stratum};
use crate::paper::extensions::coverage::interval::{Interval, Twins};
use crate::paper::extensions::coverage::survey::Survey;
use crate::paper::extensions::coverage::truth::Truth;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

/// In a lopsided comparison the second sample is divided by this, so that the first dominates.
pub const LOPSIDED_DIVISOR: f64 = 3.0;

/// The sizes of the two strata, which are the populations of a comparison.
pub const STRATUM_SIZES: [f64; 2] = [3.0, 1.0];

/// Skewness does not harm the AUC, so a warning of it excuses nothing there.
pub const OF_SKEWNESS: [Code; 4] = [Code::HeavyTail, Code::WildValue, Code::Skewed, Code::DominantSkew];

/// How one interval fared on one sample.
pub struct Verdict {
    pub interval: Interval,
    /// The whole interval lies below the truth.
    pub is_too_low: bool,
    pub is_too_high: bool,
    /// Infinite if it is unbounded.
    pub length: f64,
    /// Those of the warnings that the command would give.
    pub codes: Vec<Code>,
    /// The result would have a line about its skewness.
    pub notes_skewness: bool,
}

/// What a command says beside its intervals.
#[derive(Default)]
struct Remarks {
    cautions: Vec<Caution>,
    notes_skewness: bool,
}

impl From<Vec<Caution>> for Remarks {
    fn from(cautions: Vec<Caution>) -> Self {
        Self { cautions, notes_skewness: false }
    }
}

pub struct Judge<'a> {
    pub survey: &'a Survey,
    pub truth: &'a Truth,
    pub options: &'a Options,
    pub shared: &'a Shared,
    pub wanted: &'a [Interval],
    pub verdicts: Vec<Verdict>,
}

impl Judge<'_> {
    /// The verdict on each wanted interval, unless its sample was refused.
    pub fn verdicts(mut self) -> Vec<Verdict> {
        for &interval in self.wanted {
            // A refusal is counted by the verdict that it leaves out.
            let _ = self.judge(interval);
        }
        self.verdicts
    }

    /// Runs the analysis that gives this interval, and any others with it.
    fn judge(&mut self, interval: Interval) -> Result<(), Error> {
        use Interval::*;
        let Self { survey, truth, .. } = *self;
        let mu = truth.population.mean();
        let plain = &Estimation::default();
        let post_stratified = &Estimation { post_stratified: true, ..Estimation::default() };
        let both = |twins: Twins| [(twins.student, Method::Student), (twins.shape, Method::Shape)];
        let alone = [(interval, Method::Shape)];
        let censored = |data| censored(data, truth);
        match interval {
            Mean => self.mean(&survey.ranked, plain, mu, &both(Twins::PLAIN)),
            FiniteMean => {
                let estimation =
                    Estimation { population_size: Some(survey.finite_size), ..Estimation::default() };
                self.mean(&survey.ranked, &estimation, survey.finite_mean, &alone)
            }
            ThinTopMean => self.mean(&survey.without_top, plain, mu, &both(Twins::THIN_TOP)),
            RegressionMean => {
                let estimation = Estimation { ranker_mean: Some(truth.ranker_mean), ..Estimation::default() };
                self.mean(&survey.with_rankers, &estimation, mu, &both(Twins::REGRESSION))
            }
            PostStratifiedMean => {
                self.mean(&survey.post_stratified, post_stratified, mu, &both(Twins::POST_STRATIFIED))
            }
            SeveralRankers => self.mean(&survey.ranked_by_three, plain, mu, &both(Twins::RANKERS)),
            SeveralRankersPostStratified => {
                self.mean(&survey.judged_by_three, post_stratified, mu, &both(Twins::POST_STRATIFIED_RANKERS))
            }
            CensoredMean => self.mean(&censored(&survey.ranked)?, plain, mu, &alone),
            CensoredRankersShape => self.mean(&censored(&survey.ranked_by_three)?, plain, mu, &alone),
            Stratified => self.stratified([&survey.ranked, &survey.second], &both(Twins::STRATA)),
            CensoredStratifiedShape => {
                self.stratified([&censored(&survey.ranked)?, &censored(&survey.second)?], &alone)
            }
            Difference => self.compare([&survey.ranked, &survey.second], false, interval, Some(Auc)),
            CensoredDifference => self.compare(
                [&censored(&survey.ranked)?, &censored(&survey.second)?],
                false,
                interval,
                Some(CensoredAuc),
            ),
            SeveralRankersDifference => {
                self.compare([&survey.ranked_by_three, &survey.second], false, interval, None)
            }
            PostStratifiedDifference => self.compare(
                [&survey.post_stratified, &survey.second_post_stratified],
                true,
                interval,
                Some(PostStratifiedAuc),
            ),
            LopsidedWelch => self.lopsided(),
            Median => self.quantile(interval, &survey.ranked, 0.5),
            UpperQuartile => self.quantile(interval, &survey.ranked, 0.75),
            CensoredMedian => self.quantile(interval, &censored(&survey.ranked)?, 0.5),
            ProportionNearHalf => self.proportion_above_quantile(interval, 0.5),
            ProportionNearFifth => self.proportion_above_quantile(interval, 0.8),
            // Each of these comes with one of the above.
            Auc
            | CensoredAuc
            | PostStratifiedAuc
            | LopsidedShape
            | MeanByStudent
            | ThinTopShape
            | RegressionShape
            | PostStratifiedShape
            | SeveralRankersShape
            | SeveralRankersPostStratifiedShape
            | StratifiedShape => Ok(()),
        }
    }

    fn record(&mut self, interval: Interval, inference: &Inference, remarks: &Remarks, true_value: f64) {
        let [lower, upper] = inference.interval;
        // That there are non-detects is always said, and excuses nothing.
        let codes =
            remarks.cautions.iter().map(|caution| caution.code).filter(|&code| code != Code::NonDetects);
        self.verdicts.push(Verdict {
            interval,
            is_too_low: upper.is_some_and(|upper| upper < true_value),
            is_too_high: lower.is_some_and(|lower| lower > true_value),
            length: lower.zip(upper).map_or(f64::INFINITY, |(lower, upper)| upper - lower),
            codes: codes.collect(),
            notes_skewness: remarks.notes_skewness,
        });
    }

    fn remarks(&self, all: &[&Means]) -> Result<Remarks, Error> {
        let mut remarks = Remarks::default();
        for means in all {
            remarks.cautions.extend(means.cautions(self.options)?);
            remarks.notes_skewness |= allowed_l_skewness(means.asked().mean.data).is_some();
        }
        Ok(remarks)
    }

    fn mean(
        &mut self,
        data: &Measurements,
        estimation: &Estimation,
        true_mean: f64,
        methods: &[(Interval, Method)],
    ) -> Result<(), Error> {
        let means = Means::fit(data, estimation)?;
        means.asked().mean.check()?;
        let remarks = self.remarks(&[&means])?;
        for &(interval, method) in methods.iter().filter(|(interval, _)| self.wanted.contains(interval)) {
            let inference = Choice { method, ..means.asked() }.infer(None, self.options, self.shared)?;
            self.record(interval, &inference, &remarks, true_mean);
        }
        Ok(())
    }

    fn stratified(
        &mut self,
        samples: [&Measurements; 2],
        methods: &[(Interval, Method)],
    ) -> Result<(), Error> {
        let [first_size, second_size] = STRATUM_SIZES;
        let true_mean =
            self.truth.population.mean() + self.truth.shift * second_size / (first_size + second_size);
        let [first, second] = samples.map(|data| Means::fit(data, &Estimation::default()));
        let all = [&first?, &second?];
        let remarks = self.remarks(&all)?;
        for &(interval, method) in methods {
            let strata = all
                .iter()
                .zip(STRATUM_SIZES)
                .map(|(means, size)| Stratum { size, choice: Choice { method, ..means.asked() } });
            let inference = Strata(strata.collect()).infer(None, self.options, self.shared)?;
            self.record(interval, &inference, &remarks, true_mean);
        }
        Ok(())
    }

    fn compare(
        &mut self,
        [first, second]: [&Measurements; 2],
        post_stratified: bool,
        difference: Interval,
        auc: Option<Interval>,
    ) -> Result<(), Error> {
        let both = compare_means(
            first,
            second,
            &Comparison { post_stratified, ..Comparison::default() },
            self.options,
        )?;
        let mut remarks = Remarks::from(both.cautions);
        self.record(difference, &both.difference, &remarks, -self.truth.shift);
        if let Some(auc) = auc {
            remarks.cautions.retain(|caution| !OF_SKEWNESS.contains(&caution.code));
            self.record(auc, &both.auc, &remarks, self.truth.auc);
        }
        Ok(())
    }

    fn lopsided(&mut self) -> Result<(), Error> {
        let Self { survey, truth, options, .. } = *self;
        let divided = |unit: &MeasuredUnit| MeasuredUnit { value: unit.value / LOPSIDED_DIVISOR, ..*unit };
        let second = Measurements::from_units(survey.second.units().iter().map(divided), None)?;
        let means = [&Mean::fit(&survey.ranked, Estimator::PLAIN)?, &Mean::fit(&second, Estimator::PLAIN)?];
        let mu = truth.population.mean();
        let true_difference = mu - (mu + truth.shift) / LOPSIDED_DIVISOR;
        let methods = [
            (Interval::LopsidedWelch, DifferenceMethod::Welch),
            (Interval::LopsidedShape, DifferenceMethod::Shape),
        ];
        for (interval, method) in methods.into_iter().filter(|(interval, _)| self.wanted.contains(interval)) {
            let difference = Difference { means, method };
            let inference = difference.infer(None, options, self.shared)?;
            self.record(interval, &inference, &difference.cautions(options)?.into(), true_difference);
        }
        Ok(())
    }

    fn record_answer(&mut self, interval: Interval, answer: Answer, true_value: f64) {
        self.record(interval, &answer.inference, &answer.cautions.into(), true_value);
    }

    fn quantile(&mut self, interval: Interval, data: &Measurements, p: f64) -> Result<(), Error> {
        let answer = estimate_quantile(data, p, None, QuantileMethod::Effective, self.options)?;
        self.record_answer(interval, answer, self.truth.quantile(p));
        Ok(())
    }

    fn proportion_above_quantile(&mut self, interval: Interval, p: f64) -> Result<(), Error> {
        let threshold = self.truth.quantile(p);
        let answer = estimate_proportion(&self.survey.ranked, Some(threshold), None, self.options)?;
        self.record_answer(interval, answer, self.truth.share_above(threshold));
        Ok(())
    }
}

/// The sample as a laboratory would report it, if the population has a detection limit.
fn censored(data: &Measurements, truth: &Truth) -> Result<Measurements, Error> {
    let limit = truth.detection_limit().ok_or(Error::NothingDetected)?;
    let report =
        |&unit: &MeasuredUnit| if unit.value < limit { MeasuredUnit::below(unit.rank, limit) } else { unit };
    let units: Vec<MeasuredUnit> = data.units().iter().map(report).collect();
    Measurements::with_other_rankers(&units, None, data.other_rankers())
}
