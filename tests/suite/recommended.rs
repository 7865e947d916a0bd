//! The interval that allows for skewness, for every mean; what a frame's sheet adds; and the warnings' codes.

use serde_json::{Value, json};

use crate::support::{Finished, Sandbox, assert_near, assert_says, field, number, on_data, piped, records};

const FRAME: &str = include_str!("../../data/biomass.csv");
const EARLIER_SHEET: &str = include_str!("../data/format-1/field-sheet.csv");
const RANKERS: &str = include_str!("../data/analyses/rankers.csv");
const MEANS: [&str; 5] = [
    "rankers.csv --other-ranks second,third",
    "rankers.csv --other-ranks second,third --post-stratified",
    "post-stratified.csv --post-stratified",
    "c.csv --ranker ranker --ranker-mean 50",
    "strata.csv --by site --sizes upland=120,marsh=300",
];

fn estimate(arguments: &str) -> Value {
    on_data("analyses", &format!("estimate {arguments} --json")).json()
}

fn codes(result: &Value) -> Vec<&str> {
    result["cautions"].as_array().unwrap().iter().map(|caution| caution["code"].as_str().unwrap()).collect()
}

#[test]
fn shape_asked_for_is_the_recommended_interval_and_the_default_stays_student_s() {
    for arguments in MEANS {
        let default = estimate(&format!("{arguments} --mu0 21"));
        let shape = estimate(&format!("{arguments} --mu0 21 --method shape"));
        assert!(default["df"].is_number() && default["interval"] != shape["interval"], "{arguments}");
        assert_eq!(default["recommended"], shape["recommended"]);
        for name in ["method", "estimate", "std_error", "interval", "p_value", "total"] {
            assert_eq!(shape[name], shape["recommended"][name], "{arguments}: {name}");
        }
        let lines = |flags| {
            on_data("analyses", &format!("estimate {arguments} {flags}"))
                .stdout
                .matches("Recommended:")
                .count()
        };
        assert_eq!([lines(""), lines("--method shape")], [1, 0]);
    }
}

#[test]
fn each_test_rejects_just_outside_its_interval_and_not_just_inside() {
    for arguments in MEANS {
        let command = format!("{arguments} --method shape --resamples 999");
        let interval = estimate(&command)["interval"].take();
        let rejects = |null: f64| number(&estimate(&format!("{command} --mu0 {null}"))["p_value"]) <= 0.05;
        for (end, outwards) in [-1e-7, 1e-7].into_iter().enumerate() {
            let limit = number(&interval[end]);
            assert!(rejects(limit + outwards) && !rejects(limit - outwards), "{command}");
        }
    }
}

#[test]
fn a_rank_with_one_value_gets_an_interval_no_shorter_than_student_s() {
    let result = piped("estimate - --json", "rank,y\n1,1\n1,3\n1,2\n2,4\n2,9\n2,5\n3,21\n").json();
    let best = &result["recommended"];
    assert_eq!([&result["method"], &best["method"]], ["wt", "shape"]);
    assert!(number(&best["interval"][0]) <= number(&result["interval"][0]));
    assert!(number(&best["interval"][1]) > number(&result["interval"][1]));
}

#[test]
fn a_comparison_takes_each_sample_s_own_estimator() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", RANKERS);
    sandbox.write("b.csv", RANKERS.lines().take(15).collect::<Vec<_>>().join("\n"));
    for flags in [
        "--other-ranks second,third",
        "--post-stratified --value value",
        "--post-stratified --other-ranks second,third",
    ] {
        let [first, second] =
            ["a", "b"].map(|name| sandbox.run(&format!("estimate {name}.csv {flags} --json")).json());
        let difference =
            sandbox.run(&format!("compare a.csv b.csv {flags} --json")).json()["difference"].take();
        assert_near(
            number(&difference["estimate"]),
            number(&first["estimate"]) - number(&second["estimate"]),
            1e-12,
        );
        assert_near(
            number(&difference["std_error"]),
            number(&first["std_error"]).hypot(number(&second["std_error"])),
            1e-12,
        );
        sandbox.run(&format!("compare a.csv b.csv {flags} --method shape")).succeeds();
    }
}

fn sheet(flags: &str) -> String {
    piped(&format!("sample - --ranker carbon --value HHV --id sample {flags}"), FRAME).succeeds().stdout
}

fn of_sheet(flags: &str, text: &str) -> Finished {
    piped(&format!("estimate - --resamples 999 --json {flags}"), text)
}

#[test]
fn a_frame_s_sheet_has_its_regression_recommended() {
    let sheet = sheet("--design 6,6,6");
    let carbon: Vec<f64> = records(FRAME).iter().map(|fuel| field(fuel, "carbon")).collect();
    let mean = field(&records(&sheet)[0], "ranker_mean");
    assert_near(mean, carbon.iter().sum::<f64>() / carbon.len() as f64, 1e-10);

    let result = of_sheet("", &sheet).json();
    let stated = of_sheet(&format!("--ranker ranker --ranker-mean {mean} --method shape"), &sheet).json();
    assert_eq!([&result["method"], &result["recommended"]["method"]], ["shape", "regression-shape"]);
    assert_eq!(result["recommended"], stated["recommended"]);
    assert_eq!(result["set_size_inferred"], false);
    let with_commas = sheet
        .lines()
        .map(|line| line.split_once(',').unwrap())
        .map(|(_, rest)| rest.rsplitn(6, ',').take(5).collect::<Vec<_>>().join(";").replace('.', ",") + "\n");
    assert_eq!(of_sheet("", &with_commas.collect::<String>()).json()["recommended"], result["recommended"]);
}

#[test]
fn a_part_of_a_frame_s_sheet_does_not_take_the_whole_frame_s_mean() {
    let labelled = |sheet: &str, label: fn(usize) -> &'static str| -> String {
        sheet.lines().skip(1).enumerate().map(|(at, line)| format!("{},{line}\n", label(at))).collect()
    };
    let whole = sheet("--design 6,6,6");
    let header = format!("site,{}\n", whole.lines().next().unwrap());
    let halves = header.clone() + &labelled(&whole, |at| ["a", "b"][at % 2]);
    assert_eq!(of_sheet("--where site=a", &halves).json()["recommended"]["method"], "shape");
    assert_eq!(of_sheet("--by site", &halves).json()["groups"][0]["recommended"]["method"], "shape");

    let other_frame = sheet("--design 6,6,6 --seed 2 --drop-rows 2-200");
    let strata = header + &labelled(&whole, |_| "a") + &labelled(&other_frame, |_| "b");
    let result = of_sheet("--by site --sizes a=1,b=3", &strata).json();
    let [a, b] = [0, 1].map(|at| &result["groups"][at]["recommended"]);
    assert_eq!([&a["method"], &b["method"]], ["regression-shape"; 2]);
    assert_near(
        number(&result["recommended"]["total"]["estimate"]),
        number(&a["estimate"]) + 3.0 * number(&b["estimate"]),
        1e-9,
    );
}

#[test]
fn strata_from_frames_of_their_own_show_their_regression_even_beside_shape() {
    let rows = |site: &str, population: &str| {
        let command = format!(
            "sample - --where population={population} --ranker ranker --value value --design 6,6,6 --seed 1"
        );
        let drawn = piped(&command, include_str!("../../data/held-out.csv")).succeeds().stdout;
        drawn.lines().skip(1).map(|row| format!("{site},{row}\n")).collect::<String>()
    };
    let table = format!(
        "site,row,rank,ranker,value,set_size,ranker_mean\n{}{}",
        rows("a", "penguins"),
        rows("b", "concrete")
    );
    let shown =
        piped("estimate - --by site --sizes a=1,b=9 --method shape --resamples 199", table).succeeds().stdout;
    assert_says(&shown, &["(95%, stratified-shape)", "Recommended:", "(95%, stratified-regression-shape)"]);
}

#[test]
fn a_top_up_may_be_pasted_under_a_sheet_of_any_release() {
    let top_up = sheet("--design 2,2,2 --top-up --seed 5");
    let rows = top_up.split_once('\n').unwrap().1;
    for pasted in [
        format!("{EARLIER_SHEET}{top_up}"),
        format!("{EARLIER_SHEET}{rows}"),
        format!("{top_up}{EARLIER_SHEET}"),
    ] {
        let result = of_sheet("", &pasted).json();
        assert_eq!(result["design"], json!([6, 6, 11]));
        assert_eq!(result["recommended"]["method"], "shape");
        assert!(codes(&result).contains(&"ranker-mean"), "{result}");
    }
    let result = of_sheet("", &(sheet("--design 4,4,9") + &top_up)).json();
    assert_eq!(result["recommended"]["method"], "regression-shape");
}

#[test]
fn with_non_detects_no_lower_limit_is_negative() {
    let table = "site,rank,y\na,1,<1\na,1,<1\na,1,<1\na,2,<1\na,2,<1\na,2,9\nb,1,<1\nb,1,<1\nb,2,<1\nb,2,4\n";
    for flags in ["", "--method wt", "--post-stratified", "--by site --sizes a=1,b=1"] {
        let result = of_sheet(flags, table).json();
        assert_eq!([&result["interval"][0], &result["recommended"]["interval"][0]], [0.0, 0.0], "{flags}");
    }
    assert!(number(&piped("compare - --by site --json", table).json()["difference"]["interval"][0]) < 0.0);
}

#[test]
fn every_warning_has_a_code_and_skewness_that_is_allowed_for_is_a_line() {
    let rows: String = (1..=30)
        .map(|at| format!("{},{:.2}\n", 1 + (at - 1) / 10, -(1.0 - f64::from(at) / 31.0).ln()))
        .collect();
    let skewed = format!("rank,y\n{rows}");
    let shown = piped("estimate - --post-stratified", &skewed).succeeds();
    assert_eq!(shown.stderr, "");
    assert_says(&shown.stdout, &["Skewness:", "Recommended:"]);

    let wild = format!("{skewed}3,90\n3,\n");
    for command in ["estimate", "test --mu0 1", "bootstrap"] {
        let result = piped(&format!("{command} - --json"), &wild).json();
        assert_eq!(codes(&result), ["missing-values", "wild-value"]);
        let texts: Vec<&Value> =
            result["cautions"].as_array().unwrap().iter().map(|caution| &caution["text"]).collect();
        assert_eq!(json!(texts), result["warnings"]);
    }
    assert_says(&piped("test - --mu0 1 --method wt", &skewed).stderr, &["--method shape"]);
}

#[test]
fn many_groups_share_their_simulations_and_keep_every_digit() {
    let row = |at: usize| {
        format!("g{},{},{}\n", at / 9, at % 3 + 1, ((at * at * 7 + at) % 53).pow(2) + 400 * (at % 3))
    };
    let table = format!("site,rank,y\n{}", (0..9 * 40).map(row).collect::<String>());
    for flags in ["--mu0 900", "--mu0 900 --post-stratified --alternative less"] {
        let grouped = of_sheet(&format!("--by site {flags}"), &table).json();
        for at in [0, 17, 39] {
            let alone = of_sheet(&format!("--where site=g{at} {flags}"), &table).json();
            for name in ["interval", "p_value", "recommended", "ranking_check"] {
                assert_eq!(grouped["groups"][at][name], alone[name], "{flags}: {name}");
            }
        }
    }
}
