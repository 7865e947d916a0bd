//! An output folder, and the stamps that say which settings made its files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::pipeline::settings::Settings;
use crate::render::files::sha256;
use crate::render::frame::Frame;

/// It rises with each release whose files differ. In format 1, stamps had no `format` and did not
/// record tables.
pub const FORMAT: u32 = 4;
pub const MANIFEST: &str = "manifest.json";
pub const SUBFOLDERS: [&str; 4] = ["figures", "provenance", "results", "tables"];

/// Written last by each part of the pipeline, so a part cut short is never taken as finished.
#[derive(Serialize, Deserialize)]
pub struct Stamp {
    #[serde(default)]
    pub version: String,
    pub settings: Settings,
    /// The sha256 of each file.
    pub outputs: BTreeMap<String, String>,
    #[serde(default = "first_format")]
    pub format: u32,
}

fn first_format() -> u32 {
    1
}

#[derive(Clone)]
pub struct Folder {
    pub root: PathBuf,
    pub settings: Settings,
}

impl Folder {
    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.path(name);
        fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
    }

    /// The file's sha256, if there is such a file.
    pub fn hash(&self, name: &str) -> Option<String> {
        self.read(name).ok().map(|bytes| sha256(&bytes))
    }

    /// `results/{stem}.csv`.
    pub fn load(&self, stem: &str) -> Result<Frame> {
        let name = format!("results/{stem}.csv");
        Frame::from_csv(&self.read(&name)?)
            .with_context(|| format!("cannot use {}", self.path(&name).display()))
    }

    /// The names in a subfolder that are not hidden, each with the subfolder's.
    pub fn list(&self, subfolder: &str) -> BTreeSet<String> {
        let entries = fs::read_dir(self.path(subfolder)).into_iter().flatten().flatten();
        let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
        names.filter(|name| !is_hidden(name)).map(|name| format!("{subfolder}/{name}")).collect()
    }

    pub fn stamp_name(part: &str) -> String {
        format!("provenance/{part}.json")
    }

    /// A stamp, or the manifest, which has the same fields.
    pub fn read_stamp(&self, name: &str) -> Result<Stamp> {
        serde_json::from_slice(&self.read(name)?).with_context(|| format!("{name} is damaged"))
    }

    pub fn stamp(&self, part: &str) -> Result<Stamp> {
        self.read_stamp(&Self::stamp_name(part))
    }

    /// Every readable stamp, by its file's name.
    pub fn stamps(&self) -> BTreeMap<String, Stamp> {
        self.list("provenance")
            .into_iter()
            .filter_map(|name| Some((name.clone(), self.read_stamp(&name).ok()?)))
            .collect()
    }

    /// Whether `part` finished with these settings, and its files are intact. The version is not asked,
    /// since results from the lamb records must outlive it where the records are absent.
    pub fn is_current(&self, part: &str) -> bool {
        self.stamp(part).is_ok_and(|stamp| {
            stamp.settings == self.settings
                && stamp.outputs.iter().all(|(name, hash)| self.hash(name).as_ref() == Some(hash))
        })
    }
}

/// On Unix by its dot, or one of those that Windows' Explorer leaves in a folder that it shows.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || ["thumbs.db", "desktop.ini"].iter().any(|own| name.eq_ignore_ascii_case(own))
}
