//! One replicate of one table cell, rebuilt exactly as the pipeline had it.

use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;

use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::paper::article::lambs::flock::Flock;
use crate::paper::shared::article::{ALPHA, ArticleTable};
use crate::paper::shared::scenario::NamedScenario;
use crate::pipeline::settings::Settings;
use crate::sampling::design::Design;
use crate::simulation::rejection::Simulation;
use crate::simulation::scenario::Noise;

/// A cell, named as in `audit.csv`, and one of its replicates.
pub struct Request<'a> {
    /// As the report numbers it, like `4` or `4b`.
    pub table: &'a str,
    pub population: &'a str,
    pub ranking: Option<&'a str>,
    pub design: &'a str,
    pub delta: Option<f64>,
    /// The table's own if empty.
    pub methods: &'a [MeanTest],
    pub rule: Option<Rule>,
    pub alternative: Option<Alternative>,
    /// From 1.
    pub replicate: usize,
}

#[derive(Serialize)]
pub struct Replay {
    pub table: u8,
    pub population: String,
    pub ranking: String,
    pub design: Design,
    pub delta: f64,
    pub replicate: usize,
    #[serde(flatten)]
    pub settings: Settings,
    pub rule: Rule,
    pub alternative: Alternative,
    /// The values of each rank.
    pub sample: Vec<Vec<f64>>,
    pub estimate: f64,
    pub std_error: f64,
    pub mu0: f64,
    pub tests: Vec<ReplayedTest>,
    pub table_name: &'static str,
}

#[derive(Serialize)]
pub struct ReplayedTest {
    pub method: MeanTest,
    pub statistic: f64,
    pub lambda: Option<f64>,
    pub p_less: f64,
    pub p_greater: f64,
    pub p_two_sided: f64,
    /// The p-value against the table's alternative.
    pub p_value: f64,
    pub rejects: bool,
    pub no_tilt: bool,
}

fn noise(table: &ArticleTable, ranking: &str) -> Result<Noise> {
    let name = table.ranking(ranking);
    let sigma = |prefix| name.strip_prefix(prefix).and_then(|sigma| sigma.parse().ok());
    let noisy =
        sigma("measurement-noise-").map(Noise::Measurement).or(sigma("ranking-noise-").map(Noise::Ranking));
    let noise = noisy.or((name == "perfect").then_some(Noise::None));
    noise.with_context(|| {
        format!("--ranking {ranking:?} is not perfect, noise-S, measurement-noise-S or ranking-noise-S")
    })
}

fn scenario(
    request: &Request,
    table: &ArticleTable,
    seed: u64,
    flock: Option<&Flock>,
) -> Result<NamedScenario> {
    let ranking = match (request.ranking, table.number()) {
        (Some(ranking), _) => ranking,
        (None, 3) => {
            bail!("Table {} has two noise levels: give --ranking noise-0.5 or --ranking noise-1", table.name)
        }
        (None, _) => table.rankings[0],
    };
    let design = request.design.to_uppercase();
    match (table.number(), request.population) {
        (6, "lambs") => flock
            .context("Table 6 needs the lamb records: run `make lambs` or give --lambs FILE")?
            .scenario(ranking, &design),
        (6, "synthetic-lambs") => Flock::stand_in(seed)?.scenario(ranking, &design),
        (6, other) => bail!("the population of Table 6 is lambs or synthetic-lambs, not {other:?}"),
        (number, family) => {
            let noise = noise(table, ranking)?;
            ensure!(
                (number >= 3) == (noise != Noise::None),
                "Table {} has no cell with the ranking {ranking:?}",
                table.name
            );
            NamedScenario::of_family(family.parse().context("--population")?, &design, noise)
                .context("--design is D1 to D6, or counts")
        }
    }
}

pub fn replay(request: &Request, settings: Settings, flock: Option<&Flock>) -> Result<Replay> {
    let table = ArticleTable::named(request.table)?;
    settings.check()?;
    let replicate = request.replicate;
    let most = settings.replicates;
    ensure!(
        (1..=most).contains(&replicate),
        "--replicate must be between 1 and {most}, but it is {replicate}; --replicates raises the limit"
    );
    let delta = request
        .delta
        .or((table.deltas == [0.0]).then_some(0.0))
        .context("a cell of a power table needs --delta")?;
    let rule = request.rule.unwrap_or(table.rule);
    let alternative = request.alternative.unwrap_or(table.alternatives[0]);
    let methods = if request.methods.is_empty() { table.tests } else { request.methods };

    let named = scenario(request, &table, settings.seed, flock)?;
    let tests = methods.iter().map(|&method| (method, rule)).collect();
    let simulation = Simulation { tests, deltas: vec![delta], ..named.simulation(settings, &[]) };
    let mu0 = named.mean() + delta;
    let replayed = simulation.prepare()?.with(replicate - 1, |drawn| {
        let mut tests = Vec::new();
        for &method in methods {
            let outcome = method.evaluate(drawn, mu0, rule)?;
            let tails = outcome.tails();
            let p_value = tails.p_value(alternative);
            tests.push(ReplayedTest {
                method,
                statistic: outcome.statistic,
                lambda: outcome.lambda,
                p_less: tails.less,
                p_greater: tails.greater,
                p_two_sided: tails.p_value(Alternative::TwoSided),
                p_value,
                rejects: p_value < ALPHA,
                no_tilt: outcome.no_tilt.is_some(),
            });
        }
        Ok(Replay {
            table: table.number(),
            population: named.names.population.clone(),
            ranking: named.names.ranking.clone(),
            design: named.scenario.design.clone(),
            delta,
            replicate,
            settings,
            rule,
            alternative,
            sample: drawn.sample.ranks().map(<[f64]>::to_vec).collect(),
            estimate: drawn.sample.estimate(),
            std_error: drawn.sample.std_error(),
            mu0,
            tests,
            table_name: table.name,
        })
    });
    Ok(replayed?)
}
