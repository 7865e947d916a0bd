//! Rival readings of the article, simulated so that the audit can weigh them.

pub mod rivals;

use anyhow::Result;

use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Eat, Pb, Pt, Wt};
use crate::inference::tails::Tails;
use crate::paper::article::imperfect_ranking::{POWER_SIGMA, SIGMAS};
use crate::paper::extensions::readings::rivals::{
    BOOTSTRAP_RIVALS, DATA_SHIFTED, POOLED_TARGET, POOLED_TARGET_NULL_SHIFTED, Question, Rival,
    SQUARED_VARIANCES, STANDARDISED, UNCENTRED, WELCH_RIVALS,
};
use crate::paper::shared::article::{ALPHA, DELTAS, FAMILIES, TABLE_3};
use crate::paper::shared::rates::RateRow;
use crate::paper::shared::scenario::NamedScenario;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::pipeline::stage::Stage;
use crate::sampling::design::Design;
use crate::simulation::scenario::Noise;
use crate::simulation::tally::Decisions;

pub const STAGE: Stage = Stage {
    name: "readings",
    summary: "rival readings of Tables 1 to 4, for the audit",
    source: file!(),
    prose: include_str!("readings.md"),
    compute,
    ..Stage::BLANK
};

const BOOTSTRAPS: [MeanTest; 3] = [Eat, Ear, Pb];

/// The designs whose printed totals exceed their printed counts, with those totals.
pub const STATED_TOTALS: [(&str, usize); 2] = [("D2", 25), ("D5", 24)];

/// The design with its missing units given to one zero-based rank.
pub fn topped_up(name: &str, total: usize, rank: usize) -> Result<String> {
    let printed: Design = name.parse()?;
    let mut counts = printed.counts().to_vec();
    counts[rank] += total - printed.total();
    Ok(Design::new(counts)?.to_string())
}

/// One rate to simulate.
#[derive(Clone, Copy)]
struct Request {
    test: MeanTest,
    rival: Rival,
    delta: f64,
    alternative: Alternative,
}

/// Table 1's lower tail at δ = 0, and Table 2's two-sided test elsewhere.
fn alternative_at(delta: f64) -> Alternative {
    if delta == 0.0 { Alternative::Less } else { Alternative::TwoSided }
}

fn at_each(deltas: &[f64], rivals: &[(MeanTest, Rival)]) -> Vec<Request> {
    deltas
        .iter()
        .flat_map(|&delta| {
            rivals.iter().map(move |&(test, rival)| Request {
                test,
                rival,
                delta,
                alternative: alternative_at(delta),
            })
        })
        .collect()
}

fn rival_rates(named: &NamedScenario, settings: Settings, requests: &[Request]) -> Result<Vec<RateRow>> {
    let tests: Vec<MeanTest> = requests.iter().map(|request| request.test).collect();
    let simulation = named.simulation(settings, &tests);
    let mean = named.mean();
    let enough = simulation.enough_to_accept();
    let empty = vec![Decisions::default(); requests.len()];
    let tallies = simulation.prepare()?.sum(&empty, |trial, tallies| {
        trial.enough = enough;
        // The normal test's p-values at the last μ0, which the next request nearly always shares.
        let mut last: Option<(f64, Tails)> = None;
        for (&Request { test, rival, delta, alternative }, tally) in requests.iter().zip(tallies) {
            // Moving the data is the same as moving μ0 the other way.
            let shift = if rival.shifts_data { delta } else { 0.0 };
            let mu0 = if rival.shifts_data { mean - delta } else { mean + delta };
            let decision = (rival.decide)(trial, Question { test, mu0, shift })?;
            last.take_if(|(known, _)| *known != mu0);
            let (_, pt) = *last.get_or_insert_with(|| (mu0, Tails::normal(trial.sample.statistic(mu0))));
            let rejects = |tails: Tails| tails.p_value(alternative) < ALPHA;
            tally.add(rejects(decision.tails), decision.lacks_tilt, rejects(pt));
        }
        Ok(())
    })?;
    let row = |(request, tally): (&Request, Decisions)| {
        let key = named.key(request.test).rival(request.rival.rule).delta(request.delta);
        RateRow::new(key.alternative(request.alternative), settings, tally)
    };
    Ok(requests.iter().zip(tallies).map(row).collect())
}

fn under(rival: Rival, tests: &[MeanTest]) -> Vec<(MeanTest, Rival)> {
    tests.iter().map(|&test| (test, rival)).collect()
}

/// Simulates all `groups` of requests in one pass over each scenario, and gives each group's rows.
fn in_groups<const N: usize>(
    run: &Output,
    scenarios: &[NamedScenario],
    groups: impl Fn(&NamedScenario) -> [Vec<Request>; N] + Sync,
) -> Result<[Vec<RateRow>; N]> {
    let simulated = run.each(scenarios, |named| rival_rates(named, run.settings, &groups(named).concat()))?;
    let mut simulated = simulated.into_iter();
    let mut rows = [const { Vec::new() }; N];
    for named in scenarios {
        for (rows, requests) in rows.iter_mut().zip(groups(named)) {
            rows.extend(simulated.by_ref().take(requests.len()));
        }
    }
    Ok(rows)
}

/// What Tables 1 and 2 need: the plain rivals, the literal and as-if readings, and the steps between.
fn perfect_requests() -> [Vec<Request>; 3] {
    let mut plain = vec![(Pt, DATA_SHIFTED)];
    plain.extend(WELCH_RIVALS.map(|rival| (Wt, rival)));
    plain.extend(BOOTSTRAPS.iter().flat_map(|&test| BOOTSTRAP_RIVALS.map(|rival| (test, rival))));
    let as_if = [under(SQUARED_VARIANCES, &[Wt]), under(STANDARDISED, &BOOTSTRAPS)].concat();
    let literal = [under(DATA_SHIFTED, &[Wt]), under(POOLED_TARGET, &BOOTSTRAPS)].concat();
    let uncentred = |alternative| vec![Request { test: Pb, rival: UNCENTRED, delta: 0.0, alternative }];
    [
        at_each(&DELTAS, &plain),
        [at_each(&DELTAS, &as_if), at_each(&DELTAS[1..], &literal), uncentred(Alternative::Greater)].concat(),
        [
            at_each(&DELTAS[1..], &under(POOLED_TARGET_NULL_SHIFTED, &BOOTSTRAPS)),
            uncentred(Alternative::Less),
        ]
        .concat(),
    ]
}

/// What Tables 3 and 4 need: the two readings, and the steps between.
fn noisy_requests(named: &NamedScenario) -> [Vec<Request>; 2] {
    let bootstraps = &TABLE_3.tests[1..];
    let in_each_tail = |&test: &MeanTest| {
        Alternative::ALL.iter().map(move |&alternative| Request {
            test,
            rival: STANDARDISED,
            delta: 0.0,
            alternative,
        })
    };
    let sizes = bootstraps.iter().flat_map(in_each_tail).collect();
    let deltas = if named.scenario.noise.sigma() == POWER_SIGMA { &DELTAS[1..] } else { &[] };
    let literal = [under(DATA_SHIFTED, &[Pt]), under(POOLED_TARGET, bootstraps)].concat();
    [
        [sizes, at_each(deltas, &literal)].concat(),
        at_each(deltas, &under(POOLED_TARGET_NULL_SHIFTED, bootstraps)),
    ]
}

/// `pt` on D2 and D5, topped up in each rank to their stated totals.
fn topped_up_rates(run: &Output) -> Result<Vec<RateRow>> {
    let designs =
        STATED_TOTALS.iter().flat_map(|&(name, total)| (0..5).map(move |rank| topped_up(name, total, rank)));
    let larger = NamedScenario::grid(&FAMILIES, &designs.collect::<Result<Vec<_>>>()?, Noise::None)?;
    let mut rows = run.each(larger, |named| named.paired_rates(run.settings, &[Pt], false, &DELTAS))?;
    rows.retain(|row| row.key.alternative == alternative_at(row.key.delta));
    Ok(rows)
}

fn compute(run: &mut Output) -> Result<()> {
    let [plain, readings, steps] =
        in_groups(run, &NamedScenario::article(Noise::None)?, |_| perfect_requests())?;
    let noisy = SIGMAS.map(|sigma| NamedScenario::article(Noise::Measurement(sigma)));
    let noisy = noisy.into_iter().collect::<Result<Vec<_>>>()?.concat();
    let [noisy_readings, noisy_steps] = in_groups(run, &noisy, noisy_requests)?;
    // Rows keep the order in which releases added them.
    let rows = [plain, topped_up_rates(run)?, readings, noisy_readings, steps, noisy_steps];
    run.save("readings", &rows.concat())
}
