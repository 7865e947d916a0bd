//! Users' files, as people save them, to samples and populations.
//!
//! 1. Bytes become a grid of typed cells: `bytes`, `decode`, `detect`, `delimited`, `workbook`, `cell`.
//! 2. The grid becomes a sheet with named columns: `header`, `headings`, `sheet`.
//! 3. The rows of the table's body are told from those around it: `body`.
//! 4. They become measurements (`layout`, `long`, `wide`) or a list of units (`units`).
//!
//! The R and Python packages enter at step 2, through `table` and `levels`.
//!
//! Each step records what it took and what it left out in a `ReadAs`. Where two readings are
//! plausible it stops, and names the flag for each.

mod body;
#[cfg(feature = "cli")]
pub mod bytes;
pub mod cell;
mod columns;
#[cfg(feature = "cli")]
mod decode;
#[cfg(feature = "cli")]
mod delimited;
pub mod delimiter;
#[cfg(feature = "cli")]
mod detect;
pub mod format;
mod grid;
#[cfg(feature = "cli")]
pub mod groups;
mod header;
mod headings;
pub mod layout;
pub mod levels;
mod long;
mod marks;
pub mod numbers;
#[cfg(feature = "cli")]
pub mod open;
mod orientation;
mod other_ranks;
mod pooling;
mod rank_column;
mod ranks;
pub mod read_as;
pub mod sheet;
mod suspects;
pub mod table;
#[cfg(feature = "cli")]
pub mod units;
pub mod values;
mod wide;
mod wide_columns;
mod words;
#[cfg(feature = "cli")]
mod workbook;
