//! A table that knows which of its rows are data, and its text.

use std::fmt;

use crate::generated::values::Variable;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Long,
    Wide,
    Frame,
    Population,
}

impl Form {
    pub const ALL: [Form; 4] = [Form::Long, Form::Wide, Form::Frame, Form::Population];
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Id,
    Cycle,
    Rank,
    Label,
    /// What the command reads: the values, or a frame's ranker.
    Value,
    /// A second measurement, which the command does not read.
    Covariate,
}

impl Role {
    pub fn is_measured(self) -> bool {
        matches!(self, Role::Value | Role::Covariate)
    }
}

pub struct Column {
    pub heading: String,
    pub role: Role,
    /// One for each unit or, in a wide table, each cycle.
    pub cells: Vec<String>,
}

impl Column {
    pub fn new(heading: &str, role: Role, cells: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            heading: heading.into(),
            role,
            cells: cells.into_iter().map(|cell| cell.to_string()).collect(),
        }
    }

    /// The values of these records, without the missing ones.
    pub fn numbers(&self, records: &[usize]) -> Vec<f64> {
        records.iter().filter_map(|&record| self.cells[record].parse().ok()).collect()
    }
}

pub enum Row {
    /// An index into each column's cells.
    Record(usize),
    Gap,
    Heading(String),
    Summary(Vec<String>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Comma,
    /// As a spreadsheet saves it: an empty row keeps its commas.
    PaddedComma,
    Tab,
    SemicolonWithDecimalComma,
}

pub struct Table {
    pub form: Form,
    pub variable: Variable,
    pub dialect: Dialect,
    pub columns: Vec<Column>,
    /// For each record, the run of neighbours that it belongs to, such as its cycle.
    pub blocks: Vec<usize>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn position(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == role)
    }

    pub fn value_columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.role == Role::Value)
    }

    pub fn records(&self) -> Vec<usize> {
        (0..self.blocks.len()).collect()
    }

    /// The records of each rank, or of the whole table if it has no column of ranks.
    pub fn records_by_rank(&self) -> Vec<Vec<usize>> {
        let Some(position) = self.position(Role::Rank) else { return vec![self.records()] };
        let cells = &self.columns[position].cells;
        let records_of = |rank: usize| -> Vec<usize> {
            self.records().into_iter().filter(|&record| cells[record] == rank.to_string()).collect()
        };
        (1..).map(records_of).take_while(|records| !records.is_empty()).collect()
    }

    /// The true values of each rank. A frame or a population has a single group.
    pub fn true_values(&self) -> Vec<Vec<f64>> {
        let groups = self.records_by_rank();
        self.value_columns().flat_map(|column| groups.iter().map(|group| column.numbers(group))).collect()
    }

    pub fn lacks_a_value(&self, record: usize) -> bool {
        self.value_columns().any(|column| column.numbers(&[record]).is_empty())
    }

    /// The row on a line, numbered as an editor shows it.
    pub fn row_on(&self, line: usize) -> Option<&Row> {
        self.rows.get(line.checked_sub(2)?)
    }

    pub fn summary_lines(&self) -> impl Iterator<Item = usize> {
        (2..).zip(&self.rows).filter(|(_, row)| matches!(row, Row::Summary(_))).map(|(line, _)| line)
    }

    fn line(&self, mut cells: Vec<String>) -> String {
        if self.dialect != Dialect::Comma {
            cells.resize(self.columns.len(), String::new());
        }
        match self.dialect {
            Dialect::Comma | Dialect::PaddedComma => cells.join(","),
            Dialect::Tab => cells.join("\t"),
            Dialect::SemicolonWithDecimalComma => {
                for cell in cells.iter_mut().filter(|cell| cell.parse::<f64>().is_ok()) {
                    *cell = cell.replace('.', ",");
                }
                cells.join(";")
            }
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, text: &mut fmt::Formatter) -> fmt::Result {
        writeln!(text, "{}", self.line(self.columns.iter().map(|column| column.heading.clone()).collect()))?;
        for row in &self.rows {
            let cells = match row {
                Row::Record(record) => {
                    self.columns.iter().map(|column| column.cells[*record].clone()).collect()
                }
                Row::Gap => vec![],
                Row::Heading(heading) => vec![heading.clone()],
                Row::Summary(cells) => cells.clone(),
            };
            writeln!(text, "{}", self.line(cells))?;
        }
        Ok(())
    }
}
