//! Every column is accounted for: marks and limits of non-detects, and columns that were not used.
//!
//! Most of these files hold twelve values with the mean 3.90, or 3.65 where three are below a limit of 2.

use serde_json::{Value, json};

use crate::support::{Finished, assert_near, assert_says, number, on_data, piped};

const CENSORED: &str = include_str!("../data/reading/censored-true.csv");

fn run(arguments: &str) -> Finished {
    on_data("reading", &format!("estimate {arguments} --method wt --json"))
}

fn of_text(flags: &str, text: &str) -> Finished {
    piped(&format!("estimate - --method wt --json {flags}"), text)
}

#[track_caller]
fn assert_mean(finished: Finished, mean: f64) -> Value {
    let result = finished.json();
    assert_near(number(&result["estimate"]), mean, 5e-5);
    result
}

/// Returns the warnings.
#[track_caller]
fn warnings_at(finished: Finished, mean: f64) -> String {
    let warnings = finished.stderr.clone();
    assert_mean(finished, mean);
    warnings
}

#[test]
fn another_analyte_or_a_grade_marks_nothing() {
    let lead = assert_mean(run("other-analyte.csv --value Pb"), 3.9);
    assert_eq!(lead["read_as"]["unused_columns"], json!(["Cd"]));
    assert_eq!(warnings_at(run("quality-U.csv"), 3.9), "");
    for heading in ["mark", "deer_sign", "Qualität"] {
        let table = include_str!("../data/reading/quality-U.csv").replace("quality", heading);
        assert_mean(of_text("", &table), 3.9);
    }
    // Even where the other analyte's non-detects fall on the lowest values.
    let coinciding = CENSORED.replace("AsCen", "Cd").replace("TRUE", "<LOD").replace("FALSE", "");
    assert_says(&warnings_at(of_text("", &coinciding), 3.9), &["column \"Cd\""]);
    assert_mean(of_text("", &coinciding.replace("Cd", "status")), 3.65);
}

#[test]
fn a_flag_is_named_whatever_it_is_called_and_used_when_stated() {
    assert_says(&warnings_at(run("censored-true.csv"), 3.9), &["--marks AsCen=TRUE"]);
    assert_mean(run("censored-true.csv --marks AsCen=true"), 3.65);
    assert_says(&warnings_at(run("detected-zero.csv --value Lead"), 3.9), &["--marks D_Lead=0"]);
    assert_mean(run("detected-zero.csv --marks D_Lead=0"), 3.65);

    let nameless = CENSORED.replace("AsCen", "kode").replace("TRUE", "ub").replace("FALSE", "ob");
    assert_says(&warnings_at(of_text("", &nameless), 3.9), &["--marks kode=ub"]);
    assert_eq!(warnings_at(of_text("--marks none", &nameless), 3.9), "");
    assert_says(&warnings_at(run("censored-true.csv --marks AsCen=TREU"), 3.9), &["marks nothing"]);
    run("censored-true.csv --marks AsCen").fails(1, "--marks AsCen=TRUE");
}

#[test]
fn an_unknown_qualifier_leaves_the_known_ones_in_force() {
    assert_says(&warnings_at(run("qualifier-B.csv"), 3.65), &["\"B\""]);
    run("greater.csv").fails(1, "row 4, column \"flag\": a value above a limit");
}

#[test]
fn a_blank_beside_a_mark_is_no_missing_value() {
    assert_mean(run("blank-with-code.csv --detection-limit 2"), 3.65);
    run("blank-with-code.csv").fails(1, "--detection-limit");
    assert_says(
        &run("blank-with-words.csv --detection-limit 2").succeeds().stderr,
        &[
            "--marks ResultDetectionConditionText=\"Below Method Detection Limit\"",
            "--detection-limit was not used",
        ],
    );
    let table = include_str!("../data/reading/blank-with-words.csv").replace(' ', "_");
    assert_mean(of_text("--detection-limit 2 --marks 2=Below_Method_Detection_Limit", &table), 3.65);
}

#[test]
fn each_row_may_have_its_own_limit() {
    assert_mean(run("row-limits.csv --detection-limit RL"), 3.5667);
    run("row-limits.csv --value result").fails(1, "or the column of limits");
    run("row-limits.csv --detection-limit LOD").fails(1, "names no column");
    let table = include_str!("../data/reading/row-limits.csv");
    of_text("--detection-limit RL", &table.replacen("ND,2", "ND,", 1)).fails(1, "row 2");
    let wide = "RL,low,high\n2,ND,5\n1,ND,7\n1,3,9\n";
    assert_mean(of_text("--detection-limit RL", wide), (1.5 + 7.0) / 2.0);
    // The limit outweighs a stand-in, and says so.
    let halves = "rank,y,cen,RL\n1,1,1,2\n1,3,0,2\n2,5,0,2\n2,7,0,2\n";
    assert_says(&warnings_at(of_text("--marks cen=1 --detection-limit RL", halves), 4.0), &["in row 2"]);
}

#[test]
fn a_total_by_chance_refuses_nothing_and_one_of_every_column_is_left_out() {
    assert_mean(run("chance-total.csv"), 21.275);
    assert_mean(run("sorted-ties.csv"), 2.9028);
    assert_says(&warnings_at(run("last-row-totals.csv"), 3.9), &["left out row 6"]);
    assert_mean(of_text("", "rank,y\n1,1.0\n1,3.0\n2,5.0\n2,5.0\n2,5.0\n2,5.0\n2,5.0\n2,25.0\n"), 31.0 / 6.0);
}

/// Four values of lead with the mean 3.5, and no flag, beside the `headings` of another analyte that has `cells`.
fn beside_lead(headings: &str, cells: &str) -> String {
    let rows = ["1,2", "1,3", "2,4", "2,5"].map(|lead| format!("{lead},,{cells}\n"));
    format!("rank,Pb,Pb_flag,{headings}\n{}", rows.concat())
}

#[test]
fn the_flags_of_an_analyte_that_is_never_detected_or_named_alike_are_its_own() {
    for (headings, cells) in [
        ("Cd,Cd_flag", "ND,U"),
        ("Cd,Cd_flag", "<0.1,U"),
        ("Cd,Cd_flag", ",U"),
        ("Pb_diss_ugL,Pb_diss_flag", "4,<"),
        ("Pb2,Pb II flag", "4,<"),
    ] {
        assert_eq!(warnings_at(of_text("--value Pb", &beside_lead(headings, cells)), 3.5), "", "{headings}");
    }
    assert_mean(of_text("--value Pb", &beside_lead("Cd,flag", "<0.1,U")), 3.5);
    let with_a_laboratorys = beside_lead("Zn,Pb_lab_flag", "7,").replacen(",7,", ",7,U", 1);
    assert_mean(of_text("--value Pb", &with_a_laboratorys), 3.25);
}

#[test]
fn a_column_of_remarks_marks_non_detects_only_if_it_holds_nothing_else() {
    let table = |last: &str| format!("rank,y,remark\n1,2,U\n1,3,\n2,4,\n2,5,{last}\n");
    assert_mean(of_text("", &table("")), 3.25);
    assert_says(&warnings_at(of_text("", &table("wet")), 3.5), &["--marks remark"]);
}

#[test]
fn advice_about_a_repeated_heading_can_be_followed() {
    let table = "rank,Pb,flag,Zn,flag\n1,2,U,7,\n1,3,,8,\n2,4,,9,\n2,5,,9,\n";
    of_text("--value Pb", table).fails(1, "and not of \"Zn\"; give --marks 3 ");
    assert_mean(of_text("--value Pb --marks 3", table), 3.25);
    of_text("--value Pb --detection-limit RL", &beside_lead("RL,RL", "1,2")).fails(1, "a heading of its own");
}

#[test]
fn two_samples_side_by_side_may_each_have_their_ranks() {
    let table = "rank,May,rank_Aug,Aug\n1,1,1,2\n1,3,1,4\n2,5,1,6\n2,7,2,9\n2,9,2,11\n";
    let compare = |flags: &str| piped(&format!("compare - --values May,Aug --json {flags}"), table);
    assert_says(&compare("").succeeds().stderr, &["column Aug", "\"rank_Aug\"", "--rank twice"]);
    assert_eq!(compare("--rank rank --rank rank_Aug").json()["means"], json!([4.5, 7.0]));
    of_text("--rank rank --rank rank_Aug", table).fails(2, "give --rank once");
}

#[test]
fn the_letters_r_and_m_may_count_either_way() {
    let result = run("cycles-as-r.csv").json();
    assert_eq!(result["design"], json!([5, 5, 5]));
    assert_near(number(&result["std_error"]), 0.583, 5e-4);
    for table in [
        "x,m = 1,m = 2,m = 3,m = 4\nr = 1,41,44,39,43\nr = 2,50,47,52,49\n",
        "x,r = 1,r = 2,r = 3,r = 4\nm = 1,41,44,39,43\nm = 2,50,47,52,49\n",
    ] {
        assert_eq!(of_text("", table).json()["design"], json!([4, 4]), "{table}");
    }
}

#[test]
fn cells_that_may_be_the_wrong_ones_are_named() {
    for (file, parts) in [
        ("gps-y.csv", ["does not rise with the rank and column \"biomass\" does", "--value"]),
        ("mixed-units.csv", ["column \"unit\"", "\"mg/L\", \"ug/L\""]),
        ("one-comma.csv", ["\"5,9\" in row 10", "decimal"]),
        ("sheet-twice.csv", ["column \"set\" are repeated", "--drop-rows 15-26"]),
        ("means-without-ids.csv", ["rows 11, 12, 13", "--drop-rows 11-13"]),
        ("stratum.csv", ["column \"stratum\" groups", "pooled"]),
    ] {
        assert_says(&run(file).succeeds().stderr, &parts);
    }
    run("three-rankers.csv").fails(1, "--rank rank1 --value value");
    let beside_a_ranker = of_text("", "rank,x,y\n1,10,2\n1,12,3\n2,20,5\n2,19,6\n");
    assert!(!warnings_at(beside_a_ranker, 4.0).contains("does not rise"));
}

#[test]
fn every_reader_names_the_columns_that_had_no_role() {
    let unused = |command: &str| {
        on_data("reading", &format!("{command} --json")).json()["read_as"]["unused_columns"].take()
    };
    assert_eq!(unused("estimate gps-y.csv --value biomass"), json!(["x", "y"]));
    assert_eq!(unused("estimate fill-down-wide.csv"), json!(["site"]));
    assert_eq!(unused("estimate stratum.csv --where stratum=marsh"), json!([]));
    assert_eq!(unused("sample gps-y.csv --ranker x --design 2,2"), json!(["rank", "biomass", "y"]));
    assert_says(
        &on_data("reading", "quantile gps-y.csv --value biomass").stdout,
        &["not used: \"x\", \"y\""],
    );
}
