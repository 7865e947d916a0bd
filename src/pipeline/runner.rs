//! Running stages into a folder.

use std::fs;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::pipeline::folder::{FORMAT, Folder, MANIFEST, SUBFOLDERS};
use crate::pipeline::ledger::{Ledger, check_ownership, format_1_tables};
use crate::pipeline::lock::Lock;
use crate::pipeline::output::Output;
use crate::pipeline::section::Section;
use crate::pipeline::stage::Stage;
use crate::render::files::write_atomically;
use crate::render::{console, files};

pub struct Pipeline<'a> {
    /// Each after those it needs.
    pub stages: &'a [&'static Stage],
    pub folder: Folder,
    /// The data that cannot be distributed, where the user has them.
    pub private_input: Option<Vec<u8>>,
    /// To resume: the running binary's hash, which finished stages must share.
    pub resume_with_build: Option<String>,
}

impl Pipeline<'_> {
    /// Runs the `wanted` stages (all if none), and any they need whose saved results do not fit.
    pub fn run(&self, wanted: &[String]) -> Result<()> {
        let folder = &self.folder;
        folder.settings.check()?;
        fs::create_dir_all(&folder.root)
            .with_context(|| format!("cannot create the folder {}", folder.root.display()))?;
        let _lock = Lock::for_writing(&folder.root)?;
        let plan = self.plan(wanted);
        check_ownership(folder, &plan.iter().flat_map(|stage| stage.outputs()).collect())?;
        files::prepare_folder(&folder.root)?;
        SUBFOLDERS.iter().try_for_each(|name| files::prepare_folder(&folder.path(name)))?;
        Ledger::add(folder, format_1_tables(folder))?;

        let mut sections = Vec::new();
        for (number, stage) in (1..).zip(&plan) {
            console::label_progress(&format!("{} ({number} of {})", stage.name, plan.len()));
            self.run_stage(stage, &mut sections).with_context(|| format!("in the stage {}", stage.name))?;
        }
        if folder.read_stamp(MANIFEST).is_ok_and(|manifest| manifest.settings != folder.settings) {
            console::warn(
                "the folder's manifest and report are from another seed or scale; run all stages to renew them",
            );
        }
        Ledger::settle(folder)
    }

    fn plan(&self, wanted: &[String]) -> Vec<&'static Stage> {
        let mut plan: Vec<&'static Stage> = Vec::new();
        for &stage in self.stages.iter().rev() {
            let is_needed =
                plan.iter().any(|later| later.assemble.is_some() || later.needs.contains(&stage.name));
            if wanted.is_empty()
                || wanted.iter().any(|name| name == stage.name)
                || (is_needed && !self.is_done(stage))
            {
                plan.insert(0, stage);
            }
        }
        plan
    }

    /// Stages that only read other stages' results are quick, and are never taken as done.
    fn is_done(&self, stage: &Stage) -> bool {
        let lacks_private = self.private_input.is_some()
            && stage.private_part.is_some_and(|part| !self.folder.is_current(part));
        let is_this_release = self
            .folder
            .stamp(stage.name)
            .is_ok_and(|stamp| stamp.format == FORMAT && stamp.version == env!("CARGO_PKG_VERSION"));
        stage.needs.is_empty()
            && stage.assemble.is_none()
            && is_this_release
            && self.folder.is_current(stage.name)
            && !lacks_private
    }

    /// `sections` are those that this run has made so far.
    fn run_stage(&self, stage: &Stage, sections: &mut Vec<Section>) -> Result<()> {
        let marker = self.folder.path(&format!("provenance/{}.build", stage.name));
        // The marker names the outputs too, so it lapses if another build rewrites them.
        let signature = || {
            let build = self.resume_with_build.as_ref()?;
            let stamp_hash = self.folder.hash(&Folder::stamp_name(stage.name))?;
            Some(format!("{build} {stamp_hash}\n"))
        };
        let is_marked = |signature: String| fs::read_to_string(&marker).ok() == Some(signature);
        if signature().is_some_and(is_marked) && self.is_done(stage) {
            console::note(&format!("{}: already finished", stage.name));
            return Ok(());
        }

        let started = Instant::now();
        let declared = stage.outputs();
        let mut output = Output::new(&self.folder, self.private_input.as_deref(), &declared);
        if let Some(assemble) = stage.assemble {
            let mut section =
                |earlier: &&Stage| match sections.iter().position(|section| section.stage == earlier.name) {
                    Some(made) => Ok(sections.swap_remove(made)),
                    None => earlier.section(&self.folder),
                };
            let earlier = self.stages.iter().take_while(|earlier| earlier.name != stage.name);
            assemble(&mut output, &earlier.map(&mut section).collect::<Result<Vec<_>>>()?)?;
        } else {
            (stage.compute)(&mut output)?;
            let section = stage.section(&self.folder)?;
            output.write_tables(&section.document, |_| true)?;
            sections.push(section);
        }
        output.stamp(stage.name)?;
        if let Some(signature) = signature() {
            write_atomically(&marker, signature.as_bytes())?;
        }
        console::note(&format!("{}: done in {:.2} s", stage.name, started.elapsed().as_secs_f64()));
        Ok(())
    }
}
