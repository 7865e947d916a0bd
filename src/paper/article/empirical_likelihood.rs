//! Section 4.3 of the article: `ear` against two empirical likelihood tests on a tiny design.

use anyhow::Result;
use serde::Serialize;

use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::trial::Trial;
use crate::numeric::math::{quantile, sorted};
use crate::paper::shared::article::FAMILIES;
use crate::paper::shared::rates::spans;
use crate::paper::shared::scenario::NamedScenario;
use crate::paper::shared::tables::rate_table;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::page::Page;
use crate::simulation::scenario::Noise;

pub const STAGE: Stage = Stage {
    name: "empirical-likelihood",
    summary: "section 4.3: Figure 1 and the sizes behind it",
    source: file!(),
    prose: include_str!("empirical_likelihood.md"),
    compute,
    page,
    ..Stage::BLANK
};

const RESULTS: &str = "empirical-likelihood";
pub const DESIGN: &str = "D6";
const METHODS: [MeanTest; 3] = [MeanTest::Ear, MeanTest::Baklizi, MeanTest::Liu];
/// Points in each Q-Q plot.
const QUANTILES: usize = 100;

#[derive(Serialize)]
struct QuantileRow {
    population: String,
    method: MeanTest,
    uniform: f64,
    p_value: f64,
}

fn p_value_quantiles(run: &Output, named: &NamedScenario, method: MeanTest) -> Result<Vec<QuantileRow>> {
    let p_value = |trial: &mut Trial| {
        Ok(method.evaluate(trial, named.mean(), Rule::Studentized)?.tails().p_value(Alternative::TwoSided))
    };
    let p_values = sorted(named.simulation(run.settings, &[method]).prepare()?.collect(p_value)?);
    let row = |uniform| QuantileRow {
        population: named.names.population.clone(),
        method,
        uniform,
        p_value: quantile(&p_values, uniform),
    };
    Ok((0..QUANTILES).map(|index| row((index as f64 + 0.5) / QUANTILES as f64)).collect())
}

fn compute(run: &mut Output) -> Result<()> {
    let scenarios = NamedScenario::grid(&FAMILIES, &[DESIGN], Noise::None)?;
    let rates = run.each(&scenarios, |named| named.sizes(run.settings, &METHODS))?;
    let panels = scenarios.iter().flat_map(|named| METHODS.map(|method| (named, method)));
    let quantiles = run.each(panels, |(named, method)| p_value_quantiles(run, named, method))?;

    let panel = |rows: &[QuantileRow]| {
        let mut series = vec![Series::new("exact test", Mark::Reference, 0, [(0.0, 0.0), (1.0, 1.0)])];
        for (style, own) in rows.chunks(QUANTILES).enumerate() {
            let points = own.iter().map(|row| (row.uniform, row.p_value));
            series.push(Series::new(own[0].method.name(), Mark::Line, style, points));
        }
        Panel::new(&rows[0].population, "Uniform quantile", "p-value quantile", series)
    };
    run.save(RESULTS, &rates)?;
    run.save("p-value-quantiles", &quantiles)?;
    run.draw(
        "figure1",
        Figure::new(FAMILIES.len(), quantiles.chunks(QUANTILES * METHODS.len()).map(panel).collect()),
    )
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rates = folder.load(RESULTS)?;
    page.set("size", spans(&rates.is("alternative", Alternative::TwoSided))?);
    page.table(RESULTS, RESULTS, rate_table(&rates, &["population"], &["alternative", "method"])?);
    page.figure("figure1", "p-value-quantiles.csv");
    Ok(())
}
