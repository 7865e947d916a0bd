//! Every printed number against ours, at each step from its text to its numbers.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::mean;
use crate::paper::article::lambs::describe::{Statistic, SummaryCell, SummaryRow, Variable, summary_table};
use crate::paper::article::lambs::flock::RECORDS_PART;
use crate::paper::article::lambs::stand_in::printed_summary;
use crate::paper::audit::compared::{Miss, beside, column_table, compared_table};
use crate::paper::audit::exhibits::{Rung, ladder, power_curves, scatter, z_map};
use crate::paper::audit::ladder::{Reading, Step};
use crate::paper::audit::printed::{AGREEMENT, Audit, Cell, Printed, Tally};
use crate::paper::shared::article::{ArticleTable, DELTAS, TABLE_3};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;

pub const STAGE: Stage = Stage {
    name: "audit",
    summary: "every printed number against ours",
    source: file!(),
    prose: include_str!("cells.md"),
    needs: Audit::NEEDS,
    compute,
    page,
    ..Stage::BLANK
};

const PRINTED_COLUMNS: [&str; 7] =
    ["table", "population", "ranking", "delta", "design", "method", "published"];
const LEFT_OVER: &str = "left over";

#[derive(Serialize)]
struct ReadCell<'a> {
    reading: Reading,
    #[serde(flatten)]
    cell: &'a Cell,
    /// Why the printed rate is what it is.
    explanation: &'static str,
}

#[derive(Serialize, Deserialize)]
pub struct SummaryAuditRow {
    variable: Variable,
    statistic: Statistic,
    published: f64,
    reproduced: Option<f64>,
    agrees: Option<bool>,
}

fn explanation(adopted: &Cell, as_if: &Cell) -> &'static str {
    let Printed { table, method, .. } = adopted.printed;
    match (adopted.agrees, as_if.agrees) {
        (None, _) => "not run",
        (Some(true), _) => "reproduced",
        (_, Some(false) | None) => LEFT_OVER,
        _ if adopted.printed.is_repeated() => "repeated row",
        _ if method == MeanTest::Wt => "squared variances",
        _ if table == 4 && method == MeanTest::Pt => "no noise",
        _ if table == 4 => "no noise, standardised percentiles",
        _ => "standardised percentiles",
    }
}

/// A tally for each combination of the columns `by`, after those columns.
fn tallies(cells: &Frame, by: &[&str]) -> Result<Frame> {
    let tally = |group: &Frame| {
        let mut row = group.select(by).rows::<serde_json::Map<_, _>>()?.swap_remove(0);
        row.extend(serde_json::from_value::<serde_json::Map<_, _>>(json!(Tally::of(group)?))?);
        Ok(row)
    };
    Frame::of(&cells.groups(by)?.iter().map(tally).collect::<Result<Vec<_>>>()?)
}

fn audit_summary(folder: &Folder) -> Result<Vec<SummaryAuditRow>> {
    let ours: Vec<SummaryRow> =
        if folder.is_current(RECORDS_PART) { folder.load("lambs-summary")?.rows()? } else { Vec::new() };
    let row = |SummaryRow { variable, statistic, value: published }| {
        let reproduced = ours
            .iter()
            .find(|row| row.variable == variable && row.statistic == statistic)
            .map(|row| row.value);
        // Printed to two decimals; a value ending in 5 may have been rounded either way.
        let agrees = reproduced.map(|value| (value - published).abs() <= 0.005 + 1e-9);
        SummaryAuditRow { variable, statistic, published, reproduced, agrees }
    };
    Ok(printed_summary()?.into_iter().map(row).collect())
}

fn compute(run: &mut Output) -> Result<()> {
    let audit = Audit::load(run.folder)?;
    let steps =
        run.each(Step::ALL, |step| Ok(vec![audit.compare(|_| true, |printed| step.key(printed))?]))?;
    let under = |reading: Reading| steps[reading.step() as usize].as_slice();
    let adopted = under(Reading::Adopted);
    let as_if = under(Reading::AsIf);
    let explanations: Vec<&str> =
        adopted.iter().zip(as_if).map(|(adopted, as_if)| explanation(adopted, as_if)).collect();
    let mut rows = Vec::new();
    for &reading in Reading::ALL {
        rows.extend(under(reading).iter().zip(&explanations).map(|(cell, explanation)| ReadCell {
            reading,
            cell,
            explanation,
        }));
    }
    let cells = Frame::of(&rows)?;
    let own = cells.is("reading", Reading::Adopted);
    run.save_frame("audit", &own.select(&[&PRINTED_COLUMNS[..], &["reproduced", "z", "agrees"]].concat()))?;
    run.save_frame("audit-counts", &tallies(&own, &["table", "method"])?)?;
    run.save_frame("audit-readings", &cells)?;
    run.save_frame("audit-columns", &tallies(&cells, &["reading", "table", "method"])?)?;
    let left_over = cells.is("reading", Reading::AsIf).is("explanation", LEFT_OVER);
    run.save_frame(
        "audit-left-over",
        &left_over.select(&[&PRINTED_COLUMNS[..], &["reproduced", "z"]].concat()),
    )?;
    run.save_frame("audit-totals", &tallies(&cells, &["reading", "table"])?)?;
    run.save("audit-lambs", &audit_summary(run.folder)?)?;
    let rungs: Vec<Rung> = Step::ALL.iter().zip(&steps).map(|(&step, cells)| Rung::of(step, cells)).collect();
    run.save("audit-ladder", &rungs)?;
    run.save_frame("audit-misses", &misses(adopted, as_if)?)?;

    run.draw("ladder", ladder(&rungs))?;
    run.draw("audit", scatter(adopted))?;
    run.draw("audit-map", z_map(under))?;
    let table_2_with_sizes = ArticleTable { deltas: &DELTAS, ..ArticleTable::named("2")? };
    let curves = table_2_with_sizes.select(&run.folder.load("size-power")?);
    run.draw("power-curves", power_curves(&curves, adopted)?)
}

/// The cells that the as-if reading misses. There may be none.
fn misses(adopted: &[Cell], as_if: &[Cell]) -> Result<Frame> {
    let row = |(adopted, as_if): (&Cell, &Cell)| {
        Some(Miss { printed: as_if.printed.clone(), z: as_if.z?, adopted_z: adopted.z? })
    };
    let rows: Vec<Miss> = adopted.iter().zip(as_if).filter_map(row).collect();
    Ok(Frame::of(&rows)?.when("z", |z| z.abs() > AGREEMENT))
}

/// How Table 5 and the τ values fare; `None` without the lamb records.
pub fn summary_verdict(folder: &Folder) -> Result<Option<serde_json::Value>> {
    let rows: Vec<SummaryAuditRow> = folder.load("audit-lambs")?.rows()?;
    let describe = |row: &SummaryAuditRow| {
        let statistic = row.statistic.heading();
        let variable = row.variable.name().replace('-', " ");
        let ours = row.reproduced?;
        (!row.agrees?)
            .then(|| format!("the {statistic} of {variable} is {ours:.3}, printed as {:.2}", row.published))
    };
    let misses: Vec<String> = rows.iter().filter_map(describe).collect();
    Ok(rows
        .iter()
        .all(|row| row.agrees.is_some())
        .then(|| json!({ "all": rows.len(), "matching": rows.len() - misses.len(), "misses": misses })))
}

/// The mean printed power of `pt` in Tables 2 and 4, without the row that Table 2 repeats.
fn printed_normal_power(cells: &Frame) -> Result<[String; 2]> {
    let mut printed: Vec<Printed> = cells.is("method", MeanTest::Pt).rows()?;
    printed.retain(|cell| !Printed { table: 2, ..cell.clone() }.is_repeated_row());
    Ok([2, 4].map(|table| {
        let own = printed.iter().filter(|cell| cell.table == table);
        fixed(mean(&own.map(|cell| cell.published).collect::<Vec<_>>()), 3)
    }))
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let all = folder.load("audit-readings")?;
    let columns = folder.load("audit-columns")?;
    let cells = all.is("reading", Reading::Adopted);
    let simulated = [
        (1, "size-power"),
        (2, "size-power"),
        (3, "imperfect-ranking"),
        (4, "imperfect-ranking"),
        (6, "lambs"),
    ];
    for (number, results) in simulated {
        let own = cells.when("table", |table| table == f64::from(number));
        let tally = |cells: &Frame| Tally::of(cells).map(|tally| tally.shown());
        let tallies =
            BTreeMap::from([("all", tally(&own)?), ("pt", tally(&own.is("method", MeanTest::Pt))?)]);
        page.set(&format!("table{number}"), tallies);
        page.table(&format!("table{number}-compared"), results, compared_table(&own, number)?);
    }
    let bootstrap_tests = TABLE_3.tests.iter().filter(|test| test.resamples());
    let bootstrap = cells.when("table", |table| table == 3.0).among("method", bootstrap_tests);
    let below = bootstrap.when("difference", |difference| difference < 0.0).height()?;
    page.set("table3_bootstrap", json!({ "all": bootstrap.height()?, "below": below }));

    let literal_table6 = all.is("reading", Reading::Literal).when("table", |table| table == 6.0);
    page.set("literal_table6", Tally::of(&literal_table6)?.shown());
    page.set("printed_power", printed_normal_power(&cells)?);
    let agreeing =
        |step: Step| anyhow::Ok(folder.load("audit-ladder")?.is("step", step).numbers("agree")?[0]);
    page.set("noise_gain", (agreeing(Step::NoNoise)? - agreeing(Step::RepeatedRow)?) as i64);

    let cell = |row: SummaryAuditRow| {
        let ours = row
            .reproduced
            .map(|value| SummaryRow { variable: row.variable, statistic: row.statistic, value }.shown());
        let text = beside(fixed(row.published, 2), ours, row.agrees);
        SummaryCell { variable: row.variable, statistic: row.statistic, text }
    };
    page.table(
        "table5-compared",
        "lambs-summary",
        summary_table(&folder.load("audit-lambs")?.rows()?.into_iter().map(cell).collect::<Vec<_>>()),
    );
    page.set("table5", summary_verdict(folder)?);

    page.table("audit-counts", "audit-columns", column_table(&columns)?);
    page.set("bound", AGREEMENT.to_string());
    page.set("by_chance", fixed(Tally::of(&cells)?.misses_by_chance, 1));
    for (figure, results) in [
        ("ladder", "audit-ladder.csv"),
        ("audit", "audit.csv"),
        ("audit-map", "audit-readings.csv"),
        ("power-curves", "size-power.csv"),
    ] {
        page.figure(figure, results);
    }
    Ok(())
}
