//! Plans from many pilots, each scored against the population that the pilot came from.

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use crate::foundation::digits::{fixed, grouped, percent};
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::inference::survey::spread::rank_deviations;
use crate::numeric::math::{mean, normal_quantile, quantile, share_error, sorted, square, student_critical};
use crate::paper::shared::populations::{biomass, held_out};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::planning::allocation::{Allocation, Precision, Rule};
use crate::planning::basis::Basis;
use crate::planning::doubts::skewed_pilot;
use crate::planning::draft::Draft;
use crate::planning::pilot::ASSURANCE;
use crate::planning::question::{Goal, Planning};
use crate::planning::rank_moments;
use crate::planning::size::Target;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::streams::Streams;
use crate::simulation::population::Population;
use crate::simulation::scenario::{Noise, Scenario};

const RESULTS: &str = "plans";
const SET_SIZES: [usize; 5] = [2, 3, 4, 5, 6];
const PILOT_CYCLES: [usize; 2] = [3, 8];
/// The units to share out. The half-width and δ are those that a balanced design of so many reaches.
const TOTAL: usize = 60;
/// That very design lies on both goals, which are eased by this share so that it meets them on every system.
const ROUNDING: f64 = 1e-9;
const MOST_PILOTS: usize = 200;
/// A made-up population is this many evenly spaced quantiles.
const UNITS: usize = 1_001;
/// Of a made-up population's ranker with its values.
const CORRELATION: f64 = 0.8;
/// The counts are 0 with this chance, and otherwise 1 more than a geometric with this ratio.
const ZEROS: f64 = 0.6;
const COUNT_RATIO: f64 = 0.7;

const AIM_MEDIAN: f64 = 0.99;
const AIM_TENTH: f64 = 0.93;
const AIM_REACHED: f64 = 0.75;
const AIM_BIAS: f64 = 0.1;

struct Truth {
    name: String,
    population: Population,
    /// The standard deviation of the ranking noise.
    sigma: f64,
}

fn truths() -> Result<Vec<Truth>> {
    let made_up = |name: &str, quantile: fn(f64) -> f64| {
        let values = (0..UNITS).map(|unit| quantile((unit as f64 + 0.5) / UNITS as f64)).collect();
        let population = Population::finite(values, None)?;
        let sigma = (population.variance() * (1.0 / square(CORRELATION) - 1.0)).sqrt();
        anyhow::Ok(Truth { name: name.into(), population, sigma })
    };
    let mut truths = vec![
        made_up("uniform", |level| level)?,
        made_up("normal", normal_quantile)?,
        made_up("logistic", |level| libm::log(level / (1.0 - level)))?,
        made_up("lognormal", |level| libm::exp(normal_quantile(level)))?,
        made_up("counts", |level| {
            (libm::log((1.0 - level) / (1.0 - ZEROS)) / libm::log(COUNT_RATIO)).ceil().max(0.0)
        })?,
    ];
    for real in held_out()?.into_iter().chain([biomass()?]) {
        truths.push(Truth { name: real.name, population: real.ranked_by_ranker, sigma: 0.0 });
    }
    Ok(truths)
}

/// What a good plan would know, and the goals that are set.
struct Judge {
    deviations: Vec<f64>,
    half_width: Target,
    power: Target,
    options: Options,
}

/// The designs that one pilot leads to.
struct Advice {
    for_total: Vec<usize>,
    for_half_width: Vec<usize>,
    for_power: Vec<usize>,
    /// These two count the pilot's units.
    top_up_to_total: Vec<usize>,
    top_up_to_half_width: Vec<usize>,
}

#[derive(Serialize)]
struct Row {
    population: String,
    set_size: usize,
    cycles: usize,
    variances: &'static str,
    pilots: usize,
    refused: usize,
    median_precision: f64,
    tenth_precision: f64,
    half_width_reached: f64,
    power_reached: f64,
    median_size: f64,
    bias: f64,
    sized_bias: f64,
    warned: f64,
}

impl Judge {
    fn new(truth: &Truth, set_size: usize) -> Result<Self> {
        let moments = rank_moments::of_population(&truth.population, set_size, truth.sigma);
        let deviations: Vec<f64> = moments.iter().map(|rank| rank.deviation).collect();
        let options = Options::default();
        let balanced =
            Allocation::new(&deviations, &vec![TOTAL / set_size; set_size], Rule::Balanced).precision();
        let std_error = balanced.std_error * (1.0 + ROUNDING);
        let half_width = student_critical(options.one_sided_level(), balanced.df)? * std_error;
        let delta = half_width + student_critical(1.0 - Goal::USUAL_POWER, balanced.df)? * std_error;
        let half_width = Target::new(half_width, 0.5);
        Ok(Self { deviations, half_width, power: Target::new(delta, Goal::USUAL_POWER), options })
    }

    fn precision(&self, counts: &[usize]) -> Precision {
        Allocation::new(&self.deviations, counts, Rule::Wright).precision()
    }

    /// The designs that grow from the `fresh` start and from the one `in_hand`.
    fn advice(&self, fresh: &Allocation, in_hand: &Allocation) -> Result<Advice> {
        let sized = |start: &Allocation, target: Target| {
            anyhow::Ok(start.grown_to(target.total_by_formula(start, &self.options)?).counts)
        };
        Ok(Advice {
            for_total: fresh.grown_to(TOTAL).counts,
            for_half_width: sized(fresh, self.half_width)?,
            for_power: sized(fresh, self.power)?,
            top_up_to_total: in_hand.grown_to(TOTAL).counts,
            top_up_to_half_width: sized(in_hand, self.half_width)?,
        })
    }

    /// What `plan --method wt` advises before its rehearsal, which can only add units.
    fn shrunk_advice(&self, pilot: &Measurements) -> Result<Advice> {
        let set_size = self.deviations.len();
        let fresh =
            Planning { method: Some(MeanTest::Wt), ..Planning::new(Basis::Pilot(pilot.clone()), None) };
        let top_up = Planning { top_up: true, ..fresh.clone() };
        let draft = |planning| Draft::new(planning, set_size, &self.options);
        self.advice(&draft(&fresh)?.start(), &draft(&top_up)?.start())
    }

    fn raw_advice(&self, pilot: &Measurements) -> Result<Advice> {
        let deviations = rank_deviations(pilot.ranks());
        let start = |in_hand: &[usize]| Allocation::new(&deviations, in_hand, Rule::Wright);
        self.advice(&start(&vec![0; deviations.len()]), &start(&pilot.counts()))
    }

    fn share_reached<'a>(&self, designs: impl Iterator<Item = &'a [usize]>, target: Target) -> Result<f64> {
        let is_met = |counts| Ok(f64::from(target.is_met(&self.precision(counts), &self.options)?));
        Ok(mean(&designs.map(is_met).collect::<Result<Vec<f64>>>()?))
    }

    /// The bias of pooled top-ups, in their standard errors. New units are unbiased, so it is the mean
    /// over ranks of the covariance of the pilot's mean with its share of the rank's units.
    fn bias(&self, pilots: &[Measurements], designs: &[&[usize]]) -> f64 {
        let covariance = |rank: usize| {
            let share = |(pilot, counts): (&Measurements, &&[usize])| {
                pilot.ranks()[rank].len() as f64 / counts[rank] as f64
            };
            let shares: Vec<f64> = pilots.iter().zip(designs).map(share).collect();
            let usual_share = mean(&shares);
            let product =
                |(pilot, share): (&Measurements, &f64)| (share - usual_share) * mean(&pilot.ranks()[rank]);
            pilots.iter().zip(&shares).map(product).sum::<f64>() / (pilots.len() - 1).max(1) as f64
        };
        let covariances: Vec<f64> = (0..self.deviations.len()).map(covariance).collect();
        let variances: Vec<f64> =
            designs.iter().map(|counts| square(self.precision(counts).std_error)).collect();
        mean(&covariances) / mean(&variances).sqrt()
    }
}

fn pilots_drawn(settings: Settings) -> usize {
    settings.replicates.min(MOST_PILOTS)
}

fn score(truth: &Truth, judge: &Judge, cycles: usize, settings: Settings) -> Result<Vec<Row>> {
    let set_size = judge.deviations.len();
    let design = Design::new(vec![cycles; set_size])?;
    // The scenario's own key holds the population's bits, and a normal quantile's last differs by system.
    let streams = Streams::new(settings.seed, &format!("plans|{}|{design}", truth.name));
    let scenario =
        Scenario { population: truth.population.clone(), design, noise: Noise::Ranking(truth.sigma) };
    let samples = (0..pilots_drawn(settings)).map(|pilot| scenario.draw(streams.replicate(pilot)));
    // `plan` refuses a pilot in which no rank varies.
    let pilots: Vec<Measurements> =
        samples.filter(|sample| sample.std_error() > 0.0).map(|sample| Measurements::from(&sample)).collect();
    if pilots.is_empty() {
        return Ok(Vec::new());
    }
    let warnings: Vec<f64> = pilots.iter().map(|pilot| f64::from(skewed_pilot(pilot).is_some())).collect();
    let balanced_error = judge.precision(&vec![TOTAL / set_size; set_size]).std_error;

    let row = |variances: &'static str, advise: fn(&Judge, &Measurements) -> Result<Advice>| {
        let advice = pilots.iter().map(|pilot| advise(judge, pilot)).collect::<Result<Vec<Advice>>>()?;
        let designs = |pick: fn(&Advice) -> &[usize]| advice.iter().map(pick);
        let precision = |counts| square(balanced_error / judge.precision(counts).std_error);
        let precisions = sorted(designs(|one| &one.for_total).map(precision).collect());
        let sizes = designs(|one| &one.for_half_width).map(|counts| counts.iter().sum::<usize>() as f64);
        anyhow::Ok(Row {
            population: truth.name.clone(),
            set_size,
            cycles,
            variances,
            pilots: pilots.len(),
            refused: pilots_drawn(settings) - pilots.len(),
            median_precision: quantile(&precisions, 0.5),
            tenth_precision: quantile(&precisions, 0.1),
            half_width_reached: judge.share_reached(designs(|one| &one.for_half_width), judge.half_width)?,
            power_reached: judge.share_reached(designs(|one| &one.for_power), judge.power)?,
            median_size: quantile(&sorted(sizes.collect()), 0.5),
            bias: judge.bias(&pilots, &designs(|one| &one.top_up_to_total).collect::<Vec<_>>()),
            sized_bias: judge.bias(&pilots, &designs(|one| &one.top_up_to_half_width).collect::<Vec<_>>()),
            warned: mean(&warnings),
        })
    };
    Ok(vec![row("shrunk", Judge::shrunk_advice)?, row("raw", Judge::raw_advice)?])
}

pub fn compute(run: &mut Output) -> Result<()> {
    let truths = truths()?;
    let settings = truths.iter().flat_map(|truth| SET_SIZES.map(|set_size| (truth, set_size)));
    let rows = run.each(settings, |(truth, set_size)| {
        let judge = Judge::new(truth, set_size)?;
        let mut rows = Vec::new();
        for cycles in PILOT_CYCLES {
            rows.extend(score(truth, &judge, cycles, run.settings)?);
        }
        Ok(rows)
    })?;
    run.save(RESULTS, &rows)
}

fn largest_size_of(rows: &Frame, column: &str) -> Result<f64> {
    Ok(rows.greatest(column)?.max(-rows.least(column)?))
}

/// For each population, the worst of its settings. A figure of `plan`'s that misses its aim is bold.
fn allocation_table(rows: &Frame) -> Result<Table> {
    let rules = ["`plan`", "raw"];
    let mut table = Table::default()
        .labels(&["Population"])
        .numbers("Median precision", rules)
        .numbers("Tenth percentile", rules)
        .numbers("Bias, fixed total", rules)
        .numbers("Bias, sized", rules);
    for own in rows.groups(&["population"])? {
        let shrunk = own.is("variances", "shrunk");
        let raw = own.is("variances", "raw");
        let mut cells = vec![own.first("population")?];
        for (column, aim) in [("median_precision", AIM_MEDIAN), ("tenth_precision", AIM_TENTH)] {
            let least = shrunk.least(column)?;
            cells.extend([marked(fixed(least, 3), least < aim), fixed(raw.least(column)?, 2)]);
        }
        for column in ["bias", "sized_bias"] {
            let largest = largest_size_of(&shrunk, column)?;
            cells.extend([
                marked(fixed(largest, 2), largest >= AIM_BIAS),
                fixed(largest_size_of(&raw, column)?, 2),
            ]);
        }
        table.push(cells);
    }
    Ok(table)
}

/// For each population, the means over its settings.
fn promise_table(rows: &Frame) -> Result<Table> {
    let mut table = Table::default()
        .labels(&["Population"])
        .numbers("Half-width reached", ["`plan`", "lowest", "raw"])
        .numbers("Power reached", ["`plan`", "raw"])
        .numbers("Median size", PILOT_CYCLES.map(|cycles| format!("{cycles} cycles")))
        .numbers("", ["Warned"]);
    let average = |rows: &Frame, column: &str| anyhow::Ok(mean(&rows.numbers(column)?));
    let judged = |share: f64| marked(percent(share), share < AIM_REACHED);
    for own in rows.groups(&["population"])? {
        let shrunk = own.is("variances", "shrunk");
        let raw = own.is("variances", "raw");
        let mut cells = vec![
            own.first("population")?,
            judged(average(&shrunk, "half_width_reached")?),
            judged(shrunk.least("half_width_reached")?),
            percent(average(&raw, "half_width_reached")?),
            judged(average(&shrunk, "power_reached")?),
            percent(average(&raw, "power_reached")?),
        ];
        for cycles in PILOT_CYCLES {
            let size = shrunk.when("cycles", |own| own == cycles as f64).mean("median_size")?;
            cells.push(size.map_or(String::new(), |size| fixed(size, 0)));
        }
        cells.push(percent(average(&shrunk, "warned")?));
        table.push(cells);
    }
    Ok(table)
}

fn marked(cell: String, misses_aim: bool) -> String {
    if misses_aim { format!("**{cell}**") } else { cell }
}

pub fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    page.table("plans-allocation", RESULTS, allocation_table(&rows)?);
    page.table("plans-promises", RESULTS, promise_table(&rows)?);
    page.set("pilots", grouped(pilots_drawn(folder.settings)));
    page.set("cycles", PILOT_CYCLES.map(|cycles| cycles.to_string()).join(" or "));
    page.set("sets", json!({ "least": SET_SIZES.first(), "most": SET_SIZES.last() }));
    page.set("total", TOTAL);
    page.set("correlation", CORRELATION);
    page.set("zeros", percent(ZEROS));
    page.set("power", Goal::USUAL_POWER);
    page.set("assurance", percent(ASSURANCE));
    page.set("error", percent(share_error(AIM_REACHED, pilots_drawn(folder.settings))));
    let aims = json!({ "median": AIM_MEDIAN, "tenth": AIM_TENTH, "reached": percent(AIM_REACHED), "bias": AIM_BIAS });
    page.set("aim", aims);
    Ok(())
}
