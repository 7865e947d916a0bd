//! Pearson's type III quantiles Q_γ(u), with mean 0, variance 1 and skewness γ, on a fixed grid.
//!
//! u is cut into cells 1/256 wide in normal score, and γ runs over [−3, 3] in steps of 0.1, between
//! which Q is taken as linear. The tests hold the nodes to 10⁻⁵, and the line between them to 10⁻³
//! in the central 99.9%.

use std::sync::LazyLock;

use crate::numeric::gamma::Gamma;
use crate::numeric::math::{hermite, normal_cdf, square};

const REACH: f64 = 6.0;
/// Exact quantiles are solved at knots, and cubics through them give the cells.
const CELLS_PER_KNOT: usize = 32;
const KNOTS: usize = 96;
pub const CELLS: usize = KNOTS * CELLS_PER_KNOT;
const LARGEST_SKEWNESS: f64 = 3.0;
/// Values of γ. The middle one is 0.
pub const SKEWNESSES: usize = 61;

pub type Quantiles = [f64; CELLS];

/// For each γ from the lowest up, the quantile at the middle of each cell.
pub static PEARSON: LazyLock<Vec<Quantiles>> = LazyLock::new(|| {
    let middle = SKEWNESSES / 2;
    let right: Vec<Quantiles> =
        (1..=middle).map(|node| quantiles(LARGEST_SKEWNESS * node as f64 / middle as f64)).collect();
    let left = right.iter().rev().map(|right| std::array::from_fn(|cell| -right[CELLS - 1 - cell]));
    let normal = std::array::from_fn(|cell| score(cell as f64 + 0.5));
    left.chain([normal]).chain(right.iter().copied()).collect()
});

/// The normal score at a position counted in cells.
fn score(position: f64) -> f64 {
    REACH * (2.0 * position / CELLS as f64 - 1.0)
}

/// The chance of each cell. The outer two take in the tails beyond them.
pub fn cell_chances() -> Vec<f64> {
    let below = |edge: usize| match edge {
        0 => 0.0,
        CELLS => 1.0,
        _ => normal_cdf(score(edge as f64)),
    };
    (0..CELLS).map(|cell| below(cell + 1) - below(cell)).collect()
}

fn quantiles(skewness: f64) -> Quantiles {
    let shape = 4.0 / square(skewness);
    let gamma = Gamma::new(shape);
    let width = 2.0 * REACH / KNOTS as f64;
    let mut knots = [gamma.at_score(0.0, shape); KNOTS + 1];
    // Each knot starts from its neighbour towards the median.
    let upwards = (KNOTS / 2 + 1..=KNOTS).map(|knot| (knot, knot - 1));
    let downwards = (0..KNOTS / 2).rev().map(|knot| (knot, knot + 1));
    for (knot, from) in upwards.chain(downwards) {
        let (x, slope) = knots[from];
        let guess = x * libm::exp(slope / x * width * (knot as f64 - from as f64));
        knots[knot] = gamma.at_score(score((knot * CELLS_PER_KNOT) as f64), guess);
    }
    std::array::from_fn(|cell| {
        let knot = cell / CELLS_PER_KNOT;
        let [a, b, c, d] = hermite(knots[knot], knots[knot + 1], width);
        let t = ((cell % CELLS_PER_KNOT) as f64 + 0.5) / CELLS_PER_KNOT as f64;
        let gamma_quantile = a + t * (b + t * (c + t * d));
        (gamma_quantile - shape) / shape.sqrt()
    })
}

#[cfg(test)]
mod tests {
    use statrs::distribution::ContinuousCDF;

    use super::*;

    /// By bisection on statrs' distribution function.
    fn exact(skewness: f64, cell: usize) -> f64 {
        let shape = 4.0 / square(skewness);
        let chance = normal_cdf(score(cell as f64 + 0.5));
        let law = statrs::distribution::Gamma::new(shape, 1.0).unwrap();
        let mut low: f64 = 0.0;
        let mut high = 5000.0;
        for _ in 0..60 {
            let middle = low.midpoint(high);
            if law.cdf(middle) < chance {
                low = middle;
            } else {
                high = middle;
            }
        }
        (low - shape) / shape.sqrt()
    }

    #[test]
    fn nodes_and_the_lines_between_them_match_another_implementation() {
        for node in SKEWNESSES / 2 + 1..SKEWNESSES {
            let skewness = (node - SKEWNESSES / 2) as f64 / 10.0;
            for cell in (200..CELLS - 200).step_by(97) {
                assert!(
                    (PEARSON[node][cell] - exact(skewness, cell)).abs() < 1e-5,
                    "γ {skewness}, cell {cell}"
                );
                let between = PEARSON[node][cell].midpoint(PEARSON[node - 1][cell]);
                let is_central = score(cell as f64).abs() < 3.3;
                assert!(!is_central || (between - exact(skewness - 0.05, cell)).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn each_law_has_its_three_moments() {
        let chances = cell_chances();
        for (node, quantiles) in PEARSON.iter().enumerate() {
            for (power, exact) in [(1, 0.0), (2, 1.0), (3, node as f64 / 10.0 - 3.0)] {
                let moment: f64 =
                    quantiles.iter().zip(&chances).map(|(x, chance)| chance * x.powi(power)).sum();
                assert!((moment - exact).abs() < 1e-4, "node {node}, power {power}: {moment}");
            }
        }
    }
}
