//! The table of variances that is commented out in the article's source. Nothing was fitted to it.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::foundation::digits::{fixed, percent};
use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::trial::Trial;
use crate::numeric::math::{mean, square, variance};
use crate::paper::shared::article::DESIGNS;
use crate::paper::shared::scenario::NamedScenario;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;
use crate::simulation::scenario::Noise;
use crate::tilting::estimator::{Estimator, Weighting};

pub const STAGE: Stage = Stage {
    name: "variances",
    summary: "the table of variances that the authors left out, against two targets of the tilt",
    source: file!(),
    prose: include_str!("variances.md"),
    compute,
    page,
    ..Stage::BLANK
};

pub const PRINTED_VARIANCES: &str = include_str!("../../../data/published-variances.csv");
const RESULTS: &str = "variances";

named_enum! {
    /// A row of the table. Each is the mean of something over the samples.
    enum Quantity {
        /// (μ̂ − μ)².
        VarianceOfEstimate = "variance-of-estimate",
        /// SE².
        SquaredError = "squared-error",
        /// The variance of μ̂* under each tilt.
        Eat = "eat",
        Ear = "ear",
    }
}

#[derive(Deserialize)]
struct PrintedVariance {
    population: String,
    design: String,
    quantity: Quantity,
    published: f64,
}

#[derive(Serialize, Deserialize)]
struct Row {
    population: String,
    design: String,
    quantity: Quantity,
    replicates: usize,
    published: f64,
    tilted_to_estimate: f64,
    tilted_to_pooled_mean: f64,
    /// The larger of the two figures' errors; `None` from one sample.
    mcse: Option<f64>,
}

/// One sample's share of a quantity, under each target.
struct Observed {
    to_estimate: f64,
    to_pooled_mean: f64,
}

fn bootstrap_variance(trial: &Trial, estimator: Estimator, target: f64) -> Result<f64, Error> {
    let tilted = Weighting::new(trial.sample, estimator, target)?;
    let spread = trial.resampler.draw(tilted.weights(), target, 0.0).moments().sd;
    Ok(square(spread))
}

fn observe(trial: &Trial, quantity: Quantity, true_mean: f64) -> Result<Observed, Error> {
    let sample = trial.sample;
    let untilted = |value| Observed { to_estimate: value, to_pooled_mean: value };
    let tilted = |estimator| {
        Ok(Observed {
            to_estimate: bootstrap_variance(trial, estimator, sample.estimate())?,
            to_pooled_mean: bootstrap_variance(trial, estimator, mean(sample.values()))?,
        })
    };
    match quantity {
        Quantity::VarianceOfEstimate => Ok(untilted(square(sample.estimate() - true_mean))),
        Quantity::SquaredError => Ok(untilted(square(sample.std_error()))),
        Quantity::Eat => tilted(Estimator::Eat),
        Quantity::Ear => tilted(Estimator::Ear),
    }
}

fn simulate(named: &NamedScenario, printed: &[PrintedVariance], settings: Settings) -> Result<Vec<Row>> {
    let samples: Vec<Vec<Observed>> = named.simulation(settings, &[]).prepare()?.collect(|trial| {
        Quantity::ALL.iter().map(|&quantity| observe(trial, quantity, named.mean())).collect()
    })?;
    let row = |(at, &quantity): (usize, &Quantity)| {
        let is_own = |cell: &&PrintedVariance| {
            cell.population == named.names.population
                && cell.design == named.names.design
                && cell.quantity == quantity
        };
        let to_estimate: Vec<f64> = samples.iter().map(|sample| sample[at].to_estimate).collect();
        let to_pooled_mean: Vec<f64> = samples.iter().map(|sample| sample[at].to_pooled_mean).collect();
        let error = || (variance(&to_estimate).max(variance(&to_pooled_mean)) / samples.len() as f64).sqrt();
        Ok(Row {
            population: named.names.population.clone(),
            design: named.names.design.clone(),
            quantity,
            replicates: samples.len(),
            published: printed.iter().find(is_own).context("a variance is not printed")?.published,
            tilted_to_estimate: mean(&to_estimate),
            tilted_to_pooled_mean: mean(&to_pooled_mean),
            mcse: (samples.len() > 1).then(error),
        })
    };
    Quantity::ALL.iter().enumerate().map(row).collect()
}

fn compute(run: &mut Output) -> Result<()> {
    let printed: Vec<PrintedVariance> = Frame::from_csv(PRINTED_VARIANCES.as_bytes())?.rows()?;
    let rows =
        run.each(NamedScenario::article(Noise::None)?, |named| simulate(&named, &printed, run.settings))?;
    run.save(RESULTS, &rows)
}

/// The largest relative distance of ours from a printed `eat` or `ear` entry, under each target.
pub struct WidestMisses {
    pub to_estimate: f64,
    pub to_pooled_mean: f64,
}

impl WidestMisses {
    pub fn of(folder: &Folder) -> Result<Self> {
        let rows: Vec<Row> =
            folder.load(RESULTS)?.among("quantity", [Quantity::Eat, Quantity::Ear]).rows()?;
        let widest = |ours: fn(&Row) -> f64| {
            rows.iter().map(|row| (ours(row) / row.published - 1.0).abs()).fold(0.0, f64::max)
        };
        Ok(Self {
            to_estimate: widest(|row| row.tilted_to_estimate),
            to_pooled_mean: widest(|row| row.tilted_to_pooled_mean),
        })
    }
}

fn table(rows: &Frame) -> Result<Table> {
    let mut table = Table::default().labels(&["Population", "Row"]).numbers("", DESIGNS);
    for own in rows.groups(&["population", "quantity"])? {
        let own: Vec<Row> = own.rows()?;
        let name = match own[0].quantity {
            Quantity::VarianceOfEstimate => r"variance of $\hat\mu$",
            Quantity::SquaredError => r"$\mathrm{SE}^2$",
            Quantity::Eat => "`eat`",
            Quantity::Ear => "`ear`",
        };
        let cell = |row: &Row| {
            let thousandths = |value: f64| fixed(1000.0 * value, 0);
            let pair = format!("{} / {}", thousandths(row.published), thousandths(row.tilted_to_estimate));
            match row.quantity {
                Quantity::Eat | Quantity::Ear => {
                    format!("{pair} ({})", thousandths(row.tilted_to_pooled_mean))
                }
                _ => pair,
            }
        };
        table.push_in_block([own[0].population.clone(), name.into()].into_iter().chain(own.iter().map(cell)));
    }
    if let Some(error) = rows.numbers("mcse")?.into_iter().reduce(f64::max) {
        table.note = format!("Monte Carlo errors are at most {} thousandths.", fixed(1000.0 * error, 1));
    }
    Ok(table)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    page.table(RESULTS, RESULTS, table(&rows)?);
    let misses = WidestMisses::of(folder)?;
    page.set("miss_to_estimate", percent(misses.to_estimate));
    page.set("miss_to_pooled_mean", percent(misses.to_pooled_mean));

    let printed = |quantity: Quantity| rows.is("quantity", quantity).numbers("published");
    let pairs = printed(Quantity::Eat)?.into_iter().zip(printed(Quantity::SquaredError)?);
    page.set(
        "eat_off_usual",
        percent(pairs.map(|(eat, usual)| (eat / usual - 1.0).abs()).fold(0.0, f64::max)),
    );
    Ok(())
}
