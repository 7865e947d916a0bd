//! `rsstilt simulate` against exact results, and its promises of repeatability.

use rsstilt::monte_carlo::{Family, Noise, Population, Rule, Scenario, Simulation};
use rsstilt::testing::MeanTest;
use serde_json::Value;

use crate::support::{assert_near, by_method, number, piped};

fn simulate(flags: &str) -> Value {
    piped(&format!("simulate --json {flags}"), "").json()
}

/// Four Monte Carlo errors of a share whose true value is `chance`. It owes nothing to the result.
fn margin(chance: f64, replicates: usize) -> f64 {
    4.0 * (chance * (1.0 - chance) / replicates as f64).sqrt()
}

#[track_caller]
fn assert_share(found: f64, chance: f64, replicates: usize) {
    assert_near(found, chance, margin(chance, replicates));
}

/// A squared normal error has a relative standard deviation of √2, and one of kurtosis 5 has 2. The
/// reported error is held to that, or an inflated one would excuse any efficiency.
#[track_caller]
fn assert_efficiency(design: &Value, exact: f64, replicates: usize) {
    let mcse = number(&design["efficiency_mcse"]);
    assert!(mcse < 2.0 * exact / (replicates as f64).sqrt(), "{design}");
    assert_near(number(&design["efficiency"]), exact, 4.0 * mcse);
}

#[test]
fn results_do_not_depend_on_threads_instructions_or_company() {
    let scenario = "--population lognormal --design 8,3,3,2,4 --ranking-noise 0.5 --replicates 300";
    let all = |flags: &str| {
        simulate(&format!("{scenario} --method eat,ear,iear,pb,edf,shape --delta 0.4,0 {flags}"))
    };
    let reference = all("--threads 1");
    for flags in ["--threads 2", "--threads 5", "--sampler portable"] {
        assert_eq!(all(flags), reference);
    }
    assert_eq!(simulate(&format!("{scenario} --method iear"))["rates"][0], reference["rates"][8]);
    assert_ne!(all("--seed 2")["rates"], reference["rates"]);
}

#[test]
fn stopping_early_changes_no_result() {
    for (design, alpha, resamples) in [("D2", 0.05, 500), ("30,20,25", 0.1, 333), ("2,2", 0.3, 70)] {
        let population = Population::Named(Family::Exponential);
        let scenario = Scenario { population, design: design.parse().unwrap(), noise: Noise::Ranking(0.5) };
        let mut simulation =
            Simulation::new(scenario, MeanTest::defaults(true).into_iter().chain([MeanTest::Pb]));
        simulation.tests.push((MeanTest::Ear, Rule::Percentile));
        simulation.alpha = alpha;
        simulation.resamples = resamples;
        simulation.replicates = 500;
        simulation.deltas = vec![0.0, 0.2, -0.3];
        let early = simulation.run().unwrap();
        simulation.stops_early = false;
        assert_eq!(simulation.run().unwrap(), early);
    }
}

#[test]
fn the_parametric_bootstrap_is_exact() {
    // T* is pivotal, so with 99 resamples it rejects exactly 5 times in 100.
    for population in ["normal", "exponential", "logistic", "lognormal"] {
        let result = simulate(&format!(
            "--population {population} --design 9,4,2 --method pb --alternative less --resamples 99 \
             --replicates 40000"
        ));
        assert_share(number(&result["rates"][0]["rate"]), 0.05, 40_000);
    }
}

#[test]
fn efficiency_matches_exact_values() {
    let pi = std::f64::consts::PI;
    // Ranking noise of 1 halves the squared correlation, and with it the variance that ranks explain.
    let cases = [
        ("normal --design 4,4", 1.0 / (1.0 - 1.0 / pi)),
        ("normal --design 4,4 --ranking-noise 1", 1.0 / (1.0 - 0.5 / pi)),
        ("normal --design 4,4 --measurement-noise 1", 2.0 / (2.0 - 1.0 / pi)),
        ("exponential --design 2,6", (1.0 / 8.0) / ((0.25 / 2.0 + 1.25 / 6.0) / 4.0)),
    ];
    for (scenario, exact) in cases {
        let result =
            &simulate(&format!("--method pt --replicates 200000 --population {scenario}"))["designs"][0];
        assert_efficiency(result, exact, 200_000);
    }
}

#[test]
fn a_population_file_is_ranked_by_its_ranker_with_ties_broken_at_random() {
    let file =
        "y,flat,good\n".to_owned() + &(0..500).map(|i| format!("{i},1,{}\n", 3 * i)).collect::<String>();
    // Perfectly ranked uniform data have efficiency (k + 1)/2; a useless ranker has 1.
    for (ranker, exact) in [("good", [1.5, 2.5]), ("flat", [1.0, 1.0])] {
        let flags = format!(
            "simulate --population - --ranker {ranker} --design 6,6 --design 3,3,3,3 --method pt \
             --replicates 50000 --json"
        );
        let result = piped(&flags, &file).json();
        for (design, exact) in result["designs"].as_array().unwrap().iter().zip(exact) {
            assert_efficiency(design, exact, 50_000);
        }
    }
}

#[test]
fn samples_without_a_tilt_are_counted_and_decided() {
    let result = simulate("--population exponential --design 9,4,2 --method ear --replicates 10000");
    // There is no tilt when all rank means fall on one side of 1. Each is a mean of sums of exponentials
    // with rates 3, 2 and 1 (Rényi), and so falls below 1 with these chances.
    let below = [0.999982, 0.740240, 0.136136];
    let all_below: f64 = below.iter().product();
    let all_above: f64 = below.iter().map(|chance| 1.0 - chance).product();
    assert_share(number(&result["rates"][0]["no_tilt"]) / 10_000.0, all_below + all_above, 10_000);
    for (alternative, rate) in [("less", 1.0), ("greater", 0.0), ("two-sided", 1.0)] {
        let far = simulate(&format!(
            "--population normal --design 3,3 --delta 50 --replicates 40 --alternative {alternative}"
        ));
        let ear = by_method(&far["rates"], "ear");
        assert_eq!(number(&ear["rate"]), rate);
        assert_eq!(number(&ear["no_tilt"]), 40.0);
    }
}

/// The chance that design 2,2 from the population 0, 0, 0, 1 has so many ones in each rank.
fn chance_of_ones(in_lower: usize, in_upper: usize) -> f64 {
    let of_two = |one: f64| [(1.0 - one) * (1.0 - one), 2.0 * one * (1.0 - one), one * one];
    of_two(1.0 / 16.0)[in_lower] * of_two(7.0 / 16.0)[in_upper]
}

#[test]
fn a_population_full_of_ties_gives_the_rates_of_its_nine_samples() {
    const REPLICATES: usize = 20_000;
    // A single one puts the estimate on the mean of 1/4, which no test may reject.
    let on_the_mean = chance_of_ones(0, 1) + chance_of_ones(1, 0);
    // Equal values are off the mean and resample to themselves, so every test must reject.
    let constant = chance_of_ones(0, 0) + chance_of_ones(2, 2);
    // T is infinite when neither rank varies.
    let infinite_t = constant + chance_of_ones(0, 2) + chance_of_ones(2, 0);
    // Three ones give T = 2, beyond the normal's 1.96 but not Student's 12.7, and no weights reach 1/4.
    let three_ones = chance_of_ones(1, 2) + chance_of_ones(2, 1);
    // A one in each rank gives T = 0.7. Half the time both cycle means are then 1/2.
    let equal_cycles = chance_of_ones(1, 1) / 2.0;
    let exact = [
        ("wt", infinite_t),
        ("pt", infinite_t + three_ones),
        ("el", infinite_t + three_ones),
        ("liu", infinite_t + three_ones + equal_cycles),
    ];

    for rule in ["studentized", "percentile"] {
        let flags = format!(
            "simulate --population - --design 2,2 --method pt,wt,el,eat,ear,edf,baklizi,liu --rule {rule} \
             --replicates {REPLICATES} --json"
        );
        let result = piped(&flags, "y\n0\n0\n0\n1\n").json();
        let rate = |method| number(&by_method(&result["rates"], method)["rate"]);
        for (method, chance) in exact {
            assert_share(rate(method), chance, REPLICATES);
        }
        let least = constant - margin(constant, REPLICATES);
        let most = 1.0 - on_the_mean + margin(on_the_mean, REPLICATES);
        for method in ["eat", "ear", "edf", "baklizi"] {
            assert!((least..most).contains(&rate(method)), "{method}, {rule}: {}", rate(method));
        }
    }
}

#[test]
fn large_sets_hold_their_level() {
    // None of these is exact under ranking noise, so the claim is the nominal level: 4.1% to 5.9%.
    const REPLICATES: usize = 10_000;
    let design = ["2"; 50].join(",");
    let result = simulate(&format!(
        "--population normal --design {design} --method ear,iear,pb --ranking-noise 0.3 --replicates {REPLICATES}"
    ));
    for method in ["ear", "iear", "pb"] {
        assert_share(number(&by_method(&result["rates"], method)["rate"]), 0.05, REPLICATES);
    }
}

#[test]
fn bad_settings_are_refused() {
    let cases = [
        ("--design 5", "set size must be between 2 and 100"),
        ("--design 5,1,5", "rank 2 has only 1 value"),
        ("--design 5,5 --ranking-noise -0.5", "zero or positive"),
        ("--design 5,5 --measurement-noise -0.5", "zero or positive"),
        ("--design 5,5 --ranking-noise 1 --measurement-noise 1", "cannot be used with"),
        ("--design 5,5 --replicates 0", "replicates must be between 1"),
        ("--design 5,5 --delta inf", "delta must be a finite number"),
        ("--design 5,4 --method liu", "balanced"),
        ("--design 5,5 --method iear", "need --ranking-noise or --measurement-noise"),
    ];
    for (flags, message) in cases {
        piped(&format!("simulate --population normal {flags}"), "").fails(2, message);
    }
    piped("simulate --population gamma --design 5,5", "").fails(1, "not one of normal");
    piped("simulate --population - --design 5,5", "y\n3\n3\n").fails(1, "constant");
    piped("simulate --population - --design 5,5 --method pb", "y\n3\n4\n").fails(2, "named population");
    piped("simulate --population normal --design 5,5 --plot absent/power.png", "")
        .fails(1, "cannot write in the folder absent");
}
