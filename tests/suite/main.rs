//! Tests of the binary and the public library, in one crate so that they link once.

mod batches;
mod clean_files;
mod columns;
mod commands;
mod field;
mod files;
mod flags;
mod formats;
mod forms;
mod generated;
mod groups;
mod inference;
// It calls `make`.
#[cfg(unix)]
mod lambs;
mod misread;
mod non_detects;
mod ownership;
mod paper;
mod pipeline;
mod planning;
mod reading;
mod recommended;
mod reference;
mod shape;
mod simulation;
mod summary_files;
mod support;
mod survey;
mod tilt;
// Its commands are written for `sh`.
#[cfg(unix)]
mod tutorial;
#[cfg(unix)]
mod unix;
mod warnings;
mod workbooks;
