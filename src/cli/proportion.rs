//! `rsstilt proportion`.

use anyhow::Result;

use crate::cli::options::{Level, probability, usage};
use crate::cli::output::Quantity;
use crate::cli::source::{Extras, SampleSource};
use crate::foundation::checks::check_magnitude;
use crate::inference::survey::proportion::estimate_proportion;

/// Estimate a proportion, with an interval and an optional test
#[derive(clap::Args)]
#[command(after_help = "The values are 0 and 1, yes and no, or true and false; or any numbers, with --above.

Examples:
  rsstilt proportion sample.csv --value infected
  rsstilt proportion sample.csv --above 20 --null 0.5")]
pub struct Arguments {
    /// Count the values above this
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    above: Option<f64>,
    /// Also test this proportion
    #[arg(long, value_name = "P", value_parser = probability, allow_negative_numbers = true)]
    null: Option<f64>,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    source: SampleSource,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { above, null, ref level, ref source } = arguments;
    let options = level.options()?;
    above.map_or(Ok(()), |above| check_magnitude("above", above)).map_err(usage)?;
    let loaded = source.flags.read(&source.file, Extras { answers: above.is_none(), ..Extras::default() })?;
    let answer = loaded.blame(estimate_proportion(&loaded.data, above, null, &options))?;
    let mut fields = level.fields();
    fields["above"] = above.into();
    let quantity = Quantity { label: "Proportion", in_words: "proportion" };
    loaded.print_answer(&answer, quantity, &options, level.json.then_some(fields))
}
