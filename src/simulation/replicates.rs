//! The loop over replicates, on all threads.

use std::ops::Range;

use rayon::prelude::*;

use crate::foundation::error::Error;
use crate::foundation::monitor::Monitor;
use crate::inference::trial::{Prepared, Trial};
use crate::resample::resampler::{Resampler, Sampler};
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::Streams;
use crate::simulation::tally::Tally;

/// Replicates run in sequence within one parallel task.
const REPLICATES_PER_TASK: usize = 16;

/// The replicates of a checked simulation, any one of which can be rebuilt by its index.
pub struct Replicates<'a> {
    pub count: usize,
    pub draw: Box<dyn Fn(Streams) -> RankedSetSample + Sync + 'a>,
    pub streams: Streams,
    pub resamples: usize,
    pub sampler: Sampler,
    /// The noise that `ieat` and `iear` are given.
    pub sigma: f64,
    pub prepared: Vec<Prepared>,
    pub monitor: &'a Monitor,
}

impl Replicates<'_> {
    /// Hands `analyse` the replicate with this zero-based index.
    pub fn with<T>(
        &self,
        index: usize,
        analyse: impl FnOnce(&mut Trial) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.monitor.check()?;
        if index % REPLICATES_PER_TASK == REPLICATES_PER_TASK - 1 {
            self.monitor.advance(REPLICATES_PER_TASK);
        }
        let streams = self.streams.replicate(index);
        let sample = (self.draw)(streams);
        let resampler = Resampler::new(&sample, self.resamples, self.sampler, streams);
        analyse(&mut Trial::new(&sample, resampler, self.sigma, &self.prepared))
    }

    /// What `analyse` makes of every replicate, in order.
    pub fn collect<T: Send>(
        &self,
        analyse: impl Fn(&mut Trial) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.monitor.start(self.count);
        let indices = (0..self.count).into_par_iter().with_max_len(REPLICATES_PER_TASK);
        indices.map(|index| self.with(index, &analyse)).collect()
    }

    /// Adds every replicate to an `empty` tally, in memory that does not grow with them. The range
    /// is always halved at the same points, so the sums are the same on any number of threads.
    pub fn sum<T: Tally>(
        &self,
        empty: &T,
        add: impl Fn(&mut Trial, &mut T) -> Result<(), Error> + Sync,
    ) -> Result<T, Error> {
        self.monitor.start(self.count);
        self.sum_range(0..self.count, empty, &add)
    }

    fn sum_range<T: Tally>(
        &self,
        indices: Range<usize>,
        empty: &T,
        add: &(impl Fn(&mut Trial, &mut T) -> Result<(), Error> + Sync),
    ) -> Result<T, Error> {
        if indices.len() <= REPLICATES_PER_TASK {
            let mut tally = empty.clone();
            for index in indices {
                self.with(index, |trial| add(trial, &mut tally))?;
            }
            return Ok(tally);
        }
        self.monitor.check()?;
        let middle = indices.start.midpoint(indices.end);
        let half = |indices| self.sum_range(indices, empty, add);
        let (left, right) = rayon::join(|| half(indices.start..middle), || half(middle..indices.end));
        let mut tally = left?;
        tally.merge(&right?);
        Ok(tally)
    }
}
