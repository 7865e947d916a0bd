//! How often each interval of `estimate`, `compare`, `quantile` and `proportion` holds the truth.

mod interval;
mod judge;
mod real;
mod setting;
mod skewness;
mod survey;
mod truth;

use anyhow::Result;
use serde_json::json;

use crate::numeric::math::share_error;
use crate::paper::extensions::coverage::interval::Interval;
use crate::paper::extensions::coverage::setting::{AIM, PERFECT, POOR, Setting, shown};
use crate::paper::extensions::coverage::truth::Truth;
use crate::paper::shared::tables::pivot_table;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;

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
/// The rows of `coverage.csv` are released, so later intervals are judged by `real` alone.
const INTERVALS: &[Interval] = Interval::ALL.split_at(Interval::ProportionNearFifth as usize + 1).0;

fn compute(run: &mut Output) -> Result<()> {
    let truths = [Truth::normal()?, Truth::exponential()?, Truth::poisson()?];
    let mut settings = Vec::new();
    for truth in &truths {
        for ranking in [PERFECT, POOR] {
            settings.extend(DESIGNS.map(|design| Setting { truth, ranking, design, intervals: INTERVALS }));
        }
    }
    let rows = run.each(settings, |setting| setting.simulate(run.settings))?;
    run.save(RESULTS, &rows.iter().map(|row| &row.summary).collect::<Vec<_>>())?;
    real::compute(run)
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
    real::page(folder, page)
}
