//! The audit's tables: printed beside ours, and how each printed column fares.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::{fixed, in_prose};
use crate::paper::audit::ladder::Reading;
use crate::paper::audit::printed::{Cell, Printed, Tally};
use crate::paper::shared::tables::{label, pivot_table};
use crate::render::frame::Frame;
use crate::render::table::Table;

/// The printed number and ours, which is bold if they do not agree.
pub fn beside(printed: String, ours: Option<String>, agrees: Option<bool>) -> String {
    let ours = ours.unwrap_or("–".into());
    if agrees == Some(false) { format!("{printed} / **{ours}**") } else { format!("{printed} / {ours}") }
}

/// One of the article's tables, given its cells.
pub fn compared_table(cells: &Frame, number: u8) -> Result<Table> {
    let row = |cell: Cell| {
        let ours = cell.reproduced.map(|rate| fixed(rate, 3));
        let mut row = json!(cell.printed);
        row["both"] = beside(fixed(cell.printed.published, 3), ours, cell.agrees).into();
        row
    };
    let rows: Vec<_> = cells.rows()?.into_iter().map(row).collect();
    let index: &[&str] = match number {
        1 => &["population", "design"],
        3 => &["population", "ranking", "design"],
        6 => &["ranking", "method"],
        _ => &["population", "delta", "design"],
    };
    let across = if number == 6 { "design" } else { "method" };
    pivot_table(&Frame::of(&rows)?.gathered(index[1])?, index, &[across], "both", str::to_owned)
}

/// Agreement, mean z and paired z for each printed column under each reading.
pub fn column_table(columns: &Frame) -> Result<Table> {
    let mut table = Table::default().labels(&["Table", "Method"]);
    for reading in Reading::ALL {
        table = table.numbers(reading.name(), ["agree", "mean z", "paired z"]);
    }
    let shown = |z: Option<f64>| z.map_or(String::new(), |z| fixed(z, 1));
    for own in columns.groups(&["table", "method"])? {
        let mut cells = vec![own.first("table")?, label("method", &own.first("method")?)];
        for tally in own.rows::<Tally>()? {
            cells.extend([tally.shown(), shown(tally.mean_z), shown(tally.paired_rms_z)]);
        }
        table.push_in_block(cells);
    }
    Ok(table)
}

/// A cell that the as-if reading misses.
#[derive(Serialize, Deserialize)]
pub struct Miss {
    #[serde(flatten)]
    pub printed: Printed,
    pub z: f64,
    pub adopted_z: f64,
}

/// The misses of each run, under its heading.
pub fn misses_table(runs: &[(String, Vec<Miss>)]) -> Table {
    let mut table = Table::default()
        .labels(&["Replicates", "Table", "Method", "Population", "Design", "Setting"])
        .numbers("$z$", ["as-if", "adopted"]);
    for (heading, misses) in runs {
        for Miss { printed, z, adopted_z } in misses {
            let setting = if printed.delta > 0.0 {
                format!("δ = {}", printed.delta)
            } else {
                label("ranking", &printed.ranking)
            };
            table.push_in_block([
                heading.clone(),
                printed.table.to_string(),
                label("method", printed.method.name()),
                printed.population.clone(),
                printed.design.clone(),
                setting,
                in_prose(*z, 1),
                in_prose(*adopted_z, 1),
            ]);
        }
    }
    table
}
