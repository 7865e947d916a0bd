//! How often each interval of `estimate`, `compare`, `quantile` and `proportion` holds the truth.

mod survey;
mod truth;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::share_error;
use crate::paper::extensions::coverage::survey::{Interval, Survey, Verdict};
use crate::paper::extensions::coverage::truth::Truth;
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::scenario::{NamedScenario, Names};
use crate::paper::shared::tables::pivot_table;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;
use crate::sampling::streams::Streams;

pub const STAGE: Stage = Stage {
    name: "coverage",
    summary: "the coverage of the intervals beyond the test of one mean",
    source: file!(),
    prose: include_str!("coverage.md"),
    compute,
    page,
    ..Stage::BLANK
};

const RESULTS: &str = "coverage";
/// Three, five and ten cycles, and two unbalanced designs.
const DESIGNS: [&str; 5] = ["3,3,3", "5,5,5", "10,10,10", "3,4,8", "10,6,4"];
const RANKINGS: [Ranking; 2] =
    [Ranking { name: "perfect", correlation: 1.0 }, Ranking { name: "poor", correlation: 0.5 }];
const AIM: f64 = 0.93;

struct Ranking {
    name: &'static str,
    /// Of the ranker and the value.
    correlation: f64,
}

#[derive(Serialize)]
struct Row {
    interval: Interval,
    #[serde(flatten)]
    names: Names,
    replicates: usize,
    answered: usize,
    /// The next four are shares of the samples that were answered.
    coverage: Option<f64>,
    mcse: Option<f64>,
    warned: Option<f64>,
    unbounded: Option<f64>,
}

/// Counts of samples, for one interval.
#[derive(Clone, Default)]
struct Tally {
    answered: usize,
    covered: usize,
    warned: usize,
    unbounded: usize,
}

impl Tally {
    fn add(&mut self, verdict: &Verdict) {
        self.answered += 1;
        self.covered += usize::from(verdict.covers);
        self.warned += usize::from(verdict.is_warned);
        self.unbounded += usize::from(verdict.is_unbounded);
    }

    fn row(&self, interval: Interval, names: &Names, replicates: usize) -> Row {
        let share = |count: usize| (self.answered > 0).then(|| count as f64 / self.answered as f64);
        let coverage = share(self.covered);
        Row {
            interval,
            names: names.clone(),
            replicates,
            answered: self.answered,
            coverage,
            mcse: coverage.map(|coverage| share_error(coverage, self.answered)),
            warned: share(self.warned),
            unbounded: share(self.unbounded),
        }
    }
}

fn simulate(truth: &Truth, ranking: &Ranking, design: &str, settings: Settings) -> Result<Vec<Row>> {
    let named = NamedScenario::new(truth.name, ranking.name, design, &truth.population)?;
    let simulation = named.simulation(settings, &[MeanTest::RECOMMENDED]);
    let prepared = simulation.prepare()?.prepared;
    let options = Options { alpha: ALPHA, ..Options::default() };
    let streams = Streams::new(settings.seed, &format!("coverage|{}|{}|{design}", truth.name, ranking.name));

    let mut tallies = vec![Tally::default(); Interval::ALL.len()];
    for replicate in 0..settings.replicates {
        let survey =
            Survey::draw(truth, &named.scenario.design, ranking.correlation, streams.replicate(replicate))?;
        for (tally, verdict) in tallies.iter_mut().zip(survey.judge(truth, &options, &prepared)) {
            if let Some(verdict) = verdict {
                tally.add(&verdict);
            }
        }
    }
    let by_interval = Interval::ALL.iter().zip(&tallies);
    Ok(by_interval.map(|(&interval, tally)| tally.row(interval, &named.names, settings.replicates)).collect())
}

fn compute(run: &mut Output) -> Result<()> {
    let truths = Truth::all()?;
    let scenarios = truths.iter().flat_map(|truth| {
        RANKINGS.iter().flat_map(move |ranking| DESIGNS.map(|design| (truth, ranking, design)))
    });
    let rows =
        run.each(scenarios, |(truth, ranking, design)| simulate(truth, ranking, design, run.settings))?;
    run.save(RESULTS, &rows)
}

/// Blank for the least of no shares.
fn shown(share: f64) -> String {
    if share.is_finite() { fixed(share, 3) } else { String::new() }
}

/// Each interval over all settings.
fn summary_table(rows: &Frame) -> Result<Table> {
    let mut table = Table::default()
        .labels(&["Interval"])
        .numbers("Coverage", ["mean", "lowest"])
        .numbers("Below the aim", ["settings", "least share warned"])
        .numbers("", ["Unbounded"]);
    for own in rows.groups(&["interval"])? {
        let short = own.when("coverage", |coverage| coverage < AIM);
        table.push([
            own.first("interval")?,
            own.mean("coverage")?.map_or(String::new(), shown),
            shown(own.least("coverage")?),
            format!("{} of {}", short.height()?, own.height()?),
            shown(short.least("warned")?),
            own.mean("unbounded")?.map_or(String::new(), shown),
        ]);
    }
    Ok(table)
}

/// The lower of the two rankings' coverages, in bold if it is below the aim.
fn lowest_table(rows: &Frame) -> Result<Table> {
    let mut lowest = Vec::new();
    for cell in rows.gathered("interval")?.groups(&["interval", "population", "design"])? {
        lowest.push(json!({
            "interval": cell.first("interval")?,
            "population": cell.first("population")?,
            "design": cell.first("design")?,
            "coverage": shown(cell.least("coverage")?),
        }));
    }
    let show = |cell: &str| {
        let is_short = cell.parse().is_ok_and(|coverage: f64| coverage < AIM);
        if is_short { format!("**{cell}**") } else { cell.into() }
    };
    pivot_table(&Frame::of(&lowest)?, &["interval", "population"], &["design"], "coverage", show)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    page.table("coverage-summary", RESULTS, summary_table(&rows)?);
    page.table(RESULTS, RESULTS, lowest_table(&rows)?);
    page.set("aim", AIM);
    let reached = rows.when("coverage", |coverage| coverage >= AIM);
    page.set("cells", json!({ "all": rows.height()?, "reached": reached.height()? }));
    page.set("error", shown(share_error(AIM, folder.settings.replicates)));
    Ok(())
}
