//! Commands on R's data frames, which nobody wrote with this reader in mind.

use std::path::Path;
use std::process::Command;

use serde::Deserialize;

use crate::case::{ANALYSES, COMPARE, Case, ESTIMATE, SAMPLE, SIMULATE};

const EXPORT: &str = "scripts/export-r-datasets.R";

/// A numeric column, as the export's index describes it.
#[derive(Deserialize)]
struct Entry {
    file: String,
    value: String,
    /// The column from which the frame's ranks were made.
    ranker: String,
    ranker_mean: String,
    /// A column with a few labels.
    group: Option<String>,
}

pub fn cases(folder: &Path) -> Vec<Case> {
    let status = Command::new("Rscript").arg(EXPORT).arg(folder).status().expect("R is installed");
    assert!(status.success(), "{EXPORT} failed");
    let mut index = csv::Reader::from_path(folder.join("index.csv")).unwrap();
    let entries: Vec<Entry> = index.deserialize().map(Result::unwrap).collect();

    let mut cases = Vec::new();
    let frames = entries.chunk_by(|one, next| one.file == next.file);
    for (columns, analysis) in frames.zip(ANALYSES.iter().cycle()) {
        let Entry { file, value, ranker, ranker_mean, group } = &columns[0];
        let file = folder.join(file);
        let on_first = |command: &str| Case::on(&file, command).with("--value", value);
        cases.push(Case::on(&file, ESTIMATE));
        cases.extend(columns.iter().map(|column| Case::on(&file, ESTIMATE).with("--value", &column.value)));
        cases.extend([analysis, SIMULATE].map(on_first));
        cases.push(on_first(SAMPLE).with("--ranker", ranker));
        if ranker != value {
            cases.push(on_first(ESTIMATE).with("--ranker", ranker).with("--ranker-mean", ranker_mean));
        }
        if let Some(group) = group {
            cases.extend([ESTIMATE, COMPARE].map(|command| on_first(command).with("--by", group)));
        }
    }
    cases
}
