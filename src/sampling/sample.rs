//! A ranked set sample and the estimates every method shares.

use std::iter::zip;
use std::sync::OnceLock;

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_MAGNITUDE;
use crate::numeric::math::{mean, range, scaled_variance, square, studentize};
use crate::sampling::design::Design;

/// Measured values grouped by rank.
///
/// ```
/// use rsstilt::RankedSetSample;
///
/// let sample = RankedSetSample::new(&[vec![1.0, 2.0, 3.0], vec![5.0, 7.0]])?;
/// // The mean of the rank means 2 and 6, not the pooled mean 3.6.
/// assert_eq!(sample.estimate(), 4.0);
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RankedSetSample {
    design: Design,
    values: Vec<f64>,
    /// Only the methods that resample need the order.
    ascending: OnceLock<Vec<usize>>,
    largest_magnitude: f64,
    rank_means: Vec<f64>,
    /// In units of `scale`², so that tiny values do not underflow when squared.
    scaled_variances: Vec<f64>,
    scale: f64,
    estimate: f64,
    std_error: f64,
    /// Each value's cycle, where the data say; otherwise cycle j is the j-th value of every rank.
    cycles: Option<Vec<usize>>,
}

/// Values closer than this, relative to the largest, differ by accumulated rounding alone.
const ROUNDING_NOISE: f64 = 32.0 * f64::EPSILON;

impl RankedSetSample {
    /// Builds a sample from the values of each rank, lowest rank first.
    ///
    /// # Errors
    /// If the counts are no [`Design`], if a value is not finite and within [`MAX_MAGNITUDE`], or
    /// if nothing but rounding varies within any rank.
    pub fn new(ranks: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        let design = Design::new(ranks.iter().map(|rank| rank.as_ref().len()).collect())?;
        let values = ranks.iter().map(AsRef::as_ref).collect::<Vec<&[f64]>>().concat();
        for (rank, own) in (1..).zip(design.split(&values)) {
            if let Some(&value) = own.iter().find(|value| value.is_nan() || value.abs() > MAX_MAGNITUDE) {
                return Err(Error::BadValue { rank, value });
            }
        }
        let sample = Self::drawn(design, values);
        let noise = ROUNDING_NOISE * sample.largest_magnitude;
        let is_constant = |rank: &[f64]| {
            let (low, high) = range(rank.iter().copied());
            high - low <= noise
        };
        if sample.std_error == 0.0 || sample.ranks().all(is_constant) {
            return Err(Error::ConstantSample(ranks.len()));
        }
        Ok(sample)
    }

    pub(crate) fn with_cycles(self, cycles: Option<Vec<usize>>) -> Self {
        Self { cycles, ..self }
    }

    pub(crate) fn cycles(&self) -> Option<&[usize]> {
        self.cycles.as_deref()
    }

    /// A simulated sample, which ties in a finite population may leave without any variance.
    pub(crate) fn drawn(design: Design, values: Vec<f64>) -> Self {
        let (low, high) = range(values.iter().copied());
        let scale = if high > low { high - low } else { 1.0 };
        let k = design.set_size() as f64;
        // excerpt: estimate
        let rank_means: Vec<f64> = design.split(&values).map(mean).collect();
        let estimate = mean(&rank_means);
        // The variances are in units of scale², so that tiny values do not underflow.
        let s2: Vec<f64> = design.split(&values).map(|x| scaled_variance(x, scale)).collect();
        let sum: f64 = zip(&s2, design.counts()).map(|(s2, &m)| s2 / m as f64).sum();
        let std_error = scale * sum.sqrt() / k;
        // end excerpt
        Self {
            design,
            values,
            ascending: OnceLock::new(),
            largest_magnitude: low.abs().max(high.abs()),
            rank_means,
            scaled_variances: s2,
            scale,
            estimate,
            std_error,
            cycles: None,
        }
    }

    /// How many values each rank has.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// All values, rank by rank.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values of each rank, lowest rank first.
    pub fn ranks(&self) -> impl Iterator<Item = &[f64]> {
        self.design.split(&self.values)
    }

    /// The mean of each rank.
    pub fn rank_means(&self) -> &[f64] {
        &self.rank_means
    }

    /// The estimate of the population mean: the mean of the rank means.
    pub fn estimate(&self) -> f64 {
        self.estimate
    }

    /// The estimate's standard error, √Σ(s²_r / m_r) / k.
    pub fn std_error(&self) -> f64 {
        self.std_error
    }

    /// T = (estimate − `mu0`) / standard error.
    pub fn statistic(&self, mu0: f64) -> f64 {
        studentize(self.estimate - mu0, self.std_error)
    }

    /// The Welch–Satterthwaite degrees of freedom of T.
    pub fn welch_df(&self) -> f64 {
        let s2 = &self.scaled_variances;
        let counts = self.design.counts();
        if self.std_error == 0.0 {
            return (self.values.len() - self.design.set_size()) as f64;
        }
        // excerpt: welch
        let a = || zip(s2, counts).map(|(s2, &m)| s2 / m as f64);
        let total: f64 = a().sum();
        let terms = zip(a(), counts).map(|(a, &m)| square(a / total) / (m - 1) as f64);
        1.0 / terms.sum::<f64>()
        // end excerpt
    }

    /// The variance within each rank, in units of [`Self::scale`]².
    pub(crate) fn scaled_variances(&self) -> &[f64] {
        &self.scaled_variances
    }

    /// The width of the data: a unit in which every difference is at most 1.
    pub(crate) fn scale(&self) -> f64 {
        self.scale
    }

    /// Rearranges one item for each value into ascending order of the values.
    pub(crate) fn in_ascending_order<T: Copy>(&self, items: &[T]) -> Vec<T> {
        self.ascending
            .get_or_init(|| ascending_order(&self.values))
            .iter()
            .map(|&index| items[index])
            .collect()
    }

    /// Differences of means below this may be rounding alone.
    pub(crate) fn rounding(&self) -> f64 {
        4.0 * f64::EPSILON * self.largest_magnitude
    }
}

/// The positions of `values` from the smallest up, with ties in their original order.
fn ascending_order(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    if values.len() > 32 {
        order.sort_by(|&a, &b| (values[a] + 0.0).total_cmp(&(values[b] + 0.0)));
        return order;
    }
    // Counting has no branches to mispredict, which makes it the faster way for a small sample.
    let mut taken = 0_u64;
    for (position, &value) in values.iter().enumerate() {
        let below = values.iter().filter(|&&other| other < value).count();
        let slot = below + (taken >> below).trailing_ones() as usize;
        taken |= 1 << slot;
        order[slot] = position;
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constant_and_non_finite_values_are_refused() {
        let error = |ranks: [[f64; 3]; 2]| RankedSetSample::new(&ranks).unwrap_err();
        assert_eq!(error([[0.1; 3], [0.7; 3]]), Error::ConstantSample(2));
        assert!(matches!(error([[0.0; 3], [1.0, f64::NAN, 2.0]]), Error::BadValue { rank: 2, .. }));
    }

    #[test]
    fn small_and_large_samples_are_ordered_alike() {
        for count in [7, 32, 33, 90] {
            let values: Vec<f64> = (0..count).map(|i| f64::from(i * 7 % 5)).collect();
            let mut expected: Vec<usize> = (0..values.len()).collect();
            expected.sort_by_key(|&position| values[position] as u8);
            assert_eq!(ascending_order(&values), expected);
        }
    }

    #[test]
    fn tiny_values_keep_their_standard_error() {
        let sample = RankedSetSample::new(&[[1e-200, 3e-200], [5e-200, 7e-200]]).unwrap();
        assert!((sample.std_error() / 1e-200 - 0.5_f64.sqrt()).abs() < 1e-12);
        assert!((sample.welch_df() - 2.0).abs() < 1e-12);
    }
}
