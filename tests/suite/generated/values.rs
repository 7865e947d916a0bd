//! Measurements. The coarse ones often equal a mean, median or count of their neighbours by chance.

use crate::generated::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Continuous,
    Counts,
    ZeroHeavyCounts,
    Scores,
    Binary,
}

pub struct Variable {
    pub scale: Scale,
    decimals: usize,
    typical_size: f64,
}

impl Variable {
    pub fn random(dice: &mut Dice) -> Self {
        use Scale::*;
        let scale = dice.pick(&[Continuous, Continuous, Counts, ZeroHeavyCounts, Scores, Binary]);
        let decimals = if scale == Continuous { dice.between(1, 2) } else { 0 };
        Self { scale, decimals, typical_size: dice.pick(&[3.0, 6.0, 12.0, 40.0]) }
    }

    /// The cell of a unit that lies `deviation` standard deviations above the average.
    pub fn cell(&self, deviation: f64) -> String {
        let size = self.typical_size;
        let value = match self.scale {
            Scale::Continuous => size * (0.25 * deviation).exp(),
            Scale::Counts => size + size.sqrt() * deviation,
            Scale::ZeroHeavyCounts => size.sqrt() * deviation,
            Scale::Scores => (3.0 + 1.2 * deviation).clamp(1.0, 5.0),
            Scale::Binary => f64::from(deviation > 0.3),
        };
        format!("{:.*}", self.decimals, value.max(0.0))
    }

    /// The cell of the unit that an imperfect ranker puts at `rank`, counted from 1.
    pub fn ranked_cell(&self, dice: &mut Dice, rank: usize, set_size: usize) -> String {
        let mut set: Vec<f64> = (0..set_size).map(|_| dice.bell()).collect();
        set.sort_by(f64::total_cmp);
        self.cell(0.9 * set[rank - 1] + 0.4 * dice.bell())
    }
}
