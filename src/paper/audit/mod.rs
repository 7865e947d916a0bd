//! The only stages that see the article's printed numbers.

mod checks;
pub mod compared;
pub mod evidence;
mod exhibits;
mod findings;
pub mod ladder;
pub mod level;
pub mod printed;
pub mod statements;

use crate::pipeline::stage::stages;

stages! {
    cells,
    discrepancies,
    variances,
    claims,
    headlines,
}
