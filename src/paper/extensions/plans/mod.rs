//! How many units a survey spends and what it gets for them: from a pilot, from a guess, and in batches.

mod batches;
mod guesses;
mod pilots;

use anyhow::Result;

use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::page::Page;

pub const STAGE: Stage = Stage {
    name: "plans",
    summary: "plans and surveys in batches, against the true population",
    source: file!(),
    prose: include_str!("plans.md"),
    compute,
    page,
    ..Stage::BLANK
};

fn compute(run: &mut Output) -> Result<()> {
    pilots::compute(run)?;
    guesses::compute(run)?;
    batches::compute(run)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    pilots::page(folder, page)?;
    guesses::page(folder, page)?;
    batches::page(folder, page)
}
