//! The claims that are judged: whose they are, and what must hold.

use anyhow::Result;

use crate::paper::audit::checks;
use crate::paper::audit::evidence::Check;
use crate::pipeline::folder::Folder;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Article,
    /// The article's, in a form that we could check.
    Restated,
    Ours,
}

impl Source {
    pub const ALL: [Self; 3] = [Self::Article, Self::Restated, Self::Ours];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Article => "The article's own claims",
            Self::Restated => "Its claims as we restate them",
            Self::Ours => "Questions of ours, which it does not raise",
        }
    }
}

pub struct Claim {
    pub id: &'static str,
    pub statement: &'static str,
    pub source: Source,
    /// Where the article makes it.
    pub section: &'static str,
    /// What must hold, as Markdown.
    pub criterion: &'static str,
    /// What we found, where only a margin of ours would make a verdict of it. The `headlines` stage
    /// checks these words.
    pub finding: Option<&'static str>,
    pub checks: fn(&Folder) -> Result<Vec<Check>>,
}

pub const CLAIMS: [Claim; 20] = [
    Claim {
        id: "pt-liberal",
        statement: "`pt` is liberal",
        source: Source::Article,
        section: "4.1",
        criterion: "Its size is above 0.05 for each population, in the lower tail and two-sided.",
        finding: None,
        checks: checks::pt_liberal,
    },
    Claim {
        id: "ear-level",
        statement: "`ear` holds its level",
        source: Source::Ours,
        section: "",
        criterion: "Its size is below 0.075 in each of its cells of Table 1.",
        finding: None,
        checks: checks::ear_level,
    },
    Claim {
        id: "power",
        statement: "The tilted tests have high power",
        source: Source::Article,
        section: "4.1",
        criterion: "Under the percentile rule at δ = 0.3, they have at most 0.02 less than `pt`.",
        finding: Some("slightly less power than `pt`"),
        checks: checks::power,
    },
    Claim {
        id: "power-equal-size",
        statement: "The tilted tests have high power at equal size",
        source: Source::Ours,
        section: "",
        criterion: "With the sizes made equal, they have at most 0.02 less than `pt`.",
        finding: Some("slightly less than `pt` on skewed data"),
        checks: checks::power_equal_size,
    },
    Claim {
        id: "beats-edf",
        statement: "Tilting beats the plain bootstrap",
        source: Source::Article,
        section: "3",
        criterion: "The level error is 0.005 lower than that of `edf`, and the power at equal size 0.02 higher.",
        finding: Some("a worse level; a little more power on most populations, and less on some"),
        checks: checks::beats_edf,
    },
    Claim {
        id: "robust",
        statement: "The tests are robust to ranking error",
        source: Source::Article,
        section: "4.2",
        criterion: "The lower-tail size of `ear` and `iear` is below 0.075 for each population, noise model and σ.",
        finding: None,
        checks: checks::robust,
    },
    Claim {
        id: "beats-likelihood",
        statement: "`ear` beats the likelihood tests",
        source: Source::Article,
        section: "4.3",
        criterion: "Its two-sided level error on D6 is 0.005 below those of `baklizi` and `liu`.",
        finding: None,
        checks: checks::beats_likelihood,
    },
    Claim {
        id: "set-sizes",
        statement: "Sets of 2, 3, 8 and 10 behave like sets of 5",
        source: Source::Article,
        section: "4.1",
        criterion: "The lower-tail size of `ear` is within 0.025 of its size in sets of 5.",
        finding: None,
        checks: checks::set_sizes,
    },
    Claim {
        id: "proposition-1",
        statement: "Proposition 1: the error in level of `eat` falls like 1/n",
        source: Source::Restated,
        section: "3.1",
        criterion: "The slope is below −1/2, and below −3/4, so nearer −1.",
        finding: None,
        checks: checks::proposition_1,
    },
    Claim {
        id: "proposition-2",
        statement: "Proposition 2: rank means are normal and uncorrelated",
        source: Source::Article,
        section: "4.1",
        criterion: "With 200 values a rank, the variance is within 0.1 of 1, the covariance within 0.1 of 0, and the distance to the normal law below 0.05.",
        finding: None,
        checks: checks::proposition_2,
    },
    Claim {
        id: "lemma-3",
        statement: "Lemma 3: misranked ranks still average to F",
        source: Source::Restated,
        section: "4.2",
        criterion: "The simulated gap is below 0.02 for each doubly stochastic matrix, and above it for the control.",
        finding: None,
        checks: checks::lemma_3,
    },
    Claim {
        id: "pb-accurate",
        statement: "`pb` is accurate",
        source: Source::Article,
        section: "4.1",
        criterion: "Its lower-tail level error is below 0.01 for each population.",
        finding: None,
        checks: checks::pb_accurate,
    },
    Claim {
        id: "wt-conservative",
        statement: "`wt` is conservative on symmetric data",
        source: Source::Article,
        section: "4.1",
        criterion: "Its lower-tail size is below 0.05 on normal and on logistic data.",
        finding: None,
        checks: checks::wt_conservative,
    },
    Claim {
        id: "noise-lowers-power",
        statement: "Ranking error lowers power",
        source: Source::Article,
        section: "4.2",
        criterion: "At δ = 0.3 the studentized `ear` has less power under each noise model with σ = 0.5.",
        finding: None,
        checks: checks::noise_lowers_power,
    },
    Claim {
        id: "converge",
        statement: "The tests come together as n grows",
        source: Source::Article,
        section: "4.1",
        criterion: "The gap between the sizes of `pt` and `eat` narrows each time n grows about fourfold.",
        finding: None,
        checks: checks::converge,
    },
    Claim {
        id: "correlations",
        statement: "The noise gives correlations of 0.89 and 0.70",
        source: Source::Article,
        section: "4.2",
        criterion: "The exact correlation of ranker and value is within 0.01 of those, for each population.",
        finding: None,
        checks: checks::correlations,
    },
    Claim {
        id: "lambs-level",
        statement: "`ear` does well on the lambs",
        source: Source::Article,
        section: "5",
        criterion: "Its level error is 0.005 below that of `pt` under each ranking.",
        finding: None,
        checks: checks::lambs_level,
    },
    Claim {
        id: "birth-weight",
        statement: "Birth weight is the better ranker",
        source: Source::Article,
        section: "5",
        criterion: "Its τ with the weight at seven months is the larger.",
        finding: None,
        checks: checks::birth_weight,
    },
    Claim {
        id: "ear-follows-pb",
        statement: "The size of `ear` follows that of `pb`",
        source: Source::Article,
        section: "4.1",
        criterion: "Their lower-tail sizes are within 0.025 for each population.",
        finding: None,
        checks: checks::ear_follows_pb,
    },
    Claim {
        id: "ear-less-liberal",
        statement: "`ear` is less liberal than `pt` on exponential data",
        source: Source::Article,
        section: "4.1",
        criterion: "Its lower-tail size is the smaller.",
        finding: None,
        checks: checks::ear_less_liberal,
    },
];
