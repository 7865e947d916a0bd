//! The one step that defines ranked set sampling: draw a set, rank it, keep one unit.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

/// Up to this set size, counting without branches is faster than selecting.
const COUNTING_LIMIT: usize = 6;

/// A unit as the ranker sees it (`key`) and as it is measured (`value`).
#[derive(Clone, Copy)]
pub struct Unit<T = f64> {
    pub key: f64,
    pub value: T,
}

/// Scratch space for ranking sets of one size.
pub struct RankedSet {
    set_size: usize,
    /// Keys with the position at which they were drawn.
    order: Vec<(f64, usize)>,
}

impl RankedSet {
    pub fn new(set_size: usize) -> Self {
        Self { set_size, order: Vec::new() }
    }

    /// The position in `set` of the unit of zero-based `rank`. Tied keys go by position, which
    /// breaks them at random because the units were drawn in random order.
    pub fn select<T>(&mut self, set: &[Unit<T>], rank: usize) -> usize {
        debug_assert_eq!(set.len(), self.set_size);
        if let Some(position) = select_untied(set, rank) {
            return position;
        }
        self.order.clear();
        // Adding 0 turns −0 into +0, which `total_cmp` would otherwise not see as a tie.
        self.order.extend(set.iter().enumerate().map(|(position, unit)| (unit.key + 0.0, position)));
        let by_key = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        self.order.select_nth_unstable_by(rank, by_key).1.1
    }

    /// Draws a fresh set for each of `ranks` and returns the values kept.
    pub fn measure(
        &mut self,
        ranks: impl Iterator<Item = usize>,
        mut draw: impl FnMut() -> Unit,
    ) -> Vec<f64> {
        let mut set = vec![Unit { key: 0.0, value: 0.0 }; self.set_size];
        let keep = |rank| {
            set.fill_with(&mut draw);
            set[self.select(&set, rank)].value
        };
        ranks.map(keep).collect()
    }
}

/// The position of `rank` in a small set without ties, found by counting.
fn select_untied<T>(set: &[Unit<T>], rank: usize) -> Option<usize> {
    if set.len() > COUNTING_LIMIT {
        return None;
    }
    let keys: [f64; COUNTING_LIMIT] =
        std::array::from_fn(|i| set.get(i).map_or(f64::INFINITY, |unit| unit.key));
    let mut found = 0;
    let mut ordered_pairs = 0;
    for (position, unit) in set.iter().enumerate() {
        let below = keys.iter().filter(|&&key| key < unit.key).count();
        found += position * usize::from(below == rank);
        ordered_pairs += below;
    }
    (2 * ordered_pairs == set.len() * (set.len() - 1)).then_some(found)
}

/// `value` + N(0, `sigma`²). No random number is spent when `sigma` is 0.
#[inline]
pub fn blur(value: f64, sigma: f64, generator: &mut impl Rng) -> f64 {
    if sigma == 0.0 {
        return value;
    }
    value + sigma * generator.sample::<f64, _>(StandardNormal)
}
