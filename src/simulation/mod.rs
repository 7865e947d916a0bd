//! Populations, ranking models, and the loop over replicates.

pub mod population;
pub mod rejection;
pub mod replicates;
pub mod scenario;
pub mod tally;
