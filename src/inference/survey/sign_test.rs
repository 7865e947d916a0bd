//! The classical sign test: under perfect ranking, #{y > θ} is a sum over the ranks of
//! Binomial(m_r, P(Binomial(k, p) < r)).

use crate::foundation::error::Error;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::tails::Tails;
use crate::numeric::math::binomial_mass;
use crate::sampling::measurements::Measurements;

/// Masses below this are dropped from the ends of a law.
const NEGLIGIBLE: f64 = 1e-40;

/// The law of a count, without its negligible ends.
struct CountLaw {
    /// The count that has the first mass.
    least: usize,
    masses: Vec<f64>,
}

impl CountLaw {
    fn trimmed(least: usize, masses: &[f64]) -> Self {
        let skipped = masses.iter().take_while(|&&mass| mass < NEGLIGIBLE).count();
        let kept = masses[skipped..].iter().copied().take_while(|&mass| mass >= NEGLIGIBLE);
        Self { least: least + skipped, masses: kept.collect() }
    }

    fn binomial(trials: usize, chance: f64) -> Self {
        let masses: Vec<f64> =
            (0..=trials).map(|successes| binomial_mass(trials, chance, successes)).collect();
        Self::trimmed(0, &masses)
    }

    /// The law of the sum of two independent counts.
    fn plus(&self, other: &Self) -> Self {
        let mut masses = vec![0.0; self.masses.len() + other.masses.len() - 1];
        for (offset, theirs) in other.masses.iter().enumerate() {
            for (total, ours) in masses[offset..].iter_mut().zip(&self.masses) {
                *total += theirs * ours;
            }
        }
        Self::trimmed(self.least + other.least, &masses)
    }

    /// How many of the masses belong to counts below `count`.
    fn position(&self, count: usize) -> usize {
        count.saturating_sub(self.least).min(self.masses.len())
    }

    fn at_least(&self, count: usize) -> f64 {
        self.masses[self.position(count)..].iter().sum::<f64>().min(1.0)
    }

    fn at_most(&self, count: usize) -> f64 {
        self.masses[..self.position(count + 1)].iter().sum::<f64>().min(1.0)
    }
}

/// The statistic is the count's normal score, and the p-value is exact. `chances` are each rank's
/// chance of lying above the quantile at `p`.
pub fn sign_test(
    data: &Measurements,
    p: f64,
    chances: &[f64],
    null: Option<f64>,
    options: &Options,
) -> Result<Inference, Error> {
    let mut law = CountLaw { least: 0, masses: vec![1.0] };
    let mut mean = 0.0;
    let mut variance = 0.0;
    for (count, &chance) in data.counts().into_iter().zip(chances) {
        law = law.plus(&CountLaw::binomial(count, chance));
        mean += count as f64 * chance;
        variance += count as f64 * (chance * (1.0 - chance));
    }

    let distribution = data.distribution();
    let values = distribution.values();
    let n = values.len();
    let positions: Vec<usize> = (0..n).collect();
    let limit = |end: End| {
        let is_lower = end.sign > 0.0;
        // The p-value of a θ that has so many values outside it.
        let tail = |outside: usize| if is_lower { law.at_least(n - outside) } else { law.at_most(outside) };
        let last_rejected = positions.partition_point(|&outside| tail(outside) <= end.level).checked_sub(1);
        Ok(last_rejected.map(|outside| if is_lower { values[outside] } else { values[n - 1 - outside] }))
    };
    let mut inference = Inference {
        estimate: distribution.quantile(p),
        std_error: None,
        statistic: None,
        df: None,
        p_value: None,
        interval: options.interval(limit)?,
    };
    if let Some(null) = null {
        // Values equal to the null count against each alternative.
        let above = n - values.partition_point(|&value| value <= null);
        let above_or_equal = n - values.partition_point(|&value| value < null);
        let tails = Tails { less: law.at_most(above_or_equal), greater: law.at_least(above) };
        let score = (above as f64 - mean) / variance.sqrt();
        inference.statistic = score.is_finite().then_some(score);
        inference.p_value = Some(tails.p_value(options.alternative));
    }
    Ok(inference)
}
