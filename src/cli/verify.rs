//! `rsstilt verify`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::options::{Lambs, usage};
use crate::cli::output::{print, print_json};
use crate::cli::scratch::Scratch;
use crate::foundation::digits::grouped;
use crate::paper::all_stages;
use crate::paper::corrections::CORRECTIONS;
use crate::pipeline::compare::Difference;
use crate::pipeline::folder::{FORMAT, Folder};
use crate::pipeline::runner::Pipeline;
use crate::pipeline::settings::Settings;
use crate::pipeline::verify::{Verification, saved_settings, verify};

const LISTED_OF_A_FILE: usize = 5;
const LISTED_IN_ALL: usize = 40;

/// Regenerate everything and compare it with a saved folder, cell by cell
#[derive(clap::Args)]
#[command(
    after_help = "The seed and scale are those in the folder's manifest. Exits with 1 if anything differs.

Examples:
  rsstilt verify
  rsstilt verify --lambs Sheep_Weight.csv --json"
)]
pub struct Arguments {
    /// The folder to check
    #[arg(long, alias = "out", value_name = "DIR", default_value = "paper")]
    against: PathBuf,
    #[command(flatten)]
    lambs: Lambs,
    /// Regenerate with this seed and not the manifest's
    #[arg(long)]
    seed: Option<u64>,
    /// Regenerate with this many replicates and not the manifest's
    #[arg(long, value_name = "R")]
    replicates: Option<usize>,
    /// Regenerate with this many resamples and not the manifest's
    #[arg(long, value_name = "B")]
    resamples: Option<usize>,
    /// Keep the regenerated files in this new folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let saved = saved_settings(&arguments.against)?;
    let settings = Settings {
        seed: arguments.seed.unwrap_or(saved.seed),
        replicates: arguments.replicates.unwrap_or(saved.replicates),
        resamples: arguments.resamples.unwrap_or(saved.resamples),
    };
    settings.check().map_err(usage)?;
    if let Some(existing) = arguments.keep.as_ref().filter(|path| path.exists()) {
        return Err(usage(format!("--keep needs a new folder, but {} exists", existing.display())));
    }
    let private_input = arguments.lambs.read()?;
    let temporary = Scratch::new()?;
    let root = arguments.keep.clone().unwrap_or(temporary.path().into());
    let fresh = Pipeline {
        stages: &all_stages(),
        folder: Folder { root, settings },
        private_input,
        resume_with_build: None,
    };
    let result = verify(&Folder { root: arguments.against.clone(), settings }, &fresh, CORRECTIONS);
    drop(temporary);
    let result = result?;

    if arguments.json { print_json(&result) } else { print(as_text(&result, settings, saved)) }?;
    let files = result
        .differences
        .iter()
        .map(|difference| &difference.file)
        .collect::<std::collections::BTreeSet<_>>()
        .len();
    ensure!(
        files == 0,
        "{files} of the {} files in {} differ from a fresh run",
        result.files,
        arguments.against.display()
    );
    Ok(())
}

/// Where the settings differ nearly every cell does, so none is listed. Otherwise the first few of each file are.
fn listing(differences: &[Difference], settings: Settings, saved: Settings) -> String {
    if settings != saved {
        return format!(
            "The seed or scale differs: the folder has {}, and this run has {}. Their numbers cannot match; --json lists the {} differences.\n",
            saved.description(),
            settings.description(),
            grouped(differences.len())
        );
    }
    let of_each_file = differences.chunk_by(|a, b| a.file == b.file);
    let listed: Vec<&Difference> =
        of_each_file.flat_map(|own| own.iter().take(LISTED_OF_A_FILE)).take(LISTED_IN_ALL).collect();
    let mut output = String::new();
    for difference in &listed {
        let place = difference.place.as_ref().map_or(String::new(), |place| format!(", {place}"));
        output += &format!(
            "{}{place}: saved {}; regenerated {}\n",
            difference.file, difference.saved, difference.regenerated
        );
    }
    if listed.len() < differences.len() {
        output += &format!("And {} more, which --json lists.\n", grouped(differences.len() - listed.len()));
    }
    output
}

fn as_text(result: &Verification, settings: Settings, saved: Settings) -> String {
    let mut output = listing(&result.differences, settings, saved);
    for corrected in &result.corrected {
        output += &format!(
            "{}: {} cell(s) have since been corrected: {}\n",
            corrected.file, corrected.cells, corrected.reason
        );
    }
    if result.differences.is_empty() {
        let apart = if result.corrected.is_empty() { "" } else { ", apart from those corrections" };
        output += &format!("All {} files match{apart} ({}).\n", result.files, settings.description());
    }
    if result.format < FORMAT {
        output += &format!(
            "The folder is in format {}, so its results were regenerated and its other files checked by hash; `rsstilt paper` renews it.\n",
            result.format
        );
    }
    if !result.not_regenerated.is_empty() {
        output += &format!(
            "Without the lamb records, these were checked by hash only: {}\n",
            result.not_regenerated.join(", ")
        );
    }
    output
}
