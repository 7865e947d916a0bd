//! Files that are not ours, and folders that two runs share.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::support::{SMALL, Sandbox, UNBALANCED, contents};

/// Starts a long run, and returns once its first stage is done.
pub fn under_way(command: &mut Command) -> Child {
    let mut child = command.stderr(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    assert!(
        BufReader::new(child.stderr.as_mut().unwrap()).lines().any(|line| line.unwrap().contains("done in"))
    );
    child
}

#[test]
fn paper_refuses_before_any_work_to_replace_a_user_s_file() {
    for name in
        ["figures/figure1.png", "tables/table1.tex", "results/audit.csv", "README.md", "manifest.json"]
    {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("paper tilting {SMALL}")).succeeds();
        sandbox.write(&format!("paper/{name}"), "mine");
        let before = contents(&sandbox.path("paper"));
        assert!(!sandbox.run(&format!("paper {SMALL}")).fails(1, name).stderr.contains("done"));
        assert!(contents(&sandbox.path("paper")) == before, "{name}");
    }
}

#[test]
fn a_folder_takes_one_run_at_a_time_and_a_killed_run_frees_it() {
    let sandbox = Sandbox::new();
    let mut first = under_way(&mut sandbox.command("paper tilting size-power --replicates 50000"));
    let second = sandbox.run(&format!("paper tilting {SMALL} --seed 2"));
    first.kill().unwrap();
    first.wait().unwrap();
    second.fails(1, "locked");
    assert!(!sandbox.path("paper/.rsstilt-lock").exists());
    sandbox.run(&format!("paper tilting size-power {SMALL} --seed 2")).succeeds();
}

#[test]
fn verify_passes_over_what_a_file_browser_leaves_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL}")).succeeds();
    for name in ["figures/Thumbs.db", "results/desktop.ini", "tables/.DS_Store", "results/extra.csv"] {
        sandbox.write(&format!("paper/{name}"), "");
    }
    assert!(sandbox.run("verify").fails(1, "1 of the").stdout.contains("extra.csv"));
}

#[test]
fn paper_clears_its_own_leftovers_and_no_file_of_a_like_name() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("paper")).unwrap();
    let leftover = "paper/.rsstilt-0123456789abcdef.partial";
    sandbox.write(leftover, "half a table");
    sandbox.write("paper/.rsstilt-backup", "mine");
    sandbox.run(&format!("paper tilting {SMALL}")).succeeds();
    assert!(!sandbox.path(leftover).exists());
    assert_eq!(sandbox.read("paper/.rsstilt-backup"), "mine");
}

#[test]
fn a_plot_replaces_only_a_plot() {
    let sandbox = Sandbox::new();
    sandbox.write("sample.csv", UNBALANCED);
    for (name, content) in [("notes.csv", &b"mine"[..]), ("photo.png", b"\x89PNG\r\n\x1a\nmine")] {
        sandbox.write(name, content);
        sandbox.run(&format!("cdf sample.csv --plot {name}")).fails(1, "not replaced");
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), content);
    }

    sandbox.run("cdf sample.csv --plot plot.png").succeeds();
    let first = fs::read(sandbox.path("plot.png")).unwrap();
    sandbox.run("cdf sample.csv --mu0 17 --plot plot.png").succeeds();
    assert!(fs::read(sandbox.path("plot.png")).unwrap() != first);
}
