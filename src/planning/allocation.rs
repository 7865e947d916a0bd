//! The counts that minimise Σσ²_r/m_r, by Wright's rule: each further unit goes to the rank with
//! the largest σ²_r/(m_r(m_r + 1)).

use crate::numeric::math::{norm, square};

#[derive(Clone)]
pub struct Allocation<'a> {
    deviations: &'a [f64],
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
    pub fn new(deviations: &'a [f64], in_hand: &[usize]) -> Self {
        Self { deviations, counts: in_hand.iter().map(|&count| count.max(2)).collect() }
    }

    pub fn total(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn add_one(&mut self) {
        let worth = |rank: usize| {
            self.deviations[rank] / (self.counts[rank] as f64 * (self.counts[rank] + 1) as f64).sqrt()
        };
        let best = (0..self.counts.len()).max_by(|&a, &b| worth(a).total_cmp(&worth(b)));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_other_allocation_does_better() {
        let deviations = [0.3, 2.9, 1.1];
        for (in_hand, total) in [([0, 0, 0], 6), ([0, 0, 0], 23), ([9, 2, 3], 25)] {
            let start = Allocation::new(&deviations, &in_hand);
            let splits = (start.counts[0]..total).flat_map(|a| (start.counts[1]..total).map(move |b| (a, b)));
            let rivals = splits
                .filter(|(a, b)| a + b + start.counts[2] <= total)
                .map(|(a, b)| Allocation { deviations: &deviations, counts: vec![a, b, total - a - b] });
            assert_eq!(
                start.grown_to(total).precision().std_error,
                rivals.map(|rival| rival.precision().std_error).fold(f64::MAX, f64::min)
            );
        }
    }
}
