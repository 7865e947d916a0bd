//! Users' files, as people save them, to samples and populations.
//!
//! 1. Bytes become a grid of typed cells: `bytes`, `decode`, `delimiter`, `delimited`, `workbook`, `cell`.
//! 2. The grid becomes a sheet with named columns: `header`, `headings`, `sheet`.
//! 3. The rows of the table's body are told from those around it: `body`.
//! 4. They become measurements (`layout`, `long`, `wide`) or a list of units (`units`).
//!
//! Each step records what it took and what it left out in a `ReadAs`. Where two readings are
//! plausible it stops, and names the flag for each.

mod body;
pub mod bytes;
mod cell;
mod columns;
mod decode;
mod delimited;
pub mod delimiter;
pub mod format;
mod grid;
pub mod groups;
mod header;
mod headings;
pub mod layout;
mod long;
mod marks;
pub mod numbers;
pub mod open;
mod orientation;
mod other_ranks;
mod pooling;
mod rank_column;
mod ranks;
pub mod read_as;
pub mod sheet;
mod suspects;
pub mod units;
mod values;
mod wide;
mod wide_columns;
mod words;
mod workbook;
