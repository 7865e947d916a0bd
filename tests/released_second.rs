//! A program written against the second release (5f7b342), which names every item that it exported.
//! It must compile as it stands, without a warning, and give the numbers that that release's binary gave.

#![deny(warnings)]

use std::sync::Arc;

use rsstilt::{
    Alternative, Analysis, Answer, Basis, BootstrapOptions, BootstrapReport, BootstrapResult, CdfEstimate,
    CdfReport, DEFAULT_SEED, Design, Distribution, Error, Estimation, Estimator, Family, FinitePopulation,
    Goal, Inference, MeanReport, MeanTest, MeasuredUnit, Measurements, Method, MethodResult, Monitor, Noise,
    Options, Plan, Planning, Population, Procedure, QuantileMethod, RankSummary, RankedSetSample,
    RankingCheck, Rate, Rehearsal, RejectionRate, Rule, SampleSize, Sampler, Scenario, Scheme, Selection,
    SetSizeCost, Simulation, SimulationResult, Statistic, Study, StudyResult, TestOptions, TestReport,
    TestResult, Tilt, TiltError, TwoSamples, Weighting, bootstrap, bootstrap_statistic, compare,
    estimate_cdf, estimate_mean, estimate_proportion, estimate_quantile, limits, plan, run_tests,
    select_from_frame, select_top_up, test_mean,
};

fn data() -> Measurements {
    Measurements::new(&[vec![7.0, 9.5, 5.5, 8.6], vec![17.6, 9.2, 11.4], vec![17.4, 19.2, 16.1, 21.6]])
        .unwrap()
}

fn options() -> Options {
    let mut options = Options::default();
    options.alternative = Alternative::TwoSided;
    options.alpha = 0.1;
    options.resamples = 999;
    options.seed = 7;
    options.ranking_noise = Some(2.0);
    options.monitor = Monitor::default();
    options
}

fn scenario() -> Scenario {
    Scenario {
        population: Population::Named(Family::Exponential),
        design: Design::new(vec![8, 3, 4]).unwrap(),
        noise: Noise::Ranking(0.5),
    }
}

#[track_caller]
fn assert_same(found: f64, released: f64) {
    assert!((found - released).abs() < 1e-10, "{found} was {released}");
}

#[test]
fn closed_enums_have_no_new_variant() {
    macro_rules! assert_closed {
        ($kind:ident: $($variant:ident),+) => {
            let _exhaustive = |value: $kind| match value { $($kind::$variant)|+ => () };
            assert_eq!($kind::ALL, [$($kind::$variant),+]);
        };
    }
    assert_closed!(Alternative: Less, Greater, TwoSided);
    assert_closed!(Estimator: Plain, Eat, Ear, WithinRank);
    assert_closed!(Family: Normal, Exponential, Logistic, Lognormal);
    assert_closed!(Method: Pt, Wt, El, Eat, Ear, Edf, Ieat, Iear, Pb, Baklizi, Liu);
    assert_closed!(Rule: Studentized, Percentile);
    assert_closed!(Sampler: Table, Portable, Steps);
    assert_closed!(Scheme: WithinRanks, RankedSets);

    let Scenario { population, design: _, noise } = scenario();
    let units: Option<Arc<FinitePopulation>> = match population {
        Population::Named(_) => None,
        Population::Finite(units) => Some(units),
    };
    assert!(units.is_none());
    match noise {
        Noise::Ranking(sigma) => assert_eq!(sigma, 0.5),
        Noise::None | Noise::Measurement(_) => panic!("{noise}"),
    }
}

#[test]
fn constants_and_errors_stay_as_they_were() {
    assert_eq!(DEFAULT_SEED, 1);
    assert_eq!(limits::MAX_VALUES, 1_000_000);
    assert_eq!(limits::MAX_SET_SIZE, 100);
    assert_eq!(limits::MAX_RESAMPLES, 10_000_000);
    assert_eq!(limits::MAX_REPLICATES, 100_000_000);
    assert_eq!(limits::MAX_MAGNITUDE, 1e100);
    assert_eq!(Goal::USUAL_POWER, 0.8);
    assert_eq!(Tilt::new(&[1.0, 2.0], 3.0), Err(TiltError::OutOfRange { target: 3.0, low: 1.0, high: 2.0 }));

    let stopped = Simulation::new(scenario(), [MeanTest::Pt]);
    stopped.monitor.stop();
    assert!(matches!(stopped.run(), Err(Error::Interrupted)));
}

#[test]
fn p_values_stay_as_they_were() {
    let released = [
        (MeanTest::Pt, 0.297_552_161_447),
        (MeanTest::Wt, 0.364_401_655_705),
        (MeanTest::El, 0.217_983_741_674),
        (MeanTest::Eat, 0.334),
        (MeanTest::Ear, 0.338),
        (MeanTest::Edf, 0.344),
        (MeanTest::Ieat, 0.334),
        (MeanTest::Iear, 0.334),
        (MeanTest::Shape, 0.434),
    ];
    let report: TestReport = run_tests(&data(), 14.0, &released.map(|(test, _)| test), &options()).unwrap();
    for (test, p_value) in released {
        let result: &TestResult = report.tests.iter().find(|result| result.method == test).unwrap();
        assert_same(result.p_value.unwrap(), p_value);
    }

    let closed = TestOptions {
        methods: vec![Method::Ear],
        alternative: Alternative::TwoSided,
        alpha: 0.1,
        resamples: 999,
        ranking_noise: None,
        seed: 7,
    };
    let analysis: Analysis = test_mean(&data().to_sample().unwrap(), 14.0, &closed).unwrap();
    let ear: &MethodResult = &analysis.tests[0];
    assert_same(ear.p_value.unwrap(), 0.338);
}

#[test]
fn simulated_rates_stay_as_they_were() {
    let released = [
        (MeanTest::Pt, 145),
        (MeanTest::Wt, 110),
        (MeanTest::El, 166),
        (MeanTest::Eat, 106),
        (MeanTest::Ear, 113),
        (MeanTest::Edf, 90),
        (MeanTest::Ieat, 115),
        (MeanTest::Iear, 118),
        (MeanTest::Pb, 56),
        (MeanTest::Shape, 49),
    ];
    let mut simulation = Simulation::new(scenario(), []);
    simulation.tests = released.iter().map(|&(test, _)| (test, Rule::Studentized)).collect();
    simulation.deltas = vec![0.2];
    simulation.replicates = 400;
    simulation.resamples = 100;
    simulation.seed = 7;
    let result: SimulationResult = simulation.run().unwrap();
    let lower = result.rates.iter().filter(|rate| rate.alternative == Alternative::Less);
    let found: Vec<_> = lower.map(|rate: &RejectionRate| (rate.method, rate.rejections)).collect();
    assert_eq!(found, released);

    let study = Study {
        scenario: scenario(),
        procedures: vec![Procedure::new(Method::Ear, Rule::Studentized)],
        deltas: vec![0.2],
        replicates: 400,
        resamples: 100,
        alpha: 0.05,
        seed: 7,
        sampler: Sampler::Table,
    };
    let result: StudyResult = study.run().unwrap();
    let ear: &Rate = result.rates.iter().find(|rate| rate.alternative == Alternative::Less).unwrap();
    assert_eq!(ear.rejections, 113);
    assert_eq!(ear.no_tilt, 69);
}

#[test]
fn estimates_stay_as_they_were() {
    let mut estimation = Estimation::default();
    estimation.mu0 = Some(14.0);
    estimation.method = Some(MeanTest::Wt);
    let report: MeanReport = estimate_mean(&data(), &estimation, &Options::default()).unwrap();
    let mean: &Inference = &report.mean.inference;
    assert_same(mean.p_value.unwrap(), 0.364_401_655_705);
    let lowest: &RankSummary = &report.ranks[0];
    assert_same(lowest.mean.unwrap(), 7.65);
    let check: &RankingCheck = &report.ranking_check;
    assert_same(check.p_value, 0.8215);

    let median: Answer =
        estimate_quantile(&data(), 0.5, Some(10.0), QuantileMethod::Effective, &options()).unwrap();
    assert_same(median.inference.p_value.unwrap(), 0.600_266_452_869);

    let share = estimate_proportion(&data(), Some(10.0), None, &options()).unwrap();
    assert_same(share.inference.estimate, 5.0 / 9.0);

    let with_itself: TwoSamples = compare(&data(), &data(), 0.0, &options()).unwrap();
    let size: &SampleSize = &with_itself.samples[0];
    assert_eq!(size.design, [4, 3, 4]);
    assert_same(with_itself.auc.estimate, 0.5);
}

#[test]
fn resamples_and_tilts_stay_as_they_were() {
    let named: BootstrapReport =
        bootstrap_statistic(&data(), Statistic::Median, Scheme::WithinRanks, &options()).unwrap();
    assert_same(named.result.std_error, 2.385_619_641_910);

    let sample: RankedSetSample = data().to_sample().unwrap();
    let settings = BootstrapOptions { scheme: Scheme::WithinRanks, alpha: 0.1, resamples: 999, seed: 7 };
    let own: BootstrapResult = bootstrap(&sample, |law: &Distribution| law.quantile(0.5), &settings).unwrap();
    assert_same(own.std_error, 2.385_619_641_910);

    let lambda = 0.051_060_987_091;
    assert_same(Weighting::new(&sample, Estimator::Ear, 14.0).unwrap().lambdas()[0], lambda);
    let report: CdfReport = estimate_cdf(&data(), Some(14.0), &[0.5]).unwrap();
    let ear: &CdfEstimate = report.estimators.iter().find(|estimate| estimate.estimator == "ear").unwrap();
    assert_same(ear.lambdas[0], lambda);
}

#[test]
fn a_survey_can_still_be_planned_drawn_and_recorded() {
    let mut planning = Planning::new(Basis::Normal(10.0, 0.7), Some(Goal::Total(30)));
    planning.cost_ratio = Some(20.0);
    planning.method = Some(MeanTest::Wt);
    planning.replicates = 100;
    let planned: Plan = plan(&planning, &Options::default()).unwrap();
    let rehearsal: &Rehearsal = &planned.simulation;
    assert_eq!(rehearsal.method, MeanTest::Wt);
    assert!(planned.costs.iter().any(|cost: &SetSizeCost| cost.set_size == planned.set_size));

    let heights: Vec<f64> = (0..1000).map(f64::from).collect();
    let chosen: Vec<Selection> = select_from_frame(&heights, &planned.design, 7).unwrap();
    assert_eq!(select_top_up(&heights, planned.design.counts(), 7).unwrap(), chosen);
    let units = chosen.iter().map(|chosen| MeasuredUnit::new(chosen.rank, heights[chosen.unit]));
    assert_eq!(Measurements::from_units(units, None).unwrap().counts(), planned.design.counts());
}
