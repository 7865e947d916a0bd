//! Order statistics of a named family from one word each, for the parametric bootstrap.
//!
//! Each rank's quantile function is tabulated as cubic pieces (Hörmann and Leydold 2003), 32 to
//! every halving of the tail probability. The tests hold its error in probability to 10⁻⁸.

use crate::numeric::math::{Binomial, hermite, logistic_cdf, normal_cdf, normal_density};
use crate::resample::moments::{Block, summarise};
use crate::resample::words::{Words, join};
use crate::sampling::design::Design;
use crate::sampling::family::Family;

/// The top bits of a mantissa pick a piece within its octave.
const PIECE_BITS: u32 = 5;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1 - PIECE_BITS;
/// Pieces in one tail: 32 octaves, from 2⁻³³ up to ½.
const PIECES: usize = 32 << PIECE_BITS;
/// A tail probability is an odd number over 2³³.
const PER_ODD: f64 = 1.0 / 8_589_934_592.0;

/// Cubic coefficients for the lower tail's pieces, then the upper tail's.
pub(super) type Pieces = [[f64; 4]; 2 * PIECES];

/// The quantile functions of the k order statistics of a family, minus the family's mean.
pub struct OrderStatistics {
    family: Family,
    ranks: Vec<Pieces>,
}

/// A point of a quantile function, and the slope there.
#[derive(Clone, Copy)]
struct Knot {
    quantile: f64,
    slope: f64,
}

impl OrderStatistics {
    pub fn new(family: Family, set_size: usize) -> Self {
        let lower: Vec<Vec<Knot>> = (0..set_size).map(|r| latent_knots(family, set_size, r)).collect();
        let mut ranks = vec![[[0.0; 4]; 2 * PIECES]; set_size];
        for (rank, pieces) in ranks.iter_mut().enumerate() {
            // The latent law is symmetric: a rank's upper tail mirrors its opposite's lower tail.
            let tails = [(1.0, &lower[rank]), (-1.0, &lower[set_size - 1 - rank])];
            for ((sign, latent), pieces) in tails.into_iter().zip(pieces.chunks_mut(PIECES)) {
                let knot = |k: &Knot| transform(family, sign * k.quantile, sign * k.slope);
                let knots: Vec<Knot> = latent.iter().map(knot).collect();
                for (index, piece) in pieces.iter_mut().enumerate() {
                    let width = tail_probability(index + 1) - tail_probability(index);
                    let start = knots[index];
                    let end = knots[index + 1];
                    *piece = hermite((start.quantile, start.slope), (end.quantile, end.slope), width);
                }
            }
        }
        Self { family, ranks }
    }

    pub fn family(&self) -> Family {
        self.family
    }

    pub(super) fn pieces(&self, rank: usize) -> &Pieces {
        &self.ranks[rank]
    }

    /// The centred order statistic of zero-based `rank` at probability (`word` + ½)/2³².
    #[cfg(test)]
    pub fn quantile(&self, rank: usize, word: u32) -> f64 {
        evaluate(&self.ranks[rank], &[word])[0]
    }

    pub(super) fn fill(&self, design: &Design, words: &Words, blocks: &mut [Block]) {
        let rows = words.high().chunks(design.total()).zip(words.low().chunks(design.total()));
        for (block, (high, low)) in blocks.iter_mut().zip(rows) {
            *block = summarise(design, 0.0, |rank, position, values| {
                *values = evaluate(self.pieces(rank), &join(&high[position], &low[position]));
            });
        }
    }
}

/// The piece that each word falls in, and how far into it.
#[inline(always)]
pub(super) fn locate<const N: usize>(words: &[u32; N]) -> ([u32; N], [f64; N]) {
    const ONE: u64 = 1.0_f64.to_bits();
    let mut indices = [0; N];
    let mut fractions = [0.0; N];
    for lane in 0..N {
        // Words from 2³¹ up are folded into the upper tail. The exponent and top mantissa bits of
        // the odd numerator then number the piece, and the other bits say how far into it we are.
        let signed = words[lane] as i32;
        let folded = signed ^ (signed >> 31);
        let bits = (2.0 * f64::from(folded) + 1.0).to_bits();
        let piece = ((bits - ONE) >> FRACTION_BITS) as u32;
        let tail = words[lane] >> 31;
        indices[lane] = piece + tail * PIECES as u32;
        let other_bits = bits << (12 + PIECE_BITS) >> 12;
        fractions[lane] = f64::from_bits(other_bits | ONE) - 1.0;
    }
    (indices, fractions)
}

fn evaluate<const N: usize>(pieces: &Pieces, words: &[u32; N]) -> [f64; N] {
    let (indices, fractions) = locate(words);
    std::array::from_fn(|lane| {
        let [a, b, c, d] = pieces[indices[lane] as usize];
        let t = fractions[lane];
        (a + c * (t * t)) + t * (b + d * (t * t))
    })
}

/// The tail probability at which piece `index` starts.
fn tail_probability(index: usize) -> f64 {
    f64::from_bits(1.0_f64.to_bits() + ((index as u64) << FRACTION_BITS)) * PER_ODD
}

/// Each family is an increasing function of a normal or a logistic variable.
fn latent_cdf_and_density(family: Family, z: f64) -> (f64, f64) {
    match family {
        Family::Normal | Family::Lognormal => (normal_cdf(z), normal_density(z)),
        Family::Logistic | Family::Exponential => {
            let cdf = logistic_cdf(z);
            (cdf, cdf * (1.0 - cdf))
        }
    }
}

fn transform(family: Family, z: f64, slope: f64) -> Knot {
    let (value, derivative) = match family {
        Family::Normal => (z, 1.0),
        Family::Logistic => (1.0 + z, 1.0),
        Family::Lognormal => (libm::exp(z), libm::exp(z)),
        Family::Exponential => (libm::log1p(libm::exp(z)), logistic_cdf(z)),
    };
    Knot { quantile: value - family.mean(), slope: derivative * slope }
}

/// The lower-tail knots of a latent order statistic.
///
/// Its log distribution function is concave, so Newton's method converges from any start, and
/// from the neighbouring knot in two or three steps.
fn latent_knots(family: Family, set_size: usize, rank: usize) -> Vec<Knot> {
    let mut binomial = Binomial::new(set_size);
    let mut knots = vec![Knot { quantile: 0.0, slope: 0.0 }; PIECES + 1];
    let mut z = -1.0;
    for (index, knot) in knots.iter_mut().enumerate().rev() {
        let wanted = tail_probability(index);
        for _ in 0..100 {
            let (cdf, density) = latent_cdf_and_density(family, z);
            let masses = &binomial.masses(cdf)[rank + 1..];
            let reached: f64 = masses.iter().sum();
            let order_density = masses[0] * (rank + 1) as f64 * density / cdf;
            let step = libm::log(wanted / reached) * reached / order_density;
            z += step.clamp(-0.25, 0.25);
            *knot = Knot { quantile: z, slope: 1.0 / order_density };
            if step.abs() < 1e-9 {
                break;
            }
        }
    }
    knots
}
