//! A column in memory, and its cells as a file would have them.

use std::collections::HashMap;

use anyhow::Result;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::digits::exact;
use crate::foundation::error::Error;
use crate::input::cells::cell::Cell;
use crate::input::cells::grid::Grid;
use crate::input::memory::levels::LevelOrder;

/// The cells of one column of a table in memory.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cells<'a> {
    /// NaN is a missing value.
    Numbers(&'a [f64]),
    /// Labels, or values like `<0.5`.
    Texts(&'a [Option<String>]),
    /// A factor, or a categorical.
    Labels(Labels<'a>),
}

/// Texts, given as codes into their levels.
#[derive(Clone, Copy, Debug)]
pub struct Labels<'a> {
    levels: &'a [Option<String>],
    codes: &'a [f64],
    order: LevelOrder,
}

impl<'a> Labels<'a> {
    /// The `codes` count from 1, and NaN is a missing one.
    ///
    /// # Errors
    /// If a code is none of the levels.
    pub fn new(levels: &'a [Option<String>], codes: &'a [f64], order: LevelOrder) -> Result<Self, Error> {
        if codes.iter().any(|&code| code < 1.0 || code > levels.len() as f64) {
            return Err(Error::Data("a factor has a code that is none of its levels".into()));
        }
        Ok(Self { levels, codes, order })
    }

    /// Whether its levels were stated, and not just found among its texts.
    pub(super) fn declares_levels(self) -> bool {
        !matches!(self.order, LevelOrder::None)
    }

    fn level(self, row: usize) -> Option<usize> {
        Some(self.codes[row]).filter(|code| !code.is_nan()).map(|code| code as usize - 1)
    }
}

/// Any column of texts, as its different ones and each row's place among them.
pub(super) struct Coded<'a> {
    pub levels: Vec<&'a str>,
    pub codes: Vec<Option<usize>>,
    pub order: LevelOrder,
}

/// Warns if the `level` of a factor that counts as 1 is a no.
pub fn counts_no_warning(level: &str) -> Option<Caution> {
    (Cell::parse(level).answer() == Some(0.0) || level == "0").then(|| {
        Code::CountedAnswer.says(format!(
            "the factor's second level is counted, and it is {level:?}; to count the other, reverse the levels"
        ))
    })
}

impl<'a> Cells<'a> {
    pub(super) fn len(self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
            Self::Labels(labels) => labels.codes.len(),
        }
    }

    /// `None` for a number, or a missing text.
    pub(super) fn text(self, row: usize) -> Option<&'a str> {
        match self {
            Self::Numbers(_) => None,
            Self::Texts(texts) => texts[row].as_deref(),
            Self::Labels(labels) => labels.levels[labels.level(row)?].as_deref(),
        }
    }

    pub(super) fn is_missing(self, row: usize) -> bool {
        match self {
            Self::Numbers(numbers) => numbers[row].is_nan(),
            _ => Cell::parse(self.text(row).unwrap_or("")).is_missing(),
        }
    }

    /// Numbers have no levels.
    pub(super) fn coded(self) -> Coded<'a> {
        let rows = 0..self.len();
        if let Self::Labels(labels) = self {
            let levels = labels.levels.iter().map(|level| level.as_deref().unwrap_or("")).collect();
            return Coded { levels, codes: rows.map(|row| labels.level(row)).collect(), order: labels.order };
        }
        let mut levels = Vec::new();
        let mut places = HashMap::new();
        let mut place = |text| {
            *places.entry(text).or_insert_with(|| {
                levels.push(text);
                levels.len() - 1
            })
        };
        let codes = rows.map(|row| self.text(row).map(&mut place)).collect();
        Coded { levels, codes, order: LevelOrder::None }
    }

    /// Adds the cell of this `row` to the grid's unfinished one.
    pub(super) fn write(self, row: usize, grid: &mut Grid, column: usize) -> Result<()> {
        match self {
            Self::Numbers(numbers) if !numbers[row].is_nan() => {
                grid.push(column, Cell::of_number(&exact(numbers[row]), numbers[row]))
            }
            _ => grid.push(column, Cell::parse(self.text(row).unwrap_or("NA"))),
        }
    }

    fn texts(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        (0..self.len()).filter_map(move |row| self.text(row)).map(Cell::parse)
    }

    /// If it has answers like yes and no, the word for those that count as 1.
    pub fn counted(self) -> Option<&'a str> {
        let yes = self.texts().find(|cell| cell.answer() == Some(1.0)).map(|cell| cell.text);
        yes.or_else(|| self.texts().any(|cell| cell.answer().is_some()).then_some("yes"))
    }

    /// 1 for each yes and 0 for each no, if it holds nothing else.
    pub fn answers(self) -> Option<Vec<f64>> {
        (0..self.len()).map(|row| Cell::parse(self.text(row)?).answer()).collect()
    }
}
