//! The sets of a survey whose ranking is done in the field, by eye.

use rand::seq::SliceRandom;

use crate::foundation::error::Error;
use crate::sampling::selection::check_sets;
use crate::sampling::streams::{Purpose, Streams};

/// What keeps a sample that is ranked by eye unbiased.
pub const FIELD_RULES: [&str; 4] = [
    "Take the units of each set at random, and work down the sheet in order.",
    "Rank the whole set before you look at which rank is wanted. Rank 1 is the smallest.",
    "Break ties at random, with a coin or a die.",
    "Never swap the chosen unit for another. If it cannot be measured, leave its value blank and note why.",
];

/// A set to rank in the field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldSet {
    /// Its cycle, from 1.
    pub cycle: usize,
    /// The rank to measure, from 1.
    pub rank: usize,
    /// The zero-based positions of its units in the frame, in random order; none without a frame.
    pub units: Vec<usize>,
}

/// The sets for so many `counts` of each rank, in the order in which to visit them.
///
/// A cycle has one set for each rank that still needs one, in random order, so work that stops early
/// leaves a sample as nearly balanced as can be. From a frame of `frame_size` units, no unit is in two sets.
///
/// # Errors
/// If there are too few or too many ranks or sets, or the frame is too small.
///
/// ```
/// let sets = rsstilt::design::sets_by_eye(&[2, 2, 3], None, 7)?;
/// assert_eq!(sets.iter().map(|set| set.cycle).collect::<Vec<_>>(), [1, 1, 1, 2, 2, 2, 3]);
/// assert_eq!(sets[6].rank, 3);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn sets_by_eye(counts: &[usize], frame_size: Option<usize>, seed: u64) -> Result<Vec<FieldSet>, Error> {
    check_sets(counts, frame_size)?;
    let set_size = counts.len();
    let mut generator = Streams::new(seed, "by eye").open(Purpose::Sample);
    let mut sets = Vec::new();
    for cycle in 1..=counts.iter().copied().max().unwrap_or(0) {
        let mut ranks: Vec<usize> = (1..=set_size).filter(|rank| counts[rank - 1] >= cycle).collect();
        ranks.shuffle(&mut generator);
        sets.extend(ranks.into_iter().map(|rank| FieldSet { cycle, rank, units: Vec::new() }));
    }
    if let Some(size) = frame_size {
        let drawn = rand::seq::index::sample(&mut generator, size, sets.len() * set_size).into_vec();
        for (set, units) in sets.iter_mut().zip(drawn.chunks(set_size)) {
            set.units = units.to_vec();
        }
    }
    Ok(sets)
}
