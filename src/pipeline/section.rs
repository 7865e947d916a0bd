//! A stage's prose with its values filled in.
//!
//! A line `<!-- NAME -->` starts the text for the report's placeholder `{{ NAME }}`. Three names are
//! special: `files` places exhibits that are written but not shown, `validation` goes to a page of its
//! own, and `results` is the dictionary of the results files, each under a heading like
//! ``### `size-power.csv` ``.

use std::collections::BTreeMap;

use crate::render::document::Document;

pub const FILES_ONLY: &str = "files";
pub const VALIDATION: &str = "validation";
pub const DICTIONARY: &str = "results";

pub struct Section {
    pub stage: &'static str,
    /// The source file that holds its code.
    pub source: &'static str,
    /// The stamps of the files that it rests on.
    pub parts: Vec<&'static str>,
    pub document: Document,
    /// For each exhibit's file, what it is made from.
    pub sources: BTreeMap<String, String>,
}

/// The text for one of the report's placeholders.
pub struct Chapter<'a> {
    pub name: &'a str,
    pub text: String,
}

impl Section {
    pub fn chapters(&self) -> Vec<Chapter<'_>> {
        let mut chapters = Vec::new();
        for line in self.document.markdown.lines() {
            if let Some(name) = line.strip_prefix("<!-- ").and_then(|rest| rest.strip_suffix(" -->")) {
                chapters.push(Chapter { name, text: String::new() });
            } else if let Some(chapter) = chapters.last_mut() {
                chapter.text += &format!("{line}\n");
            }
        }
        chapters
    }
}

/// A results file's entry in the dictionary.
pub struct DescribedResult<'a> {
    pub file: &'a str,
    /// The text under its heading.
    pub description: &'a str,
}

pub fn described_results(prose: &str) -> impl Iterator<Item = DescribedResult<'_>> {
    prose.split("### `").skip(1).filter_map(|entry| {
        let (file, description) = entry.split_once("`\n")?;
        file.ends_with(".csv").then_some(DescribedResult { file, description })
    })
}
