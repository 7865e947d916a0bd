//! The manual's commands, run as written, print what it shows.

use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, Sandbox, finish, in_project};

#[test]
fn the_tutorial_is_true() {
    assert!(run_steps("docs/tutorial.md") >= 8);
}

#[test]
fn the_readme_shows_real_output() {
    assert_eq!(run_steps("README.md"), 1);
}

/// Returns how many there were.
fn run_steps(page: &str) -> usize {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("data")).unwrap();
    for file in ["data/biomass.csv", "data/penguins-by-eye.csv", "data/held-out.csv"] {
        std::fs::copy(in_project(file), sandbox.path(file)).unwrap();
    }
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());

    let tutorial = std::fs::read_to_string(in_project(page)).unwrap();
    let steps: Vec<&str> =
        tutorial.split("```console\n$ ").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    for step in &steps {
        let step = step.replace("\\\n", "");
        let (command, shown) = step.split_once('\n').unwrap();
        let mut shell = Command::new("sh");
        shell.current_dir(sandbox.path("")).env("PATH", &path).args(["-c", &format!("exec 2>&1; {command}")]);
        assert_eq!(finish(&mut shell, b"").succeeds().stdout, shown, "{command}");
    }
    steps.len()
}
