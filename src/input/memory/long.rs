//! A data frame with a row for each value, read by the rules of a file.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};

use crate::foundation::caution::{Caller, Caution};
use crate::foundation::checks::check_positive;
use crate::foundation::error::Error;
use crate::inference::survey::groups::Group;
use crate::input::doubts::suspects::missing_codes;
use crate::input::format::{DetectionLimit, Format, SampleColumns};
use crate::input::memory::cells::Cells;
use crate::input::memory::long_sheet::{Laid, check_rank, index, position};
use crate::input::memory::ranks::{Ranks, is_rank};
use crate::input::memory::roles::{Column, Role, SetSizes};
use crate::input::memory::table::TableSample;
use crate::input::sample::groups::{Wanted, read_groups};
use crate::input::sample::table::read_sample;
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::Members;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

/// A data frame with a row for each value. Messages count its rows from 1, or for Python from 0.
///
/// ```
/// use rsstilt::data::{Cells, LongTable, Role};
///
/// let mut table = LongTable::default();
/// table.push(Role::Value, "mass", Cells::Numbers(&[2.5, 8.5, 4.2, 7.1]));
/// table.push(Role::Rank, "rank", Cells::Numbers(&[1.0, 2.0, 1.0, 2.0]));
/// assert_eq!(table.read()?.data.counts(), [2, 2]);
///
/// table.push(Role::Unnamed, "set_size", Cells::Numbers(&[3.0; 4]));
/// assert_eq!(table.read()?.data.counts(), [2, 2, 0]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LongTable<'a> {
    columns: Vec<Column<'a>>,
    /// Which rows to read; by default all.
    pub chosen: Option<Vec<bool>>,
    /// A column `set_size` must agree with them.
    pub set_sizes: SetSizes,
    /// The limit of non-detects that do not state their own.
    pub detection_limit: Option<f64>,
    /// Whether yes and no count as 1 and 0.
    pub takes_answers: bool,
    /// Whether a rank may have no values, as after post-stratification.
    pub allows_empty_ranks: bool,
    /// Whether to take the columns `ranker` and `ranker_mean` of a frame's field sheet.
    pub reads_frame_mean: bool,
    /// Whether to warn if such a sheet has a unit twice, as a correction for a finite population forbids.
    pub expects_distinct_units: bool,
    /// Who reads the messages.
    pub caller: Caller,
}

/// The samples of a [`LongTable`]'s groups.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableGroups {
    /// In the order of their levels, or else of appearance. They have no sizes.
    pub groups: Vec<Group>,
    /// What was left out, or is in doubt.
    pub cautions: Vec<Caution>,
    /// Of answers like yes and no, the word for those that count as 1.
    pub counted: Option<String>,
}

/// A group, before it is read.
struct Listed {
    level: Option<usize>,
    /// As the caller wrote it.
    name: String,
    /// As the reader has it, without spaces around it.
    label: String,
}

impl<'a> LongTable<'a> {
    /// Adds a column. All must have one length.
    pub fn push(&mut self, role: Role, heading: &'a str, cells: Cells<'a>) {
        self.columns.push(Column { role, heading, cells });
    }

    /// The sample that the command line would read from this table, except that a column which is not named can only
    /// draw a warning: see [`Role::Unnamed`].
    ///
    /// # Errors
    /// If it lacks values or ranks, has groups, or cannot be read as a file.
    pub fn read(&self) -> Result<TableSample, Error> {
        self.sample().map_err(|error| Error::Data(format!("{error:#}")))
    }

    /// The same for each of its groups.
    ///
    /// # Errors
    /// If it lacks values, ranks or groups, or cannot be read as a file.
    pub fn read_groups(&self) -> Result<TableGroups, Error> {
        self.groups().map_err(|error| Error::Data(format!("{error:#}")))
    }

    fn column(&self, role: Role) -> Option<Column<'a>> {
        self.columns.iter().copied().find(|column| column.role == role)
    }

    /// The values and their ranks, once the table is known to be whole.
    fn checked(&self) -> Result<(Cells<'a>, Ranks<'a>)> {
        let values = self.column(Role::Value).context("the values are needed")?;
        let ranks = self.column(Role::Rank).context("the ranks are needed")?;
        let height = values.cells.len();
        let lengths = self.columns.iter().map(|column| (column.heading, column.cells.len()));
        for (heading, length) in lengths.chain(self.chosen.iter().map(|chosen| ("subset", chosen.len()))) {
            ensure!(
                length == height,
                "{} has length {height}, but {heading} has length {length}",
                values.heading
            );
        }
        for column in
            self.columns.iter().filter(|column| !matches!(column.role, Role::OtherRank | Role::Unnamed))
        {
            let alike = self.columns.iter().filter(|other| other.role == column.role).count();
            ensure!(alike == 1, "another column has the role of {}", column.heading);
        }
        self.detection_limit.map_or(Ok(()), |limit| check_positive("the detection limit", limit))?;
        let is_factor = matches!(ranks.cells, Cells::Labels(labels) if labels.declares_levels());
        Ok((values.cells, Ranks::read(ranks.cells, self.chosen.as_deref().filter(|_| is_factor))?))
    }

    fn sample(&self) -> Result<TableSample> {
        ensure!(self.column(Role::Group).is_none(), "this analysis takes no groups");
        let (values, ranks) = self.checked()?;
        let set_size = self.set_sizes.of_sample(self.caller)?;
        let (data, mut cautions) = if let Some(numbers) = self.bare_numbers(values, &ranks) {
            let cautions =
                missing_codes(numbers.iter().copied(), |row| position(row, self.caller), self.caller);
            (self.of_numbers(numbers, &ranks.numbers, set_size.or(ranks.set_size))?, cautions)
        } else {
            let (sheet, stated) =
                self.sheet(&Laid::new(&self.columns, values, &ranks, self.caller)?, &ranks)?;
            let mut reading = sheet.reading.clone();
            let data = read_sample(&sheet, &SampleColumns { set_size, ..stated }, &mut reading)?;
            (data, reading.warnings)
        };
        cautions.extend(ranks.confirm_order(&[&data])?);
        Ok(TableSample::new(data, cautions, self.counted(values)))
    }

    /// Values and ranks alone, with none missing, leave nothing to interpret. They need no sheet, which would take far
    /// longer to make than a test does.
    fn bare_numbers(&self, values: Cells<'a>, ranks: &Ranks) -> Option<&'a [f64]> {
        let Cells::Numbers(numbers) = values else { return None };
        let is_bare = self.columns.len() == 2 && self.chosen.is_none() && self.detection_limit.is_none();
        (is_bare && !numbers.iter().chain(&*ranks.numbers).any(|number| number.is_nan())).then_some(numbers)
    }

    fn of_numbers(&self, values: &[f64], ranks: &[f64], set_size: Option<usize>) -> Result<Measurements> {
        if let Some(row) = ranks.iter().position(|&rank| !is_rank(rank)) {
            check_rank(ranks[row], row, self.caller)?;
        }
        let unit = |(row, (&value, &rank)): (usize, (&f64, &f64))| MeasuredUnit {
            row: Some(position(row, self.caller)),
            ..MeasuredUnit::new(rank as usize, value)
        };
        Ok(Measurements::from_units(values.iter().zip(ranks).enumerate().map(unit), set_size)?)
    }

    fn sheet(&self, laid: &Laid, ranks: &Ranks) -> Result<(Sheet, SampleColumns)> {
        let format = Format {
            header_row: Some(0),
            keeps_ranked_rows: true,
            takes_answers: self.takes_answers,
            detection_limit: self.detection_limit.map(DetectionLimit::Common),
            ..Format::default()
        };
        let stated = SampleColumns {
            implied_set_size: ranks.set_size,
            allows_empty_ranks: self.allows_empty_ranks,
            reads_frame_mean: self.reads_frame_mean,
            expects_distinct_units: self.expects_distinct_units,
            ..laid.stated()
        };
        Ok((laid.sheet(|row| self.chosen.as_ref().is_none_or(|chosen| chosen[row]), format)?, stated))
    }

    fn groups(&self) -> Result<TableGroups> {
        let (values, ranks) = self.checked()?;
        let laid = Laid::new(&self.columns, values, &ranks, self.caller)?;
        let (labels, by) =
            self.column(Role::Group).zip(laid.names(Role::Group).next()).context("the groups are needed")?;
        let (sheet, mut stated) = self.sheet(&laid, &ranks)?;

        let coded = labels.cells.coded();
        let list = |Members { label, rows }: Members| {
            let level = coded.codes[index(sheet.number(rows[0]), self.caller)];
            Listed { level, name: level.map_or(label.clone(), |level| coded.levels[level].into()), label }
        };
        let mut listed: Vec<Listed> =
            sheet.divided_by(&by)?.grouping(&sheet.rows).groups.into_iter().map(list).collect();
        listed.sort_by_key(|group| group.level);
        let names: Vec<&str> = listed.iter().map(|group| group.name.as_str()).collect();
        let set_sizes = self.set_sizes.of_groups(&names, &coded.levels, self.caller)?;
        stated.group_set_sizes = listed.iter().map(|group| group.label.clone()).zip(set_sizes).collect();

        let mut reading = sheet.reading.clone();
        let samples = read_groups(&sheet, &by, Wanted::Any, &stated, &mut reading)?;
        let mut by_label: HashMap<String, Measurements> =
            samples.into_iter().map(|sample| (sample.label, sample.data)).collect();
        let read = |group: &Listed| Some(Group::new(&group.name, by_label.remove(&group.label)?, None));
        let groups: Vec<Group> = listed.iter().filter_map(read).collect();
        let mut cautions = reading.warnings;
        cautions.extend(ranks.confirm_order(&groups.iter().map(|group| &group.data).collect::<Vec<_>>())?);
        Ok(TableGroups { groups, cautions, counted: self.counted(values).map(String::from) })
    }

    fn counted(&self, values: Cells<'a>) -> Option<&'a str> {
        self.takes_answers.then(|| values.counted()).flatten()
    }
}
