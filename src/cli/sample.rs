//! `rsstilt sample`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ArgGroup;
use serde::Serialize;
use serde_json::json;

use crate::cli::by_eye;
use crate::cli::destination::check_output;
use crate::cli::options::usage;
use crate::cli::output::{print, spreadsheet_text};
use crate::cli::source::FormatFlags;
use crate::foundation::caution::{Caution, Code};
use crate::foundation::digits::exact;
use crate::input::sample::units::{read_frame, read_list};
use crate::input::words::{FRAME_SHEET_NAMES, LATER_FRAME_SHEET_NAMES};
use crate::numeric::math::mean;
use crate::render::files::write_atomically;
use crate::render::{console, text};
use crate::sampling::by_eye::{FIELD_RULES, sets_by_eye};
use crate::sampling::design::{Design, parse_counts};
use crate::sampling::selection::{Selection, select_top_up};
use crate::sampling::streams::DEFAULT_SEED;

/// Choose the units to measure: from a frame by a cheap column, or in the field by eye
#[derive(clap::Args)]
#[command(
    after_help = "With --ranker the CSV lists each chosen unit's row (1 is the frame's first data row), rank, ranker and value,
then the set size and the ranker's mean in the frame, with which `estimate` is more precise.
For ranking by eye it has a row for each set, with the rank to measure. Fill in the values, and run
`rsstilt estimate`.

Examples:
  rsstilt sample --design 3,3,3 --seed random --out field.csv
  rsstilt sample plots.csv --by-eye --id plot --design 3,3,3 --out field.csv
  rsstilt sample plots.csv --ranker height --id plot --design 3,3,3 --out field.csv
  rsstilt sample data/biomass.csv --ranker carbon --value HHV --design 5,5,5 | rsstilt test - --mu0 19"
)]
#[command(group(ArgGroup::new("ranking").args(["ranker", "by_eye"])))]
pub struct Arguments {
    /// The frame, one row for each unit; - for standard input. Without one, the sets are ranked by eye
    #[arg(requires = "ranking")]
    file: Option<PathBuf>,
    /// The column that ranks each set
    #[arg(long, value_name = "COL", requires = "file")]
    ranker: Option<String>,
    /// List each set's units, to be ranked in the field
    #[arg(long)]
    by_eye: bool,
    /// The column of measurements, if they are known already
    #[arg(long, value_name = "COL", requires = "file", conflicts_with = "by_eye")]
    value: Option<String>,
    /// A column of labels to copy [default: id, if there is one]
    #[arg(long, value_name = "COL", requires = "file")]
    id: Option<String>,
    /// How many units of each rank to measure, or D1 to D6
    #[arg(long, value_name = "M1,M2,...")]
    design: String,
    /// The units add to a sample in hand, so a rank's count may be 0 or 1
    #[arg(long)]
    top_up: bool,
    /// Seed of the draw, or `random`; the same seed gives the same sample [default: 1]
    #[arg(long, value_name = "N|random", value_parser = seed)]
    seed: Option<u64>,
    /// Write to a new file and not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    format: FormatFlags,
}

fn seed(text: &str) -> Result<u64, String> {
    if text.eq_ignore_ascii_case("random") {
        // Short enough to note down, and exact in any program that reads the JSON.
        return getrandom::u32()
            .map(u64::from)
            .map_err(|error| format!("the system gave no random number: {error}"));
    }
    text.parse().map_err(|_| "give a whole number from 0 up, or `random`".into())
}

#[derive(Serialize)]
struct Chosen {
    row: usize,
    id: Option<String>,
    rank: usize,
    ranker: f64,
    value: Option<f64>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { file, ranker, design, out, .. } = arguments;
    let seed = arguments.seed.unwrap_or(DEFAULT_SEED);
    let counts = if arguments.top_up {
        parse_counts(design)
    } else {
        design.parse().map(|design: Design| design.counts().to_vec())
    };
    let design = &counts.map_err(|error| usage(format!("--design: {error}")))?;
    check_output(out.as_deref(), file.as_deref().unwrap_or(Path::new("-")))?;
    if let Some(path) = out.as_ref().filter(|path| path.exists()) {
        anyhow::bail!(
            "{} exists, and may hold measurements; remove it or choose another name",
            path.display()
        );
    }
    let bytes = match file.as_deref().zip(ranker.as_deref()) {
        Some((file, ranker)) => by_ranker(arguments, file, ranker, design, seed)?,
        None => for_eye(arguments, design, seed)?,
    };
    out.as_ref().map_or_else(|| print(&bytes), |path| write_atomically(path, &bytes))
}

fn for_eye(arguments: &Arguments, design: &[usize], seed: u64) -> Result<Vec<u8>> {
    let (rows, reading) = match &arguments.file {
        None => (by_eye::rows(&sets_by_eye(design, None, seed).map_err(usage)?, &[]), None),
        Some(file) => {
            let expected: Vec<&str> = arguments.id.as_deref().into_iter().chain(["id"]).collect();
            let (rows, reading) = arguments.format.read(file, &expected, |sheet, reading| {
                let frame = read_list(sheet, arguments.id.as_deref(), reading)?;
                Ok(by_eye::rows(&sets_by_eye(design, Some(frame.len()), seed)?, &frame))
            })?;
            console::note(text::labelled(&reading.lines()).trim_end());
            (rows, Some(reading))
        }
    };
    let n = rows.len();
    let set_size = design.len();
    console::note(&format!("listed {n} sets of {set_size} to rank by eye, with seed {seed}"));
    if arguments.seed.is_none() {
        console::note(
            "the default seed gives the same sheet every time; for a new survey give --seed random",
        );
    }
    console::note(&by_eye::rules());
    if !arguments.json {
        return by_eye::as_csv(&rows, set_size);
    }
    let warnings = reading.as_ref().map_or(&[][..], |reading| &reading.warnings);
    let output = json!({
        "n": n, "set_size": set_size, "design": design, "seed": seed,
        "sets": rows, "rules": FIELD_RULES, "warnings": Caution::texts(warnings), "read_as": reading,
        "cautions": warnings,
    });
    Ok(text::json(&output)?.into_bytes())
}

fn by_ranker(
    arguments: &Arguments,
    file: &Path,
    ranker: &str,
    design: &[usize],
    seed: u64,
) -> Result<Vec<u8>> {
    let Arguments { value, id, .. } = arguments;
    let ((chosen, ranker_mean), mut reading) = arguments.format.read(file, &[ranker], |sheet, reading| {
        let units = read_frame(sheet, ranker, value.as_deref(), id.as_deref(), reading)?;
        let rankers: Vec<f64> = units.iter().map(|unit| unit.ranker).collect();
        let selections = select_top_up(&rankers, design, seed)?;
        let describe = |selection: &Selection| {
            let unit = &units[selection.unit];
            Chosen {
                row: unit.row,
                id: unit.id.map(String::from),
                rank: selection.rank,
                ranker: unit.ranker,
                value: unit.value,
            }
        };
        Ok((selections.iter().map(describe).collect::<Vec<_>>(), mean(&rankers)))
    })?;
    console::note(text::labelled(&reading.lines()).trim_end());
    let n = chosen.len();
    let set_size = design.len();
    console::note(&format!("chose {n} units, each from its own set of {set_size}, with seed {seed}"));
    if arguments.seed.is_none() {
        console::note("the default seed picks the same rows every time; for a new survey give --seed random");
    }
    let unmeasured = chosen.iter().filter(|unit| unit.value.is_none()).count();
    if value.is_some() && unmeasured > 0 {
        let warning = format!("{unmeasured} of the chosen units have a missing value, left blank");
        console::warn(&warning);
        reading.warn(Code::MissingValues, warning);
    }

    if !arguments.json {
        return as_csv(&chosen, set_size, ranker_mean);
    }
    let output = json!({
        "n": n, "set_size": set_size, "design": design, "seed": seed,
        "units": chosen, "warnings": Caution::texts(&reading.warnings), "read_as": reading,
        "cautions": reading.warnings, "ranker_mean": ranker_mean,
    });
    Ok(text::json(&output)?.into_bytes())
}

fn as_csv(chosen: &[Chosen], set_size: usize, ranker_mean: f64) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let has_ids = chosen.iter().any(|unit| unit.id.is_some());
    writer.write_record(
        FRAME_SHEET_NAMES.into_iter().chain(LATER_FRAME_SHEET_NAMES).filter(|name| has_ids || *name != "id"),
    )?;
    for unit in chosen {
        let numbers = [
            unit.rank.to_string(),
            exact(unit.ranker),
            unit.value.map(exact).unwrap_or_default(),
            set_size.to_string(),
            exact(ranker_mean),
        ];
        writer.write_record(
            [unit.row.to_string()].into_iter().chain(unit.id.as_deref().map(spreadsheet_text)).chain(numbers),
        )?;
    }
    Ok(writer.into_inner()?)
}
