//! Users' files, as people save them, to samples and populations.
//!
//! 1. `file`: bytes become a grid of typed `cells`.
//! 2. `sheet`: the grid gets its header, and the user's choice of rows.
//! 3. `columns`: the layout is settled, and each column's role.
//! 4. `body`: the rows of the table's body are told from those around it.
//! 5. `sample`: they become measurements, or a list of units.
//! 6. `doubts`: what looks amiss is warned of.
//!
//! The R and Python packages enter at step 2, through `memory`.
//!
//! Each step records what it took and what it left out in a `ReadAs`. Where two readings are
//! plausible it stops, and names the flag for each.

mod body;
pub mod cells;
mod columns;
mod doubts;
pub mod field_sheet;
#[cfg(feature = "cli")]
pub mod file;
pub mod format;
pub mod memory;
pub mod read_as;
pub mod sample;
pub mod sheet;
pub mod words;
