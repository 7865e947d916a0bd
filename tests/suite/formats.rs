//! What the earlier releases (7d6ee08, 5f7b342 and 954843d) stored still opens, whole.

use std::io::Cursor;

use crate::support::{Sandbox, assert_near, assert_says, contents, number, piped};

const SCALE: &str = "--replicates 20 --resamples 60";
const FIELD_SHEET: &str = include_str!("../data/format-1/field-sheet.csv");

const FORMAT_1: &[u8] = include_bytes!("../data/format-1/paper.zip");
const FORMAT_2: &[u8] = include_bytes!("../data/format-2/paper.zip");
const FORMAT_3: &[u8] = include_bytes!("../data/format-3/paper.zip");

fn old_folder(zipped: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new();
    zip::ZipArchive::new(Cursor::new(zipped)).unwrap().extract(sandbox.path("paper")).unwrap();
    sandbox
}

#[test]
fn a_format_1_folder_verifies() {
    verifies_unless_altered(FORMAT_1);
}

#[test]
fn a_format_2_folder_verifies_and_its_corrected_results_are_named() {
    let report = verifies_unless_altered(FORMAT_2);
    assert_says(&report, &["audit-readings.csv", "since been corrected", "`wt` cell"]);
}

#[test]
fn a_format_3_folder_verifies_and_its_corrected_results_are_named() {
    assert_says(&verifies_unless_altered(FORMAT_3), &["coverage-real.csv", "a line of the result"]);
}

#[test]
fn a_corrected_result_is_still_checked_by_its_hash() {
    let sandbox = old_folder(FORMAT_2);
    let name = "paper/results/audit-totals.csv";
    sandbox.write(name, sandbox.read(name).replacen("as-if,2,225,", "as-if,2,224,", 1));
    assert_says(&sandbox.run("verify").fails(1, "1 of the").stdout, &["audit-totals.csv: saved sha256"]);
}

#[test]
fn a_folder_of_any_format_is_renewed_in_place_and_loses_no_file() {
    is_renewed_whole(FORMAT_1);
    is_renewed_whole(FORMAT_2);
    is_renewed_whole(FORMAT_3);
}

/// Returns what `verify` says of the folder as it was.
fn verifies_unless_altered(zipped: &[u8]) -> String {
    let sandbox = old_folder(zipped);
    let before = contents(&sandbox.path("paper"));
    let unaltered = sandbox.run("verify").succeeds().stdout;
    assert!(contents(&sandbox.path("paper")) == before);

    sandbox.write(
        "paper/results/size-power.csv",
        sandbox.read("paper/results/size-power.csv").replacen(",20,60,", ",20,61,", 1),
    );
    sandbox.write("paper/README.md", "altered");
    let report = sandbox.run("verify").fails(1, "2 of the").stdout;
    assert!(
        report.contains("size-power.csv, line 2, column resamples") && report.contains("README.md"),
        "{report}"
    );
    unaltered
}

fn is_renewed_whole(zipped: &[u8]) {
    let sandbox = old_folder(zipped);
    let before = contents(&sandbox.path("paper"));
    sandbox.run(&format!("paper audit {SCALE}")).succeeds();
    sandbox.run(&format!("paper {SCALE} --resume")).succeeds();
    sandbox.run("verify").succeeds();

    let after = contents(&sandbox.path("paper"));
    for (name, bytes) in before {
        let header = |bytes: &[u8]| bytes.split(|&byte| byte == b'\n').next().unwrap().to_vec();
        assert!(after.contains_key(&name), "{name} is lost");
        assert!(
            !name.starts_with("results/") || header(&after[&name]).starts_with(&header(&bytes)),
            "{name}"
        );
    }
}

#[test]
fn a_field_sheet_is_drawn_and_read_as_it_was() {
    let frame = include_str!("../../data/biomass.csv");
    let drawn =
        piped("sample - --ranker carbon --value HHV --id sample --design 4,4,9", frame).succeeds().stdout;
    let without_later_columns = |line: &str| line.rsplitn(3, ',').last().unwrap().to_owned() + "\n";
    assert_eq!(drawn.lines().map(without_later_columns).collect::<String>(), FIELD_SHEET);
    let result = piped("test - --mu0 18 --method ear --json", FIELD_SHEET).json();
    assert_near(number(&result["estimate"]), 19.512_814_814_8, 1e-9);
    assert_near(number(&result["tests"][0]["p_value"]), 0.0132, 1e-12);
}
