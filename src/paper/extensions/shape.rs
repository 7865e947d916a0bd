//! Our own test, the shape-matched bootstrap, against `wt`, `edf` and `ear`.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::foundation::named::named_enum;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Edf, Shape, Wt};
use crate::inference::tails::Tails;
use crate::numeric::math::{range, share_error};
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::equal_size::{enough_for_equal_size, power_at_equal_size};
use crate::paper::shared::populations::{biomass, held_out};
use crate::paper::shared::rates::spans;
use crate::paper::shared::scenario::{NamedScenario, Names};
use crate::paper::shared::tables::{decimals, label, pivot_table, rate_table};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;
use crate::sampling::family::Family;
use crate::simulation::scenario::Noise;

pub const STAGE: Stage = Stage {
    name: "shape",
    summary: "our shape-matched bootstrap: size, power and interval length",
    source: file!(),
    prose: include_str!("shape.md"),
    compute,
    page,
    ..Stage::BLANK
};

const TESTS: [MeanTest; 4] = [Shape, Wt, Edf, Ear];
const DESIGNS: [&str; 3] = ["3,3,3", "9,4,2", "D1"];
/// How far the null mean is from the truth, in population standard deviations.
const SHIFT: f64 = 0.4;
/// Lengths come from one sample in so many.
const LENGTH_THINNING: usize = 40;
/// A customary limit for a test that holds its level.
const TOO_LIBERAL: f64 = 1.5 * ALPHA;

named_enum! {
    /// Whether a population played a part in designing the test.
    enum Role {
        Design = "design",
        HeldOut = "held out",
    }
}

#[derive(Serialize)]
struct Row {
    role: Role,
    #[serde(flatten)]
    names: Names,
    method: MeanTest,
    replicates: usize,
    size_less: f64,
    size_greater: f64,
    /// Of the sizes, if they were 0.05.
    mcse: f64,
    power_less: f64,
    power_greater: f64,
    equalised_less: f64,
    equalised_greater: f64,
    length_ratio: Option<f64>,
}

/// Poor ranking is by a real ranker, or under noise as large as the population's own spread.
fn scenarios() -> Result<Vec<(Role, NamedScenario)>> {
    let (mut scenarios, rankings) = (Vec::new(), ["perfect", "poor"]);
    for &family in Family::ALL {
        for (ranking, noise) in
            rankings.into_iter().zip([Noise::None, Noise::Ranking(family.variance().sqrt())])
        {
            for mut named in NamedScenario::grid(&[family], &DESIGNS, noise)? {
                named.names.ranking = ranking.into();
                scenarios.push((Role::Design, named));
            }
        }
    }
    let held_out = held_out()?.into_iter().map(|(name, populations)| (Role::HeldOut, name, populations));
    for (role, name, populations) in
        [(Role::Design, "biomass".into(), biomass()?)].into_iter().chain(held_out)
    {
        for ((ranking, population), design) in
            rankings.into_iter().zip(&populations).flat_map(|pair| DESIGNS.map(|design| (pair, design)))
        {
            scenarios.push((role, NamedScenario::new(&name, ranking, design, population)?));
        }
    }
    Ok(scenarios)
}

fn compare(role: Role, named: &NamedScenario, settings: Settings) -> Result<Vec<Row>> {
    let shift = SHIFT * named.scenario.population.variance().sqrt();
    // For each test: the p-values at the true mean, at a null mean above it, and at one below.
    let samples: Vec<Vec<Tails>> = named.simulation(settings, &TESTS).prepare()?.collect(|trial| {
        trial.enough = enough_for_equal_size(settings);
        let questions =
            TESTS.iter().flat_map(|test| [0.0, shift, -shift].map(|delta| (test, named.mean() + delta)));
        questions.map(|(test, mu0)| Ok(test.evaluate(trial, mu0, Rule::Studentized)?.tails())).collect()
    })?;
    let lengths = named.median_lengths(settings, &TESTS, settings.replicates.div_ceil(LENGTH_THINNING))?;

    let row = |(at, method): (usize, MeanTest)| {
        let p_values = |null: usize, alternative| {
            samples.iter().map(move |sample| sample[3 * at + null].p_value(alternative))
        };
        let rate = |null, alternative| {
            p_values(null, alternative).filter(|&p| p < ALPHA).count() as f64 / samples.len() as f64
        };
        let equalised = |null, alternative| {
            power_at_equal_size(p_values(0, alternative).collect(), p_values(null, alternative))
        };
        Row {
            role,
            names: named.names.clone(),
            method,
            replicates: samples.len(),
            size_less: rate(0, Alternative::Less),
            size_greater: rate(0, Alternative::Greater),
            mcse: share_error(ALPHA, samples.len()),
            power_less: rate(1, Alternative::Less),
            power_greater: rate(2, Alternative::Greater),
            equalised_less: equalised(1, Alternative::Less),
            equalised_greater: equalised(2, Alternative::Greater),
            length_ratio: Some(lengths[at] / lengths[1]).filter(|ratio| ratio.is_finite()),
        }
    };
    Ok(TESTS.into_iter().enumerate().map(row).collect())
}

fn compute(run: &mut Output) -> Result<()> {
    let sizes = run.each(NamedScenario::article(Noise::None)?, |named| named.sizes(run.settings, &TESTS))?;
    let rows = run.each(scenarios()?, |(role, named)| compare(role, &named, run.settings))?;
    run.save("shape-table1", &sizes)?;
    run.save("shape", &rows)
}

/// The least and greatest size over the designs, in each tail.
fn size_table(rows: &Frame) -> Result<Table> {
    let mut cells = Vec::new();
    for own in rows.groups(&["population", "ranking", "method"])? {
        for (column, alternative) in
            [("size_less", Alternative::Less), ("size_greater", Alternative::Greater)]
        {
            let mark = if own.first("role")? == Role::HeldOut.name() { " †" } else { "" };
            let (population, ranking, method) =
                (own.first("population")? + mark, own.first("ranking")?, own.first("method")?);
            let size = range(own.numbers(column)?).1;
            cells.push(json!({ "population": population, "ranking": ranking, "alternative": alternative, "method": method, "size": size }));
        }
    }
    let show = |cell: &str| {
        if cell.parse().is_ok_and(|size: f64| size > TOO_LIBERAL) {
            format!("**{}**", decimals(3)(cell))
        } else {
            decimals(3)(cell)
        }
    };
    pivot_table(&Frame::of(&cells)?, &["population", "ranking"], &["alternative", "method"], "size", show)
}

fn power_table(rows: &Frame) -> Result<Table> {
    let columns = ["power_less", "power_greater", "equalised_less", "equalised_greater", "length_ratio"];
    let mut table =
        Table::default().labels(&["Populations", "Method"]).numbers("Power", ["μ₀ too high", "μ₀ too low"]);
    table = table
        .numbers("Power at equal size", ["μ₀ too high", "μ₀ too low"])
        .numbers("Interval", ["over `wt`'s"]);
    for own in rows.groups(&["role", "ranking", "method"])? {
        let names = [
            format!("{}, {} ranking", own.first("role")?, own.first("ranking")?),
            label("method", &own.first("method")?),
        ];
        let means =
            columns.iter().map(|column| Ok(own.mean(column)?.map_or(String::new(), |mean| fixed(mean, 2))));
        table.push_in_block(names.into_iter().chain(means.collect::<Result<Vec<_>>>()?));
    }
    Ok(table)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let (rows, one_sided) = (folder.load("shape")?, [Alternative::Less, Alternative::Greater]);
    let article = folder.load("shape-table1")?.among("alternative", one_sided);
    page.set("article", spans(&article)?);
    page.table(
        "shape-table1",
        "shape-table1",
        rate_table(&article, &["population", "design"], &["alternative", "method"])?,
    );
    page.table("shape-size", "shape", size_table(&rows)?);
    page.table("shape-power", "shape", power_table(&rows)?);
    page.set("shift", SHIFT);
    page.set("too_liberal", fixed(TOO_LIBERAL, 3));

    let summarise = |own: &Frame| {
        let sizes = [own.numbers("size_less")?, own.numbers("size_greater")?].concat();
        let error = |size: f64| share_error(size, folder.settings.replicates);
        let liberal = sizes.iter().filter(|&&size| size > TOO_LIBERAL + 2.0 * error(TOO_LIBERAL)).count();
        let largest = range(sizes.iter().copied()).1;
        let length = own.mean("length_ratio")?.map_or("unbounded".into(), |ratio| fixed(ratio, 2));
        let summary = json!({ "largest": fixed(largest, 3), "error": fixed(error(largest), 3), "liberal": liberal, "of": sizes.len(), "length": length });
        Ok((own.first("method")?, summary))
    };
    for (name, own) in [
        ("held_out", rows.is("role", Role::HeldOut)),
        ("biomass", rows.is("population", "biomass")),
        ("lognormal", rows.is("population", "lognormal")),
    ] {
        page.set(name, own.groups(&["method"])?.iter().map(summarise).collect::<Result<BTreeMap<_, _>>>()?);
    }
    Ok(())
}
