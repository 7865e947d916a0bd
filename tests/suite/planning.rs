//! `rsstilt plan`, against exact gains and a simulation that it had no part in.

use rsstilt::design::{Basis, Goal, Planning};
use rsstilt::{Measurements, Options};
use serde_json::Value;

use crate::support::{Sandbox, assert_near, assert_says, field, number, on_data, piped, records};

fn plan(flags: &str) -> Value {
    on_data("analyses", &format!("plan {flags} --json")).json()
}

fn counts(list: &Value) -> String {
    list.to_string().replace(['[', ']'], "")
}

#[test]
fn gains_and_costs_have_their_exact_values() {
    let cost = |correlation: f64, set_size: usize| {
        plan(&format!("--sd 3 --correlation {correlation} --cost-ratio 20 --replicates 50"))["costs"]
            [set_size - 2]
            .take()
    };
    for (correlation, set_size, gain) in [(1.0, 3, 1.914), (0.7, 3, 1.305), (1.0, 5, 2.770)] {
        let found = cost(correlation, set_size);
        assert_near(number(&found["gain"]), gain, 6e-4);
        assert_near(number(&found["cost_efficiency"]), gain * 20.0 / (20.0 + set_size as f64), 6e-4);
    }
    let cheap = plan("--sd 3 --correlation 0.5 --cost-ratio 2");
    assert!(cheap["ranking_pays"] == false && cheap["warnings"].to_string().contains("does not pay"));
}

#[test]
fn a_long_tail_gets_more_units() {
    // The smaller and larger of two exponentials have variances 1/4 and 5/4.
    let result = plan("--population exponential --set-size 2 --total 32");
    assert_eq!(counts(&result["design"]), "10,22");
    assert_near(number(&result["std_error"]).powi(2), (0.25 / 10.0 + 1.25 / 22.0) / 4.0, 1e-5);
    assert!(result["warnings"].to_string().contains("assumes perfect ranking"));
}

#[test]
fn a_planned_power_holds_in_another_simulation() {
    let result = plan("--sd 1 --correlation 0.8 --delta 0.45 --power 0.8");
    // Noise of 0.75 leaves a correlation of 0.8.
    let flags = format!("--design {} --ranking-noise 0.75 --delta 0.45", counts(&result["design"]));
    let check = piped(
        &format!("simulate --population normal {flags} --method shape --replicates 20000 --seed 9 --json"),
        "",
    )
    .json();
    assert_near(number(&check["rates"][0]["rate"]), 0.81, 0.035);
}

#[test]
fn a_half_width_is_met_by_no_smaller_design() {
    let result = plan("--sd 10 --correlation 0.7 --half-width 3");
    let smaller = plan(&format!("--sd 10 --correlation 0.7 --total {}", number(&result["n"]) - 1.0));
    assert!(
        number(&result["simulation"]["half_width"]) <= 3.0
            && number(&smaller["simulation"]["half_width"]) > 3.0
    );
    assert_near(number(&result["simulation"]["std_error"]) / number(&result["std_error"]), 1.0, 0.06);
}

#[test]
fn sample_accepts_the_printed_design_and_top_up() {
    let frame = "x\n".to_owned() + &(0..200).map(|i| format!("{i}\n")).collect::<String>();
    let in_hand = number(&on_data("analyses", "estimate c.csv --json").json()["n"]) as usize;
    for (flags, units) in [("", in_hand + 2), ("--top-up", 2)] {
        let shown = on_data("analyses", &format!("plan --pilot c.csv --total {} {flags}", in_hand + 2))
            .succeeds()
            .stdout;
        let next = shown.lines().find_map(|line| Some(line.split_once("rsstilt ")?.1)).unwrap();
        let next = next.replace("FRAME", "-").replace("COL", "x");
        assert_eq!(piped(&format!("{next} --json"), &frame).json()["n"], units);
    }
}

#[test]
fn an_impossible_plan_is_refused() {
    for (flags, status, message) in [
        ("--sd 1 --correlation 0.7", 2, "needs a total"),
        ("--sd 0 --correlation 0.7 --total 30", 2, "standard deviation"),
        ("--sd 1 --correlation 1.2 --total 30", 2, "between -1 and 1"),
        ("--sd 1 --correlation 0.7 --total 5", 1, "at least 6"),
        ("--sd 1 --correlation 0.7 --half-width 1e-9", 1, "limit"),
        ("--proportion 0.3 --total 30", 2, "--correlation"),
        ("--proportion 0.3 --correlation 0.5 --half-width 5", 2, "below 1"),
        ("--proportion 0.3 --correlation 0.5 --delta 0.8", 1, "outside 0 to 1"),
        ("--sd 1 --correlation 0.7 --total 30 --two-samples --method el", 2, "one mean"),
    ] {
        piped(&format!("plan {flags}"), "").fails(status, message);
    }
}

#[test]
fn a_wild_pilot_gets_a_modest_design_and_a_possible_gain() {
    let pilot = "rank,value\n1,1\n1,1.2\n1,1.1\n1,0.9\n2,9\n2,9.2\n2,8.9\n2,9.4\n3,30\n3,54\n3,34\n3,36\n";
    let run = |flags: &str| piped(&format!("plan --pilot - --replicates 400 --json {flags}"), pilot).json();
    let result = run("--total 60");
    assert!(number(&result["design"][0]) >= 15.0, "{result}");
    // Sets of three gain at most (3 + 1)/2 when balanced.
    assert_eq!(counts(&result["balanced"]["design"]), "20,20,20");
    assert_near(number(&result["balanced"]["efficiency"]), 2.0, 1e-9);
    assert!(number(&result["efficiency"]) < 2.2 && number(&result["margin"]["sd_factor"]) > 1.2);
    assert_near(number(&result["simulation"]["std_error"]) / number(&result["std_error"]), 1.0, 0.12);

    let balanced = run("--half-width 4 --balanced --top-up --method wt");
    assert_eq!(balanced["design"][0], balanced["design"][2]);
    assert_says(&balanced["warnings"].to_string(), &["biases the pooled estimate"]);
}

#[test]
fn a_negative_correlation_reverses_the_design() {
    let result = plan("--population exponential --correlation -1 --set-size 2 --total 32 --method wt");
    assert_eq!(counts(&result["design"]), "22,10");
    assert_near(number(&result["simulation"]["std_error"]) / number(&result["std_error"]), 1.0, 0.06);
    assert_says(&result["warnings"].to_string(), &["rank 1 has the largest values"]);
}

#[test]
fn a_plan_is_warned_of_just_when_sample_would_refuse_it() {
    let frame = "x\n".to_owned() + &(0..155).map(|i| format!("{i}\n")).collect::<String>();
    for (total, is_feasible) in [(51, true), (52, false)] {
        let result =
            piped(&format!("plan --population - --total {total} --replicates 20 --json"), &frame).json();
        assert_eq!(result["warnings"].to_string().contains("enough to measure 51"), !is_feasible);
        let drawn = piped(&format!("sample - --ranker x --design {}", counts(&result["design"])), &frame);
        if is_feasible {
            drawn.succeeds()
        } else {
            drawn.fails(1, "needs 156 units")
        };
    }
}

#[test]
fn a_proportion_has_the_exact_variances_of_its_ranks() {
    // The smaller of two answers is 1 with chance 0.3², and the larger with chance 1 − 0.7².
    let exact = [0.09 * 0.91, 0.51 * 0.49];
    let sandbox = Sandbox::new();
    sandbox.write("frame.csv", "sick\n".to_owned() + &"yes\n".repeat(60) + &"no\n".repeat(140));
    for basis in ["--proportion 0.3", "--population frame.csv"] {
        let result =
            sandbox.run(&format!("plan {basis} --correlation 1 --set-size 2 --total 80 --json")).json();
        for (rank, variance) in exact.into_iter().enumerate() {
            assert_near(number(&result["rank_sds"][rank]).powi(2), variance, 1e-8);
        }
        assert_eq!(result["simulation"]["method"], "wilson");
        assert_near(number(&result["simulation"]["std_error"]) / number(&result["std_error"]), 1.0, 0.06);
    }
}

#[test]
fn a_pilot_of_answers_is_planned_as_a_proportion() {
    // Neither rank varies, which must not promise a survey without error.
    let pilot = "rank,value\n1,no\n1,no\n1,no\n2,yes\n2,yes\n2,yes\n";
    let result = piped("plan --pilot - --total 40 --replicates 50 --json", pilot).json();
    assert_eq!(result["simulation"]["method"], "wilson");
    // Perfect ranking in sets of two leaves each rank the variance 3/16.
    assert!(number(&result["std_error"]).powi(2) >= 3.0 / 16.0 / 40.0 - 1e-12);
}

#[test]
fn two_samples_with_a_useless_ranker_need_the_textbook_sizes() {
    // R's power.t.test(delta = 0.5, power = 0.8) and power.prop.test(p1 = 0.3, p2 = 0.5, power = 0.8).
    for (basis, size) in [("--sd 1 --delta 0.5", 63.8), ("--proportion 0.3 --delta 0.2", 93.0)] {
        let result = plan(&format!("{basis} --correlation 0 --two-samples"));
        // Three Monte Carlo errors of the power are 7% of the size.
        assert_near(number(&result["n"]) / size, 1.0, 0.07);
        assert_eq!(result["simulation"]["method"], "welch");
    }
}

#[test]
fn most_whole_plans_from_normal_pilots_reach_their_half_width() {
    use rand::{RngExt, SeedableRng};
    // Without ranking every rank has variance 1, so 60 units reach t(57) × √(1/60).
    let half_width = 2.0025 / 60.0_f64.sqrt();
    let mut generator = rand_chacha::ChaCha8Rng::seed_from_u64(20);
    let mut reached = 0;
    for _ in 0..200 {
        let ranks = [(); 3].map(|()| [(); 4].map(|()| generator.sample(rand_distr::StandardNormal)));
        let basis = Basis::Pilot(Measurements::new(&ranks).unwrap());
        let mut planning = Planning::new(basis, Some(Goal::HalfWidth(half_width)));
        planning.method = Some(rsstilt::MeanTest::Wt);
        planning.replicates = 50;
        let design = rsstilt::plan(&planning, &Options::default()).unwrap().design;
        let variance = design.counts().iter().map(|&count| 1.0 / count as f64).sum::<f64>() / 9.0;
        reached += usize::from(variance <= 1.0 / 60.0);
    }
    assert!(reached >= 150, "{reached}");
}

#[test]
fn plans_from_fresh_pilots_meet_the_aims_that_raw_variances_miss() {
    let sandbox = Sandbox::new();
    sandbox.run("paper plans --seed 20").succeeds();
    let rows = records(&sandbox.read("paper/results/plans.csv"));
    let (shrunk, raw): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row["variances"] == "shrunk");
    assert_eq!(shrunk.len(), 100);
    for row in shrunk {
        assert!(field(row, "median_precision") >= 0.99, "{row:?}");
        assert!(field(row, "tenth_precision") >= 0.93, "{row:?}");
        assert!(field(row, "bias").abs() < 0.1, "{row:?}");
        if ["uniform", "normal", "logistic"].contains(&row["population"].as_str()) {
            assert!(field(row, "half_width_reached").min(field(row, "power_reached")) >= 0.75, "{row:?}");
        }
    }
    assert!(raw.iter().all(|row| field(row, "power_reached") < 0.75));
    assert!(raw.iter().any(|row| field(row, "bias").abs() > 0.3));
}

#[test]
fn a_plan_is_not_met_by_surveys_that_would_be_refused_nor_by_sets_too_large_to_fill() {
    let plan = |flags: &str| piped(&format!("plan {flags} --replicates 200 --json"), "").json();
    let rare = plan("--proportion 0.01 --correlation 0.2 --half-width 0.05 --two-samples");
    // With fewer, most pairs of samples would hold no 1 at all.
    assert!(number(&rare["n"]) >= 25.0 && number(&rare["simulation"]["half_width"]) > 0.0, "{rare}");
    assert_eq!(plan("--sd 10 --correlation 0.9 --total 10 --cost-ratio 50")["set_size"], 5);
    let small = plan("--sd 10 --correlation 0.8 --half-width 6 --cost-ratio 50");
    assert!(number(&small["n"]) * (50.0 + number(&small["set_size"])) < 900.0, "{small}");
}
