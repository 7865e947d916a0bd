//! The samples of a table's groups. Each is a selection from the one reading of the whole.

use anyhow::{Context, Result, bail, ensure};

use crate::foundation::caution::Code;
use crate::input::format::SampleColumns;
use crate::input::read_as::{LeftOut, ReadAs, as_argument, name_rows, quoted};
use crate::input::sample::table::Table;
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::{GroupSetSize, Grouping, Members, smaller_sets_warning};
use crate::input::words::{SummaryWord, summary_word};
use crate::sampling::measurements::Measurements;

/// More labels than this are not listed.
const MAX_LISTED: usize = 20;

/// How many groups an analysis takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Any,
    Two,
}

pub struct GroupSample {
    pub label: String,
    pub data: Measurements,
    /// Its warnings are in the reading of the whole.
    pub reading: ReadAs,
}

/// The groups that the column `by` tells apart, in order of appearance. `whole` gets every warning.
pub fn read_groups(
    sheet: &Sheet,
    by: &str,
    wanted: Wanted,
    stated: &SampleColumns,
    whole: &mut ReadAs,
) -> Result<Vec<GroupSample>> {
    let sheet = &sheet.divided_by(by)?;
    let table = Table::read(sheet, stated, whole)?;
    let grouping = sheet.grouping(&table.body.rows);
    ensure!(!grouping.groups.is_empty(), "column {by:?} holds no labels");
    if wanted == Wanted::Two {
        check_two(&grouping, by)?;
    }
    warn_of_labels(sheet, &table, &grouping, whole);

    let shared = ReadAs { warnings: Vec::new(), ..whole.clone() };
    let omissions = table.body.omitted_by_group(sheet, &grouping);
    let mut samples = Vec::new();
    for (Members { label, rows }, mut omitted) in grouping.groups.iter().zip(omissions) {
        let mut reading = shared.clone();
        if wanted == Wanted::Two {
            omitted.retain(|omission| omission.reason != LeftOut::NO_GROUP);
            let accounted = omitted.iter().flat_map(|omission| omission.rows.iter().copied());
            reading.leave_out("not selected", &sheet.numbers_outside(rows, accounted));
        }
        for omission in omitted {
            reading.leave_out(omission.reason, &sheet.numbers_of(&omission.rows));
        }
        let data = table.group(&sheet.with_rows(rows.clone()), label, &mut reading);
        let name = format!("group {}", quoted(label));
        whole.warnings.extend(reading.warnings.drain(..).map(|warning| warning.about(&name)));
        samples.push(GroupSample { label: label.clone(), data: data.context(name)?, reading });
    }
    let set_sizes: Vec<GroupSetSize> = samples.iter().map(GroupSample::set_size).collect();
    // Two samples under comparison are often of different designs.
    whole.warnings.extend(smaller_sets_warning(&set_sizes).filter(|_| wanted == Wanted::Any));
    Ok(samples)
}

impl GroupSample {
    fn set_size(&self) -> GroupSetSize<'_> {
        GroupSetSize {
            label: &self.label,
            set_size: self.data.ranks().len(),
            is_inferred: !self.reading.states_set_size,
        }
    }
}

fn warn_of_labels(sheet: &Sheet, table: &Table, grouping: &Grouping, whole: &mut ReadAs) {
    for omission in table.body.omitted.iter().filter(|omission| omission.reason == LeftOut::NO_GROUP) {
        let numbers = sheet.numbers_of(&omission.rows);
        whole.warn(
            Code::GroupLabels,
            format!("left out {}, with no group", name_rows(&numbers, numbers.len())),
        );
    }
    whole.warn_of_encoding(grouping.groups.iter().map(|group| group.label.as_str()));
    for [earlier, later] in grouping.spellings() {
        whole.warn(
            Code::GroupLabels,
            format!(
                "{} and {} count as two groups; if they are two spellings of one, correct the {}",
                quoted(&earlier.label),
                quoted(&later.label),
                sheet.caller().words("file", "data")
            ),
        );
    }
}

fn check_two(grouping: &Grouping, by: &str) -> Result<()> {
    let groups = &grouping.groups;
    if groups.len() == 2 {
        return Ok(());
    }
    let describe = |group: &Members| {
        let count = group.rows.len();
        format!("{} ({count} row{})", quoted(&group.label), if count == 1 { "" } else { "s" })
    };
    if let Some([earlier, later]) = grouping.spellings().first() {
        bail!(
            "column {by:?} holds {} and {}, which look like two spellings of one label; correct the file so that \
             each group has one",
            describe(earlier),
            describe(later)
        );
    }
    let held = groups.iter().take(MAX_LISTED).map(describe).collect::<Vec<_>>().join(", ");
    ensure!(groups.len() > 2, "--by needs exactly two groups, but column {by:?} holds only {held}");
    let has_summary = groups.iter().any(|group| summary_word(&group.label) == Some(SummaryWord::Plain));
    let by_argument = as_argument(by);
    bail!(
        "--by needs exactly two groups, but column {by:?} holds {held}; correct any that is misspelt{}, or else \
         select two with --where {by_argument}=A --where {by_argument}=B",
        if has_summary { ", leave any summary out with --drop-rows" } else { "" }
    )
}
