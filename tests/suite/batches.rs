//! `estimate --half-width`, and plans that allow for skewness.

use serde_json::{Value, json};

use crate::support::{assert_near, assert_says, number, on_data, piped};

/// So many cycles in sets of three.
fn sheet(cycles: usize) -> String {
    let rows = (0..3 * cycles).map(|at| format!("{},{}\n", at % 3 + 1, 10 + 4 * (at % 3) + at * at / 3 % 7));
    "rank,y\n".to_owned() + &rows.collect::<String>()
}

fn estimate(flags: &str, text: &str) -> Value {
    piped(&format!("estimate - --resamples 999 --json {flags}"), text).json()
}

fn reached(result: &Value) -> f64 {
    let interval = &result["recommended"]["interval"];
    (number(&interval[1]) - number(&interval[0])) / 2.0
}

#[test]
fn a_batch_goes_halfway_within_a_fifth_and_a_half_in_whole_cycles() {
    let width = reached(&estimate("", &sheet(20)));
    // Of 60 units, these goals need 61.2, 105 and 600.
    for (needed, cycles) in [(1.02, 4), (1.75, 8), (10.0_f64, 10)] {
        let goal = estimate(&format!("--half-width {}", width / needed.sqrt()), &sheet(20))["goal"].take();
        assert_eq!([&goal["met"], &goal["top_up"]], [&json!(false), &json!([cycles, cycles, cycles])]);
        assert_near(number(&goal["reached"]), width, 1e-12);
    }
    let goal = estimate(&format!("--half-width {}", 1.001 * width), &sheet(20))["goal"].take();
    assert!(goal["met"] == true && goal["top_up"].is_null());
}

#[test]
fn no_survey_stops_under_24_units_and_its_commands_run() {
    assert_eq!(estimate("--half-width 99", &sheet(3))["goal"]["top_up"], json!([5, 5, 5]));
    assert_eq!(estimate("--half-width 99", &sheet(8))["goal"]["met"], true);
    let shown = piped("estimate - --half-width 99", sheet(3)).succeeds().stdout;
    let commands: Vec<&str> = shown.lines().filter_map(|line| Some(line.split_once("rsstilt ")?.1)).collect();
    assert_eq!(commands.len(), 2);
    for command in commands {
        let command = command.replace("FRAME", "-").replace("COL", "carbon");
        assert_eq!(
            piped(&command, include_str!("../../data/biomass.csv")).succeeds().stdout.lines().count(),
            16
        );
    }
    piped("estimate - --half-width 0", sheet(3)).fails(2, "half-width");
}

#[test]
fn the_goal_is_judged_by_the_recommended_interval_of_every_mean() {
    for arguments in [
        "rankers.csv --other-ranks second,third",
        "post-stratified.csv --post-stratified",
        "strata.csv --by site --sizes upland=120,marsh=300",
    ] {
        let result = on_data("analyses", &format!("estimate {arguments} --half-width 0.5 --json")).json();
        assert_near(number(&result["goal"]["reached"]), reached(&result), 1e-12);
        assert!(result["goal"]["met"] == false && number(&result["goal"]["units"]) > 0.0, "{arguments}");
    }
}

#[test]
fn a_batch_goes_to_the_stratum_that_supplies_the_variance() {
    let rows = |site: &str, scale: &str| {
        sheet(6).lines().skip(1).map(|row| format!("{site},{row}{scale}\n")).collect::<String>()
    };
    let table = format!("site,rank,y\n{}{}", rows("calm", ""), rows("rough", "00"));
    let units = |flags: &str| {
        let result = estimate(&format!("--by site --half-width 10 {flags}"), &table);
        [&result["groups"][0], &result["groups"][1], &result].map(|part| number(&part["goal"]["units"]))
    };
    assert_eq!(units("--sizes calm=1,rough=1"), [0.0, 18.0, 18.0]);
    assert_eq!(units(""), [6.0, 9.0, 15.0]);
}

#[test]
fn a_goal_that_non_detects_rule_out_or_a_heavy_tail_undermines_is_warned_of() {
    let codes = |flags: &str, text: &str| estimate(flags, text)["cautions"].to_string();
    let censored = sheet(10).replace("1,10\n", "1,<10\n");
    assert_says(&codes("--half-width 0.01", &censored), &["goal-out-of-reach"]);
    assert!(estimate("--half-width 0.01", &censored)["goal"]["top_up"].is_null());
    assert_says(&codes("--half-width 9999", &(sheet(10) + "3,900\n")), &["stops-early"]);
}

fn plan(flags: &str) -> Value {
    piped(&format!("plan --correlation 0.7 --replicates 500 --json {flags}"), "").json()
}

#[test]
fn positive_values_get_more_units_and_more_of_the_top_rank() {
    let normal = plan("--sd 10 --delta 5");
    let skewed = plan("--sd 10 --mean 10 --delta 5");
    assert!(number(&skewed["n"]) > 1.15 * number(&normal["n"]));
    assert!(number(&skewed["design"][2]) > 1.5 * number(&skewed["design"][0]));
    assert_eq!(
        [&normal["skewness"], &skewed["skewness"], &plan("--sd 10 --mean 1 --total 30")["skewness"]],
        [0.0, 2.0, 3.0]
    );
    assert_says(normal["assumption"].as_str().unwrap(), &["normal values", "--mean"]);

    // An exponential population is the gamma law whose mean is its standard deviation.
    let exponential = plan("--population exponential --total 30");
    assert_near(
        number(&plan("--sd 1 --mean 1 --total 30")["std_error"]),
        number(&exponential["std_error"]),
        0.002,
    );
    for goal in ["--half-width 3", "--cost-ratio 20", "--delta 5 --two-samples"] {
        assert!(number(&plan(&format!("--sd 10 --mean 15 {goal}"))["n"]) > 20.0, "{goal}");
    }
    piped("plan --sd 1 --mean 0 --correlation 0.7 --total 30", "").fails(2, "the mean must be");
}

#[test]
fn a_pilot_is_told_of_batches_and_one_of_a_single_answer_how_to_plan() {
    assert_says(
        &piped("plan --pilot - --half-width 1 --replicates 50", sheet(4)).succeeds().stdout,
        &["in batches", "--half-width"],
    );
    // 1 − 0.2^(1/9) is 0.164.
    for (answer, share) in [("0", "0.164"), ("no", "0.164"), ("yes", "0.836")] {
        let pilot = "rank,y\n".to_owned()
            + &(0..9).map(|at| format!("{},{answer}\n", at % 3 + 1)).collect::<String>();
        piped("plan --pilot - --half-width 0.1", pilot)
            .fails(1, &format!("--proportion {share} and --correlation"));
    }
}
