//! The mean of each of several groups, and with their sizes the stratified mean and the total.
//!
//! With W_h = N_h/ΣN, the mean is ΣW_h·μ̂_h and its variance ΣW²_h·V_h, on Welch's degrees of
//! freedom over the ranks of all strata. A size may be an area, so there is no finite-population
//! correction.

use serde::Serialize;

use crate::foundation::checks::require;
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_MAGNITUDE;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::skew::marked_l_skewness;
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::estimate::{Estimation, MeanReport, estimate_mean, mean_answer};
use crate::inference::survey::non_detects::{half_limit_notice, widen};
use crate::inference::survey::spread::{
    Part, Spread, check_no_rank_is_empty, mean_of_ranks, starved_rank_warning,
};
use crate::numeric::math::square;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

/// With this share of the variance in skewed strata, the stratified interval is in doubt.
const SKEWED_SHARE: f64 = 0.5;

/// A sample of one part of the population.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// Its name.
    pub name: String,
    /// Its sample.
    pub data: Measurements,
    /// Its number of units, or its area in the unit that the values are given per.
    pub size: Option<f64>,
}

impl Group {
    /// A group, which with a `size` is a stratum.
    pub fn new(name: impl Into<String>, data: Measurements, size: Option<f64>) -> Self {
        Self { name: name.into(), data, size }
    }

    fn blame(&self, error: Error) -> Error {
        if error == Error::Interrupted {
            error
        } else {
            Error::Data(format!("group {:?}: {error}", self.name))
        }
    }
}

/// What one group's sample gives.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum GroupMean {
    /// All that [`estimate_mean`] gives.
    Full(Box<MeanReport>),
    /// An estimate without an interval, since nothing varies or nothing was detected.
    Bare(Box<Answer>),
}

impl GroupMean {
    /// The mean, with whatever interval it has.
    pub fn answer(&self) -> &Answer {
        match self {
            Self::Full(report) => &report.mean,
            Self::Bare(answer) => answer,
        }
    }
}

/// One group's results.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupReport {
    /// Its name.
    pub name: String,
    /// Its size, if it is a stratum.
    pub size: Option<f64>,
    /// Its mean.
    #[serde(flatten)]
    pub mean: GroupMean,
}

/// The result of [`estimate_groups`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupsReport {
    /// The stratified mean, if the groups have sizes.
    #[serde(flatten)]
    pub stratified: Option<Inference>,
    /// The sum of each size times its mean.
    pub total: Option<Inference>,
    /// The mean tested, in each group and overall.
    pub null: Option<f64>,
    /// Each group.
    pub groups: Vec<GroupReport>,
    /// Each group's warnings under its name, and then those about the stratified mean.
    pub warnings: Vec<String>,
}

/// Estimates each group's mean. If they have sizes, it adds the stratified mean and the total.
///
/// # Errors
/// As for [`estimate_mean`] in any group; if there is no group, only some have sizes, or a size is
/// not positive; or if `estimation` has a population size or a ranker's mean, which differ by group.
///
/// ```
/// use rsstilt::Options;
/// use rsstilt::data::Measurements;
/// use rsstilt::estimation::{Estimation, Group, estimate_groups};
///
/// let upland = Group::new("upland", Measurements::new(&[[1.0, 3.0], [4.0, 8.0]])?, Some(30.0));
/// let marsh = Group::new("marsh", Measurements::new(&[[5.0, 7.0], [9.0, 11.0]])?, Some(10.0));
/// let report = estimate_groups(&[upland, marsh], &Estimation::default(), &Options::default())?;
/// assert_eq!(report.stratified.map(|mean| mean.estimate), Some(5.0));
/// assert_eq!(report.total.map(|total| total.estimate), Some(200.0));
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn estimate_groups(
    groups: &[Group],
    estimation: &Estimation,
    options: &Options,
) -> Result<GroupsReport, Error> {
    options.check().and(estimation.check_for_groups())?;
    let whole_size = whole_size(groups)?;
    let mut reports = Vec::new();
    let mut warnings = Vec::new();
    for group in groups {
        let mean = group_mean(&group.data, estimation, options).map_err(|error| group.blame(error))?;
        warnings.extend(
            mean.answer().warnings.iter().map(|warning| format!("group {:?}: {warning}", group.name)),
        );
        reports.push(GroupReport { name: group.name.clone(), size: group.size, mean });
    }
    let mut stratified = None;
    if whole_size.is_some() {
        let found = stratified_mean(groups, estimation, options)?;
        warnings.extend(found.warnings);
        stratified = Some(found.inference);
    }
    let total = stratified.as_ref().zip(whole_size).map(|(mean, size)| mean.total(size));
    Ok(GroupsReport { stratified, total, null: estimation.mu0, groups: reports, warnings })
}

/// ΣN, if the groups have sizes.
fn whole_size(groups: &[Group]) -> Result<Option<f64>, Error> {
    require(!groups.is_empty(), "the number of groups", "at least 1", 0)?;
    if groups.iter().all(|group| group.size.is_none()) {
        return Ok(None);
    }
    let mut whole = 0.0;
    for group in groups {
        let size =
            group.size.ok_or_else(|| group.blame(Error::Data("it has no size, though others do".into())))?;
        require(size > 0.0 && size <= MAX_MAGNITUDE, "its size", "a positive number", size)
            .map_err(|error| group.blame(error))?;
        whole += size;
    }
    Ok(Some(whole))
}

fn bare(data: &Measurements) -> Inference {
    let estimate = mean_of_ranks(data.ranks());
    Inference { estimate, std_error: None, statistic: None, df: None, p_value: None, interval: [None, None] }
}

fn group_mean(data: &Measurements, estimation: &Estimation, options: &Options) -> Result<GroupMean, Error> {
    let reason = match estimate_mean(data, estimation, options) {
        Ok(report) => return Ok(GroupMean::Full(Box::new(report))),
        Err(Error::ConstantSample(_)) => "no rank varies",
        Err(Error::NothingDetected) => "every value is a non-detect, and is put at half its limit",
        Err(error) => return Err(error),
    };
    if !estimation.post_stratified {
        check_no_rank_is_empty(data)?;
    }
    let warning = format!(
        "{reason}, so it has no interval, and in a stratified mean its spread is understated; measure more units"
    );
    Ok(GroupMean::Bare(Box::new(Answer::new(data, "none", bare(data), estimation.mu0, [Some(warning)]))))
}

pub struct Stratified {
    pub inference: Inference,
    pub warnings: Vec<String>,
}

/// Every group must have a size.
pub fn stratified_mean(
    groups: &[Group],
    estimation: &Estimation,
    options: &Options,
) -> Result<Stratified, Error> {
    let terms = |fill: Fill| weighted_means(groups, fill, estimation, options);
    let central = terms(Fill::Half)?;
    let mut inference = sum_of(&central, estimation.mu0, options)?;
    let notice = half_limit_notice(groups.iter().map(|group| &group.data));
    if notice.is_some() {
        inference =
            widen(inference, options, |fill, options| sum_of(&terms(fill)?, estimation.mu0, options))?;
    }

    let error = inference.std_error.unwrap_or(0.0);
    let skewed = groups
        .iter()
        .zip(&central)
        .filter(|(group, _)| marked_l_skewness(group.data.distribution()).is_some());
    let share: f64 = skewed.map(|(_, term)| square(term.part.error / error)).sum();
    let skew = (share >= SKEWED_SHARE).then(|| {
        format!(
            "skewed groups supply {:.0}% of the stratified mean's variance, so its interval and the total's may cover \
             too rarely; measure more units in them",
            100.0 * share
        )
    });
    let starved = groups.iter().filter(|_| !estimation.post_stratified).find_map(|group| {
        starved_rank_warning(&group.data)
            .map(|warning| format!("stratified mean: in group {:?}, {warning}", group.name))
    });
    Ok(Stratified { inference, warnings: [notice, skew, starved].into_iter().flatten().collect() })
}

/// W_h·μ̂_h, with its standard error.
struct Term {
    estimate: f64,
    part: Part,
}

fn weighted_means(
    groups: &[Group],
    fill: Fill,
    estimation: &Estimation,
    options: &Options,
) -> Result<Vec<Term>, Error> {
    let whole: f64 = groups.iter().filter_map(|group| group.size).sum();
    let term = |group: &Group| {
        let is_plain = !estimation.post_stratified && group.data.other_rankers().is_empty();
        let welch = Estimation { mu0: None, method: is_plain.then_some(MeanTest::Wt), ..*estimation };
        let data = group.data.filled(fill);
        let mean = match mean_answer(&data, &welch, options, &[]) {
            Ok(answer) => answer.inference,
            Err(Error::ConstantSample(_)) => bare(&data),
            Err(error) => return Err(group.blame(error)),
        };
        let weight = group.size.unwrap_or(0.0) / whole;
        // Welch's formula over the strata's own degrees of freedom equals that over all their ranks.
        let part = Part { error: weight * mean.std_error.unwrap_or(0.0), df: mean.df.unwrap_or(1.0) };
        Ok(Term { estimate: weight * mean.estimate, part })
    };
    groups.iter().map(term).collect()
}

fn sum_of(terms: &[Term], null: Option<f64>, options: &Options) -> Result<Inference, Error> {
    let spread = Spread::from_parts(terms.iter().map(|term| term.part));
    if spread.error() == 0.0 {
        return Err(Error::Data("no rank varies in any group, so the standard error is 0".into()));
    }
    let estimate = terms.iter().map(|term| term.estimate).sum();
    Inference::student(estimate, spread.error(), spread.df(), null, options)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sampling::unit::MeasuredUnit;

    #[test]
    fn a_group_of_non_detects_needs_every_rank_too() {
        let data = Measurements::from_units([1, 1, 3].map(|rank| MeasuredUnit::below(rank, 0.5)), None);
        let groups = [Group::new("dune", data.unwrap(), None)];
        let refusal = estimate_groups(&groups, &Estimation::default(), &Options::default()).unwrap_err();
        assert!(refusal.to_string().contains("rank 2 has no values"), "{refusal}");
        let post_stratified = Estimation { post_stratified: true, ..Estimation::default() };
        assert!(estimate_groups(&groups, &post_stratified, &Options::default()).is_ok());
    }
}
