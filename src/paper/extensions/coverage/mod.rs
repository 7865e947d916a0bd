//! How often each interval of `estimate`, `compare`, `quantile` and `proportion` holds the truth.

mod survey;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::{range, share_error};
use crate::paper::extensions::coverage::survey::{INTERVALS, Survey, Truth};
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
/// Each ranking, with the correlation of its ranker and the value.
const RANKINGS: [(&str, f64); 2] = [("perfect", 1.0), ("poor", 0.5)];
const AIM: f64 = 0.93;

#[derive(Serialize)]
struct Row {
    interval: &'static str,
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

fn simulate(names: &Names, truth: &Truth, correlation: f64, settings: Settings) -> Result<Vec<Row>> {
    let named = NamedScenario::new(&names.population, &names.ranking, &names.design, &truth.population)?;
    let simulation = named.simulation(settings, &[MeanTest::RECOMMENDED]);
    let (prepared, options) =
        (simulation.prepare()?.prepared, Options { alpha: ALPHA, ..Options::default() });
    let streams = Streams::new(
        settings.seed,
        &format!("coverage|{}|{}|{}", names.population, names.ranking, names.design),
    );
    let mut counts = [[0; 4]; INTERVALS.len()];
    for replicate in 0..settings.replicates {
        let survey = Survey::draw(truth, &named.scenario.design, correlation, streams.replicate(replicate))?;
        for (counts, verdict) in counts.iter_mut().zip(survey.judge(truth, &options, &prepared)) {
            let events =
                verdict.map_or([false; 4], |[covers, warned, unbounded]| [true, covers, warned, unbounded]);
            counts.iter_mut().zip(events).for_each(|(count, event)| *count += usize::from(event));
        }
    }
    let row = |(interval, [answered, covered, warned, unbounded]): (&'static str, [usize; 4])| {
        let share = |count: usize| (answered > 0).then(|| count as f64 / answered as f64);
        let (coverage, replicates) = (share(covered), settings.replicates);
        let mcse = coverage.map(|coverage| share_error(coverage, answered));
        Row {
            interval,
            names: names.clone(),
            replicates,
            answered,
            coverage,
            mcse,
            warned: share(warned),
            unbounded: share(unbounded),
        }
    };
    Ok(INTERVALS.into_iter().zip(counts).map(row).collect())
}

fn compute(run: &mut Output) -> Result<()> {
    let truths = Truth::all()?;
    let scenarios = truths.iter().flat_map(|truth| {
        RANKINGS.iter().flat_map(move |ranking| DESIGNS.map(|design| (truth, ranking, design)))
    });
    let rows = run.each(scenarios, |((name, truth), &(ranking, correlation), design)| {
        let names = Names { population: (*name).into(), ranking: ranking.into(), design: design.into() };
        simulate(&names, truth, correlation, run.settings)
    })?;
    run.save(RESULTS, &rows)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    let (mut lowest, mut table) = (Vec::new(), Table::default().labels(&["Interval"]));
    table = table
        .numbers("Coverage", ["mean", "lowest"])
        .numbers("Below the aim", ["settings", "least share warned"])
        .numbers("", ["Unbounded"]);
    let shown = |share: Option<f64>| {
        share.filter(|share| share.is_finite()).map_or(String::new(), |share| fixed(share, 3))
    };
    for own in rows.groups(&["interval"])? {
        let (short, least) = (own.when("coverage", |coverage| coverage < AIM), |frame: &Frame, column| {
            frame.numbers(column).map(|all| Some(range(all).0))
        });
        table.push([
            own.first("interval")?,
            shown(own.mean("coverage")?),
            shown(least(&own, "coverage")?),
            format!("{} of {}", short.height()?, own.height()?),
            shown(least(&short, "warned")?),
            shown(own.mean("unbounded")?),
        ]);
        for cell in own.groups(&["population", "design"])? {
            let [interval, population, design] =
                ["interval", "population", "design"].map(|column| cell.first(column));
            lowest.push(json!({ "interval": interval?, "population": population?, "design": design?, "coverage": shown(least(&cell, "coverage")?) }));
        }
    }
    page.table("coverage-summary", RESULTS, table);
    let show = |cell: &str| {
        if cell.parse().is_ok_and(|coverage: f64| coverage < AIM) {
            format!("**{cell}**")
        } else {
            cell.into()
        }
    };
    page.table(
        RESULTS,
        RESULTS,
        pivot_table(&Frame::of(&lowest)?, &["interval", "population"], &["design"], "coverage", show)?,
    );
    page.set("aim", AIM);
    page.set("cells", json!({ "all": rows.height()?, "reached": rows.when("coverage", |coverage| coverage >= AIM).height()? }));
    page.set("error", shown(Some(share_error(AIM, folder.settings.replicates))));
    Ok(())
}
