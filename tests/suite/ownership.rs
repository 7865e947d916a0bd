//! Files that are not ours, and folders that two runs share.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Command, Stdio};

use crate::support::{BINARY, SMALL, Sandbox, UNBALANCED, contents, finish};

/// Starts a long run, and returns once its first stage is done.
fn under_way(command: &mut Command) -> Child {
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
    sandbox.run(&format!("paper tilting size-power {SMALL} --seed 2")).succeeds();
}

#[test]
fn an_interrupted_verify_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL}")).succeeds();
    fs::create_dir(sandbox.path("temporary")).unwrap();
    let before = contents(&sandbox.path(""));
    let mut child =
        under_way(sandbox.command("verify --replicates 50000").env("TMPDIR", sandbox.path("temporary")));
    assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 1);
    finish(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]), b"").succeeds();
    assert!(!child.wait().unwrap().success());
    assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 0);
    assert!(contents(&sandbox.path("")) == before);
}

#[test]
fn verify_under_nohup_survives_a_hang_up_and_still_cleans_up() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL}")).succeeds();
    fs::create_dir(sandbox.path("temporary")).unwrap();
    for (signal, survives) in [("HUP", true), ("TERM", false)] {
        let mut nohup = Command::new("nohup");
        nohup.args([BINARY, "verify"]).current_dir(sandbox.path("")).env("TMPDIR", sandbox.path("temporary"));
        let mut child = under_way(&mut nohup);
        finish(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]), b"").succeeds();
        assert_eq!(child.wait().unwrap().success(), survives, "{signal}");
        assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 0);
    }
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
fn a_plot_replaces_only_a_plot_and_keeps_its_link_and_mode() {
    let sandbox = Sandbox::new();
    sandbox.write("sample.csv", UNBALANCED);
    for (name, content) in [("notes.csv", &b"mine"[..]), ("photo.png", b"\x89PNG\r\n\x1a\nmine")] {
        sandbox.write(name, content);
        sandbox.run(&format!("cdf sample.csv --plot {name}")).fails(1, "not replaced");
        assert_eq!(fs::read(sandbox.path(name)).unwrap(), content);
    }

    sandbox.run("cdf sample.csv --plot plot.png").succeeds();
    let first = fs::read(sandbox.path("plot.png")).unwrap();
    fs::set_permissions(sandbox.path("plot.png"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("plot.png", sandbox.path("link.png")).unwrap();
    sandbox.run("cdf sample.csv --mu0 17 --plot link.png").succeeds();
    assert!(sandbox.path("link.png").is_symlink() && fs::read(sandbox.path("plot.png")).unwrap() != first);
    assert_eq!(fs::metadata(sandbox.path("plot.png")).unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(target_os = "linux")]
#[test]
fn a_memory_limit_gives_an_answer_or_is_named() {
    let limited = |script: &str| {
        let mut shell = Command::new("sh");
        shell.current_dir(crate::support::in_project("tests/data")).env("RSSTILT", BINARY);
        finish(
            shell
                .args(["-c", &format!("ulimit -v 2000000; {script} --mu0 3 --method wt --threads 2 --json")]),
            b"",
        )
    };
    assert_eq!(limited("\"$RSSTILT\" test far-column.xlsx").json()["n"], 20_000);
    limited("yes 1,2 | \"$RSSTILT\" test -").fails(1, "limit");
}
