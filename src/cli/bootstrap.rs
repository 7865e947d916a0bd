//! `rsstilt bootstrap`.

use anyhow::Result;
use serde_json::json;

use crate::cli::options::{Resampling, one_of, usage};
use crate::cli::output::{confidence, print};
use crate::cli::source::SampleSource;
use crate::foundation::digits::to_precision;
use crate::inference::bootstrap::{BootstrapOptions, BootstrapResult, Scheme};
use crate::inference::options::Options;
use crate::inference::statistic::{Statistic, bootstrap_statistic};
use crate::render::{console, text};

/// Bootstrap the standard error and percentile interval of a statistic
#[derive(clap::Args)]
#[command(after_help = "Every rank weighs the same, so an unbalanced design does not bias the statistic.

Examples:
  rsstilt bootstrap sample.csv --statistic median
  rsstilt bootstrap sample.csv --statistic quantile:0.9 --alpha 0.1 --json")]
pub struct Arguments {
    /// mean, median, variance, sd or quantile:P
    #[arg(long, default_value = "mean")]
    statistic: Statistic,
    /// within-ranks suits any ranker; ranked-sets is the article's scheme and assumes perfect ranking
    #[arg(long, default_value_t = Scheme::WithinRanks, value_parser = one_of(Scheme::ALL, Scheme::name))]
    scheme: Scheme,
    /// The interval has confidence 1 - alpha
    #[arg(long, default_value_t = 0.05, allow_negative_numbers = true)]
    alpha: f64,
    #[command(flatten)]
    resampling: Resampling,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SampleSource,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { statistic, scheme, alpha, .. } = arguments;
    let options = arguments.resampling.apply(Options {
        alpha,
        monitor: console::MONITOR.clone(),
        ..Options::default()
    })?;
    let Options { resamples, seed, .. } = options;
    BootstrapOptions { scheme, alpha, resamples, seed }.check().map_err(usage)?;
    let loaded = arguments.source.read()?;
    let report = loaded.blame(bootstrap_statistic(&loaded.data, statistic, scheme, &options))?;
    console::warn_all(&report.warnings);
    if let Some(p) = statistic.probability() {
        console::note(&format!(
            "`rsstilt quantile --p {p}` gives an interval that holds its coverage in small samples"
        ));
    }
    if arguments.json {
        return loaded.print_json(&report, json!({}));
    }

    let BootstrapResult { estimate, std_error, bias, interval } = report.result;
    let measure = |value| to_precision(value, std_error);
    let estimate = measure(estimate);
    let error = measure(std_error);
    let bias = measure(bias);
    let [low, high] = interval.map(measure);
    let mut lines = loaded.lines();
    lines.extend([
        ("Statistic", report.statistic),
        ("Estimate", format!("{estimate} (standard error {error}, bias {bias})")),
        ("Interval", format!("{low} to {high} ({} percentile)", confidence(alpha))),
        ("Resampling", format!("{resamples} resamples, {scheme}, seed {seed}")),
    ]);
    print(text::labelled(&lines))
}
