//! Runs any list of stages into a folder, and checks a folder against a fresh run. It knows no stage.

pub mod compare;
pub mod earlier;
pub mod folder;
mod ledger;
pub mod lock;
pub mod output;
pub mod runner;
pub mod section;
pub mod settings;
pub mod stage;
pub mod verify;
