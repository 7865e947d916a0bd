//! The intervals that are judged. To add one, add a last variant to [`Interval`] and its verdict to
//! `Judge::judge`; the results and tables of `real` then have it.

use crate::foundation::named::named_enum;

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
        MeanByStudent = "mean, Student",
        ThinTopShape = "mean, one value in the top rank, shape",
        RegressionShape = "mean, regression, shape",
        PostStratifiedShape = "mean, post-stratified, shape",
        SeveralRankersShape = "mean, three rankers, shape",
        SeveralRankersPostStratifiedShape = "mean, three rankers, post-stratified, shape",
        StratifiedShape = "stratified mean and total, shape",
        CensoredRankersShape = "mean, three rankers, non-detects, shape",
        CensoredStratifiedShape = "stratified mean, non-detects, shape",
        SeveralRankersDifference = "difference, three rankers",
        PostStratifiedDifference = "difference, post-stratified",
        PostStratifiedAuc = "AUC, post-stratified",
    }
}

/// One estimator's two intervals.
#[derive(Clone, Copy)]
pub struct Twins {
    pub estimator: &'static str,
    pub student: Interval,
    /// The one that is recommended.
    pub shape: Interval,
}

impl Twins {
    pub const PLAIN: Self = Self::new("plain", Interval::MeanByStudent, Interval::Mean);
    pub const THIN_TOP: Self =
        Self::new("one value in the top rank", Interval::ThinTopMean, Interval::ThinTopShape);
    pub const REGRESSION: Self = Self::new("regression", Interval::RegressionMean, Interval::RegressionShape);
    pub const POST_STRATIFIED: Self =
        Self::new("post-stratified", Interval::PostStratifiedMean, Interval::PostStratifiedShape);
    pub const RANKERS: Self =
        Self::new("three rankers", Interval::SeveralRankers, Interval::SeveralRankersShape);
    pub const POST_STRATIFIED_RANKERS: Self = Self::new(
        "three rankers, post-stratified",
        Interval::SeveralRankersPostStratified,
        Interval::SeveralRankersPostStratifiedShape,
    );
    pub const STRATA: Self = Self::new("strata", Interval::Stratified, Interval::StratifiedShape);
    pub const ALL: [Self; 7] = [
        Self::PLAIN,
        Self::THIN_TOP,
        Self::REGRESSION,
        Self::POST_STRATIFIED,
        Self::RANKERS,
        Self::POST_STRATIFIED_RANKERS,
        Self::STRATA,
    ];

    const fn new(estimator: &'static str, student: Interval, shape: Interval) -> Self {
        Self { estimator, student, shape }
    }
}

impl Interval {
    /// Those that a user is told to report.
    pub fn recommended() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|&interval| Twins::ALL.iter().all(|twins| twins.student != interval))
    }
}
