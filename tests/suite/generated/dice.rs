//! Seeded choices.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    pub fn chance(&mut self, chance: f64) -> bool {
        self.0.random_bool(chance)
    }

    /// Both ends can occur.
    pub fn between(&mut self, lowest: usize, highest: usize) -> usize {
        self.0.random_range(lowest..=highest)
    }

    /// Near enough to a standard normal.
    pub fn bell(&mut self) -> f64 {
        (0..12).map(|_| self.0.random::<f64>()).sum::<f64>() - 6.0
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }
}

/// Runs `trial` once for each seed. `RSSTILT_TEST_FILES` may raise their number.
pub fn for_each_seed<T: Send>(usual_count: u64, trial: impl Fn(&mut Dice) -> T + Sync) -> Vec<T> {
    let asked = std::env::var("RSSTILT_TEST_FILES")
        .map_or(0, |count| count.parse().expect("RSSTILT_TEST_FILES is a whole number"));
    (0..usual_count.max(asked))
        .into_par_iter()
        .map(|seed| trial(&mut Dice(ChaCha8Rng::seed_from_u64(seed))))
        .collect()
}
