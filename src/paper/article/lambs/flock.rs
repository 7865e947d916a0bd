//! The lambs' three weights, and the populations made of them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::input::file::bytes::{display_name, read_bytes};
use crate::paper::shared::article::LAMB_RANKINGS;
use crate::paper::shared::scenario::NamedScenario;
use crate::render::files::sha256;
use crate::simulation::population::Population;

/// The records at the commit that `make lambs` pins.
pub const RECORDS_SHA256: &str = "4e5a6421629e4429f12b185937cfde64a1893aa08ff486f216e9e686930d9ee4";
/// The outputs made from the real records have a stamp of their own, so they can outlive a run.
pub const RECORDS_PART: &str = "lamb-records";

/// Weights in kilograms, one of each for every lamb.
pub struct Flock {
    pub(super) name: &'static str,
    pub(super) seven_month: Vec<f64>,
    pub(super) birth: Vec<f64>,
    pub(super) mother: Vec<f64>,
}

/// Reads the real records. Any other file is refused, since its results would pass for theirs.
pub fn read_records(path: &Path) -> Result<Vec<u8>> {
    let named = || format!("the lamb records {}", display_name(path));
    let bytes = read_bytes(path).with_context(named)?;
    let found = sha256(&bytes);
    ensure!(
        found == RECORDS_SHA256,
        "{}: their sha256 is {found}, not {RECORDS_SHA256}; `make lambs` fetches the right file, and \
         `rsstilt simulate` takes other populations",
        named()
    );
    Ok(bytes)
}

impl Flock {
    /// From what [`read_records`] returns.
    pub fn of_records(bytes: &[u8]) -> Result<Self> {
        let mut flock =
            Self { name: "lambs", seven_month: Vec::new(), birth: Vec::new(), mother: Vec::new() };
        for record in csv::Reader::from_reader(bytes).deserialize() {
            let [birth, mother, seven_month]: [f64; 3] = record?;
            flock.birth.push(birth);
            flock.mother.push(mother);
            flock.seven_month.push(seven_month);
        }
        Ok(flock)
    }

    pub fn scenario(&self, ranking: &str, design_name: &str) -> Result<NamedScenario> {
        let rankers = match ranking {
            "perfect" => None,
            "birth-weight" => Some(self.birth.clone()),
            "mother-weight" => Some(self.mother.clone()),
            _ => bail!("the lambs' rankings are {}, not {ranking:?}", LAMB_RANKINGS.join(", ")),
        };
        let population = Population::finite(self.seven_month.clone(), rankers)?;
        NamedScenario::new(self.name, ranking, design_name, &population)
    }
}
