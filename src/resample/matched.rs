//! Resamples from Pearson III laws whose skewness is solved, in each resample, to match a sample's
//! L-skewness.

use std::sync::LazyLock;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::foundation::monitor::Monitor;
use crate::numeric::math::studentize;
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

/// Draws the order statistics of uniform sets for one design, as cells of [`PEARSON`].
pub struct UniformSets<'a> {
    pub design: &'a Design,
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
    /// The cells in ascending order, each with its weights in l₂ and l₃.
    pub ascending: Vec<(u16, [f64; 2])>,
}

impl<'a> UniformSets<'a> {
    pub fn new(design: &'a Design) -> Self {
        static CHANCES: LazyLock<Vec<f64>> = LazyLock::new(cell_chances);
        let tables = perfect_rank_tables(&CHANCES, design.set_size());
        Self {
            design,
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

        let (mut level, mut before) = (0.0, [0.0; 2]);
        let step = |(cell, weight): (u16, f64)| {
            level += weight;
            let after = l_polynomials(level);
            let steps = [after[0] - before[0], after[1] - before[1]];
            before = after;
            (cell, steps)
        };
        ascending.clear();
        if cells.len() < COUNT_FROM {
            for ((key, &cell), rank) in words.iter_mut().zip(&*cells).zip(self.design.value_ranks()) {
                *key = u32::from(cell) << 8 | rank as u32;
            }
            words.sort_unstable();
            ascending.extend(
                words.iter().map(|key| ((key >> 8) as u16, self.weights[(key & 0xff) as usize])).map(step),
            );
        } else {
            totals.clear();
            totals.resize(CELLS, 0.0);
            for (cells, weight) in self.design.split(cells).zip(&self.weights) {
                cells.iter().for_each(|&cell| totals[usize::from(cell)] += weight);
            }
            ascending.extend((0..).zip(totals.iter().copied()).filter(|cell| cell.1 > 0.0).map(step));
        }
    }
}

impl Uniforms {
    /// The two neighbouring laws between which the L-skewness reaches `tau`, and how far it lies
    /// from the first to the second; the nearer end twice if it is never reached.
    fn solve(&self, tau: f64) -> (&'static Quantiles, &'static Quantiles, f64) {
        let laws = PEARSON.as_slice();
        // l₃ − τ·l₂ under one law. It is linear in the quantiles, and rises through 0 with γ.
        let excess = |law: &Quantiles| -> f64 {
            self.ascending.iter().map(|&(cell, [l2, l3])| (l3 - tau * l2) * law[usize::from(cell)]).sum()
        };
        let last = SKEWNESSES as i32 - 1;
        let (mut below, mut above) = ((-1, 0.0), (last + 1, 0.0));
        let mut guess = f64::from(last) * (0.5 + tau);
        for probe in 0.. {
            if above.0 - below.0 == 1 {
                break;
            }
            let node = if probe < 4 {
                (guess as i32).clamp(below.0 + 1, above.0 - 1)
            } else {
                i32::midpoint(below.0, above.0)
            };
            let value = excess(&laws[node as usize]);
            *(if value > 0.0 { &mut above } else { &mut below }) = (node, value);
            guess = f64::from(node) + 0.5 - value / RISE_PER_NODE;
        }
        let share = if below.0 < 0 || above.0 > last { 0.0 } else { below.1 / (below.1 - above.1) };
        (&laws[below.0.max(0) as usize], &laws[above.0.min(last) as usize], share)
    }

    /// T* under the law that gives this resample the L-skewness `tau`. Every law has mean 0.
    pub fn statistic(&self, design: &Design, tau: f64) -> f64 {
        let (low, high, share) = self.solve(tau);
        let value =
            |&cell: &u16| low[usize::from(cell)] + share * (high[usize::from(cell)] - low[usize::from(cell)]);
        let (mut means, mut variances) = (0.0, 0.0);
        for cells in design.split(&self.cells) {
            let (first, [per_value, per_pair]) = (value(&cells[0]), divisors(cells.len()));
            let steps = cells[1..].iter().map(|cell| value(cell) - first);
            let (sum, squares) =
                steps.fold((0.0, 0.0), |(sum, squares), step| (sum + step, squares + step * step));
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
    let (sets, mut statistics) = (UniformSets::new(design), vec![0.0; count]);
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
