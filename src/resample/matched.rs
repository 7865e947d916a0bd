//! Resamples from Pearson III laws whose skewness is solved, in each resample, to match a sample's
//! L-skewness.

use std::sync::LazyLock;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::foundation::monitor::Monitor;
use crate::numeric::math::{sort_integers, studentize};
use crate::resample::guide::GuidedTable;
use crate::resample::moments::divisors;
use crate::resample::pearson::{CELLS, PEARSON, Quantiles, SKEWNESSES, cell_chances};
use crate::resample::rank_table::perfect_rank_tables;
use crate::sampling::design::Design;
use crate::sampling::distribution::l_polynomials;
use crate::sampling::streams::{Purpose, Streams};

/// From this many values on, counting them into the cells is faster than sorting them.
const COUNT_FROM: usize = 300;
/// Values drawn in one parallel task.
const VALUES_PER_TASK: usize = 1 << 15;
/// About how much l₃ − τ·l₂ rises from one γ to the next. It guides the search and decides nothing.
const RISE_PER_NODE: f64 = 0.009;
/// Guided steps of the search, after which it bisects.
const GUESSES: usize = 4;

/// Draws the order statistics of uniform sets for one design, as cells of [`PEARSON`].
pub struct UniformSets {
    pub design: Design,
    tables: Vec<GuidedTable>,
    /// Each rank's 1/(k·m_r).
    weights: Vec<f64>,
}

/// One resample before its law is chosen.
#[derive(Default)]
pub struct Uniforms {
    words: Vec<u32>,
    /// The cell of each value, rank by rank.
    pub cells: Vec<u16>,
    totals: Vec<f64>,
    /// The cells in ascending order.
    pub ascending: Vec<WeightedCell>,
}

/// A cell, with the weights that its quantile has in the L-moments l₂ and l₃.
pub struct WeightedCell {
    pub cell: u16,
    pub in_l2: f64,
    pub in_l3: f64,
}

/// The law that lies `share` of the way from one tabulated law to the next.
struct Blend {
    low: &'static Quantiles,
    high: &'static Quantiles,
    share: f64,
}

impl Blend {
    fn quantile(&self, cell: u16) -> f64 {
        let low = self.low[usize::from(cell)];
        let high = self.high[usize::from(cell)];
        low + self.share * (high - low)
    }
}

/// l₃ − τ·l₂ under the law at one node of γ.
struct Probe {
    node: i32,
    excess: f64,
}

impl UniformSets {
    pub fn new(design: &Design) -> Self {
        static CHANCES: LazyLock<Vec<f64>> = LazyLock::new(cell_chances);
        let tables = perfect_rank_tables(&CHANCES, design.set_size());
        Self {
            design: design.clone(),
            tables: tables.into_iter().map(|table| GuidedTable::new(table, usize::MAX)).collect(),
            weights: design.counts().iter().map(|count| 1.0 / (count * design.set_size()) as f64).collect(),
        }
    }

    /// Resamples in one task. It depends on the design alone, so that threads change nothing.
    pub fn per_task(&self) -> usize {
        VALUES_PER_TASK.div_ceil(self.design.total())
    }

    pub fn draw(&self, generator: &mut ChaCha8Rng, drawn: &mut Uniforms) {
        let Uniforms { words, cells, totals, ascending } = drawn;
        words.resize(self.design.total(), 0);
        generator.fill_bytes(bytemuck::cast_slice_mut(words));
        cells.clear();
        for (table, words) in self.tables.iter().zip(self.design.split(words)) {
            cells.extend(words.iter().map(|&word| table.index(u32::from_le(word)) as u16));
        }

        let mut level = 0.0;
        let mut l2_before = 0.0;
        let mut l3_before = 0.0;
        let mut step = |cell: u16, weight: f64| {
            level += weight;
            let [l2_after, l3_after] = l_polynomials(level);
            let weighted = WeightedCell { cell, in_l2: l2_after - l2_before, in_l3: l3_after - l3_before };
            l2_before = l2_after;
            l3_before = l3_after;
            weighted
        };
        ascending.clear();
        if cells.len() < COUNT_FROM {
            // A key is a cell with its rank in the lowest byte, so that sorting keeps them together.
            for ((key, &cell), rank) in words.iter_mut().zip(&*cells).zip(self.design.value_ranks()) {
                *key = u32::from(cell) << 8 | rank as u32;
            }
            sort_integers(words);
            ascending.extend(words.iter().map(|key| {
                let cell = (key >> 8) as u16;
                let rank = (key & 0xff) as usize;
                step(cell, self.weights[rank])
            }));
        } else {
            totals.clear();
            totals.resize(CELLS, 0.0);
            for (cells, weight) in self.design.split(cells).zip(&self.weights) {
                for &cell in cells {
                    totals[usize::from(cell)] += weight;
                }
            }
            let occupied = (0..).zip(totals.iter().copied()).filter(|&(_, total)| total > 0.0);
            ascending.extend(occupied.map(|(cell, total)| step(cell, total)));
        }
    }
}

/// The place among the tabulated laws that lies `share` of the way from one node to the next.
pub struct Bracket {
    pub low: usize,
    pub high: usize,
    pub share: f64,
}

impl Bracket {
    /// Where the `excess` l₃ − τ·l₂ at each node rises through 0.
    pub fn find(tau: f64, excess: impl Fn(usize) -> f64) -> Self {
        let last = SKEWNESSES as i32 - 1;
        // The bracket starts just outside the grid.
        let mut below = Probe { node: -1, excess: 0.0 };
        let mut above = Probe { node: last + 1, excess: 0.0 };
        let mut guess = f64::from(last) * (0.5 + tau);
        for attempt in 0.. {
            if above.node - below.node == 1 {
                break;
            }
            let node = if attempt < GUESSES {
                (guess as i32).clamp(below.node + 1, above.node - 1)
            } else {
                i32::midpoint(below.node, above.node)
            };
            let probe = Probe { node, excess: excess(node as usize) };
            guess = f64::from(node) + 0.5 - probe.excess / RISE_PER_NODE;
            if probe.excess > 0.0 {
                above = probe;
            } else {
                below = probe;
            }
        }
        let is_off_grid = below.node < 0 || above.node > last;
        Self {
            low: below.node.max(0) as usize,
            high: above.node.min(last) as usize,
            share: if is_off_grid { 0.0 } else { below.excess / (below.excess - above.excess) },
        }
    }
}

impl Uniforms {
    /// The law under which the L-skewness is `tau`, or the nearer end of the grid if there is none.
    fn solve(&self, tau: f64) -> Blend {
        let laws = PEARSON.as_slice();
        // l₃ − τ·l₂ under one law. It is linear in the quantiles, and rises through 0 with γ.
        let excess = |law: &Quantiles| -> f64 {
            let term =
                |point: &WeightedCell| (point.in_l3 - tau * point.in_l2) * law[usize::from(point.cell)];
            self.ascending.iter().map(term).sum()
        };
        let Bracket { low, high, share } = Bracket::find(tau, |node| excess(&laws[node]));
        Blend { low: &laws[low], high: &laws[high], share }
    }

    /// T* under the law that gives this resample the L-skewness `tau`. Every law has mean 0.
    pub fn statistic(&self, design: &Design, tau: f64) -> f64 {
        let law = self.solve(tau);
        let mut means = 0.0;
        let mut variances = 0.0;
        for cells in design.split(&self.cells) {
            let first = law.quantile(cells[0]);
            let mut sum = 0.0;
            let mut squares = 0.0;
            for &cell in &cells[1..] {
                let step = law.quantile(cell) - first;
                sum += step;
                squares += step * step;
            }
            let [per_value, per_pair] = divisors(cells.len());
            means += first + sum * per_value;
            variances += (squares - sum * sum * per_value) * per_pair;
        }
        studentize(means, f64::max(variances, 0.0).sqrt())
    }
}

/// T* for `count` resamples that each have the L-skewness `tau`.
pub fn matched_statistics(
    design: &Design,
    tau: f64,
    count: usize,
    streams: Streams,
    monitor: Option<&Monitor>,
) -> Vec<f64> {
    let sets = UniformSets::new(design);
    let mut statistics = vec![0.0; count];
    monitor.inspect(|monitor| monitor.start(count));
    let tasks = statistics.par_chunks_mut(sets.per_task()).enumerate();
    tasks.for_each_init(Uniforms::default, |uniforms, (task, statistics)| {
        if monitor.is_some_and(|monitor| monitor.check().is_err()) {
            return;
        }
        let mut generator = streams.open(Purpose::Shape);
        generator.set_word_pos((task * sets.per_task()) as u128 * design.total() as u128);
        for statistic in statistics.iter_mut() {
            sets.draw(&mut generator, uniforms);
            *statistic = uniforms.statistic(design, tau);
        }
        monitor.inspect(|monitor| monitor.advance(statistics.len()));
    });
    statistics
}
