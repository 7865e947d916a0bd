//! Drawing resamples with one sample's design.

use std::cell::{OnceCell, RefCell};

use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::foundation::monitor::Monitor;
use crate::foundation::named::named_enum;
use crate::resample::law::{Kernel, Law, Support, best_kernel, vectorised};
use crate::resample::matched::matched_statistics;
use crate::resample::moments::Block;
use crate::resample::noisy::NoiseKernel;
use crate::resample::parametric::OrderStatistics;
use crate::resample::rank_table::{perfect_rank_tables, rank_tables, tables_of_masses};
use crate::resample::resamples::{Comparison, Resamples, TailCounts};
use crate::resample::steps;
use crate::resample::words::{LANES, Words};
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::{Purpose, Streams};

/// Up to this many words are generated once and reused by every method and δ of a replicate.
const MAX_CACHED_WORDS: usize = 1 << 19;
/// Words in one parallel task of a job too large to cache.
const WORDS_PER_TASK: usize = 1 << 16;

named_enum! {
    /// How resamples are drawn. All three have the same distribution.
    pub enum Sampler {
        /// Per-rank tables, with vector instructions where the CPU has them.
        Table = "table",
        /// The same tables and bit-identical results, without vector instructions.
        Portable = "portable",
        /// The article's steps: draw k, sort, keep one.
        Steps = "steps",
    }
}

/// The fewest blocks drawn between two looks at whether a decision is settled.
const TILE: usize = 4;

struct Centred {
    centre: f64,
    support: Support,
}

struct Noisy {
    sigma: f64,
    kernel: Option<NoiseKernel>,
}

/// Draws resamples with one sample's design. Every draw reuses the same random words.
pub(crate) struct Resampler<'a> {
    sample: &'a RankedSetSample,
    count: usize,
    sampler: Sampler,
    streams: Streams,
    monitor: Option<&'a Monitor>,
    /// The words used so far, or nothing if they would be too many to keep.
    words: Option<RefCell<Words>>,
    kernel: Kernel,
    /// The last centre that was asked for.
    centred: RefCell<Option<Centred>>,
    /// The first σ that was asked for.
    noise: OnceCell<Noisy>,
}

impl<'a> Resampler<'a> {
    pub fn new(sample: &'a RankedSetSample, count: usize, sampler: Sampler, streams: Streams) -> Self {
        let rows = sample.design().total() * count.div_ceil(LANES);
        let words = (rows * LANES <= MAX_CACHED_WORDS).then(|| RefCell::new(Words::with_room(streams, rows)));
        Self {
            sample,
            count,
            sampler,
            streams,
            monitor: None,
            words,
            kernel: best_kernel().filter(|_| sampler == Sampler::Table),
            centred: RefCell::new(None),
            noise: OnceCell::new(),
        }
    }

    /// Reports large jobs to `monitor`. Once it is stopped the resamples mean nothing.
    pub fn monitored(self, monitor: &'a Monitor) -> Self {
        Self { monitor: Some(monitor), ..self }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[cfg(test)]
    pub(super) fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The ascending values about `centre`, in units of the sample's scale.
    fn support(&self, centre: f64) -> Vec<f64> {
        let mut support = self.sample.in_ascending_order(self.sample.values());
        support.iter_mut().for_each(|x| *x = (*x - centre) / self.sample.scale());
        support
    }

    fn rounding(&self) -> f64 {
        self.sample.rounding() / self.sample.scale()
    }

    fn law(&self, weights: &[f64], centre: f64, sigma: f64) -> Law<'a> {
        let design = self.sample.design();
        let set_size = design.set_size();
        let weights = self.sample.in_ascending_order(weights);
        let sigma = sigma / self.sample.scale();

        let mut centred = self.centred.borrow_mut();
        centred.take_if(|known| known.centre.to_bits() != centre.to_bits());
        let new_centre = || Centred { centre, support: Support::new(self.support(centre)) };
        let support = &centred.get_or_insert_with(new_centre).support;

        let new_noise = || Noisy {
            sigma,
            kernel: NoiseKernel::new(&self.support(self.sample.estimate()), set_size, sigma),
        };
        let tables = match (sigma > 0.0).then(|| self.noise.get_or_init(new_noise)) {
            Some(Noisy { sigma: known, kernel: Some(kernel) }) if *known == sigma => tables_of_masses(
                &vectorised(
                    self.kernel,
                    #[inline(always)]
                    || kernel.masses(&weights),
                ),
                set_size,
            ),
            None => vectorised(
                self.kernel,
                #[inline(always)]
                || perfect_rank_tables(&weights, set_size),
            ),
            _ => rank_tables(&support.points, &weights, set_size, sigma),
        };
        Law::of_tables(self.kernel, tables, support, design, self.count)
    }

    /// Resamples, none drawn yet, from `weights` on the sample's values, whose mean is `centre`.
    /// Each set is ranked by value + N(0, σ²).
    pub fn prepare(&self, weights: &[f64], centre: f64, sigma: f64) -> Resamples<'a> {
        let scale = self.sample.scale();
        if self.sampler == Sampler::Steps {
            let support = self.support(centre);
            let weights = self.sample.in_ascending_order(weights);
            return self.step_by_step(
                steps::weighted_draw(&support, &weights),
                sigma / scale,
                self.rounding(),
                scale,
            );
        }
        Resamples {
            law: Some(self.law(weights, centre, sigma)),
            blocks: Vec::new(),
            count: self.count,
            scale,
        }
    }

    /// The same from a named family in its standard form, centred at its mean.
    pub fn prepare_parametric(&self, source: &'a OrderStatistics) -> Resamples<'a> {
        if self.sampler == Sampler::Steps {
            let family = source.family();
            return self.step_by_step(|generator| family.draw(generator) - family.mean(), 0.0, 0.0, 1.0);
        }
        Resamples {
            law: Some(Law::Family(self.kernel, source)),
            blocks: Vec::new(),
            count: self.count,
            scale: 1.0,
        }
    }

    /// All of the resamples that [`Self::prepare`] describes.
    pub fn draw(&self, weights: &[f64], centre: f64, sigma: f64) -> Resamples<'a> {
        let mut resamples = self.prepare(weights, centre, sigma);
        self.complete(&mut resamples);
        resamples
    }

    /// Resamples from Pearson III laws that give each the L-skewness `tau`.
    pub fn draw_matched(&self, tau: f64) -> Resamples<'a> {
        Resamples::of_statistics(&matched_statistics(
            self.sample.design(),
            tau,
            self.count,
            self.streams,
            self.monitor,
        ))
    }

    /// The words of some resamples, by ascending index, for [`Self::redraw`].
    pub fn words_of(&self, chosen: &[usize]) -> Vec<Words> {
        let streams = self.streams;
        let rows = self.sample.design().total();
        chosen.par_chunks(LANES).map(|chosen| Words::of_resamples(streams, rows, chosen)).collect()
    }

    /// T* of just those resamples, as [`Self::draw`] would give it, padded to whole blocks.
    pub fn redraw(&self, words: &[Words], weights: &[f64], centre: f64, sigma: f64) -> Vec<f64> {
        let law = self.law(weights, centre, sigma);
        let design = self.sample.design();
        let rounding = self.rounding();
        let mut blocks = vec![Block::default(); words.len()];
        blocks
            .par_chunks_mut(1)
            .zip(words)
            .for_each(|(block, words)| law.fill(design, words, rounding, block));
        blocks.iter().flat_map(|block| block.statistics).collect()
    }

    fn step_by_step(
        &self,
        draw: impl Fn(&mut ChaCha8Rng) -> f64,
        sigma: f64,
        rounding: f64,
        scale: f64,
    ) -> Resamples<'a> {
        let design = self.sample.design();
        let mut generator = self.streams.open(Purpose::Steps);
        let block = |_| steps::block(design, &draw, sigma, rounding, &mut generator);
        Resamples {
            law: None,
            blocks: (0..self.count.div_ceil(LANES)).map(block).collect(),
            count: self.count,
            scale,
        }
    }

    pub fn complete(&self, resamples: &mut Resamples) {
        self.extend(resamples, usize::MAX);
    }

    /// Counts the resamples that meet each condition, drawing only until both counts reach `enough`.
    pub fn compare(&self, resamples: &mut Resamples, comparison: Comparison, enough: usize) -> TailCounts {
        let count_from = |resamples: &Resamples, first_block| {
            vectorised(
                self.kernel,
                #[inline(always)]
                || resamples.compare_from(first_block, comparison),
            )
        };
        let mut counts = count_from(resamples, 0);
        while counts.rarer() < enough && resamples.blocks.len() * LANES < self.count {
            let drawn = resamples.blocks.len();
            // Half of what the rarer tail seems to need, so that a rare tail takes few steps.
            let rarer = counts.rarer();
            let more = if enough > self.count {
                self.count
            } else {
                (drawn * (enough - rarer) / (2 * rarer + 2)).max(1).next_multiple_of(TILE)
            };
            self.extend(resamples, drawn + more);
            let added = count_from(resamples, drawn);
            counts.less += added.less;
            counts.greater += added.greater;
        }
        counts
    }

    /// Draws up to `blocks` blocks. Words are addressed by position, so the split does not show.
    fn extend(&self, resamples: &mut Resamples, blocks: usize) {
        let Some(law) = &resamples.law else { return };
        let drawn = resamples.blocks.len();
        let design = self.sample.design();
        let streams = self.streams;
        let rounding = self.rounding();
        let monitor = self.monitor;
        let rows = design.total();
        let all = self.count.div_ceil(LANES);
        resamples.blocks.reserve_exact(all - drawn);
        resamples.blocks.resize(blocks.min(all), Block::default());
        let fresh = &mut resamples.blocks[drawn..];
        if fresh.is_empty() {
            return;
        }
        if let Some(mut words) = self.words.as_ref().map(RefCell::borrow_mut) {
            words.show(drawn * rows..(drawn + fresh.len()) * rows);
            return law.fill(design, &words, rounding, fresh);
        }
        let per_task = WORDS_PER_TASK.div_ceil(rows * LANES);
        monitor.inspect(|monitor| monitor.start(fresh.len()));
        fresh.par_chunks_mut(per_task).enumerate().for_each(|(task, blocks)| {
            if monitor.is_none_or(|monitor| monitor.check().is_ok()) {
                law.fill(
                    design,
                    &Words::new(streams, (drawn + task * per_task) * rows, blocks.len() * rows),
                    rounding,
                    blocks,
                );
                monitor.inspect(|monitor| monitor.advance(blocks.len()));
            }
        });
    }
}
