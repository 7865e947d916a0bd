//! A table in memory, read by the rules of a file.

use anyhow::{Result, ensure};

use crate::foundation::caution::{Caller, Caution, Code};
use crate::foundation::error::Error;
use crate::input::cells::cell::Cell;
use crate::input::cells::grid::Grid;
use crate::input::cells::numbers::DecimalMark;
use crate::input::format::{DetectionLimit, Format, Layout, SampleColumns};
use crate::input::memory::cells::Cells;
use crate::input::read_as::{LeftOut, ReadAs, quoted};
use crate::input::sample::table::read_sample;
use crate::input::sheet::Sheet;
use crate::input::words::{RANK_NAMES, is_one_of};
use crate::sampling::measurements::Measurements;

/// A data frame with a column for each rank, and perhaps others: a cycle, row names, a mean.
///
/// ```
/// use rsstilt::data::{Cells, WideTable};
///
/// let mut table = WideTable::default();
/// table.push("cycle", Cells::Numbers(&[1.0, 2.0, 3.0]));
/// table.push("high", Cells::Numbers(&[8.5, 7.1, 9.9]));
/// table.push("low", Cells::Numbers(&[2.5, 4.2]));
/// assert_eq!(table.read()?.data.counts(), [2, 3]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WideTable<'a> {
    headings: Vec<&'a str>,
    columns: Vec<Cells<'a>>,
    /// By default the highest rank that a heading names.
    pub set_size: Option<usize>,
    /// The limit of non-detects that do not state their own.
    pub detection_limit: Option<f64>,
    /// Whether yes and no count as 1 and 0.
    pub takes_answers: bool,
    /// Whether a rank may have no values, as after post-stratification.
    pub allows_empty_ranks: bool,
    /// Who reads the messages.
    pub caller: Caller,
}

/// The sample that a table holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableSample {
    /// The sample. The rows of a [`WideTable`] are numbered as in a file, where the headings are row 1.
    pub data: Measurements,
    /// What was left out, or is in doubt.
    pub warnings: Vec<String>,
    /// The same, each with its code.
    pub cautions: Vec<Caution>,
    /// Of answers like yes and no, the word for those that count as 1.
    pub counted: Option<String>,
}

impl TableSample {
    pub(super) fn new(data: Measurements, cautions: Vec<Caution>, counted: Option<&str>) -> Self {
        Self { data, warnings: Caution::texts(&cautions), cautions, counted: counted.map(String::from) }
    }
}

impl<'a> WideTable<'a> {
    /// Adds a column, which may be shorter than the others. Row names go first, under a blank heading.
    pub fn push(&mut self, heading: &'a str, cells: Cells<'a>) {
        self.headings.push(heading);
        self.columns.push(cells);
    }

    /// The sample that the command line would read from this table. Headings that say nothing, such
    /// as `a`, `b` and `c`, are taken to be the ranks in order.
    ///
    /// # Errors
    /// If the table has a row for each value and not a column for each rank, or cannot be read as a file.
    pub fn read(&self) -> Result<TableSample, Error> {
        self.read_as_file().map_err(|error| Error::Data(format!("{error:#}")))
    }

    fn read_as_file(&self) -> Result<TableSample> {
        if let Some(heading) = self.headings.iter().find(|heading| is_one_of(heading, RANK_NAMES)) {
            anyhow::bail!("column {} holds ranks, so the columns are not the ranks", quoted(heading));
        }
        let format = Format {
            decimal: Some(DecimalMark::Point),
            header_row: Some(1),
            takes_answers: self.takes_answers,
            detection_limit: self.detection_limit.map(DetectionLimit::Common),
            ..Format::default()
        };
        let stated = SampleColumns {
            set_size: self.set_size,
            allows_empty_ranks: self.allows_empty_ranks,
            is_meant_wide: true,
            ..SampleColumns::default()
        };
        let sheet =
            Sheet::new(self.grid()?, &format, ReadAs { caller: self.caller, ..ReadAs::default() }, &[])?;
        let mut reading = sheet.reading.clone();
        let data = read_sample(&sheet, &stated, &mut reading)?;
        ensure!(reading.layout != Some(Layout::Long), "it seems to have a row for each value");

        // A table has no account of its reading, so all that is left out is a warning. Some have theirs.
        let mut cautions = reading.warnings;
        let is_told = |reason| {
            reason == LeftOut::SUMMARY
                || (self.caller.is_package()
                    && [LeftOut::HEADING, LeftOut::REPEATED_HEADER].contains(&reason))
        };
        for rows in reading.rows_left_out.iter().filter(|rows| !is_told(rows.reason)) {
            cautions.push(
                Code::RowsLeftOut
                    .says(format!("left out {} row(s) of the table ({})", rows.count, rows.reason)),
            );
        }
        let is_read = |heading: &str| {
            self.takes_answers && !reading.unused_columns.iter().any(|unused| unused == heading)
        };
        let mut read = self.headings.iter().zip(&self.columns).filter(|(heading, _)| is_read(heading));
        Ok(TableSample::new(data, cautions, read.find_map(|(_, cells)| cells.counted())))
    }

    fn grid(&self) -> Result<Grid> {
        let mut grid = Grid::default();
        grid.takes_answers = self.takes_answers;
        let width = self.columns.len();
        for (column, heading) in self.headings.iter().enumerate() {
            grid.push(column, Cell::parse(heading))?;
        }
        grid.end_row(1, width)?;
        let height = self.columns.iter().map(|cells| cells.len()).max().unwrap_or(0);
        for row in 0..height {
            for (column, cells) in self.columns.iter().enumerate().filter(|(_, cells)| row < cells.len()) {
                cells.write(row, &mut grid, column)?;
            }
            grid.end_row(row + 2, width)?;
        }
        Ok(grid)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padding_is_silent_and_a_summary_is_warned_of_once() {
        let names = ["1", "2", "3", "Mean"].map(|name| Some(name.to_owned()));
        let mut table = WideTable::default();
        table.push("cycle", Cells::Texts(&names));
        table.push("rank1", Cells::Numbers(&[2.5, 4.5, f64::NAN, 3.5]));
        table.push("rank2", Cells::Numbers(&[8.5, 7.0, 10.0, 8.5]));
        let sample = table.read().unwrap();
        assert_eq!(sample.data.counts(), [2, 3]);
        assert!(matches!(&sample.warnings[..], [only] if only.contains("summary")), "{:?}", sample.warnings);
    }
}
