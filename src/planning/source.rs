//! A basis in the form that planning uses: the variance of each rank, and a way to simulate samples.

use rand::RngExt;
use serde::Serialize;

use crate::numeric::math::{mean, square, standard_deviation};
use crate::planning::rank_moments::{self, RankMoments};
use crate::sampling::design::Design;
use crate::sampling::measurements::Measurements;
use crate::sampling::ranked_set::blur;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::{Purpose, Streams};
use crate::simulation::population::Population;
use crate::simulation::scenario::{Noise, Scenario};

/// The share of a pilot rank's standard deviation that its simulated values get as fresh noise, so
/// that a few values do not repeat as ties.
const SMOOTHING: f64 = 0.4;

/// What a plan adds because its pilot may have varied less than the population does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Margin {
    /// The factor by which the standard deviations were raised.
    pub sd_factor: f64,
    /// The share of pilots for which that is meant to be enough. Very skewed populations fall short.
    pub assurance: f64,
}

#[derive(Clone)]
pub struct Source<'a> {
    pub mean: f64,
    /// The population's standard deviation.
    pub deviation: f64,
    pub rank_sds: Vec<f64>,
    pub margin: Option<Margin>,
    pub values: Values<'a>,
}

/// Where simulated values come from.
#[derive(Clone)]
pub enum Values<'a> {
    Pilot(&'a Measurements),
    Population(Ranked),
    /// 0 or 1, by each rank's share of ones.
    Answers(Vec<f64>),
}

/// A population and how its sets are ranked.
#[derive(Clone)]
pub struct Ranked {
    pub population: Population,
    /// The standard deviation of the ranking noise.
    pub sigma: f64,
    /// Whether rank 1 goes to the unit that would otherwise be last.
    pub is_reversed: bool,
    /// The unit in which the values are to be reported.
    pub unit: f64,
}

type Draw<'a> = Box<dyn Fn(Streams) -> RankedSetSample + Sync + 'a>;

impl Ranked {
    fn moments(&self, set_size: usize) -> Vec<RankMoments> {
        let mut moments = rank_moments::of_population(&self.population, set_size, self.sigma);
        if self.is_reversed {
            moments.reverse();
        }
        moments
    }

    pub fn measurements(self, set_size: usize) -> Source<'static> {
        Source {
            mean: self.unit * self.population.mean(),
            deviation: self.unit * self.population.variance().sqrt(),
            rank_sds: self.moments(set_size).iter().map(|rank| self.unit * rank.deviation).collect(),
            margin: None,
            values: Values::Population(self),
        }
    }

    pub fn answers(self, set_size: usize) -> Source<'static> {
        let shares = self.moments(set_size).iter().map(|rank| rank.mean.clamp(0.0, 1.0)).collect();
        Source::of_shares(self.population.mean(), shares)
    }

    fn sampler<'a>(&'a self, design: &'a Design) -> Draw<'a> {
        let scenario = Scenario {
            population: self.population.clone(),
            design: if self.is_reversed { mirrored(design) } else { design.clone() },
            noise: Noise::Ranking(self.sigma),
        };
        Box::new(move |streams| {
            let sample = scenario.draw(streams);
            if self.unit == 1.0 && !self.is_reversed {
                return sample;
            }
            let mut values: Vec<f64> = sample.values().iter().map(|value| self.unit * value).collect();
            if self.is_reversed {
                values.reverse();
            }
            RankedSetSample::drawn(design.clone(), values)
        })
    }
}

fn mirrored(design: &Design) -> Design {
    let counts = design.counts().iter().rev().copied().collect();
    Design::new(counts).expect("a design's counts are valid in any order")
}

/// The variance of a value that is 1 with this chance, and otherwise 0.
pub fn answer_variance(share: f64) -> f64 {
    share * (1.0 - share)
}

impl Source<'_> {
    /// Answers whose ranks have these `shares` of ones, with mean `share`.
    pub fn of_shares(share: f64, shares: Vec<f64>) -> Self {
        Self {
            mean: share,
            deviation: answer_variance(share).sqrt(),
            rank_sds: shares.iter().map(|&share| answer_variance(share).sqrt()).collect(),
            margin: None,
            values: Values::Answers(shares),
        }
    }

    /// Each rank's share of ones, if the values are answers.
    pub fn shares(&self) -> Option<&[f64]> {
        if let Values::Answers(shares) = &self.values { Some(shares) } else { None }
    }

    /// A way to draw samples.
    pub fn sampler<'a>(&'a self, design: &'a Design) -> Draw<'a> {
        match &self.values {
            Values::Pilot(pilot) => self.pilot_sampler(pilot, design),
            Values::Population(ranked) => ranked.sampler(design),
            Values::Answers(shares) => Box::new(move |streams| {
                let mut generator = streams.open(Purpose::Sample);
                let draw = |rank: usize| f64::from(generator.random::<f64>() < shares[rank]);
                RankedSetSample::drawn(design.clone(), design.value_ranks().map(draw).collect())
            }),
        }
    }

    /// Resamples the pilot's ranks, each stretched to the standard deviation that is planned for.
    fn pilot_sampler<'a>(&'a self, pilot: &Measurements, design: &'a Design) -> Draw<'a> {
        let sd_factor = self.margin.as_ref().map_or(1.0, |margin| margin.sd_factor);
        let centre = |values: &Vec<f64>| self.mean + sd_factor * (mean(values) - self.mean);
        let centres: Vec<f64> = pilot.ranks().iter().map(centre).collect();
        let scores: Vec<Vec<f64>> = pilot.ranks().iter().map(|values| standard_scores(values)).collect();
        Box::new(move |streams| {
            let mut generator = streams.open(Purpose::Sample);
            let draw = |rank: usize| {
                let deviation = self.rank_sds[rank];
                // Equal values have no shape to keep, so all their variance is fresh.
                if scores[rank].is_empty() {
                    return blur(centres[rank], deviation, &mut generator);
                }
                let score = scores[rank][generator.random_range(0..scores[rank].len())];
                let kept = (1.0 - square(SMOOTHING)).sqrt() * deviation * score;
                blur(centres[rank] + kept, SMOOTHING * deviation, &mut generator)
            };
            RankedSetSample::drawn(design.clone(), design.value_ranks().map(draw).collect())
        })
    }
}

/// The values with mean 0 and mean square 1; none if they are all equal.
fn standard_scores(values: &[f64]) -> Vec<f64> {
    let centre = mean(values);
    let spread = standard_deviation(values) * (1.0 - 1.0 / values.len() as f64).sqrt();
    values.iter().filter(|_| spread > 0.0).map(|value| (value - centre) / spread).collect()
}
