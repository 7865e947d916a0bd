//! Ordinary files that a reader could get wrong without a word.

use serde_json::Value;

use crate::support::{Finished, assert_near, assert_says, by_method, number, on_data, piped};

const CLEAN: &str = include_str!("../data/misread/clean.csv");
const TEST: &str = "test --mu0 10 --method wt --json";

fn run(arguments: &str) -> Finished {
    on_data("misread", &format!("{TEST} {arguments}"))
}

/// Returns the warnings.
#[track_caller]
fn assert_clean(finished: Finished) -> String {
    let warnings = finished.stderr.clone();
    let result = finished.json();
    assert_eq!(result["design"], serde_json::json!([5, 5, 5]));
    assert_near(number(&result["estimate"]), 10.4533, 5e-5);
    assert_near(number(&result["std_error"]), 0.1909, 5e-5);
    assert_near(number(&result["tests"][0]["p_value"]), 0.0381, 5e-5);
    warnings
}

#[test]
fn plain_files_are_read_without_a_warning() {
    for arguments in [
        "clean.csv",
        "labels-with-spaces.tsv",
        "wide-labels-with-spaces.tsv",
        "transposed.csv",
        "transposed.csv --layout transposed",
        "counted-from-zero.csv",
        "counted-from-zero.csv --layout wide",
        "rep-column.csv",
        "rep-column.csv --layout wide",
        "named-ranks.csv",
        "merged-ranks.xlsx",
        "margin-note.xlsx",
        "two-sites.csv --where site=A",
        "two-sites.csv --where site!=B",
        "coordinates.csv --value biomass",
        "value-rank-rank.csv --value V1 --rank V2",
    ] {
        assert_eq!(assert_clean(run(arguments)), "", "{arguments}");
    }
}

#[test]
fn what_is_left_out_or_assumed_is_said() {
    for (arguments, parts) in [
        ("total-row.csv", ["row 7", "total"]),
        ("mean-sd-rows.csv", ["rows 8, 9", "summary"]),
        ("dot-for-missing.csv", ["1 missing", "row 17"]),
        ("minus-999.csv --missing -999", ["1 missing", "row 17"]),
        ("ranks-from-zero.csv", ["counted from 0", "--rank-order"]),
    ] {
        assert_says(&assert_clean(run(arguments)), &parts);
    }
}

#[test]
fn a_doubtful_reading_is_named_with_its_remedy() {
    for (file, parts) in [
        ("coordinates.csv", ["\"x\", \"y\", \"biomass\"", "--value"]),
        ("minus-999.csv", ["row 17 looks like a missing code", "--missing -999"]),
        ("hidden-row.xlsx", ["hidden", "row 17"]),
        ("two-sites.csv", ["\"site\" groups", "--where site=A"]),
    ] {
        let warnings = run(file).succeeds().stderr;
        assert_says(&warnings, &parts);
        assert!(!warnings.contains("measure more"), "{warnings}");
    }
    assert_clean(run("hidden-row.xlsx --drop-rows 17"));
}

#[test]
fn a_file_with_two_readings_or_none_is_refused() {
    run("value-rank-rank.csv").fails(1, "--rank COL --value V1");
    run("ditto-marks.csv").fails(1, "rows 4 to 8");
    run("unheaded-last-column.csv").fails(1, "give each column a heading");
    run("uncalculated-formula.xlsx --value net").fails(1, "the formulas have no saved values");
    on_data("misread", "test nearly-constant.csv --mu0 0.4").fails(1, "constant");
}

#[test]
fn a_numeric_cell_is_never_parsed_again() {
    for flags in ["", "--decimal comma"] {
        assert_near(number(&run(&format!("one-text-cell.xlsx {flags}")).json()["estimate"]), 10.4543, 5e-5);
    }
}

#[test]
fn summary_rows_are_known_by_their_arithmetic_in_any_language() {
    let table = include_str!("../data/misread/total-row.csv");
    for label in ["Yhteensä", "Σ", "", "Total 2020", "Kaikki (n = 5)"] {
        assert_says(&assert_clean(piped(&format!("{TEST} -"), table.replace("Total", label))), &["row 7"]);
    }
    let described = table.replace(
        "Total,40.7,51.6,64.5",
        "count,5,5,5\n25%,7.7,9.9,12.2\n50%,8.1,10.2,12.9\n75%,8.5,10.8,13.6",
    );
    assert_says(&assert_clean(piped(&format!("{TEST} -"), described)), &["rows 7, 8, 9, 10"]);
    // A sixth cycle that happens to equal the means is data.
    let kept = piped(&format!("{TEST} -"), table.replace("Total,40.7,51.6,64.5", "6,8.1,10.3,12.9")).json();
    assert_eq!(kept["n"], 18);
    assert_eq!(run("total-row.csv --keep-rows 7").json()["n"], 18);
}

#[test]
fn named_ranks_take_their_order_from_a_flag() {
    let named = CLEAN.replace("\n1,", "\nthin,").replace("\n2,", "\nfair,").replace("\n3,", "\nlush,");
    piped(&format!("{TEST} -"), &named).fails(1, "--rank-order");
    assert_eq!(assert_clean(piped(&format!("{TEST} - --rank-order thin,fair,lush"), &named)), "");
    assert_says(
        &assert_clean(piped(&format!("{TEST} - --rank-order lush,fair,thin"), &named)),
        &["reversed"],
    );
}

#[test]
fn flat_rank_means_are_warned_of() {
    let flat = |count: usize| {
        let rows: String = (0..count).map(|i| format!("{},{}\n", 1 + i % 2, i / 2)).collect();
        piped(&format!("{TEST} -"), format!("rank,y\n{rows}")).succeeds().stderr
    };
    assert_says(&flat(200), &["flat"]);
    // A weak ranker often gives as little in a small sample.
    assert!(!flat(8).contains("flat"));
}

#[test]
fn a_units_row_and_a_printed_r_matrix_are_read() {
    for units in ["\n,kg\n", "\n-,(t/ha)\n", "\n-,-\n"] {
        assert_clean(piped(&format!("{TEST} -"), CLEAN.replacen('\n', units, 1)));
    }
    let printed = "     [,1] [,2] [,3]\n[1,]  8.1 10.2 12.9\n[2,]  7.4  9.6 11.8\n[3,]  9.0 11.1 13.6\n\
                   [4,]  8.5  9.9 12.2\n[5,]  7.7 10.8 14.0\n";
    assert_eq!(assert_clean(piped(&format!("{TEST} -"), printed)), "");
}

#[test]
fn liu_follows_the_cycle_column() {
    let result = on_data("misread", "test cycles-shuffled.csv --mu0 10 --method liu --json").json();
    assert_near(number(&result["tests"][0]["p_value"]), 0.0661, 5e-5);
}

#[test]
fn repeated_ids_are_warned_of() {
    let finished = on_data("misread", "sample duplicate-ids.csv --ranker h --design 4,4,4").succeeds();
    assert_says(&finished.stderr, &["warning", "\"T1\""]);
}

#[test]
fn a_p_value_that_its_interval_contradicts_has_a_note() {
    let result = on_data("misread", "test interval-disagrees.csv --mu0 1.79 --method eat --json").json();
    let test = by_method(&result["tests"], "eat");
    assert!(number(&test["p_value"]) > 0.05 && number(&test["interval"][1]) < 1.79);
    assert_says(&test["notes"].to_string(), &["interval"]);
}

#[test]
fn every_command_shows_its_reading() {
    for command in [
        "test --mu0 10",
        "estimate",
        "quantile --p 0.5",
        "proportion --above 10",
        "bootstrap",
        "cdf",
        "plan --total 20 --replicates 50 --pilot",
    ] {
        let reading: Value =
            on_data("misread", &format!("{command} total-row.csv --json")).json()["read_as"].take();
        assert_eq!(
            (&reading["layout"], &reading["separator"]),
            (&"wide".into(), &"comma".into()),
            "{command}"
        );
        assert_eq!(reading["rows_left_out"][0]["rows"], serde_json::json!([7]));
        assert_eq!(reading["ranks"][1]["count"], 5);
        assert_near(number(&reading["ranks"][1]["mean"]), 10.32, 1e-12);
        let shown = on_data("misread", &format!("{command} total-row.csv")).succeeds();
        assert_says(&(shown.stdout + &shown.stderr), &["wide layout, comma-separated", "row 7 (summary)"]);
    }
    for command in ["sample --design 2,2", "simulate --design 2,2 --method pt --population"] {
        let result =
            on_data("misread", &format!("{command} coordinates.csv --ranker x --value biomass --json"))
                .json();
        assert_eq!(result["read_as"]["columns"]["ranker"], "x");
    }
}

#[test]
fn a_bootstrap_that_cannot_reach_its_coverage_says_so() {
    let warnings =
        |flags: &str| on_data("misread", &format!("bootstrap clean.csv {flags}")).succeeds().stderr;
    assert_says(&warnings("--statistic quantile:0.99"), &["warning", "14%", "rsstilt quantile"]);
    assert_says(&warnings("--resamples 10"), &["warning", "10 resamples"]);
    assert_eq!(warnings(""), "");
}

#[test]
fn one_wild_value_is_named_with_its_row() {
    let warnings = piped(&format!("{TEST} -"), CLEAN.replace("13.6", "136")).succeeds().stderr;
    assert!(warnings.contains("136 in row 14") && !warnings.contains("measure more"), "{warnings}");
}
