//! Where the two samples of a comparison are: two files, groups, sheets or columns.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{ArgGroup, Args};

use crate::cli::options::usage;
use crate::cli::source::{Attempt, Extras, LoadedSample, SampleFlags};
use crate::foundation::caution::Caution;
use crate::foundation::digits::printable;
use crate::input::file::bytes::{display_name, read_bytes};
use crate::input::sample::groups::Wanted;

#[derive(Args)]
#[command(next_help_heading = "The two samples")]
#[command(group(ArgGroup::new("pair").args(["second", "by", "sheets", "values"]).required(true).multiple(true)))]
pub struct PairSource {
    /// The first sample, or both; - for standard input
    #[arg(value_name = "FILE")]
    first: PathBuf,
    /// The second sample
    #[arg(value_name = "OTHER", conflicts_with = "by")]
    second: Option<PathBuf>,
    /// The column whose two labels tell the samples apart
    #[arg(long, value_name = "COL")]
    by: Option<String>,
    /// The sheet of each sample
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with_all = ["by", "sheet"])]
    sheets: Vec<String>,
    /// The column of each sample's values, measured on different units
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with_all = ["by", "value"])]
    values: Vec<String>,
    #[command(flatten)]
    flags: SampleFlags,
}

struct File {
    name: String,
    bytes: Vec<u8>,
}

impl File {
    fn read(path: &Path) -> Result<Self> {
        let name = display_name(path);
        Ok(Self { bytes: read_bytes(path).with_context(|| name.clone())?, name })
    }
}

impl PairSource {
    /// The two samples, and the warnings of their reading.
    pub fn read(&self, extras: Extras) -> Result<(Vec<LoadedSample>, Vec<Caution>)> {
        self.check()?;
        let paths = std::iter::once(&self.first).chain(&self.second);
        let files = paths.map(|path| File::read(path)).collect::<Result<Vec<_>>>()?;
        // Yes and no count only where there are no numbers, so that no stray `N` is read as 0.
        let mut attempt = self.attempt(&files, extras);
        if !attempt.as_ref().is_ok_and(|attempt| attempt.found.is_ok())
            && let Ok(answers) = self.attempt(&files, Extras { answers: true, ..extras })
            && answers
                .found
                .as_ref()
                .is_ok_and(|samples| samples.iter().all(|sample| sample.data.is_binary()))
        {
            attempt = Ok(answers);
        }
        attempt?.report()
    }

    fn check(&self) -> Result<()> {
        if self.first == Path::new("-") && self.second.as_deref() == Some(Path::new("-")) {
            return Err(usage(
                "standard input can hold only one of the two files; use --by for two groups in one",
            ));
        }
        for (flag, names) in [("--sheets", &self.sheets), ("--values", &self.values)] {
            if !names.is_empty() && names.len() != 2 {
                return Err(usage(format!("{flag} takes two names, like {flag} east,west")));
            }
        }
        if !self.values.is_empty() && matches!(&self.flags.marks[..], [only] if only != "none") {
            return Err(usage(
                "--marks names one column, but --values has two; give --marks twice, for the first and then the second, or none for one without",
            ));
        }
        let differ = |names: &[String]| names.first() != names.last();
        if self.second.is_none() && self.by.is_none() && !differ(&self.sheets) && !differ(&self.values) {
            return Err(usage("the two samples are the same; name two different sheets or columns"));
        }
        Ok(())
    }

    fn attempt(&self, files: &[File], extras: Extras) -> Result<Attempt<Vec<LoadedSample>>> {
        let Some(by) = &self.by else {
            let first = self.attempt_side(&files[0], 0, extras)?;
            let second = self.attempt_side(&files[files.len() - 1], 1, extras)?;
            let found = [first.found, second.found].into_iter().collect();
            return Ok(Attempt { found, warnings: [first.warnings, second.warnings].concat() });
        };
        let file = &files[0];
        let sheet = self.flags.parse(file.bytes.clone(), extras).with_context(|| file.name.clone())?;
        let mut attempt = self.flags.take_groups(&sheet, &file.name, by, Wanted::Two, extras);
        for sample in attempt.found.iter_mut().flatten() {
            sample.name = printable(&format!("{by} = {}", sample.name));
        }
        Ok(attempt)
    }

    /// The first sample for `side` 0, and the second for 1.
    fn attempt_side(&self, file: &File, side: usize, extras: Extras) -> Result<Attempt<LoadedSample>> {
        let mut flags = self.flags.clone();
        let mut name = file.name.clone();
        keep_own(&mut flags.rank, side);
        keep_own(&mut flags.marks, side);
        keep_own(&mut flags.format.detection_limit, side);
        if let Some(sheet) = self.sheets.get(side) {
            flags.format.sheet = Some(sheet.clone());
            name += &format!(", sheet {}", printable(sheet));
        }
        if let Some(value) = self.values.get(side) {
            flags.value = Some(value.clone());
            flags.format.twin = self.values.get(1 - side).cloned();
            name += &format!(", column {}", printable(value));
        }
        let sheet = flags.parse(file.bytes.clone(), extras).with_context(|| file.name.clone())?;
        let mut attempt = flags.take(&sheet, name.clone(), extras);
        attempt.warnings = attempt.warnings.into_iter().map(|warning| warning.about(&name)).collect();
        Ok(attempt)
    }
}

/// A flag that is given twice is for each sample in turn.
fn keep_own<T>(given: &mut Vec<T>, side: usize) {
    if given.len() == 2 {
        given.remove(1 - side);
    }
}
