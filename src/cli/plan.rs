//! `rsstilt plan`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ArgGroup;

use crate::cli::options::{Level, mean_test, probability, usage};
use crate::cli::output::{Line, confidence, or_dash, print, print_json};
use crate::cli::population::load_population;
use crate::cli::source::{Extras, SampleFlags, with_reading};
use crate::foundation::digits::{fixed, grouped, percent, significant, to_precision};
use crate::inference::definition::Need;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::input::file::bytes::{display_name, read_bytes};
use crate::input::read_as::ReadAs;
use crate::input::sample::units::read_population;
use crate::planning::basis::Basis;
use crate::planning::plan::{Plan, plan};
use crate::planning::question::{Goal, Planning};
use crate::render::table::Table;
use crate::render::{console, text};
use crate::sampling::family::Family;
use crate::sampling::streams::DEFAULT_SEED;

/// Choose a design: how many units, of which ranks, in sets of what size
#[derive(clap::Args)]
#[command(
    group(ArgGroup::new("basis").required(true).args(["pilot", "population", "sd", "proportion"])),
    group(ArgGroup::new("goal").args(["total", "half_width", "delta"])),
    after_help = "Every plan is confirmed by simulation, and `rsstilt sample` accepts the design that it prints.
A pilot or population of 0 and 1, or yes and no, is planned as a proportion.

Examples:
  rsstilt plan --sd 10 --correlation 0.7 --half-width 3
  rsstilt plan --sd 10 --mean 14 --correlation 0.7 --delta 4
  rsstilt plan --pilot pilot.csv --total 40 --top-up
  rsstilt plan --population frame.csv --value mass --ranker height --delta 1 --power 0.9 --cost-ratio 20
  rsstilt plan --proportion 0.2 --correlation 0.6 --half-width 0.05
  rsstilt plan --sd 10 --correlation 0.7 --delta 5 --two-samples --balanced"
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
    /// The standard deviation of the values, which are taken to be normal unless --mean is given
    #[arg(long, value_name = "S", requires = "correlation", allow_negative_numbers = true)]
    sd: Option<f64>,
    /// The rough mean of positive values, such as weights or counts, to plan for their skewness
    #[arg(long, value_name = "M", requires = "sd", conflicts_with_all = ["pilot", "population", "proportion"], allow_negative_numbers = true)]
    mean: Option<f64>,
    /// The true share of yes, to plan for a proportion; with --delta, the null lies that far from it
    #[arg(long, value_name = "P", requires = "correlation", value_parser = probability, allow_negative_numbers = true)]
    proportion: Option<f64>,
    /// The correlation of the ranker with the value
    #[arg(long, value_name = "R", conflicts_with = "pilot", allow_negative_numbers = true)]
    correlation: Option<f64>,
    /// Share this many units among the ranks; with --top-up it includes the pilot's
    #[arg(long, value_name = "N")]
    total: Option<usize>,
    /// Find the smallest design whose interval has this median half-width
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    half_width: Option<f64>,
    /// Find the smallest design that detects this difference from the null, or between two samples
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
    /// Give every rank the same count, as nearly as a --total allows
    #[arg(long)]
    balanced: bool,
    /// Plan for the difference that `compare` estimates; the design and any total are those of each sample
    #[arg(long, conflicts_with = "top_up")]
    two_samples: bool,
    /// The test of one mean that the survey will use [default: shape, or wt above 1,000 units]
    #[arg(long, ignore_case = true, value_parser = mean_test(&[Need::Family, Need::RankingNoise]))]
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
            return self.read_pilot(pilot);
        }
        let loaded = match &self.population {
            Some(name) => self.read_population(name)?,
            None => LoadedBasis { basis: self.stated_basis()?, lines: Vec::new(), reading: None },
        };
        loaded.basis.check().map_err(usage)?;
        Ok(loaded)
    }

    fn stated_basis(&self) -> Result<Basis> {
        match (self.sd, self.proportion, self.correlation) {
            (Some(sd), _, Some(correlation)) => Ok(self
                .mean
                .map_or(Basis::Normal(sd, correlation), |mean| Basis::Positive { mean, sd, correlation })),
            (_, Some(share), Some(correlation)) => Ok(Basis::Proportion { share, correlation }),
            _ => Err(usage("--sd and --proportion need --correlation")),
        }
    }

    /// Yes and no count as 1 and 0 only if all values are answers, so a stray word is no measurement.
    fn read_pilot(&self, path: &Path) -> Result<LoadedBasis> {
        let name = display_name(path);
        let bytes = read_bytes(path).context(name.clone())?;
        let attempt = |answers: bool| {
            let extras = Extras { answers, ..Extras::default() };
            let sheet = self.flags.parse(bytes.clone(), extras).context(name.clone())?;
            anyhow::Ok(self.flags.take(&sheet, name.clone(), extras))
        };
        let as_answers = attempt(true)
            .ok()
            .filter(|attempt| attempt.found.as_ref().is_ok_and(|pilot| pilot.data.is_binary()));
        let (loaded, _) = as_answers.map_or_else(|| attempt(false), Ok)?.report()?;
        let lines = loaded.lines();
        Ok(LoadedBasis { basis: Basis::Pilot(loaded.data), lines, reading: Some(loaded.reading) })
    }

    fn read_population(&self, path: &Path) -> Result<LoadedBasis> {
        if let Some(loaded) = self.population_of_answers(path) {
            console::warn_all(loaded.reading.as_ref().map_or(&[][..], |reading| &reading.warnings));
            return Ok(loaded);
        }
        let (population, reading) =
            load_population(path, self.flags.value.as_deref(), self.ranker.as_deref(), &self.flags.format)?;
        let lines = reading.iter().flat_map(ReadAs::lines).collect();
        Ok(LoadedBasis { basis: Basis::Population(population, self.correlation), lines, reading })
    }

    /// A population file of yes and no. A stream is not tried, since it could not be read again.
    fn population_of_answers(&self, path: &Path) -> Option<LoadedBasis> {
        if !path.is_file() || path.to_string_lossy().parse::<Family>().is_ok() {
            return None;
        }
        let sheet = self.flags.open(path, Extras { answers: true, ..Extras::default() }).ok()?;
        let mut reading = sheet.reading.clone();
        let population =
            read_population(&sheet, self.flags.value.as_deref(), self.ranker.as_deref(), &mut reading)
                .ok()?;
        let basis = Basis::Population(population, self.correlation);
        basis.is_of_answers().then(|| LoadedBasis { basis, lines: reading.lines(), reading: Some(reading) })
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { cost_ratio, top_up, method, replicates, seed, balanced, two_samples, .. } = arguments;
    let options = Options { seed, ..arguments.level.options()? };
    let power = arguments.delta.map(|delta| Goal::Power(delta, arguments.power.unwrap_or(Goal::USUAL_POWER)));
    let goal = arguments.total.map(Goal::Total).or(arguments.half_width.map(Goal::HalfWidth)).or(power);
    let LoadedBasis { basis, lines, reading } = arguments.basis()?;
    let planning = Planning {
        basis,
        goal,
        set_size: arguments.flags.set_size,
        cost_ratio,
        top_up,
        method,
        replicates,
        balanced,
        two_samples,
    };
    planning.check().map_err(usage)?;
    let plan = plan(&planning, &options)?;
    console::warn_all(&plan.warnings);
    if !arguments.level.json {
        return print(as_text(lines, &plan, planning.basis.is_reversed(), &options));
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

/// What is planned for, unless it is one mean, and the margin of a pilot.
fn premise_lines(plan: &Plan) -> Vec<Line> {
    let near = |share: f64| significant(share, 3);
    let aim = match (plan.proportion, plan.samples) {
        (None, 1) => None,
        (None, _) => Some("the difference of two means".into()),
        (Some(share), 1) => Some(format!("a proportion, whose true value is taken to be {}", near(share))),
        (Some(share), _) => {
            Some(format!("the difference of two proportions, the first taken to be {}", near(share)))
        }
    };
    let margin = plan.margin.as_ref().map(|margin| {
        format!(
            "standard deviations raised by {}: enough for {} of pilots or more, unless the population is very skewed",
            percent(margin.sd_factor - 1.0),
            percent(margin.assurance)
        )
    });
    [("For", aim), ("Margin", margin)].into_iter().filter_map(|(label, text)| Some((label, text?))).collect()
}

fn as_text(mut lines: Vec<Line>, plan: &Plan, is_reversed: bool, options: &Options) -> String {
    let Plan { design, n, set_size, std_error, efficiency, balanced, simulation: run, .. } = plan;
    let measure = |value| to_precision(value, 10.0 * std_error);
    lines.extend(premise_lines(plan));
    let each = if plan.samples > 1 { " in each sample" } else { "" };
    lines.push(("Design", format!("{design} ({n} units measured{each}, in sets of {set_size})")));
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
            "Balanced",
            if balanced.design == *design {
                "the same design".into()
            } else {
                format!(
                    "{} would give standard error {}, gain {:.2}",
                    balanced.design,
                    measure(balanced.std_error),
                    balanced.efficiency
                )
            },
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
                run.interval_method,
                or_dash(run.half_width, measure),
                run.coverage
            ),
        ),
    ]);
    if !flags.is_empty() {
        // An eye puts the smallest first, which a reversed design does not.
        let by_eye = format!("with no frame, `sample {flags} --seed random` writes a field sheet");
        lines.extend((!is_reversed).then_some(("By eye", by_eye)));
        lines.push(("Next", format!("rsstilt sample FRAME --ranker COL {flags} --seed random")));
    }
    lines.extend(plan.assumption.clone().map(|text| ("Assumed", text)));
    lines.extend(plan.cheaper_way.clone().map(|text| ("Cheaper", text)));
    let mut costs = Table::default().numbers("", ["set size", "gain", "cost efficiency"]);
    for cost in &plan.costs {
        costs.push([cost.set_size.to_string(), fixed(cost.gain, 3), fixed(cost.cost_efficiency, 3)]);
    }
    text::labelled(&lines)
        + &if plan.costs.is_empty() { String::new() } else { format!("\n{}", text::table(&costs)) }
}
