//! Running the binary, and reading what it writes.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_rsstilt");
pub const UNBALANCED: &str = include_str!("../data/unbalanced.csv");

/// A scale at which the whole paper is quick.
pub const SMALL: &str = "--replicates 20 --resamples 60";

/// The binary, started by the emulator that `RSSTILT_TEST_RUNNER` names, if any.
pub fn rsstilt() -> Command {
    let Some(runner) = std::env::var_os("RSSTILT_TEST_RUNNER") else { return Command::new(BINARY) };
    let mut command = Command::new(runner);
    command.arg(BINARY);
    command
}

pub fn in_project(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// The lamb records, if `make test LAMBS=…` names them or `make lambs` has fetched them.
pub fn lamb_records() -> Option<PathBuf> {
    let named = std::env::var("RSSTILT_TEST_LAMBS").ok().filter(|path| !path.is_empty());
    named
        .map(|path| in_project(&path))
        .or(Some(in_project("data/Sheep_Weight.csv")).filter(|path| path.exists()))
}

pub struct Finished {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.succeeds().stdout).unwrap()
    }

    #[track_caller]
    pub fn fails(self, status: i32, message: &str) -> Self {
        assert_eq!(self.status, Some(status), "expected {message:?}, got {}{}", self.stdout, self.stderr);
        assert!(self.stderr.contains(message), "expected {message:?}, got {}", self.stderr);
        self
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that fails early may not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Finished {
        status: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// An empty working folder.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = rsstilt();
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Finished {
        finish(&mut self.command(arguments), b"")
    }

    /// Copies the lamb records in, if there are any, and returns the flag that names the copy.
    pub fn lambs_flag(&self) -> Option<&'static str> {
        fs::copy(lamb_records()?, self.path("lambs.csv")).unwrap();
        Some("--lambs lambs.csv")
    }
}

/// Runs the binary with `input` on its standard input.
pub fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Finished {
    finish(&mut Sandbox::new().command(arguments), input.as_ref())
}

/// Runs the binary in a folder of `tests/data`.
pub fn on_data(folder: &str, arguments: &str) -> Finished {
    let folder = in_project("tests/data").join(folder);
    finish(rsstilt().current_dir(folder).args(arguments.split_whitespace()), b"")
}

/// Every file under a folder, by its path from there.
pub fn contents(root: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files.extend(
                contents(&entry.path()).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
            );
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

pub type Record = HashMap<String, String>;

pub fn records(text: &str) -> Vec<Record> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub fn committed_results(stem: &str) -> Vec<Record> {
    records(&fs::read_to_string(in_project(&format!("paper/results/{stem}.csv"))).unwrap())
}

#[track_caller]
pub fn field(record: &Record, name: &str) -> f64 {
    record[name].parse().unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "expected {parts:?} in {text:?}");
}

/// The entry of `list` whose `method` is `name`.
#[track_caller]
pub fn by_method<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|entry| entry["method"] == name).unwrap()
}

pub fn snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(in_project("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}
