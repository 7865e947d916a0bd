//! A discrete distribution on measured values.

use crate::numeric::math::square;

/// Cumulative weights this close to a probability count as reaching it exactly.
const SUMMATION_SLACK: f64 = 1e-10;

/// Ascending values with weights that sum to 1: an estimate of the population's distribution.
#[derive(Clone, Debug, PartialEq)]
pub struct Distribution {
    values: Vec<f64>,
    weights: Vec<f64>,
}

impl Distribution {
    pub(crate) fn new(values: Vec<f64>, weights: Vec<f64>) -> Self {
        debug_assert!(values.is_sorted() && values.len() == weights.len());
        Self { values, weights }
    }

    /// The values, ascending. Tied values appear once for each observation.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The weight of each value.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The weighted mean of `function` of the values.
    pub fn expectation(&self, function: impl Fn(f64) -> f64) -> f64 {
        self.values.iter().zip(&self.weights).map(|(&x, weight)| weight * function(x)).sum()
    }

    /// The weighted mean.
    pub fn mean(&self) -> f64 {
        self.values[0] + self.expectation(|x| x - self.values[0])
    }

    /// The weighted mean of squared distances from `centre`.
    pub fn variance_about(&self, centre: f64) -> f64 {
        self.expectation(|x| square(x - centre))
    }

    /// The variance about the distribution's own mean, with no small-sample correction.
    pub fn variance(&self) -> f64 {
        self.variance_about(self.mean())
    }

    /// The third standardised moment; 0 for a single point.
    pub fn skewness(&self) -> f64 {
        let mean = self.mean();
        let width = self.values[self.values.len() - 1] - self.values[0];
        if width == 0.0 {
            return 0.0;
        }
        let second = self.expectation(|x| square((x - mean) / width));
        let third = self.expectation(|x| square((x - mean) / width) * (x - mean) / width);
        third / (second * second.sqrt())
    }

    /// The L-skewness l₃/l₂, between −1 and 1; 0 for a single point.
    pub fn l_skewness(&self) -> f64 {
        let mut l2 = 0.0;
        let mut l3 = 0.0;
        let mut level = 0.0;
        let mut second_before = 0.0;
        let mut third_before = 0.0;
        for (value, weight) in self.values.iter().zip(&self.weights) {
            level += weight;
            let [second, third] = l_polynomials(level);
            let height = value - self.values[0];
            l2 += height * (second - second_before);
            l3 += height * (third - third_before);
            second_before = second;
            third_before = third;
        }
        if l2 > 0.0 { (l3 / l2).clamp(-1.0, 1.0) } else { 0.0 }
    }

    /// The distribution function at each distinct value, as (value, F(value)).
    pub fn steps(&self) -> Vec<(f64, f64)> {
        let mut steps: Vec<(f64, f64)> = Vec::new();
        let mut cumulative = 0.0;
        for (&value, weight) in self.values.iter().zip(&self.weights) {
            cumulative += weight;
            steps.pop_if(|&mut (previous, _)| previous == value);
            steps.push((value, cumulative));
        }
        // Dividing by the rounded total makes the last step exactly 1.
        steps.iter().map(|&(value, level)| (value, level / cumulative)).collect()
    }

    /// The first value at which F reaches `probability`, or the midpoint of the stretch over which
    /// F equals it (R's type 2), so that equal weights give the usual median.
    pub fn quantile(&self, probability: f64) -> f64 {
        let mut cumulative = 0.0;
        for (&[value, next], weight) in self.values.array_windows().zip(&self.weights) {
            cumulative += weight;
            if cumulative > probability + SUMMATION_SLACK {
                return value;
            }
            if cumulative >= probability - SUMMATION_SLACK {
                return value.midpoint(next);
            }
        }
        self.values[self.values.len() - 1]
    }
}

/// F² − F and 2F³ − 3F² + F, whose steps weigh the sorted values in the L-moments l₂ and l₃.
#[inline]
pub(crate) fn l_polynomials(level: f64) -> [f64; 2] {
    let second = level * (level - 1.0);
    [second, second * (2.0 * level - 1.0)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn summaries_match_hand_calculation() {
        let distribution = Distribution::new(vec![1.0, 1.0, 3.0, 7.0], vec![0.25; 4]);
        assert_eq!((distribution.mean(), distribution.variance()), (3.0, 6.0));
        assert!((distribution.skewness() - 12.0 / 6.0_f64.powf(1.5)).abs() < 1e-12);
        assert_eq!(distribution.steps(), [(1.0, 0.5), (3.0, 0.75), (7.0, 1.0)]);
        assert_eq!([0.3, 0.5, 0.6, 0.99].map(|p| distribution.quantile(p)), [1.0, 2.0, 3.0, 7.0]);
    }
}
