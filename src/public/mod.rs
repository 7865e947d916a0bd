//! The public interface, by task. These modules only document and re-export.

pub mod data;
pub mod design;
pub mod distribution;
pub mod estimation;
pub mod first_release;
pub mod monte_carlo;
pub mod testing;
