//! Values below a detection limit: how they are read, and the bounds that they give.

use serde_json::Value;

use crate::support::{Sandbox, assert_near, assert_says, number, piped};

/// With `@` for each non-detect, whose limit is 2.5.
const SAMPLE: &str = "rank,value\n1,@\n1,@\n1,3.1\n1,@\n1,4.4\n2,@\n2,5.2\n2,6.9\n2,4.8\n2,7.7\n3,8.3\n3,12.6\n3,6.1\n3,9.4\n3,10.2\n";
const OTHER: &str = "rank,value\n1,@\n1,@\n1,@\n1,2.9\n2,3.3\n2,@\n2,5.6\n2,4.1\n";

fn answer(arguments: &str, non_detect: &str) -> Value {
    piped(&format!("{arguments} - --json"), SAMPLE.replace('@', non_detect)).json()
}

#[test]
fn each_end_and_tail_of_the_mean_is_that_of_its_worst_case() {
    for flags in ["", "--method wt", "--post-stratified", "--population-size 500"] {
        let with = |non_detect, mu0| answer(&format!("estimate --mu0 {mu0} {flags}"), non_detect);
        let censored = with("<2.5", 4);
        assert_eq!(censored["estimate"], with("1.25", 4)["estimate"]);
        assert_eq!(censored["interval"][0], with("0", 4)["interval"][0]);
        assert_eq!(censored["interval"][1], with("2.5", 4)["interval"][1]);
        assert_eq!(censored["p_value"], with("0", 4)["p_value"]);
        assert_eq!(with("<2.5", 7)["p_value"], with("2.5", 7)["p_value"]);
        assert_says(censored["warnings"][0].as_str().unwrap(), &["4 of 15", "half its limit"]);
    }
    let one_sided = answer("estimate --alternative less", "<2.5");
    assert_eq!(one_sided["interval"], answer("estimate --alternative less", "2.5")["interval"]);
}

#[test]
fn a_difference_sets_one_sample_low_and_the_other_high() {
    let sandbox = Sandbox::new();
    for method in ["welch", "shape"] {
        let compare = |first: &str, second: &str| {
            sandbox.write("a.csv", SAMPLE.replace('@', first));
            sandbox.write("b.csv", OTHER.replace('@', second));
            sandbox.run(&format!("compare a.csv b.csv --method {method} --resamples 999 --json")).json()
        };
        let censored = compare("<2.5", "<2.5");
        let least = compare("0", "2.5");
        let most = compare("2.5", "0");
        for quantity in ["difference", "auc"] {
            assert_eq!(censored[quantity]["interval"][0], least[quantity]["interval"][0]);
            assert_eq!(censored[quantity]["interval"][1], most[quantity]["interval"][1]);
        }
    }
}

#[test]
fn above_the_limits_nothing_is_lost_and_below_them_nothing_is_guessed() {
    for command in ["proportion --above 2.5 --null 0.5", "quantile --p 0.75 --null 6"] {
        let censored = answer(command, "<2.5");
        let known = answer(command, "0.7");
        for field in ["estimate", "interval", "p_value", "warnings"] {
            assert_eq!(censored[field], known[field], "{command}");
        }
    }
    let refused =
        |command: &str, reason| piped(&format!("{command} -"), SAMPLE.replace('@', "<2.5")).fails(1, reason);
    refused("proportion --above 2", "a threshold of 2.5 or more");
    refused("quantile --p 0.1", "between 0 and 2.5");
    for command in ["test --mu0 5", "cdf", "bootstrap", "plan --total 30 --pilot"] {
        refused(command, "row 2 holds a non-detect");
    }
    refused("sample --ranker value --design 2,2", "is a non-detect");
    piped("estimate -", SAMPLE.replace('@', "<2.5").replace("3.1", "-3.1")).fails(1, "row 4 holds -3.1");
    piped("estimate -", "rank,y\n1,<1\n1,<1\n2,<1\n2,<2\n").fails(1, "every value is a non-detect");
}

/// The sample with its marks in a column, each line laid out by `line` from its rank, mark and number.
fn marked(header: &str, mark: &str, line: impl Fn(&str, &str, &str) -> String) -> String {
    let lay_out = |row: &str| {
        let (rank, value) = row.split_once(',').unwrap();
        if value == "@" { line(rank, mark, "2.5") } else { line(rank, "", value) }
    };
    [header.to_owned()].into_iter().chain(SAMPLE.lines().skip(1).map(lay_out)).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_way_to_write_them_gives_one_answer() {
    let expected = answer("estimate", "<2.5");
    let wide = "low,mid,high\n@,@,8.3\n@,5.2,12.6\n3.1,6.9,6.1\n@,4.8,9.4\n4.4,7.7,10.2\n";
    let forms = [
        ("", SAMPLE.replace('@', "< 2.5")),
        ("--detection-limit 9", SAMPLE.replace('@', "≤2.5")),
        ("--detection-limit 2.5", SAMPLE.replace('@', "ND")),
        ("--detection-limit 2.5", SAMPLE.replace('@', "<LOD")),
        ("", SAMPLE.replace('@', "<2.5").replace(',', ";").replace('.', ",")),
        ("", wide.replace('@', "<2.5")),
        ("--layout wide", wide.replace("low,mid,high\n", "").replace('@', "<2.5")),
        ("", marked("rank,value,RL,flag", "<", |rank, mark, value| format!("{rank},{value},2.5,{mark}"))),
        ("", marked("rank,value,flag", "<2.5", |rank, mark, value| format!("{rank},{value},{mark}"))),
        (
            "--value Pb",
            marked("rank,Pb,Pb_dup,PbFlag", "<", |rank, mark, value| format!("{rank},{value},7,{mark}")),
        ),
        ("", marked("rank,,lead", "<", |rank, mark, value| format!("{rank},{mark},{value}"))),
        ("", marked("rank,lead,flag", "U", |rank, mark, value| format!("{rank},{value},{mark}"))),
        (
            "--value Pb",
            marked("rank,Cd,Pb_flag,Pb", "<", |rank, mark, value| format!("{rank},7,{mark},{value}")),
        ),
        (
            "--value Pb --marks q",
            marked("rank,Cd,q,Pb", "<", |rank, mark, value| format!("{rank},7,{mark},{value}")),
        ),
    ];
    for (flags, text) in forms {
        let found = piped(&format!("estimate - --json {flags}"), &text).json();
        assert_eq!(found["interval"], expected["interval"], "{text}");
        assert_eq!(found["read_as"]["non_detects"], 4);
    }
}

#[test]
fn a_wide_table_loses_neither_a_row_nor_a_rank_of_them() {
    let table = "low,mid,high\nND,ND,ND\nND,5,12\nND,6,7\n";
    let found = piped("estimate - --detection-limit 2 --json", table).json();
    assert_eq!(found["design"].to_string(), "[3,3,3]");
    assert_near(number(&found["estimate"]), (5.0 + 5.0 + 12.0 + 6.0 + 7.0) / 9.0, 1e-12);
}

#[test]
fn marks_of_another_column_are_not_taken_and_unclear_ones_are_refused() {
    let table = |header| marked(header, "<", |rank, mark, value| format!("{rank},7,{mark},{value}"));
    assert_eq!(
        piped("estimate - --value Pb --json", table("rank,Cd,Cd_flag,Pb")).json()["read_as"]["non_detects"],
        0
    );
    piped("estimate - --value Pb", table("rank,Cd,q,Pb")).fails(1, "--marks q");
    piped("estimate -", SAMPLE.replace('@', "ND")).fails(1, "--detection-limit");
    piped("estimate - --detection-limit 1", SAMPLE.replace('@', "<2.5mg")).fails(1, "is not a number");
    let dropped = piped("estimate - --missing nd", SAMPLE.replace('@', "nd")).succeeds();
    assert_says(&dropped.stderr, &["biased upward", "--detection-limit"]);
}

#[test]
fn what_may_be_marks_is_never_passed_over_in_silence() {
    for (header, mark, flags) in
        [("notes", "ND", ""), ("Q", "U", ""), ("censored", "yes", ""), ("flag", "bel", "--marks flag")]
    {
        let table = marked(&format!("rank,value,{header}"), mark, |rank, mark, value| {
            format!("{rank},{value},{mark}")
        });
        assert_says(
            &piped(&format!("estimate - {flags}"), table).succeeds().stderr,
            &[&format!("column {header:?}")],
        );
    }
    let headless = piped("estimate - --layout wide --method wt --json", "<0.5,1,2\n1,3,4\n2,2,6\n").json();
    assert_eq!(headless["n"], 9);
}
