//! A sampling frame in memory.

pub use crate::input::doubts::suspects::repeated_ids_warning;
use crate::numeric::math::mean;

/// The mean of a frame's rankers, to the last digit as its field sheet states it; `None` if it has no units.
///
/// ```
/// assert_eq!(rsstilt::data::ranker_mean(&[1.0, 2.0, 6.0]), Some(3.0));
/// ```
pub fn ranker_mean(rankers: &[f64]) -> Option<f64> {
    (!rankers.is_empty()).then(|| mean(rankers))
}
