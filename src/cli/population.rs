//! A population by name or from a file.

use std::path::Path;

use anyhow::{Result, bail};

use crate::cli::options::usage;
use crate::cli::source::FormatFlags;
use crate::input::read_as::ReadAs;
use crate::input::sample::units::read_population;
use crate::sampling::family::Family;
use crate::simulation::population::Population;

/// The population, and how its file was read if it has one.
pub fn load_population(
    name: &Path,
    value: Option<&str>,
    ranker: Option<&str>,
    format: &FormatFlags,
) -> Result<(Population, Option<ReadAs>)> {
    match name.to_string_lossy().parse::<Family>() {
        Ok(_) if value.or(ranker).is_some() => {
            Err(usage("--value and --ranker apply to a population file, not to a named population"))
        }
        Ok(family) => Ok((Population::Named(family), None)),
        Err(error) if !name.exists() && name != Path::new("-") => {
            bail!("--population {error}, and no file has that name")
        }
        Err(_) => {
            let expected: Vec<&str> = value.into_iter().chain(ranker).collect();
            let (population, reading) = format
                .read(name, &expected, |sheet, reading| read_population(sheet, value, ranker, reading))?;
            Ok((population, Some(reading)))
        }
    }
}
