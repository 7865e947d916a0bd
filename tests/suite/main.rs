//! Tests of the binary and the public library, in one crate so that they link once.

mod commands;
mod files;
mod inference;
mod paper;
mod pipeline;
mod reference;
mod simulation;
mod support;
mod tilt;
mod tutorial;
