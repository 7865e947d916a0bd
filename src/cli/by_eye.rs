//! The field sheet that `rsstilt sample` writes for ranking by eye.

use anyhow::Result;
use serde::Serialize;

use crate::cli::output::spreadsheet_text;
use crate::input::sample::units::ListedUnit;
use crate::sampling::by_eye::{FIELD_RULES, FieldSet};

#[derive(Serialize)]
pub struct SetRow {
    set: usize,
    cycle: usize,
    units: Vec<ListedUnit>,
    rank: usize,
}

/// `frame` is empty if the sets list no units.
pub fn rows(sets: &[FieldSet], frame: &[ListedUnit]) -> Vec<SetRow> {
    let row = |(number, set): (usize, &FieldSet)| SetRow {
        set: number,
        cycle: set.cycle,
        units: set.units.iter().map(|&unit| frame[unit].clone()).collect(),
        rank: set.rank,
    };
    (1..).zip(sets).map(row).collect()
}

/// The rank follows the units, so that a fold of the page can hide it while they are ranked.
pub fn as_csv(rows: &[SetRow], set_size: usize) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut headings = Vec::from(["set", "cycle", "set_size"].map(String::from));
    headings.extend((1..=rows[0].units.len()).map(|place| format!("unit_{place}")));
    headings.extend(["rank", "value", "notes"].map(String::from));
    writer.write_record(headings)?;

    let label = |unit: &ListedUnit| unit.id.as_deref().map_or(unit.row.to_string(), spreadsheet_text);
    for row in rows {
        let mut cells = Vec::from([row.set, row.cycle, set_size].map(|number| number.to_string()));
        cells.extend(row.units.iter().map(label));
        cells.extend([row.rank.to_string(), String::new(), String::new()]);
        writer.write_record(cells)?;
    }
    Ok(writer.into_inner()?)
}

pub fn rules() -> String {
    let numbered = (1..).zip(FIELD_RULES).map(|(number, rule): (usize, _)| format!("\n  {number}. {rule}"));
    format!("to keep the sample unbiased:{}", numbered.collect::<String>())
}
