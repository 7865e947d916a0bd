//! The real populations that are compiled in.

use anyhow::Result;

use crate::numeric::math::mean;
use crate::paper::shared::scenario::NamedScenario;
use crate::render::frame::Frame;
use crate::simulation::population::Population;

/// Heating values, with a long upper tail and a few very low values.
pub const BIOMASS: &str = include_str!("../../../data/biomass.csv");
/// Four populations that were chosen after `shape` was fixed.
pub const HELD_OUT: &str = include_str!("../../../data/held-out.csv");

/// Three with heavy tails, which were chosen after every interval was fixed and before any was tried on them.
pub const HEAVY_TAILS: &str = include_str!("../../../data/heavy-tails.csv");

/// One population, ranked in two ways.
pub struct RealPopulation {
    pub name: String,
    pub ranked_perfectly: Population,
    pub ranked_by_ranker: Population,
}

impl RealPopulation {
    /// The values, and the ranker of each.
    pub fn columns(&self) -> (Vec<f64>, Vec<f64>) {
        match &self.ranked_by_ranker {
            Population::Finite(finite) => finite.units().unzip(),
            Population::Named(_) => Default::default(),
        }
    }

    pub fn skewness(&self) -> f64 {
        let population = &self.ranked_by_ranker;
        let cube = |value: &f64| ((value - population.mean()) / population.variance().sqrt()).powi(3);
        mean(&self.columns().0.iter().map(cube).collect::<Vec<_>>())
    }

    fn new(name: &str, units: &Frame, value: &str, ranker: &str) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            ranked_perfectly: Population::finite(units.numbers(value)?, None)?,
            ranked_by_ranker: Population::finite(units.numbers(value)?, Some(units.numbers(ranker)?))?,
        })
    }

    /// Every design under perfect ranking, and then under the ranker, which is called `imperfect`.
    pub fn scenarios(&self, imperfect: &str, designs: &[&str]) -> Result<Vec<NamedScenario>> {
        let mut scenarios = Vec::new();
        for (ranking, population) in
            [("perfect", &self.ranked_perfectly), (imperfect, &self.ranked_by_ranker)]
        {
            for design in designs {
                scenarios.push(NamedScenario::new(&self.name, ranking, design, population)?);
            }
        }
        Ok(scenarios)
    }
}

pub fn biomass() -> Result<RealPopulation> {
    RealPopulation::new("biomass", &Frame::from_csv(BIOMASS.as_bytes())?, "HHV", "carbon")
}

pub fn held_out() -> Result<Vec<RealPopulation>> {
    populations_in(HELD_OUT)
}

pub fn heavy_tailed() -> Result<Vec<RealPopulation>> {
    populations_in(HEAVY_TAILS)
}

/// All eight, of which none played a part in the rules for plans from a guess or for batches.
pub fn all_real() -> Result<Vec<RealPopulation>> {
    Ok(held_out()?.into_iter().chain([biomass()?]).chain(heavy_tailed()?).collect())
}

fn populations_in(table: &str) -> Result<Vec<RealPopulation>> {
    let population =
        |units: &Frame| RealPopulation::new(&units.first("population")?, units, "value", "ranker");
    Frame::from_csv(table.as_bytes())?.groups(&["population"])?.iter().map(population).collect()
}
