//! A scenario with the names that results files give it.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::foundation::error::Error;
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::inference::options::Options;
use crate::numeric::math::sorted;
use crate::paper::shared::article::{ALPHA, DESIGNS, FAMILIES};
use crate::paper::shared::rates::{RateKey, RateRow};
use crate::pipeline::settings::Settings;
use crate::sampling::family::Family;
use crate::simulation::population::Population;
use crate::simulation::rejection::{RejectionRate, Simulation};
use crate::simulation::replicates::Replicates;
use crate::simulation::scenario::{Noise, Scenario};
use crate::simulation::tally::Decisions;

#[derive(Clone, Serialize, Deserialize)]
pub struct Names {
    pub population: String,
    pub ranking: String,
    pub design: String,
}

#[derive(Clone)]
pub struct NamedScenario {
    pub names: Names,
    pub scenario: Scenario,
}

impl NamedScenario {
    pub fn of_family(family: Family, design: &str, noise: Noise) -> Result<Self> {
        let mut named = Self::new(family.name(), &noise.to_string(), design, &Population::Named(family))?;
        named.scenario.noise = noise;
        Ok(named)
    }

    pub fn new(name: &str, ranking: &str, design: &str, population: &Population) -> Result<Self> {
        Ok(Self {
            names: Names { population: name.into(), ranking: ranking.into(), design: design.into() },
            scenario: Scenario {
                population: population.clone(),
                design: design.parse()?,
                noise: Noise::None,
            },
        })
    }

    /// Every family with every design.
    pub fn grid(families: &[Family], designs: &[impl AsRef<str>], noise: Noise) -> Result<Vec<Self>> {
        let row = |&family| designs.iter().map(move |design| Self::of_family(family, design.as_ref(), noise));
        families.iter().flat_map(row).collect()
    }

    /// The article's three populations with its five designs.
    pub fn article(noise: Noise) -> Result<Vec<Self>> {
        Self::grid(&FAMILIES, &DESIGNS, noise)
    }

    pub fn mean(&self) -> f64 {
        self.scenario.population.mean()
    }

    pub fn simulation(&self, settings: Settings, tests: &[MeanTest]) -> Simulation {
        let Settings { seed, replicates, resamples } = settings;
        Simulation {
            seed,
            replicates,
            resamples,
            alpha: ALPHA,
            ..Simulation::new(self.scenario.clone(), tests.iter().copied())
        }
    }

    /// The key of a test's two-sided size under the studentized rule.
    pub fn key(&self, method: MeanTest) -> RateKey {
        let Names { population, ranking, design } = self.names.clone();
        RateKey {
            population,
            ranking,
            design,
            delta: 0.0,
            method,
            rule: String::new(),
            alternative: Alternative::TwoSided,
        }
        .rule(Rule::Studentized)
    }

    /// The size of each test, against all three alternatives.
    pub fn sizes(&self, settings: Settings, tests: &[MeanTest]) -> Result<Vec<RateRow>> {
        let rows = self.paired_rates(settings, tests, false, &[0.0])?;
        Ok(rows.into_iter().map(|row| RateRow { discordant: None, ..row }).collect())
    }

    /// The rates of each test at each δ, paired with the first test's. `both_rules` adds the
    /// percentile rule for those that resample.
    pub fn paired_rates(
        &self,
        settings: Settings,
        tests: &[MeanTest],
        both_rules: bool,
        deltas: &[f64],
    ) -> Result<Vec<RateRow>> {
        let mut simulation = Simulation { deltas: deltas.to_vec(), ..self.simulation(settings, tests) };
        simulation.tests.extend(
            tests.iter().filter(|test| both_rules && test.resamples()).map(|&test| (test, Rule::Percentile)),
        );
        let row = |rate: &RejectionRate| {
            let key = self.key(rate.method).rule(rate.rule).delta(rate.delta).alternative(rate.alternative);
            RateRow::new(
                key,
                settings,
                Decisions { rejections: rate.rejections, no_tilt: rate.no_tilt, discordant: rate.discordant },
            )
        };
        Ok(simulation.run()?.rates.iter().map(row).collect())
    }

    /// The median length of each test's two-sided interval over `wt`'s, in so many samples.
    pub fn length_ratios(&self, settings: Settings, tests: &[MeanTest], samples: usize) -> Result<Vec<f64>> {
        let mut lengths = self.median_lengths(settings, &[tests, &[MeanTest::Wt]].concat(), samples)?;
        let welch = lengths.remove(tests.len());
        Ok(lengths.iter().map(|length| length / welch).collect())
    }

    /// The median length of each test's two-sided interval, in so many samples.
    fn median_lengths(&self, settings: Settings, tests: &[MeanTest], samples: usize) -> Result<Vec<f64>> {
        let simulation = self.simulation(settings, tests);
        let options = Options { alpha: ALPHA, ..Options::default() };
        let replicates = Replicates { count: samples, ..simulation.prepare()? };
        let lengths = replicates.collect(|trial| {
            let length = |test: &MeanTest| match trial.sample.std_error() {
                0.0 => Ok(0.0),
                _ => test
                    .interval(trial, &options)
                    .map(|[low, high]| low.zip(high).map_or(f64::INFINITY, |(low, high)| high - low)),
            };
            tests.iter().map(length).collect::<Result<Vec<f64>, Error>>()
        })?;
        let median = |test: usize| {
            let ascending = sorted(lengths.iter().map(|sample| sample[test]).collect());
            ascending[samples / 2]
        };
        Ok((0..tests.len()).map(median).collect())
    }
}
