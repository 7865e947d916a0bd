//! `rsstilt test`.

use anyhow::Result;
use serde_json::json;

use crate::cli::options::{Level, Resampling, distinct, mean_test, usage};
use crate::cli::output::{alternative_line, confidence, limits, or_dash, p_value, print, skewness_line};
use crate::cli::source::{LoadedSample, SampleSource};
use crate::foundation::checks::check_magnitude;
use crate::foundation::digits::{fixed, significant, to_precision};
use crate::inference::definition::Need;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::testing::{TestReport, TestResult, run_tests};
use crate::render::table::Table;
use crate::render::{console, text};

/// From this many resampled values on, a run takes long enough to deserve a word.
const SLOW_WORK: usize = 1_000_000_000;

/// Test the mean of a ranked set sample, with confidence intervals
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rsstilt test sample.csv --mu0 17
  rsstilt test sample.xlsx --mu0 17 --value yield --set-size 4 --alternative less
  rsstilt test - --mu0 17 --method ear,iear --ranking-noise 2.5 --json < sample.csv")]
pub struct Arguments {
    /// The mean under the null hypothesis
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    mu0: f64,
    /// Methods, separated by commas [default: pt,wt,el,eat,ear,edf,shape, and ieat,iear with --ranking-noise]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = mean_test(&[Need::Family]))]
    method: Vec<MeanTest>,
    /// Standard deviation of the ranking error in the data's units, for ieat and iear
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    ranking_noise: Option<f64>,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    resampling: Resampling,
    #[command(flatten)]
    source: SampleSource,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { mu0, ranking_noise, .. } = arguments;
    let options = arguments.resampling.apply(Options { ranking_noise, ..arguments.level.options()? })?;
    check_magnitude("mu0", mu0).map_err(usage)?;
    let tests = if arguments.method.is_empty() {
        MeanTest::defaults(ranking_noise.is_some())
    } else {
        distinct(&arguments.method)
    };
    if ranking_noise.is_some() && !tests.iter().any(|test| test.needs(Need::RankingNoise)) {
        console::warn("--ranking-noise affects only ieat and iear, and neither was asked for");
    }

    let loaded = arguments.source.read()?;
    let n = loaded.data.units().len();
    let resamples = options.resamples;
    if n.saturating_mul(resamples) >= SLOW_WORK && tests.iter().any(|test| test.resamples()) {
        console::note(&format!(
            "resampling {n} values {resamples} times is slow; --method wt or fewer --resamples is quicker"
        ));
    }
    let report = loaded.blame(run_tests(&loaded.data, mu0, &tests, &options))?;
    console::warn_all(&report.warnings);
    if !arguments.level.json {
        return print(as_text(&loaded, &report, &options));
    }
    let Options { alternative, alpha, seed, .. } = options;
    let settings = json!({
        "set_size_inferred": loaded.set_size_inferred(), "alternative": alternative, "alpha": alpha,
        "resamples": resamples, "seed": seed,
    });
    loaded.print_json(&report, settings)
}

fn as_text(loaded: &LoadedSample, report: &TestReport, options: &Options) -> String {
    let measure = |value| to_precision(value, report.std_error);
    let limits = |test: &TestResult| {
        test.interval.map_or(["-".into(), "-".into()], |interval| limits(interval, report.std_error))
    };
    let level = confidence(options.alpha);

    let mut output = String::new();
    if let Some(test) = report.tests.iter().find(|test| Some(test.method) == report.recommended) {
        let [low, high] = limits(test);
        let p = or_dash(test.p_value, p_value);
        output += &format!("Recommended ({}): p = {p}, {level} interval {low} to {high}\n\n", test.method);
    }
    let mut lines = loaded.lines();
    lines.push((
        "Estimate",
        format!("{} (standard error {})", measure(report.estimate), measure(report.std_error)),
    ));
    lines.push(alternative_line("mean", options.alternative, report.mu0));
    lines.extend(report.l_skewness.map(skewness_line));
    output += &(text::labelled(&lines) + "\n");

    let headings = [
        "statistic",
        "p-value",
        "MC error",
        &format!("{level} lower"),
        &format!("{level} upper"),
        "df",
        "lambda",
    ];
    let mut table = Table::default().labels(&["method"]).numbers("", headings);
    let mut remarks = String::new();
    for test in &report.tests {
        let [low, high] = limits(test);
        table.push([
            test.method.to_string(),
            or_dash(test.statistic, |statistic| significant(statistic, 4)),
            or_dash(test.p_value, p_value),
            or_dash(test.p_value_mcse, p_value),
            low,
            high,
            or_dash(test.df, |df| fixed(df, 2)),
            or_dash(test.lambda, |lambda| significant(lambda, 4)),
        ]);
        for remark in test.unavailable.iter().chain(&test.notes) {
            let name = test.method.name();
            remarks += &format!("{name}: {}\n", remark.strip_prefix(name).unwrap_or(remark).trim_start());
        }
    }
    output += &text::table(&table);
    if report.tests.iter().any(|test| test.method.resamples()) {
        remarks +=
            &format!("Bootstrap methods use {} resamples and seed {}.\n", options.resamples, options.seed);
    }
    if remarks.is_empty() { output } else { output + "\n" + &remarks }
}
