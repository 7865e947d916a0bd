//! The law of the value kept at each rank, as thresholds on a 32-bit word.

use crate::numeric::math::Binomial;
use crate::resample::noisy::kept_masses;

const WORDS: f64 = 4_294_967_296.0;
const BATCH: usize = 24;

/// An inverse distribution function: a word picks support point `skipped` + #{thresholds ≤ word}.
///
/// Cumulative probabilities are rounded to multiples of 2⁻³². Unlike an alias table it is monotone
/// in the word, so with the same words a small change of tilt moves few resampled values; that is
/// what lets an interval be found by root search.
#[derive(Default)]
pub struct RankTable {
    /// Leading support points that no word picks.
    pub skipped: usize,
    pub thresholds: Vec<u32>,
}

impl RankTable {
    /// Appends P(kept value ≤ x) for the next support points.
    #[inline]
    fn extend(&mut self, cumulatives: impl Iterator<Item = f64>) {
        let mut floor = self.thresholds.last().map_or(0, |&last| i64::from(last));
        for cumulative in cumulatives {
            floor = ((cumulative * WORDS + 0.5) as i64).max(floor);
            match u32::try_from(floor) {
                Ok(0) => self.skipped += 1,
                Ok(threshold) => self.thresholds.push(threshold),
                // Every word is below 2³², so the points from here on are never picked.
                Err(_) => return,
            }
        }
    }

    /// The chance of each of the `points`.
    pub fn chances(&self, points: usize) -> Vec<f64> {
        let mut cuts = vec![0.0; self.skipped + 1];
        cuts.extend(self.thresholds.iter().map(|&cut| f64::from(cut) / WORDS));
        cuts.resize(points + 1, 1.0);
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    /// The support point that `word` picks.
    #[cfg(any(test, target_arch = "x86_64"))]
    pub fn index(&self, word: u32) -> usize {
        self.skipped + self.thresholds.partition_point(|&threshold| threshold <= word)
    }
}

fn empty_tables(points: usize, set_size: usize) -> Vec<RankTable> {
    let empty = || RankTable { skipped: 0, thresholds: Vec::with_capacity(points.min(1024)) };
    std::iter::repeat_with(empty).take(set_size).collect()
}

/// One table for each rank, when sets of `set_size` are drawn from ascending `support` with
/// `weights` and ranked by value + N(0, `sigma`²).
pub fn rank_tables(support: &[f64], weights: &[f64], set_size: usize, sigma: f64) -> Vec<RankTable> {
    if sigma > 0.0 {
        return tables_of_masses(&kept_masses(support, weights, set_size, sigma), set_size);
    }
    perfect_rank_tables(weights, set_size)
}

/// From masses, for each rank in turn, proportional to the chance that each point is kept.
pub fn tables_of_masses(masses: &[f64], set_size: usize) -> Vec<RankTable> {
    let points = masses.len() / set_size;
    let mut tables = empty_tables(points, set_size);
    for (table, masses) in tables.iter_mut().zip(masses.chunks(points)) {
        let per_total = 1.0 / masses.iter().sum::<f64>();
        let mut cumulative = 0.0;
        table.extend(masses[..points - 1].iter().map(|mass| {
            cumulative += mass;
            cumulative * per_total
        }));
    }
    tables
}

/// Without noise, P(kept value ≤ xᵢ) = P(Binomial(k, Fᵢ) ≥ r), Fᵢ being the cumulative weight.
#[inline(always)]
pub fn perfect_rank_tables(weights: &[f64], set_size: usize) -> Vec<RankTable> {
    let mut tables = empty_tables(weights.len(), set_size);
    let all_but_last = weights.len() - 1;
    // Points are taken in batches, so that the arithmetic runs along arrays.
    let binomial = Binomial::new(set_size);
    let mut cumulative = 0.0;
    let mut powers = vec![[1.0; BATCH]; set_size + 1];
    for weights in weights[..all_but_last].chunks(BATCH) {
        let mut levels = [0.0; BATCH];
        for (level, weight) in levels.iter_mut().zip(weights) {
            cumulative += weight;
            *level = cumulative;
        }
        for successes in 1..=set_size {
            powers[successes] = std::array::from_fn(|i| powers[successes - 1][i] * levels[i]);
        }
        let mut at_least = [0.0; BATCH];
        let mut failures = [1.0; BATCH];
        for ((table, successes), ways) in
            tables.iter_mut().zip(&powers[1..]).zip(&binomial.coefficients()[1..]).rev()
        {
            for i in 0..BATCH {
                at_least[i] += ways * successes[i] * failures[i];
                failures[i] *= 1.0 - levels[i];
            }
            table.extend(at_least[..weights.len()].iter().copied());
        }
    }
    tables
}
