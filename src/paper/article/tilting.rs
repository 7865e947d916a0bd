//! Section 2 of the article: four estimates of the distribution function from one sample.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::in_prose;
use crate::numeric::math::{mean, normal_cdf};
use crate::paper::shared::tables::{NumberColumn, decimals, listing, pivot_table};
use crate::paper::shared::worked::WorkedSample;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::page::Page;
use crate::tilting::estimator::{Estimator, Weighting};

pub const STAGE: Stage = Stage {
    name: "tilting",
    summary: "section 2: tilted distribution functions on a worked sample",
    source: file!(),
    prose: include_str!("tilting.md"),
    compute,
    page,
    ..Stage::BLANK
};

#[derive(Serialize, Deserialize)]
struct WeightRow {
    estimator: Estimator,
    rank: usize,
    value: f64,
    /// The λ that applies to this value.
    lambda: f64,
    weight: f64,
}

#[derive(Serialize, Deserialize)]
struct SummaryRow {
    estimator: Estimator,
    replicate: usize,
    mean: f64,
    variance: f64,
    variance_about_pooled_mean: f64,
    largest_gap_to_truth: f64,
}

fn title(estimator: Estimator) -> &'static str {
    match estimator {
        Estimator::Plain => "plain: no tilt",
        Estimator::Eat => "eat: all values (Lemma 1)",
        Estimator::Ear => "ear: rank means (Lemma 2)",
        Estimator::WithinRank => "within: each rank (Remark 1)",
    }
}

fn compute(run: &mut Output) -> Result<()> {
    let WorkedSample { sample, replicate, .. } = WorkedSample::draw(run.settings.seed)?;
    let mut weights = Vec::new();
    let mut summaries = Vec::new();
    let mut panels = Vec::new();
    for &estimator in Estimator::ALL {
        let weighting = Weighting::new(&sample, estimator, WorkedSample::MU0)?;
        let lambdas = weighting.lambdas();
        for (index, rank) in sample.design().value_ranks().enumerate() {
            let value = sample.values()[index];
            let weight = weighting.weights()[index];
            // An estimator has a λ for each rank, one for all, or none.
            let lambda = *lambdas.get(rank).or(lambdas.first()).unwrap_or(&0.0);
            weights.push(WeightRow { estimator, rank: rank + 1, value, lambda, weight });
        }

        let distribution = weighting.distribution();
        let estimate = Series::staircase("estimate", 0, &distribution.steps());
        let gaps = estimate.points.iter().map(|&(x, level)| (level - normal_cdf(x)).abs());
        summaries.push(SummaryRow {
            estimator,
            replicate,
            mean: distribution.mean(),
            variance: distribution.variance(),
            variance_about_pooled_mean: distribution.variance_about(mean(sample.values())),
            largest_gap_to_truth: gaps.fold(0.0, f64::max),
        });
        let truth = (-60..=60).map(|step| f64::from(step) / 20.0).map(|x| (x, normal_cdf(x)));
        let series = vec![Series::new("true F: standard normal", Mark::Line, 1, truth), estimate];
        panels.push(Panel::new(title(estimator), "x", "F(x)", series));
    }
    run.save("tilting-weights", &weights)?;
    run.save("tilting-summary", &summaries)?;
    run.draw("tilting", Figure::new(2, panels))
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let weights = folder.load("tilting-weights")?;
    let summaries = folder.load("tilting-summary")?;
    page.excerpt("lambda_code", include_str!("../../tilting/tilt.rs"), "tilt")?;
    page.set("replicate", summaries.first("replicate")?);
    page.set("estimate", in_prose(summaries.numbers("mean")?[0], 3));
    let lambda =
        |estimator| anyhow::Ok(in_prose(weights.is("estimator", estimator).numbers("lambda")?[0], 4));
    page.set("lambda", json!({ "eat": lambda(Estimator::Eat)?, "ear": lambda(Estimator::Ear)? }));

    page.table(
        "tilting-weights",
        "tilting-weights",
        pivot_table(&weights, &["rank", "value"], &["estimator"], "weight", decimals(4))?,
    );
    let moments = [
        NumberColumn { name: "mean", heading: "Mean", decimals: 4 },
        NumberColumn { name: "variance", heading: "Variance", decimals: 4 },
        NumberColumn { name: "variance_about_pooled_mean", heading: "S²", decimals: 4 },
        NumberColumn { name: "largest_gap_to_truth", heading: "Largest gap to F", decimals: 4 },
    ];
    page.table("tilting-summary", "tilting-summary", listing(&summaries, &["estimator"], &moments)?);
    page.figure("tilting", "tilting-weights.csv");
    Ok(())
}
