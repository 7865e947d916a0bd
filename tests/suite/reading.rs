//! The files in `tests/data/reading`, each of which stands for a kind that is easy to misread.

use serde_json::{Value, json};

use crate::support::{Finished, assert_near, assert_says, number, on_data, piped};

const CLEAN: &str = include_str!("../data/reading/clean.csv");

fn run(arguments: &str) -> Finished {
    on_data("reading", &format!("{arguments} --json"))
}

/// Returns the warnings.
#[track_caller]
fn assert_clean(finished: Finished) -> String {
    let result = finished.json();
    assert_eq!(result["n"], 15);
    assert_near(number(&result["estimate"]), 10.4533, 5e-5);
    assert_near(number(&result["std_error"]), 0.1482, 5e-5);
    result["warnings"].to_string()
}

fn left_out(result: &Value) -> &[Value] {
    result["read_as"]["rows_left_out"].as_array().unwrap()
}

#[test]
fn a_label_that_is_also_a_summary_s_name_costs_no_row() {
    let result = run("compare treatment-N.csv --by treatment").json();
    assert_eq!(number(&result["difference"]["estimate"]), 0.0);
    assert_eq!([&result["samples"][0]["n"], &result["samples"][1]["n"]], [18, 18]);

    let result = run("proportion grazed-YN.csv").json();
    assert_eq!(result["n"], 24);
    assert_near(number(&result["estimate"]), 0.2917, 5e-5);

    let result = run("sample frame-aspect.csv --ranker height --design 3,3,3").json();
    assert!(left_out(&result).is_empty() && result["warnings"] == json!([]));
    assert_eq!(run("estimate wide-loses-row.csv").json()["n"], 10);
}

#[test]
fn a_block_of_summaries_is_left_out() {
    for file in ["rank-totals-below.csv", "rank-means-below.csv"] {
        assert_says(&assert_clean(run(&format!("estimate {file}"))), &["rows 19, 20, 21"]);
    }
    let result = run("estimate field-rank-means.xlsx").json();
    assert_eq!(result["n"], 22);
    assert_near(number(&result["std_error"]), 0.3873, 5e-5);

    let result = run("estimate comma-mean-3dp.csv").json();
    assert_eq!(result["n"], 12);
    assert_near(number(&result["std_error"]), 0.7750, 5e-5);
    let result = run("sample frame-total-unlabelled.csv --ranker height --design 3,3,3").json();
    assert_eq!(left_out(&result)[0]["rows"], json!([29]));
}

#[test]
fn a_total_shaped_like_the_data_is_for_the_user_to_settle() {
    let plan = "plan --population pop-total-unlabelled.csv --set-size 3 --half-width 1 --replicates 20";
    run(plan).fails(1, "likely a total of other rows in row 29, though shaped like the data; --drop-rows 29 leaves it out, and --keep-rows 29");
    let dropped = number(&run(&format!("{plan} --drop-rows 29")).json()["n"]);
    let kept = number(&run(&format!("{plan} --keep-rows 29")).json()["n"]);
    assert!(dropped < 30.0 && kept > 7000.0, "{dropped} and {kept}");
}

#[test]
fn marked_and_repeated_rows_are_named_with_a_remedy_that_works() {
    for (file, sign, remedy) in [
        ("pasted-twice.csv", "are repeated", "--drop-rows 17-31"),
        ("commented-row.csv", "marked #", "--drop-rows 17"),
        ("strike.xlsx", "struck through", "--drop-rows 17"),
    ] {
        assert_says(&run(&format!("estimate {file}")).succeeds().stderr, &[sign, remedy]);
        assert_eq!(assert_clean(run(&format!("estimate {file} {remedy}"))), "[]");
    }
}

#[test]
fn cells_that_are_not_what_they_seem_are_refused() {
    run("estimate field-comma.csv").fails(1, "\"7,9\" in row 2 may be one number");
    run("estimate xlsxwriter-formula.xlsx").fails(1, "never calculated");
    let advice = run("estimate nd.csv").fails(1, "not a missing one").stderr;
    assert!(!advice.contains("--missing"), "{advice}");
}

#[test]
fn a_workbook_s_markup_is_found_wherever_it_is() {
    for file in ["markup-workbook2.xlsx", "markup-case.xlsx"] {
        let result = run(&format!("estimate {file}")).json();
        assert_near(number(&result["estimate"]), 12.925, 1e-12);
        assert_says(&result["warnings"].to_string(), &["hidden rows are included: row 3"]);
    }
    assert_eq!(run("sample ids-no-r.xlsx --ranker x --design 2,2").json()["units"][0]["id"], "0004");
    assert_says(&run("estimate hidden-sheet.xlsx").succeeds().stderr, &["\"old\" is hidden"]);
}

#[test]
fn ods_and_xls_are_read() {
    let result = run("estimate field.ods").json();
    assert_eq!(result["n"], 22);
    assert_near(number(&result["std_error"]), 0.3873, 5e-5);
    assert_eq!(run("estimate field.ods --where date=2024-06-03").json()["n"], 22);
    assert_says(
        &assert_clean(run("estimate markup.ods")),
        &["hidden rows are included: row 4", "included: row 9"],
    );
    assert_eq!(assert_clean(run("estimate merged.xls")), "[]");
}

#[test]
fn dates_are_written_as_dates() {
    assert_eq!(
        run("compare dates.xlsx --by date").json()["groups"],
        json!(["date = 2024-05-01", "date = 2024-06-01"])
    );
    assert_eq!(run("estimate dates.xlsx --where date=2024-06-01").json()["n"], 12);
}

#[test]
fn a_guessed_encoding_is_said_and_can_be_stated() {
    let sample = "sample cp1250-frame.csv --ranker x --design 2,2";
    assert_says(&run(sample).succeeds().stderr, &["guessed", "--encoding"]);
    let result = run(&format!("{sample} --encoding cp1250")).json();
    assert!(result["units"][0]["id"] == "Łąka-4" && result["warnings"] == json!([]));
    run(&format!("{sample} --encoding utf-8")).fails(1, "not valid UTF-8");
    run(&format!("{sample} --encoding runes")).fails(2, "windows-1250");
}

#[test]
fn a_column_that_changes_the_meaning_of_the_values_is_named() {
    assert_says(&run("proportion freq.csv").succeeds().stderr, &["--frequency count"]);
    assert_near(number(&run("proportion freq.csv --frequency count").json()["estimate"]), 0.2667, 5e-5);
    assert_says(&run("estimate qualifier.csv").succeeds().stderr, &["3 of 15 values are non-detects"]);
}

#[test]
fn headers_under_notes_in_two_rows_or_repeated_are_found() {
    for (file, header_row) in [
        ("key-value-above.csv", 6),
        ("rank-over-123.csv", 2),
        ("excel-pivot.csv", 2),
        ("pandas-pivot.csv", 1),
        ("repeated-header.csv", 1),
    ] {
        assert_clean(run(&format!("estimate {file}")));
        assert_clean(run(&format!("estimate {file} --header-row {header_row}")));
    }
}

#[test]
fn the_header_row_can_be_stated() {
    let under_numbers = format!("1,2\n3,4\n5,6\n{CLEAN}");
    assert_eq!(assert_clean(piped("estimate - --json --header-row 4", under_numbers)), "[]");
    let headless = "1,2\n1,3\n2,5\n2,7\n";
    assert_eq!(piped("estimate - --json --rank 1 --header-row 0", headless).json()["n"], 4);
    piped("estimate - --header-row 40", CLEAN).fails(1, "row 40, which is empty");
}

#[test]
fn compare_takes_answers_sheets_and_columns() {
    let difference =
        |arguments: &str| number(&run(&format!("compare {arguments}")).json()["difference"]["estimate"]);
    assert_near(difference("p-by.csv --by site --value infected"), (7.0 - 9.0) / 15.0, 1e-12);
    assert_near(difference("by-sheets.xlsx --sheets Sheet,west"), -1.16, 1e-12);
    assert_near(difference("by-columns.csv --values treated,control"), 1.16, 1e-12);
    run("compare by-columns.csv --values control,control").fails(2, "the same");
}

#[test]
fn compare_reads_no_stray_letter_as_an_answer() {
    let file = include_str!("../data/reading/by-columns.csv").replace("7.9", "T");
    piped("compare - --values control,treated", file).fails(1, "\"T\" is not a number");
}

#[test]
fn two_spellings_of_a_group_are_named_and_neither_is_to_be_dropped() {
    let advice =
        run("compare by-case.csv --by site").fails(1, "\"east\" (12 rows) and \"East\" (3 rows)").stderr;
    assert!(!advice.contains("--where"), "{advice}");
    assert_says(&run("estimate by-case.csv --where site=east").succeeds().stderr, &["\"East\" as well as"]);
}

const CYCLES: &str = "10.1,14.9,14.6|11.5,12.6,15.6|12.8,13.2,15.9|11.1,14.7,16.0";

/// Four cycles with these labels, then `footer`. Rows are parted by `|`.
fn labelled(labels: [&str; 4], footer: &str) -> Value {
    let rows: String =
        labels.iter().zip(CYCLES.split('|')).map(|(label, row)| format!("{label},{row}|")).collect();
    piped("estimate - --method wt --json", format!("cycle,r1,r2,r3|{rows}{footer}").replace('|', "\n")).json()
}

#[test]
fn extremes_and_spreads_beyond_a_gap_are_left_out() {
    for footer in ["|Min,10.1,12.6,14.6|Max,12.8,14.9,16.0", "|,1.118,1.127,0.640"] {
        assert_eq!(labelled(["I", "II", "III", "IV"], footer)["n"], 12, "{footer}");
    }
}

#[test]
fn an_unknown_label_under_the_cycles_is_kept_and_named() {
    for last in ["Geomean", "SE"] {
        let result = labelled(["1", "2", "3", last], "");
        assert_eq!(result["n"], 12);
        assert_says(&result["warnings"].to_string(), &["--drop-rows 5"]);
    }
}

#[test]
fn a_heading_that_only_mentions_a_summary_costs_no_row() {
    assert_eq!(labelled(["1", "2", "3", "4"], "|Total nitrogen|5,10.9,15.4,15.1")["n"], 15);
}

#[test]
fn advice_names_every_summary_of_a_series() {
    let file = "rank,rep,y|1,1,10.1|1,2,11.5|1,3,12.8|1,4,11.1|1,5,10.9|1,,11.28|2,1,14.6|2,2,15.6|2,3,15.9|2,4,16.0|\
                2,5,15.4|2,,15.5";
    let warnings = piped("estimate - --method wt", file.replace('|', "\n")).succeeds().stderr;
    assert_says(&warnings, &["row 7 as a summary", "--drop-rows 13"]);
}
