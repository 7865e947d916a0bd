//! Our own test, the shape-matched bootstrap, against `wt`, `edf` and `ear`.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::foundation::named::named_enum;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Edf, Shape, Wt};
use crate::inference::tails::Tails;
use crate::numeric::math::share_error;
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::equal_size::{cut_off, enough_for_equal_size, power_at_equal_size};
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
    needs: &["guidance"],
    compute,
    page,
    ..Stage::BLANK
};

const TESTS: [MeanTest; 4] = [Shape, Wt, Edf, Ear];
const DESIGNS: [&str; 3] = ["3,3,3", "9,4,2", "D1"];
const POOR: &str = "poor";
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

struct Case {
    role: Role,
    named: NamedScenario,
}

/// Poor ranking is by a real ranker, or under noise as large as the population's own spread.
fn cases() -> Result<Vec<Case>> {
    let mut for_design = Vec::new();
    for &family in Family::ALL {
        for_design.extend(NamedScenario::grid(&[family], &DESIGNS, Noise::None)?);
        for mut named in NamedScenario::grid(&[family], &DESIGNS, Noise::Ranking(family.variance().sqrt()))? {
            named.names.ranking = POOR.into();
            for_design.push(named);
        }
    }
    for_design.extend(biomass()?.scenarios(POOR, &DESIGNS)?);
    let mut cases: Vec<Case> =
        for_design.into_iter().map(|named| Case { role: Role::Design, named }).collect();
    for population in held_out()? {
        let scenarios = population.scenarios(POOR, &DESIGNS)?;
        cases.extend(scenarios.into_iter().map(|named| Case { role: Role::HeldOut, named }));
    }
    Ok(cases)
}

/// One test's p-values on one sample.
struct PValues {
    at_true_mean: Tails,
    /// With μ0 above the true mean, in the lower tail.
    null_too_high: f64,
    /// With μ0 below it, in the upper tail.
    null_too_low: f64,
}

fn rejection_rate(p_values: &[f64]) -> f64 {
    p_values.iter().filter(|&&p| p < ALPHA).count() as f64 / p_values.len() as f64
}

fn compare(role: Role, named: &NamedScenario, settings: Settings) -> Result<Vec<Row>> {
    let shift = SHIFT * named.scenario.population.variance().sqrt();
    let samples: Vec<Vec<PValues>> = named.simulation(settings, &TESTS).prepare()?.collect(|trial| {
        trial.enough = enough_for_equal_size(settings);
        let p_values = |test: MeanTest| {
            let mut tails = |mu0| test.evaluate(trial, mu0, Rule::Studentized).map(|outcome| outcome.tails());
            Ok(PValues {
                at_true_mean: tails(named.mean())?,
                null_too_high: tails(named.mean() + shift)?.less,
                null_too_low: tails(named.mean() - shift)?.greater,
            })
        };
        TESTS.into_iter().map(p_values).collect()
    })?;
    let length_ratios =
        named.length_ratios(settings, &TESTS, settings.replicates.div_ceil(LENGTH_THINNING))?;

    let mut rows = Vec::new();
    for (at, method) in TESTS.into_iter().enumerate() {
        let over_samples = |p_value: fn(&PValues) -> f64| -> Vec<f64> {
            samples.iter().map(|sample| p_value(&sample[at])).collect()
        };
        let null_less = over_samples(|p| p.at_true_mean.less);
        let null_greater = over_samples(|p| p.at_true_mean.greater);
        let shifted_less = over_samples(|p| p.null_too_high);
        let shifted_greater = over_samples(|p| p.null_too_low);
        let equalised = |null: Vec<f64>, shifted: Vec<f64>, alternative| {
            power_at_equal_size(null, shifted.into_iter(), cut_off(settings, method, alternative))
        };
        rows.push(Row {
            role,
            names: named.names.clone(),
            method,
            replicates: samples.len(),
            size_less: rejection_rate(&null_less),
            size_greater: rejection_rate(&null_greater),
            mcse: share_error(ALPHA, samples.len()),
            power_less: rejection_rate(&shifted_less),
            power_greater: rejection_rate(&shifted_greater),
            equalised_less: equalised(null_less, shifted_less, Alternative::Less)?,
            equalised_greater: equalised(null_greater, shifted_greater, Alternative::Greater)?,
            length_ratio: Some(length_ratios[at]).filter(|ratio| ratio.is_finite()),
        });
    }
    Ok(rows)
}

fn compute(run: &mut Output) -> Result<()> {
    let sizes = run.each(NamedScenario::article(Noise::None)?, |named| named.sizes(run.settings, &TESTS))?;
    let rows = run.each(cases()?, |case| compare(case.role, &case.named, run.settings))?;
    run.save("shape-table1", &sizes)?;
    run.save("shape", &rows)
}

/// The greatest size over the designs, in each tail.
fn size_table(rows: &Frame) -> Result<Table> {
    let mut cells = Vec::new();
    for own in rows.groups(&["population", "ranking", "method"])? {
        for (column, alternative) in
            [("size_less", Alternative::Less), ("size_greater", Alternative::Greater)]
        {
            let mark = if own.first("role")? == Role::HeldOut.name() { " †" } else { "" };
            cells.push(json!({
                "population": own.first("population")? + mark,
                "ranking": own.first("ranking")?,
                "alternative": alternative,
                "method": own.first("method")?,
                "size": own.greatest(column)?,
            }));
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

/// In how many scenarios `shape` rejects a true mean more often than `wt`, and their sizes where it does so most.
#[derive(Serialize)]
struct AgainstWelch {
    all: usize,
    larger: usize,
    shape: String,
    wt: String,
}

fn against_welch(rates: &Frame) -> Result<AgainstWelch> {
    let sizes = |test| rates.is("method", test).numbers("rate");
    let pairs: Vec<(f64, f64)> = sizes(Shape)?.into_iter().zip(sizes(Wt)?).collect();
    let widest = pairs.iter().max_by(|a, b| (a.0 - a.1).total_cmp(&(b.0 - b.1)));
    let &(shape, wt) = widest.context("guidance.csv lacks a population")?;
    Ok(AgainstWelch {
        all: pairs.len(),
        larger: pairs.iter().filter(|(shape, wt)| shape > wt).count(),
        shape: fixed(shape, 3),
        wt: fixed(wt, 3),
    })
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load("shape")?;
    let one_sided = [Alternative::Less, Alternative::Greater];
    let article = folder.load("shape-table1")?.among("alternative", one_sided);
    page.set("article", spans(&article)?);
    page.table(
        "shape-table1",
        "shape-table1",
        rate_table(&article, &["population", "design"], &["alternative", "method"])?,
    );
    page.table("shape-size", "shape", size_table(&rows)?);
    page.table("shape-power", "shape", power_table(&rows)?);
    let lower_tail = folder.load("guidance")?.is("alternative", Alternative::Less);
    page.set("against_welch", against_welch(&lower_tail.is("population", "biomass"))?);
    page.set("shift", SHIFT);
    page.set("too_liberal", fixed(TOO_LIBERAL, 3));

    let summarise = |own: &Frame| {
        let sizes = [own.numbers("size_less")?, own.numbers("size_greater")?].concat();
        let error = |size: f64| share_error(size, folder.settings.replicates);
        let liberal = sizes.iter().filter(|&&size| size > TOO_LIBERAL + 2.0 * error(TOO_LIBERAL)).count();
        let largest = sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let length = own.mean("length_ratio")?.map_or("unbounded".into(), |ratio| fixed(ratio, 2));
        let summary = json!({
            "largest": fixed(largest, 3),
            "error": fixed(error(largest), 3),
            "liberal": liberal,
            "of": sizes.len(),
            "length": length,
        });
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
