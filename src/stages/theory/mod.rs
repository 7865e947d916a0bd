//! Numerical checks of the article's two propositions and of Lemma 3.

pub mod level;
pub mod mixture;
pub mod rank_means;

use super::pipeline::Stage;
use crate::report::Section;

pub const STAGE: Stage = Stage {
    name: "theory",
    summary: "numerical checks of Propositions 1 and 2 and Lemma 3",
    source: "src/stages/theory/",
    needs: &[],
    compute: |run| {
        level::compute(run)?;
        rank_means::compute(run)?;
        mixture::compute(run)
    },
    section: |folder| {
        let mut section = Section::new("The theory, checked numerically");
        level::write(folder, &mut section)?;
        rank_means::write(folder, &mut section)?;
        mixture::write(folder, &mut section)?;
        Ok(section)
    },
};

/// The checks use exponential data, whose skewness makes errors slow to vanish, and sets of three.
const SET_SIZE: usize = 3;

fn balanced(count: usize) -> String {
    vec![count.to_string(); SET_SIZE].join(",")
}

/// √n times Kolmogorov's distance exceeds this with chance 0.001.
const KOLMOGOROV_CRITICAL: f64 = 1.95;

/// The largest gap between `cdf` and the empirical distribution function of `values`.
fn kolmogorov_distance(values: Vec<f64>, cdf: impl Fn(f64) -> f64) -> f64 {
    let count = values.len() as f64;
    let gap = |(index, value): (usize, f64)| (cdf(value) - (index as f64 + 0.5) / count).abs() + 0.5 / count;
    crate::math::sorted(values).into_iter().enumerate().map(gap).fold(0.0, f64::max)
}
