//! The flags that say where a user's data are, and reading them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use encoding_rs::Encoding;
use serde::Serialize;
use serde_json::json;

use crate::cli::options::{one_of, usage};
use crate::cli::output::{Line, Quantity, inference_lines, print, print_json};
use crate::foundation::caution::Caution;
use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::survey::answer::Answer;
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::DecimalMark;
use crate::input::file::bytes::{display_name, read_bytes};
use crate::input::file::open::parse;
use crate::input::format::{DetectionLimit, Filter, Format, Layout, RowRange, SampleColumns};
use crate::input::read_as::ReadAs;
use crate::input::sample::groups::{GroupSample, Wanted, read_groups};
use crate::input::sample::table::read_sample;
use crate::input::sheet::Sheet;
use crate::render::{console, text};
use crate::sampling::measurements::Measurements;

#[derive(Args, Clone)]
#[command(next_help_heading = "File (detected unless stated)")]
pub struct FormatFlags {
    /// What separates cells
    #[arg(long, value_parser = one_of(Delimiter::ALL, Delimiter::name))]
    delimiter: Option<Delimiter>,
    /// The decimal mark
    #[arg(long, value_parser = one_of(DecimalMark::ALL, DecimalMark::name))]
    decimal: Option<DecimalMark>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Further codes for a missing value, like -999
    #[arg(long, value_name = "CODE,...", value_delimiter = ',', allow_hyphen_values = true)]
    missing: Vec<String>,
    /// Use only the rows with this label, or with COL!=TEXT those without it; may be repeated
    #[arg(long = "where", value_name = "COL=TEXT")]
    filters: Vec<Filter>,
    /// Leave out these rows, numbered as an editor shows them, like 7,19-21
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    drop_rows: Vec<RowRange>,
    /// Read these rows as data, though they look like totals or means
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    keep_rows: Vec<RowRange>,
    /// The row that holds the column names; 0 if none does
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// The encoding of a text file, like windows-1250 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The limit of non-detects that do not state their own, such as ND; or a column with each row's limit
    #[arg(long, value_name = "X|COL", allow_negative_numbers = true)]
    pub detection_limit: Vec<DetectionLimit>,
    #[arg(skip)]
    pub twin: Option<String>,
}

/// Only `compare` takes such a flag twice, and hands each sample its own.
fn only_one<T: Clone>(flag: &str, given: &[T]) -> Result<Option<T>> {
    if given.len() > 1 {
        return Err(usage(format!(
            "give {flag} once; `compare` takes it twice for two files, sheets or columns"
        )));
    }
    Ok(given.first().cloned())
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    // Python and R spell some names with other punctuation: latin-1, utf_8.
    let spellings = [
        name.to_owned(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
        name.replace("cp", "windows-"),
    ];
    let known = spellings.iter().find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()));
    known.ok_or("give a name like utf-8, utf-16le, windows-1250, iso-8859-2, macintosh, shift_jis or gbk")
}

impl FormatFlags {
    fn open(&self, path: &Path, expected: &[&str], takes_answers: bool) -> Result<Sheet> {
        read_bytes(path)
            .and_then(|bytes| self.parse(bytes, expected, takes_answers))
            .with_context(|| display_name(path))
    }

    fn parse(&self, bytes: Vec<u8>, expected: &[&str], takes_answers: bool) -> Result<Sheet> {
        let format = Format {
            delimiter: self.delimiter,
            decimal: self.decimal,
            encoding: self.encoding,
            sheet: self.sheet.clone(),
            header_row: self.header_row,
            missing: self.missing.clone(),
            filters: self.filters.clone(),
            keep_rows: self.keep_rows.clone(),
            drop_rows: self.drop_rows.clone(),
            takes_answers,
            detection_limit: only_one("--detection-limit", &self.detection_limit)?,
            twin: self.twin.clone(),
            keeps_ranked_rows: false,
        };
        parse(bytes, &format, expected)
    }

    /// Hands the file's sheet to `read`, and warns of all that was skipped or assumed.
    pub fn read<T>(
        &self,
        path: &Path,
        expected: &[&str],
        read: impl FnOnce(&Sheet, &mut ReadAs) -> Result<T>,
    ) -> Result<(T, ReadAs)> {
        let sheet = self.open(path, expected, false)?;
        let mut reading = sheet.reading.clone();
        let result = read(&sheet, &mut reading);
        // They come before any error, which they may explain.
        console::warn_all(&reading.warnings);
        Ok((result.with_context(|| display_name(path))?, reading))
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Sample")]
pub struct SampleFlags {
    /// The column of ranks, by name or position [default: rank]
    #[arg(long, value_name = "COL")]
    pub rank: Vec<String>,
    /// The column of measurements [default: value, y, or the only other numeric column]
    #[arg(long, value_name = "COL")]
    pub value: Option<String>,
    /// The column that says which values form a cycle, for liu [default: cycle, if there is one]
    #[arg(long, value_name = "COL")]
    cycle: Option<String>,
    /// The number of units ranked in each set [default: the column set_size, or the highest rank present]
    #[arg(long, value_name = "K")]
    pub set_size: Option<usize>,
    /// long: a row for each value; wide: a column for each rank; transposed: a row for each rank
    #[arg(long, value_parser = one_of(Layout::ALL, Layout::name))]
    layout: Option<Layout>,
    /// The order of named ranks, from the lowest up, like poor,fair,good
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    rank_order: Vec<String>,
    /// The column that says how many units each row stands for
    #[arg(long, value_name = "COL")]
    frequency: Option<String>,
    /// The column that marks non-detects: COL if it holds <, ND or U; COL=TEXT for any other label, like
    /// AsCen=TRUE; or none [default: the one that plainly does]
    #[arg(long, value_name = "COL[=TEXT]")]
    pub marks: Vec<String>,
    #[command(flatten)]
    pub format: FormatFlags,
}

/// What a command wants of its sample beyond values and ranks.
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    pub ranker: Option<&'a str>,
    pub empty_ranks: bool,
    /// Yes and no as 1 and 0.
    pub answers: bool,
    pub other_ranks: &'a [String],
    /// The ranker and its mean, if a frame's field sheet has them.
    pub frame_mean: bool,
    /// Whether the analysis assumes that no unit was drawn twice.
    pub distinct_units: bool,
}

pub struct LoadedSample {
    pub data: Measurements,
    pub reading: ReadAs,
    pub name: String,
}

impl SampleFlags {
    fn columns(&self, extras: Extras) -> SampleColumns {
        SampleColumns {
            rank: self.rank.first().cloned(),
            value: self.value.clone(),
            cycle: self.cycle.clone(),
            ranker: extras.ranker.map(String::from),
            frequency: self.frequency.clone(),
            marks: self.marks.first().cloned(),
            other_ranks: extras.other_ranks.to_vec(),
            layout: self.layout,
            set_size: self.set_size,
            rank_order: self.rank_order.clone(),
            allows_empty_ranks: extras.empty_ranks,
            is_meant_wide: false,
            reads_frame_mean: extras.frame_mean,
            expects_distinct_units: extras.distinct_units,
            ..SampleColumns::default()
        }
    }

    fn check_given_once(&self) -> Result<()> {
        only_one("--rank", &self.rank).and(only_one("--marks", &self.marks)).map(drop)
    }

    pub fn open(&self, path: &Path, extras: Extras) -> Result<Sheet> {
        self.check_given_once()?;
        self.format.open(path, &self.columns(extras).expected_names(), extras.answers)
    }

    /// The same for a file that is already in memory.
    pub fn parse(&self, bytes: Vec<u8>, extras: Extras) -> Result<Sheet> {
        self.check_given_once()?;
        self.format.parse(bytes, &self.columns(extras).expected_names(), extras.answers)
    }

    /// The sheet's sample, under `name`.
    pub fn take(&self, sheet: &Sheet, name: String, extras: Extras) -> Attempt<LoadedSample> {
        let mut reading = sheet.reading.clone();
        let data = read_sample(sheet, &self.columns(extras), &mut reading).with_context(|| name.clone());
        Attempt {
            warnings: reading.warnings.clone(),
            found: data.map(|data| LoadedSample { data, reading, name }),
        }
    }

    /// The sample of each group in the sheet of `file`, under its label.
    pub fn take_groups(
        &self,
        sheet: &Sheet,
        file: &str,
        by: &str,
        wanted: Wanted,
        extras: Extras,
    ) -> Attempt<Vec<LoadedSample>> {
        let mut whole = sheet.reading.clone();
        let groups = read_groups(sheet, by, wanted, &self.columns(extras), &mut whole)
            .with_context(|| file.to_owned());
        let load =
            |group: GroupSample| LoadedSample { data: group.data, reading: group.reading, name: group.label };
        Attempt {
            found: groups.map(|groups| groups.into_iter().map(load).collect()),
            warnings: whole.warnings,
        }
    }

    pub fn read(&self, path: &Path, extras: Extras) -> Result<LoadedSample> {
        Ok(self.take(&self.open(path, extras)?, display_name(path), extras).report()?.0)
    }
}

/// What may not have been read, with warnings that are not yet shown.
pub struct Attempt<T> {
    pub found: Result<T>,
    pub warnings: Vec<Caution>,
}

impl<T> Attempt<T> {
    /// Shows the warnings before any error, which they may explain.
    pub fn report(self) -> Result<(T, Vec<Caution>)> {
        console::warn_all(&self.warnings);
        Ok((self.found?, self.warnings))
    }
}

#[derive(Args)]
pub struct SampleSource {
    /// The sample as CSV, TSV, text, xlsx, xls or ods; - for standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    #[command(flatten)]
    pub flags: SampleFlags,
}

impl SampleSource {
    pub fn read(&self) -> Result<LoadedSample> {
        self.flags.read(&self.file, Extras::default())
    }
}

impl LoadedSample {
    pub fn set_size_inferred(&self) -> bool {
        !self.reading.states_set_size
    }

    pub fn lines(&self) -> Vec<Line> {
        [vec![self.size_line()], self.reading.lines()].concat()
    }

    /// Always names the set size, since a top rank that was never measured cannot be seen.
    pub fn size_line(&self) -> Line {
        let counts: Vec<String> = self.data.counts().iter().map(usize::to_string).collect();
        let origin = if self.set_size_inferred() { " (inferred; state it with --set-size)" } else { "" };
        let size = format!(
            "{} values, set size {}{origin}, design {}",
            self.data.units().len(),
            counts.len(),
            counts.join(",")
        );
        ("Sample", size)
    }

    /// Names the file in an error about its data.
    pub fn blame<T>(&self, result: Result<T, Error>) -> Result<T> {
        result.with_context(|| self.name.clone())
    }

    /// The `result` as JSON, with how the file was read and the reader's warnings before its own.
    pub fn print_json(&self, result: &impl Serialize, mut more: serde_json::Value) -> Result<()> {
        more["set_size_inferred"] = self.set_size_inferred().into();
        print_json(&with_reading(result, more, &self.reading.warnings, &self.reading)?)
    }

    /// Warns of what `answer` warns of, and prints it as JSON or as text.
    pub fn print_answer(
        &self,
        answer: &Answer,
        quantity: Quantity,
        options: &Options,
        json: Option<serde_json::Value>,
    ) -> Result<()> {
        console::warn_all(&answer.warnings);
        if let Some(more) = json {
            return self.print_json(answer, more);
        }
        let mut lines = self.lines();
        lines.extend(inference_lines(quantity, answer.method, &answer.inference, answer.null, options));
        print(text::labelled(&lines))
    }
}

/// The fields of `result`, then those of `more`, then `read_as`.
pub fn with_reading(
    result: &impl Serialize,
    more: serde_json::Value,
    warnings: &[Caution],
    read_as: &impl Serialize,
) -> Result<serde_json::Value> {
    let mut output = serde_json::to_value(result)?;
    for (name, value) in more.as_object().into_iter().flatten() {
        output[name] = value.clone();
    }
    let mut put_first = |field: &str, first: Vec<serde_json::Value>| {
        let own = output[field].as_array().cloned().unwrap_or_default();
        output[field] = first.into_iter().chain(own).collect();
    };
    put_first("warnings", warnings.iter().map(|warning| json!(warning.text)).collect());
    put_first("cautions", warnings.iter().map(|warning| json!(warning)).collect());
    output["read_as"] = serde_json::to_value(read_as)?;
    put_later_fields_last(&mut output);
    Ok(output)
}

/// Released fields keep their order, though the command line adds some of them to the library's.
pub fn put_later_fields_last(output: &mut serde_json::Value) {
    let Some(fields) = output.as_object_mut() else { return };
    for name in ["cautions", "recommended", "l_skewness", "goal", "skewness", "assumption", "cheaper_way"] {
        // In `test`, the name of the recommended method is a released field.
        let is_released = name == "recommended" && fields.contains_key("tests");
        if !is_released && let Some(value) = fields.shift_remove(name) {
            fields.insert(name.into(), value);
        }
    }
}
