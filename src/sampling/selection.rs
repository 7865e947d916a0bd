//! Choosing which units of a real sampling frame to measure.

use rand::seq::SliceRandom;

use crate::foundation::checks::{check_count, check_magnitude};
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};
use crate::sampling::design::Design;
use crate::sampling::ranked_set::{RankedSet, Unit};
use crate::sampling::streams::{Purpose, Streams};

/// A unit chosen for measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Its zero-based position in the frame.
    pub unit: usize,
    /// Its rank within its set, from 1.
    pub rank: usize,
}

/// Draws a ranked set sample from a frame by its `rankers`, with ties broken at random.
///
/// No unit appears in two sets, so the frame needs n·k units. The result is in order of rank.
///
/// # Errors
/// If the frame is too small, or a ranker is not finite.
///
/// ```
/// let heights: Vec<f64> = (0..100).map(f64::from).collect();
/// let chosen = rsstilt::select_from_frame(&heights, &"2,2,3".parse()?, 7)?;
/// assert_eq!(chosen.iter().map(|s| s.rank).collect::<Vec<_>>(), [1, 1, 2, 2, 3, 3, 3]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn select_from_frame(rankers: &[f64], design: &Design, seed: u64) -> Result<Vec<Selection>, Error> {
    select_top_up(rankers, design.counts(), seed)
}

/// The same for units that add to a sample in hand, so that a rank's count may be 0 or 1.
///
/// # Errors
/// As for [`select_from_frame`], or if there are too few or too many ranks, or no units at all.
///
/// ```
/// let heights: Vec<f64> = (0..100).map(f64::from).collect();
/// let chosen = rsstilt::select_top_up(&heights, &[1, 0, 2], 7)?;
/// assert_eq!(chosen.iter().map(|s| s.rank).collect::<Vec<_>>(), [1, 3, 3]);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn select_top_up(rankers: &[f64], counts: &[usize], seed: u64) -> Result<Vec<Selection>, Error> {
    rankers.iter().try_for_each(|&ranker| check_magnitude("each ranker", ranker))?;
    check_sets(counts, Some(rankers.len()))?;
    let set_size = counts.len();
    let mut units: Vec<Unit<usize>> =
        rankers.iter().enumerate().map(|(value, &key)| Unit { key, value }).collect();
    units.shuffle(&mut Streams::new(seed, "frame").open(Purpose::Sample));
    let mut ranking = RankedSet::new(set_size);
    let keep = |(set, rank): (&[Unit<usize>], usize)| Selection {
        unit: set[ranking.select(set, rank)].value,
        rank: rank + 1,
    };
    let ranks = counts.iter().enumerate().flat_map(|(rank, &count)| std::iter::repeat_n(rank, count));
    Ok(units.chunks(set_size).zip(ranks).map(keep).collect())
}

/// Whether so many sets of each rank can be drawn, from a frame of this size if there is one.
pub(super) fn check_sets(counts: &[usize], frame_size: Option<usize>) -> Result<(), Error> {
    let sets = counts.iter().fold(0_usize, |total, &count| total.saturating_add(count));
    let set_size = counts.len();
    if !(2..=MAX_SET_SIZE).contains(&set_size) {
        return Err(Error::SetSize(set_size));
    }
    check_count("the number of units to choose", sets, MAX_VALUES)?;
    let needed = sets * set_size;
    frame_size.filter(|&size| size < needed).map_or(Ok(()), |size| {
        Err(Error::Population(format!(
            "the design needs {needed} units ({sets} sets of {set_size}, none used twice), but the frame has {size}"
        )))
    })
}
