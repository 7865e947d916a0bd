//! Section 4.2 of the article: size and power when ranking errs, under both models of the error.

use anyhow::Result;

use crate::paper::shared::article::{ArticleTable, DELTAS, TABLE_3};
use crate::paper::shared::rates::mean_rates;
use crate::paper::shared::scenario::NamedScenario;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::page::Page;
use crate::simulation::scenario::Noise;

pub const STAGE: Stage = Stage {
    name: "imperfect-ranking",
    summary: "section 4.2: Tables 3 and 4 under both noise models",
    source: file!(),
    prose: include_str!("imperfect_ranking.md"),
    compute,
    page,
    ..Stage::BLANK
};

const RESULTS: &str = "imperfect-ranking";
pub const SIGMAS: [f64; 2] = [0.5, 1.0];
/// The σ of the power table.
pub const POWER_SIGMA: f64 = 0.5;
pub const MODELS: [fn(f64) -> Noise; 2] = [Noise::Measurement, Noise::Ranking];

fn compute(run: &mut Output) -> Result<()> {
    let noises = MODELS.iter().flat_map(|model| SIGMAS.map(model));
    let scenarios = noises.map(NamedScenario::article).collect::<Result<Vec<_>>>()?.concat();
    let rows = run.each(scenarios, |named| {
        let has_power = named.scenario.noise.sigma() == POWER_SIGMA;
        let deltas: &[f64] = if has_power { &DELTAS } else { &[0.0] };
        named.paired_rates(run.settings, TABLE_3.tests, has_power, deltas)
    })?;
    run.save(RESULTS, &rows)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rates = folder.load(RESULTS)?;
    for table in ArticleTable::family([3, 4]) {
        page.table(&format!("table{}", table.name), RESULTS, table.lay_out(&rates)?);
    }
    for name in ["3a", "4a", "4b", "4c", "4d"] {
        let sizes = ArticleTable::named(name)?.select(&rates).when("delta", |delta| delta == 0.0);
        page.set(&format!("size_{name}"), mean_rates(&sizes)?);
    }
    Ok(())
}
