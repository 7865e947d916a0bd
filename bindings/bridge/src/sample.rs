//! Samples from their arguments: columns of values and ranks, or a table with a column for each rank.

use std::borrow::Cow;

use rsstilt::data::{
    Cells, GroupSetSize, Grouping, Measured, MeasuredUnit, Measurements, Members, OtherRanker, WideTable,
    read_value, smaller_sets_warning,
};
use rsstilt::{Caution, Code};

use crate::arguments::{Argument, Arguments, required};
use crate::failure::{Failure, Result, refuse};
use crate::labels::{Labels, Ranks};

/// Those that have an entry for each value.
const COLUMNS: [&str; 6] = ["ranker", "cycle", "below", "keep", "group", "other_ranks"];

/// The one sample. Leaving a missing value out adds to `cautions`.
pub fn measurements(arguments: Arguments, cautions: &mut Vec<Caution>) -> Result<Measurements> {
    if arguments.has("table") {
        return from_table(arguments, cautions);
    }
    let columns = Columns::read(arguments, cautions)?;
    columns.sample(0..columns.values.len(), arguments.count("set_size")?, cautions)
}

pub struct NamedSample {
    pub name: String,
    pub data: Measurements,
}

/// A sample for each level of `group` that occurs, in the order of the levels.
pub fn groups(arguments: Arguments, cautions: &mut Vec<Caution>) -> Result<Vec<NamedSample>> {
    if arguments.has("table") {
        return refuse("groups need a column of values and one of ranks");
    }
    let columns = Columns::read(arguments, cautions)?;
    let group = Labels::read(required("group", arguments.given("group"))?)?;
    columns.check_length("group", group.codes.len())?;
    let label =
        |index: usize| group.level(index).map(|level| group.levels[level]).filter(|label| !label.is_empty());
    let kept = (0..group.codes.len()).filter(|&index| columns.is_kept(index));
    let Grouping { mut groups, unlabelled, .. } = Grouping::of(kept.map(|index| (index, label(index))));
    groups.sort_by_key(|members| group.level(members.rows[0]));
    if !unlabelled.is_empty() && !columns.omits {
        cautions.push(Code::GroupLabels.says(format!("left out {} with a missing group", unlabelled.len())));
    }

    let set_sizes = arguments.numbers("set_size")?.unwrap_or_default();
    if (set_sizes.len() > 1 && set_sizes.len() != groups.len())
        || set_sizes.iter().any(|size| size.fract() != 0.0)
    {
        return refuse("set_size must be one whole number, or one for each group");
    }
    let mut samples = Vec::new();
    for Members { label: name, rows, .. } in groups {
        let set_size = set_sizes.get(samples.len()).or(set_sizes.first()).map(|&size| size as usize);
        let data = columns.sample(rows.into_iter(), set_size, cautions);
        let data = data.map_err(|failure| failure.reworded(|text| format!("group {name:?}: {text}")))?;
        samples.push(NamedSample { name, data });
    }
    let is_inferred = set_sizes.is_empty();
    let own_sizes = samples.iter().map(|sample| GroupSetSize {
        label: &sample.name,
        set_size: sample.data.ranks().len(),
        is_inferred,
    });
    cautions.extend(smaller_sets_warning(&own_sizes.collect::<Vec<_>>()));
    Ok(samples)
}

/// A row for each value.
struct Columns<'a> {
    origin: usize,
    /// A non-detect has its limit here.
    values: Cow<'a, [f64]>,
    /// 1 for a non-detect.
    below: Option<Cow<'a, [f64]>>,
    ranks: Ranks<'a>,
    rankers: Option<&'a [f64]>,
    cycles: Option<Labels<'a>>,
    /// 1 for a row to use.
    keep: Option<&'a [f64]>,
    /// Whether the caller asked for incomplete rows to be left out, and so needs no warning.
    omits: bool,
    others: Vec<OtherColumn<'a>>,
}

struct OtherColumn<'a> {
    name: &'a str,
    ranks: Cow<'a, [f64]>,
}

impl<'a> Columns<'a> {
    fn read(arguments: Arguments<'a>, cautions: &mut Vec<Caution>) -> Result<Self> {
        let ranks = Ranks::read(required("ranks", arguments.given("ranks"))?)?;
        let mut others = Vec::new();
        for (name, column) in arguments.part("other_ranks").parts {
            others.push(OtherColumn { name, ranks: ranks.read_alike(column)? });
        }
        let mut columns = Self {
            origin: arguments.origin(),
            values: Cow::default(),
            below: arguments.column("below")?.map(Cow::from),
            ranks,
            rankers: arguments.column("ranker")?,
            cycles: arguments.given("cycle").map(Labels::read).transpose()?,
            keep: arguments.column("keep")?,
            omits: arguments.flag("omits")?,
            others,
        };
        match required("values", arguments.given("values"))? {
            Argument::Texts(texts) => columns.read_texts(texts, arguments.number("detection_limit")?)?,
            _ => columns.values = required("values", arguments.column("values")?)?.into(),
        }
        columns.check_lengths()?;
        columns.settle_limits(arguments.number("detection_limit")?)?;
        if columns.ranks.may_be_alphabetical {
            cautions.push(Code::RankLabels.says(columns.confirm_order()?));
        }
        Ok(columns)
    }

    /// Text serves only where numbers cannot, so that a column that was misread is noticed.
    fn read_texts(&mut self, texts: &[Option<String>], detection_limit: Option<f64>) -> Result<()> {
        let mut below = Vec::new();
        for (position, text) in (self.origin..).zip(texts) {
            let read = read_value(text.as_deref().unwrap_or(""), detection_limit).map_err(|error| {
                let reason =
                    error.to_string().replace("--detection-limit", "the argument for a detection limit");
                Failure::Input(format!(
                    "values must be numeric, or non-detects; at position {position}, {reason}"
                ))
            })?;
            below.push(f64::from(matches!(read, Some(Measured::Below(_)))));
            self.values.to_mut().push(match read {
                Some(Measured::Value(number) | Measured::Below(number)) => number,
                _ => f64::NAN,
            });
        }
        if self.below.is_some() || (!below.contains(&1.0) && detection_limit.is_none()) {
            return refuse(
                "values must be numeric: text is not a number, and serves only to mark non-detects, as \"<0.5\" does",
            );
        }
        self.below = Some(below.into());
        Ok(())
    }

    /// A non-detect whose value is missing or 0 has the common limit.
    fn settle_limits(&mut self, detection_limit: Option<f64>) -> Result<()> {
        for (index, &below) in self.below.iter().flat_map(|below| below.iter()).enumerate() {
            let position = self.origin + index;
            let value = self.values[index];
            if below != 0.0 && below != 1.0 && !value.is_nan() {
                return refuse(format!("below must be true or false, but is not at position {position}"));
            }
            if below == 1.0 && (value.is_nan() || value == 0.0) {
                let limit = required(
                    &format!("for the non-detect at position {position}, a detection limit"),
                    detection_limit,
                )?;
                self.values.to_mut()[index] = limit;
            }
        }
        Ok(())
    }

    fn check_length(&self, name: &str, length: usize) -> Result<()> {
        if length == self.values.len() {
            return Ok(());
        }
        refuse(format!("values has length {}, but {name} has length {length}", self.values.len()))
    }

    fn check_lengths(&self) -> Result<()> {
        let columns = [
            ("ranks", Some(&self.ranks.numbers[..])),
            ("ranker", self.rankers),
            ("below", self.below.as_deref()),
            ("cycle", self.cycles.as_ref().map(|cycles| cycles.codes)),
            ("subset", self.keep),
        ];
        let others = self.others.iter().map(|other| (other.name, Some(&other.ranks[..])));
        columns.into_iter().chain(others).try_for_each(|(name, column)| {
            column.map_or(Ok(()), |column| self.check_length(name, column.len()))
        })
    }

    /// Levels like fair, good and poor stand only if the values rise with them.
    fn confirm_order(&self) -> Result<String> {
        let data = self.sample(0..self.values.len(), None, &mut Vec::new())?;
        let measured = data.ranks().iter().filter(|rank| !rank.is_empty());
        let order =
            format!("the levels of the ranks are in the alphabetical order {}", self.ranks.names.join(" < "));
        if measured.map(|rank| rank.iter().sum::<f64>() / rank.len() as f64).is_sorted() {
            return Ok(format!("{order}; check that it is from lowest to highest"));
        }
        refuse(format!(
            "{order}, in which the values do not rise; list them from lowest to highest, or give numbers"
        ))
    }

    fn is_kept(&self, index: usize) -> bool {
        self.keep.is_none_or(|keep| keep[index] == 1.0)
    }

    /// A regression leaves out a unit without its ranker.
    fn is_complete(&self, index: usize) -> bool {
        !self.values[index].is_nan()
            && !self.ranks.numbers[index].is_nan()
            && self.rankers.is_none_or(|rankers| !rankers[index].is_nan())
    }

    fn check_rank(&self, rank: f64, index: usize) -> Result<()> {
        if rank >= 1.0 && (rank as u64) as f64 == rank {
            return Ok(());
        }
        refuse(format!(
            "the rank at position {} is {rank}; ranks are whole numbers from 1 up",
            self.origin + index
        ))
    }

    #[inline]
    fn unit(&self, index: usize) -> MeasuredUnit {
        let value = self.values[index];
        let mut unit = MeasuredUnit::new(self.ranks.numbers[index] as usize, value);
        unit.row = Some(self.origin + index);
        unit.ranker = self.rankers.map(|rankers| rankers[index]);
        unit.cycle = self.cycles.as_ref().and_then(|cycles| cycles.level(index));
        unit.limit = self.below.as_ref().filter(|below| below[index] == 1.0).map(|_| value);
        unit
    }

    /// The sample in these rows.
    fn sample(
        &self,
        rows: impl Iterator<Item = usize> + Clone,
        set_size: Option<usize>,
        cautions: &mut Vec<Caution>,
    ) -> Result<Measurements> {
        let wanted = || rows.clone().filter(|&index| self.is_kept(index));
        let mut missing = Vec::new();
        let mut highest = 0.0;
        for index in wanted() {
            let rank = self.ranks.numbers[index];
            if !self.is_complete(index) {
                missing.push(self.origin + index);
                // As in a file, a rank counts even if all its values are missing.
                highest = rank.max(highest);
                continue;
            }
            self.check_rank(rank, index)?;
            if self.cycles.as_ref().is_some_and(|cycles| cycles.level(index).is_none()) {
                return refuse(format!("cycle is missing at position {}", self.origin + index));
            }
        }
        let used = || wanted().filter(|&index| self.is_complete(index));
        let mut set_size = set_size.or(self.ranks.set_size);
        if let Some(first) = missing.first() {
            let count = missing.len();
            let warning =
                format!("left out {count} with a missing value or rank, the first at position {first}");
            cautions.extend((!self.omits).then(|| Code::MissingValues.says(warning)));
            set_size = set_size.or(used().map(|index| self.ranks.numbers[index].max(highest) as usize).max());
        }
        let units = used().map(|index| self.unit(index));
        if self.others.is_empty() {
            return Ok(Measurements::from_units(units, set_size)?);
        }
        let mut others = Vec::new();
        for OtherColumn { name, ranks } in &self.others {
            let given = |index: usize| Some(ranks[index]).filter(|rank| !rank.is_nan());
            used().try_for_each(|index| given(index).map_or(Ok(()), |rank| self.check_rank(rank, index)))?;
            others.push(OtherRanker::new(
                *name,
                used().map(|index| given(index).map(|rank| rank as usize)).collect(),
            ));
        }
        Ok(Measurements::with_other_rankers(&units.collect::<Vec<_>>(), set_size, &others)?)
    }
}

fn from_table(arguments: Arguments, cautions: &mut Vec<Caution>) -> Result<Measurements> {
    if let Some(name) = COLUMNS.into_iter().find(|name| arguments.has(name)) {
        let name = if name == "keep" { "subset" } else { name };
        return refuse(format!(
            "{name} needs a column of values and one of ranks, and not a column for each rank"
        ));
    }
    let columns = arguments.part("table").parts;
    let unnamed = columns.iter().filter(|(heading, _)| heading.is_empty()).count();
    if unnamed > 0 && unnamed < columns.len() {
        return refuse("some columns of the table have names and some have none; name all or none");
    }
    // Columns without names get those that R would write to a file.
    let by_position: Vec<String> = (1..=unnamed).map(|rank| format!("V{rank}")).collect();
    let mut table = WideTable::default();
    table.set_size = arguments.count("set_size")?;
    table.detection_limit = arguments.number("detection_limit")?;
    table.takes_answers = arguments.flag("takes_answers")?;
    table.allows_empty_ranks = arguments.flag("post_stratified")?;
    if let Some(Argument::Texts(names)) = arguments.given("row_names") {
        table.push(arguments.text("row_heading")?.unwrap_or(""), Cells::Texts(names));
    }
    for (at, (heading, column)) in columns.iter().enumerate() {
        let cells = match column {
            Argument::Numbers(numbers) => Cells::Numbers(numbers),
            Argument::Texts(texts) => Cells::Texts(texts),
            _ => return refuse(format!("column {heading:?} of the table is neither numbers nor text")),
        };
        table.push(by_position.get(at).unwrap_or(heading), cells);
    }
    let sample = table.read().map_err(|error| {
        Failure::Input(format!(
            "the table is read as a file would be, with its names in row 1: {error}. Flags do not apply here: give a \
             formula or two columns, of values and of ranks; or a matrix without names, with the ranks in order"
        ))
    })?;
    let in_context = |caution: Caution| caution.about("reading the table as a file, with its names in row 1");
    cautions.extend(sample.cautions.into_iter().map(in_context));
    Ok(sample.data)
}
