//! Section 3 of the article: the two resampling algorithms on the worked sample.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::foundation::digits::{fixed, grouped, in_prose};
use crate::inference::bootstrap_test::studentized;
use crate::inference::tails::Tails;
use crate::numeric::math::{normal_density, quantile, share_error, sorted};
use crate::paper::shared::tables::listing;
use crate::paper::shared::worked::WorkedSample;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::page::Page;
use crate::resample::resampler::{Resampler, Sampler};
use crate::tilting::estimator::{Estimator, Weighting};

pub const STAGE: Stage = Stage {
    name: "resampling",
    summary: "section 3: both algorithms on the worked sample",
    source: file!(),
    prose: include_str!("resampling.md"),
    compute,
    page,
    ..Stage::BLANK
};

/// Enough for a smooth histogram. One sample is cheap, so this does not follow the run's scale.
const RESAMPLES: usize = 100_000;
const BIN_WIDTH: f64 = 0.25;
/// Bins on each side of 0.
const BINS: i32 = 20;

#[derive(Serialize, Deserialize)]
struct SummaryRow {
    method: Estimator,
    sampler: Sampler,
    resamples: usize,
    statistic: f64,
    lower_quantile: f64,
    median: f64,
    upper_quantile: f64,
    p_less: f64,
    p_greater: f64,
    mcse: f64,
}

#[derive(Serialize)]
struct BinRow {
    method: Estimator,
    sampler: Sampler,
    centre: f64,
    density: f64,
}

fn histogram(ascending: &[f64]) -> Vec<(f64, f64)> {
    let below = |edge: f64| ascending.partition_point(|&t| t < edge);
    let bin = |index: i32| {
        let left = f64::from(index) * BIN_WIDTH;
        (
            left + BIN_WIDTH / 2.0,
            (below(left + BIN_WIDTH) - below(left)) as f64 / (RESAMPLES as f64 * BIN_WIDTH),
        )
    };
    (-BINS..BINS).map(bin).collect()
}

fn compute(run: &mut Output) -> Result<()> {
    let (WorkedSample { sample, streams, .. }, mu0) =
        (WorkedSample::draw(run.settings.seed)?, WorkedSample::MU0);
    let statistic = sample.statistic(mu0);
    let tilts =
        [(Estimator::Eat, "eat: tilt of all values"), (Estimator::Ear, "ear: tilt of the rank means")];
    let parts = run.each(tilts, |(method, title)| {
        let (mut summaries, mut bins) = (Vec::new(), Vec::new());
        let weighting = Weighting::new(&sample, method, mu0)?;
        let mut series = Vec::new();
        for (sampler, name, mark) in [
            (Sampler::Table, "table sampler", Mark::Bars(BIN_WIDTH)),
            (Sampler::Steps, "step-by-step sampler", Mark::Points),
        ] {
            let resamples =
                Resampler::new(&sample, RESAMPLES, sampler, streams).draw(weighting.weights(), mu0, 0.0);
            let tails = Tails::shares(resamples.compare(studentized(&sample, mu0)));
            let ascending = sorted(resamples.statistics().collect());
            let [lower_quantile, median, upper_quantile] =
                [0.025, 0.5, 0.975].map(|p| quantile(&ascending, p));
            let (p_less, p_greater, mcse) = (tails.less, tails.greater, share_error(tails.less, RESAMPLES));
            summaries.push(SummaryRow {
                method,
                sampler,
                resamples: RESAMPLES,
                statistic,
                lower_quantile,
                median,
                upper_quantile,
                p_less,
                p_greater,
                mcse,
            });
            let heights = histogram(&ascending);
            bins.extend(heights.iter().map(|&(centre, density)| BinRow { method, sampler, centre, density }));
            series.push(Series::new(name, mark, 0, heights));
        }
        let curve = (-100..=100).map(|step| f64::from(step) / 20.0).map(|t| (t, normal_density(t)));
        series.push(Series::new("standard normal", Mark::Line, 1, curve));
        series.push(Series::new("observed T", Mark::Reference, 0, [(statistic, 0.0), (statistic, 0.45)]));
        Ok(vec![(summaries, bins, Panel::new(title, "T*", "Density", series))])
    })?;
    let (summaries, bins, panels): (Vec<_>, Vec<_>, Vec<_>) = parts.into_iter().collect();
    run.save("resampling", &summaries.iter().flatten().collect::<Vec<_>>())?;
    run.save("resampling-histogram", &bins.iter().flatten().collect::<Vec<_>>())?;
    run.draw("resampling", Figure::new(2, panels))
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let summaries = folder.load("resampling")?;
    let rows: Vec<SummaryRow> = summaries.rows()?;
    let gap = |pair: &[SummaryRow]| {
        (pair[0].p_less - pair[1].p_less).abs() / libm::hypot(pair[0].mcse, pair[1].mcse).max(1e-6)
    };
    page.set("statistic", in_prose(rows[0].statistic, 3));
    page.set("resamples", grouped(rows[0].resamples));
    page.set("largest_gap", fixed(rows.chunks(2).map(gap).fold(0.0, f64::max), 1));
    let columns = [
        ("lower_quantile", "2.5%", 3),
        ("median", "50%", 3),
        ("upper_quantile", "97.5%", 3),
        ("p_less", "Lower-tail p", 4),
        ("mcse", "MC error", 4),
    ];
    page.table("resampling", "resampling", listing(&summaries, &["method", "sampler"], &columns)?);
    page.figure("resampling", "resampling-histogram.csv");
    Ok(())
}
