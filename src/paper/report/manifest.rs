//! The record of a run's settings, versions, inputs and outputs.

use std::collections::BTreeMap;

use anyhow::Result;
use serde_json::json;

use crate::paper::article::lambs::flock::{RECORDS_PART, RECORDS_SHA256};
use crate::paper::article::lambs::stand_in::PRINTED_SUMMARY;
use crate::paper::audit::printed::PRINTED_RATES;
use crate::paper::audit::variances::PRINTED_VARIANCES;
use crate::paper::precise::kept_files;
use crate::paper::shared::populations::{BIOMASS, HEAVY_TAILS, HELD_OUT};
use crate::pipeline::folder::FORMAT;
use crate::pipeline::output::Output;
use crate::pipeline::section::Section;
use crate::render::files::sha256;
use crate::render::text;

/// The crates whose versions could change a number or a pixel.
const RECORDED_CRATES: [&str; 9] =
    ["argmin", "libm", "plotters", "png", "polars", "rand", "rand_chacha", "rand_distr", "statrs"];

pub fn versions() -> BTreeMap<&'static str, &'static str> {
    let locked = |entry: &'static str| {
        let mut quoted = entry.split('"').skip(1).step_by(2);
        quoted.next().zip(quoted.next()).filter(|(name, _)| RECORDED_CRATES.contains(name))
    };
    let crates = include_str!("../../../Cargo.lock").split("[[package]]").filter_map(locked);
    crates.chain([(env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"))]).collect()
}

/// It has no timestamp or compiler version, since neither may change a byte of the outputs.
pub fn manifest(run: &Output, sections: &[Section]) -> Result<String> {
    let mut outputs = run.written().clone();
    for part in sections.iter().flat_map(|section| &section.parts) {
        outputs.extend(run.folder.stamp(part)?.outputs);
    }
    let mut inputs = json!({
        "data/published.csv": sha256(PRINTED_RATES.as_bytes()),
        "data/published-lambs.csv": sha256(PRINTED_SUMMARY.as_bytes()),
        "data/biomass.csv": sha256(BIOMASS.as_bytes()),
        "data/Sheep_Weight.csv": run.folder.is_current(RECORDS_PART).then_some(RECORDS_SHA256),
        "data/held-out.csv": sha256(HELD_OUT.as_bytes()),
    "data/heavy-tails.csv": sha256(HEAVY_TAILS.as_bytes()),
    });
    for file in kept_files() {
        inputs[format!("data/precise/{}", file.name)] = sha256(file.text.as_bytes()).into();
    }
    inputs["data/published-variances.csv"] = sha256(PRINTED_VARIANCES.as_bytes()).into();
    Ok(text::json(&json!({
        "settings": run.settings,
        "reduced": run.settings.is_reduced(),
        "versions": versions(),
        "inputs": inputs,
        "outputs": outputs,
        "format": FORMAT,
    }))?)
}
