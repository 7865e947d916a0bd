//! The tutorial's commands, run as written, print what it shows.

use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, Sandbox, finish, in_project};

#[test]
fn the_tutorial_is_true() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("data")).unwrap();
    std::fs::copy(in_project("data/biomass.csv"), sandbox.path("data/biomass.csv")).unwrap();
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());

    let tutorial = std::fs::read_to_string(in_project("docs/tutorial.md")).unwrap();
    let steps: Vec<&str> =
        tutorial.split("```console\n$ ").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(steps.len() >= 5);
    for step in steps {
        let step = step.replace("\\\n", "");
        let (command, shown) = step.split_once('\n').unwrap();
        let mut shell = Command::new("sh");
        shell.current_dir(sandbox.path("")).env("PATH", &path).args(["-c", &format!("exec 2>&1; {command}")]);
        assert_eq!(finish(&mut shell, b"").succeeds().stdout, shown, "{command}");
    }
}
