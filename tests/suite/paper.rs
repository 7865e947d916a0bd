//! The full-scale run: its numbers are locked, and the committed `paper/` is what it writes.

use crate::support::{
    Record, Sandbox, assert_near, committed_results, contents, field, finish, in_project, records, snapshot,
};

#[test]
fn the_numbers_are_locked_and_the_committed_paper_is_current() {
    let sandbox = Sandbox::new();
    let lambs = sandbox.lambs_flag();
    // The scale is stated, so that a committed reduced run cannot vouch for itself.
    let arguments =
        format!("verify --seed 1 --replicates 2000 --resamples 500 --keep fresh {}", lambs.unwrap_or(""));
    let verified = finish(sandbox.command(&arguments).arg("--against").arg(in_project("paper")), b"");
    assert!(sandbox.path("fresh/manifest.json").exists(), "{}", verified.stderr);

    for (name, bytes) in contents(&sandbox.path("fresh/results")) {
        if lambs.is_some() || !name.starts_with("lambs") {
            snapshot(
                &format!("results-{}", name.trim_end_matches(".csv")),
                &String::from_utf8(bytes).unwrap(),
            );
        }
    }
    snapshot("report", &sandbox.read("fresh/README.md"));
    snapshot("validation", &sandbox.read("fresh/validation.md"));
    assert_eq!(verified.status, Some(0), "paper/ is stale; run `make paper`\n{}", verified.stdout);
}

#[test]
fn the_committed_audit_covers_every_printed_rate() {
    let audit = std::fs::read_to_string(in_project("paper/results/audit.csv")).unwrap();
    assert!(
        audit.starts_with("table,population,ranking,delta,design,method,published,reproduced,z,agrees\n")
    );
    let rows = committed_results("audit");
    assert_eq!(rows.len(), 705);
    for row in &rows {
        let printed = field(row, "published");
        let ours = field(row, "reproduced");
        let z = field(row, "z");
        let error = ((printed * (1.0 - printed) + ours * (1.0 - ours)) / 2000.0).sqrt();
        assert_near(z, (ours - printed) / error, 1e-5);
        assert_eq!(row["agrees"], (z.abs() <= 3.0).to_string());
    }
}

fn read(name: &str) -> String {
    std::fs::read_to_string(in_project(name)).unwrap()
}

#[test]
fn the_readme_follows_the_ladder_at_both_scales() {
    assert!(!read("paper/README.md").contains("is stale"), "run `make paper-precise`");
    let readme = read("README.md");
    let precise = records(&read("data/precise/audit-ladder.csv"));
    let ladder = committed_results("audit-ladder");
    for step in ["text", "null-shifted", "tilt-to-estimate", "standardised"] {
        let agreeing =
            |rungs: &[Record]| rungs.iter().find(|rung| rung["step"] == step).unwrap()["agree"].clone();
        let cells = format!("| {} | {} |", agreeing(&ladder), agreeing(&precise));
        assert!(readme.contains(&cells), "the README should say {cells} after {step}");
    }
}

#[test]
fn the_first_page_holds_at_five_seeds() {
    let rows = records(&read("data/precise/seeds-headlines.csv"));
    let own = committed_results("headlines");
    assert_eq!(rows.len(), 5 * own.len());
    for row in rows.iter().chain(&own) {
        assert_eq!(row["holds"], "true", "{row:?}");
    }
}

#[test]
fn the_variances_agree_with_an_independent_implementation() {
    let ours = committed_results("variances");
    let reference = records(include_str!("../data/variance-reference.csv"));
    assert_eq!(ours.len(), reference.len());
    for (ours, reference) in ours.iter().zip(&reference) {
        assert!(["population", "design", "quantity"].iter().all(|name| ours[*name] == reference[*name]));
        // The reference has ten times our replicates, and four decimals.
        let tolerance = 3.5 * field(ours, "mcse") * 1.1_f64.sqrt() + 5e-5;
        for target in ["tilted_to_estimate", "tilted_to_pooled_mean"] {
            assert_near(field(ours, target), field(reference, target), tolerance);
        }
    }
}

#[test]
fn the_recommended_method_is_the_one_the_simulations_favour() {
    let scores = committed_results("guidance-scores");
    let best = scores.iter().find(|row| row["best"] == "true").unwrap();
    assert_eq!(best["method"], rsstilt::testing::MeanTest::RECOMMENDED.name());
}

#[test]
fn every_results_column_is_in_the_dictionary() {
    let dictionary = std::fs::read_to_string(in_project("paper/columns.md")).unwrap();
    let common = dictionary.split("\n### ").next().unwrap();
    for (name, bytes) in contents(&in_project("paper/results")) {
        let entry = dictionary.split("\n### ").find(|entry| entry.starts_with(&format!("`{name}`"))).unwrap();
        for column in String::from_utf8(bytes).unwrap().lines().next().unwrap().split(',') {
            assert!(format!("{common}{entry}").contains(&format!("`{column}`")), "{name} has {column}");
        }
    }
}

#[test]
fn the_latex_needs_no_font_beyond_the_base_install() {
    for (name, bytes) in contents(&in_project("paper")).iter().filter(|(name, _)| name.ends_with(".tex")) {
        assert!(bytes.is_ascii(), "{name} has a character with no LaTeX replacement");
    }
}
