//! Signals, links, modes and memory limits.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::ownership::under_way;
use crate::support::{BINARY, SMALL, Sandbox, UNBALANCED, contents, finish};

#[test]
fn an_interrupted_verify_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL}")).succeeds();
    fs::create_dir(sandbox.path("temporary")).unwrap();
    let before = contents(&sandbox.path(""));
    let mut child =
        under_way(sandbox.command("verify --replicates 50000").env("TMPDIR", sandbox.path("temporary")));
    assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 1);
    // If the tests are themselves a background job, every child rightly ignores an interrupt.
    let is_ignored = Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success();
    let signal = if is_ignored { "TERM" } else { "INT" };
    finish(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]), b"").succeeds();
    assert!(!child.wait().unwrap().success());
    assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 0);
    assert!(contents(&sandbox.path("")) == before);
}

#[test]
#[cfg(target_os = "linux")]
fn verify_in_a_background_job_survives_an_interrupt_and_still_cleans_up() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("paper {SMALL}")).succeeds();
    fs::create_dir(sandbox.path("temporary")).unwrap();
    for (signal, survives) in [("INT", true), ("TERM", false)] {
        let mut job = Command::new("sh");
        job.args(["-c", "trap '' INT; exec \"$0\" verify", BINARY]);
        let mut child = under_way(job.current_dir(sandbox.path("")).env("TMPDIR", sandbox.path("temporary")));
        finish(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]), b"").succeeds();
        assert_eq!(child.wait().unwrap().success(), survives, "{signal}");
        assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 0);
    }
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
fn a_plot_keeps_its_link_and_mode() {
    let sandbox = Sandbox::new();
    sandbox.write("sample.csv", UNBALANCED);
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
