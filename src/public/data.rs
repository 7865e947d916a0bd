//! Hold the measured values of a survey.
//!
//! [`Measurements`] are what most analyses take: values by rank, or [`MeasuredUnit`]s that also know their
//! cycle and ranker. A rank may be thin or empty. A [`RankedSetSample`] has at least two values in every
//! rank, and so a standard error. [`LongTable`] and [`WideTable`] read a data frame as the command line reads
//! a file, and [`ranks_of_levels`] and [`read_value`] its labels and cells.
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
pub use crate::input::memory::cells::{Cells, Labels, counts_no_warning};
pub use crate::input::memory::frame::{ranker_mean, repeated_ids_warning};
pub use crate::input::memory::levels::{LevelOrder, LevelRanks, ranks_of_levels};
pub use crate::input::memory::long::{LongTable, TableGroups};
pub use crate::input::memory::roles::{Role, SetSizes};
pub use crate::input::memory::table::{TableSample, WideTable};
pub use crate::input::sample::values::read_value;
pub use crate::input::sheet::grouping::{GroupSetSize, Grouping, Members, smaller_sets_warning};
pub use crate::sampling::measurements::Measurements;
pub use crate::sampling::sample::RankedSetSample;
pub use crate::sampling::unit::{MeasuredUnit, OtherRanker};
