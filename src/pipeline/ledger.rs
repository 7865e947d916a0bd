//! Which of a folder's files are ours to replace.
//!
//! Most are recorded in a stamp. The ledger holds the rest: those that a run was writing when it
//! was killed, and those that an earlier run wrote and the last did not. It is removed when empty.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};

use crate::pipeline::folder::{FORMAT, Folder};
use crate::render::files::{sha256, write_atomically};
use crate::render::text;

const LEDGER: &str = "provenance/.ledger.json";

/// A file's name, and a sha256 with which it is ours. It is saved as a pair.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "(String, String)", into = "(String, String)")]
pub struct OwnFile {
    pub name: String,
    pub hash: String,
}

impl From<(String, String)> for OwnFile {
    fn from((name, hash): (String, String)) -> Self {
        Self { name, hash }
    }
}

impl From<OwnFile> for (String, String) {
    fn from(file: OwnFile) -> Self {
        (file.name, file.hash)
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Ledger {
    files: BTreeSet<OwnFile>,
}

impl Ledger {
    pub fn read(folder: &Folder) -> Self {
        folder.read(LEDGER).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    pub fn holds(&self, folder: &Folder, name: &str) -> bool {
        folder.hash(name).is_some_and(|hash| self.files.contains(&OwnFile { name: name.into(), hash }))
    }

    /// Records files before they are written, or before their stamp is replaced.
    pub fn add(folder: &Folder, files: impl IntoIterator<Item = OwnFile>) -> Result<()> {
        let mut ledger = Self::read(folder);
        ledger.files.extend(files);
        ledger.write(folder)
    }

    /// Forgets what a stamp records, and what is no longer there.
    pub fn settle(folder: &Folder) -> Result<()> {
        let stamps = folder.stamps();
        let mut ledger = Self::read(folder);
        let is_stamped = |name: &String| stamps.values().any(|stamp| stamp.outputs.contains_key(name));
        ledger
            .files
            .retain(|OwnFile { name, hash }| !is_stamped(name) && folder.hash(name).as_ref() == Some(hash));
        ledger.write(folder)
    }

    fn write(&self, folder: &Folder) -> Result<()> {
        if !self.files.is_empty() {
            return write_atomically(&folder.path(LEDGER), text::json(self)?.as_bytes());
        }
        if folder.path(LEDGER).exists() {
            fs::remove_file(folder.path(LEDGER))?;
        }
        Ok(())
    }
}

/// The tables of a format 1 folder, which no stamp records. They are known by their first lines,
/// which number them and label them with their own file's name.
pub fn format_1_tables(folder: &Folder) -> Vec<OwnFile> {
    if folder.stamps().values().all(|stamp| stamp.format != 1) {
        return Vec::new();
    }
    let recognise = |name: String| {
        let text = String::from_utf8(folder.read(&name).ok()?).ok()?;
        let stem = name.strip_prefix("tables/")?.strip_suffix(".tex")?;
        let is_ours = text.starts_with("\\begin{table}[htbp]\n\\renewcommand{\\thetable}")
            && text.contains(&format!(
                "\\label{{table:{stem}}}\n\\centering\\small\\setlength{{\\tabcolsep}}{{4pt}}"
            ));
        is_ours.then(|| OwnFile { name, hash: sha256(text.as_bytes()) })
    };
    folder.list("tables").into_iter().filter_map(recognise).collect()
}

/// Fails if any of the files to be written exists and no provenance records it.
pub fn check_ownership(folder: &Folder, to_write: &BTreeSet<String>) -> Result<()> {
    let stamps = folder.stamps();
    let mut ledger = Ledger::read(folder);
    ledger.files.extend(format_1_tables(folder));
    if let Some((name, stamp)) = stamps.iter().find(|(_, stamp)| stamp.format > FORMAT) {
        bail!(
            "{} is in format {}, from a later rsstilt; choose another folder",
            folder.path(name).display(),
            stamp.format
        );
    }
    let is_ours = |name: &String| {
        stamps.contains_key(name)
            || stamps.values().any(|stamp| stamp.outputs.contains_key(name))
            || ledger.holds(folder, name)
    };
    let foreign =
        to_write.iter().filter(|name| folder.path(name).symlink_metadata().is_ok() && !is_ours(name));
    let foreign: Vec<String> = foreign.map(|name| folder.path(name).display().to_string()).collect();
    ensure!(
        foreign.is_empty(),
        "{} would be overwritten, but no provenance shows that `rsstilt paper` wrote it; move it away, or choose \
         another folder with --out",
        foreign.join(", ")
    );
    Ok(())
}
