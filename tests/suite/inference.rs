//! `rsstilt test` against base R, under changes of unit, and for coverage.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rayon::prelude::*;
use rsstilt::data::RankedSetSample;
use rsstilt::first_release::{Method, TestOptions, test_mean};
use rsstilt::testing::Alternative;
use serde_json::Value;

use crate::support::{UNBALANCED, assert_near, by_method, field, number, piped, records};

fn rescaled(unit: f64, offset: f64) -> String {
    let rows = records(UNBALANCED)
        .into_iter()
        .map(|row| format!("{},{}\n", row["rank"], unit * field(&row, "y") + offset));
    "rank,y\n".to_owned() + &rows.collect::<String>()
}

#[test]
fn the_worked_case_gives_its_expected_values() {
    let expected: Value = serde_json::from_str(include_str!("../data/unbalanced.expected.json")).unwrap();
    let both = piped("test - --mu0 17 --json", UNBALANCED).json();
    assert_eq!(
        (&both["n"], &both["set_size"], &both["design"]),
        (&18.into(), &4.into(), &[6, 3, 4, 5].into())
    );
    let test = |method| by_method(&both["tests"], method);
    let found = [
        (&both["estimate"], "estimate"),
        (&both["std_error"], "std_error"),
        (&test("pt")["statistic"], "statistic"),
        (&test("pt")["p_value"], "pt_p_two_sided"),
        (&test("wt")["df"], "wt_df"),
        (&test("wt")["p_value"], "wt_p_two_sided"),
        (&test("el")["statistic"], "el_statistic"),
        (&test("eat")["lambda"], "eat_lambda"),
        (&test("ear")["lambda"], "ear_lambda"),
    ];
    for (value, name) in found {
        assert_near(number(value), number(&expected[name]), 1e-8);
    }

    let lower = piped(
        "test - --mu0 17 --alternative less --method eat,ear,edf --resamples 400000 --json",
        UNBALANCED,
    )
    .json();
    for method in ["eat", "ear", "edf"] {
        let test = by_method(&lower["tests"], method);
        let both_errors = 2.0_f64.sqrt() * number(&test["p_value_mcse"]);
        assert_near(
            number(&test["p_value"]),
            number(&expected[format!("{method}_p_less")]),
            3.5 * both_errors,
        );
        assert!(test["interval"][0].is_null() && test["interval"][1].is_f64());
    }
}

#[test]
fn units_and_offsets_leave_p_values_alone_and_carry_the_intervals() {
    let run = |unit: f64, offset: f64| {
        let flags = format!("test - --json --mu0 {} --ranking-noise {}", 17.0 * unit + offset, 2.0 * unit);
        piped(&flags, rescaled(unit, offset)).json()["tests"].as_array().unwrap().clone()
    };
    let original = run(1.0, 0.0);
    assert_eq!(original.len(), 9);
    for (unit, offset) in [(1e3, 0.0), (1e-3, 0.0), (1.0, 1e9), (1e-9, 0.0), (1e80, 0.0)] {
        for (moved, original) in run(unit, offset).iter().zip(&original) {
            assert_near(number(&moved["p_value"]), number(&original["p_value"]), 1e-6);
            for end in 0..2 {
                assert_near(
                    (number(&moved["interval"][end]) - offset) / unit,
                    number(&original["interval"][end]),
                    2e-4,
                );
            }
            if let Some(lambda) = original["lambda"].as_f64() {
                assert_near(number(&moved["lambda"]) * unit, lambda, 1e-7);
            }
        }
    }
}

#[test]
fn a_method_without_a_tilt_says_why_and_the_others_answer() {
    let result = piped("test - --mu0 22 --method pt,eat,ear,liu,ieat --json", UNBALANCED).json();
    let test = |method| by_method(&result["tests"], method);
    for (method, reason) in
        [("ear", "rank means, 7.717 to 21.740"), ("liu", "balanced"), ("ieat", "ranking noise")]
    {
        assert!(
            test(method)["p_value"].is_null()
                && test(method)["unavailable"].as_str().unwrap().contains(reason)
        );
    }
    assert!(test("pt")["unavailable"].is_null() && number(&test("eat")["p_value"]) >= 2.0 / 10_000.0);
}

#[test]
fn too_few_resamples_give_an_open_interval_and_a_warning() {
    let result = piped("test - --mu0 17 --method ear,edf --resamples 38 --json", UNBALANCED).json();
    assert!(result["warnings"][0].as_str().unwrap().contains("too few"));
    for method in ["ear", "edf"] {
        assert_eq!(by_method(&result["tests"], method)["interval"], serde_json::json!([null, null]));
    }
    let enough = piped("test - --mu0 17 --method edf --resamples 39 --json", UNBALANCED).json();
    assert!(enough["tests"][0]["interval"][0].is_f64());
}

#[test]
fn ties_with_the_statistic_are_reported() {
    let result = piped("test - --mu0 1 --method edf --json", "rank,y\n1,0\n1,2\n2,0\n2,2\n").json();
    // T is 0, and so is T* with chance 118/256; the rest falls evenly on both sides.
    assert_near(number(&result["tests"][0]["p_value"]), 138.0 / 256.0, 0.03);
    assert!(result["tests"][0]["notes"][0].as_str().unwrap().ends_with("cautious p = 1.0000"));
}

#[test]
fn a_skewed_sample_is_warned_of_until_it_is_large_enough() {
    let warning = |sign: f64, largest: f64, copies: usize| {
        let ranks = if sign > 0.0 { [1, 2, 3] } else { [3, 2, 1] };
        let values = [(0, 0.1), (0, 0.2), (0, 0.4), (1, 0.5), (1, 0.9), (2, 1.2), (2, 1.4), (2, largest)];
        let rows: String =
            values.iter().map(|&(rank, y)| format!("{},{}\n", ranks[rank], sign * y)).collect();
        piped("test - --mu0 1 --method wt", format!("rank,y\n{}", rows.repeat(copies))).succeeds().stderr
    };
    assert!(warning(1.0, 2.6, 1).contains("rank 3, in its long tail, has only 3 values"));
    assert!(warning(-1.0, 2.6, 1).contains("rank 1, in its long tail"));
    assert!(!warning(1.0, 2.6, 4).contains("in its long tail"));
    assert_eq!(warning(1.0, 2.6, 40), "");
    for (sign, rank) in [(1.0, "rank 3"), (-1.0, "rank 1")] {
        let heavy = warning(sign, 7.5, 4);
        assert!(heavy.contains("heavy tail") && heavy.contains(rank), "{heavy}");
    }
    assert_eq!(warning(1.0, 7.5, 100), "");
    assert_eq!(piped("test - --mu0 17", UNBALANCED).succeeds().stderr, "");
}

/// A perfectly ranked standard normal sample, drawn without the project's own engine.
fn normal_sample(seed: u64, set_size: usize, count: usize) -> RankedSetSample {
    let mut generator = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let mut keep = |rank: usize| {
        let mut set: Vec<f64> = (0..set_size).map(|_| generator.sample(StandardNormal)).collect();
        set.sort_by(f64::total_cmp);
        set[rank]
    };
    let ranks: Vec<Vec<f64>> = (0..set_size).map(|rank| (0..count).map(|_| keep(rank)).collect()).collect();
    RankedSetSample::new(&ranks).unwrap()
}

#[test]
fn each_interval_covers_exactly_when_its_test_accepts() {
    const SAMPLES: u64 = 1500;
    let methods: Vec<Method> = Method::ALL.iter().copied().filter(|&method| method != Method::Pb).collect();
    for (alternative, alpha) in
        [(Alternative::TwoSided, 0.05), (Alternative::Less, 0.1), (Alternative::Greater, 0.1)]
    {
        let analyse = |seed| {
            let options = TestOptions {
                methods: methods.clone(),
                alternative,
                alpha,
                resamples: 399,
                ranking_noise: Some(0.2),
                seed,
            };
            test_mean(&normal_sample(seed, 4, 6), 0.0, &options).unwrap().tests
        };
        let results: Vec<_> = (0..SAMPLES).into_par_iter().map(analyse).collect();
        for (index, method) in methods.iter().enumerate() {
            let mut missed = 0.0;
            let mut disagreements = 0;
            for test in results.iter().map(|tests| &tests[index]) {
                let [low, high] = test.interval.unwrap();
                let misses = low.is_some_and(|low| low > 0.0) || high.is_some_and(|high| high < 0.0);
                missed += f64::from(misses) / SAMPLES as f64;
                disagreements += usize::from(test.p_value.is_some_and(|p| (p <= alpha) != misses));
            }
            // A tilted p-value is not quite monotone in μ0, so a sample on the very edge may differ.
            let is_tilted = matches!(method, Method::Eat | Method::Ear | Method::Ieat | Method::Iear);
            assert!(
                disagreements <= if is_tilted { 3 } else { 0 },
                "{method}, {alternative}: {disagreements}"
            );
            if is_tilted || matches!(method, Method::Wt | Method::Edf) {
                assert_near(missed, alpha, 3.5 * (alpha * (1.0 - alpha) / SAMPLES as f64).sqrt());
            }
        }
    }
}
