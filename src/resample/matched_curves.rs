//! The resamples of one design under every law at once, so that many samples can share them.
//!
//! A resample's L-moments and mean are linear in the law's quantiles, and its variance is quadratic. So a few
//! sums at each law give its T* for any L-skewness, to within rounding, without another pass over its values.

use rayon::prelude::*;

use crate::foundation::error::Error;
use crate::foundation::monitor::Monitor;
use crate::numeric::math::{square, studentize};
use crate::resample::matched::{Bracket, UniformSets, Uniforms};
use crate::resample::moments::divisors;
use crate::resample::pearson::{PEARSON, SKEWNESSES};
use crate::sampling::design::Design;
use crate::sampling::streams::{Purpose, Streams};

pub struct MatchedCurves {
    sets: UniformSets,
    streams: Streams,
    curves: Vec<[Sums; SKEWNESSES]>,
}

/// One resample under one law.
#[derive(Clone, Copy, Default)]
struct Sums {
    l2: f64,
    l3: f64,
    /// Over the ranks, of their means and of those means' variances.
    means: f64,
    variances: f64,
    /// The same of their covariances with the means under the next law.
    covariances: f64,
}

impl Sums {
    fn of(uniforms: &Uniforms, design: &Design, node: usize) -> Self {
        let law = &PEARSON[node];
        let next = &PEARSON[(node + 1).min(SKEWNESSES - 1)];
        let mut sums = Self::default();
        for point in &uniforms.ascending {
            sums.l2 += point.in_l2 * law[usize::from(point.cell)];
            sums.l3 += point.in_l3 * law[usize::from(point.cell)];
        }
        for cells in design.split(&uniforms.cells) {
            let first = usize::from(cells[0]);
            let mut sum = 0.0;
            let mut next_sum = 0.0;
            let mut squares = 0.0;
            let mut products = 0.0;
            for &cell in &cells[1..] {
                let step = law[usize::from(cell)] - law[first];
                let next_step = next[usize::from(cell)] - next[first];
                sum += step;
                next_sum += next_step;
                squares += step * step;
                products += step * next_step;
            }
            let [per_value, per_pair] = divisors(cells.len());
            sums.means += law[first] + sum * per_value;
            sums.variances += (squares - sum * sum * per_value) * per_pair;
            sums.covariances += (products - sum * next_sum * per_value) * per_pair;
        }
        sums
    }
}

impl MatchedCurves {
    /// Of the resamples that `matched_statistics` draws from these `streams`.
    pub fn new(design: &Design, count: usize, streams: Streams, monitor: &Monitor) -> Result<Self, Error> {
        let mut traced = Self { sets: UniformSets::new(design), streams, curves: Vec::new() };
        monitor.start(count);
        let trace = |resample: usize| {
            monitor.check()?;
            monitor.advance(1);
            let uniforms = traced.draw(resample);
            Ok(std::array::from_fn(|node| Sums::of(&uniforms, design, node)))
        };
        traced.curves = (0..count).into_par_iter().map(trace).collect::<Result<_, Error>>()?;
        Ok(traced)
    }

    fn draw(&self, resample: usize) -> Uniforms {
        let mut generator = self.streams.open(Purpose::Shape);
        generator.set_word_pos(resample as u128 * self.sets.design.total() as u128);
        let mut uniforms = Uniforms::default();
        self.sets.draw(&mut generator, &mut uniforms);
        uniforms
    }

    /// Each resample's T* at the L-skewness `tau`, but for its last digits.
    pub fn statistics(&self, tau: f64) -> Vec<f64> {
        let statistic = |curve: &[Sums; SKEWNESSES]| {
            let Bracket { low, high, share } =
                Bracket::find(tau, |node| curve[node].l3 - tau * curve[node].l2);
            let low = curve[low];
            let high = curve[high];
            let variances = square(1.0 - share) * low.variances
                + 2.0 * share * (1.0 - share) * low.covariances
                + square(share) * high.variances;
            studentize(low.means + share * (high.means - low.means), variances.max(0.0).sqrt())
        };
        self.curves.iter().map(statistic).collect()
    }

    /// One of them to the last digit.
    pub fn exact_statistic(&self, resample: usize, tau: f64) -> f64 {
        self.draw(resample).statistic(&self.sets.design, tau)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::resample::matched::matched_statistics;

    #[test]
    fn the_curves_give_what_solving_each_resample_gives() {
        let streams = Streams::new(1, "curves");
        for counts in [&[2, 2][..], &[9, 4, 2], &[25], &[150, 200]] {
            let design = Design::with_two_or_more(counts);
            let curves = MatchedCurves::new(&design, 300, streams, &Monitor::default()).unwrap();
            for tau in [-0.9, 0.0, 0.26, 0.7] {
                let solved = matched_statistics(&design, tau, 300, streams, None);
                for (rough, exact) in curves.statistics(tau).into_iter().zip(&solved) {
                    assert!(
                        rough == *exact || (rough - exact).abs() < 1e-6 * (1.0 + exact.abs()),
                        "{design}: {rough} for {exact}"
                    );
                }
                assert_eq!(curves.exact_statistic(299, tau), solved[299]);
            }
        }
    }
}
