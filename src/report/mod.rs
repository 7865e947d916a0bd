//! Output: one document and table model with its renderers, charts, result frames and safe writes.

mod axis;
mod canvas;
pub mod chart;
mod document;
pub mod files;
pub mod frame;
mod inline;
pub mod latex;
pub mod markdown;
mod table;
pub mod text;

pub use document::{Block, Exhibit, Section};
pub use table::{Align, Table};
