//! Fetching the lamb records.

use std::process::Command;

use crate::support::{Sandbox, contents, finish, in_project, lamb_records};

#[test]
fn make_lambs_keeps_only_the_right_file() {
    let sandbox = Sandbox::new();
    let make = |source: &std::path::Path, optional: &str| {
        let url = format!("LAMBS_URL=file://{}", source.display()).replace(' ', "%20");
        let file = format!("LAMBS_FILE={}", sandbox.path("fetched.csv").display());
        finish(Command::new("make").current_dir(in_project("")).args(["lambs", &url, &file, optional]), b"")
    };
    let fetch = |source: &std::path::Path| make(source, "LAMBS_OPTIONAL=");
    // `make test` needs no curl, and without it there is just the message to check.
    if Command::new("curl").arg("--version").output().is_err() {
        fetch(&sandbox.path("any.csv")).fails(2, "needs curl");
        return;
    }
    sandbox.write("wrong.csv", "1,2,3\n");
    fetch(&sandbox.path("wrong.csv")).fails(2, "has sha256");
    fetch(&sandbox.path("absent.csv")).fails(2, "cannot fetch");
    make(&sandbox.path("wrong.csv"), "LAMBS_OPTIONAL=yes").fails(2, "has sha256");
    assert!(
        make(&sandbox.path("absent.csv"), "LAMBS_OPTIONAL=yes").succeeds().stdout.contains("::warning::")
    );
    assert_eq!(contents(&sandbox.path("")).len(), 1);
    if let Some(records) = lamb_records() {
        fetch(&records).succeeds();
        assert!(std::fs::read(sandbox.path("fetched.csv")).unwrap() == std::fs::read(records).unwrap());
    }
}
