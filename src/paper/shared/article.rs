//! The article's scenarios, and the setting in which we run each of its tables.

use anyhow::{Context, Result};

use crate::inference::hypothesis::Alternative::{Less, TwoSided};
use crate::inference::hypothesis::Rule::{Percentile, Studentized};
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Eat, Edf, Iear, Ieat, Pb, Pt, Wt};
use crate::paper::shared::rates::ASYMPTOTIC;
use crate::paper::shared::tables::rate_table;
use crate::render::frame::Frame;
use crate::render::table::Table;
use crate::sampling::family::Family;

/// The level of every test in the article.
pub const ALPHA: f64 = 0.05;
pub const FAMILIES: [Family; 3] = [Family::Normal, Family::Exponential, Family::Logistic];
/// The designs of every table; Figure 1 uses D6.
pub const DESIGNS: [&str; 5] = ["D1", "D2", "D3", "D4", "D5"];
/// μ0 minus the true mean. The article prints power for all but the first.
pub const DELTAS: [f64; 4] = [0.0, 0.1, 0.2, 0.3];
pub const LARGEST_DELTA: f64 = DELTAS[DELTAS.len() - 1];
pub const LAMB_RANKINGS: [&str; 3] = ["perfect", "birth-weight", "mother-weight"];

/// One of the article's tables of rates, or a companion to it.
#[derive(Clone, Copy)]
pub struct ArticleTable {
    /// The article's number, and for a companion a letter.
    pub name: &'static str,
    pub tests: &'static [MeanTest],
    pub rule: Rule,
    /// The first is the table's own; a companion may show them all.
    pub alternatives: &'static [Alternative],
    pub rankings: &'static [&'static str],
    pub deltas: &'static [f64],
}

pub const TABLE_1: ArticleTable = ArticleTable {
    name: "1",
    tests: &[Pt, Wt, Eat, Ear, Pb],
    rule: Studentized,
    alternatives: &[Less],
    rankings: &["perfect"],
    deltas: &[0.0],
};
const TABLE_2: ArticleTable = ArticleTable {
    name: "2",
    rule: Percentile,
    alternatives: &[TwoSided],
    deltas: &[0.1, 0.2, 0.3],
    ..TABLE_1
};
pub const TABLE_3: ArticleTable = ArticleTable {
    name: "3",
    tests: &[Pt, Eat, Ear, Ieat, Iear],
    rankings: &["measurement-noise-0.5", "measurement-noise-1"],
    ..TABLE_1
};
const TABLE_4: ArticleTable =
    ArticleTable { name: "4", tests: TABLE_3.tests, rankings: &["measurement-noise-0.5"], ..TABLE_2 };
pub const TABLE_6: ArticleTable = ArticleTable {
    name: "6",
    tests: &[Pt, Ear],
    alternatives: &[TwoSided],
    rankings: &LAMB_RANKINGS,
    ..TABLE_1
};
pub const WITH_CONTROL: &[MeanTest] = &[Pt, Wt, Eat, Ear, Pb, Edf];

/// The `discrepancies` stage weighs the settings of Tables 1 to 4 against their rivals.
const TABLES: [ArticleTable; 14] = [
    TABLE_1,
    ArticleTable { name: "1a", tests: WITH_CONTROL, alternatives: Alternative::ALL, ..TABLE_1 },
    TABLE_2,
    ArticleTable { name: "2a", deltas: &[0.0], ..TABLE_2 },
    ArticleTable { name: "2b", tests: WITH_CONTROL, rule: Studentized, deltas: &DELTAS, ..TABLE_2 },
    TABLE_3,
    ArticleTable { name: "3a", rankings: &["ranking-noise-0.5", "ranking-noise-1"], ..TABLE_3 },
    TABLE_4,
    ArticleTable { name: "4a", deltas: &[0.0], ..TABLE_4 },
    ArticleTable { name: "4b", rule: Studentized, deltas: &DELTAS, ..TABLE_4 },
    ArticleTable { name: "4c", rankings: &["ranking-noise-0.5"], deltas: &DELTAS, ..TABLE_4 },
    ArticleTable {
        name: "4d",
        rule: Studentized,
        rankings: &["ranking-noise-0.5"],
        deltas: &DELTAS,
        ..TABLE_4
    },
    TABLE_6,
    ArticleTable { name: "6s", ..TABLE_6 },
];

impl ArticleTable {
    pub fn named(name: &str) -> Result<Self> {
        TABLES.into_iter().find(|table| table.name.eq_ignore_ascii_case(name)).with_context(|| {
            let companions: Vec<&str> =
                TABLES.iter().map(|table| table.name).filter(|name| name.len() > 1).collect();
            format!(
                "the article's tables of rates are 1, 2, 3, 4 and 6, with the companions {}; not {name:?}",
                companions.join(", ")
            )
        })
    }

    /// The tables with these numbers, and their companions.
    pub fn family(numbers: [u8; 2]) -> impl Iterator<Item = Self> {
        TABLES.into_iter().filter(move |table| numbers.contains(&table.number()))
    }

    pub fn number(&self) -> u8 {
        self.name.as_bytes()[0] - b'0'
    }

    /// Our name for a printed ranking such as `noise-1`: the table says which model it is.
    pub fn ranking(&self, printed: &str) -> String {
        let model = if self.rankings[0].starts_with("ranking-") { "ranking" } else { "measurement" };
        if printed.starts_with("noise-") { format!("{model}-{printed}") } else { printed.into() }
    }

    /// The table's own among some saved rates.
    pub fn select(&self, rates: &Frame) -> Frame {
        let own = rates
            .among("ranking", self.rankings)
            .among("alternative", self.alternatives)
            .among("method", self.tests);
        own.among("rule", [self.rule.name(), ASYMPTOTIC]).when("delta", |delta| self.deltas.contains(&delta))
    }

    /// Its rates in the article's layout.
    pub fn lay_out(&self, rates: &Frame) -> Result<Table> {
        let own = self.select(rates);
        match self.number() {
            2 | 4 => rate_table(&own, &["delta", "design"], &["population", "method"]),
            6 => rate_table(&own, &["ranking", "method"], &["design"]),
            3 => rate_table(&own, &["population", "design"], &["ranking", "method"]),
            _ if self.alternatives.len() > 1 => {
                rate_table(&own, &["population", "design"], &["alternative", "method"])
            }
            _ => rate_table(&own, &["population", "design"], &["method"]),
        }
    }
}
