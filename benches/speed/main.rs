//! `make bench`: speed and memory as ratios from one run, printed as Markdown.

mod cells;
mod commands;
mod measure;

use std::process::ExitCode;

use anyhow::{Result, bail};

/// Names the parts to run, if not all.
const PARTS: &str = "RSSTILT_BENCH_PARTS";
const ALL_PARTS: &str = "cell growth commands groups paper";

fn main() -> Result<ExitCode> {
    if let Some(status) = measure::act_as_command() {
        return Ok(status);
    }
    let paper_flags: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let chosen = std::env::var(PARTS).ok().filter(|parts| !parts.is_empty());
    for part in chosen.as_deref().unwrap_or(ALL_PARTS).split_whitespace() {
        match part {
            "cell" => cells::one_cell()?,
            "growth" => cells::growth()?,
            "commands" => commands::analyses()?,
            "groups" => commands::groups()?,
            "paper" => commands::paper(&paper_flags)?,
            _ => bail!("there is no part {part:?}; choose from {ALL_PARTS}"),
        }
    }
    Ok(ExitCode::SUCCESS)
}
