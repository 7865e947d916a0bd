//! The estimates and statistics of some resamples, which may not all have been drawn yet.

use crate::resample::law::Law;
use crate::resample::moments::{Block, Lanes};
use crate::resample::words::LANES;

pub struct Resamples<'a> {
    /// What the rest are drawn from; `None` if all were drawn at once.
    pub(super) law: Option<Law<'a>>,
    pub(super) blocks: Vec<Block>,
    pub(super) count: usize,
    /// The unit of the blocks' deviations.
    pub(super) scale: f64,
}

/// Two conditions on a resample, whose counts make the two tails of a test.
#[derive(Clone, Copy)]
pub enum Comparison {
    /// T* below `low`, and T* above `high`.
    Outside { low: f64, high: f64 },
    /// The estimate's deviation from the centre, times `stretch`, at least `point`, and at most.
    Reaching { stretch: f64, point: f64 },
}

/// The resamples that count towards each one-sided p-value, out of a total.
#[derive(Clone, Copy, Debug)]
pub struct TailCounts {
    pub less: usize,
    pub greater: usize,
    pub total: usize,
}

impl TailCounts {
    /// With the sample itself in both tails, so that no p-value is 0.
    pub fn with_the_sample(self) -> Self {
        Self { less: self.less + 1, greater: self.greater + 1, total: self.total + 1 }
    }

    pub fn rarer(self) -> usize {
        self.less.min(self.greater)
    }
}

/// Of the resampled estimates' deviations from their centre.
#[cfg(feature = "cli")]
pub struct Moments {
    pub mean: f64,
    pub sd: f64,
}

impl Resamples<'_> {
    /// Resamples of which only T* is known.
    pub fn of_statistics(statistics: &[f64]) -> Self {
        let block = |statistics: &[f64]| {
            let mut block = Block::default();
            block.statistics[..statistics.len()].copy_from_slice(statistics);
            block
        };
        Self {
            law: None,
            blocks: statistics.chunks(LANES).map(block).collect(),
            count: statistics.len(),
            scale: 1.0,
        }
    }

    /// T* of those drawn, centred at the mean of the distribution resampled.
    pub fn statistics(&self) -> impl Iterator<Item = f64> {
        self.blocks.iter().flat_map(|block| block.statistics).take(self.count)
    }

    /// The estimate of each of those drawn, minus that centre.
    #[cfg(any(test, feature = "cli"))]
    pub fn deviations(&self) -> impl Iterator<Item = f64> {
        let scaled = self.blocks.iter().flat_map(|block| block.deviations).take(self.count);
        scaled.map(|deviation| deviation * self.scale)
    }

    /// The mean and standard deviation of [`Self::deviations`], once all are drawn.
    #[cfg(feature = "cli")]
    pub fn moments(&self) -> Moments {
        // The deviations are already near their centre, so plain sums lose nothing.
        let full = self.count / LANES;
        let mut sums = [0.0; LANES];
        let mut squares = [0.0; LANES];
        let mut add = |deviations: &[f64]| {
            for ((sum, square), deviation) in sums.iter_mut().zip(&mut squares).zip(deviations) {
                *sum += deviation;
                *square += deviation * deviation;
            }
        };
        self.blocks[..full].iter().for_each(|block| add(&block.deviations));
        self.blocks[full..].iter().for_each(|block| add(&block.deviations[..self.count % LANES]));
        let count = self.count as f64;
        let sum = sums.iter().sum::<f64>();
        let squares = squares.iter().sum::<f64>();
        let variance = (squares - sum * sum / count).max(0.0) / (count - 1.0).max(1.0);
        Moments { mean: sum / count * self.scale, sd: variance.sqrt() * self.scale }
    }

    /// How many there are once all are drawn.
    pub fn count(&self) -> usize {
        self.count
    }

    /// How many of those drawn meet each condition.
    #[cfg(feature = "cli")]
    pub fn compare(&self, comparison: Comparison) -> TailCounts {
        self.compare_from(0, comparison)
    }

    #[inline(always)]
    pub(super) fn compare_from(&self, first_block: usize, comparison: Comparison) -> TailCounts {
        match comparison {
            Comparison::Outside { low, high } => {
                self.count_twice(first_block, |block| &block.statistics, |t| t < low, |t| t > high)
            }
            Comparison::Reaching { stretch, point } => {
                let unit = stretch * self.scale;
                self.count_twice(
                    first_block,
                    |block| &block.deviations,
                    |d| d * unit >= point,
                    |d| d * unit <= point,
                )
            }
        }
    }

    #[inline(always)]
    fn count_twice(
        &self,
        first_block: usize,
        field: impl Fn(&Block) -> &Lanes,
        is_less: impl Fn(f64) -> bool,
        is_greater: impl Fn(f64) -> bool,
    ) -> TailCounts {
        let mut counts = TailCounts { less: 0, greater: 0, total: self.count };
        let mut add = |values: &[f64]| {
            for &value in values {
                counts.less += usize::from(is_less(value));
                counts.greater += usize::from(is_greater(value));
            }
        };
        let (full, last) = self.blocks.split_at((self.count / LANES).min(self.blocks.len()));
        for block in &full[first_block.min(full.len())..] {
            add(field(block));
        }
        for block in last {
            add(&field(block)[..self.count % LANES]);
        }
        counts
    }
}
