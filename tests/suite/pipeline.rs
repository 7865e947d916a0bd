//! How the pipeline behaves, at a reduced scale.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{SMALL, Sandbox, by_method, contents, field, in_project, records};

fn small_run() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL}")).succeeds();
    sandbox
}

#[track_caller]
fn assert_same_files(sandbox: &Sandbox, folder: &str) {
    let expected = contents(&sandbox.path("paper"));
    let found = contents(&sandbox.path(folder));
    for (name, bytes) in &expected {
        assert!(found.get(name) == Some(bytes), "{folder}/{name} differs");
    }
}

#[test]
fn output_is_the_same_on_one_thread_or_two_and_stage_by_stage() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL} --threads 2")).succeeds();
    sandbox.run(&format!("paper {SMALL} --threads 1 --out one")).succeeds();
    assert_same_files(&sandbox, "one");

    let whole = contents(&sandbox.path("paper"));
    for stage in
        sandbox.run("paper --list").succeeds().stdout.lines().filter_map(|line| line.split(' ').next())
    {
        sandbox.run(&format!("paper {stage} {SMALL} --out {stage}")).succeeds();
        let alone = contents(&sandbox.path(stage));
        assert!(alone.contains_key(&format!("provenance/{stage}.json")));
        assert!(
            alone.iter().all(|(name, bytes)| whole.get(name) == Some(bytes)),
            "{stage} differs when run alone"
        );
    }
}

#[test]
fn a_reduced_run_and_the_stand_in_are_labelled() {
    let sandbox = small_run();
    for (name, bytes) in contents(&sandbox.path("paper"))
        .iter()
        .filter(|(name, _)| name.ends_with(".tex") || name.ends_with(".md"))
    {
        let text = std::str::from_utf8(bytes).unwrap();
        assert!(text.contains("Reduced run: 20 replicates") && !text.contains("NaN"), "{name}");
        assert!(!name.contains("synthetic") || text.contains("Synthetic stand-in"), "{name}");
    }
    assert!(sandbox.read("paper/manifest.json").contains("\"reduced\": true"));
    assert!(sandbox.read("paper/README.md").contains("Tables 5 and 6 are not audited"));
}

#[test]
fn the_smallest_run_finishes_and_settles_nothing_about_size() {
    let sandbox = Sandbox::new();
    sandbox.run("paper --replicates 1 --resamples 1 --seed 18446744073709551615").succeeds();
    assert!(sandbox.read("paper/results/claims.csv").contains("ear-level,inconclusive"));
}

#[test]
fn verify_says_first_that_the_seed_differs_and_caps_its_listing() {
    let sandbox = small_run();
    let other_seed = sandbox.run("verify --seed 2").fails(1, "differ from a fresh run").stdout;
    assert!(
        other_seed.starts_with("The seed or scale differs") && other_seed.lines().count() <= 2,
        "{other_seed}"
    );

    let results = sandbox.read("paper/results/size-power.csv");
    sandbox.write("paper/results/size-power.csv", results.replacen(",20,60,", ",20,61,", 100));
    let listed = sandbox.run("verify").fails(1, "1 of the").stdout;
    assert_eq!(listed.matches("saved 61").count(), 5, "{listed}");
    assert!(listed.contains("And 95 more"), "{listed}");
    let all = sandbox.run("verify --json").fails(1, "1 of the").stdout;
    assert_eq!(all.matches("column resamples").count(), 100);
}

#[test]
fn verify_names_one_altered_digit() {
    let sandbox = small_run();
    assert!(sandbox.run("verify").succeeds().stdout.contains("files match"));

    let results = sandbox.read("paper/results/size-power.csv");
    sandbox.write("paper/results/size-power.csv", results.replacen(",20,60,", ",20,61,", 1));
    let table = sandbox.read("paper/tables/table1.tex");
    sandbox.write("paper/tables/table1.tex", table.replacen("D1 & 0.", "D1 & 9.", 1));
    std::fs::remove_file(sandbox.path("paper/figures/figure1.png")).unwrap();
    sandbox.write("paper/results/stray.csv", "x\n");

    let report = sandbox.run("verify").fails(1, "4 of the").stdout;
    assert!(
        report.contains("results/size-power.csv, line 2, column resamples: saved 61; regenerated 60"),
        "{report}"
    );
    assert!(
        report
            .lines()
            .any(|line| line.starts_with("tables/table1.tex, line") && line.contains("column 3: saved 9.")),
        "{report}"
    );
    assert!(
        report.contains("figures/figure1.png: saved no such file") && report.contains("results/stray.csv")
    );
    assert_eq!(report.lines().count(), 4);
}

#[test]
fn replayed_replicates_add_up_to_the_saved_rates() {
    let sandbox = small_run();
    let cells = [
        (
            "size-power",
            "--table 2 --population exponential --delta 0.3",
            "exponential perfect 0.3 pb percentile two-sided",
        ),
        (
            "size-power",
            "--table 2 --population normal --delta 0.3 --rule studentized",
            "normal perfect 0.3 ear studentized two-sided",
        ),
        (
            "size-power",
            "--table 2b --population normal --delta 0.3",
            "normal perfect 0.3 ear studentized two-sided",
        ),
        (
            "imperfect-ranking",
            "--table 4 --population normal --delta 0.3",
            "normal measurement-noise-0.5 0.3 ieat percentile two-sided",
        ),
        (
            "imperfect-ranking",
            "--table 3 --population exponential --ranking noise-1",
            "exponential measurement-noise-1 0 pt asymptotic less",
        ),
        (
            "synthetic-lambs",
            "--table 6 --population synthetic-lambs --ranking birth-weight",
            "synthetic-lambs birth-weight 0 pt asymptotic two-sided",
        ),
    ];
    for (stem, flags, key) in cells {
        let rows = records(&sandbox.read(&format!("paper/results/{stem}.csv")));
        let columns = ["population", "ranking", "delta", "method", "rule", "alternative"];
        for row in rows.iter().filter(|row| columns.map(|name| row[name].as_str()).join(" ") == key).take(2) {
            let rejects = |replicate: &usize| {
                let replayed = sandbox
                    .run(&format!(
                        "replay {flags} --design {} --replicate {replicate} {SMALL} --json",
                        row["design"]
                    ))
                    .json();
                by_method(&replayed["tests"], &row["method"])["rejects"] == true
            };
            assert_eq!((1..=20).filter(rejects).count() as f64, field(row, "rejections"), "{key}");
        }
        assert!(rows.iter().any(|row| columns.map(|name| row[name].as_str()).join(" ") == key), "{key}");
    }
    sandbox
        .run("replay --table 5 --population normal --design D1 --replicate 1")
        .fails(2, "1, 2, 3, 4 and 6");
    sandbox
        .run("replay --table 1 --population normal --design D1 --replicate 0")
        .fails(2, "between 1 and 2000");
    sandbox.run("replay --table 2 --population normal --design D1 --replicate 1").fails(2, "--delta");
}

#[test]
fn a_killed_run_leaves_whole_files_and_resumes() {
    let sandbox = small_run();
    let resume = format!("paper {SMALL} --resume --out resumed");
    let mut child = sandbox.command(&resume).stderr(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    let log = BufReader::new(child.stderr.take().unwrap());
    assert!(log.lines().any(|line| line.unwrap().starts_with("size-power: done")));
    child.kill().unwrap();
    child.wait().unwrap();
    let whole = contents(&sandbox.path("paper"));
    for (name, bytes) in contents(&sandbox.path("resumed")) {
        assert!(whole.get(&name).is_none_or(|expected| *expected == bytes), "{name} is half written");
    }

    let skips = |flags: &str| sandbox.run(flags).succeeds().stderr.contains("size-power: already finished");
    assert!(skips(&resume));
    assert_same_files(&sandbox, "resumed");

    let stage = format!("{resume} size-power");
    sandbox.write("resumed/provenance/size-power.build", "another build");
    assert!(!skips(&stage) && skips(&stage));
    sandbox.write("resumed/results/size-power.csv", "damaged");
    assert!(!skips(&stage));
    assert!(!skips(&format!("{stage} --seed 2")));
    assert!(!skips(&format!("{stage} --seed 2").replace("--replicates 20", "--replicates 21")));
}

#[test]
fn a_stage_does_not_read_results_from_another_seed() {
    let sandbox = small_run();
    assert!(!sandbox.run(&format!("paper audit {SMALL}")).succeeds().stderr.contains("size-power"));
    assert!(
        sandbox.run(&format!("paper audit {SMALL} --seed 2")).succeeds().stderr.contains("size-power: done")
    );
}

#[test]
fn without_the_records_real_results_are_left_alone() {
    let sandbox = Sandbox::new();
    for (name, bytes) in contents(&in_project("paper")) {
        std::fs::create_dir_all(sandbox.path(&format!("paper/{name}")).parent().unwrap()).unwrap();
        sandbox.write(&format!("paper/{name}"), bytes);
    }
    let log = sandbox.run("paper lambs report").succeeds().stderr;
    assert_eq!(
        log.lines().filter(|line| line.contains("left as they are") && line.contains("make lambs")).count(),
        1
    );
    assert!(contents(&sandbox.path("paper")) == contents(&in_project("paper")));

    sandbox.run(&format!("paper lambs {SMALL}")).succeeds();
    for name in ["results/lambs.csv", "tables/table6.tex"] {
        assert_eq!(
            sandbox.read(&format!("paper/{name}")),
            std::fs::read_to_string(in_project("paper").join(name)).unwrap()
        );
    }
}

#[test]
fn bad_settings_stop_the_run_before_it_writes() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "birth,mother,weight\n1,2,3\n");
    sandbox.run("paper --replicates 0").fails(2, "replicates must be between 1");
    sandbox.run("paper figures").fails(2, "possible values");
    sandbox.run("paper --lambs absent.csv").fails(1, "absent.csv: cannot open it");
    sandbox.run("paper --lambs file").fails(1, "sha256");
    assert!(
        !sandbox.run("paper --out file/paper").fails(1, "cannot create the folder").stderr.contains("done")
    );
    sandbox.run("verify").fails(1, "manifest.json");
    sandbox.write("README.md", "mine");
    sandbox.run("paper --out .").fails(1, "would be overwritten");
    assert!(!sandbox.path("paper").exists());
}
