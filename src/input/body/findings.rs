//! What became of each row, and what the user is told of it.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use crate::foundation::caution::Code;
use crate::input::body::rows::{Body, Omission};
use crate::input::body::verdict::{Evidence, Verdict};
use crate::input::read_as::{LeftOut, ReadAs, name_rows, quoted, rows_argument};
use crate::input::sheet::Sheet;

const KEEP_IN_MEMORY: &str = "give the values and ranks alone, to have every row read";

/// Grid rows, by what became of them.
#[derive(Default)]
pub struct Findings {
    pub data: Vec<usize>,
    pub repeated_headers: Vec<usize>,
    pub headings: Vec<usize>,
    summaries: Vec<usize>,
    doubtful: Vec<usize>,
    /// Those of the doubtful that only the user can settle.
    refused: Vec<usize>,
    /// The data under a heading that does not say what they are.
    pub unexplained: Vec<usize>,
    /// What the summaries and the doubtful rows seem to be.
    summary_names: BTreeSet<&'static str>,
    doubtful_names: BTreeSet<&'static str>,
}

impl Findings {
    pub fn record(&mut self, row: usize, verdict: Verdict, evidence: Evidence) {
        let name = evidence.arithmetic.map(|found| found.statistic.name());
        if verdict == Verdict::Summary {
            self.summaries.push(row);
            self.summary_names.extend(name);
            return;
        }
        self.data.push(row);
        if verdict != Verdict::Data {
            self.doubtful.push(row);
            self.doubtful_names.extend(name);
            self.refused.extend((verdict == Verdict::Refused).then_some(row));
        }
    }

    /// Adds what was found among the rows of one group.
    pub fn add(&mut self, group: Self) {
        self.headings.extend(group.headings);
        self.summaries.extend(group.summaries);
        self.doubtful.extend(group.doubtful);
        self.refused.extend(group.refused);
        self.summary_names.extend(group.summary_names);
        self.doubtful_names.extend(group.doubtful_names);
    }

    /// No doubt matters about these ascending rows, which will be left out anyway.
    pub fn excuse(&mut self, rows: &[usize]) {
        self.data.extend(self.summaries.extract_if(.., |row| rows.binary_search(row).is_ok()));
        self.data.sort_unstable();
        for doubts in [&mut self.doubtful, &mut self.refused] {
            doubts.retain(|row| rows.binary_search(row).is_err());
        }
    }

    /// Leaves each row with one finding, in order.
    fn settle(&mut self) {
        let omitted: BTreeSet<usize> = self.summaries.iter().chain(&self.headings).copied().collect();
        for rows in [&mut self.data, &mut self.doubtful, &mut self.refused, &mut self.unexplained] {
            rows.retain(|row| !omitted.contains(row));
        }
        for rows in [&mut self.headings, &mut self.summaries, &mut self.doubtful] {
            rows.sort_unstable();
            rows.dedup();
        }
    }

    /// Warns of each finding, and gives the body.
    pub fn report(mut self, sheet: &Sheet, reading: &mut ReadAs) -> Result<Body> {
        self.settle();
        let rows_named = |rows: &[usize]| name_rows(&sheet.numbers_of(rows), rows.len());
        let argument = |rows: &[usize]| rows_argument(&sheet.numbers_of(rows));
        let choices = |rows: &[usize]| {
            sheet.caller().words(
                format!(
                    "--drop-rows {0} leaves {1} out, and --keep-rows {0} confirms {1}",
                    argument(rows),
                    pronoun(rows)
                ),
                format!("leave {} out of the data, or else {KEEP_IN_MEMORY}", pronoun(rows)),
            )
        };
        let doubtful = &self.doubtful;
        if !self.refused.is_empty() {
            bail!(
                "there is likely a total of other rows in {}, though shaped like the data; {}",
                rows_named(doubtful),
                choices(doubtful)
            );
        }

        if !self.summaries.is_empty() {
            reading.warn(
                Code::RowsLeftOut,
                format!(
                    "left out {} as a summary of other rows{}; {}",
                    rows_named(&self.summaries),
                    in_brackets(&self.summary_names),
                    sheet.caller().words("--keep-rows overrides this", KEEP_IN_MEMORY)
                ),
            );
        }
        if !doubtful.is_empty() {
            reading.warn(
                Code::DoubtfulRows,
                format!(
                    "read {} as data, though {} may summarise other rows{}; {}",
                    rows_named(doubtful),
                    if doubtful.len() == 1 { "it" } else { "they" },
                    in_brackets(&self.doubtful_names),
                    choices(doubtful)
                ),
            );
        }
        if let Some(&first) = self.unexplained.first() {
            let heading = self.headings.iter().rfind(|&&heading| heading < first);
            let text = heading
                .into_iter()
                .flat_map(|&heading| sheet.grid.cells(heading))
                .map(|cell| cell.text)
                .collect::<Vec<_>>()
                .join(", ");
            reading.warn(
                Code::DoubtfulRows,
                format!(
                    "what stands under the heading {} is read as more of the same data; {}",
                    quoted(&text),
                    choices(&self.unexplained)
                ),
            );
        }
        // A file's account of its reading lists them, and a data frame has none.
        let wordy = [&self.headings[..], &self.repeated_headers].concat();
        if sheet.caller().is_package() && !wordy.is_empty() {
            reading
                .warn(Code::RowsLeftOut, format!("left out {}, with words and no value", rows_named(&wordy)));
        }
        let omitted = vec![
            Omission { reason: LeftOut::SUMMARY, rows: self.summaries },
            Omission { reason: LeftOut::HEADING, rows: self.headings },
            Omission { reason: LeftOut::REPEATED_HEADER, rows: self.repeated_headers },
        ];
        Ok(Body { rows: self.data, omitted })
    }
}

fn pronoun(rows: &[usize]) -> &'static str {
    if rows.len() == 1 { "it" } else { "them" }
}

fn in_brackets(names: &BTreeSet<&str>) -> String {
    if names.is_empty() {
        String::new()
    } else {
        format!(" ({})", Vec::from_iter(names.iter().copied()).join(", "))
    }
}
