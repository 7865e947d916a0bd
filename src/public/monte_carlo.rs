//! Simulate the size and power of tests, and the efficiency of a design.
//!
//! A [`Scenario`] says where samples come from: a [`Population`], a design and the [`Noise`] in ranking or
//! measuring. A [`Simulation`] runs tests on its replicates, and gives each [`RejectionRate`] with its Monte
//! Carlo error.
//!
//! ```
//! use rsstilt::monte_carlo::{Family, Noise, Population, Scenario, Simulation};
//! use rsstilt::testing::MeanTest;
//!
//! let scenario = Scenario {
//!     population: Population::Named(Family::Normal),
//!     design: "10,10,10".parse()?,
//!     noise: Noise::None,
//! };
//! // By default the null hypothesis is true, so each rate is a size.
//! let result = Simulation::new(scenario, [MeanTest::Wt]).run()?;
//! for size in result.rates {
//!     assert!((size.rate - 0.05).abs() < 4.0 * size.mcse, "{}", size.alternative);
//! }
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::inference::hypothesis::Rule;
pub use crate::resample::resampler::Sampler;
pub use crate::sampling::family::Family;
pub use crate::simulation::population::{FinitePopulation, Population};
pub use crate::simulation::rejection::{RejectionRate, Simulation, SimulationResult};
pub use crate::simulation::scenario::{Noise, Scenario};
