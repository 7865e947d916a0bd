//! What a field sheet knows of its frame: each unit's ranker, and the ranker's mean over all units.
//!
//! They only add a recommendation, so nothing here refuses a sheet or leaves out a row.

use std::collections::HashMap;

use crate::foundation::caution::Code;
use crate::foundation::limits::MAX_MAGNITUDE;
use crate::input::cells::numbers::DecimalMark;
use crate::input::read_as::ReadAs;
use crate::input::sample::ranks::Entries;
use crate::input::sheet::Sheet;
use crate::numeric::math::{range, standard_deviation};

/// A frame that lost its used units before a top-up has a mean within so many standard deviations of the ranker.
const SAME_FRAME: f64 = 0.25;

pub struct FrameColumns {
    pub ranker: usize,
    pub mean: usize,
    mark: DecimalMark,
    /// How many rows of the whole file have each mean, whether they were selected or not.
    rows_of_frames: HashMap<String, usize>,
}

fn rows_by_mean(sheet: &Sheet, rows: impl Iterator<Item = usize>, column: usize) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    for cell in rows.map(|row| sheet.label(row, column)).filter(|cell| cell.is_number()) {
        *counts.entry(cell.text.to_owned()).or_default() += 1;
    }
    counts
}

impl FrameColumns {
    /// If the sheet has both, and they are not `taken`. The values have the decimal mark `usual`.
    pub fn find(sheet: &Sheet, taken: &[usize], usual: DecimalMark) -> Option<Self> {
        let free = |name| sheet.called(&[name]).first().copied().filter(|column| !taken.contains(column));
        let ranker = free("ranker")?;
        let mean = free("ranker_mean")?;
        let kept =
            (sheet.first_data..sheet.grid.height()).filter(|&row| !sheet.format.drops(sheet.number(row)));
        let mark = sheet.shown_mark(&sheet.rows, &[ranker, mean]).unwrap_or(usual);
        Some(Self { ranker, mean, mark, rows_of_frames: rows_by_mean(sheet, kept, mean) })
    }

    /// Gives the `entries` of this `selection` their rankers and the frame's mean, if those can be relied on.
    pub fn add_to(&self, entries: &mut Entries, selection: &Sheet, reading: &mut ReadAs) {
        // A part of a frame, such as one site, has a mean of its own, which the sheet does not know.
        let own_rows = rows_by_mean(selection, selection.rows.iter().copied(), self.mean);
        if own_rows.is_empty()
            || own_rows.iter().any(|(mean, &rows)| self.rows_of_frames.get(mean) > Some(&rows))
        {
            return;
        }
        let column = |column: usize| -> Result<Vec<f64>, String> {
            let number = |row: usize| {
                let found = selection
                    .label(row, column)
                    .number(self.mark)
                    .filter(|number| number.abs() <= MAX_MAGNITUDE);
                found.ok_or_else(|| {
                    format!(
                        "row {} has no number in column {}",
                        selection.number(row),
                        selection.title(column)
                    )
                })
            };
            entries.values.iter().map(|entry| number(entry.row)).collect()
        };
        let read = column(self.ranker).and_then(|rankers| {
            let means = column(self.mean)?;
            let (low, high) = range(means.iter().copied());
            if high - low > SAME_FRAME * standard_deviation(&rankers) {
                return Err(format!(
                    "column {} holds the means of different frames",
                    selection.title(self.mean)
                ));
            }
            Ok((rankers, means[0]))
        });
        match read {
            Ok((rankers, mean)) => {
                entries.values.iter_mut().zip(rankers).for_each(|(entry, ranker)| entry.ranker = Some(ranker));
                entries.ranker_mean = Some(mean);
            }
            Err(problem) => reading.warn(
                Code::RankerMean,
                format!("{problem}, so the mean is not adjusted by regression on the ranker, which would be more precise"),
            ),
        }
    }
}
