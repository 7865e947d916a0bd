//! `rsstilt estimate`.

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::destination::check_plot;
use crate::cli::estimate_groups::{Estimated, Sizes};
use crate::cli::goal::goal_lines;
use crate::cli::options::{Level, Resampling, mean_test, usage};
use crate::cli::output::{
    Line, Quantity, inference_lines, or_dash, p_value, print, print_json, recommended_line, skewness_line,
};
use crate::cli::source::{Extras, LoadedSample, SampleSource};
use crate::foundation::digits::{printable, significant, to_precision};
use crate::inference::definition::Need;
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::survey::estimate::{MeanReport, estimate_mean};
use crate::inference::survey::estimator::{Estimation, Estimator};
use crate::inference::survey::rankers::{Agreement, RankersReport};
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::files::write_atomically;
use crate::render::table::Table;
use crate::render::{console, text};
use crate::sampling::measurements::Measurements;

/// Estimate the mean and variance, and check what ranking gained
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rsstilt estimate sample.csv --plot ranks.png
  rsstilt estimate sample.csv --population-size 200
  rsstilt estimate sample.csv --half-width 0.5
  rsstilt estimate sample.csv --ranker height --ranker-mean 50 --json
  rsstilt estimate sample.csv --other-ranks second,third
  rsstilt estimate sample.csv --by site --sizes upland=120,marsh=300 --plot sites.png")]
pub struct Arguments {
    /// Also test this mean
    #[arg(long, alias = "null", value_name = "X", allow_hyphen_values = true)]
    mu0: Option<f64>,
    /// The test that gives the interval. With --ranker, --post-stratified, --other-ranks or a rank of one value, and
    /// for the total of --sizes, the default is wt, and shape allows for skewness [default: shape]
    #[arg(long, ignore_case = true, value_parser = mean_test(&[Need::Family, Need::RankingNoise]))]
    method: Option<MeanTest>,
    /// The number of units in the population, for its total. It also shortens the interval, assuming that no unit
    /// was in two sets; not with --half-width, since batches may share units
    #[arg(long, value_name = "N")]
    population_size: Option<usize>,
    /// The column of the ranker, to adjust the mean by regression on it
    #[arg(long, value_name = "COL", requires = "ranker_mean")]
    ranker: Option<String>,
    /// The ranker's mean in the whole population
    #[arg(long, value_name = "X", requires = "ranker", allow_hyphen_values = true)]
    ranker_mean: Option<f64>,
    /// The ranks were given after a simple random sample was drawn, so some may be empty
    #[arg(long)]
    post_stratified: bool,
    /// The columns of other rankers' ranks of the measured unit
    #[arg(long, value_name = "COL,...", value_delimiter = ',')]
    other_ranks: Vec<String>,
    /// The column whose labels divide the sample into groups, each with its own estimate
    #[arg(long, value_name = "COL")]
    by: Option<String>,
    /// Each group's number of units, or area, for the stratified mean and the total
    #[arg(long, value_name = "GROUP=N,...", requires = "by")]
    sizes: Option<Sizes>,
    /// Say whether the recommended interval is this short on each side, and if not, what to measure next
    #[arg(long, value_name = "H", allow_negative_numbers = true)]
    half_width: Option<f64>,
    /// Also draw the values by rank, or the groups' intervals, into a PNG file
    #[arg(long, value_name = "OUT.png")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    resampling: Resampling,
    #[command(flatten)]
    source: SampleSource,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments {
        mu0, method, population_size, ranker_mean, post_stratified, half_width, ref source, ..
    } = arguments;
    let estimation = Estimation { mu0, method, population_size, ranker_mean, post_stratified, half_width };
    let has_other_rankers = !arguments.other_ranks.is_empty();
    let estimator = estimation.estimator(has_other_rankers).map_err(usage)?;
    let options = arguments.resampling.apply(arguments.level.options()?)?;
    check_plot(arguments.plot.as_deref(), &source.file)?;
    let extras = Extras {
        ranker: arguments.ranker.as_deref(),
        empty_ranks: post_stratified,
        answers: false,
        other_ranks: &arguments.other_ranks,
        frame_mean: estimation.takes_frame_mean(has_other_rankers),
        distinct_units: estimation.corrected_size().is_some(),
    };
    if let Some(by) = &arguments.by {
        estimation.estimator_of_groups(has_other_rankers).map_err(usage)?;
        let groups = Estimated::read(source, extras, by, arguments.sizes.as_ref(), &estimation, &options)?;
        if let Some(path) = &arguments.plot {
            groups.plot(path, &options)?;
        }
        return if arguments.level.json {
            print_json(&groups.as_json(&options)?)
        } else {
            print(groups.as_text(&options))
        };
    }
    let loaded = source.flags.read(&source.file, extras)?;
    let report = loaded.blame(estimate_mean(&loaded.data, &estimation, &options))?;
    console::warn_all(&report.mean.warnings);
    if let Some(path) = &arguments.plot {
        write_atomically(path, &figure(&loaded.data, &report).to_png()?)?;
    }
    if arguments.level.json {
        loaded.print_json(&report, serde_json::to_value(options)?)
    } else {
        print(as_text(&loaded, &report, estimator, &options))
    }
}

fn as_text(loaded: &LoadedSample, report: &MeanReport, estimator: Estimator, options: &Options) -> String {
    let MeanReport { mean, population_variance, efficiency, ranking_check: check, .. } = report;
    let mut lines = vec![loaded.size_line()];
    lines.extend(loaded.reading.lines_without_ranks());
    let quantity = Quantity { label: "Mean", in_words: "mean" };
    lines.extend(inference_lines(quantity, mean.method, &mean.inference, mean.null, options));
    if let Some(total) = &report.total {
        let quantity = Quantity { label: "Total", in_words: "total" };
        lines.extend(inference_lines(quantity, mean.method, total, None, options));
    }
    lines.extend([
        (
            "Variance",
            format!(
                "{} in the population (sd {})",
                significant(*population_variance, 5),
                significant(population_variance.sqrt(), 5)
            ),
        ),
        (
            "Gain",
            format!(
                "{efficiency:.2}: as precise as a simple random sample of {:.0}{}",
                efficiency * mean.size.n as f64,
                if matches!(estimator, Estimator::Regression { .. }) {
                    ", before the regression"
                } else {
                    ""
                }
            ),
        ),
        (
            "Ranking",
            format!(
                "{} of {} pairs contradict their ranks, against {:.1} if it were perfect (p = {})",
                check.inversions,
                check.pairs,
                check.expected,
                p_value(check.p_value)
            ),
        ),
    ]);
    lines.extend(report.rankers.iter().flat_map(|rankers| ranker_lines(rankers, mean.size.set_size)));
    lines.extend(report.l_skewness.map(skewness_line));
    lines.extend(report.is_improved().then(|| recommended_line(&report.recommended, options)));
    let mut table = Table::default().labels(&["rank"]).numbers("", ["count", "mean", "sd"]);
    for (rank, read) in report.ranks.iter().zip(&loaded.reading.ranks) {
        let measure = |value| or_dash(value, |value| to_precision(value, population_variance.sqrt()));
        let name = read.label.as_deref().map_or(rank.rank.to_string(), printable);
        table.push([name, rank.count.to_string(), measure(rank.mean), measure(rank.sd)]);
    }
    let mut parts = vec![text::labelled(&lines), text::table(&table)];
    parts.extend(
        report
            .goal
            .as_ref()
            .map(|progress| text::labelled(&goal_lines(progress, loaded.reading.field_sheet))),
    );
    parts.join("\n")
}

fn ranker_lines(rankers: &RankersReport, set_size: usize) -> Vec<Line> {
    let describe = |other: &Agreement| {
        let name = printable(&other.name);
        let same = 100.0 * other.same_rank;
        let by_chance = 100.0 / set_size as f64;
        let correlation = other.correlation;
        (
            "Agreement",
            format!(
                "{name} gives the same rank to {same:.0}% ({by_chance:.0}% by chance), correlation {correlation:.2}"
            ),
        )
    };
    let alone = to_precision(rankers.std_error_alone, rankers.std_error_alone);
    let gain = (
        "Rankers",
        format!("{:.2} times the precision of the first alone (standard error {alone})", rankers.gain),
    );
    rankers.others.iter().map(describe).chain([gain]).collect()
}

fn figure(data: &Measurements, report: &MeanReport) -> Figure {
    // Each rank's values are spread sideways in their order, so that ties stay visible.
    let spread = (1..).zip(data.ranks()).flat_map(|(rank, values)| {
        (0..).zip(values).map(move |(index, &value)| {
            let place = (f64::from(index) + 0.5) / values.len() as f64;
            (f64::from(rank) + 0.3 * (place - 0.5), value)
        })
    });
    let means = report.ranks.iter().filter_map(|rank| Some((rank.rank as f64, rank.mean?)));
    let estimate = report.mean.inference.estimate;
    let last = data.ranks().len() as f64;
    let series = vec![
        Series::new("estimate of the mean", Mark::Reference, 0, [(0.6, estimate), (last + 0.4, estimate)]),
        Series::new("rank mean", Mark::LineAndPoints, 1, means),
        Series::new("one value", Mark::Points, 0, spread),
    ];
    let mut panel = Panel::new("Values by rank", "Rank", "Value", series);
    panel.x.whole = true;
    Figure::new(1, vec![panel])
}
