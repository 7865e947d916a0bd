//! The report and the validation page, which bind every stage's section; the dictionary of columns;
//! and the manifest.

mod manifest;
mod method_key;
mod summary;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};

use crate::paper::report::manifest::{manifest, versions};
use crate::paper::report::method_key::method_key;
use crate::paper::report::summary::summarise;
use crate::pipeline::folder::{Folder, MANIFEST};
use crate::pipeline::output::Output;
use crate::pipeline::section::{
    Chapter, DICTIONARY, DescribedResult, FILES_ONLY, Section, VALIDATION, described_results,
};
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::render::document::{Document, placements};
use crate::render::latex::to_latex;
use crate::render::markdown::to_markdown;
use crate::render::page::Page;
use crate::render::table::Table;

pub const STAGE: Stage = Stage {
    name: "report",
    summary: "README.md, report.tex, validation.md, the column dictionary and the manifest",
    source: file!(),
    prose: include_str!("report.md"),
    files: &["README.md", "report.tex", "columns.md", MANIFEST, "validation.md"],
    assemble: Some(assemble),
    ..Stage::BLANK
};

const COLUMNS: &str = include_str!("../shared/columns.md");

fn assemble(run: &mut Output, sections: &[Section]) -> Result<()> {
    let mut chapters: BTreeMap<&str, String> = BTreeMap::new();
    for Chapter { name, text } in sections.iter().flat_map(Section::chapters) {
        *chapters.entry(name).or_default() += &(text + "\n");
    }
    chapters.remove(FILES_ONLY);
    let dictionary = dictionary(run.folder, chapters.remove(DICTIONARY).unwrap_or_default())?;
    run.write("columns.md", dictionary.as_bytes())?;

    let validation = validation(run.settings, chapters.remove(VALIDATION).unwrap_or_default(), sections)?;
    run.write("validation.md", validation.as_bytes())?;

    let mut page = Page::default();
    chapters.iter().for_each(|(name, text)| page.set(name, text));
    summarise(run.folder, &mut page)?;
    page.set("versions", versions());
    page.excerpt("statistic_code", include_str!("../../sampling/sample.rs"), "estimate")?;
    page.tables.insert("method-key".into(), method_key());
    let markdown = page.fill(STAGE.prose)?;
    page.table("exhibit-map", "", exhibit_map(&markdown, sections, &page.sources));
    let own: BTreeSet<String> = page.tables.keys().cloned().collect();
    page.tables.extend(sections.iter().flat_map(|section| section.document.tables.clone()));
    let document = Document::new(markdown, page.tables, run.settings.caveat());
    run.write_tables(&document, |name| own.contains(name))?;
    run.write("README.md", to_markdown(&document)?.as_bytes())?;
    run.write("report.tex", to_latex(&document)?.as_bytes())?;
    run.write(MANIFEST, manifest(run, sections)?.as_bytes())
}

/// The studies of our own software, which are no part of the reproduction.
fn validation(settings: Settings, text: String, sections: &[Section]) -> Result<String> {
    let mut page = Page::default();
    page.set(VALIDATION, text.trim_end());
    page.set("reduced", settings.reduced_label());
    let markdown = page.fill(include_str!("validation.md"))?;
    let tables = sections.iter().flat_map(|section| section.document.tables.clone()).collect();
    to_markdown(&Document::in_series('V', markdown, tables, settings.caveat()))
}

/// The dictionary, once it is sure to explain every column of every results file.
fn dictionary(folder: &Folder, entries: String) -> Result<String> {
    for DescribedResult { file, description } in described_results(&entries) {
        let Some(stem) =
            file.strip_suffix(".csv").filter(|_| folder.path(&format!("results/{file}")).exists())
        else {
            continue;
        };
        let is_explained =
            |column: &String| [description, COLUMNS].iter().any(|text| text.contains(&format!("`{column}`")));
        if let Some(column) = folder.load(stem)?.column_names()?.iter().find(|column| !is_explained(column)) {
            bail!("the dictionary does not explain the column {column} of {file}");
        }
    }
    let mut page = Page::default();
    page.set("results", entries.replace("\n\n\n", "\n\n").trim_end());
    page.set(
        "caveat",
        folder.settings.reduced_label().map_or(String::new(), |label| format!("**{label}.** ")),
    );
    Ok(page.fill(COLUMNS)? + "\n")
}

/// Each exhibit's results file, and the stage that computes that file, which may not be the one that shows it.
fn exhibit_map(markdown: &str, sections: &[Section], own: &BTreeMap<String, String>) -> Table {
    let mut table = Table::default().labels(&["Exhibit", "Stage", "Code", "Made from"]);
    for placement in placements(markdown) {
        let file = placement.file();
        let shown_by = sections.iter().find(|section| section.sources.contains_key(&file));
        let Some(source) = shown_by.map_or(own, |section| &section.sources).get(&file) else { continue };
        let computes = |section: &&Section| {
            described_results(&section.document.markdown).any(|result| result.file == source)
        };
        let Some(origin) = sections.iter().find(computes).or(shown_by) else { continue };
        let code = origin.source.replace('\\', "/").replace("src/paper/", "");
        table.push([
            format!("[](#{})", placement.name),
            format!("`{}`", origin.stage),
            format!("`{code}`"),
            format!("`{source}`"),
        ]);
    }
    table
}
