//! What a stage computes with: the settings, a parallel loop, and ways to save what it makes.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use rayon::prelude::*;
use serde::Serialize;

use crate::pipeline::folder::{FORMAT, Folder, Stamp};
use crate::pipeline::ledger::{Ledger, OwnFile};
use crate::pipeline::settings::Settings;
use crate::render::chart::Figure;
use crate::render::document::{Document, Exhibit, ExhibitKind};
use crate::render::files::{sha256, write_atomically};
use crate::render::frame::Frame;
use crate::render::latex::table_file;
use crate::render::{console, text};

pub struct Output<'a> {
    pub folder: &'a Folder,
    pub settings: Settings,
    /// The data that cannot be distributed, where the user has them.
    pub private_input: Option<&'a [u8]>,
    /// The files that the stage has said it writes, which were checked before any work.
    declared: &'a BTreeSet<String>,
    written: BTreeMap<String, String>,
}

impl<'a> Output<'a> {
    pub(super) fn new(
        folder: &'a Folder,
        private_input: Option<&'a [u8]>,
        declared: &'a BTreeSet<String>,
    ) -> Self {
        Self { folder, settings: folder.settings, private_input, declared, written: BTreeMap::new() }
    }

    /// Runs `compute` and stamps what it saves apart from the stage's other files.
    pub fn part(&self, name: &str, compute: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
        let mut output = Self::new(self.folder, self.private_input, self.declared);
        compute(&mut output)?;
        output.stamp(name)
    }

    /// Does `work` for every item, on all threads, and joins the rows it returns in order.
    pub fn each<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        work: impl Fn(I) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        let items: Vec<I> = items.into_iter().collect();
        console::MONITOR.start(items.len());
        let rows = items
            .into_par_iter()
            .with_max_len(1)
            .map(|item| work(item).inspect(|_| console::MONITOR.advance(1)));
        Ok(rows.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The sha256 of each file written so far.
    pub fn written(&self) -> &BTreeMap<String, String> {
        &self.written
    }

    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        ensure!(self.declared.contains(name), "{name} is not named in the stage's prose");
        let hash = sha256(bytes);
        if self.folder.hash(name).as_ref() != Some(&hash) {
            Ledger::add(self.folder, [OwnFile { name: name.into(), hash: hash.clone() }])?;
            write_atomically(&self.folder.path(name), bytes)?;
        }
        self.written.insert(name.into(), hash);
        Ok(())
    }

    /// Saves rows as `results/{stem}.csv`.
    pub fn save(&mut self, stem: &str, rows: &[impl Serialize]) -> Result<()> {
        self.save_frame(stem, &Frame::of(rows)?)
    }

    pub fn save_frame(&mut self, stem: &str, frame: &Frame) -> Result<()> {
        self.write(&format!("results/{stem}.csv"), &frame.to_csv()?)
    }

    pub fn draw(&mut self, stem: &str, mut figure: Figure) -> Result<()> {
        figure.banners.extend(self.settings.reduced_label());
        self.write(&format!("figures/{stem}.png"), &figure.to_png()?)
    }

    /// Writes each of the document's tables that is `wanted` to its LaTeX file.
    pub fn write_tables(&mut self, document: &Document, wanted: impl Fn(&str) -> bool) -> Result<()> {
        for Exhibit { placement, .. } in document.exhibits() {
            if placement.kind == ExhibitKind::Table && wanted(&placement.name) {
                self.write(&placement.file(), table_file(document, placement)?.as_bytes())?;
            }
        }
        Ok(())
    }

    pub(super) fn stamp(self, part: &str) -> Result<()> {
        let earlier = self.folder.stamp(part).map(|stamp| stamp.outputs).unwrap_or_default();
        let no_longer_written = earlier.into_iter().filter(|(name, _)| !self.written.contains_key(name));
        Ledger::add(self.folder, no_longer_written.map(|(name, hash)| OwnFile { name, hash }))?;
        let stamp = Stamp {
            version: env!("CARGO_PKG_VERSION").into(),
            settings: self.settings,
            outputs: self.written,
            format: FORMAT,
        };
        write_atomically(&self.folder.path(&Folder::stamp_name(part)), text::json(&stamp)?.as_bytes())?;
        Ledger::settle(self.folder)
    }
}
