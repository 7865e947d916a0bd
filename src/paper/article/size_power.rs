//! Section 4.1 of the article: size and power under perfect ranking.

use anyhow::Result;

use crate::inference::hypothesis::Alternative;
use crate::paper::shared::article::{ArticleTable, DELTAS, LARGEST_DELTA, WITH_CONTROL};
use crate::paper::shared::rates::mean_rates;
use crate::paper::shared::scenario::NamedScenario;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::page::Page;
use crate::simulation::scenario::Noise;

pub const STAGE: Stage = Stage {
    name: "size-power",
    summary: "section 4.1: Tables 1 and 2",
    source: file!(),
    prose: include_str!("size_power.md"),
    compute,
    page,
    ..Stage::BLANK
};

const RESULTS: &str = "size-power";

fn compute(run: &mut Output) -> Result<()> {
    let rows = run.each(NamedScenario::article(Noise::None)?, |named| {
        named.paired_rates(run.settings, WITH_CONTROL, true, &DELTAS)
    })?;
    run.save(RESULTS, &rows)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rates = folder.load(RESULTS)?;
    for table in ArticleTable::family([1, 2]) {
        page.table(&format!("table{}", table.name), RESULTS, table.lay_out(&rates)?);
    }
    let of = |name| ArticleTable::named(name).map(|table| table.select(&rates));
    page.set("lower", mean_rates(&of("1a")?.is("alternative", Alternative::Less))?);
    page.set("upper", mean_rates(&of("1a")?.is("alternative", Alternative::Greater))?);
    page.set("percentile_size", mean_rates(&of("2a")?)?);
    page.set("studentized_power", mean_rates(&of("2b")?.when("delta", |delta| delta == LARGEST_DELTA))?);
    page.excerpt("wt_code", include_str!("../../sampling/sample.rs"), "welch")?;
    Ok(())
}
