//! The evidence behind the answer that `rsstilt test` recommends, and behind its warning.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::grouped;
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Eat, Edf, El, Pt, Shape, Wt};
use crate::inference::skew::{ENOUGH_IN_TAIL, MARKED_SKEWNESS, thin_long_tail};
use crate::numeric::math::{mean, quantile, share_error, sorted};
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::populations::biomass;
use crate::paper::shared::rates::{RateRow, span};
use crate::paper::shared::scenario::{NamedScenario, Names};
use crate::paper::shared::tables::{NumberColumn, listing, rate_table};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::sampling::design::Design;
use crate::sampling::family::Family;
use crate::sampling::sample::RankedSetSample;
use crate::simulation::scenario::Noise;
use crate::tilting::estimator::Weighting;

pub const STAGE: Stage = Stage {
    name: "guidance",
    summary: "which method to recommend, and when to warn",
    source: file!(),
    prose: include_str!("guidance.md"),
    compute,
    page,
    ..Stage::BLANK
};

const RESULTS: &str = "guidance";
const FAMILIES: [Family; 3] = [Family::Normal, Family::Exponential, Family::Lognormal];
/// Small and moderate, balanced and leaning each way. The long tail is at the last rank.
const DESIGNS: [&str; 6] = ["4,4", "3,3,3", "9,4,2", "2,4,9", "5,5,5,5,5", "10,10,10"];
/// In the order in which their rows were added to the results.
const CANDIDATES: [&[MeanTest]; 2] = [&[Pt, Wt, El, Eat, Ear, Edf], &[Shape]];
/// A test is eligible if its median interval is at most this many times `wt`'s.
const LONGEST: f64 = 1.3;
/// A tilted interval costs some twenty tests, so lengths come from one sample in so many.
const LENGTH_THINNING: usize = 64;

fn scenarios() -> Result<Vec<NamedScenario>> {
    let mut scenarios = NamedScenario::grid(&FAMILIES, &DESIGNS, Noise::None)?;
    scenarios.extend(NamedScenario::grid(&FAMILIES, &DESIGNS, Noise::Ranking(1.0))?);
    scenarios.extend(biomass()?.scenarios("carbon", &DESIGNS)?);
    Ok(scenarios)
}

#[derive(Serialize, Deserialize)]
struct ScoreRow {
    method: MeanTest,
    scenarios: usize,
    mean_level_error: f64,
    largest_size: f64,
    best: bool,
    mean_excess: f64,
    largest_one_sided: f64,
    /// `None` if its intervals were mostly unbounded.
    length_ratio: Option<f64>,
}

#[derive(Serialize)]
struct WarningRow {
    #[serde(flatten)]
    names: Names,
    replicates: usize,
    warned: f64,
    mcse: f64,
}

fn score(rates: &Frame, method: MeanTest, length_ratios: Vec<f64>) -> Result<ScoreRow> {
    let own = rates.is("method", method);
    let two_sided = own.is("alternative", Alternative::TwoSided);
    let one_sided = own.among("alternative", [Alternative::Less, Alternative::Greater]);
    let level_errors: Vec<f64> = two_sided.numbers("rate")?.iter().map(|size| (size - ALPHA).abs()).collect();
    let excesses: Vec<f64> = one_sided.numbers("rate")?.iter().map(|size| (size - ALPHA).max(0.0)).collect();
    let median_ratio = quantile(&sorted(length_ratios), 0.5);
    Ok(ScoreRow {
        method,
        scenarios: level_errors.len(),
        mean_level_error: mean(&level_errors),
        largest_size: two_sided.greatest("rate")?,
        best: false,
        mean_excess: mean(&excesses),
        largest_one_sided: one_sided.greatest("rate")?,
        length_ratio: median_ratio.is_finite().then_some(median_ratio),
    })
}

/// How often a scenario's samples are warned of a thin long tail.
fn warning_rate(named: &NamedScenario, settings: Settings) -> Result<WarningRow> {
    let is_warned = |sample: &RankedSetSample| {
        thin_long_tail(&Weighting::plain(sample).distribution(), sample.design().counts()).is_some()
    };
    let simulation = named.simulation(settings, &[]);
    let warnings = simulation.prepare()?.collect(|trial| Ok(f64::from(is_warned(trial.sample))))?;
    let warned = mean(&warnings);
    Ok(WarningRow {
        names: named.names.clone(),
        replicates: settings.replicates,
        warned,
        mcse: share_error(warned, settings.replicates),
    })
}

fn compute(run: &mut Output) -> Result<()> {
    let scenarios = scenarios()?;
    let settings = run.settings;
    let warnings = run.each(&scenarios, |named| Ok(vec![warning_rate(named, settings)?]))?;

    let mut rates = Vec::new();
    let mut scores = Vec::new();
    for tests in CANDIDATES {
        let sizes = run.each(&scenarios, |named| named.sizes(settings, tests))?;
        let samples = settings.replicates.div_ceil(LENGTH_THINNING);
        let ratios =
            run.each(&scenarios, |named| Ok(vec![named.length_ratios(settings, tests, samples)?]))?;
        let frame = Frame::of(&sizes)?;
        let mut scored = Vec::new();
        for (at, &test) in tests.iter().enumerate() {
            let own_ratios = ratios.iter().map(|of_scenario| of_scenario[at]).collect();
            scored.push(score(&frame, test, own_ratios)?);
        }
        scored.sort_by(|a, b| a.mean_level_error.total_cmp(&b.mean_level_error));
        scores.extend(scored);
        rates.extend(sizes);
    }
    let eligible = scores.iter_mut().filter(|row| row.length_ratio.is_some_and(|ratio| ratio <= LONGEST));
    let least_excess = eligible.min_by(|a, b| a.mean_excess.total_cmp(&b.mean_excess));
    least_excess.context("no test is eligible")?.best = true;
    run.save(RESULTS, &rates)?;
    run.save("guidance-scores", &scores)?;
    run.save("guidance-warnings", &warnings)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let scores = folder.load("guidance-scores")?;
    let warnings = folder.load("guidance-warnings")?;
    page.set("scenarios", scores.first("scenarios")?);
    page.set("longest", LONGEST);
    page.set("best", scores.when("best", |best| best > 0.0).first("method")?);
    page.set("recommended", MeanTest::RECOMMENDED);
    page.set("length_samples", grouped(folder.settings.replicates.div_ceil(LENGTH_THINNING)));
    let columns = [
        NumberColumn { name: "mean_excess", heading: "Mean one-sided excess", decimals: 4 },
        NumberColumn { name: "largest_one_sided", heading: "Largest one-sided size", decimals: 3 },
        NumberColumn { name: "mean_level_error", heading: "Mean two-sided error", decimals: 4 },
        NumberColumn { name: "length_ratio", heading: "Interval, over `wt`'s", decimals: 2 },
    ];
    page.table("guidance-scores", "guidance-scores", listing(&scores, &["method"], &columns)?);

    let mut sizes: Vec<RateRow> = folder.load(RESULTS)?.is("alternative", Alternative::Less).rows()?;
    for row in sizes.iter_mut().filter(|row| row.key.ranking != "perfect") {
        row.key.ranking = "imperfect".into();
    }
    page.table(
        RESULTS,
        RESULTS,
        rate_table(&Frame::of(&sizes)?, &["population", "design"], &["ranking", "method"])?,
    );

    let has_thin_tail = |design: &&str| {
        design.parse::<Design>().is_ok_and(|design| design.counts().last() < Some(&ENOUGH_IN_TAIL))
    };
    let thin = warnings.among("design", DESIGNS.into_iter().filter(has_thin_tail));
    let normal = thin.is("population", Family::Normal);
    let skewed = thin.among("population", ["exponential", "lognormal", "biomass"]);
    let warning = json!({
        "skewness": MARKED_SKEWNESS,
        "count": ENOUGH_IN_TAIL,
        "normal": span(&normal, "warned")?,
        "skewed": span(&skewed, "warned")?,
    });
    page.set("warning", warning);
    Ok(())
}
