//! A stage: the code that computes some results, and the prose that presents them.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::section::{Section, described_results};
use crate::render::document::{Document, placements};
use crate::render::page::Page;

type Assemble = fn(&mut Output, &[Section]) -> Result<()>;

pub struct Stage {
    pub name: &'static str,
    pub summary: &'static str,
    /// The source file that holds its code.
    pub source: &'static str,
    /// Markdown with placeholders. The exhibits and results that it names are the stage's files.
    pub prose: &'static str,
    /// Any other files that it writes.
    pub files: &'static [&'static str],
    /// Stages whose saved results it reads.
    pub needs: &'static [&'static str],
    /// The stamp of what it makes from the private input, which outlives a run without that input.
    pub private_part: Option<&'static str>,
    pub compute: fn(&mut Output) -> Result<()>,
    /// The values for its prose, from saved results alone.
    pub page: fn(&Folder, &mut Page) -> Result<()>,
    /// In place of those two, for a stage that binds the sections of all earlier stages.
    pub assemble: Option<Assemble>,
}

impl Stage {
    /// The fields that a stage may leave out.
    pub const BLANK: Self = Self {
        name: "",
        summary: "",
        source: "",
        prose: "",
        files: &[],
        needs: &[],
        private_part: None,
        compute: |_| Ok(()),
        page: |_, _| Ok(()),
        assemble: None,
    };

    pub(super) fn parts(&self) -> impl Iterator<Item = &'static str> {
        [self.name].into_iter().chain(self.private_part)
    }

    /// Every file that it may write.
    pub(super) fn outputs(&self) -> BTreeSet<String> {
        let exhibits = placements(self.prose).into_iter().map(|placement| placement.file());
        let results = described_results(self.prose).map(|result| format!("results/{}", result.file));
        exhibits
            .chain(results)
            .chain(self.files.iter().map(|&name| name.into()))
            .chain(self.parts().map(Folder::stamp_name))
            .collect()
    }

    pub(super) fn section(&self, folder: &Folder) -> Result<Section> {
        let mut page = Page::default();
        (self.page)(folder, &mut page)?;
        let markdown = page.fill(self.prose).with_context(|| format!("in the prose of {}", self.name))?;
        let document = Document::new(markdown, page.tables, folder.settings.caveat());
        let placed: BTreeSet<String> =
            document.exhibits().iter().map(|exhibit| exhibit.placement.file()).collect();
        let computed: BTreeSet<String> = page.sources.keys().cloned().collect();
        ensure!(
            placed == computed,
            "{} does not both place and compute {:?}",
            self.name,
            &placed ^ &computed
        );
        let parts = self.parts().filter(|&part| part == self.name || folder.is_current(part)).collect();
        Ok(Section { stage: self.name, source: self.source, parts, document, sources: page.sources })
    }
}

/// Declares a folder's stages: their modules, and `STAGES` in this order.
macro_rules! stages {
    ($($module:ident,)+) => {
        $(pub mod $module;)+

        pub const STAGES: &[&$crate::pipeline::stage::Stage] = &[$(&$module::STAGE),+];
    };
}

pub(crate) use stages;
