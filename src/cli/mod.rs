//! The command line: arguments in, text or JSON out. It is not part of the library's interface.

mod bootstrap;
mod by_eye;
mod cdf;
mod compare;
mod destination;
mod estimate;
mod estimate_groups;
mod goal;
mod options;
mod output;
mod pair;
mod paper;
mod plan;
mod population;
mod proportion;
mod quantile;
mod replay;
mod sample;
mod scratch;
mod simulate;
mod source;
mod test;
mod verify;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::cli::options::UsageError;
use crate::render::console;

/// Plans and analyses ranked set samples, and reproduces the article that proposed the tilted
/// bootstrap for them.
#[derive(Parser)]
#[command(
    name = "rsstilt",
    version,
    after_help = "Exit status: 0 on success, 1 on bad data or a failed check, 2 on bad usage."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Threads to use; results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Plan(plan::Arguments),
    Sample(sample::Arguments),
    Estimate(estimate::Arguments),
    Test(test::Arguments),
    Compare(compare::Arguments),
    Quantile(quantile::Arguments),
    Proportion(proportion::Arguments),
    Cdf(cdf::Arguments),
    Bootstrap(bootstrap::Arguments),
    Simulate(simulate::Arguments),
    Paper(paper::Arguments),
    Verify(verify::Arguments),
    Replay(replay::Arguments),
}

fn run(arguments: Arguments) -> Result<()> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    console::with_progress(|| match arguments.command {
        Command::Plan(arguments) => plan::run(&arguments),
        Command::Sample(arguments) => sample::run(&arguments),
        Command::Estimate(arguments) => estimate::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Quantile(arguments) => quantile::run(&arguments),
        Command::Proportion(arguments) => proportion::run(&arguments),
        Command::Cdf(arguments) => cdf::run(&arguments),
        Command::Bootstrap(arguments) => bootstrap::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Paper(arguments) => paper::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Replay(arguments) => replay::run(&arguments),
    })
}

/// Runs the command named by the process's arguments.
pub fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse()) else { return ExitCode::SUCCESS };
    console::note(&format!("error: {error:#}"));
    ExitCode::from(if error.is::<UsageError>() { 2 } else { 1 })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_arguments_are_consistent() {
        <super::Arguments as clap::CommandFactory>::command().debug_assert();
    }
}
