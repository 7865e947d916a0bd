//! Warnings: something for the user to check or change.

use std::fmt;

use serde::Serialize;

use crate::foundation::named::named_enum;

named_enum! {
    /// The kind of a [`Caution`]. Its name is stable, while the wording may change.
    #[non_exhaustive]
    pub enum Code {
        /// The sample has a tail so heavy that any interval for the mean may cover too rarely: its L-skewness is
        /// beyond ±0.4. Here and below, a skewness γ is harmless among 50γ² equally weighted values or more.
        HeavyTail = "heavy-tail",
        /// One value lies farther from the rest than they span. It must be three times as far, unless the tail is
        /// heavy or its rank has under 9 values.
        WildValue = "wild-value",
        /// The sample is skewed, and no interval that allows for that was asked for: its L-skewness is beyond ±0.2, or
        /// its skewness is beyond ±0.75 and the rank in that tail has under 9 values.
        Skewed = "skewed",
        /// A sample with an L-skewness beyond ±0.2 supplies two thirds of the variance of a difference.
        DominantSkew = "dominant-skew",
        /// The rank means fall or are flat: they do not clearly rise, and their rise is two standard errors short of
        /// what a ranker of correlation 0.3 would give. A large sample is judged on about 10,000 values.
        RankOrder = "rank-order",
        /// A rank has one value.
        SingleValue = "single-value",
        /// A rank has at most 4 values, and under a third of its even share.
        StarvedRank = "starved-rank",
        /// The sample is too small for the interval.
        SmallSample = "small-sample",
        /// Nothing varies, so there is no standard error.
        NoVariation = "no-variation",
        /// Some values are non-detects.
        NonDetects = "non-detects",
        /// The correction for a finite population is in doubt, or was replaced.
        FiniteCorrection = "finite-correction",
        /// The ranker's mean in the population is in doubt, or could not be used.
        RankerMean = "ranker-mean",
        /// Another ranker left out some units.
        RankerGaps = "ranker-gaps",
        /// A ranker runs the wrong way.
        RankerReversed = "ranker-reversed",
        /// Another ranker favours the low or the high ranks.
        RankerLeans = "ranker-leans",
        /// The result assumes perfect ranking.
        PerfectRanking = "perfect-ranking",
        /// There are too few resamples.
        FewResamples = "few-resamples",
        /// A tilt does not exist.
        NoTilt = "no-tilt",
        /// Something about one test's result.
        TestNote = "test-note",
        /// A setting had no effect.
        UnusedSetting = "unused-setting",
        /// The pilot is small.
        SmallPilot = "small-pilot",
        /// Ranking costs more than it saves.
        RankingDoesNotPay = "ranking-does-not-pay",
        /// A plan had no goal.
        NoGoal = "no-goal",
        /// A planned interval covered too rarely in simulation.
        LowCoverage = "low-coverage",
        /// Values in hand set the size of their own survey.
        SizedByValues = "sized-by-values",
        /// Values of 0 and 1 are planned as a mean.
        AnswersAsMean = "answers-as-mean",
        /// The frame is too small for the design.
        SmallFrame = "small-frame",
        /// Missing values were left out.
        MissingValues = "missing-values",
        /// A value looks like a code for a missing one.
        MissingCode = "missing-code",
        /// Rows that hold no units, such as titles and totals, were left out.
        RowsLeftOut = "rows-left-out",
        /// Rows that may be summaries were read as data.
        DoubtfulRows = "doubtful-rows",
        /// Hidden, struck or commented cells were read.
        MarkedCells = "marked-cells",
        /// Ids or sets repeat.
        RepeatedUnits = "repeated-units",
        /// The header or the layout was guessed.
        Layout = "layout",
        /// The column of values was guessed.
        ValueColumn = "value-column",
        /// A numeric column was passed over.
        UnusedColumn = "unused-column",
        /// What the ranks' labels mean was guessed.
        RankLabels = "rank-labels",
        /// The decimal mark is in doubt.
        DecimalMark = "decimal-mark",
        /// The encoding was guessed.
        Encoding = "encoding",
        /// Non-detects may have been missed.
        Marks = "marks",
        /// A detection limit was not used, or disagrees with the table.
        DetectionLimit = "detection-limit",
        /// The values have different units of measurement.
        MixedUnits = "mixed-units",
        /// Groups that differ were pooled.
        PooledGroups = "pooled-groups",
        /// The labels of groups are missing, or spelt in two ways.
        GroupLabels = "group-labels",
        /// A group may lack its top rank.
        SetSize = "set-size",
        /// A survey in batches has met its goal, but has a heavy tail.
        StopsEarly = "stops-early",
        /// More units cannot meet the goal.
        GoalOutOfReach = "goal-out-of-reach",
        /// The answer that was counted as 1 is a no.
        CountedAnswer = "counted-answer",
    }
}

impl Code {
    /// A caution of this kind.
    pub fn says(self, text: impl Into<String>) -> Caution {
        Caution { code: self, text: text.into() }
    }
}

/// A warning. A result's `warnings` are the texts of its `cautions`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Caution {
    /// What a program should go by.
    pub code: Code,
    /// What a person should read.
    pub text: String,
}

impl Caution {
    /// The same, said of one of several samples.
    pub fn about(self, subject: &str) -> Self {
        self.code.says(format!("{subject}: {}", self.text))
    }

    /// The text of each.
    pub fn texts(cautions: &[Self]) -> Vec<String> {
        cautions.iter().map(Self::to_string).collect()
    }
}

impl fmt::Display for Caution {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// Who reads the warnings, and so how they name a setting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caller {
    /// A Rust program.
    #[default]
    Library,
    /// The command line.
    CommandLine,
    /// The R package.
    R,
    /// The Python package.
    Python,
}

impl Caller {
    /// What the caller calls the setting with this name, such as `half_width`.
    pub(crate) fn setting(self, name: &str) -> String {
        match self {
            Self::CommandLine => format!("--{}", name.replace('_', "-")),
            Self::R => format!("`{}`", name.replace('_', ".")),
            Self::Library | Self::Python => format!("`{name}`"),
        }
    }

    /// Whether it has arguments where the command line has flags, and its tables are in memory.
    pub(crate) fn is_package(self) -> bool {
        matches!(self, Self::R | Self::Python)
    }

    /// One of two wordings: that for a file and its flags, or that for a data frame.
    pub(crate) fn words(self, of_file: impl Into<String>, of_frame: impl Into<String>) -> String {
        if self.is_package() { of_frame.into() } else { of_file.into() }
    }

    /// A setting of the reader, which the library reaches only by reading as the command line does.
    pub(crate) fn reader_setting(self, name: &str) -> String {
        if self.is_package() { self.setting(name) } else { Self::CommandLine.setting(name) }
    }

    /// How to ask for this method.
    pub(crate) fn method(self, name: &str) -> String {
        match self {
            Self::Library => format!("the method {name}"),
            Self::CommandLine => format!("--method {name}"),
            Self::R => format!("method = {name:?}"),
            Self::Python => format!("method={name:?}"),
        }
    }
}
