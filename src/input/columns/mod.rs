//! Which column has which role.

pub mod headings;
pub mod marks;
pub mod orientation;
mod value;
pub mod wide;
