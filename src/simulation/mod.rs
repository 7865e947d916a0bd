//! The simulation engine: populations, ranking models, and the loop over replicates.

mod engine;
mod frame;
mod population;
mod replicate;
mod scenario;
mod study;

pub(crate) use engine::{Engine, add_counts, fold_replicates};
pub use frame::{Selection, select_from_frame};
pub use population::{FinitePopulation, Population};
pub(crate) use replicate::{Outcome, Replicate};
pub use scenario::{Noise, Scenario};
pub use study::{Procedure, Rate, Study, StudyResult};
