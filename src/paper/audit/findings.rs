//! The places where the article and its numbers part, each with its competing candidates.

use anyhow::Result;

use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest::{Pt, Wt};
use crate::paper::audit::ladder::Reading;
use crate::paper::audit::printed::Printed;
use crate::paper::extensions::readings::rivals::{
    BOOTSTRAP_RIVALS, DATA_SHIFTED, Rival, SQUARED_VARIANCES, STANDARDISED, WELCH_RIVALS,
};
use crate::paper::extensions::readings::{STATED_TOTALS, topped_up};
use crate::paper::shared::rates::RateKey;
use crate::simulation::scenario::Noise;

/// The name of the candidate that does not resample.
pub const NORMAL_LAW: &str = "T against the normal law, as in PT";

/// Turns the finding's own key for a printed rate into a candidate's key for it.
type Adjustment = Box<dyn Fn(RateKey, &Printed) -> Result<RateKey> + Sync>;

pub struct Candidate {
    pub name: String,
    pub adjust: Adjustment,
}

fn candidate(
    name: impl Into<String>,
    adjust: impl Fn(RateKey, &Printed) -> RateKey + Sync + 'static,
) -> Candidate {
    Candidate { name: name.into(), adjust: Box::new(move |key, printed| Ok(adjust(key, printed))) }
}

fn unchanged(name: &str) -> Candidate {
    candidate(name, |key, _| key)
}

fn under(rival: Rival) -> Candidate {
    candidate(rival.description, move |key, _| key.rival(rival.rule))
}

pub struct Finding {
    pub id: &'static str,
    /// As Markdown.
    pub question: &'static str,
    /// The printed rates that bear on it.
    pub concerns: fn(&Printed) -> bool,
    /// The reading that its candidates vary.
    pub reading: Reading,
    pub candidates: Vec<Candidate>,
    /// Which of them the article says or most plainly implies.
    pub texts_own: usize,
}

fn finding(
    id: &'static str,
    question: &'static str,
    concerns: fn(&Printed) -> bool,
    candidates: impl IntoIterator<Item = Candidate>,
) -> Finding {
    Finding {
        id,
        question,
        concerns,
        reading: Reading::Adopted,
        candidates: candidates.into_iter().collect(),
        texts_own: 0,
    }
}

pub fn findings() -> Vec<Finding> {
    let tails = || {
        [
            ("the upper tail", Alternative::Greater),
            ("the lower tail", Alternative::Less),
            ("a two-sided test", Alternative::TwoSided),
        ]
        .map(|(name, alternative)| candidate(name, move |key, _| key.alternative(alternative)))
    };
    let ranking_noise =
        || candidate("ranking noise", |key, printed| key.ranking(format!("ranking-{}", printed.ranking)));
    let no_noise = || candidate("no noise", |key, _| key.ranking(Noise::None));
    let normal_law = || candidate(NORMAL_LAW, |key, _| RateKey { method: Pt, ..key }.rule(Rule::Studentized));
    let by_rule = |name, rule| candidate(name, move |key, _| key.rule(rule));
    let welch = || unchanged("Welch's degrees of freedom");
    let added_to = |rank: usize| Candidate {
        name: format!("the stated totals, with the extra units in rank {}", rank + 1),
        adjust: Box::new(move |key, printed| {
            match STATED_TOTALS.iter().find(|(name, _)| *name == printed.design) {
                Some(&(name, total)) => Ok(RateKey { design: topped_up(name, total, rank)?, ..key }),
                None => Ok(key),
            }
        }),
    };
    let bootstrap_rules = [
        unchanged("the percentile rule"),
        by_rule("the studentized rule, two-sided", Rule::Studentized),
        candidate("the studentized rule, lower tail", |key, _| {
            key.rule(Rule::Studentized).alternative(Alternative::Less)
        }),
        normal_law(),
    ];
    let lead = |id, question, concerns, texts_own: Candidate| Finding {
        reading: Reading::AsIf,
        ..finding(id, question, concerns, [texts_own, normal_law(), under(STANDARDISED)])
    };
    let studentized = || by_rule("the studentized rule", Rule::Studentized);
    let percentile = || by_rule("the percentile rule", Rule::Percentile);

    vec![
        finding("tail", "Which tail is Table 1?", |cell| cell.table == 1, tails()),
        finding(
            "shift",
            "What is shifted for power? (`pt` in Table 2)",
            |cell| cell.table == 2 && cell.method == Pt,
            [under(DATA_SHIFTED), unchanged("μ₀ shifted up by δ")],
        ),
        finding(
            "repeated-row",
            "Which shift has the repeated row?",
            |cell| cell.is_repeated_row() && cell.method == Pt,
            [unchanged("δ = 0.2"), candidate("δ = 0.1", |key, _| key.delta(0.1))],
        ),
        finding(
            "welch",
            "Which degrees of freedom has `wt`? (all its cells)",
            |cell| cell.method == Wt,
            [welch()].into_iter().chain(WELCH_RIVALS.map(under)),
        ),
        finding(
            "power-bootstrap",
            "Which plain rule gave Table 2's bootstraps?",
            |cell| cell.table == 2 && cell.method.resamples(),
            bootstrap_rules.into_iter().chain(BOOTSTRAP_RIVALS.map(under)),
        ),
        // The text's model is the formula that it prints, as in step 0.
        Finding {
            texts_own: 1,
            ..finding(
                "size-noise",
                "Which noise has Table 3? (`pt`)",
                |cell| cell.table == 3 && cell.method == Pt,
                [ranking_noise(), unchanged("measurement noise"), no_noise()],
            )
        },
        finding(
            "size-bootstrap",
            "Which plain rule gave Table 3's bootstraps?",
            |cell| cell.table == 3 && cell.method.resamples(),
            [unchanged("the studentized bootstrap"), normal_law()],
        ),
        finding(
            "power-noise",
            "Which noise has Table 4? (`pt`)",
            |cell| cell.table == 4 && cell.method == Pt,
            [unchanged("measurement noise"), ranking_noise(), no_noise()],
        ),
        finding(
            "sample-sizes",
            "Are D2 and D5 their counts, or their stated totals?",
            |cell| {
                cell.table <= 2
                    && cell.method == Pt
                    && STATED_TOTALS.iter().any(|(name, _)| *name == cell.design)
                    && !cell.is_repeated_row()
            },
            [unchanged("the printed counts")].into_iter().chain((0..5).map(added_to)),
        ),
        finding(
            "squared",
            "Which degrees of freedom has `wt`?",
            |cell| cell.method == Wt && !cell.is_repeated_row(),
            [welch(), under(WELCH_RIVALS[0]), under(SQUARED_VARIANCES)],
        ),
        lead(
            "lead-table1",
            "What gave Table 1's bootstraps?",
            |cell| cell.table == 1 && cell.method.resamples(),
            studentized(),
        ),
        lead(
            "lead-table2",
            "What gave Table 2's bootstraps?",
            |cell| cell.table == 2 && cell.method.resamples(),
            percentile(),
        ),
        lead(
            "lead-table3",
            "What gave Table 3's bootstraps?",
            |cell| cell.table == 3 && cell.method.resamples(),
            studentized(),
        ),
        lead(
            "lead-table4",
            "What gave Table 4's bootstraps?",
            |cell| cell.table == 4 && cell.method.resamples(),
            percentile(),
        ),
        finding("noisy-tail", "Which tail is Table 3? (adopted reading)", |cell| cell.table == 3, tails()),
        Finding {
            reading: Reading::AsIf,
            ..finding(
                "noisy-tail-as-if",
                "Which tail is Table 3? (as-if reading)",
                |cell| cell.table == 3,
                tails(),
            )
        },
    ]
}
