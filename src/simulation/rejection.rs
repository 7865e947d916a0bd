//! A simulation: many replicates of one scenario, summarised as rejection rates.

use serde::Serialize;

use crate::foundation::checks::{check_alpha, check_count, check_magnitude, check_noise};
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_REPLICATES, MAX_RESAMPLES};
use crate::foundation::monitor::Monitor;
use crate::inference::definition::{Need, Reference, Setup};
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::{share_error, square};
use crate::resample::resampler::Sampler;
use crate::sampling::streams::DEFAULT_SEED;
use crate::simulation::replicates::Replicates;
use crate::simulation::scenario::{Noise, Scenario};
use crate::simulation::tally::{Decisions, Tally};

/// Tests μ0 = population mean + δ on simulated samples, rejecting at p < α.
///
/// Results depend on the seed and the scenario, and not on the number of threads or on which other
/// tests and δ run alongside.
///
/// ```
/// use rsstilt::{Alternative, Family, MeanTest, Noise, Population, Scenario, Simulation};
///
/// let population = Population::Named(Family::Exponential);
/// let scenario = Scenario { population, design: "5,5,5,5,5".parse()?, noise: Noise::None };
/// let result = Simulation::new(scenario, [MeanTest::Shape]).run()?;
/// let size = result.rates.iter().find(|rate| rate.alternative == Alternative::Less).unwrap();
/// assert!((size.rate - 0.05).abs() < 4.0 * size.mcse);
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// Where samples come from.
    pub scenario: Scenario,
    /// What is run on each sample. Tests that do not resample ignore the rule.
    pub tests: Vec<(MeanTest, Rule)>,
    /// The offsets of μ0 from the true mean; by default 0 alone.
    pub deltas: Vec<f64>,
    /// By default 2,000.
    pub replicates: usize,
    /// By default 500. `shape` uses a table instead, of eight resamples for each replicate.
    pub resamples: usize,
    /// By default 0.05.
    pub alpha: f64,
    /// The seed of all streams.
    pub seed: u64,
    /// By default the table sampler.
    pub sampler: Sampler,
    /// Whether to stop resampling a sample once no test of it can still reject. That changes no
    /// result, and is on by default.
    pub stops_early: bool,
    /// Shows the work's progress, and can stop it.
    pub monitor: Monitor,
}

/// How often one test rejected at one δ against one alternative.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RejectionRate {
    /// The test.
    pub method: MeanTest,
    /// Its rule.
    pub rule: Rule,
    /// μ0 minus the true mean.
    pub delta: f64,
    /// The alternative.
    pub alternative: Alternative,
    /// Samples on which it rejected.
    pub rejections: usize,
    /// Their share.
    pub rate: f64,
    /// That share's Monte Carlo standard error.
    pub mcse: f64,
    /// Samples on which the method's tilt did not exist. They are decided by the tilt of all
    /// values, or failing that rejected on T's side, and never dropped.
    pub no_tilt: usize,
    /// Samples on which it and the first of the tests decided differently, which gives the error
    /// of the difference of their rates.
    pub discordant: usize,
}

/// The result of a [`Simulation`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SimulationResult {
    /// One rate for each δ, test and alternative, nested in that order.
    pub rates: Vec<RejectionRate>,
    /// The variance of the mean of a simple random sample with as many measurements, over the
    /// estimate's mean squared error; `None` if the estimate never erred.
    pub efficiency: Option<f64>,
    /// The efficiency's Monte Carlo standard error.
    pub efficiency_mcse: Option<f64>,
}

#[derive(Clone)]
struct Sums {
    /// The estimate's squared error, over the variance of a simple random sample's mean.
    errors: f64,
    squares_of_errors: f64,
    /// In the order of [`SimulationResult::rates`].
    decisions: Vec<Decisions>,
}

impl Tally for Sums {
    fn merge(&mut self, other: &Self) {
        self.errors += other.errors;
        self.squares_of_errors += other.squares_of_errors;
        self.decisions.merge(&other.decisions);
    }
}

impl Simulation {
    /// The `named` tests under `rule`, or if none is named the usual ones for that rule and noise.
    ///
    /// # Errors
    /// If a named test ranks its resamples under noise, and there is none.
    pub fn choose_tests(
        named: &[MeanTest],
        rule: Rule,
        noise: Noise,
    ) -> Result<Vec<(MeanTest, Rule)>, Error> {
        if noise == Noise::None && named.iter().any(|test| test.needs(Need::RankingNoise)) {
            return Err(Error::Inapplicable { method: "ieat and iear", reason: "need noise" });
        }
        let mut usual = MeanTest::defaults(noise != Noise::None);
        usual.retain(|test| (test.reference(), rule) != (Reference::Pivotal, Rule::Percentile));
        Ok(if named.is_empty() { &usual } else { named }.iter().map(|&test| (test, rule)).collect())
    }

    /// A simulation of size at the article's scale, under the studentized rule.
    pub fn new(scenario: Scenario, tests: impl IntoIterator<Item = MeanTest>) -> Self {
        Self {
            scenario,
            tests: tests.into_iter().map(|test| (test, Rule::Studentized)).collect(),
            deltas: vec![0.0],
            replicates: 2_000,
            resamples: 500,
            alpha: 0.05,
            seed: DEFAULT_SEED,
            sampler: Sampler::Table,
            stops_early: true,
            monitor: Monitor::default(),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        check_count("replicates", self.replicates, MAX_REPLICATES)?;
        check_count("resamples", self.resamples, MAX_RESAMPLES)?;
        check_alpha(self.alpha)?;
        check_noise(self.scenario.noise.sigma())?;
        self.deltas.iter().try_for_each(|&delta| check_magnitude("delta", delta))?;
        for &(test, rule) in &self.tests {
            test.check_design(&self.scenario.design)?;
            if test.needs(Need::Family) && self.scenario.population.family().is_none() {
                return Err(test.inapplicable("needs a named population, whose family it fits"));
            }
            if (test.reference(), rule) == (Reference::Pivotal, Rule::Percentile) {
                return Err(test.inapplicable("has no percentile rule"));
            }
        }
        Ok(())
    }

    /// Checks the settings, and builds what the tests share.
    pub(crate) fn prepare(&self) -> Result<Replicates<'_>, Error> {
        self.check()?;
        let &Self { replicates, resamples, seed, sampler, ref scenario, ref monitor, .. } = self;
        let setup = Setup {
            design: &scenario.design,
            family: scenario.population.family(),
            replicates,
            seed,
            sampler,
            monitor,
        };
        let mut prepared = Vec::new();
        for test in MeanTest::ALL.iter().filter(|&&test| self.tests.iter().any(|&(own, _)| own == test)) {
            prepared.extend(test.prepare(&setup)?);
        }
        Ok(Replicates {
            count: replicates,
            draw: Box::new(|streams| scenario.draw(streams)),
            streams: scenario.streams(seed),
            resamples,
            sampler,
            sigma: scenario.noise.sigma(),
            prepared,
            monitor,
        })
    }

    /// The count in a tail from which its p-value is at least α.
    pub(crate) fn enough_to_accept(&self) -> usize {
        let lowest = ((self.alpha * self.resamples as f64) as usize).saturating_sub(1);
        let accepts = |&count: &usize| self.stops_early && count as f64 / self.resamples as f64 >= self.alpha;
        (lowest..lowest + 4).find(accepts).unwrap_or(usize::MAX)
    }

    /// Runs the simulation on rayon's threads, in memory that does not grow with the replicates.
    ///
    /// # Errors
    /// If a setting is out of range, a test does not apply to the scenario, or the work is stopped.
    pub fn run(&self) -> Result<SimulationResult, Error> {
        let replicates = self.prepare()?;
        let enough = self.enough_to_accept();
        let mean = self.scenario.population.mean();
        let simple_variance = self.scenario.simple_random_variance();
        let cells = self.deltas.len() * self.tests.len() * Alternative::ALL.len();
        let empty =
            Sums { errors: 0.0, squares_of_errors: 0.0, decisions: vec![Decisions::default(); cells] };

        let sums = replicates.sum(&empty, |trial, sums| {
            trial.enough = enough;
            let error = square(trial.sample.estimate() - mean) / simple_variance;
            sums.errors += error;
            sums.squares_of_errors += square(error);
            let mut decisions = sums.decisions.iter_mut();
            for delta in &self.deltas {
                let mut first_tails = None;
                for &(test, rule) in &self.tests {
                    let outcome = test.evaluate(trial, mean + delta, rule)?;
                    let tails = outcome.tails();
                    let first_tails = *first_tails.get_or_insert(tails);
                    for (&alternative, decisions) in Alternative::ALL.iter().zip(&mut decisions) {
                        let rejects = tails.p_value(alternative) < self.alpha;
                        let first_rejects = first_tails.p_value(alternative) < self.alpha;
                        decisions.add(rejects, outcome.no_tilt.is_some(), first_rejects);
                    }
                }
            }
            Ok(())
        })?;
        Ok(self.summarise(&sums))
    }

    fn summarise(&self, sums: &Sums) -> SimulationResult {
        let count = self.replicates as f64;
        let mut decisions = sums.decisions.iter();
        let mut rates = Vec::new();
        for &delta in &self.deltas {
            for &(method, rule) in &self.tests {
                for (&alternative, decisions) in Alternative::ALL.iter().zip(&mut decisions) {
                    let Decisions { rejections, no_tilt, discordant } = *decisions;
                    let rate = rejections as f64 / count;
                    let mcse = share_error(rate, self.replicates);
                    rates.push(RejectionRate {
                        method,
                        rule,
                        delta,
                        alternative,
                        rejections,
                        rate,
                        mcse,
                        no_tilt,
                        discordant,
                    });
                }
            }
        }
        let error = sums.errors / count;
        let error_variance = (sums.squares_of_errors / count - square(error)).max(0.0);
        let error_mcse = (error_variance / count).sqrt();
        let efficiency = Some(1.0 / error).filter(|efficiency| efficiency.is_finite());
        let efficiency_mcse = efficiency.map(|efficiency| error_mcse * square(efficiency));
        SimulationResult { rates, efficiency, efficiency_mcse }
    }
}
