//! Paired comparisons that the article does not make: power at equal size, and tilt against no tilt.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::foundation::digits::in_prose;
use crate::foundation::named::named_enum;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Eat, Edf, Pt};
use crate::inference::tails::Tails;
use crate::numeric::math::{mean, square, variance};
use crate::paper::shared::article::{ALPHA, FAMILIES};
use crate::paper::shared::equal_size::{cut_off, enough_for_equal_size, power_at_equal_size};
use crate::paper::shared::scenario::NamedScenario;
use crate::paper::shared::tables::{decimals, pivot_table};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::sampling::family::Family;
use crate::simulation::scenario::Noise;

pub const STAGE: Stage = Stage {
    name: "head-to-head",
    summary: "power at equal size, and the tilt against the plain EDF",
    source: file!(),
    prose: include_str!("head_to_head.md"),
    compute,
    page,
    ..Stage::BLANK
};

pub const RESULTS: &str = "head-to-head";
const METHODS: [MeanTest; 4] = [Pt, Eat, Ear, Edf];
/// Each tilted test is also set against each baseline.
const TILTED: [MeanTest; 2] = [Eat, Ear];
const BASELINES: [MeanTest; 2] = [Pt, Edf];
pub const DELTA: f64 = 0.3;
/// Groups of replicates left out in turn for the standard errors.
const JACKKNIFE_GROUPS: usize = 20;

named_enum! {
    pub enum Quantity {
        /// Two-sided power at the nominal level, under the article's percentile rule.
        PercentilePower = "percentile-power",
        /// Two-sided power, with each test's threshold moved until its size is exactly α.
        PowerAtEqualSize = "power-at-equal-size",
        /// |size − α|, averaged over the two tails.
        LevelError = "level-error",
    }
}

/// A method's quantity, or its excess over a baseline's on the same samples.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub population: String,
    pub design: String,
    pub quantity: Quantity,
    pub method: MeanTest,
    pub baseline: Option<MeanTest>,
    pub replicates: usize,
    pub estimate: f64,
    /// `None` with too few replicates for the jackknife.
    pub mcse: Option<f64>,
}

/// One method's p-values on one sample.
#[derive(Clone, Copy)]
struct PValues {
    null: Tails,
    shifted: f64,
    shifted_percentile: f64,
}

fn equalised_power(p_values: &[PValues], method: MeanTest, settings: Settings) -> Result<f64> {
    let null = p_values.iter().map(|p| p.null.p_value(Alternative::TwoSided)).collect();
    let shifted = p_values.iter().map(|p| p.shifted);
    power_at_equal_size(null, shifted, cut_off(settings, method, Alternative::TwoSided))
}

fn percentile_power(p_values: &[PValues]) -> f64 {
    p_values.iter().filter(|p| p.shifted_percentile < ALPHA).count() as f64 / p_values.len() as f64
}

fn level_error(p_values: &[PValues]) -> f64 {
    let size = |tail| {
        p_values.iter().filter(|p| p.null.p_value(tail) < ALPHA).count() as f64 / p_values.len() as f64
    };
    mean(&[Alternative::Less, Alternative::Greater].map(|tail| (size(tail) - ALPHA).abs()))
}

/// An estimate from all samples, and from all but each group of them in turn.
struct Jackknife {
    estimate: f64,
    /// Empty with too few samples.
    without_group: Vec<f64>,
}

impl Jackknife {
    fn of(samples: &[PValues], measure: impl Fn(&[PValues]) -> Result<f64>) -> Result<Self> {
        let groups = if samples.len() >= 5 * JACKKNIFE_GROUPS { JACKKNIFE_GROUPS } else { 0 };
        let mut without_group = Vec::new();
        for group in 0..groups {
            let kept = (0..samples.len()).filter(|index| index % groups != group);
            without_group.push(measure(&kept.map(|index| samples[index]).collect::<Vec<_>>())?);
        }
        Ok(Self { estimate: measure(samples)?, without_group })
    }

    /// The paired difference from another estimate on the same samples.
    fn minus(&self, baseline: &Self) -> Self {
        let pairs = self.without_group.iter().zip(&baseline.without_group);
        Self {
            estimate: self.estimate - baseline.estimate,
            without_group: pairs.map(|(own, baseline)| own - baseline).collect(),
        }
    }

    fn std_error(&self) -> Option<f64> {
        if self.without_group.is_empty() {
            return None;
        }
        let groups = self.without_group.len() as f64;
        Some((variance(&self.without_group) * square(groups - 1.0) / groups).sqrt())
    }
}

fn compare(named: &NamedScenario, settings: Settings) -> Result<Vec<Row>> {
    let simulation = named.simulation(settings, &METHODS);
    let mu = named.mean();
    let samples: Vec<Vec<PValues>> = simulation.prepare()?.collect(|trial| {
        trial.enough = enough_for_equal_size(settings);
        let p_values = |method: MeanTest| {
            let mut tails = |mu0, rule| method.evaluate(trial, mu0, rule).map(|outcome| outcome.tails());
            let shifted = tails(mu + DELTA, Rule::Studentized)?.p_value(Alternative::TwoSided);
            let shifted_percentile = tails(mu + DELTA, Rule::Percentile)?.p_value(Alternative::TwoSided);
            Ok(PValues { null: tails(mu, Rule::Studentized)?, shifted, shifted_percentile })
        };
        METHODS.into_iter().map(p_values).collect()
    })?;

    let mut rows = Vec::new();
    for &quantity in Quantity::ALL {
        let mut estimates = HashMap::new();
        for (column, method) in METHODS.into_iter().enumerate() {
            let measure = |p_values: &[PValues]| match quantity {
                Quantity::PercentilePower => Ok(percentile_power(p_values)),
                Quantity::PowerAtEqualSize => equalised_power(p_values, method, settings),
                Quantity::LevelError => Ok(level_error(p_values)),
            };
            let own: Vec<PValues> = samples.iter().map(|sample| sample[column]).collect();
            estimates.insert(method, Jackknife::of(&own, measure)?);
        }
        let row = |method, baseline, jackknife: &Jackknife| Row {
            population: named.names.population.clone(),
            design: named.names.design.clone(),
            quantity,
            method,
            baseline,
            replicates: settings.replicates,
            estimate: jackknife.estimate,
            mcse: jackknife.std_error(),
        };
        for method in METHODS {
            rows.push(row(method, None, &estimates[&method]));
        }
        for baseline in BASELINES {
            for method in TILTED {
                let excess = estimates[&method].minus(&estimates[&baseline]);
                rows.push(row(method, Some(baseline), &excess));
            }
        }
    }
    Ok(rows)
}

fn compute(run: &mut Output) -> Result<()> {
    let rows = run.each(NamedScenario::article(Noise::None)?, |named| compare(&named, run.settings))?;
    run.save(RESULTS, &rows)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    let contrast = |quantity: Quantity, baseline: MeanTest| {
        let own = rows.is("quantity", quantity).is("method", Ear).is("baseline", baseline);
        let of = |family: Family| {
            Ok((family.name(), in_prose(own.is("population", family).mean("estimate")?.unwrap_or(0.0), 3)))
        };
        FAMILIES.into_iter().map(of).collect::<Result<BTreeMap<_, _>>>()
    };
    page.set("power_over_pt", contrast(Quantity::PowerAtEqualSize, Pt)?);
    page.set("power_over_edf", contrast(Quantity::PowerAtEqualSize, Edf)?);
    page.set("error_over_edf", contrast(Quantity::LevelError, Edf)?);
    page.set("delta", DELTA);
    page.set("groups", JACKKNIFE_GROUPS);

    let own: Vec<Row> = rows.rows::<Row>()?.into_iter().filter(|row| row.baseline.is_none()).collect();
    let mut table = pivot_table(
        &Frame::of(&own)?,
        &["population", "design"],
        &["quantity", "method"],
        "estimate",
        decimals(3),
    )?;
    table.columns.iter_mut().for_each(|column| column.group = column.group.replace('-', " "));
    let largest = own.iter().filter_map(|row| row.mcse).reduce(f64::max);
    table.note = largest.map_or("Too few replicates for standard errors.".into(), |error| {
        format!("Monte Carlo errors are at most {error:.4}.")
    });
    page.table(RESULTS, RESULTS, table);
    Ok(())
}
