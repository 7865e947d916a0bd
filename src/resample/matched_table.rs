//! The law of the shape-matched T*, tabulated for one design over all L-skewnesses.
//!
//! Each resample is put through every second law at once, which traces its T* as a curve in τ.
//! The curves are then counted into a histogram at each τ of a grid.

use std::sync::{Arc, LazyLock, Mutex};

use rayon::prelude::*;

use crate::foundation::error::Error;
use crate::foundation::monitor::Monitor;
use crate::resample::matched::{UniformSets, Uniforms};
use crate::resample::moments::divisors;
use crate::resample::pearson::{CELLS, PEARSON, SKEWNESSES};
use crate::sampling::design::Design;
use crate::sampling::streams::{Purpose, Streams};

const LAWS: usize = SKEWNESSES / 2 + 1;
/// The grid runs from −1 to 1.
const TAU_STEPS: usize = 80;
const BINS: usize = 512;
/// T is binned on the scale t/(`SOFTENING` + |t|), which is finest about 0 and reaches ±∞.
const SOFTENING: f64 = 3.0;
/// A paper has few designs and many scenarios, so so many tables are kept.
const REMEMBERED: usize = 64;

/// One cell under each law, padded to whole vectors. Single precision doubles the lanes, and its
/// error is a thousandth of a bin.
type Across = [f32; LAWS + 1];

static BY_CELL: LazyLock<Vec<Across>> = LazyLock::new(|| {
    (0..CELLS).map(|cell| std::array::from_fn(|law| PEARSON[2 * law.min(LAWS - 1)][cell] as f32)).collect()
});

pub struct MatchedTable {
    /// For each τ of the grid, the number of T* below each bin's upper edge.
    cumulative: Vec<[u32; BINS]>,
    count: usize,
}

/// A table that was built lately, and what it was built for.
struct Remembered {
    key: String,
    table: Arc<MatchedTable>,
}

/// From 0 to [`BINS`].
fn position(t: f64) -> f64 {
    let t = t.clamp(-1e30, 1e30);
    (t / (SOFTENING + t.abs()) + 1.0) * (BINS / 2) as f64
}

impl MatchedTable {
    /// The table of `count` resamples, which is built unless it was lately.
    pub fn shared(design: &Design, count: usize, seed: u64, monitor: &Monitor) -> Result<Arc<Self>, Error> {
        static RECENT: Mutex<Vec<Remembered>> = Mutex::new(Vec::new());
        let recent = || RECENT.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let key = format!("{design}|{count}|{seed}");
        if let Some(entry) = recent().iter().find(|entry| entry.key == key) {
            return Ok(entry.table.clone());
        }
        let streams = Streams::new(seed, &format!("shape|{design}"));
        let table = Arc::new(Self::new(design, count, streams, monitor)?);
        let mut recent = recent();
        recent.insert(0, Remembered { key, table: table.clone() });
        recent.truncate(REMEMBERED);
        Ok(table)
    }

    fn new(design: &Design, count: usize, streams: Streams, monitor: &Monitor) -> Result<Self, Error> {
        let sets = UniformSets::new(design);
        let parts = rayon::current_num_threads();
        // Words are addressed by position and counts are whole, so the split does not show.
        let part = |part: usize| {
            let resamples = part * count / parts..(part + 1) * count / parts;
            let mut uniforms = Uniforms::default();
            let mut generator = streams.open(Purpose::Shape);
            generator.set_word_pos(resamples.start as u128 * design.total() as u128);
            let mut counts = vec![[0; BINS]; TAU_STEPS + 1];
            for _ in resamples {
                monitor.check()?;
                sets.draw(&mut generator, &mut uniforms);
                count_curve(&l_skewnesses(&uniforms), &bins(design, &uniforms), &mut counts);
            }
            Ok(counts)
        };
        let parts: Vec<Vec<[u32; BINS]>> =
            (0..parts).into_par_iter().map(part).collect::<Result<_, Error>>()?;
        let accumulate = |tau: usize| {
            let mut total = 0;
            std::array::from_fn(|bin| {
                total += parts.iter().map(|counts| counts[tau][bin]).sum::<u32>();
                total
            })
        };
        Ok(Self { cumulative: (0..=TAU_STEPS).map(accumulate).collect(), count })
    }

    /// P(T* < the T at this position among the bins), for samples of L-skewness `tau`.
    fn below_position(&self, tau: f64, position: f64) -> f64 {
        let across = (tau + 1.0) * (TAU_STEPS / 2) as f64;
        let row = (across as usize).min(TAU_STEPS - 1);
        let bin = (position as usize).min(BINS - 1);
        let in_row = |counts: &[u32; BINS]| {
            let before = bin.checked_sub(1).map_or(0.0, |previous| f64::from(counts[previous]));
            before + (position - bin as f64) * (f64::from(counts[bin]) - before)
        };
        let first = in_row(&self.cumulative[row]);
        let second = in_row(&self.cumulative[row + 1]);
        (first + (across - row as f64) * (second - first)) / self.count as f64
    }

    /// P(T* < `t`) for samples of L-skewness `tau`.
    pub fn below(&self, tau: f64, t: f64) -> f64 {
        self.below_position(tau, position(t))
    }

    /// The value that `sign`·T* exceeds with the chance `level`.
    pub fn critical(&self, tau: f64, sign: f64, level: f64) -> f64 {
        sign * self.quantile(tau, if sign > 0.0 { 1.0 - level } else { level })
    }

    /// The t that T* falls below with this chance.
    pub fn quantile(&self, tau: f64, chance: f64) -> f64 {
        let mut low: f64 = 0.0;
        let mut high = BINS as f64;
        for _ in 0..24 {
            let middle = low.midpoint(high);
            if self.below_position(tau, middle) < chance {
                low = middle;
            } else {
                high = middle;
            }
        }
        let softened = low.midpoint(high) / (BINS / 2) as f64 - 1.0;
        SOFTENING * softened / (1.0 - softened.abs())
    }
}

/// The resample's L-skewness under each law, counted in steps of the grid from its start.
fn l_skewnesses(uniforms: &Uniforms) -> Across {
    let by_cell = BY_CELL.as_slice();
    let mut l2: Across = [0.0; LAWS + 1];
    let mut l3: Across = [0.0; LAWS + 1];
    let lowest = &by_cell[usize::from(uniforms.ascending[0].cell)];
    for point in &uniforms.ascending {
        let values = &by_cell[usize::from(point.cell)];
        let in_l2 = point.in_l2 as f32;
        let in_l3 = point.in_l3 as f32;
        for law in 0..=LAWS {
            l2[law] += in_l2 * (values[law] - lowest[law]);
            l3[law] += in_l3 * (values[law] - lowest[law]);
        }
    }
    std::array::from_fn(|law| {
        let tau = l3[law] / l2[law].max(f32::MIN_POSITIVE);
        (tau + 1.0) * (TAU_STEPS / 2) as f32
    })
}

/// The position among the bins of the resample's T* under each law.
fn bins(design: &Design, uniforms: &Uniforms) -> Across {
    let by_cell = BY_CELL.as_slice();
    let mut means: Across = [0.0; LAWS + 1];
    let mut variances: Across = [0.0; LAWS + 1];
    for cells in design.split(&uniforms.cells) {
        let first = &by_cell[usize::from(cells[0])];
        let mut sums: Across = [0.0; LAWS + 1];
        let mut squares: Across = [0.0; LAWS + 1];
        for &cell in &cells[1..] {
            let values = &by_cell[usize::from(cell)];
            for law in 0..=LAWS {
                let step = values[law] - first[law];
                sums[law] += step;
                squares[law] += step * step;
            }
        }
        let [per_value, per_pair] = divisors(cells.len()).map(|divisor| divisor as f32);
        for law in 0..=LAWS {
            means[law] += first[law] + sums[law] * per_value;
            variances[law] += (squares[law] - sums[law] * sums[law] * per_value) * per_pair;
        }
    }
    std::array::from_fn(|law| {
        let error = variances[law].max(f32::MIN_POSITIVE).sqrt();
        let softened = means[law] / (SOFTENING as f32 * error + means[law].abs());
        (softened + 1.0) * (BINS / 2) as f32
    })
}

/// Adds one resample at each τ of the grid; beyond its curve's ends the nearer end stands.
fn count_curve(taus: &Across, positions: &Across, counts: &mut [[u32; BINS]]) {
    let mut row = 0;
    for law in 0..=LAWS {
        let from = law.saturating_sub(1);
        let to = law.min(LAWS - 1);
        let end = if law == LAWS { counts.len() } else { ((taus[to] + 1.0) as usize).min(counts.len()) };
        let slope = if taus[to] > taus[from] {
            (positions[to] - positions[from]) / (taus[to] - taus[from])
        } else {
            0.0
        };
        while row < end {
            let position = positions[from] + slope * (row as f32 - taus[from]);
            counts[row][(position as usize).min(BINS - 1)] += 1;
            row += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::quantile;
    use crate::numeric::math::sorted;
    use crate::resample::matched::matched_statistics;

    /// The two share their random words here, so they must agree far within Monte Carlo error.
    #[test]
    fn the_table_gives_the_law_that_solving_each_resample_gives() {
        const COUNT: usize = 20_000;
        for design in ["2,2", "9,4,2", "5,5,5,5,5", "8,3,3,2,4", "150,100,200"] {
            let design = design.parse().unwrap();
            let streams = Streams::new(1, "agreement");
            let table = MatchedTable::new(&design, COUNT, streams, &Monitor::default()).unwrap();
            for tau in [-0.9, -0.31, 0.0, 0.11, 0.26, 0.44, 0.7] {
                let solved = sorted(matched_statistics(&design, tau, COUNT, streams, None));
                for chance in [0.025, 0.05, 0.5, 0.95, 0.975] {
                    let tabulated = table.below(tau, quantile(&solved, chance));
                    let allowed = if chance == 0.5 { 0.006 } else { 0.002 };
                    assert!(
                        (tabulated - chance).abs() < allowed,
                        "{design}, τ {tau}: {tabulated} for {chance}"
                    );
                    assert!((table.below(tau, table.quantile(tau, chance)) - chance).abs() < 1e-5);
                }
            }
        }
    }
}
