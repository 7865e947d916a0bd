//! Output: prose and tables in Markdown, LaTeX and text; charts; data frames; safe writes.

pub mod axis;
mod canvas;
pub mod chart;
pub mod console;
pub mod document;
pub mod files;
pub mod frame;
pub mod latex;
pub mod markdown;
pub mod page;
mod series;
pub mod table;
pub mod text;
