//! One sample under test, with the work that its tests share.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use crate::foundation::error::{Error, TiltError};
use crate::resample::parametric::OrderStatistics;
use crate::resample::resampler::Resampler;
use crate::resample::resamples::{Comparison, Resamples, TailCounts};
use crate::sampling::sample::RankedSetSample;
use crate::tilting::estimator::{Estimator, Weighting};

/// Something built once for all replicates of a simulation.
pub type Prepared = Arc<dyn Any + Send + Sync>;

/// What resamples are drawn from.
#[derive(Clone, Copy, PartialEq)]
pub enum Pool {
    /// The sample, weighted to have the mean `target`. Each set is ranked under noise `sigma`.
    Tilted { estimator: Estimator, target: f64, sigma: f64 },
    /// The population's family, in its standard form.
    Family,
    /// The Pearson III laws under which each resample has the sample's L-skewness.
    Shape,
}

impl Pool {
    /// The tilt to the estimate. That of the rank means leaves the plain weights.
    pub fn at_estimate(sample: &RankedSetSample, estimator: Estimator, sigma: f64) -> Self {
        let estimator = if estimator == Estimator::Ear { Estimator::Plain } else { estimator };
        Self::Tilted { estimator, target: sample.estimate(), sigma }
    }
}

/// The open range that an estimator's tilt can reach.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub estimator: Estimator,
    pub low: f64,
    pub high: f64,
}

/// The distribution to resample from under H0.
pub struct NullFit<'a> {
    /// `None` when μ0 is outside the range of the values, where no weights can reach it.
    pub weighting: Option<Weighting<'a>>,
    /// If μ0 is beyond the estimator's own tilt. `ear` then falls back on the tilt of `eat`.
    pub beyond: Option<Reach>,
}

impl<'a> NullFit<'a> {
    pub fn new(sample: &'a RankedSetSample, estimator: Estimator, mu0: f64) -> Result<Self, Error> {
        match Weighting::new(sample, estimator, mu0) {
            Ok(weighting) => Ok(Self { weighting: Some(weighting), beyond: None }),
            Err(TiltError::OutOfRange { low, high, .. }) => {
                let weighting = match estimator {
                    Estimator::Ear => Self::new(sample, Estimator::Eat, mu0)?.weighting,
                    _ => None,
                };
                Ok(Self { weighting, beyond: Some(Reach { estimator, low, high }) })
            }
            Err(error) => Err(error.into()),
        }
    }

    pub fn lambda(&self) -> Option<f64> {
        self.weighting.as_ref()?.lambdas().first().copied()
    }
}

struct KnownFit<'a> {
    estimator: Estimator,
    target: f64,
    fit: Rc<NullFit<'a>>,
}

struct KnownPool<'a> {
    pool: Pool,
    resamples: Resamples<'a>,
}

pub struct Trial<'a> {
    pub sample: &'a RankedSetSample,
    pub resampler: Resampler<'a>,
    /// The ranking noise that `ieat` and `iear` are given.
    pub sigma: f64,
    /// Resampling stops once both tails have this many, since no decision can then change.
    pub enough: usize,
    prepared: &'a [Prepared],
    fits: Vec<KnownFit<'a>>,
    pools: Vec<KnownPool<'a>>,
}

impl<'a> Trial<'a> {
    pub fn new(
        sample: &'a RankedSetSample,
        resampler: Resampler<'a>,
        sigma: f64,
        prepared: &'a [Prepared],
    ) -> Self {
        Self { sample, resampler, sigma, enough: usize::MAX, prepared, fits: Vec::new(), pools: Vec::new() }
    }

    pub fn prepared<T: Any>(&self) -> Option<&'a T> {
        self.prepared.iter().find_map(|prepared| prepared.downcast_ref())
    }

    /// The order statistics of the population's family.
    pub fn family(&self) -> Result<&'a OrderStatistics, Error> {
        let reason = "needs a known family, so it runs in simulations only";
        self.prepared().ok_or(Error::Inapplicable { method: "pb", reason })
    }

    pub fn l_skewness(&self) -> f64 {
        Weighting::plain(self.sample).distribution().l_skewness()
    }

    /// The tilt to `target`, which is solved once however many tests use it.
    pub fn fit(&mut self, estimator: Estimator, target: f64) -> Result<Rc<NullFit<'a>>, Error> {
        if let Some(known) =
            self.fits.iter().find(|known| known.estimator == estimator && known.target == target)
        {
            return Ok(known.fit.clone());
        }
        let fit = Rc::new(NullFit::new(self.sample, estimator, target)?);
        self.fits.push(KnownFit { estimator, target, fit: fit.clone() });
        Ok(fit)
    }

    /// All resamples of a pool. They are drawn once however many tests use them.
    pub fn resamples(&mut self, pool: Pool) -> Result<&Resamples<'a>, Error> {
        let index = self.keep(pool)?;
        let resamples = &mut self.pools[index].resamples;
        self.resampler.complete(resamples);
        Ok(resamples)
    }

    /// The two tails' counts in a pool that other tests may use too.
    pub fn count(&mut self, pool: Pool, comparison: Comparison) -> Result<TailCounts, Error> {
        let index = self.keep(pool)?;
        Ok(self.resampler.compare(&mut self.pools[index].resamples, comparison, self.enough))
    }

    /// The same in a pool that is not worth its memory, since it serves one μ0 alone.
    pub fn count_once(&mut self, pool: Pool, comparison: Comparison) -> Result<TailCounts, Error> {
        let mut resamples = self.prepare(pool)?;
        Ok(self.resampler.compare(&mut resamples, comparison, self.enough))
    }

    fn keep(&mut self, pool: Pool) -> Result<usize, Error> {
        if let Some(index) = self.pools.iter().position(|known| known.pool == pool) {
            return Ok(index);
        }
        let resamples = self.prepare(pool)?;
        self.pools.push(KnownPool { pool, resamples });
        Ok(self.pools.len() - 1)
    }

    fn prepare(&mut self, pool: Pool) -> Result<Resamples<'a>, Error> {
        Ok(match pool {
            Pool::Tilted { estimator, target, sigma } => match &self.fit(estimator, target)?.weighting {
                Some(tilted) => self.resampler.prepare(tilted.weights(), target, sigma),
                // Callers rule out a target with no tilt, but for a constant sample's own estimate.
                None => self.resampler.prepare(Weighting::plain(self.sample).weights(), target, sigma),
            },
            Pool::Family => self.resampler.prepare_parametric(self.family()?),
            Pool::Shape => self.resampler.draw_matched(self.l_skewness()),
        })
    }
}
