//! What the R and Python packages share: an operation's name and arguments go in, and the core's
//! result comes out with the fields of the command line's JSON. There are no statistics here.
//!
//! Imports run one way: `job`, `operations`, `sample`, `arguments`, `failure`.

mod arguments;
mod failure;
mod job;
mod operations;
mod sample;

pub use failure::Failure;
pub use job::Job;
