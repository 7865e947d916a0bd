//! Designs, samples, ranked sets and seeded streams.

pub mod by_eye;
pub mod design;
pub mod distribution;
pub mod family;
pub mod measurements;
pub mod ranked_set;
pub mod sample;
pub mod selection;
pub mod streams;
pub mod unit;
