//! The mean of each of several groups, and with their sizes the stratified mean and the total.

use rayon::prelude::*;
use serde::Serialize;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::checks::require;
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_MAGNITUDE;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::survey::answer::{Answer, Inference, Recommended};
use crate::inference::survey::batches::Progress;
use crate::inference::survey::estimate::{MeanReport, report};
use crate::inference::survey::estimator::{Estimation, Method};
use crate::inference::survey::mean::{Choice, Means};
use crate::inference::survey::non_detects::half_limit_notice;
use crate::inference::survey::shared::Shared;
use crate::inference::survey::spread::mean_of_ranks;
use crate::inference::survey::strata::{Strata, Stratum};
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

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
    /// All that [`estimate_mean`](crate::estimation::estimate_mean) gives.
    Full(Box<MeanReport>),
    /// An estimate without an interval, since nothing varies or nothing was detected.
    Bare(Box<Answer>),
}

impl GroupMean {
    /// All of it, unless it has no interval.
    pub fn full(&self) -> Option<&MeanReport> {
        if let Self::Full(report) = self { Some(report) } else { None }
    }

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
    /// A mean without an interval has no place for its goal.
    #[serde(rename = "goal", skip_serializing_if = "Option::is_none")]
    bare_goal: Option<Progress>,
}

impl GroupReport {
    /// With a half-width to reach, its next batch, if any.
    pub fn goal(&self) -> Option<&Progress> {
        self.mean.full().map_or(self.bare_goal.as_ref(), |report| report.goal.as_ref())
    }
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
    /// That of the stratified mean. It allows for skewness only if `shape` was asked for.
    pub method: Option<&'static str>,
    /// The warnings, each with its code.
    pub cautions: Vec<Caution>,
    /// The stratified mean and total to report.
    pub recommended: Option<Recommended>,
    /// With a half-width to reach, whether the stratified mean has, or without sizes every group. Each group has its own top-up.
    pub goal: Option<Progress>,
}

/// Estimates each group's mean. If they have sizes, it adds the stratified mean and the total.
///
/// # Errors
/// As for [`estimate_mean`](crate::estimation::estimate_mean) in any group; if there is no group, only some have sizes, or a size is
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
    options.check()?;
    estimation.estimator_of_groups(groups.iter().any(|group| !group.data.other_rankers().is_empty()))?;
    let whole_size = whole_size(groups)?;
    let fitted = in_order(
        groups
            .par_iter()
            .map(|group| Means::fit(&group.data, estimation).map_err(|error| group.blame(error))),
    )?;
    let resampled = fitted.iter().map(Means::recommended).filter(|choice| choice.method == Method::Shape);
    let designs = resampled.map(|choice| choice.mean.at(Fill::Half).scores.design());
    let shared = Shared::among(groups.iter().map(|group| group.data.counts()), designs, options)?;

    let quiet = Options { monitor: options.monitor.quiet(), ..options.clone() };
    // With sizes the goal is the stratified mean's.
    let of_each =
        &Estimation { half_width: estimation.half_width.filter(|_| whole_size.is_none()), ..*estimation };
    options.monitor.start(groups.len());
    let each = groups.par_iter().zip(fitted).map(|(group, means)| {
        let mean = group_mean(&means, of_each, &quiet, &shared).map_err(|error| group.blame(error))?;
        options.monitor.advance(1);
        let bare_goal = of_each.half_width.filter(|_| mean.full().is_none());
        let bare_goal = bare_goal.map(|goal| Progress::of_bare(goal, means.asked().mean));
        // A fit holds its resamples, which only a stratum needs again.
        Ok((
            GroupReport { name: group.name.clone(), size: group.size, mean, bare_goal },
            group.size.map(|size| (size, means)),
        ))
    });
    let (mut reports, sized): (Vec<GroupReport>, Vec<_>) = in_order(each)?.into_iter().unzip();
    let mut cautions = Vec::new();
    for GroupReport { name, mean, .. } in &reports {
        cautions.extend(
            mean.answer().cautions.iter().map(|caution| caution.clone().about(&format!("group {name:?}"))),
        );
    }

    let mut stratified = None;
    let mut recommended = None;
    let own_goals = reports.iter().filter_map(GroupReport::goal);
    let mut goal = of_each.half_width.map(|goal| Progress::of_all(goal, own_goals));
    if whole_size.is_some() {
        let sum = |strata: &Strata| {
            Ok::<_, Error>(Recommended::new(
                strata.name(),
                strata.infer(estimation.mu0, &quiet, &shared)?,
                whole_size,
            ))
        };
        let method = if estimation.method == Some(MeanTest::Shape) { Method::Shape } else { Method::Student };
        let strata = || sized.iter().flatten();
        let asked =
            strata().map(|(size, means)| Stratum { size: *size, choice: Choice { method, ..means.asked() } });
        stratified = Some(sum(&Strata(asked.collect()))?);
        let best = strata().map(|(size, means)| Stratum { size: *size, choice: means.recommended() });
        let best = Strata(best.collect());
        let found = recommended.insert(sum(&best)?);
        if let Some(half_width) = estimation.half_width {
            let (whole, parts) = Progress::of_strata(half_width, &best, &found.inference);
            for (group, part) in reports.iter_mut().zip(parts) {
                match &mut group.mean {
                    GroupMean::Full(report) => report.goal = Some(part),
                    GroupMean::Bare(_) => group.bare_goal = Some(part),
                }
            }
            cautions.extend(whole.caution(&cautions));
            goal = Some(whole);
        }
        cautions.extend(half_limit_notice(&groups.iter().map(|group| &group.data).collect::<Vec<_>>()));
    }
    Ok(GroupsReport {
        method: stratified.as_ref().map(|mean| mean.method),
        total: stratified.as_ref().and_then(|mean| mean.total.clone()),
        stratified: stratified.map(|mean| mean.inference),
        null: estimation.mu0,
        groups: reports,
        warnings: Caution::texts(&cautions),
        cautions,
        recommended,
        goal,
    })
}

/// The results, or the error of the first group that has one, whichever thread met it first.
fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    results.collect::<Vec<_>>().into_iter().collect()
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

fn group_mean(
    means: &Means,
    estimation: &Estimation,
    options: &Options,
    shared: &Shared,
) -> Result<GroupMean, Error> {
    options.monitor.check()?;
    let reason = match report(means, estimation, options, shared) {
        Ok(report) => return Ok(GroupMean::Full(Box::new(report))),
        Err(Error::ConstantSample(_)) => "no rank varies",
        Err(Error::NothingDetected) => "every value is a non-detect, and is put at half its limit",
        Err(error) => return Err(error),
    };
    let caution = Code::NoVariation.says(format!(
        "{reason}, so it has no interval, and in a stratified mean its spread is understated; measure more units"
    ));
    let data = means.asked().mean.data;
    let bare = Inference::bare(mean_of_ranks(data.ranks()));
    Ok(GroupMean::Bare(Box::new(Answer::new(data, "none", bare, estimation.mu0, [caution]))))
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
