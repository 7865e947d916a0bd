//! `rsstilt replay`.

use anyhow::Result;

use crate::cli::options::{Lambs, Scale, mean_test, one_of, usage};
use crate::cli::output::{or_dash, print, print_json};
use crate::foundation::digits::{exact, fixed};
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::paper::article::lambs::flock::Flock;
use crate::paper::replay::{Replay, Request, replay};
use crate::render::table::Table;
use crate::render::text;

/// Print one replicate of a table cell: its sample, tilt, statistic and p-values
#[derive(clap::Args)]
#[command(after_help = "A cell is named as in paper/results/audit.csv.
--ranking, --rule and --alternative override the table's own.

Examples:
  rsstilt replay --table 1 --population normal --design D2 --replicate 7
  rsstilt replay --table 4 --population logistic --design D1 --delta 0.3 --method iear --replicate 1 --json")]
pub struct Arguments {
    /// 1, 2, 3, 4 or 6, or a companion: 1a, 2a, 2b, 3a, 4a, 4b, 4c, 4d or 6s
    #[arg(long)]
    table: String,
    /// normal, exponential or logistic; for Table 6, lambs or synthetic-lambs
    #[arg(long)]
    population: String,
    /// D1 to D6
    #[arg(long)]
    design: String,
    /// The replicate's number, from 1
    #[arg(long, value_name = "N")]
    replicate: usize,
    /// The row of Table 2 or 4
    #[arg(long, allow_hyphen_values = true)]
    delta: Option<f64>,
    /// noise-S or ranking-noise-S for Tables 3 and 4; perfect, birth-weight or mother-weight for Table 6
    #[arg(long)]
    ranking: Option<String>,
    /// Methods, separated by commas [default: the table's]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = mean_test(&[]))]
    method: Vec<MeanTest>,
    /// How bootstrap methods decide [default: the table's]
    #[arg(long, value_parser = one_of(Rule::ALL, Rule::name))]
    rule: Option<Rule>,
    /// Where the alternative puts the mean [default: the table's]
    #[arg(long, value_parser = one_of(Alternative::ALL, Alternative::name))]
    alternative: Option<Alternative>,
    #[command(flatten)]
    lambs: Lambs,
    #[command(flatten)]
    scale: Scale,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { ref table, replicate, delta, rule, alternative, .. } = arguments;
    let population = &arguments.population;
    let request = Request {
        table,
        population,
        ranking: arguments.ranking.as_deref(),
        design: &arguments.design,
        delta,
        methods: &arguments.method,
        rule,
        alternative,
        replicate,
    };
    let flock = if population == "lambs" {
        arguments.lambs.read()?.as_deref().map(Flock::of_records).transpose()?
    } else {
        None
    };
    let replayed = replay(&request, arguments.scale.settings(), flock.as_ref()).map_err(usage)?;
    if arguments.json { print_json(&replayed) } else { print(as_text(&replayed)) }
}

fn as_text(replay: &Replay) -> String {
    let Replay {
        table_name: table,
        population,
        ranking,
        design,
        delta,
        replicate,
        settings,
        rule,
        alternative,
        ..
    } = replay;
    let mut output = format!("Table {table}: {population}, {ranking}, design {design}, delta {delta}\n");
    output += &format!(
        "Replicate {replicate}, seed {}, {} resamples, {rule} rule, {alternative}\n\n",
        settings.seed, settings.resamples
    );
    for (rank, values) in (1..).zip(&replay.sample) {
        output +=
            &format!("rank {rank}: {}\n", values.iter().copied().map(exact).collect::<Vec<_>>().join(" "));
    }
    let estimate = exact(replay.estimate);
    let std_error = exact(replay.std_error);
    let mu0 = exact(replay.mu0);
    output += &format!("\nestimate {estimate}, standard error {std_error}, mu0 {mu0}\n\n");

    let mut tests = Table::default()
        .labels(&["method"])
        .numbers("", ["T", "lambda", "p less", "p greater", "p two-sided"])
        .labels(&["decision"]);
    for test in &replay.tests {
        let numbers = [
            Some(test.statistic),
            test.lambda,
            Some(test.p_less),
            Some(test.p_greater),
            Some(test.p_two_sided),
        ];
        let decision = format!(
            "{}{}",
            if test.rejects { "reject" } else { "keep" },
            if test.no_tilt { " (no tilt)" } else { "" }
        );
        tests.push(
            [test.method.to_string()]
                .into_iter()
                .chain(numbers.map(|x| or_dash(x, |x| fixed(x, 6))))
                .chain([decision]),
        );
    }
    output + &text::table(&tests)
}
