//! Section 5 of the article: sampling a flock of lambs, and a synthetic stand-in for it.

pub mod describe;
pub mod flock;
pub mod stand_in;

use anyhow::Result;

use crate::paper::article::lambs::describe::{SummaryCell, SummaryRow, summary_table};
use crate::paper::article::lambs::flock::{Flock, RECORDS_PART};
use crate::paper::shared::article::{DESIGNS, LAMB_RANKINGS, TABLE_6};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::console;
use crate::render::page::Page;

pub const STAGE: Stage = Stage {
    name: "lambs",
    summary: "section 5: Tables 5 and 6 and Figure 2",
    source: file!(),
    prose: include_str!("lambs.md"),
    private_part: Some(RECORDS_PART),
    compute,
    page,
    ..Stage::BLANK
};

/// What the stand-in's files start with.
const SYNTHETIC: &str = "synthetic-";

fn compute(run: &mut Output) -> Result<()> {
    analyse(run, &Flock::stand_in(run.settings.seed)?, SYNTHETIC)?;
    let Some(records) = run.private_input else {
        let has_saved = run.folder.stamp(RECORDS_PART).is_ok();
        let state = if has_saved {
            "the saved real-lamb results are left as they are"
        } else {
            "only the synthetic stand-in ran"
        };
        console::note(&format!(
            "lambs: no records, so {state}; get them with `make lambs`, or give a copy with --lambs FILE"
        ));
        return Ok(());
    };
    run.part(RECORDS_PART, |run| analyse(run, &Flock::of_records(records)?, ""))
}

fn analyse(run: &mut Output, flock: &Flock, prefix: &str) -> Result<()> {
    let scenarios = LAMB_RANKINGS.iter().flat_map(|ranking| DESIGNS.map(|design| (ranking, design)));
    let rates = run.each(scenarios, |(ranking, design)| {
        flock.scenario(ranking, design)?.sizes(run.settings, TABLE_6.tests)
    })?;
    run.save(&format!("{prefix}lambs"), &rates)?;
    run.save(&format!("{prefix}lambs-summary"), &describe::summary(flock))?;
    let mut figure = describe::figure(flock);
    if prefix == SYNTHETIC {
        figure.banners.push("Synthetic stand-in flock, not the real lambs".into());
    }
    run.draw(&format!("{prefix}figure2"), figure)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let has_records = folder.is_current(RECORDS_PART);
    page.set("has_records", has_records);
    for prefix in [SYNTHETIC].into_iter().chain(has_records.then_some("")) {
        let summary = format!("{prefix}lambs-summary");
        let rates = format!("{prefix}lambs");
        let cell = |row: SummaryRow| SummaryCell {
            variable: row.variable,
            statistic: row.statistic,
            text: row.shown(),
        };
        let cells: Vec<_> = folder.load(&summary)?.rows()?.into_iter().map(cell).collect();
        page.table(&format!("{prefix}table5"), &summary, summary_table(&cells));
        page.table(&format!("{prefix}table6"), &rates, TABLE_6.lay_out(&folder.load(&rates)?)?);
        page.figure(
            &format!("{prefix}figure2"),
            if prefix == SYNTHETIC { "data/published-lambs.csv" } else { "data/Sheep_Weight.csv" },
        );
    }
    Ok(())
}
