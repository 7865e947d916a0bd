//! The counts that minimise Σσ²_r/m_r, by Wright's rule: each further unit goes to the rank with
//! the largest σ²_r/(m_r(m_r + 1)).

use crate::numeric::math::{norm, square};

/// Which rank gets the next unit.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Wright,
    /// The one that most shortens a proportion's interval, whose smoothed shares charge a thin rank
    /// for variance that it may not have.
    SmoothedShares,
    /// The one with the fewest.
    Balanced,
}

#[derive(Clone)]
pub struct Allocation<'a> {
    deviations: &'a [f64],
    rule: Rule,
    pub counts: Vec<usize>,
}

/// What an allocation achieves for the mean.
pub struct Precision {
    pub std_error: f64,
    /// Welch's degrees of freedom.
    pub df: f64,
}

impl<'a> Allocation<'a> {
    /// Starts from the counts `in_hand`, raised to 2.
    pub fn new(deviations: &'a [f64], in_hand: &[usize], rule: Rule) -> Self {
        Self { deviations, rule, counts: in_hand.iter().map(|&count| count.max(2)).collect() }
    }

    pub fn total(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn add_one(&mut self) {
        let worth = |rank: usize| {
            let deviation = self.deviations[rank];
            let count = self.counts[rank] as f64;
            match self.rule {
                Rule::Wright => deviation / (count * (count + 1.0)).sqrt(),
                Rule::SmoothedShares => {
                    smoothed_term(deviation, count) - smoothed_term(deviation, count + 1.0)
                }
                Rule::Balanced => -count,
            }
        };
        let spread = |rank: usize| self.deviations[rank];
        let order =
            |&a: &usize, &b: &usize| worth(a).total_cmp(&worth(b)).then(spread(a).total_cmp(&spread(b)));
        let best = (0..self.counts.len()).max_by(order);
        self.counts[best.unwrap_or(0)] += 1;
    }

    pub fn grown_to(&self, total: usize) -> Self {
        let mut grown = self.clone();
        (self.total()..total).for_each(|_| grown.add_one());
        grown
    }

    pub fn precision(&self) -> Precision {
        let ranks = 0..self.counts.len();
        let rank_error = |rank: usize| self.deviations[rank] / (self.counts[rank] as f64).sqrt();
        let error_of_sum = norm(ranks.clone().map(rank_error));
        let term = |rank: usize| {
            let share_of_variance = square(rank_error(rank) / error_of_sum);
            square(share_of_variance) / (self.counts[rank] - 1) as f64
        };
        Precision {
            std_error: error_of_sum / self.counts.len() as f64,
            df: 1.0 / ranks.map(term).sum::<f64>(),
        }
    }
}

/// The mean of q(1 − q)/(m − 1), where q = (x + ½)/(m + 1) and x counts the ones among m answers.
fn smoothed_term(deviation: f64, count: f64) -> f64 {
    let ones_by_zeros = count * (count - 1.0) * square(deviation) + count / 2.0 + 0.25;
    ones_by_zeros / square(count + 1.0) / (count - 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::binomial_mass;

    #[test]
    fn the_smoothed_term_is_a_binomial_mean() {
        let term = |ones: usize| {
            let share = (ones as f64 + 0.5) / 8.0;
            binomial_mass(7, 0.2, ones) * share * (1.0 - share) / 6.0
        };
        assert!((smoothed_term(0.4, 7.0) - (0..=7).map(term).sum::<f64>()).abs() < 1e-12);
    }

    #[test]
    fn no_other_allocation_does_better() {
        let deviations = [0.3, 2.9, 1.1];
        for (in_hand, total) in [([0, 0, 0], 6), ([0, 0, 0], 23), ([9, 2, 3], 25)] {
            let start = Allocation::new(&deviations, &in_hand, Rule::Wright);
            let splits = (start.counts[0]..total).flat_map(|a| (start.counts[1]..total).map(move |b| (a, b)));
            let rivals = splits
                .filter(|(a, b)| a + b + start.counts[2] <= total)
                .map(|(a, b)| Allocation::new(&deviations, &[a, b, total - a - b], Rule::Wright));
            assert_eq!(
                start.grown_to(total).precision().std_error,
                rivals.map(|rival| rival.precision().std_error).fold(f64::MAX, f64::min)
            );
        }
    }
}
