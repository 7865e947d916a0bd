//! What the statistical layers refuse, and why.

use crate::foundation::limits::{MAX_MAGNITUDE, MAX_SET_SIZE, MAX_VALUES};

/// An invalid design, sample or setting. Ranks are counted from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The set size is below 2 or above the limit.
    #[error("the set size must be between 2 and {MAX_SET_SIZE}, but it is {0}")]
    SetSize(usize),
    /// A rank has too few values to have a variance.
    #[error(
        "rank {rank} has {}, but every rank needs at least 2 values",
        if *.count == 0 { "no values" } else { "only 1 value" }
    )]
    ThinRank {
        /// The rank.
        rank: usize,
        /// How many values it has.
        count: usize,
    },
    /// The sample is larger than the limit.
    #[error("the sample has more than the limit of {MAX_VALUES} values")]
    TooManyValues,
    /// A design's text is not a list of counts.
    #[error("{0:?} is not a count: write a design as the number of values of each rank, like 8,3,3,2,4")]
    DesignSyntax(String),
    /// A value is NaN, infinite or too large.
    #[error("rank {rank} holds {value:e}, but values must be finite and within ±{MAX_MAGNITUDE:e}")]
    BadValue {
        /// The rank that holds it.
        rank: usize,
        /// The value.
        value: f64,
    },
    /// Nothing varies within any rank.
    #[error("the values are constant within every rank (ranks 1 to {0}), so the standard error is 0")]
    ConstantSample(usize),
    /// A numeric setting is out of range.
    #[error("{name} must be {must_be}, but it is {given}")]
    Setting {
        /// The setting.
        name: &'static str,
        /// What it must be.
        must_be: String,
        /// What it was.
        given: String,
    },
    /// A name matches none of the choices.
    #[error("{given:?} is not one of {known}")]
    UnknownName {
        /// The name.
        given: String,
        /// The choices.
        known: String,
    },
    /// A method does not apply to the design or population.
    #[error("{method} {reason}")]
    Inapplicable {
        /// The method's name.
        method: &'static str,
        /// What it needs.
        reason: &'static str,
    },
    /// A population or frame cannot supply the sample.
    #[error("{0}")]
    Population(String),
    /// A statistic given to the bootstrap returned NaN or an infinity.
    #[error("the statistic is not a finite number on the sample or on one of its resamples")]
    NonFiniteStatistic,
    /// No tilt meets the target.
    #[error(transparent)]
    Tilt(#[from] TiltError),
    /// A root search failed.
    #[error("the solver stopped without a root: {0}")]
    Solver(String),
    /// The data cannot give what was asked of them.
    #[error("{0}")]
    Data(String),
    /// The work was stopped through its [`Monitor`](crate::Monitor).
    #[error("the work was interrupted")]
    Interrupted,
    /// Every value is a non-detect.
    #[error(
        "every value is a non-detect, so there is no mean to estimate; the proportion above the limit can be"
    )]
    NothingDetected,
    /// Two settings do not combine.
    #[error("{estimator} cannot be combined with {other}")]
    Incompatible {
        /// What was asked for.
        estimator: &'static str,
        /// What it does not take.
        other: &'static str,
    },
    /// Every value of a pilot is 0, or every value is 1.
    #[error(
        "every value of the pilot is {}, which shows neither the share of ones nor how good the ranker is; plan from \
         guesses instead, with {proportion} {share:.3} and {correlation} 0.5, say (at that share one pilot in five is like \
         this one, so it is a cautious guess)",
        u8::from(*.answer)
    )]
    UniformPilot {
        /// Whether they are 1.
        answer: bool,
        /// A cautious guess at the share of ones.
        share: f64,
        /// What the caller calls that setting.
        proportion: String,
        /// And the ranker's correlation.
        correlation: String,
    },
}

/// Why no tilt was found.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TiltError {
    /// Positive weights cannot move the mean to the edge of the points, or past it.
    #[error("no tilt exists: the target {target} is not strictly between {low} and {high}")]
    OutOfRange {
        /// The mean asked for.
        target: f64,
        /// The smallest point.
        low: f64,
        /// The largest point.
        high: f64,
    },
    /// A point or the target is NaN or infinite, or there are no points.
    #[error("a tilt needs finite points and a finite target")]
    NotFinite,
    /// The solver stopped without meeting the target.
    #[error("the tilt did not converge: {0}")]
    NotConverged(String),
}
