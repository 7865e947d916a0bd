//! A sheet's rows, chosen or divided by their labels.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use crate::foundation::caution::Code;
use crate::input::cells::cell::Cell;
use crate::input::format::Filter;
use crate::input::read_as::{quote_all, quoted};
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::Grouping;
use crate::input::words::{REMARK_NAMES, mentions, same_name};

impl Sheet {
    /// The sheet of the rows that match one `=` filter of each column, and no `!=` filter.
    pub fn selected(mut self) -> Result<Self> {
        let filters = &self.format.filters.clone();
        struct Condition<'a> {
            column: usize,
            label: Cell<'a>,
            excludes: bool,
        }
        let mut conditions = Vec::new();
        for filter in filters {
            let column = self.column("--where", &filter.column)?;
            let label = Cell::parse(&filter.text);
            ensure!(
                self.labels(column).any(|cell| cell.matches(label)),
                "no row has {} in column {}, which holds {}",
                quoted(&filter.text),
                self.title(column),
                quote_all(self.levels(column, 10))
            );
            self.warn_of_other_spelling(column, &filter.text, filters);
            if self.labels_only_first_rows(column) && !mentions(self.name(column), REMARK_NAMES) {
                self.reading.warn(Code::GroupLabels, self.fill_down_advice(column));
            }
            conditions.push(Condition { column, label, excludes: filter.excludes });
        }
        self.retain("not selected", |sheet, row| {
            let matches = |condition: &Condition| sheet.label(row, condition.column).matches(condition.label);
            let is_wanted = |column| {
                conditions.iter().any(|other| other.column == column && !other.excludes && matches(other))
            };
            conditions.iter().all(|own| if own.excludes { !matches(own) } else { is_wanted(own.column) })
        });
        ensure!(!self.rows.is_empty(), "no data row is left after --where and --drop-rows");
        Ok(self)
    }

    fn warn_of_other_spelling(&mut self, column: usize, text: &str, filters: &[Filter]) {
        let is_named = |label: &str| filters.iter().any(|filter| filter.text == label);
        let other = self.labels(column).find(|cell| same_name(cell.text, text) && !is_named(cell.text));
        if let Some(other) = other.map(|cell| quoted(cell.text)) {
            let title = self.title(column);
            self.reading.warn(Code::GroupLabels, format!(
                "column {title} holds {other} as well as {}, and they count as different labels; if they are \
                 one, correct the file",
                quoted(text)
            ));
        }
    }

    /// The same sheet, in which the labels of the column `by` name groups.
    pub fn divided_by(&self, by: &str) -> Result<Self> {
        let column = self.column("--by", by)?;
        ensure!(!self.labels_only_first_rows(column), "{}", self.fill_down_advice(column));
        Ok(Self { by: Some(column), ..self.clone() })
    }

    /// These rows by group. A sheet that is not divided has none.
    pub fn grouping(&self, rows: &[usize]) -> Grouping {
        let Some(column) = self.by else { return Grouping::default() };
        let label = |&row: &usize| {
            let cell = self.label(row, column);
            (row, (!cell.is_missing()).then_some(cell.text))
        };
        Grouping::of(rows.iter().filter(|&&row| !self.repeats_header(row)).map(label))
    }

    /// The file's numbers of the rows that are neither among these `rows` nor omitted from them for another reason.
    pub fn numbers_outside(&self, rows: &[usize], accounted: impl Iterator<Item = usize>) -> Vec<usize> {
        let inside: HashSet<usize> = rows.iter().copied().chain(accounted).collect();
        self.rows.iter().filter(|row| !inside.contains(row)).map(|&row| self.number(row)).collect()
    }

    /// The rows that show how the table is laid out: those of its largest group, since counts and ranks
    /// start again in each.
    pub fn pattern(&self) -> Self {
        let largest = self.grouping(&self.rows).groups.into_iter().rev().max_by_key(|group| group.rows.len());
        self.with_rows(largest.map_or_else(|| self.rows.clone(), |group| group.rows))
    }

    /// Whether each label is written once, above blanks, as people do to save typing.
    fn labels_only_first_rows(&self, column: usize) -> bool {
        let is_blank: Vec<bool> = self.labels(column).map(|cell| cell.text.is_empty()).collect();
        let mut seen = HashSet::new();
        let are_distinct = self.labels(column).all(|cell| cell.text.is_empty() || seen.insert(cell.text));
        let above_blanks = is_blank.windows(2).filter(|pair| pair == &[false, true]).count();
        // A footer may end the column.
        are_distinct && is_blank.first() == Some(&false) && above_blanks >= 2.max(seen.len() - 1)
    }

    fn fill_down_advice(&self, column: usize) -> String {
        format!(
            "in column {} each label stands only on its group's first row, so the rows under it have none; fill it in on \
             every row",
            self.title(column)
        )
    }
}
