//! What several stages have in common: the article's scenarios, saved rates, and their tables.

mod article;
mod condition;
mod rates;
mod tables;
mod worked;

pub use article::{ArticleTable, DELTAS, DESIGNS, FAMILIES, design};
pub use condition::Condition;
pub use rates::{Cell, RateRow, Rates, span};
pub use tables::{alternative_groups, error_note, heading, power_table, rate_table, size_table};
pub use worked::WorkedSample;
