//! Giving a table to the binary, and comparing what it read with the truth.

use serde_json::Value;

use crate::generated::table::{Form, Role, Row, Table};
use crate::generated::values::Scale;
use crate::support::{finish, number, rsstilt};

/// Warnings about the statistics. Any other, even one that is new, is taken to be about the reading.
const STATISTICAL_WARNINGS: [&str; 5] = [
    "the sample is skewed",
    "lies far from all others and makes the sample skewed",
    "the rank means are flat",
    "the rank means fall",
    "cover too rarely",
];

pub struct Reading<'a> {
    table: &'a Table,
    arguments: String,
    stderr: String,
    /// Absent if the file was refused.
    result: Option<Value>,
}

struct LeftOut {
    line: usize,
    is_for_missing_value: bool,
}

/// The quickest command that reads the table, with the flags that its user would have to give.
fn command_for(table: &Table) -> String {
    let heading = &table.value_columns().next().unwrap().heading;
    let analysis =
        if table.variable.scale == Scale::Binary { "proportion -" } else { "test - --mu0 1 --method wt" };
    let has_other_numbers = table.position(Role::Id).or(table.position(Role::Cycle)).is_some();
    match table.form {
        Form::Long if has_other_numbers && heading != "value" => format!("{analysis} --value {heading}"),
        Form::Long | Form::Wide => analysis.into(),
        Form::Frame => format!("sample - --ranker {heading} --design 2,2"),
        Form::Population => {
            format!("simulate --population - --value {heading} --design 2,2 --method pt --replicates 2")
        }
    }
}

fn is_mean_of(found: &Value, values: &[f64]) -> bool {
    (number(found) - values.iter().sum::<f64>() / values.len() as f64).abs() < 1e-9
}

impl<'a> Reading<'a> {
    pub fn of(table: &'a Table, flags: &str) -> Self {
        let arguments = format!("{} --json {flags}", command_for(table));
        let finished = finish(rsstilt().args(arguments.split_whitespace()), table.to_string().as_bytes());
        let result = match finished.status {
            Some(0) => Some(serde_json::from_str(&finished.stdout).unwrap()),
            Some(1) => None,
            status => panic!("{arguments} ended with {status:?}\n{table}{}", finished.stderr),
        };
        Self { table, arguments, stderr: finished.stderr, result }
    }

    /// The error, if the file was refused.
    pub fn refusal(&self) -> Option<&str> {
        self.result.is_none().then(|| &self.stderr[self.stderr.find("error:").unwrap_or(0)..])
    }

    pub fn warnings_about_reading(&self) -> Vec<&str> {
        let has_missing = self.table.records().into_iter().any(|record| self.table.lacks_a_value(record));
        let is_expected = |warning: &str| {
            STATISTICAL_WARNINGS.iter().any(|known| warning.contains(known))
                || (has_missing && warning.contains("missing value") && warning.contains("left out"))
        };
        let warnings = self.stderr.lines().filter_map(|line| line.strip_prefix("warning: "));
        warnings.filter(|warning| !is_expected(warning)).collect()
    }

    fn left_out(&self) -> Vec<LeftOut> {
        let mut left_out = Vec::new();
        for entry in self.read_as()["rows_left_out"].as_array().unwrap() {
            let is_for_missing_value = entry["reason"] == "missing value";
            let lines = entry["rows"].as_array().unwrap().iter().map(|line| number(line) as usize);
            left_out.extend(lines.map(|line| LeftOut { line, is_for_missing_value }));
        }
        left_out
    }

    fn read_as(&self) -> &Value {
        &self.result.as_ref().expect("the file was read")["read_as"]
    }

    fn ranks(&self) -> &[Value] {
        self.read_as()["ranks"].as_array().unwrap()
    }

    pub fn loses_a_true_row(&self) -> bool {
        let is_true_row = |left_out: &LeftOut| match self.table.row_on(left_out.line) {
            Some(&Row::Record(record)) => {
                !(left_out.is_for_missing_value && self.table.lacks_a_value(record))
            }
            _ => false,
        };
        let has_short_rank = (self.ranks().iter().zip(self.table.true_values()))
            .any(|(rank, values)| number(&rank["count"]) < values.len() as f64);
        self.read_as()["header_row"] != 1 || has_short_rank || self.left_out().iter().any(is_true_row)
    }

    /// Whether the true values were read, and nothing else.
    pub fn is_right(&self) -> bool {
        let Some(result) = &self.result else { return false };
        let truth = self.table.true_values();
        let left_out = self.left_out();
        let omits_summaries =
            self.table.summary_lines().all(|line| left_out.iter().any(|row| row.line == line));
        let agrees = match self.table.form {
            Form::Long | Form::Wide => {
                let rank_agrees = |(rank, values): (&Value, &Vec<f64>)| {
                    rank["count"] == values.len() && is_mean_of(&rank["mean"], values)
                };
                self.ranks().len() == truth.len() && self.ranks().iter().zip(&truth).all(rank_agrees)
            }
            Form::Frame => omits_summaries,
            Form::Population => omits_summaries && is_mean_of(&result["mean"], &truth[0]),
        };
        agrees && !self.loses_a_true_row()
    }

    /// All that is needed to repeat the run by hand.
    pub fn transcript(&self) -> String {
        format!("rsstilt {}\n{}{}", self.arguments, self.table, self.stderr)
    }
}
