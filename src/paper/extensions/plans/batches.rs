//! Surveys that go on in batches until their interval is short enough, against surveys of the size that is truly needed.

use anyhow::{Context, Result};
use rand::{Rng, RngExt};
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::{grouped, in_prose};
use crate::foundation::monitor::Monitor;
use crate::inference::mean_tests::shape;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::batches::{FEWEST_UNITS, Progress, half_width};
use crate::inference::survey::estimator::Estimation;
use crate::inference::survey::mean::Means;
use crate::inference::survey::shared::Shared;
use crate::numeric::math::{mean, norm, quantile, sorted};
use crate::paper::shared::populations::{RealPopulation, all_real};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::ranked_set::{RankedSet, Unit};
use crate::sampling::streams::{Purpose, Streams};
use crate::sampling::unit::MeasuredUnit;

const RESULTS: &str = "plans-batches";
const SET_SIZE: usize = 3;
/// Each goal is the median half-width of a fixed survey of so many units.
const NEEDED: [usize; 3] = [36, 60, 120];
const MOST_SURVEYS: usize = 300;
/// The law of `shape` changes slowly with the cycles, so each count borrows the table of the last of these that it reaches.
const TABULATED_CYCLES: [usize; 6] = [8, 12, 16, 20, 28, 40];
/// A survey that met an extreme value may go on for long, and is ended here.
const MOST_CYCLES: usize = 1_000;
/// From this skewness on, a population counts as heavy-tailed.
const HEAVY: f64 = 3.0;
const BY_EYE: &str = "by eye";
const FROM_FRAME: &str = "frame";

#[derive(Serialize)]
struct Row {
    population: String,
    skewness: f64,
    sheet: &'static str,
    needed: usize,
    surveys: usize,
    used: f64,
    batches: f64,
    coverage: f64,
    fixed_coverage: f64,
    bias: f64,
}

struct Surveyor<'a> {
    units: Vec<Unit>,
    /// If the sheet is a frame's.
    ranker_mean: Option<f64>,
    shared: &'a Shared,
    options: Options,
}

/// How one survey ended.
struct Outcome {
    inference: Inference,
    units: usize,
    batches: usize,
}

impl Surveyor<'_> {
    fn measure(&self, cycles: usize, generator: &mut impl Rng) -> impl Iterator<Item = MeasuredUnit> {
        (0..cycles * SET_SIZE).map(move |at| {
            let rank = at % SET_SIZE;
            let set: [Unit; SET_SIZE] =
                std::array::from_fn(|_| self.units[generator.random_range(0..self.units.len())]);
            let unit = set[RankedSet::new(SET_SIZE).select(&set, rank)];
            MeasuredUnit {
                ranker: self.ranker_mean.map(|_| unit.key),
                ..MeasuredUnit::new(rank + 1, unit.value)
            }
        })
    }

    /// Starts with so many `cycles`, and goes on as `estimate --half-width` says if there is a `goal`.
    fn survey(&self, mut cycles: usize, goal: Option<f64>, streams: Streams) -> Result<Outcome> {
        let mut generator = streams.open(Purpose::Sample);
        let mut units = Vec::new();
        let mut batches = 0;
        loop {
            batches += 1;
            units.extend(self.measure(cycles, &mut generator));
            let mut data = Measurements::from_units(units.iter().copied(), None)?;
            if let Some(mean) = self.ranker_mean {
                data = data.with_ranker_mean(mean)?;
            }
            let means = Means::fit(&data, &Estimation::default())?;
            let best = means.recommended();
            let inference = best.infer(None, &self.options, self.shared)?;
            let next = goal.and_then(|goal| Progress::of_sample(goal, best.mean, &inference).top_up);
            cycles = next.map_or(0, |counts| counts[0].min(MOST_CYCLES - units.len() / SET_SIZE));
            if cycles == 0 {
                return Ok(Outcome { inference, units: units.len(), batches });
            }
        }
    }
}

fn surveys(settings: Settings) -> usize {
    settings.replicates.min(MOST_SURVEYS)
}

fn shape_tables(settings: Settings) -> Result<Shared> {
    let design = |cycles: usize| Design::new(vec![cycles; SET_SIZE]);
    let mut shared = Shared::default();
    for (at, &first) in TABULATED_CYCLES.iter().enumerate() {
        let table = shape::table(&design(first)?, surveys(settings), settings.seed, &Monitor::default())?;
        for cycles in first..TABULATED_CYCLES.get(at + 1).copied().unwrap_or(MOST_CYCLES + 1) {
            shared.add_table(&design(cycles)?, table.clone());
        }
    }
    Ok(shared)
}

fn score(
    real: &RealPopulation,
    sheet: &'static str,
    shared: &Shared,
    settings: Settings,
) -> Result<Vec<Row>> {
    let (values, rankers) = real.columns();
    let surveyor = Surveyor {
        units: values.iter().zip(&rankers).map(|(&value, &key)| Unit { key, value }).collect(),
        ranker_mean: (sheet == FROM_FRAME).then(|| mean(&rankers)),
        shared,
        options: Options::default(),
    };
    let truth = mean(&values);
    let average = |outcomes: &[Outcome], of: &dyn Fn(&Outcome) -> f64| {
        mean(&outcomes.iter().map(of).collect::<Vec<_>>())
    };
    let coverage = |outcomes: &[Outcome]| average(outcomes, &|one| f64::from(one.inference.covers(truth)));
    let row = |needed: usize| {
        let many = |kind: &str, cycles: usize, goal: Option<f64>| -> Result<Vec<Outcome>> {
            let streams = Streams::new(settings.seed, &format!("batches|{kind}|{}|{needed}", real.name));
            (0..surveys(settings))
                .map(|survey| surveyor.survey(cycles, goal, streams.replicate(survey)))
                .collect()
        };
        let of_fixed_size = many("fixed", needed / SET_SIZE, None)?;
        let widths = of_fixed_size.iter().map(|one| half_width(&one.inference).unwrap_or(f64::INFINITY));
        let in_batches =
            many("growing", FEWEST_UNITS / SET_SIZE, Some(quantile(&sorted(widths.collect()), 0.5)))?;
        let error = norm(of_fixed_size.iter().map(|one| one.inference.estimate - truth))
            / (surveys(settings) as f64).sqrt();
        Ok(Row {
            population: real.name.clone(),
            skewness: real.skewness(),
            sheet,
            needed,
            surveys: surveys(settings),
            used: average(&in_batches, &|one| one.units as f64) / needed as f64,
            batches: average(&in_batches, &|one| one.batches as f64),
            coverage: coverage(&in_batches),
            fixed_coverage: coverage(&of_fixed_size),
            bias: average(&in_batches, &|one| one.inference.estimate - truth) / error,
        })
    };
    NEEDED.into_iter().map(row).collect()
}

pub fn compute(run: &mut Output) -> Result<()> {
    let populations = all_real()?;
    let shared = shape_tables(run.settings)?;
    let cases = populations.iter().flat_map(|real| [BY_EYE, FROM_FRAME].map(|sheet| (real, sheet)));
    let rows = run.each(cases, |(real, sheet)| score(real, sheet, &shared, run.settings))?;
    run.save(RESULTS, &rows)
}

/// Units used over needed, batches, both coverages, and the bias.
fn figures(rows: &Frame) -> Result<Vec<String>> {
    let columns = [("used", 2), ("batches", 1), ("coverage", 3), ("fixed_coverage", 3), ("bias", 2)];
    let shown =
        |(column, decimals)| Ok(in_prose(rows.mean(column)?.context("there are no surveys")?, decimals));
    columns.into_iter().map(shown).collect()
}

pub fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    let mut table = Table::default()
        .labels(&["Population", "Sheet"])
        .numbers("", ["Used / needed", "Batches"])
        .numbers("Coverage", ["in batches", "fixed"])
        .numbers("", ["Bias"]);
    for own in rows.groups(&["population", "sheet"])? {
        table.push([vec![own.first("population")?, own.first("sheet")?], figures(&own)?].concat());
    }
    page.table(RESULTS, RESULTS, table);
    let summary = |rows: Frame| {
        let shown = figures(&rows)?;
        anyhow::Ok(
            json!({ "used": shown[0], "batches": shown[1], "coverage": shown[2], "fixed": shown[3], "bias": shown[4] }),
        )
    };
    let batches = json!({
        "surveys": grouped(surveys(folder.settings)),
        "needed": NEEDED.map(|needed| needed.to_string()).join(", "),
        "first": FEWEST_UNITS,
        "heavy_from": HEAVY.to_string(),
        "usual": summary(rows.when("skewness", |skewness| skewness < HEAVY))?,
        "heavy": summary(rows.when("skewness", |skewness| skewness >= HEAVY))?,
    });
    page.set("batches", batches);
    Ok(())
}
