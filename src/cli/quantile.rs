//! `rsstilt quantile`.

use anyhow::Result;

use crate::cli::options::{Level, one_of, probability, usage};
use crate::cli::output::Quantity;
use crate::cli::source::SampleSource;
use crate::foundation::checks::check_magnitude;
use crate::inference::survey::quantile::{QuantileMethod, estimate_quantile};

/// Estimate a quantile, with an interval and an optional test
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rsstilt quantile sample.csv --p 0.9
  rsstilt quantile sample.csv --p 0.5 --null 18 --method sign")]
pub struct Arguments {
    /// The quantile's probability
    #[arg(long, default_value_t = 0.5, value_parser = probability, allow_negative_numbers = true)]
    p: f64,
    /// Also test this value of the quantile
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    null: Option<f64>,
    /// effective-size suits any ranker; sign is the classical sign test, and needs perfect ranking
    #[arg(long, default_value_t = QuantileMethod::Effective, value_parser = one_of(QuantileMethod::ALL, QuantileMethod::name))]
    method: QuantileMethod,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    source: SampleSource,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { p, null, method, ref level, .. } = arguments;
    let options = level.options()?;
    null.map_or(Ok(()), |null| check_magnitude("null", null)).map_err(usage)?;
    let loaded = arguments.source.read()?;
    let answer = loaded.blame(estimate_quantile(&loaded.data, p, null, method, &options))?;
    let mut fields = level.fields();
    fields["p"] = p.into();
    let quantity = Quantity { label: "Quantile", in_words: &format!("quantile at {p}") };
    loaded.print_answer(&answer, quantity, &options, level.json.then_some(fields))
}
