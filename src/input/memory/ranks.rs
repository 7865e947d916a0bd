//! A column of ranks in memory, as numbers from 1 up.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use crate::foundation::caution::{Caution, Code};
use crate::input::cells::cell::Cell;
use crate::input::memory::cells::{Cells, Coded};
use crate::input::memory::levels::ranks_of_levels;
use crate::numeric::math::mean;
use crate::sampling::measurements::Measurements;

#[derive(Default)]
pub struct Ranks<'a> {
    /// NaN where a rank is missing.
    pub numbers: Cow<'a, [f64]>,
    /// The set size that the levels imply.
    pub set_size: Option<usize>,
    /// The names from the lowest up, if they are not numbers.
    names: Vec<&'a str>,
    may_be_alphabetical: bool,
}

pub fn is_rank(number: f64) -> bool {
    number >= 1.0 && (number as u64) as f64 == number
}

impl<'a> Ranks<'a> {
    /// Only the `chosen` rows, by default all, show whether the top level is used.
    pub fn read(cells: Cells<'a>, chosen: Option<&[bool]>) -> Result<Self> {
        if let Cells::Numbers(numbers) = cells {
            return Ok(Self { numbers: numbers.into(), ..Self::default() });
        }
        let coded = cells.coded();
        let meaning = ranks_of_levels(&coded.levels, coded.order)?;
        let numbers = numbers_of(&coded, &meaning.ranks);
        let highest = meaning.ranks.iter().flatten().copied().max();
        // Groups may differ in set size, so numbers imply one only by a top level that is never used.
        let is_used = |rank: usize| {
            (0..numbers.len())
                .any(|row| numbers[row] == rank as f64 && chosen.is_none_or(|chosen| chosen[row]))
        };
        let is_implied = !meaning.are_numbers || highest.is_some_and(|highest| !is_used(highest));
        let name_of =
            |rank| meaning.ranks.iter().position(|&own| own == Some(rank)).map_or("", |at| coded.levels[at]);
        Ok(Self {
            names: (1..=highest.filter(|_| !meaning.are_numbers).unwrap_or(0)).map(name_of).collect(),
            set_size: highest.filter(|_| is_implied),
            may_be_alphabetical: meaning.may_be_alphabetical,
            numbers: numbers.into(),
        })
    }

    /// Another ranker's ranks. Names mean what they do in these, even if it never used some.
    pub fn read_alike(&self, cells: Cells<'a>) -> Result<Cow<'a, [f64]>> {
        if self.names.is_empty() || matches!(cells, Cells::Numbers(_)) {
            return Ok(Self::read(cells, None)?.numbers);
        }
        let coded = cells.coded();
        let mut ranks = Vec::new();
        for &level in &coded.levels {
            let rank = self.names.iter().position(|name| *name == level).map(|at| at + 1);
            if rank.is_none() && !Cell::parse(level).is_missing() {
                bail!("another ranker's {level:?} is not one of the ranks {:?}", self.names);
            }
            ranks.push(rank);
        }
        Ok(numbers_of(&coded, &ranks).into())
    }

    /// Levels like fair, good and poor stand only if the values of all `samples` together rise with them.
    pub fn confirm_order(&self, samples: &[&Measurements]) -> Result<Option<Caution>> {
        if !self.may_be_alphabetical {
            return Ok(None);
        }
        let values_of = |rank: usize| {
            samples.iter().filter_map(|data| data.ranks().get(rank)).flatten().copied().collect()
        };
        let measured = (0..self.names.len()).map(values_of).filter(|values: &Vec<f64>| !values.is_empty());
        let order =
            format!("the levels of the ranks are in the alphabetical order {}", self.names.join(" < "));
        ensure!(
            measured.map(|values| mean(&values)).is_sorted(),
            "{order}, in which the values do not rise; list them from lowest to highest, or give numbers"
        );
        Ok(Some(Code::RankLabels.says(format!("{order}; check that it is from lowest to highest"))))
    }
}

fn numbers_of(coded: &Coded, ranks: &[Option<usize>]) -> Vec<f64> {
    let rank = |code: &Option<usize>| code.and_then(|level| ranks[level]);
    coded.codes.iter().map(|code| rank(code).map_or(f64::NAN, |rank| rank as f64)).collect()
}
