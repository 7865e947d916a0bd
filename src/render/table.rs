//! A table, independent of the format it is rendered to.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Right,
    /// Left, and on paper wrapped within this share of the line.
    Wrapped(f64),
}

#[derive(Clone, Debug)]
pub struct Column {
    /// Neighbouring columns with the same group share a heading above their own.
    pub group: String,
    pub heading: String,
    pub align: Align,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<String>,
    pub starts_block: bool,
    /// Whether its first cell is a heading over the rows that follow, and the others are blank.
    pub is_heading: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub note: String,
    block: Option<String>,
    ends_block: bool,
}

impl Table {
    pub fn column(mut self, group: &str, heading: &str, align: Align) -> Self {
        self.columns.push(Column { group: group.into(), heading: heading.into(), align });
        self
    }

    /// Adds columns of labels.
    pub fn labels(self, headings: &[&str]) -> Self {
        headings.iter().fold(self, |table, heading| table.column("", heading, Align::Left))
    }

    /// Adds columns of numbers, under `group` unless it is empty.
    pub fn numbers(self, group: &str, headings: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        headings.into_iter().fold(self, |table, heading| table.column(group, heading.as_ref(), Align::Right))
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let cells: Vec<String> = cells.into_iter().collect();
        assert_eq!(cells.len(), self.columns.len(), "a row must fill the table's columns");
        self.rows.push(Row { cells, starts_block: std::mem::take(&mut self.ends_block), is_heading: false });
    }

    /// Sets the rows so far apart from the next.
    pub fn rule_below(&mut self) {
        self.ends_block = true;
    }

    pub fn push_heading(&mut self, heading: &str) {
        let mut cells = vec![String::new(); self.columns.len()];
        cells[0] = format!("**{heading}**");
        self.rows.push(Row { cells, starts_block: !self.rows.is_empty(), is_heading: true });
    }

    /// Adds a row whose first cell names its block, and is shown only where a new block starts.
    pub fn push_in_block(&mut self, cells: impl IntoIterator<Item = String>) {
        self.push(cells);
        let is_first = self.rows.len() == 1;
        let Some(row) = self.rows.last_mut() else { return };
        if self.block.as_ref() == Some(&row.cells[0]) {
            row.cells[0].clear();
        } else {
            self.block = Some(row.cells[0].clone());
            row.starts_block = !is_first;
        }
    }
}
