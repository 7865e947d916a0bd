//! Section 3 of the article: the two resampling algorithms on the worked sample.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::foundation::digits::{fixed, grouped, in_prose};
use crate::inference::bootstrap_test::studentized;
use crate::inference::tails::Tails;
use crate::numeric::math::{normal_density, quantile, share_error, sorted};
use crate::paper::shared::tables::{NumberColumn, listing};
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

/// What one tilt adds to the results and to the figure.
struct Part {
    summaries: Vec<SummaryRow>,
    bins: Vec<BinRow>,
    panel: Panel,
}

fn histogram(method: Estimator, sampler: Sampler, ascending: &[f64]) -> Vec<BinRow> {
    let below = |edge: f64| ascending.partition_point(|&t| t < edge);
    let bin = |index: i32| {
        let left = f64::from(index) * BIN_WIDTH;
        let inside = below(left + BIN_WIDTH) - below(left);
        let density = inside as f64 / (RESAMPLES as f64 * BIN_WIDTH);
        BinRow { method, sampler, centre: left + BIN_WIDTH / 2.0, density }
    };
    (-BINS..BINS).map(bin).collect()
}

fn compute(run: &mut Output) -> Result<()> {
    let WorkedSample { sample, streams, .. } = WorkedSample::draw(run.settings.seed)?;
    let mu0 = WorkedSample::MU0;
    let statistic = sample.statistic(mu0);
    let tilts =
        [(Estimator::Eat, "eat: tilt of all values"), (Estimator::Ear, "ear: tilt of the rank means")];
    let parts = run.each(tilts, |(method, title)| {
        let mut summaries = Vec::new();
        let mut bins = Vec::new();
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
            summaries.push(SummaryRow {
                method,
                sampler,
                resamples: RESAMPLES,
                statistic,
                lower_quantile: quantile(&ascending, 0.025),
                median: quantile(&ascending, 0.5),
                upper_quantile: quantile(&ascending, 0.975),
                p_less: tails.less,
                p_greater: tails.greater,
                mcse: share_error(tails.less, RESAMPLES),
            });
            let own_bins = histogram(method, sampler, &ascending);
            series.push(Series::new(name, mark, 0, own_bins.iter().map(|bin| (bin.centre, bin.density))));
            bins.extend(own_bins);
        }
        let curve = (-100..=100).map(|step| f64::from(step) / 20.0).map(|t| (t, normal_density(t)));
        series.push(Series::new("standard normal", Mark::Line, 1, curve));
        series.push(Series::new("observed T", Mark::Reference, 0, [(statistic, 0.0), (statistic, 0.45)]));
        Ok(vec![Part { summaries, bins, panel: Panel::new(title, "T*", "Density", series) }])
    })?;
    run.save("resampling", &parts.iter().flat_map(|part| &part.summaries).collect::<Vec<_>>())?;
    run.save("resampling-histogram", &parts.iter().flat_map(|part| &part.bins).collect::<Vec<_>>())?;
    run.draw("resampling", Figure::new(2, parts.into_iter().map(|part| part.panel).collect()))
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let summaries = folder.load("resampling")?;
    let rows: Vec<SummaryRow> = summaries.rows()?;
    let gap = |[table, steps]: &[SummaryRow; 2]| {
        (table.p_less - steps.p_less).abs() / libm::hypot(table.mcse, steps.mcse).max(1e-6)
    };
    let (by_tilt, _) = rows.as_chunks();
    page.set("statistic", in_prose(rows[0].statistic, 3));
    page.set("resamples", grouped(rows[0].resamples));
    page.set("largest_gap", fixed(by_tilt.iter().map(gap).fold(0.0, f64::max), 1));
    let columns = [
        NumberColumn { name: "lower_quantile", heading: "2.5%", decimals: 3 },
        NumberColumn { name: "median", heading: "50%", decimals: 3 },
        NumberColumn { name: "upper_quantile", heading: "97.5%", decimals: 3 },
        NumberColumn { name: "p_less", heading: "Lower-tail p", decimals: 4 },
        NumberColumn { name: "mcse", heading: "MC error", decimals: 4 },
    ];
    page.table("resampling", "resampling", listing(&summaries, &["method", "sampler"], &columns)?);
    page.figure("resampling", "resampling-histogram.csv");
    Ok(())
}
