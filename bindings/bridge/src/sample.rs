//! From arguments to the core's tables, which decide what they mean.

use std::collections::BTreeMap;

use rsstilt::data::{Cells, LongTable, Measurements, Role, SetSizes, TableSample, WideTable};
use rsstilt::estimation::Group;
use rsstilt::{Caller, Caution, Code};

use crate::arguments::{Argument, Arguments, required};
use crate::failure::{Result, refuse};

/// The arguments that have an entry for each value. `other_ranks` and `unnamed` hold several such.
const ROLES: [(&str, Role); 7] = [
    ("values", Role::Value),
    ("ranks", Role::Rank),
    ("group", Role::Group),
    ("ranker", Role::Ranker),
    ("cycle", Role::Cycle),
    ("below", Role::Below),
    ("limits", Role::Limit),
];

/// What an analysis asks of the reading.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub answers: bool,
    pub empty_ranks: bool,
    pub frame_mean: bool,
    pub distinct_units: bool,
}

/// What was read, and what the user is to know of it.
#[derive(Default)]
pub struct Reading {
    pub cautions: Vec<Caution>,
    /// The answer that counts as 1, if the values are answers.
    pub counted: Option<String>,
}

impl Reading {
    /// The one sample.
    pub fn sample(&mut self, arguments: Arguments, wanted: Wanted) -> Result<Measurements> {
        let sample = if arguments.has("table") {
            let mut sample = read_wide(arguments, wanted)?;
            let in_context =
                |caution: Caution| caution.about("reading the table as a file, with its names in row 1");
            sample.cautions = sample.cautions.into_iter().map(in_context).collect();
            sample
        } else {
            long_table(arguments, wanted)?.read()?
        };
        self.note(arguments, sample.cautions, sample.counted)?;
        Ok(sample.data)
    }

    /// A sample for each level of `group` that occurs, in the order of the levels.
    pub fn groups(&mut self, arguments: Arguments, wanted: Wanted) -> Result<Vec<Group>> {
        if arguments.has("table") {
            return refuse("groups need a column of values and one of ranks");
        }
        let read = long_table(arguments, wanted)?.read_groups()?;
        self.note(arguments, read.cautions, read.counted)?;
        Ok(read.groups)
    }

    /// A caller who asked for incomplete rows to be left out needs no warning of them.
    fn note(&mut self, arguments: Arguments, cautions: Vec<Caution>, counted: Option<String>) -> Result<()> {
        let omits = arguments.flag("omits")?;
        self.cautions
            .extend(cautions.into_iter().filter(|caution| !omits || caution.code != Code::MissingValues));
        self.counted = self.counted.take().or(counted);
        Ok(())
    }

    /// Samples of numbers, or failing that of answers. Only whole columns of those count, so that no stray `N` is a 0.
    pub fn numbers_or_answers(
        &mut self,
        read: impl Fn(&mut Self, bool) -> Result<Vec<Group>>,
    ) -> Result<Vec<Group>> {
        let attempt = |answers: bool| {
            let mut own = Self::default();
            read(&mut own, answers).map(|samples| (samples, own))
        };
        let is_binary =
            |sample: &Group| sample.data.ranks().iter().flatten().all(|value| [0.0, 1.0].contains(value));
        let (samples, own) = attempt(false).or_else(|failure| {
            attempt(true).ok().filter(|(samples, _)| samples.iter().all(is_binary)).ok_or(failure)
        })?;
        self.cautions.extend(own.cautions);
        self.counted = own.counted;
        Ok(samples)
    }
}

fn long_table<'a>(arguments: Arguments<'a>, wanted: Wanted) -> Result<LongTable<'a>> {
    let mut table = LongTable::default();
    for (name, role) in ROLES {
        if let Some(cells) = arguments.cells(name)? {
            table.push(role, arguments.part("headings").text(name)?.unwrap_or(name), cells);
        }
    }
    for (name, role) in [("other_ranks", Role::OtherRank), ("unnamed", Role::Unnamed)] {
        for (heading, cells) in arguments.part(name).columns()? {
            table.push(role, heading, cells);
        }
    }
    table.chosen =
        arguments.column("subset")?.map(|truths| truths.iter().map(|&truth| truth == 1.0).collect());
    table.set_sizes = set_sizes(arguments)?;
    table.detection_limit = arguments.number("detection_limit")?;
    table.takes_answers = wanted.answers;
    table.allows_empty_ranks = wanted.empty_ranks;
    table.reads_frame_mean = wanted.frame_mean;
    table.expects_distinct_units = wanted.distinct_units;
    table.caller = arguments.caller;
    Ok(table)
}

fn set_sizes(arguments: Arguments) -> Result<SetSizes> {
    Ok(match arguments.given("set_size") {
        Some(Argument::Parts(parts)) => {
            let mut sizes = BTreeMap::new();
            for (name, _) in parts {
                let size =
                    required(&format!("the set size of {name:?}"), arguments.part("set_size").count(name)?)?;
                if sizes.insert(name.clone(), size).is_some() {
                    return refuse(format!("the set size of {name:?} is given twice"));
                }
            }
            SetSizes::ByName(sizes)
        }
        Some(Argument::Numbers(sizes)) if sizes.len() > 1 && sizes.iter().all(|size| size.fract() == 0.0) => {
            SetSizes::InOrder(sizes.iter().map(|&size| size as usize).collect())
        }
        _ => arguments.count("set_size")?.map_or(SetSizes::Unstated, SetSizes::Common),
    })
}

fn read_wide(arguments: Arguments, wanted: Wanted) -> Result<TableSample> {
    let mut of_each_value = ROLES.map(|(name, _)| name).into_iter().chain(["subset", "other_ranks"]);
    if let Some(name) = of_each_value.find(|name| arguments.has(name)) {
        return refuse(format!(
            "{name} needs a column of values and one of ranks, and not a column for each rank"
        ));
    }
    let columns = arguments.part("table").columns()?;
    let unnamed = columns.iter().filter(|(heading, _)| heading.is_empty()).count();
    if unnamed > 0 && unnamed < columns.len() {
        return refuse("some columns of the table have names and some have none; name all or none");
    }
    // Columns without names get those that R would write to a file.
    let by_position: Vec<String> = (1..=unnamed).map(|rank| format!("V{rank}")).collect();
    let mut table = WideTable::default();
    table.set_size = arguments.count("set_size")?;
    table.detection_limit = arguments.number("detection_limit")?;
    table.takes_answers = wanted.answers;
    table.allows_empty_ranks = wanted.empty_ranks;
    table.caller = arguments.caller;
    if let Some(Argument::Texts(names)) = arguments.given("row_names") {
        table.push(arguments.text("row_heading")?.unwrap_or(""), Cells::Texts(names));
    }
    for (at, (heading, cells)) in columns.into_iter().enumerate() {
        table.push(by_position.get(at).map_or(heading, String::as_str), cells);
    }
    let long_form = if arguments.caller == Caller::R { "a formula or two columns" } else { "two columns" };
    table.read().or_else(|error| {
        refuse(format!(
            "the table is read as a file would be, with its names in row 1: {error}. If that is not what you meant, \
             give {long_form}, of values and of ranks; or a matrix without names, with a column for each rank in order"
        ))
    })
}
