//! Lemma 3: under a doubly stochastic misranking, the ranks' distributions still average to F.

use anyhow::Result;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::{fixed, grouped};
use crate::numeric::math::Binomial;
use crate::paper::extensions::theory::setting::{KOLMOGOROV_CRITICAL, SET_SIZE, kolmogorov_distance};
use crate::paper::shared::tables::{NumberColumn, listing};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::render::page::Page;
use crate::sampling::family::Family;
use crate::sampling::ranked_set::{RankedSet, Unit};
use crate::sampling::streams::{Purpose, Streams};

pub const RESULTS: &str = "theory-mixture";
const VALUES_PER_REPLICATE: usize = 20;

struct Misranking {
    name: &'static str,
    /// Row r holds the chance that the unit judged r-th is truly first, second or third.
    matrix: [[f64; SET_SIZE]; SET_SIZE],
}

const MISRANKINGS: [Misranking; 4] = [
    Misranking { name: "neighbours swapped", matrix: [[0.8, 0.2, 0.0], [0.2, 0.6, 0.2], [0.0, 0.2, 0.8]] },
    Misranking { name: "asymmetric", matrix: [[0.5, 0.4, 0.1], [0.2, 0.3, 0.5], [0.3, 0.3, 0.4]] },
    Misranking { name: "ranks rotated", matrix: [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]] },
    Misranking {
        name: "biased downwards (control)",
        matrix: [[1.0, 0.0, 0.0], [0.5, 0.5, 0.0], [0.0, 0.5, 0.5]],
    },
];

#[derive(Serialize, Deserialize)]
pub struct Row {
    pub misranking: String,
    pub doubly_stochastic: bool,
    pub exact_gap: f64,
    pub values: usize,
    pub simulated_gap: f64,
    pub noise: f64,
}

/// The largest gap between F and the average of the judged ranks' distribution functions.
fn exact_gap(column_sums: &[f64; SET_SIZE]) -> f64 {
    let mut binomial = Binomial::new(SET_SIZE);
    let gap = |step: i32| {
        let level = f64::from(step) / 1000.0;
        let masses = binomial.masses(level);
        // An order statistic lies below a point when more units do than its zero-based rank.
        let rank_cdf = |rank: usize| masses[rank + 1..].iter().sum::<f64>();
        let mixture: f64 = (0..SET_SIZE).map(|rank| column_sums[rank] * rank_cdf(rank)).sum();
        (mixture / SET_SIZE as f64 - level).abs()
    };
    (0..=1000).map(gap).fold(0.0, f64::max)
}

fn check(misranking: &Misranking, run: &Output) -> Row {
    let &Misranking { name, matrix } = misranking;
    let streams = Streams::new(run.settings.seed, &format!("misranking|{name}"));
    let mut judge = streams.open(Purpose::Auxiliary);
    let mut population = streams.open(Purpose::Sample);
    let values = SET_SIZE * VALUES_PER_REPLICATE * run.settings.replicates;
    let true_ranks = matrix.iter().cycle().take(values).map(|&[first, second, _]| {
        let uniform: f64 = judge.random();
        usize::from(uniform >= first) + usize::from(uniform >= first + second)
    });
    let measured = RankedSet::new(SET_SIZE).measure(true_ranks, || {
        let value = Family::Exponential.draw(&mut population);
        Unit { key: value, value }
    });
    let column_sums: [f64; SET_SIZE] = std::array::from_fn(|rank| matrix.iter().map(|row| row[rank]).sum());
    Row {
        misranking: name.into(),
        doubly_stochastic: column_sums.iter().all(|sum| (sum - 1.0).abs() < 1e-12),
        exact_gap: exact_gap(&column_sums),
        values,
        simulated_gap: kolmogorov_distance(measured, |x| -libm::expm1(-x)),
        noise: KOLMOGOROV_CRITICAL / (values as f64).sqrt(),
    }
}

pub fn compute(run: &mut Output) -> Result<()> {
    let rows = run.each(&MISRANKINGS, |misranking| Ok(vec![check(misranking, run)]))?;
    run.save(RESULTS, &rows)
}

pub fn write(folder: &Folder, page: &mut Page) -> Result<()> {
    let frame = folder.load(RESULTS)?;
    let rows: Vec<Row> = frame.rows()?;
    page.set("mixture", json!({ "values": grouped(rows[0].values), "noise": fixed(rows[0].noise, 4) }));
    let columns = [
        NumberColumn { name: "exact_gap", heading: "Exact gap", decimals: 6 },
        NumberColumn { name: "simulated_gap", heading: "Simulated gap", decimals: 4 },
    ];
    page.table(RESULTS, RESULTS, listing(&frame, &["misranking"], &columns)?);
    Ok(())
}
