//! Many surveys of one population under one ranking and design, and the rows that sum them up.

use anyhow::Result;
use serde::Serialize;

use crate::foundation::caution::Code;
use crate::foundation::digits::fixed;
use crate::foundation::monitor::Monitor;
use crate::inference::mean_tests::shape;
use crate::inference::options::Options;
use crate::inference::survey::shared::Shared;
use crate::numeric::math::{quantile, share_error, sorted};
use crate::paper::extensions::coverage::interval::Interval;
use crate::paper::extensions::coverage::judge::{Judge, OF_SKEWNESS, Verdict};
use crate::paper::extensions::coverage::survey::{Ranker, Survey};
use crate::paper::extensions::coverage::truth::Truth;
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::scenario::{NamedScenario, Names};
use crate::pipeline::settings::Settings;
use crate::sampling::design::Design;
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

#[derive(Serialize)]
pub struct Summary {
    pub interval: Interval,
    #[serde(flatten)]
    pub names: Names,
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
    median_length: Option<f64>,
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
    lengths: Vec<f64>,
}

impl Tally {
    fn add(&mut self, verdict: &Verdict) {
        let says = |codes: &[Code]| verdict.codes.iter().any(|code| codes.contains(code));
        let is_warned = verdict.codes.iter().any(|&code| code != Code::RankOrder);
        self.answered += 1;
        self.too_low += usize::from(verdict.is_too_low);
        self.too_high += usize::from(verdict.is_too_high);
        self.unbounded += usize::from(verdict.length.is_infinite());
        self.warned += usize::from(is_warned);
        self.missed_unwarned += usize::from((verdict.is_too_low || verdict.is_too_high) && !is_warned);
        self.any_warning += usize::from(!verdict.codes.is_empty());
        self.heavy_tail += usize::from(says(&[Code::HeavyTail, Code::WildValue]));
        self.skewed += usize::from(says(&OF_SKEWNESS) || verdict.notes_skewness);
        self.dominant += usize::from(says(&[Code::DominantSkew]));
        self.order += usize::from(says(&[Code::RankOrder]));
        self.lengths.push(verdict.length);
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
            median_length: (self.answered > 0)
                .then(|| quantile(&sorted(self.lengths.clone()), 0.5))
                .filter(|length| length.is_finite()),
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

    /// The tables of `shape` for the designs that the wanted intervals resample.
    fn shape_tables(&self, design: &Design, settings: Settings) -> Result<Shared> {
        let n = design.total();
        let mut thin_top = design.counts().to_vec();
        thin_top[design.set_size() - 1] = 1;
        let uses = [
            (Interval::Mean, design.counts().to_vec()),
            (Interval::LopsidedShape, vec![n, n]),
            (Interval::PostStratifiedShape, vec![n]),
            (Interval::ThinTopShape, thin_top),
        ];
        let mut shared = Shared::default();
        for (_, counts) in uses.iter().filter(|(interval, _)| self.intervals.contains(interval)) {
            let design = Design::with_two_or_more(counts);
            shared.add_table(
                &design,
                shape::table(&design, settings.replicates, settings.seed, &Monitor::default())?,
            );
        }
        Ok(shared)
    }

    /// A row for each interval.
    pub fn simulate(&self, settings: Settings) -> Result<Vec<Row>> {
        let Self { truth, ranking, design, intervals } = *self;
        let named = self.scenario(design)?;
        let shared = &self.shape_tables(&named.scenario.design, settings)?;
        let options = &Options { alpha: ALPHA, ..Options::default() };
        let streams =
            Streams::new(settings.seed, &format!("coverage|{}|{}|{design}", truth.name, ranking.name));

        let mut tallies = vec![Tally::default(); Interval::ALL.len()];
        for replicate in 0..settings.replicates {
            let survey =
                Survey::draw(truth, &named.scenario.design, ranking.ranker, streams.replicate(replicate))?;
            let judge =
                Judge { survey: &survey, truth, options, shared, wanted: intervals, verdicts: Vec::new() };
            for verdict in judge.verdicts() {
                tallies[verdict.interval as usize].add(&verdict);
            }
        }
        let row = |&interval: &Interval| {
            tallies[interval as usize].row(interval, &named.names, settings.replicates)
        };
        Ok(intervals.iter().map(row).collect())
    }
}

/// Blank for the least of no shares.
pub fn shown(share: f64) -> String {
    if share.is_finite() { fixed(share, 3) } else { String::new() }
}
