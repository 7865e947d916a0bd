//! Hold the measured values of a survey.
//!
//! [`Measurements`] are what most analyses take: values by rank, or [`MeasuredUnit`]s that also know their
//! cycle and ranker. A rank may be thin or empty. A [`RankedSetSample`] has at least two values in every
//! rank, and so a standard error. [`WideTable`], [`ranks_of_levels`] and [`read_value`] read a data frame's
//! columns and labels as the command line reads a file's.
//!
//! ```
//! use rsstilt::data::Measurements;
//!
//! let data = Measurements::new(&[vec![1.0, 3.0], vec![4.0, 6.0, 8.0]])?;
//! assert_eq!(data.counts(), [2, 3]);
//!
//! // Each rank weighs the same, however often it was measured.
//! let sample = data.to_sample()?;
//! assert_eq!(sample.rank_means(), [2.0, 6.0]);
//! assert_eq!(sample.estimate(), 4.0);
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::input::cells::cell::Measured;
pub use crate::input::memory::frame::ranker_mean;
pub use crate::input::memory::levels::{LevelOrder, LevelRanks, ranks_of_levels};
pub use crate::input::memory::table::{Cells, TableSample, WideTable};
pub use crate::input::sample::values::read_value;
pub use crate::input::sheet::grouping::{GroupSetSize, Grouping, Members, smaller_sets_warning};
pub use crate::sampling::measurements::Measurements;
pub use crate::sampling::sample::RankedSetSample;
pub use crate::sampling::unit::{MeasuredUnit, OtherRanker};
