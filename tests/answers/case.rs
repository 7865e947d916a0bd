//! One command line, and what a binary makes of it.

use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Map, Value, json};

use crate::truth::Truth;

/// Few resamples show a changed answer as well as many do.
pub const ESTIMATE: &str = "estimate FILE --resamples 99 --json";
pub const COMPARE: &str = "compare FILE --json";
pub const SAMPLE: &str = "sample FILE --design 2,2";
pub const SIMULATE: &str = "simulate --population FILE --design 2,2 --method pt --replicates 20 --json";

/// What can be asked of any one sample, beside `ESTIMATE`.
pub const ANALYSES: [&str; 8] = [
    "test FILE --mu0 10 --resamples 99 --json",
    "quantile FILE --p 0.4 --null 10 --json",
    "proportion FILE --above 10 --null 0.5 --json",
    "estimate FILE --method wt --mu0 10 --alternative less --json",
    "estimate FILE --method ear --resamples 99 --alpha 0.1 --json",
    "estimate FILE --post-stratified --json",
    "estimate FILE --population-size 5000 --json",
    "compare FILE tests/data/analyses/a.csv --json",
];

pub struct Case {
    arguments: Vec<String>,
    pub truth: Option<Truth>,
}

pub enum Outcome {
    Answer(Value),
    /// With the message. A crash is one too.
    Refusal(String),
}

impl Case {
    pub fn new(words: &str) -> Self {
        Self { arguments: words.split_whitespace().map(String::from).collect(), truth: None }
    }

    /// The file takes the place of the word `FILE`.
    pub fn on(file: &Path, words: &str) -> Self {
        let mut case = Self::new(words);
        *case.arguments.iter_mut().find(|word| *word == "FILE").unwrap() = file.display().to_string();
        case
    }

    /// The value may hold spaces.
    pub fn with(mut self, flag: &str, value: &str) -> Self {
        self.arguments.extend([flag.into(), value.into()]);
        self
    }

    pub fn knowing(self, truth: Truth) -> Self {
        Self { truth: Some(truth), ..self }
    }

    pub fn run(&self, binary: &Path) -> Outcome {
        let output = Command::new(binary)
            .args(&self.arguments)
            .args(["--threads", "1"])
            .stdin(Stdio::null())
            .output()
            .unwrap_or_else(|error| panic!("cannot run {}: {error}", binary.display()));
        if !output.status.success() {
            let messages = String::from_utf8_lossy(&output.stderr);
            let error = messages.lines().find(|line| line.starts_with("error")).unwrap_or(messages.trim());
            return Outcome::Refusal(format!("{error} ({})", output.status));
        }
        let answer = if self.arguments.iter().any(|word| word == "--json") {
            serde_json::from_slice(&output.stdout).map_err(|error| error.to_string())
        } else {
            csv_answer(&output.stdout).map_err(|error| error.to_string())
        };
        Outcome::Answer(answer.unwrap_or_else(|error| panic!("{} {self}: {error}", binary.display())))
    }
}

/// Each column is an array from its heading down, under its position. So a new column may follow the old
/// ones, and a new row shows in the count.
fn csv_answer(text: &[u8]) -> csv::Result<Value> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text);
    let rows: Vec<csv::StringRecord> = reader.records().collect::<Result<_, _>>()?;
    let column = |index: usize| -> Value { rows.iter().map(|row| &row[index]).collect() };
    let width = rows.first().map_or(0, csv::StringRecord::len);
    let columns: Map<String, Value> =
        (0..width).map(|index| ((index + 1).to_string(), column(index))).collect();
    Ok(json!({ "rows": rows.len(), "column": columns }))
}

/// As a shell would take it.
impl fmt::Display for Case {
    fn fmt(&self, text: &mut fmt::Formatter) -> fmt::Result {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_./,=".contains(letter);
        let quoted = |word: &String| {
            if word.chars().all(is_plain) {
                word.clone()
            } else {
                format!("'{}'", word.replace('\'', r"'\''"))
            }
        };
        write!(text, "{}", self.arguments.iter().map(quoted).collect::<Vec<_>>().join(" "))
    }
}

#[test]
fn a_sheet_may_gain_a_last_column_and_nothing_else() {
    let changes = |today: &str| {
        let released = csv_answer(b"row,rank\n7,1\n").unwrap();
        crate::difference::between(&released, &csv_answer(today.as_bytes()).unwrap()).len()
    };
    assert_eq!(changes("row,rank,set_size\n7,1,2\n"), 0);
    assert_eq!(changes("row,set_size,rank\n7,2,1\n"), 2);
    assert_eq!(changes("row,rank\n7,1\n9,2\n"), 1);
}
