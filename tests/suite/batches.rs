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

fn drawn(flags: &str) -> String {
    let frame = include_str!("../../data/biomass.csv");
    piped(&format!("sample - --ranker carbon --value HHV {flags}"), frame).succeeds().stdout
}

#[test]
fn batches_may_share_units_so_a_population_size_does_not_shorten_their_interval() {
    let both = drawn("--design 20,20,20 --seed 1") + &drawn("--design 20,20,20 --top-up --seed 2");
    let finite = estimate("--population-size 536 --half-width 0.01", &both);
    assert_eq!(finite["recommended"]["interval"], estimate("", &both)["recommended"]["interval"]);
    assert_near(number(&finite["total"]["estimate"]), 536.0 * number(&finite["estimate"]), 1e-9);
    assert_says(&finite["cautions"].to_string(), &["goal-out-of-reach", "536 units"]);

    let is_warned =
        |text: &str| estimate("--population-size 536", text)["warnings"].to_string().contains("drawn again");
    assert!(is_warned(&both) && !is_warned(&drawn("--design 40,40,40 --seed 1")));
}

#[test]
fn the_next_batch_has_the_columns_of_its_sheet_and_one_with_others_is_refused() {
    let with_ids = drawn("--id sample --design 4,4,4 --seed 1");
    let shown = piped("estimate - --half-width 0.1", &with_ids).succeeds().stdout;
    assert!(shown.contains("FRAME --ranker COL --id COL --design") && !shown.contains("By eye"), "{shown}");
    let pasted = with_ids + &drawn("--design 2,2,2 --top-up --seed 2");
    piped("estimate -", pasted).fails(1, "row 14 repeats the header with its columns in another order");
}

#[test]
fn a_group_in_which_nothing_varies_goes_on_to_24_units() {
    let table = |zeros: usize| {
        let varied: String = sheet(10).lines().skip(1).map(|row| format!("b,{row}\n")).collect();
        format!("site,rank,y\n{}{varied}", "a,1,0\na,2,0\na,3,0\n".repeat(zeros / 3))
    };
    for flags in ["--by site --half-width 9", "--by site --half-width 9 --sizes a=9,b=1"] {
        let early = estimate(flags, &table(6));
        assert_eq!(
            [&early["goal"]["met"], &early["groups"][0]["goal"]["top_up"]],
            [&json!(false), &json!([6, 6, 6])]
        );
        assert_eq!(estimate(flags, &table(24))["goal"]["met"], true, "{flags}");
    }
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
    let has_heavy_tail = |plan: &Value| plan["cautions"].to_string().contains("heavy-tail");
    assert!(has_heavy_tail(&plan("--sd 10 --mean 6 --total 30")) && !has_heavy_tail(&skewed));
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
