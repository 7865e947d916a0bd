//! Where each row stands, by the table's structure alone. Each rule is one function.

use std::collections::HashSet;

use crate::input::cells::cell::{Cell, Kind};
use crate::input::cells::numbers::has_digit;
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::{Grouping, Members};
use crate::input::words::{
    CYCLE_WORDS, ID_WORDS, SummaryWord, in_plain_order, is_non_detect, is_one_of, mentions, same_name,
    summary_word,
};

/// The columns of a table, by what they do.
#[derive(Clone, Copy, Default)]
pub struct Roles<'a> {
    pub measured: &'a [usize],
    pub rank: Option<usize>,
    /// The ranks' names, if the user gave them.
    pub rank_order: &'a [String],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// Shaped like the others, and so data.
    Body,
    RepeatedHeader,
    /// Text, and no measurement.
    Heading,
    /// This key column holds a label unlike its others.
    BrokenKey(usize),
    /// Every key column is blank, or the rank is.
    BlankKey,
    /// Under the heading in this row.
    UnderHeading(usize),
    /// In the block that starts with this row, after empty ones.
    BeyondGap(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Blank,
    Number,
    /// Like `P12` or `Cycle 3`.
    Code,
    Words,
}

impl Shape {
    pub fn of(cell: Cell) -> Self {
        match cell.kind {
            Kind::Missing => Self::Blank,
            Kind::Number(_) => Self::Number,
            _ if has_digit(cell.text) && summary_word(cell.text).is_none() => Self::Code,
            _ => Self::Words,
        }
    }
}

/// A column whose labels follow a pattern: the rank, the cycle or an id.
struct Key {
    column: usize,
    shape: Shape,
    /// Whether no two rows share a label.
    is_id: bool,
}

/// Only so many columns are tried as keys.
const MAX_KEYS: usize = 8;

impl Key {
    fn of(sheet: &Sheet, roles: Roles, column: usize) -> Option<Self> {
        // Summaries may outnumber the data, so the first rows of numbers set the pattern.
        let is_measured = |&&row: &&usize| {
            let mut cells = roles.measured.iter().map(|&at| sheet.cell(row, at));
            cells.any(|cell| sheet.is_measurement(cell) || cell.is_non_detect_result())
        };
        let first: Vec<Shape> = sheet
            .rows
            .iter()
            .filter(is_measured)
            .take(3)
            .map(|&row| Shape::of(sheet.label(row, column)))
            .collect();
        let shape = *first.iter().find(|&shape| first.iter().filter(|&other| other == shape).count() >= 2)?;
        let shape = if shape == Shape::Code && is_free_text(sheet, column) { Shape::Words } else { shape };
        let name = sheet.name(column);
        let is_named = roles.rank == Some(column) || is_one_of(name, CYCLE_WORDS);
        let mut seen = HashSet::new();
        let mut conforming = sheet.labels(column).filter(|&cell| Shape::of(cell) == shape);
        // A further measurement has no two values alike either.
        let may_be_id = shape != Shape::Number || column == 0 || mentions(name, ID_WORDS);
        let is_id = shape != Shape::Blank
            && !is_named
            && may_be_id
            && conforming.all(|cell| seen.insert(cell.text) && !cell.is_fraction());
        let is_margin =
            shape == Shape::Blank && name.is_empty() && roles.measured.iter().all(|&at| column < at);
        let is_key = if shape == Shape::Blank { is_margin } else { is_named || is_id };
        is_key.then_some(Self { column, shape, is_id })
    }
}

/// Whether names with a number, like `Datsun 710`, are mixed with several different ones without.
fn is_free_text(sheet: &Sheet, column: usize) -> bool {
    let mut names = HashSet::new();
    sheet.labels(column).any(|cell| {
        if Shape::of(cell) == Shape::Words && summary_word(cell.text).is_none() {
            names.insert(cell.text);
        }
        Shape::of(cell) == Shape::Code && names.len() >= 2
    })
}

pub struct Structure<'a> {
    sheet: &'a Sheet,
    roles: Roles<'a>,
    keys: Vec<Key>,
    /// The rows that would make a group of summaries.
    lone_summaries: HashSet<usize>,
}

/// The rows under a label like `Total` that stands once, or once under each group.
fn lone_summaries(grouping: &Grouping) -> HashSet<usize> {
    let are_adjacent = |pair: &[usize]| pair[0] + 1 == pair[1];
    let (named, others): (Vec<&Members>, Vec<&Members>) =
        grouping.groups.iter().partition(|group| summary_word(&group.label).is_some());
    let are_in_blocks =
        others.iter().all(|group| group.rows.len() > 1 && group.rows.windows(2).all(are_adjacent));
    let is_under_each =
        |rows: &[usize]| are_in_blocks && rows.len() == others.len() && !rows.windows(2).any(are_adjacent);
    let lone = named.into_iter().filter(|group| group.rows.len() == 1 || is_under_each(&group.rows));
    lone.flat_map(|group| group.rows.iter().copied()).collect()
}

impl<'a> Structure<'a> {
    pub fn of(sheet: &'a Sheet, roles: Roles<'a>, grouping: &Grouping) -> Self {
        let labels =
            sheet.columns().filter(|column| !roles.measured.contains(column) && roles.rank != Some(*column));
        let candidates = roles.rank.into_iter().chain(labels.take(MAX_KEYS));
        // Groups may be named as the user likes, so their labels follow no pattern.
        let keys = candidates
            .filter(|&column| sheet.by != Some(column))
            .filter_map(|column| Key::of(sheet, roles, column));
        Self { sheet, roles, keys: keys.collect(), lone_summaries: lone_summaries(grouping) }
    }

    /// The place of each of the sheet's rows.
    pub fn places(&self) -> Vec<Place> {
        let mut places = Vec::with_capacity(self.sheet.rows.len());
        let mut block = Place::Body;
        for (line, &row) in self.sheet.rows.iter().enumerate() {
            let is_after_gap = self.is_after_gap(line);
            // Empty rows may part a heading from its block.
            if is_after_gap && places.last() != Some(&Place::Heading) {
                block = Place::BeyondGap(row);
            }
            places.push(if self.sheet.format.keeps(self.sheet.number(row)) {
                Place::Body
            } else if self.sheet.repeats_header(row) {
                block = if places.last() == Some(&Place::Heading) { block } else { Place::BeyondGap(row) };
                Place::RepeatedHeader
            } else if self.is_heading(row, is_after_gap) {
                // Of a title and the column names under it, the one that names a summary speaks for both.
                let speaks = places.last() != Some(&Place::Heading) || self.names_a_summary(row);
                block = if speaks { Place::UnderHeading(row) } else { block };
                Place::Heading
            } else if let Some(column) = self.broken_key(row) {
                Place::BrokenKey(column)
            } else if matches!(block, Place::UnderHeading(_)) {
                block
            } else if self.has_blank_keys(row) {
                Place::BlankKey
            } else if self.has_own_id(row) {
                Place::Body
            } else {
                block
            });
        }
        places
    }

    fn is_after_gap(&self, line: usize) -> bool {
        let Some(&[previous, row]) = line.checked_sub(1).map(|previous| &self.sheet.rows[previous..=line])
        else {
            return false;
        };
        // A data frame has no empty rows, only those that were not chosen.
        !self.sheet.caller().is_package()
            && self.sheet.number(row) - self.sheet.number(previous) > row - previous
    }

    fn names_a_summary(&self, row: usize) -> bool {
        self.sheet.grid.cells(row).any(|cell| summary_word(cell.text) == Some(SummaryWord::Plain))
    }

    /// A row of words alone that a key, a gap or the word itself sets apart. Any other is a unit
    /// whose value is missing or mistyped.
    fn is_heading(&self, row: usize, is_after_gap: bool) -> bool {
        let sheet = self.sheet;
        let is_result = |cell: Cell| sheet.is_measurement(cell) || is_non_detect(cell.text);
        if sheet.grid.cells(row).any(is_result) || sheet.grid.cells(row).all(Cell::is_missing) {
            return false;
        }
        let mut measured = self.roles.measured.iter().map(|&column| sheet.cell(row, column));
        let is_word = |cell: Cell| cell.kind == Kind::Text && cell.text.starts_with(char::is_alphabetic);
        if measured.clone().all(Cell::is_missing) {
            let is_comment = sheet.grid.cells(row).next().is_some_and(|cell| cell.text.starts_with("# "));
            return self.broken_key(row).is_some()
                || (is_after_gap && self.names_a_summary(row))
                || is_comment;
        }
        let is_alone = sheet.grid.cells(row).count() == 1 && sheet.columns().len() > 1;
        measured.all(|cell| cell.is_missing() || is_word(cell))
            && (is_after_gap || is_alone || self.names_a_summary(row))
    }

    /// The key column in which the row has a label of another shape. Ranks may be named, and then
    /// it is the name of a summary that is out of place.
    fn broken_key(&self, row: usize) -> Option<usize> {
        let breaks = |key: &&Key| {
            let cell = self.sheet.label(row, key.column);
            let is_rank_name = || {
                self.roles.rank_order.iter().any(|name| same_name(name, cell.text))
                    || (key.shape == Shape::Words && in_plain_order(&[cell.text]).is_some())
            };
            match (key.shape, Shape::of(cell)) {
                (_, Shape::Blank) => false,
                (Shape::Words, _) => !key.is_id && summary_word(cell.text).is_some() && !is_rank_name(),
                (own, found) => own != found && !is_rank_name(),
            }
        };
        let of_groups = self.sheet.by.filter(|_| self.lone_summaries.contains(&row));
        of_groups.or_else(|| self.keys.iter().find(breaks).map(|key| key.column))
    }

    fn has_blank_keys(&self, row: usize) -> bool {
        let is_blank = |column: usize| self.sheet.label(row, column).is_missing();
        let mut keys =
            self.keys.iter().filter(|key| key.shape != Shape::Blank && self.roles.rank != Some(key.column));
        self.roles.rank.is_some_and(is_blank)
            || (keys.clone().count() > 0 && keys.all(|key| is_blank(key.column)))
    }

    /// A row that carries on a series of ids is data, whatever gap is above it.
    fn has_own_id(&self, row: usize) -> bool {
        let mut ids = self.keys.iter().filter(|key| key.is_id && key.shape != Shape::Words);
        ids.any(|key| Shape::of(self.sheet.label(row, key.column)) == key.shape)
    }
}

#[cfg(feature = "cli")]
#[cfg(test)]
mod tests {
    use super::Place::*;
    use super::*;
    use crate::input::file::open::parse;
    use crate::input::format::Format;

    /// The places of a table's rows, written with `|` between them. It measures its last column.
    fn places(table: &str) -> Vec<Place> {
        let sheet = parse(table.replace('|', "\n").into_bytes(), &Format::default(), &[]).unwrap();
        let rank = sheet.called(&["rank"]).first().copied();
        let roles = Roles { measured: &[sheet.columns().len() - 1], rank, rank_order: &[] };
        Structure::of(&sheet, roles, &Grouping::default()).places()
    }

    #[test]
    fn a_row_shaped_like_the_others_is_in_the_body_whatever_it_says() {
        assert_eq!(places("name,y|Ann,1|Bo,2|Cy,3|Total,6"), [Body; 4]);
        assert_eq!(places("dose,y|0,1|0,2|50,3|N,3"), [Body; 4]);
        assert_eq!(places("id,y|A1,1|B2,2|SE3,2"), [Body; 3]);
    }

    #[test]
    fn names_with_and_without_a_number_follow_no_pattern() {
        assert_eq!(places("car,y|RX4,1|Merc 230,2|Valiant,3|Dino,4|Volvo 142,5|Bora,6"), [Body; 6]);
    }

    #[test]
    fn the_header_may_be_repeated() {
        assert_eq!(places("id,y|1,5|2,6|id,y|3,7"), [Body, Body, RepeatedHeader, Body]);
    }

    #[test]
    fn a_heading_has_no_measurement_and_starts_a_block() {
        assert_eq!(places("rank,y|1,5|2,6|Later,|1,7"), [Body, Body, Heading, UnderHeading(3)]);
        assert_eq!(places("name,y|Ann,5|Bo,6|Cy,|Di,ND"), [Body; 4]);
    }

    #[test]
    fn a_label_of_another_shape_breaks_a_key() {
        assert_eq!(places("cycle,y|1,5|1,6|Σ,11"), [Body, Body, BrokenKey(0)]);
        assert_eq!(places("id,y|P1,5|P2,6|Total 2020,11"), [Body, Body, BrokenKey(0)]);
        assert_eq!(places("rank,y|min,5|median,6|max,7|mean,6"), [Body, Body, Body, BrokenKey(0)]);
    }

    #[test]
    fn keys_are_blank_only_if_all_are() {
        assert_eq!(places("name,y|Ann,5|Bo,6|,11"), [Body, Body, BlankKey]);
        assert_eq!(places("id,name,y|1,Ann,5|2,Bo,6|3,,11"), [Body; 3]);
    }

    #[test]
    fn a_gap_starts_a_block_unless_the_ids_carry_on() {
        assert_eq!(places("rank,y|1,5|2,6||1,7|2,8"), [Body, Body, BeyondGap(3), BeyondGap(3)]);
        assert_eq!(places("id,y|1,5|2,6||3,7"), [Body; 3]);
    }
}
