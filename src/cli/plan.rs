//! `rsstilt plan`.

use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;

use crate::cli::options::{Level, one_of, probability, usage};
use crate::cli::output::{Line, confidence, or_dash, print, print_json};
use crate::cli::population::load_population;
use crate::cli::source::{Extras, SampleFlags, with_reading};
use crate::foundation::digits::{fixed, grouped, to_precision};
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::input::read_as::ReadAs;
use crate::planning::basis::Basis;
use crate::planning::plan::{Goal, Plan, Planning, plan};
use crate::render::table::Table;
use crate::render::{console, text};
use crate::sampling::streams::DEFAULT_SEED;

/// Choose a design: how many units, of which ranks, in sets of what size
#[derive(clap::Args)]
#[command(
    group(ArgGroup::new("basis").required(true).args(["pilot", "population", "sd"])),
    group(ArgGroup::new("goal").args(["total", "half_width", "delta"])),
    after_help = "Every plan is confirmed by simulation, and `rsstilt sample` accepts the design that it prints.

Examples:
  rsstilt plan --sd 10 --correlation 0.7 --half-width 3
  rsstilt plan --pilot pilot.csv --total 40 --top-up
  rsstilt plan --population frame.csv --value mass --ranker height --delta 1 --power 0.9 --cost-ratio 20"
)]
pub struct Arguments {
    /// A ranked set sample taken as the survey will be
    #[arg(long, value_name = "FILE")]
    pilot: Option<PathBuf>,
    /// normal, exponential, logistic, lognormal, or a file with a row for each unit
    #[arg(long, value_name = "NAME|FILE")]
    population: Option<PathBuf>,
    /// The population file's column that ranks each set
    #[arg(long, value_name = "COL", requires = "population", conflicts_with_all = ["correlation", "pilot"])]
    ranker: Option<String>,
    /// The standard deviation of normal values
    #[arg(long, value_name = "S", requires = "correlation", allow_negative_numbers = true)]
    sd: Option<f64>,
    /// The correlation of the ranker with the value
    #[arg(long, value_name = "R", conflicts_with = "pilot", allow_negative_numbers = true)]
    correlation: Option<f64>,
    /// Share this many units among the ranks; with --top-up it includes the pilot's
    #[arg(long, value_name = "N")]
    total: Option<usize>,
    /// Find the smallest design whose interval has this median half-width
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    half_width: Option<f64>,
    /// Find the smallest design that detects this difference from the null mean
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    delta: Option<f64>,
    /// With this chance [default: 0.8]
    #[arg(long, value_name = "P", requires = "delta", conflicts_with_all = ["total", "half_width"], value_parser = probability)]
    power: Option<f64>,
    /// The cost of measuring a unit over that of finding and ranking one; picks the cheapest set size
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    cost_ratio: Option<f64>,
    /// The pilot's values will be part of the survey
    #[arg(long, requires = "pilot")]
    top_up: bool,
    /// The test that the survey will use [default: shape]
    #[arg(long, ignore_case = true, value_parser = one_of(MeanTest::ALL, MeanTest::name))]
    method: Option<MeanTest>,
    /// Simulated surveys for each design tried
    #[arg(long, value_name = "R", default_value_t = 2_000)]
    replicates: usize,
    /// Seed of the simulation
    #[arg(long, default_value_t = DEFAULT_SEED)]
    seed: u64,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    flags: SampleFlags,
}

/// A basis, the lines that describe it, and how its file was read.
struct LoadedBasis {
    basis: Basis,
    lines: Vec<Line>,
    reading: Option<ReadAs>,
}

impl Arguments {
    fn basis(&self) -> Result<LoadedBasis> {
        if let Some(pilot) = &self.pilot {
            let loaded = self.flags.read(pilot, Extras::default())?;
            let lines = loaded.lines();
            return Ok(LoadedBasis {
                basis: Basis::Pilot(loaded.data),
                lines,
                reading: Some(loaded.reading),
            });
        }
        let Some(name) = &self.population else {
            let (sd, correlation) =
                self.sd.zip(self.correlation).ok_or_else(|| usage("--sd needs --correlation"))?;
            let basis = Basis::Normal(sd, correlation);
            basis.check().map_err(usage)?;
            return Ok(LoadedBasis { basis, lines: Vec::new(), reading: None });
        };
        let (population, reading) =
            load_population(name, self.flags.value.as_deref(), self.ranker.as_deref(), &self.flags.format)?;
        let basis = Basis::Population(population, self.correlation);
        basis.check().map_err(usage)?;
        let lines = reading.iter().flat_map(ReadAs::lines).collect();
        Ok(LoadedBasis { basis, lines, reading })
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { cost_ratio, top_up, method, replicates, seed, .. } = arguments;
    let options = Options { seed, ..arguments.level.options()? };
    let power = arguments.delta.map(|delta| Goal::Power(delta, arguments.power.unwrap_or(Goal::USUAL_POWER)));
    let goal = arguments.total.map(Goal::Total).or(arguments.half_width.map(Goal::HalfWidth)).or(power);
    let LoadedBasis { basis, lines, reading } = arguments.basis()?;
    let planning =
        Planning { basis, goal, set_size: arguments.flags.set_size, cost_ratio, top_up, method, replicates };
    planning.check().map_err(usage)?;
    let plan = plan(&planning, &options)?;
    console::warn_all(&plan.warnings);
    if !arguments.level.json {
        return print(as_text(lines, &plan, &options));
    }
    let mut more = arguments.level.fields();
    more["seed"] = seed.into();
    print_json(&with_reading(
        &plan,
        more,
        reading.as_ref().map_or(&[], |reading| &reading.warnings),
        &reading,
    )?)
}

fn as_text(mut lines: Vec<Line>, plan: &Plan, options: &Options) -> String {
    let Plan { design, n, set_size, std_error, efficiency, simulation: run, .. } = plan;
    let measure = |value| to_precision(value, 10.0 * std_error);
    lines.push(("Design", format!("{design} ({n} units measured, in sets of {set_size})")));
    let mut flags = format!("--design {design}");
    if let Some(counts) = &plan.top_up {
        let added: usize = counts.iter().sum();
        let counts: Vec<String> = counts.iter().map(usize::to_string).collect();
        lines.push(("Top-up", format!("{} ({added} more)", counts.join(","))));
        flags = if added > 0 { format!("--design {} --top-up", counts.join(",")) } else { String::new() };
    }
    let power = run
        .power
        .zip(run.power_mcse)
        .map_or(String::new(), |(power, error)| format!(", power {power:.3} (MC error {error:.3})"));
    lines.extend([
        (
            "Expected",
            format!(
                "standard error {}, gain {efficiency:.2} over a simple random sample",
                measure(*std_error)
            ),
        ),
        (
            "Simulated",
            format!(
                "standard error {} in {} surveys, seed {}",
                measure(run.std_error),
                grouped(run.replicates),
                options.seed
            ),
        ),
        (
            "Interval",
            format!(
                "{} by {}: median half-width {}, coverage {:.3}{power}",
                confidence(options.alpha),
                run.method,
                or_dash(run.half_width, measure),
                run.coverage
            ),
        ),
    ]);
    lines.extend(
        (!flags.is_empty())
            .then(|| ("Next", format!("rsstilt sample FRAME --ranker COL {flags} --seed random"))),
    );
    let mut costs = Table::default().numbers("", ["set size", "gain", "cost efficiency"]);
    for cost in &plan.costs {
        costs.push([cost.set_size.to_string(), fixed(cost.gain, 3), fixed(cost.cost_efficiency, 3)]);
    }
    text::labelled(&lines)
        + &if plan.costs.is_empty() { String::new() } else { format!("\n{}", text::table(&costs)) }
}
