//! Columns of labels, which come as `codes` into their `levels`, and ranks, which may be such a column.

use std::borrow::Cow;

use rsstilt::Caller;
use rsstilt::data::{LevelOrder, ranks_of_levels};

use crate::arguments::{Argument, Arguments, required};
use crate::failure::{Result, refuse};

pub struct Labels<'a> {
    pub levels: Vec<&'a str>,
    /// From 1; NaN where the label is missing.
    pub codes: &'a [f64],
    order: LevelOrder,
}

impl<'a> Labels<'a> {
    pub fn read(argument: &'a Argument) -> Result<Self> {
        let parts = Arguments::of(argument, Caller::default());
        let levels = required("levels", parts.texts("levels")?)?;
        let codes = required("codes", parts.column("codes")?)?;
        if codes.iter().any(|&code| code < 1.0 || code > levels.len() as f64) {
            return refuse("a factor has a code that is none of its levels");
        }
        let order = match parts.text("order")? {
            Some("declared") => LevelOrder::Declared,
            Some("listed") => LevelOrder::Listed,
            _ => LevelOrder::None,
        };
        Ok(Self { levels, codes, order })
    }

    /// The zero-based level at this position.
    pub fn level(&self, index: usize) -> Option<usize> {
        Some(self.codes[index]).filter(|code| !code.is_nan()).map(|code| code as usize - 1)
    }
}

pub struct Ranks<'a> {
    /// NaN where a rank is missing.
    pub numbers: Cow<'a, [f64]>,
    /// The set size that the levels declare.
    pub set_size: Option<usize>,
    /// The names from the lowest up, if they are not numbers.
    pub names: Vec<&'a str>,
    pub may_be_alphabetical: bool,
}

impl<'a> Ranks<'a> {
    pub fn read(argument: &'a Argument) -> Result<Self> {
        if let Argument::Numbers(numbers) = argument {
            return Ok(Self {
                numbers: numbers.into(),
                set_size: None,
                names: Vec::new(),
                may_be_alphabetical: false,
            });
        }
        let labels = Labels::read(argument)?;
        let meaning = ranks_of_levels(&labels.levels, labels.order)?;
        let numbers = numbers_of(&labels, &meaning.ranks);
        let highest = meaning.ranks.iter().flatten().copied().max();
        // Groups may differ in set size, so numbers declare one only by a top level that is never used.
        let is_declared =
            !meaning.are_numbers || highest.is_some_and(|highest| !numbers.contains(&(highest as f64)));
        let name_of =
            |rank| meaning.ranks.iter().position(|&own| own == Some(rank)).map_or("", |at| labels.levels[at]);
        Ok(Self {
            names: (1..=highest.filter(|_| !meaning.are_numbers).unwrap_or(0)).map(name_of).collect(),
            set_size: highest.filter(|_| is_declared),
            may_be_alphabetical: meaning.may_be_alphabetical,
            numbers: numbers.into(),
        })
    }

    /// Another ranker's ranks. Names mean what they do in these, even if it never used some.
    pub fn read_alike(&self, argument: &'a Argument) -> Result<Cow<'a, [f64]>> {
        if self.names.is_empty() || matches!(argument, Argument::Numbers(_)) {
            return Ok(Self::read(argument)?.numbers);
        }
        let labels = Labels::read(argument)?;
        let mut ranks = Vec::new();
        for &level in &labels.levels {
            let rank = self.names.iter().position(|name| *name == level).map(|at| at + 1);
            let is_missing =
                ranks_of_levels(&[level], LevelOrder::None).is_ok_and(|alone| alone.ranks == [None]);
            if rank.is_none() && !is_missing {
                return refuse(format!(
                    "another ranker's {level:?} is not one of the ranks {:?}",
                    self.names
                ));
            }
            ranks.push(rank);
        }
        Ok(numbers_of(&labels, &ranks).into())
    }
}

fn numbers_of(labels: &Labels, ranks: &[Option<usize>]) -> Vec<f64> {
    let rank = |index| labels.level(index).and_then(|level| ranks[level]);
    (0..labels.codes.len()).map(|index| rank(index).map_or(f64::NAN, |rank| rank as f64)).collect()
}
