//! Comparing a saved output folder with a fresh run.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::pipeline::compare::{Difference, differences};
use crate::pipeline::earlier::{Corrected, Correction, cut_down_to};
use crate::pipeline::folder::{FORMAT, Folder, MANIFEST, SUBFOLDERS, Stamp};
use crate::pipeline::ledger::{Ledger, format_1_tables};
use crate::pipeline::lock::Lock;
use crate::pipeline::runner::Pipeline;
use crate::pipeline::settings::Settings;
use crate::render::files;
use crate::render::files::write_atomically;

#[derive(Default, Serialize)]
pub struct Verification {
    pub files: usize,
    /// Files made from the private input, which were checked against their hashes only.
    pub not_regenerated: Vec<String>,
    pub differences: Vec<Difference>,
    /// The saved folder's format. In an earlier one, only the results are compared with a fresh
    /// run, and the other files with their hashes.
    pub format: u32,
    /// Its results that a later release corrected. They are checked against their hashes.
    pub corrected: Vec<Corrected>,
}

/// The settings in a folder's manifest.
pub fn saved_settings(root: &Path) -> Result<Settings> {
    #[derive(Deserialize)]
    struct Manifest {
        settings: Settings,
    }
    let path = root.join("manifest.json");
    let failed = || {
        format!(
            "cannot read {}, which `rsstilt paper` writes with its last stage; run them all, or name another folder with --against",
            path.display()
        )
    };
    let bytes = fs::read(&path).with_context(failed)?;
    let manifest: Manifest = serde_json::from_slice(&bytes).with_context(failed)?;
    Ok(manifest.settings)
}

/// Runs `fresh`, whose folder is empty, and compares what it writes with `saved`.
pub fn verify(saved: &Folder, fresh: &Pipeline, corrections: &[Correction]) -> Result<Verification> {
    let _lock = Lock::for_reading(&saved.root)?;
    let manifest = saved.read_stamp(MANIFEST)?;
    ensure!(manifest.format <= FORMAT, "the folder is in format {}, from a later rsstilt", manifest.format);
    let mut result = Verification { format: manifest.format, ..Verification::default() };
    if fresh.private_input.is_none() {
        carry_over_private_parts(saved, fresh, &mut result)?;
    }
    fresh.run(&[])?;

    let recorded = recorded_hashes(saved, manifest);
    let ledger = Ledger::read(saved);
    let mut names = listing(saved);
    names.retain(|name| !ledger.holds(saved, name));
    if result.format == FORMAT {
        names.extend(listing(&fresh.folder));
        names.extend(fresh.stages.iter().flat_map(|stage| stage.files).map(|&name| name.into()));
    } else {
        names.extend(recorded.keys().cloned());
    }
    result.files = names.len();
    for name in &names {
        let old = saved.read(name).ok();
        let mut new = fresh.folder.read(name).ok();
        // A stamp that was not renewed since an earlier format is whole if it can be read.
        if name.starts_with("provenance/") && saved.read_stamp(name).is_ok_and(|stamp| stamp.format < FORMAT)
        {
            continue;
        }
        if result.format < FORMAT {
            if !name.starts_with("results/") {
                result.differences.extend(against_hash(saved, name, recorded.get(name)));
                continue;
            }
            let applies =
                |correction: &&Correction| correction.file == name && result.format < correction.format;
            let own: Vec<&Correction> = corrections.iter().filter(applies).collect();
            if let Some(cut) =
                old.as_ref().zip(new.as_ref()).and_then(|(old, new)| cut_down_to(old, new, &own))
            {
                new = Some(cut.bytes);
                result.corrected.extend(cut.corrected);
            }
            if old == new {
                result.differences.extend(against_hash(saved, name, recorded.get(name)));
            }
        }
        result.differences.extend(differences(name, old, new));
    }
    Ok(result)
}

/// The sha256 of each file, as the folder's own provenance gives it.
fn recorded_hashes(saved: &Folder, manifest: Stamp) -> BTreeMap<String, String> {
    let mut recorded = manifest.outputs;
    recorded.extend(saved.stamps().into_values().flat_map(|stamp| stamp.outputs));
    for table in format_1_tables(saved) {
        recorded.entry(table.name).or_insert(table.hash);
    }
    recorded
}

/// Without the private input, what was made from it is checked by hash and copied, so that the
/// later stages can read it.
fn carry_over_private_parts(saved: &Folder, fresh: &Pipeline, result: &mut Verification) -> Result<()> {
    SUBFOLDERS.iter().try_for_each(|name| files::prepare_folder(&fresh.folder.path(name)))?;
    for part in fresh.stages.iter().filter_map(|stage| stage.private_part) {
        let Ok(stamp) = saved.stamp(part) else { continue };
        for (name, hash) in &stamp.outputs {
            result.differences.extend(against_hash(saved, name, Some(hash)));
            result.not_regenerated.push(name.clone());
        }
        // A stamp is only trusted to name files inside the folder.
        let present = listing(saved);
        let stamp_name = Folder::stamp_name(part);
        for name in stamp.outputs.keys().chain([&stamp_name]).filter(|name| present.contains(*name)) {
            write_atomically(&fresh.folder.path(name), &saved.read(name)?)?;
        }
    }
    Ok(())
}

fn against_hash(saved: &Folder, name: &str, recorded: Option<&String>) -> Option<Difference> {
    let found = saved.hash(name);
    (found.as_ref() != recorded).then(|| Difference {
        file: name.into(),
        place: None,
        saved: found.map_or("no such file".into(), |hash| format!("sha256 {hash}")),
        regenerated: recorded.map_or("no such file".into(), |hash| {
            format!("not in this run, but the recorded sha256 is {hash}")
        }),
    })
}

/// The files in the subfolders, but for hidden files and resume markers.
fn listing(folder: &Folder) -> BTreeSet<String> {
    SUBFOLDERS.iter().flat_map(|name| folder.list(name)).filter(|name| !name.ends_with(".build")).collect()
}
