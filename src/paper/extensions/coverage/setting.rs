//! Many surveys of one population under one ranking and design, and the rows that sum them up.

use anyhow::Result;
use serde::Serialize;

use crate::foundation::digits::fixed;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::trial::Prepared;
use crate::numeric::math::share_error;
use crate::paper::extensions::coverage::interval::{Interval, Judge, ShapeTables, Verdict};
use crate::paper::extensions::coverage::survey::{Ranker, Survey};
use crate::paper::extensions::coverage::truth::Truth;
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::scenario::{NamedScenario, Names};
use crate::pipeline::settings::Settings;
use crate::sampling::streams::Streams;

/// The coverage that a 95% interval should reach.
pub const AIM: f64 = 0.93;

#[derive(Clone, Copy)]
pub struct Ranking {
    pub name: &'static str,
    pub ranker: Ranker,
}

impl Ranking {
    pub const fn noisy(name: &'static str, correlation: f64) -> Self {
        Self { name, ranker: Ranker::Noisy { correlation } }
    }
}

pub const PERFECT: Ranking = Ranking::noisy("perfect", 1.0);
pub const POOR: Ranking = Ranking::noisy("poor", 0.5);

/// The words by which each warning is known.
const ORDER: &str = "the rank means";
const HEAVY_TAIL: &str = "heavy tail";
const SKEWED: &str = "skewed";
const DOMINANT: &str = "of the variance, so Welch";

#[derive(Serialize)]
pub struct Summary {
    pub interval: Interval,
    #[serde(flatten)]
    names: Names,
    replicates: usize,
    answered: usize,
    /// From here on, shares are of the samples that were answered.
    coverage: Option<f64>,
    mcse: Option<f64>,
    warned: Option<f64>,
    unbounded: Option<f64>,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    pub summary: Summary,
    too_low: Option<f64>,
    too_high: Option<f64>,
    missed_unwarned: Option<f64>,
    any_warning: Option<f64>,
    heavy_tail: Option<f64>,
    skewed: Option<f64>,
    dominant: Option<f64>,
    order: Option<f64>,
}

/// Counts of samples, for one interval.
#[derive(Clone, Default)]
struct Tally {
    answered: usize,
    too_low: usize,
    too_high: usize,
    unbounded: usize,
    /// A warning about the order of the ranks says nothing of coverage, and does not count here.
    warned: usize,
    missed_unwarned: usize,
    any_warning: usize,
    heavy_tail: usize,
    skewed: usize,
    dominant: usize,
    order: usize,
}

impl Tally {
    fn add(&mut self, verdict: &Verdict) {
        let says = |words: &str| usize::from(verdict.warnings.iter().any(|warning| warning.contains(words)));
        let is_warned = verdict.warnings.iter().any(|warning| !warning.contains(ORDER));
        self.answered += 1;
        self.too_low += usize::from(verdict.is_too_low);
        self.too_high += usize::from(verdict.is_too_high);
        self.unbounded += usize::from(verdict.is_unbounded);
        self.warned += usize::from(is_warned);
        self.missed_unwarned += usize::from((verdict.is_too_low || verdict.is_too_high) && !is_warned);
        self.any_warning += usize::from(!verdict.warnings.is_empty());
        self.heavy_tail += says(HEAVY_TAIL);
        self.skewed += says(SKEWED);
        self.dominant += says(DOMINANT);
        self.order += says(ORDER);
    }

    fn row(&self, interval: Interval, names: &Names, replicates: usize) -> Row {
        let share = |count: usize| (self.answered > 0).then(|| count as f64 / self.answered as f64);
        let coverage = share(self.answered - self.too_low - self.too_high);
        Row {
            summary: Summary {
                interval,
                names: names.clone(),
                replicates,
                answered: self.answered,
                coverage,
                mcse: coverage.map(|coverage| share_error(coverage, self.answered)),
                warned: share(self.warned),
                unbounded: share(self.unbounded),
            },
            too_low: share(self.too_low),
            too_high: share(self.too_high),
            missed_unwarned: share(self.missed_unwarned),
            any_warning: share(self.any_warning),
            heavy_tail: share(self.heavy_tail),
            skewed: share(self.skewed),
            dominant: share(self.dominant),
            order: share(self.order),
        }
    }
}

pub struct Setting<'a> {
    pub truth: &'a Truth,
    pub ranking: Ranking,
    pub design: &'a str,
    pub intervals: &'a [Interval],
}

impl Setting<'_> {
    fn scenario(&self, design: &str) -> Result<NamedScenario> {
        NamedScenario::new(&self.truth.name, self.ranking.name, design, &self.truth.population)
    }

    fn shape_table(&self, design: &str, settings: Settings) -> Result<Vec<Prepared>> {
        Ok(self.scenario(design)?.simulation(settings, &[MeanTest::Shape]).prepare()?.prepared)
    }

    /// A row for each interval.
    pub fn simulate(&self, settings: Settings) -> Result<Vec<Row>> {
        let Self { truth, ranking, design, intervals } = *self;
        let named = self.scenario(design)?;
        let n = named.scenario.design.total();
        let mut tables = ShapeTables { first: self.shape_table(design, settings)?, second: Vec::new() };
        if intervals.contains(&Interval::LopsidedShape) {
            tables.second = self.shape_table(&format!("{n},{n}"), settings)?;
        }
        let options = Options { alpha: ALPHA, ..Options::default() };
        let streams =
            Streams::new(settings.seed, &format!("coverage|{}|{}|{design}", truth.name, ranking.name));

        let mut tallies = vec![Tally::default(); intervals.len()];
        for replicate in 0..settings.replicates {
            let survey =
                Survey::draw(truth, &named.scenario.design, ranking.ranker, streams.replicate(replicate))?;
            let judge = Judge::new(&survey, truth, &options, &tables);
            for (tally, &interval) in tallies.iter_mut().zip(intervals) {
                if let Some(verdict) = judge.verdict(interval) {
                    tally.add(&verdict);
                }
            }
        }
        let by_interval = intervals.iter().zip(&tallies);
        Ok(by_interval
            .map(|(&interval, tally)| tally.row(interval, &named.names, settings.replicates))
            .collect())
    }
}

/// Blank for the least of no shares.
pub fn shown(share: f64) -> String {
    if share.is_finite() { fixed(share, 3) } else { String::new() }
}
