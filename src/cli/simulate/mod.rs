//! `rsstilt simulate`.

pub mod present;

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::destination::check_plot;
use crate::cli::options::{Scale, distinct, mean_test, one_of, usage};
use crate::cli::output::{print, print_json};
use crate::cli::population::load_population;
use crate::cli::simulate::present::{DesignRow, Output, RateRow, as_text, figure};
use crate::cli::source::FormatFlags;
use crate::foundation::caution::Caution;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::input::file::bytes::display_name;
use crate::released::method::Method;
use crate::render::console;
use crate::render::files::write_atomically;
use crate::resample::resampler::Sampler;
use crate::sampling::design::Design;
use crate::simulation::rejection::Simulation;
use crate::simulation::scenario::{Noise, Scenario};

/// Simulate size, power and efficiency for one or several designs
#[derive(clap::Args)]
#[command(after_help = "The null mean is the population mean plus delta, so delta 0 gives the size.
Efficiency is the number of simple random measurements that one ranked measurement is worth.

Examples:
  rsstilt simulate --population exponential --design 8,3,3,2,4 --delta 0,0.2
  rsstilt simulate --population data/biomass.csv --value HHV --ranker carbon \\
      --design 8,8 --design 4,4,4,4 --delta 0,1,2 --method wt --plot power.png")]
pub struct Arguments {
    /// normal, exponential, logistic, lognormal, or a file with a row for each unit (- for standard input)
    #[arg(long, value_name = "NAME|FILE")]
    population: PathBuf,
    /// The file's column of measurements
    #[arg(long, value_name = "COL")]
    value: Option<String>,
    /// The file's column that ranks each set [default: the value itself]
    #[arg(long, value_name = "COL", conflicts_with = "ranking_noise")]
    ranker: Option<String>,
    /// The count of each rank, or D1 to D6; repeat the flag to compare designs
    #[arg(long, value_name = "M1,M2,...", required = true, num_args = 1..)]
    design: Vec<Design>,
    /// Rank by value + N(0, S²) and keep the true value
    #[arg(long, value_name = "S", allow_negative_numbers = true, conflicts_with = "measurement_noise")]
    ranking_noise: Option<f64>,
    /// Add N(0, S²) to each kept value
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    measurement_noise: Option<f64>,
    /// Offsets of the null mean from the true mean
    #[arg(
        long,
        value_name = "D,...",
        value_delimiter = ',',
        default_value = "0",
        allow_hyphen_values = true
    )]
    delta: Vec<f64>,
    /// Methods, separated by commas [default: pt,wt,el,eat,ear,edf,shape, and ieat,iear with noise]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = mean_test(&[]))]
    method: Vec<MeanTest>,
    /// How bootstrap methods decide
    #[arg(long, default_value_t = Rule::Studentized, value_parser = one_of(Rule::ALL, Rule::name))]
    rule: Rule,
    /// Where the alternative puts the mean
    #[arg(long, default_value_t = Alternative::TwoSided, value_parser = one_of(Alternative::ALL, Alternative::name))]
    alternative: Alternative,
    /// The level of the tests
    #[arg(long, default_value_t = 0.05, allow_negative_numbers = true)]
    alpha: f64,
    #[command(flatten)]
    scale: Scale,
    /// portable gives table's results without vector instructions; steps is the article's slow sampler
    #[arg(long, default_value_t = Sampler::Table, value_parser = one_of(Sampler::ALL, Sampler::name))]
    sampler: Sampler,
    /// Also draw the rates against delta into a PNG file
    #[arg(long, value_name = "OUT.png")]
    plot: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    format: FormatFlags,
}

impl Arguments {
    fn noise(&self) -> Noise {
        self.ranking_noise
            .map(Noise::Ranking)
            .or(self.measurement_noise.map(Noise::Measurement))
            .unwrap_or(Noise::None)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { rule, alternative, alpha, sampler, .. } = arguments;
    let noise = arguments.noise();
    let settings = arguments.scale.settings();
    let tests = Simulation::choose_tests(&distinct(&arguments.method), rule, noise)
        .map_err(|_| usage("ieat and iear need --ranking-noise or --measurement-noise"))?;
    let methods: Vec<MeanTest> = tests.iter().map(|&(method, _)| method).collect();
    check_plot(arguments.plot.as_deref(), &arguments.population)?;
    let value = arguments.value.as_deref();
    let ranker = arguments.ranker.as_deref();
    let (population, read_as) = load_population(&arguments.population, value, ranker, &arguments.format)?;
    let simulation = |design: &Design| Simulation {
        tests: tests.clone(),
        deltas: distinct(&arguments.delta),
        replicates: settings.replicates,
        resamples: settings.resamples,
        seed: settings.seed,
        alpha,
        sampler,
        monitor: console::MONITOR.clone(),
        ..Simulation::new(Scenario { population: population.clone(), design: design.clone(), noise }, [])
    };
    let simulations: Vec<Simulation> =
        distinct(&arguments.design.iter().collect::<Vec<_>>()).into_iter().map(simulation).collect();
    simulations.iter().try_for_each(Simulation::check).map_err(usage)?;

    let (designs, rates) = simulate(&simulations, alternative)?;
    let ranking = match (&arguments.ranker, noise) {
        (Some(ranker), Noise::None) => format!("by {ranker}"),
        (Some(ranker), noise) => format!("by {ranker}, {noise}"),
        (None, noise) => noise.to_string(),
    };
    let mut output = Output {
        population: display_name(&arguments.population),
        mean: population.mean(),
        ranking,
        rule,
        alternative,
        alpha,
        settings,
        designs,
        rates,
        warnings: read_as.iter().flat_map(|reading| Caution::texts(&reading.warnings)).collect(),
        cautions: read_as.iter().flat_map(|reading| reading.warnings.clone()).collect(),
        read_as,
    };
    if let Some(path) = &arguments.plot {
        write_atomically(path, &figure(&output, &methods).to_png()?)?;
    }
    if !arguments.json {
        return print(as_text(&output));
    }
    if arguments.method.is_empty() {
        // The first release's rows keep their places.
        output.rates.sort_by_key(|row| row.method.name().parse::<Method>().is_err());
    }
    print_json(&output)
}

fn simulate(simulations: &[Simulation], alternative: Alternative) -> Result<(Vec<DesignRow>, Vec<RateRow>)> {
    let mut designs = Vec::new();
    let mut rates = Vec::new();
    for (number, simulation) in (1..).zip(simulations) {
        console::label_progress(&format!("design {number} of {}", simulations.len()));
        let result = simulation.run()?;
        let design = &simulation.scenario.design;
        designs.push(DesignRow {
            design: design.clone(),
            set_size: design.set_size(),
            n: design.total(),
            efficiency: result.efficiency,
            efficiency_mcse: result.efficiency_mcse,
        });
        rates.extend(result.rates.iter().filter(|rate| rate.alternative == alternative).map(|rate| {
            RateRow {
                design: design.clone(),
                method: rate.method,
                delta: rate.delta,
                rate: rate.rate,
                mcse: rate.mcse,
                no_tilt: rate.no_tilt,
            }
        }));
    }
    Ok((designs, rates))
}
