//! What the R and Python packages share: an operation's name and arguments go in, and the core's
//! result comes out with the fields of the command line's JSON. There are no statistics here.
//!
//! Imports run one way: `job`, `pools`, `operations`, `designs`, `unused`, `sample`, `arguments`, `failure`.

mod arguments;
mod designs;
mod failure;
mod job;
mod operations;
mod pools;
mod sample;
mod unused;

pub use arguments::Argument;
pub use failure::Failure;
pub use job::Job;
pub use rsstilt::Caller;
