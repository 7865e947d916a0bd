//! `make bench`: speed and memory as ratios from one run, printed as Markdown.

mod cells;
mod commands;
mod measure;

use std::process::ExitCode;

use anyhow::Result;

fn main() -> Result<ExitCode> {
    if let Some(status) = measure::act_as_command() {
        return Ok(status);
    }
    cells::one_cell()?;
    cells::growth()?;
    commands::analyses()?;
    commands::groups()?;
    commands::paper(&std::env::args().skip(1).filter(|argument| argument != "--bench").collect::<Vec<_>>())?;
    Ok(ExitCode::SUCCESS)
}
