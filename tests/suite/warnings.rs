//! The aims for coverage and warnings, on samples drawn without the project's own engine.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use rsstilt::data::{MeasuredUnit, Measurements};
use rsstilt::estimation::{
    Answer, DifferenceMethod, Estimation, QuantileMethod, Scheme, Statistic, bootstrap_statistic, compare,
    compare_with, estimate_mean, estimate_proportion, estimate_quantile,
};
use rsstilt::testing::{MeanTest, run_tests};
use rsstilt::{Code, Options};

const DESIGNS_OF_30: [&[usize]; 5] = [&[15; 2], &[10; 3], &[8, 7, 7, 8], &[6; 5], &[5; 6]];

/// Each value is a function of a standard normal z, and its ranker has a correlation with z.
#[derive(Clone, Copy)]
struct Source {
    value: fn(f64) -> f64,
    correlation: f64,
}

const NORMAL: Source = Source { value: |z| z, correlation: 0.5 };
/// Lognormal with mean 0 and skewness 2.3.
const SKEWED: Source = Source { value: |z| (0.6 * z - 0.18).exp() - 1.0, correlation: 0.5 };

impl Source {
    fn unit(self, set_size: usize, rank: usize, generator: &mut ChaCha8Rng) -> MeasuredUnit {
        let draw = |_| {
            let z: f64 = generator.sample(StandardNormal);
            let noise: f64 = generator.sample(StandardNormal);
            let ranker = self.correlation * z + (1.0 - self.correlation.powi(2)).sqrt() * noise;
            [ranker, (self.value)(z)]
        };
        let mut set: Vec<[f64; 2]> = (0..set_size).map(draw).collect();
        set.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let [ranker, value] = set[rank - 1];
        let mut unit = MeasuredUnit::new(rank, value);
        unit.ranker = Some(ranker);
        unit
    }

    fn sample(self, design: &[usize], generator: &mut ChaCha8Rng) -> Measurements {
        let ranks = (1..).zip(design).flat_map(|(rank, &count)| std::iter::repeat_n(rank, count));
        Measurements::from_units(ranks.map(|rank| self.unit(design.len(), rank, generator)), None).unwrap()
    }

    /// Thirty units, each of a random rank.
    fn post_stratified(self, set_size: usize, generator: &mut ChaCha8Rng) -> Answer {
        let units = (0..30).map(|_| self.unit(set_size, generator.random_range(1..=set_size), generator));
        let data = Measurements::from_units(units, Some(set_size)).unwrap();
        mean(&data, |estimation| estimation.post_stratified = true)
    }
}

fn options() -> Options {
    let mut options = Options::default();
    options.resamples = 39;
    options
}

fn mean(data: &Measurements, set: impl Fn(&mut Estimation)) -> Answer {
    let mut estimation = Estimation::default();
    set(&mut estimation);
    estimate_mean(data, &estimation, &options()).unwrap().mean
}

fn regression(data: &Measurements) -> Answer {
    mean(data, |estimation| estimation.ranker_mean = Some(0.0))
}

/// The share of so many seeded `trials` in which each event happens.
fn shares<const N: usize>(trials: u64, events: impl Fn(&mut ChaCha8Rng) -> [bool; N] + Sync) -> [f64; N] {
    let outcomes: Vec<[bool; N]> =
        (0..trials).into_par_iter().map(|seed| events(&mut ChaCha8Rng::seed_from_u64(seed))).collect();
    std::array::from_fn(|at| outcomes.iter().filter(|outcome| outcome[at]).count() as f64 / trials as f64)
}

fn says(warnings: &[String], words: &str) -> bool {
    warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn no_analysis_warns_of_a_tenth_of_normal_samples() {
    let options = options();
    for design in DESIGNS_OF_30 {
        let warned = shares(1000, |generator| {
            let data = NORMAL.sample(design, generator);
            let more_precise = Source { value: |z| z / 3.0, ..NORMAL }.sample(design, generator);
            let mut for_bootstrap = options.clone();
            for_bootstrap.resamples = 199;
            [
                mean(&data, |_| ()).warnings,
                mean(&data, |estimation| estimation.population_size = Some(1000)).warnings,
                regression(&data).warnings,
                NORMAL.post_stratified(design.len(), generator).warnings,
                run_tests(&data, 0.0, &[MeanTest::Wt], &options).unwrap().warnings,
                compare(&data, &more_precise, 0.0, &options).unwrap().warnings,
                estimate_proportion(&data, Some(1.0), None, &options).unwrap().warnings,
                estimate_quantile(&data, 0.5, None, QuantileMethod::Effective, &options).unwrap().warnings,
                bootstrap_statistic(&data, Statistic::Mean, Scheme::WithinRanks, &for_bootstrap)
                    .unwrap()
                    .warnings,
            ]
            .map(|warnings| !warnings.is_empty())
        });
        assert!(warned.iter().all(|&share| share < 0.1), "{design:?}: {warned:?}");
    }
}

#[test]
fn a_heavy_tail_is_warned_of_in_either_direction_and_by_every_mean() {
    let tails: [fn(f64) -> f64; 2] = [|z| (1.5 * z).exp(), |z| -(-1.5 * z).exp()];
    for value in tails {
        let heavy = Source { value, ..NORMAL };
        let warned = shares(200, |generator| {
            let data = heavy.sample(&[20; 3], generator);
            [
                mean(&data, |_| ()).warnings,
                regression(&data).warnings,
                heavy.post_stratified(3, generator).warnings,
                compare(&NORMAL.sample(&[5; 3], generator), &data, 0.0, &options()).unwrap().warnings,
            ]
            .map(|warnings| says(&warnings, "heavy tail"))
        });
        assert!(warned.iter().all(|&share| share > 0.75), "{warned:?}");
    }
}

#[test]
fn a_regression_s_recommended_interval_covers_skewed_data_better_and_is_seldom_warned_of() {
    let mut options = options();
    options.resamples = 399;
    let mut estimation = Estimation::default();
    estimation.ranker_mean = Some(0.0);
    let [student, shape, warned] = shares(2000, |generator| {
        let report = estimate_mean(&SKEWED.sample(&[10; 3], generator), &estimation, &options).unwrap();
        [
            report.mean.inference.covers(0.0),
            report.recommended.inference.covers(0.0),
            !report.mean.warnings.is_empty(),
        ]
    });
    assert!(shape > student && shape >= 0.94 && warned < 0.2, "{student}, {shape}, {warned}");
}

#[test]
fn reversed_ranks_are_caught_and_a_weak_ranker_is_left_alone() {
    for design in DESIGNS_OF_30.into_iter().chain([&[100, 100, 100][..]]) {
        let [weak, poor, reversed] = shares(1000, |generator| {
            [0.3, 0.5, -0.9].map(|correlation| {
                let data = Source { correlation, ..NORMAL }.sample(design, generator);
                says(&estimate_proportion(&data, Some(0.0), None, &options()).unwrap().warnings, "misread")
            })
        });
        assert!(weak < 0.05 && poor < 0.02 && reversed > 0.9, "{design:?}: {weak}, {poor}, {reversed}");
    }
}

#[test]
fn proportions_and_regressions_cover_in_unbalanced_designs() {
    let designs: [&[usize]; 5] = [&[4, 26], &[2, 2, 26], &[3, 7, 20], &[1, 9, 20], &[2, 2, 3, 5, 8, 10]];
    for design in designs {
        let covered = shares(4000, |generator| {
            let data = Source { correlation: 0.9, ..NORMAL }.sample(design, generator);
            let above = |threshold| estimate_proportion(&data, Some(threshold), None, &options()).unwrap();
            [
                above(0.0).inference.covers(0.5),
                above(-0.841_621).inference.covers(0.8),
                above(0.841_621).inference.covers(0.2),
                regression(&data).inference.covers(0.0),
            ]
        });
        assert!(covered.iter().all(|&share| share >= 0.93), "{design:?}: {covered:?}");
    }
}

#[test]
fn shape_mends_the_tail_that_welch_loses_to_one_skewed_sample() {
    let mut options = options();
    options.resamples = 199;
    let [welch_too_low, shape_too_low, shape_too_high, advised] = shares(2000, |generator| {
        let skewed = SKEWED.sample(&[8; 3], generator);
        let steady = Source { value: |z| z / 10.0, ..NORMAL }.sample(&[8; 3], generator);
        let welch = compare(&skewed, &steady, 0.0, &options).unwrap();
        let shape = compare_with(&skewed, &steady, 0.0, DifferenceMethod::Shape, &options).unwrap();
        assert!(!says(&shape.warnings, "the method shape"));
        [
            welch.difference.interval[1] < Some(0.0),
            shape.difference.interval[1] < Some(0.0),
            shape.difference.interval[0] > Some(0.0),
            welch.cautions.iter().any(|caution| caution.code == Code::DominantSkew),
        ]
    });
    assert!(welch_too_low > 0.05 && advised > 0.5, "{welch_too_low}, {advised}");
    assert!(shape_too_low < 0.05 && shape_too_high < 0.05, "{shape_too_low}, {shape_too_high}");
}

#[test]
fn a_starved_rank_is_named() {
    let generator = &mut ChaCha8Rng::seed_from_u64(1);
    let even = NORMAL.sample(&[15, 15], generator);
    for (design, is_starved) in [([26, 4], true), ([25, 5], false), ([12, 4], false)] {
        let data = NORMAL.sample(&design, generator);
        for warnings in [
            compare(&even, &data, 0.0, &options()).unwrap().warnings,
            mean(&data, |estimation| estimation.population_size = Some(1000)).warnings,
        ] {
            assert_eq!(says(&warnings, "weighs as much as any other"), is_starved, "{design:?}");
        }
    }
}

#[test]
fn a_large_sample_is_still_warned_of_a_glaring_value_and_of_reversed_ranks() {
    let warnings = |ranks: &[Vec<f64>]| {
        let data = rsstilt::data::Measurements::new(ranks).unwrap();
        let tests = [rsstilt::testing::MeanTest::Wt];
        rsstilt::testing::run_tests(&data, 0.0, &tests, &rsstilt::Options::default())
            .unwrap()
            .warnings
            .concat()
    };
    let rank = |offset: f64| (0..15_000).map(|at| offset + f64::from(at % 101) / 50.0).collect::<Vec<_>>();
    let mut ranks = [rank(0.0), rank(1.0)];
    assert_eq!(warnings(&ranks), "");
    assert!(warnings(&[rank(1.0), rank(0.0)]).contains("fall"));
    ranks[1][7] = 13.0;
    assert!(warnings(&ranks).contains("lies far from all others"));
}
