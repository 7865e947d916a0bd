//! The only stages that see the article's printed rates.

pub mod cells;
mod checks;
pub mod claims;
pub mod discrepancies;
mod evidence;
mod findings;
mod printed;

pub use printed::PRINTED_RATES;
