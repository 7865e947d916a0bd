//! The law of the kept value when sets are ranked by value + N(0, σ²).
//!
//! P(xᵢ is kept at rank r) = k·pᵢ ∫ φ_σ(y − xᵢ)·P(Binomial(k − 1, G(y)) = r − 1) dy, where
//! G(y) = Σ pⱼ Φ((y − xⱼ)/σ). The integrand is smooth and dies off like a normal density, so the
//! trapezoid rule converges geometrically; the tests hold it to 10⁻⁸.

use std::sync::LazyLock;

use crate::numeric::math::{Binomial, normal_cdf, normal_density};

/// Noise beyond this many σ is ignored: it has probability 8·10⁻¹¹.
const REACH: f64 = 6.5;
/// The grid step in σ, times √k. The integrand is no narrower than about σ/√k.
const STEP: f64 = 0.9;
/// Lattice points in one σ.
const LATTICE_DENSITY: f64 = 64.0;

/// Φ and φ on a lattice over ±`REACH`, since `erfc` and `exp` would dominate the cost.
static LATTICE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    let nodes = 0..=(2.0 * REACH * LATTICE_DENSITY) as usize + 1;
    let at = |z| (normal_cdf(z), normal_density(z));
    nodes.map(|node| at(node as f64 / LATTICE_DENSITY - REACH)).collect()
});

/// Φ(z) and φ(z) to 2·10⁻¹⁰, by a cubic Taylor step from the nearest lattice point.
#[inline(always)]
fn normal(lattice: &[(f64, f64)], z: f64) -> (f64, f64) {
    let node = ((z + REACH) * LATTICE_DENSITY + 0.5) as i32;
    let (cdf, density) = lattice[node as usize];
    let t = f64::from(node) / LATTICE_DENSITY - REACH;
    let h = z - t;
    let first = t * h;
    let second = (t * t - 1.0) * h * h;
    let third = first * (t * t - 3.0) * h * h;
    (
        cdf + density * h * (1.0 - 0.5 * first + second * (1.0 / 6.0)),
        density * (1.0 - first + 0.5 * second - third * (1.0 / 6.0)),
    )
}

/// The points in units of σ. Noise never reorders points more than 2·`REACH` apart, so wider gaps
/// are closed up. That bounds the grid however small σ is.
fn positions(support: &[f64], sigma: f64) -> Vec<f64> {
    let mut positions = vec![0.0; support.len()];
    for i in 1..support.len() {
        positions[i] = positions[i - 1] + ((support[i] - support[i - 1]) / sigma).min(2.0 * REACH);
    }
    positions
}

/// The part of [`kept_masses`] that the weights do not affect. A small sample is resampled under
/// many tilts, and each then costs two products of a matrix and a vector.
pub struct NoiseKernel {
    set_size: usize,
    /// Nodes of the grid, in fours.
    quads: usize,
    /// For each point, the first quad within its reach.
    starts: Vec<usize>,
    /// For each point, Φ and φ at as many quads as any point reaches.
    cdfs: Vec<Quad>,
    densities: Vec<Quad>,
}

type Quad = [f64; 4];

impl NoiseKernel {
    /// `None` where the kernel would be too large to be worth keeping.
    pub fn new(support: &[f64], set_size: usize, sigma: f64) -> Option<Self> {
        let lattice = LATTICE.as_slice();
        let step = STEP / (set_size as f64).sqrt();
        let band = (2.0 * REACH / step / 4.0) as usize + 2;
        if support.len() * band * set_size > 1 << 16 {
            return None;
        }
        let positions = positions(support, sigma);
        let starts: Vec<usize> = positions.iter().map(|position| (position / step / 4.0) as usize).collect();
        let mut cdfs = vec![[0.0; 4]; support.len() * band];
        let mut densities = vec![[0.0; 4]; support.len() * band];
        for (((cdfs, densities), position), start) in
            cdfs.chunks_mut(band).zip(densities.chunks_mut(band)).zip(&positions).zip(&starts)
        {
            for ((cdf, density), node) in
                cdfs.as_flattened_mut().iter_mut().zip(densities.as_flattened_mut()).zip(4 * *start as i32..)
            {
                let z = f64::from(node) * step - REACH - position;
                (*cdf, *density) =
                    if z.abs() <= REACH { normal(lattice, z) } else { (f64::from(z > 0.0), 0.0) };
            }
        }
        Some(Self { set_size, quads: starts[support.len() - 1] + band, starts, cdfs, densities })
    }

    /// As [`kept_masses`].
    #[inline(always)]
    pub fn masses(&self, weights: &[f64]) -> Vec<f64> {
        let band = self.cdfs.len() / weights.len();
        let quads = self.quads;
        // G at each node: from the points within reach, and from those already passed.
        let mut below = vec![[0.0; 4]; quads];
        let mut passing = vec![0.0; quads + 1];
        for ((cdfs, &start), weight) in self.cdfs.chunks(band).zip(&self.starts).zip(weights) {
            for (below, cdf) in below[start..].iter_mut().zip(cdfs) {
                *below = std::array::from_fn(|lane| below[lane] + weight * cdf[lane]);
            }
            passing[start + band] += weight;
        }
        // G^r·(1 − G)^(k − 1 − r) for each rank; the binomial coefficient cancels within a rank.
        let mut chances = vec![[0.0; 4]; self.set_size * quads];
        let mut passed = 0.0;
        for (quad, below) in below.iter().enumerate() {
            passed += passing[quad];
            let level = below.map(|near| near + passed);
            let mut power = [1.0; 4];
            for rank in 0..self.set_size {
                chances[rank * quads + quad] = power;
                power = std::array::from_fn(|lane| power[lane] * level[lane]);
            }
            power = [1.0; 4];
            for rank in (0..self.set_size).rev() {
                let chance = &mut chances[rank * quads + quad];
                *chance = std::array::from_fn(|lane| chance[lane] * power[lane]);
                power = std::array::from_fn(|lane| power[lane] * (1.0 - level[lane]).max(0.0));
            }
        }
        let mut masses = vec![0.0; self.set_size * weights.len()];
        for (masses, chances) in masses.chunks_mut(weights.len()).zip(chances.chunks(quads)) {
            for (point, densities) in self.densities.chunks(band).enumerate() {
                let mut sums = [0.0; 4];
                for (density, chance) in densities.iter().zip(&chances[self.starts[point]..]) {
                    for lane in 0..4 {
                        sums[lane] += density[lane] * chance[lane];
                    }
                }
                masses[point] = weights[point] * ((sums[0] + sums[2]) + (sums[1] + sums[3]));
            }
        }
        masses
    }
}

/// For each rank in turn, masses proportional to the chance that each support point is kept.
pub fn kept_masses(support: &[f64], weights: &[f64], set_size: usize, sigma: f64) -> Vec<f64> {
    let positions = positions(support, sigma);
    let lattice = LATTICE.as_slice();
    let step = STEP / (set_size as f64).sqrt();
    let mut others_below = Binomial::new(set_size - 1);
    let mut masses = vec![0.0; set_size * support.len()];
    let mut densities = vec![0.0; support.len()];
    // Points `start..end` are within reach of y; those before them weigh `passed`.
    let mut start = 0;
    let mut end = 0;
    let mut passed = 0.0;
    for node in 0_u64.. {
        let y = node as f64 * step - REACH;
        while end < positions.len() && positions[end] <= y + REACH {
            end += 1;
        }
        while start < end && positions[start] < y - REACH {
            passed += weights[start];
            start += 1;
        }
        if start == positions.len() {
            break;
        }

        let mut below = passed;
        let densities = &mut densities[start..end];
        let near = positions[start..end].iter().zip(&weights[start..end]);
        for (weighted_density, (position, weight)) in densities.iter_mut().zip(near) {
            let (cdf, density) = normal(lattice, y - position);
            below += weight * cdf;
            *weighted_density = weight * density;
        }
        for (rank, chance) in masses.chunks_mut(support.len()).zip(others_below.masses(below)) {
            for (mass, density) in rank[start..end].iter_mut().zip(&*densities) {
                *mass += chance * density;
            }
        }
    }
    masses
}
