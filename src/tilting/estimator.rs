//! The four ways of weighting a ranked set sample into a distribution function.

use crate::foundation::error::TiltError;
use crate::foundation::named::named_enum;
use crate::numeric::math::range;
use crate::sampling::distribution::Distribution;
use crate::sampling::sample::RankedSetSample;
use crate::tilting::tilt::Tilt;

named_enum! {
    /// An estimator of the population's distribution function.
    pub enum Estimator {
        /// No tilt: each value of rank r weighs 1/(k·m_r).
        Plain = "plain",
        /// One tilt of all n values (the article's Lemma 1).
        Eat = "eat",
        /// One tilt of the k rank means, shared equally within each rank (Lemma 2).
        Ear = "ear",
        /// A tilt inside each rank that moves its mean by target − estimate (Remark 1).
        WithinRank = "within",
    }
}

/// The weights that an [`Estimator`] puts on a sample.
///
/// ```
/// use rsstilt::{Estimator, RankedSetSample, Weighting};
///
/// let sample = RankedSetSample::new(&[vec![1.0, 2.0, 4.0], vec![5.0, 9.0]])?;
/// let tilted = Weighting::new(&sample, Estimator::Ear, 5.5)?.distribution();
/// assert!((tilted.mean() - 5.5).abs() < 1e-12);
/// # Ok::<(), rsstilt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Weighting<'a> {
    sample: &'a RankedSetSample,
    lambdas: Vec<f64>,
    weights: Vec<f64>,
}

impl<'a> Weighting<'a> {
    /// Weights `sample` so that its mean is `target`. [`Estimator::Plain`] ignores the target.
    ///
    /// # Errors
    /// If the estimator's tilt cannot reach `target`; the error gives the range that it can.
    pub fn new(sample: &'a RankedSetSample, estimator: Estimator, target: f64) -> Result<Self, TiltError> {
        match estimator {
            Estimator::Plain => Ok(Self::plain(sample)),
            Estimator::Eat => {
                let tilt = Tilt::new(sample.values(), target)?;
                Ok(Self { sample, lambdas: vec![tilt.lambda()], weights: tilt.into_weights() })
            }
            Estimator::Ear => {
                let tilt = Tilt::new(sample.rank_means(), target)?;
                Ok(Self::by_rank(sample, vec![tilt.lambda()], |rank| tilt.weights()[rank]))
            }
            Estimator::WithinRank => Self::within_ranks(sample, target),
        }
    }

    /// The untilted weights, whose mean is the sample's estimate.
    pub fn plain(sample: &'a RankedSetSample) -> Self {
        Self::by_rank(sample, Vec::new(), |_| 1.0 / sample.design().set_size() as f64)
    }

    fn by_rank(sample: &'a RankedSetSample, lambdas: Vec<f64>, share: impl Fn(usize) -> f64) -> Self {
        let design = sample.design();
        let mut weights = Vec::with_capacity(design.total());
        for (rank, &count) in design.counts().iter().enumerate() {
            weights.extend(std::iter::repeat_n(share(rank) / count as f64, count));
        }
        Self { sample, lambdas, weights }
    }

    fn within_ranks(sample: &'a RankedSetSample, target: f64) -> Result<Self, TiltError> {
        let shift = target - sample.estimate();
        if shift == 0.0 {
            let lambdas = vec![0.0; sample.design().set_size()];
            return Ok(Self { lambdas, ..Self::plain(sample) });
        }
        let set_size = sample.design().set_size() as f64;
        let mut weighting = Self { sample, lambdas: Vec::new(), weights: Vec::new() };
        for (values, mean) in sample.ranks().zip(sample.rank_means()) {
            let tilt = Tilt::new(values, mean + shift).map_err(|error| match error {
                TiltError::OutOfRange { .. } => out_of_reach_within_ranks(sample, target),
                other => other,
            })?;
            weighting.lambdas.push(tilt.lambda());
            weighting.weights.extend(tilt.weights().iter().map(|weight| weight / set_size));
        }
        Ok(weighting)
    }

    /// λ in the data's units: none without a tilt, one for `eat` and `ear`, k within ranks.
    pub fn lambdas(&self) -> &[f64] {
        &self.lambdas
    }

    /// The weight of each of [`RankedSetSample::values`].
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The weighted values as a distribution.
    pub fn distribution(&self) -> Distribution {
        let sorted = |items| self.sample.in_ascending_order(items);
        Distribution::new(sorted(self.sample.values()), sorted(&self.weights))
    }
}

/// The error for a target that some rank cannot follow, with the range that all ranks can.
fn out_of_reach_within_ranks(sample: &RankedSetSample, target: f64) -> TiltError {
    let mut down = f64::INFINITY;
    let mut up = f64::INFINITY;
    for (values, mean) in sample.ranks().zip(sample.rank_means()) {
        let (low, high) = range(values.iter().copied());
        down = down.min(mean - low);
        up = up.min(high - mean);
    }
    TiltError::OutOfRange { target, low: sample.estimate() - down, high: sample.estimate() + up }
}
