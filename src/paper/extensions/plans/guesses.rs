//! Plans from a population's true standard deviation, with and without its mean, and the power that they then have on it.

use anyhow::{Context, Result};
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::{fixed, grouped, percent};
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::correlation;
use crate::paper::shared::populations::{RealPopulation, all_real};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::planning::basis::Basis;
use crate::planning::draft::Draft;
use crate::planning::plan::plan;
use crate::planning::question::{Goal, Planning};
use crate::planning::rehearsal::rehearse;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;

const RESULTS: &str = "plans-guesses";
/// The difference to detect, in standard deviations.
const DELTA: f64 = 0.5;
const MOST_REPLICATES: usize = 1_000;
const NORMAL: &str = "sd";
const POSITIVE: &str = "sd and mean";

#[derive(Serialize)]
struct Row {
    population: String,
    skewness: f64,
    basis: &'static str,
    design: String,
    n: usize,
    replicates: usize,
    promised: f64,
    power: f64,
    coverage: f64,
}

fn replicates(settings: Settings) -> usize {
    settings.replicates.min(MOST_REPLICATES)
}

fn score(real: &RealPopulation, settings: Settings) -> Result<Vec<Row>> {
    let population = &real.ranked_by_ranker;
    let (values, rankers) = real.columns();
    // As a user would state them, which also keeps each system's last digit out of the plan.
    let correlation = (100.0 * correlation(&values, &rankers)).round() / 100.0;
    let sd = population.variance().sqrt();
    let delta = DELTA * sd;
    let options = &Options { seed: settings.seed, ..Options::default() };
    let replicates = replicates(settings);
    let truth = Planning::new(Basis::Population(population.clone(), None), None);
    let row = |(name, basis)| {
        let planned = plan(
            &Planning { replicates, ..Planning::new(basis, Some(Goal::Power(delta, Goal::USUAL_POWER))) },
            options,
        )?;
        let draft = Draft::new(&truth, planned.set_size, options)?;
        let found =
            rehearse(&draft, &planned.design, MeanTest::RECOMMENDED, replicates, Some(delta), options)?;
        Ok(Row {
            population: real.name.clone(),
            skewness: real.skewness(),
            basis: name,
            design: planned.design.to_string(),
            n: planned.n,
            replicates,
            promised: planned.simulation.power.context("the plan has no power")?,
            power: found.power.context("the rehearsal has no power")?,
            coverage: found.coverage,
        })
    };
    let positive = Basis::Positive { mean: population.mean(), sd, correlation };
    [(NORMAL, Basis::Normal(sd, correlation)), (POSITIVE, positive)].into_iter().map(row).collect()
}

pub fn compute(run: &mut Output) -> Result<()> {
    let rows = run.each(&all_real()?, |real| score(real, run.settings))?;
    run.save(RESULTS, &rows)
}

fn average(rows: &Frame, column: &str) -> Result<f64> {
    rows.mean(column)?.context("there are no plans")
}

pub fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    let columns = ["units", "power"];
    let mut table = Table::default()
        .labels(&["Population"])
        .numbers("", ["Skewness"])
        .numbers("From the sd", columns)
        .numbers("With the mean", columns);
    for own in rows.groups(&["population"])? {
        let mut cells = vec![own.first("population")?, fixed(average(&own, "skewness")?, 1)];
        for basis in [NORMAL, POSITIVE] {
            let planned = own.is("basis", basis);
            cells.extend([planned.first("n")?, fixed(average(&planned, "power")?, 2)]);
        }
        table.push(cells);
    }
    page.table(RESULTS, RESULTS, table);

    let [normal, positive] = [NORMAL, POSITIVE].map(|basis| rows.is("basis", basis));
    let powers = |rows: &Frame| {
        anyhow::Ok(
            json!({ "mean": fixed(average(rows, "power")?, 2), "least": fixed(rows.least("power")?, 2) }),
        )
    };
    let guesses = json!({
        "delta": DELTA,
        "replicates": grouped(replicates(folder.settings)),
        "normal": powers(&normal)?,
        "positive": powers(&positive)?,
        "more_units": percent(average(&positive, "n")? / average(&normal, "n")? - 1.0),
    });
    page.set("guesses", guesses);
    Ok(())
}
