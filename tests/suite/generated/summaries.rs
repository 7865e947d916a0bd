//! Adding true summaries to a clean table.

use crate::generated::dice::Dice;
use crate::generated::table::{Column, Form, Role, Row, Table};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    TotalRow,
    MeanRow,
    MeanAndSd,
    /// A row for each rank of a long table, under a gap, a heading or both.
    RankBlock,
    /// A total after each block and a grand total, as Excel inserts them.
    Subtotals,
}

impl Shape {
    pub fn random(dice: &mut Dice, form: Form) -> Self {
        if form == Form::Long && dice.chance(0.3) {
            return Shape::RankBlock;
        }
        dice.pick(&[Shape::TotalRow, Shape::MeanRow, Shape::MeanAndSd, Shape::Subtotals])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    English,
    Foreign,
    Unlabelled,
}

#[derive(Clone, Copy)]
enum Statistic {
    Total,
    Mean,
    Sd,
}

impl Statistic {
    fn of(self, values: &[f64]) -> f64 {
        let count = values.len() as f64;
        let total: f64 = values.iter().sum();
        let squares: f64 = values.iter().map(|value| (value - total / count).powi(2)).sum();
        match self {
            // The sum of no values is a negative zero.
            Statistic::Total => total.abs(),
            Statistic::Mean => total / count,
            Statistic::Sd => (squares / (count - 1.0)).sqrt(),
        }
    }

    fn names(self, language: Language) -> &'static [&'static str] {
        match (language, self) {
            (Language::English, Statistic::Total) => &["Total", "TOTAL", "Sum", "Totals", "Total:"],
            (Language::English, Statistic::Mean) => &["Mean", "mean", "Average", "Avg", "Overall mean"],
            (Language::English, Statistic::Sd) => &["SD", "sd", "Std dev", "St. dev."],
            (Language::Foreign, Statistic::Total) => &["Summe", "Yhteensä", "Összesen", "Razem", "合計"],
            (Language::Foreign, Statistic::Mean) => &["Mittelwert", "Moyenne", "Keskiarvo", "Átlag", "平均"],
            (Language::Foreign, Statistic::Sd) => &["Stabw", "Écart-type", "Hajonta", "Szórás"],
            (Language::Unlabelled, _) => &[""],
        }
    }
}

struct Summariser<'a> {
    dice: &'a mut Dice,
    table: &'a mut Table,
    language: Language,
    /// How many more decimals a mean shows than the data.
    extra_decimals: usize,
}

/// Returns the language of the labels, which a table of values alone has no place for.
pub fn add_summary(dice: &mut Dice, table: &mut Table, shape: Shape) -> Language {
    let label_position = table.columns.iter().position(|column| !column.role.is_measured());
    let language = if label_position.is_some() || shape == Shape::Subtotals {
        dice.pick(&[Language::English, Language::Foreign, Language::Unlabelled])
    } else {
        Language::Unlabelled
    };
    let extra_decimals = dice.pick(&[0, 1, 1, 2, 2, 6]);
    let mut summariser = Summariser { dice, table, language, extra_decimals };
    match shape {
        Shape::TotalRow => summariser.add_footer(&[Statistic::Total], label_position),
        Shape::MeanRow => summariser.add_footer(&[Statistic::Mean], label_position),
        Shape::MeanAndSd => summariser.add_footer(&[Statistic::Mean, Statistic::Sd], label_position),
        Shape::RankBlock => summariser.add_rank_block(),
        Shape::Subtotals => summariser.add_subtotals(),
    }
    language
}

impl Summariser<'_> {
    fn name(&mut self, statistic: Statistic) -> String {
        self.dice.pick(statistic.names(self.language)).into()
    }

    /// The statistic under each measured column, and blanks elsewhere.
    fn cells(&self, statistic: Statistic, records: &[usize]) -> Vec<String> {
        let cell = |column: &Column| {
            if !column.role.is_measured() {
                return String::new();
            }
            let fractions = column.cells.iter().filter_map(|cell| cell.split_once('.'));
            let shown = fractions.map(|(_, fraction)| fraction.len()).max().unwrap_or(0);
            let decimals = match statistic {
                Statistic::Total => shown,
                // Nobody rounds a mean of counts to a whole number.
                Statistic::Mean | Statistic::Sd => (shown + self.extra_decimals).max(1),
            };
            format!("{:.decimals$}", statistic.of(&column.numbers(records)))
        };
        self.table.columns.iter().map(cell).collect()
    }

    fn add_footer(&mut self, statistics: &[Statistic], label_position: Option<usize>) {
        if self.dice.chance(0.35) {
            self.table.rows.push(Row::Gap);
        }
        for &statistic in statistics {
            let mut cells = self.cells(statistic, &self.table.records());
            if let Some(position) = label_position {
                cells[position] = self.name(statistic);
            }
            self.table.rows.push(Row::Summary(cells));
        }
    }

    fn add_rank_block(&mut self) {
        let statistic = self.dice.pick(&[Statistic::Total, Statistic::Mean]);
        let name = self.name(statistic);
        let is_spare = |column: &Column| matches!(column.role, Role::Id | Role::Cycle | Role::Label);
        let label_position = self.table.columns.iter().position(is_spare).filter(|_| self.dice.chance(0.3));
        let has_heading = !name.is_empty() && label_position.is_none();
        if !has_heading || self.dice.chance(0.6) {
            self.table.rows.push(Row::Gap);
        }
        if has_heading {
            self.table.rows.push(Row::Heading(name.clone()));
        }
        let rank_position = self.table.position(Role::Rank).unwrap();
        for (index, records) in self.table.records_by_rank().iter().enumerate() {
            let mut cells = self.cells(statistic, records);
            cells[rank_position] = (index + 1).to_string();
            if let Some(position) = label_position {
                cells[position] = name.clone();
            }
            self.table.rows.push(Row::Summary(cells));
        }
    }

    /// The position of a rank or cycle column that names the blocks, or else of a new column that does.
    fn block_column(&mut self) -> usize {
        let blocks = &self.table.blocks;
        let names_blocks = |column: &Column| {
            let changes_with_block = |record: usize| {
                (column.cells[record] == column.cells[record - 1]) == (blocks[record] == blocks[record - 1])
            };
            matches!(column.role, Role::Rank | Role::Cycle) && (1..blocks.len()).all(changes_with_block)
        };
        if let Some(position) = self.table.columns.iter().position(names_blocks) {
            return position;
        }
        let position = self.table.position(Role::Id).map_or(0, |id| id + 1);
        let names = blocks.iter().map(|block| format!("F{}", block + 1));
        self.table.columns.insert(position, Column::new("field", Role::Label, names));
        position
    }

    fn add_subtotals(&mut self) {
        let position = self.block_column();
        let records = self.table.records();
        let total_row = |records: &[usize], name: &str| {
            let mut cells = self.cells(Statistic::Total, records);
            cells[position] = match self.language {
                Language::English => format!("{name} Total"),
                Language::Foreign if name == "Grand" => "Gesamtergebnis".into(),
                Language::Foreign => format!("{name} Ergebnis"),
                Language::Unlabelled => String::new(),
            };
            Row::Summary(cells)
        };
        let mut rows = Vec::new();
        for block in records.chunk_by(|&one, &next| self.table.blocks[one] == self.table.blocks[next]) {
            rows.extend(block.iter().copied().map(Row::Record));
            rows.push(total_row(block, &self.table.columns[position].cells[block[0]]));
        }
        rows.push(total_row(&records, "Grand"));
        self.table.rows = rows;
    }
}
