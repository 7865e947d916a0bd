//! The summaries that `make paper-precise` keeps in `data/precise/`: of the run with 50,000
//! replicates, and of the ordinary run at five seeds.

use anyhow::{Context, Result};

use crate::pipeline::folder::{Folder, Stamp};
use crate::pipeline::settings::Settings;
use crate::render::files::sha256;
use crate::render::frame::Frame;

pub struct Kept {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! kept {
    ($name:literal) => {
        Kept { name: $name, text: include_str!(concat!("../../data/precise/", $name)) }
    };
}

const MANIFEST: Kept = kept!("manifest.json");
/// The hashes of the ordinary results when the summaries were made.
const BESIDE: Kept = kept!("beside.sha256");
const RESULTS: [Kept; 8] = [
    kept!("audit-totals.csv"),
    kept!("audit-left-over.csv"),
    kept!("claims.csv"),
    kept!("discrepancies.csv"),
    kept!("guidance-scores.csv"),
    kept!("theory-slopes.csv"),
    kept!("audit-ladder.csv"),
    kept!("audit-misses.csv"),
];
/// Results files of seeds 1 to 5, one under another, with the seed as their first column.
const SEEDS: [Kept; 3] =
    [kept!("seeds-audit-ladder.csv"), kept!("seeds-claims.csv"), kept!("seeds-headlines.csv")];

pub fn kept_files() -> impl Iterator<Item = Kept> {
    [MANIFEST, BESIDE].into_iter().chain(RESULTS).chain(SEEDS)
}

pub struct Precise {
    pub settings: Settings,
}

impl Precise {
    /// `None` if the files are not those of their manifest, or are stale. They are taken as current
    /// while the ordinary run still gives the results that it gave when they were made.
    pub fn beside(folder: &Folder) -> Option<Self> {
        let manifest: Stamp = serde_json::from_str(MANIFEST.text).ok()?;
        let is_recorded = |file: &Kept| {
            manifest.outputs.get(&format!("results/{}", file.name)) == Some(&sha256(file.text.as_bytes()))
        };
        let is_unchanged = |line: &str| {
            line.split_once("  ").is_some_and(|(hash, name)| folder.hash(name).as_deref() == Some(hash))
        };
        let is_current = !BESIDE.text.is_empty() && BESIDE.text.lines().all(is_unchanged);
        (is_current && RESULTS.iter().all(is_recorded)).then_some(Self { settings: manifest.settings })
    }

    pub fn load(&self, stem: &str) -> Result<Frame> {
        let file = kept_files().find(|file| file.name.strip_suffix(".csv") == Some(stem));
        Frame::from_csv(file.with_context(|| format!("data/precise has no {stem}.csv"))?.text.as_bytes())
    }

    pub fn load_seeds(&self, stem: &str) -> Result<Frame> {
        self.load(&format!("seeds-{stem}"))
    }
}
