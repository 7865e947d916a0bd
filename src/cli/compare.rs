//! `rsstilt compare`.

use anyhow::Result;

use crate::cli::options::{Level, Resampling, one_of, usage};
use crate::cli::output::{Line, Quantity, inference_lines, print, print_json};
use crate::cli::pair::PairSource;
use crate::cli::source::{Extras, LoadedSample, with_reading};
use crate::foundation::checks::check_magnitude;
use crate::foundation::digits::to_precision;
use crate::inference::survey::compare::{Comparison, compare_means};
use crate::inference::survey::difference::DifferenceMethod;
use crate::input::read_as::ReadAs;
use crate::render::{console, text};

/// Compare two samples: the difference of their means, and the AUC
#[derive(clap::Args)]
#[command(
    after_help = "The difference is the first mean minus the second, and the AUC is the chance that a unit of the
first population exceeds one of the second. With --by, the first is the group that appears first.
The samples must be independent. Values of yes and no count as 1 and 0.

Examples:
  rsstilt compare north.csv south.csv
  rsstilt compare north.csv south.csv --method shape
  rsstilt compare trial.csv --by rootstock --json
  rsstilt compare trial.xlsx --sheets east,west
  rsstilt compare trial.csv --values control,treated"
)]
pub struct Arguments {
    /// The difference under the null hypothesis
    #[arg(long, alias = "mu0", value_name = "D", default_value_t = 0.0, allow_hyphen_values = true)]
    null: f64,
    /// shape is longer than welch, and holds each tail better when the less precise sample is skewed
    #[arg(long, ignore_case = true, default_value_t = DifferenceMethod::Welch, value_parser = one_of(DifferenceMethod::ALL, DifferenceMethod::name))]
    method: DifferenceMethod,
    /// The columns of other rankers' ranks of the measured unit, in both samples
    #[arg(long, value_name = "COL,...", value_delimiter = ',')]
    other_ranks: Vec<String>,
    /// The ranks were given after simple random samples were drawn, so some may be empty
    #[arg(long)]
    post_stratified: bool,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    resampling: Resampling,
    #[command(flatten)]
    source: PairSource,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let options = arguments.resampling.apply(arguments.level.options()?)?;
    let &Arguments { null, method, post_stratified, ref other_ranks, .. } = arguments;
    check_magnitude("null", null).map_err(usage)?;
    let (samples, warnings) =
        arguments.source.read(Extras { empty_ranks: post_stratified, other_ranks, ..Extras::default() })?;
    let first = &samples[0];
    let second = &samples[1];
    let result = compare_means(
        &first.data,
        &second.data,
        &Comparison { null, method, post_stratified, uses_other_rankers: true },
        &options,
    )?;
    console::warn_all(&result.warnings);
    let is_resampled = method == DifferenceMethod::Shape;
    if arguments.level.json {
        let readings: Vec<&ReadAs> = samples.iter().map(|sample| &sample.reading).collect();
        let mut more = arguments.level.fields();
        more["groups"] = samples.iter().map(|sample| sample.name.clone()).collect();
        more["resamples"] = is_resampled.then_some(options.resamples).into();
        more["seed"] = is_resampled.then_some(options.seed).into();
        return print_json(&with_reading(&result, more, &warnings, &readings)?);
    }

    let describe = |label: &'static str, sample: &LoadedSample, mean: f64| {
        let mean = to_precision(mean, result.difference.std_error.unwrap_or(0.0));
        [vec![(label, sample.name.clone())], sample.lines(), vec![("Mean", mean)]].concat()
    };
    let [first_mean, second_mean] = result.means;
    let mut parts: Vec<Vec<Line>> =
        vec![describe("First", first, first_mean), describe("Second", second, second_mean)];
    parts.push(inference_lines(
        Quantity { label: "Difference", in_words: "first mean minus the second" },
        if is_resampled { "shape" } else { "Welch" },
        &result.difference,
        Some(null),
        &options,
    ));
    let method = if result.auc.std_error.is_some() { "placements" } else { "bound" };
    parts.push(inference_lines(
        Quantity { label: "AUC", in_words: "chance that the first exceeds the second" },
        method,
        &result.auc,
        Some(0.5),
        &options,
    ));
    print(parts.iter().map(|lines| text::labelled(lines)).collect::<Vec<_>>().join("\n"))
}
