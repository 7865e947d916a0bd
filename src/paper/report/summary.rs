//! The report's own values and tables, which set this run beside the precise one and other seeds.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::{fixed, grouped, percent};
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::range;
use crate::paper::audit::cells::summary_verdict;
use crate::paper::audit::claims::ClaimRow;
use crate::paper::audit::compared::misses_table;
use crate::paper::audit::discrepancies::Fits;
use crate::paper::audit::ladder::{Reading, Step};
use crate::paper::audit::level::{mean_size, sizes};
use crate::paper::audit::statements::{CLAIMS, Source};
use crate::paper::audit::variances::WidestMisses;
use crate::paper::extensions::theory::level::SlopeRow;
use crate::paper::precise::Precise;
use crate::pipeline::folder::Folder;
use crate::pipeline::settings::Settings;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::{Align, Table};

/// This run, or the precise one.
enum Run<'a> {
    Own(&'a Folder),
    Precise(&'a Precise),
}

impl Run<'_> {
    fn load(&self, stem: &str) -> Result<Frame> {
        match self {
            Self::Own(folder) => folder.load(stem),
            Self::Precise(precise) => precise.load(stem),
        }
    }

    fn replicates(&self) -> String {
        grouped(match self {
            Self::Own(folder) => folder.settings.replicates,
            Self::Precise(precise) => precise.settings.replicates,
        })
    }

    fn agreeing(&self, step: Step) -> Result<usize> {
        Ok(self.load("audit-ladder")?.is("step", step).numbers("agree")?[0] as usize)
    }
}

/// What the prose says of one run.
#[derive(Serialize)]
struct Figures {
    replicates: String,
    compared: usize,
    /// The rates that agree after each step, by its name with underscores.
    after: BTreeMap<String, usize>,
    /// The cells that the last step misses, and those of them that the adopted reading misses too.
    misses: usize,
    left_over: usize,
    slope: String,
}

fn figures(run: &Run) -> Result<Figures> {
    let slopes: Vec<SlopeRow> = run.load("theory-slopes")?.is("method", MeanTest::Eat).rows()?;
    let after = |&step: &Step| Ok((step.name().replace('-', "_"), run.agreeing(step)?));
    Ok(Figures {
        replicates: run.replicates(),
        compared: run.load("audit-ladder")?.numbers("compared")?[0] as usize,
        after: Step::ALL.iter().map(after).collect::<Result<_>>()?,
        misses: run.load("audit-misses")?.height()?,
        left_over: run.load("audit-left-over")?.height()?,
        slope: slopes.last().context("theory-slopes.csv is empty")?.shown(),
    })
}

pub fn summarise(folder: &Folder, page: &mut Page) -> Result<()> {
    let settings = folder.settings;
    let precise = Precise::beside(folder);
    let runs: Vec<Run> = [Run::Own(folder)].into_iter().chain(precise.as_ref().map(Run::Precise)).collect();
    page.set("run", figures(&runs[0])?);
    page.set("precise", runs.get(1).map(figures).transpose()?);
    page.set(
        "settings",
        json!({
            "scale": settings.scale(),
            "seed": settings.seed,
            "reduced": settings.reduced_label(),
            "is_default": settings == Settings::ARTICLE,
        }),
    );
    let failing = |headlines: Frame| headlines.when("holds", |holds| holds == 0.0).texts("statement");
    page.set("failing", failing(folder.load("headlines")?)?);
    let at_other_seeds = precise.as_ref().map(|precise| failing(precise.load_seeds("headlines")?));
    page.set("failing_at_other_seeds", at_other_seeds.transpose()?);
    let scenarios = sizes(folder, "guidance")?;
    let lower_tail =
        |test: MeanTest| Ok((test.name(), fixed(mean_size(&scenarios, test, Alternative::Less)?, 3)));
    let compared = [MeanTest::Ear, MeanTest::Wt, MeanTest::Edf, MeanTest::Shape];
    page.set("lower_tail", compared.into_iter().map(lower_tail).collect::<Result<BTreeMap<_, _>>>()?);
    page.set("table5", summary_verdict(folder)?);
    page.set("lead", Fits::load(folder)?.lead()?);
    page.set("variance_miss", percent(WidestMisses::of(folder)?.to_estimate));

    page.table("ladder-steps", "audit-ladder", ladder_table(&runs, precise.as_ref())?);
    page.table("verdict", "audit-totals", totals_table(&runs)?);
    page.table("claim-verdicts", "claims", verdicts_table(folder, precise.as_ref())?);
    let misses = |run: &Run| Ok((run.replicates(), run.load("audit-misses")?.rows()?));
    page.table(
        "audit-misses",
        "audit-misses",
        misses_table(&runs.iter().map(misses).collect::<Result<Vec<_>>>()?),
    );
    Ok(())
}

fn ladder_table(runs: &[Run], precise: Option<&Precise>) -> Result<Table> {
    let mut table = Table::default()
        .labels(&[""])
        .column("", "The text says", Align::Wrapped(0.29))
        .column("", "We do instead", Align::Wrapped(0.29))
        .labels(&["Fitted"])
        .numbers("Rates that agree", [runs[0].replicates()]);
    if let Some(precise) = runs.get(1) {
        table = table.numbers("Rates that agree", ["five seeds".into(), precise.replicates()]);
    }
    let seeds = precise.map(|precise| precise.load_seeds("audit-ladder")).transpose()?;
    for (number, &step) in Step::ALL.iter().enumerate() {
        let wording = step.wording();
        let is_named = Reading::ALL.iter().any(|reading| reading.step() == step);
        let count = |run: &Run| {
            run.agreeing(step).map(|count| if is_named { format!("**{count}**") } else { count.to_string() })
        };
        let fitted = match (step, wording.is_fitted) {
            (Step::Text, _) => "",
            (_, true) => "yes",
            (_, false) => "no",
        };
        let mut cells = vec![
            number.to_string(),
            wording.text_says.into(),
            wording.we_do.into(),
            fitted.into(),
            count(&runs[0])?,
        ];
        if let (Some(seeds), Some(precise)) = (&seeds, runs.get(1)) {
            let (least, most) = range(seeds.is("step", step).numbers("agree")?);
            cells.extend([format!("{least}–{most}"), count(precise)?]);
        }
        table.push(cells);
        if is_named && step != Reading::AsIf.step() {
            table.rule_below();
        }
    }
    Ok(table)
}

/// The rates that agree, by table, under each reading at each scale.
fn totals_table(runs: &[Run]) -> Result<Table> {
    let subjects = [
        ("1, size", 1..=1),
        ("2, power", 2..=2),
        ("3, size under noise", 3..=3),
        ("4, power under noise", 4..=4),
        ("6, size on the lambs", 6..=6),
        ("**All**", 1..=6),
    ];
    let mut table = Table::default().labels(&["Table"]).numbers("", ["Rates"]);
    for run in runs {
        table = table.numbers(
            &format!("{} replicates", run.replicates()),
            Reading::ALL.iter().map(|reading| reading.name()),
        );
    }
    let totals = runs.iter().map(|run| run.load("audit-totals")).collect::<Result<Vec<_>>>()?;
    for (name, numbers) in subjects {
        let sum = |totals: &Frame, reading: Reading, column| {
            let own = totals.is("reading", reading).when("table", |table| numbers.contains(&(table as u8)));
            own.numbers(column).map(|counts| counts.iter().sum::<f64>().to_string())
        };
        let mut cells = vec![name.into(), sum(&totals[0], Reading::Adopted, "compared")?];
        for totals in &totals {
            for &reading in Reading::ALL {
                cells.push(sum(totals, reading, "agree")?);
            }
        }
        table.push(cells);
    }
    Ok(table)
}

/// Each claim's verdict at every seed, or what we found where a margin of ours would decide it.
fn verdicts_table(folder: &Folder, precise: Option<&Precise>) -> Result<Table> {
    let heading = if precise.is_some() { "At five seeds" } else { "Verdict" };
    let mut table = Table::default().column("", "Claim", Align::Wrapped(0.42)).labels(&["Section"]).column(
        "",
        heading,
        Align::Wrapped(0.29),
    );
    if let Some(precise) = precise {
        table = table.labels(&[&format!("At {}", grouped(precise.settings.replicates))]);
    }
    let ordinary = precise.map_or_else(|| folder.load("claims"), |precise| precise.load_seeds("claims"))?;
    let larger = precise.map(|precise| precise.load("claims")).transpose()?;
    for source in Source::ALL {
        table.push_heading(source.heading());
        for claim in CLAIMS.iter().filter(|claim| claim.source == source) {
            let verdicts = |claims: &Frame| anyhow::Ok(tally_verdicts(&claims.is("claim", claim.id).rows()?));
            let mut cells = vec![claim.statement.into(), claim.section.into()];
            cells.push(
                claim.finding.map_or_else(|| verdicts(&ordinary), |finding| Ok(format!("*{finding}*")))?,
            );
            if let Some(larger) = &larger {
                cells.push(if claim.finding.is_some() { String::new() } else { verdicts(larger)? });
            }
            table.push(cells);
        }
    }
    Ok(table)
}

/// "supported", or "supported (3), mostly (2)" where the seeds differ.
fn tally_verdicts(rows: &[ClaimRow]) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for row in rows {
        *counts.entry(row.shown()).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    match counts[..] {
        [(verdict, _)] => verdict.into(),
        _ => counts
            .iter()
            .map(|(verdict, count)| format!("{verdict} ({count})"))
            .collect::<Vec<_>>()
            .join(", "),
    }
}
