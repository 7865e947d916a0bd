//! The estimators of a mean, and the one place that says which settings combine.

use serde::Deserialize;

use crate::foundation::caution::Caution;
use crate::foundation::checks::{check_magnitude, check_positive, require};
use crate::foundation::error::Error;
use crate::inference::mean_tests::MeanTest;
use crate::inference::survey::fit::Fit;
use crate::inference::survey::spread::check_no_rank_is_empty;
use crate::inference::survey::{plain, post_stratified, rankers, regression};
use crate::sampling::measurements::Measurements;

/// What is known beyond the sample. A population size, a ranker's mean and post-stratification exclude each other.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Estimation {
    /// A mean to test.
    pub mu0: Option<f64>,
    /// The test that gives the interval. By default the plain mean has `shape`'s. The other estimators have
    /// Student's, which `wt` names, and also take `shape`.
    pub method: Option<MeanTest>,
    /// The size of a finite population whose sets shared no unit. Batches may share some, so with a `half_width`
    /// it gives the total and corrects nothing.
    pub population_size: Option<usize>,
    /// The ranker's population mean, for regression on the units' rankers.
    pub ranker_mean: Option<f64>,
    /// Whether ranks were given after a simple random sample was drawn.
    pub post_stratified: bool,
    /// The half-width at which a survey in batches is done.
    pub half_width: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Estimator {
    /// The mean of the rank means.
    Plain {
        population_size: Option<usize>,
    },
    Regression {
        ranker_mean: f64,
    },
    PostStratified,
    SeveralRankers {
        post_stratified: bool,
    },
}

/// How a fit becomes an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Student,
    Shape,
    /// One that only the plain mean has.
    Test(MeanTest),
}

impl From<MeanTest> for Method {
    fn from(test: MeanTest) -> Self {
        match test {
            MeanTest::Wt => Self::Student,
            MeanTest::Shape => Self::Shape,
            other => Self::Test(other),
        }
    }
}

impl Estimation {
    /// The size of the population for which the standard error is corrected.
    pub fn corrected_size(&self) -> Option<usize> {
        self.population_size.filter(|_| self.half_width.is_none())
    }

    /// Whether a frame's mean would be used, if the sample knew it. Only the plain mean gives way to the regression.
    pub fn takes_frame_mean(&self, has_other_rankers: bool) -> bool {
        self.estimator(has_other_rankers) == Ok(Estimator::PLAIN)
    }

    /// The estimator that these settings ask for, if they combine.
    pub(crate) fn estimator(&self, has_other_rankers: bool) -> Result<Estimator, Error> {
        let Self { mu0, method, population_size, ranker_mean, post_stratified, half_width } = *self;
        half_width.map_or(Ok(()), |width| check_positive("the half-width", width))?;
        mu0.map_or(Ok(()), |mu0| check_magnitude("mu0", mu0))?;
        ranker_mean.map_or(Ok(()), |mean| check_magnitude("the ranker's mean", mean))?;
        require(population_size != Some(0), "the population size", "positive", 0)?;
        let estimator = match ranker_mean {
            None if has_other_rankers => Estimator::SeveralRankers { post_stratified },
            None if post_stratified => Estimator::PostStratified,
            None => return Ok(Estimator::Plain { population_size: self.corrected_size() }),
            Some(ranker_mean) => Estimator::Regression { ranker_mean },
        };
        let refuse = |other| Err(Error::Incompatible { estimator: estimator.in_words(), other });
        match estimator {
            Estimator::Regression { .. } if has_other_rankers => refuse("several rankers"),
            Estimator::Regression { .. } if post_stratified => refuse("post-stratification"),
            _ if population_size.is_some() => refuse("a population size"),
            _ if matches!(method.map(Method::from), Some(Method::Test(_))) => {
                refuse("any method but wt and shape")
            }
            _ => Ok(estimator),
        }
    }

    /// The same for each of several groups.
    pub(crate) fn estimator_of_groups(&self, has_other_rankers: bool) -> Result<Estimator, Error> {
        let refuse = |other| Err(Error::Incompatible { estimator: "an estimate by group", other });
        match self.estimator(has_other_rankers)? {
            Estimator::Plain { .. } if self.population_size.is_some() => refuse(
                "one population size, since each group has its own; for a total, give the size of each",
            ),
            Estimator::Regression { .. } => refuse("one ranker's mean, since each group has its own"),
            estimator => Ok(estimator),
        }
    }
}

impl Estimator {
    pub const PLAIN: Self = Self::Plain { population_size: None };

    fn in_words(self) -> &'static str {
        match self {
            Self::Plain { .. } => "the plain mean",
            Self::Regression { .. } => "regression",
            Self::PostStratified => "post-stratification",
            Self::SeveralRankers { .. } => "a mean from several rankers",
        }
    }

    /// As results call it.
    pub fn name(self, method: Method) -> &'static str {
        match (self, method) {
            (_, Method::Test(test)) => test.name(),
            (Self::Plain { .. }, Method::Student) => MeanTest::Wt.name(),
            (Self::Plain { .. }, Method::Shape) => MeanTest::Shape.name(),
            (Self::Regression { .. }, Method::Student) => "regression",
            (Self::Regression { .. }, Method::Shape) => "regression-shape",
            (Self::PostStratified, Method::Student) => "post-stratified",
            (Self::PostStratified, Method::Shape) => "post-stratified-shape",
            (Self::SeveralRankers { .. }, Method::Student) => "several-rankers",
            (Self::SeveralRankers { .. }, Method::Shape) => "several-rankers-shape",
        }
    }

    /// These are released, so they stay where another is now recommended.
    pub fn default_method(self, data: &Measurements) -> Method {
        match self {
            Self::Plain { .. } if !data.counts().contains(&1) => Method::Shape,
            _ => Method::Student,
        }
    }

    /// Whether the units are a simple random sample, whose ranks came afterwards.
    pub fn is_post_stratified(self) -> bool {
        matches!(self, Self::PostStratified | Self::SeveralRankers { post_stratified: true })
    }

    /// The `data` hold no non-detect.
    pub fn fit(self, data: &Measurements) -> Result<Fit, Error> {
        if !self.is_post_stratified() {
            check_no_rank_is_empty(data)?;
        }
        match self {
            Self::Plain { population_size } => plain::fit(data, population_size),
            Self::Regression { ranker_mean } => regression::fit(data, ranker_mean),
            Self::PostStratified => Ok(post_stratified::fit(data)),
            Self::SeveralRankers { post_stratified } => rankers::fit(data, post_stratified),
        }
    }

    /// Those that concern this estimator alone, for `data` that it could fit.
    pub fn cautions(self, data: &Measurements) -> Result<Vec<Caution>, Error> {
        Ok(match self {
            Self::Plain { population_size } => plain::cautions(data, population_size)?,
            Self::Regression { ranker_mean } => regression::cautions(data, ranker_mean),
            Self::PostStratified => Vec::new(),
            Self::SeveralRankers { post_stratified } => rankers::cautions(data, post_stratified)?,
        })
    }
}
