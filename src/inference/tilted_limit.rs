//! The confidence limits of a tilted test.
//!
//! Every μ0 tried reuses the same random words, and one without a tilt is decided as in the
//! simulations, so an interval's coverage is the level that they measure.

use std::ops::RangeInclusive;

use crate::foundation::error::Error;
use crate::inference::limit::{DECISIVE, End, allowed_exceedances, largest_after};
use crate::inference::trial::{NullFit, Pool, Trial};
use crate::numeric::math::{mean, range, variance};
use crate::resample::words::Words;
use crate::tilting::estimator::Estimator;

/// A limit's precision in standard errors, far below its Monte Carlo error.
const TOLERANCE: f64 = 1e-4;
/// From this many values on, a tilt moves each T* so little that few can decide a limit.
const SCREEN_FROM: usize = 500;
/// Resamples that are redrawn to learn how far a tilt moves T*.
const PILOT: usize = 32;
/// The words kept for screening: 512 MiB.
const MAX_KEPT_WORDS: usize = 1 << 27;
/// A resample is taken to stay within this many standard deviations of the common move.
const SAFETY: f64 = 5.5;

pub fn tilted_limit(
    trial: &mut Trial,
    estimator: Estimator,
    sigma: f64,
    end: End,
) -> Result<Option<f64>, Error> {
    limit_screened_from(SCREEN_FROM, trial, estimator, sigma, end)
}

fn limit_screened_from(
    smallest: usize,
    trial: &mut Trial,
    estimator: Estimator,
    sigma: f64,
    end: End,
) -> Result<Option<f64>, Error> {
    let sample = trial.sample;
    let Some(allowed) = allowed_exceedances(end.level, trial.resampler.count()) else { return Ok(None) };
    let screen = if sample.design().total() >= smallest {
        Screen::new(trial, estimator, sigma, end, allowed)?
    } else {
        None
    };
    let resampler = &trial.resampler;
    let margin = |mu0: f64| {
        let outward = end.sign * sample.statistic(mu0);
        let Some(tilted) = NullFit::new(sample, estimator, mu0)?.weighting else {
            return Ok(DECISIVE.copysign(outward));
        };
        let screened = screen.as_ref().and_then(|screen| {
            screen.critical_value(end.sign, &resampler.redraw(&screen.words, tilted.weights(), mu0, sigma))
        });
        let of_all = || end.critical_value(&resampler.draw(tilted.weights(), mu0, sigma));
        Ok(outward - screened.unwrap_or_else(of_all))
    };
    let (low, high) = range(sample.values().iter().copied());
    end.search(sample, TOLERANCE, margin).map(|limit| Some(limit.clamp(low, high)))
}

/// The resamples whose T* at the estimate lies near the critical value. Only they are redrawn for
/// each μ0, as long as their own moves suggest that no other has crossed it.
///
/// This is a heuristic, not a proof: a resample outside the window might move more than [`SAFETY`]
/// allows, and the limit would then be off by one order statistic of T*. The test below finds no
/// such case.
struct Screen {
    words: Vec<Words>,
    /// Their sign·T* at the estimate, and the window that holds it.
    before: Vec<f64>,
    window: RangeInclusive<f64>,
    /// How many of them may lie beyond the critical value.
    allowed: usize,
    /// The most that one value's step to its neighbour moves T*.
    jump: f64,
}

/// How a tilt moves the resamples' sign·T*.
struct Moves {
    mean: f64,
    /// How far one is taken to stray from that mean.
    stray: f64,
}

impl Moves {
    fn between(before: &[f64], sign: f64, after: &[f64]) -> Self {
        let moves: Vec<f64> = before.iter().zip(after).map(|(before, after)| sign * after - before).collect();
        Self { mean: mean(&moves), stray: SAFETY * variance(&moves).sqrt() }
    }
}

impl Screen {
    /// `None` where screening would save little.
    fn new(
        trial: &mut Trial,
        estimator: Estimator,
        sigma: f64,
        end: End,
        allowed: usize,
    ) -> Result<Option<Self>, Error> {
        let sample = trial.sample;
        let count = trial.resampler.count();
        let start = end.at(sample, end.normal_critical());
        let Some(tilted) = NullFit::new(sample, estimator, start)?.weighting.filter(|_| count >= 8 * PILOT)
        else {
            return Ok(None);
        };
        let at_estimate = trial.resamples(Pool::at_estimate(sample, estimator, sigma))?;
        let outward: Vec<f64> = at_estimate.statistics().map(|t| end.sign * t).collect();

        let pilot = trial.resampler.words_of(&(0..PILOT).collect::<Vec<_>>());
        let moved = trial.resampler.redraw(&pilot, tilted.weights(), start, sigma);
        let stray = Moves::between(&outward, end.sign, &moved).stray;
        let ascending = sample.in_ascending_order(sample.values());
        let widest_gap = ascending.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        let thinnest = sample.design().counts().iter().min().unwrap_or(&1) * sample.design().set_size();
        let jump = widest_gap / thinnest as f64 / sample.std_error();

        let critical = largest_after(outward.clone(), allowed);
        let reach = 1.6 * stray + jump;
        let window = critical - reach..=critical + reach;
        let chosen: Vec<usize> = (0..count).filter(|&index| window.contains(&outward[index])).collect();
        if !reach.is_finite() || 4 * chosen.len() > count || chosen.len() * ascending.len() > MAX_KEPT_WORDS {
            return Ok(None);
        }
        // The pilot's resamples join in, so that there are always enough to judge the moves by.
        let chosen: Vec<usize> =
            (0..PILOT).chain(chosen.into_iter().filter(|&index| index >= PILOT)).collect();
        let beyond = outward[PILOT..].iter().filter(|&&t| t > *window.end()).count();
        let before = chosen.iter().map(|&index| outward[index]).collect();
        Ok(Some(Self {
            words: trial.resampler.words_of(&chosen),
            before,
            window,
            allowed: allowed - beyond,
            jump,
        }))
    }

    /// The critical value of all resamples, from the screened ones' new T*; `None` if in doubt.
    fn critical_value(&self, sign: f64, statistics: &[f64]) -> Option<f64> {
        let statistics = &statistics[..self.before.len()];
        let Moves { mean: shift, stray } = Moves::between(&self.before, sign, statistics);
        let critical = largest_after(statistics.iter().map(|t| sign * t).collect(), self.allowed);
        let room = (critical - shift - self.window.start()).min(self.window.end() + shift - critical);
        (room >= stray + self.jump).then_some(critical)
    }
}

#[cfg(test)]
mod tests {
    use crate::resample::resampler::Resampler;
    use crate::resample::resampler::Sampler;
    use crate::sampling::design::Design;
    use crate::sampling::family::Family;
    use crate::sampling::ranked_set::RankedSet;
    use crate::sampling::ranked_set::Unit;
    use crate::sampling::sample::RankedSetSample;
    use crate::sampling::streams::Purpose;
    use crate::sampling::streams::Streams;
    use rand::RngExt;

    use super::*;

    #[test]
    fn screening_changes_no_limit() {
        let mut screened = 0;
        let mut generator = Streams::new(1, "screening").open(Purpose::Sample);
        for (case, &family) in Family::ALL.iter().cycle().take(12).enumerate() {
            let design = Design::new((0..3).map(|_| generator.random_range(200..1200)).collect()).unwrap();
            let mut values = RankedSet::new(3).measure(design.value_ranks(), || {
                let value = family.draw(&mut generator);
                Unit { key: value, value }
            });
            if case >= 8 {
                values.iter_mut().for_each(|value| *value = (3.0 * *value).round());
            }
            let sample = RankedSetSample::drawn(design, values);
            let mut trial = Trial::new(
                &sample,
                Resampler::new(&sample, 1999, Sampler::Table, Streams::new(1, "limits")),
                0.0,
                &[],
            );
            let sigma = if case == 4 { 0.5 } else { 0.0 };
            for (estimator, sign) in
                [Estimator::Eat, Estimator::Ear].into_iter().flat_map(|e| [(e, 1.0), (e, -1.0)])
            {
                let end = End { sign, level: 0.025 };
                screened +=
                    usize::from(Screen::new(&mut trial, estimator, sigma, end, 49).unwrap().is_some());
                let quick = limit_screened_from(0, &mut trial, estimator, sigma, end);
                let full = limit_screened_from(usize::MAX, &mut trial, estimator, sigma, end);
                assert_eq!(quick, full, "{family}, {estimator}, case {case}");
            }
        }
        assert!(screened >= 36, "only {screened} of 48 limits were screened");
    }
}
