//! A chart axis: its range, its ticks, and where a value falls on it.

use crate::foundation::digits::{fixed, to_precision};
use crate::numeric::math::range;

#[derive(Clone, Debug, Default)]
pub struct Axis {
    pub label: String,
    /// Values that the axis spans even if the data do not.
    pub includes: Vec<f64>,
    pub logarithmic: bool,
    /// Whether only whole numbers get ticks.
    pub whole: bool,
    /// Ticks to use in place of numbers.
    pub named: Vec<Tick>,
}

#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

pub struct Scale {
    low: f64,
    high: f64,
    logarithmic: bool,
    pub ticks: Vec<Tick>,
}

impl Axis {
    /// Spans `data` with a little room at each end.
    pub fn fit(&self, data: impl Iterator<Item = f64>) -> Scale {
        let warp = |value: f64| if self.logarithmic { libm::log10(value) } else { value };
        let warped = data.chain(self.includes.iter().copied()).map(warp);
        let (mut low, mut high) = range(warped.filter(|x| x.is_finite()));
        if low > high {
            // There is nothing to show.
            low = 0.0;
            high = 1.0;
        }
        let room = if high > low { 0.04 * (high - low) } else { 0.5 * low.abs().max(0.1) };
        low -= room;
        high += room;
        let mut ticks = if self.logarithmic { log_ticks(low, high) } else { linear_ticks(low, high) };
        if self.whole {
            ticks.retain(|tick| tick.value.fract() == 0.0);
            for tick in &mut ticks {
                tick.label = fixed(tick.value, 0);
            }
        }
        if !self.named.is_empty() {
            ticks.clone_from(&self.named);
        }
        Scale { low, high, logarithmic: self.logarithmic, ticks }
    }
}

impl Scale {
    /// The share of the axis below `value`, clamped to the axis.
    pub fn position(&self, value: f64) -> f64 {
        let warped = if self.logarithmic { libm::log10(value.max(f64::MIN_POSITIVE)) } else { value };
        ((warped - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}

/// Long labels get half as many ticks.
fn linear_ticks(low: f64, high: f64) -> Vec<Tick> {
    let ticks = round_ticks(low, high, 7.0);
    if ticks.iter().any(|tick| tick.label.len() > 7) { round_ticks(low, high, 3.5) } else { ticks }
}

/// Ticks at the multiples of the smallest round step of which the range holds at most `most_steps`.
fn round_ticks(low: f64, high: f64, most_steps: f64) -> Vec<Tick> {
    let length = high - low;
    let decade = libm::exp10(libm::log10(length / most_steps).floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * decade);
    let step = steps.into_iter().find(|step| length / step <= most_steps).unwrap_or(10.0 * decade);
    let decimals = (-(libm::log10(step) + 1e-9).floor()).max(0.0) as usize;
    let is_ordinary = decimals <= 6 && step < 1e12;
    let tick = |index: i64| {
        let value = index as f64 * step;
        let digits = if is_ordinary { fixed(value, decimals) } else { to_precision(value, 100.0 * step) };
        Tick { value, label: digits.replacen('-', "−", 1) }
    };
    let first = (low / step).ceil() as i64;
    let last = (high / step).floor() as i64;
    (first..=last).map(tick).collect()
}

/// `low` and `high` are logarithms.
fn log_ticks(low: f64, high: f64) -> Vec<Tick> {
    let multiples: &[f64] = if high - low > 3.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let mut ticks = Vec::new();
    for power in low.floor() as i32..=high.ceil() as i32 {
        let decimals = (-power).max(0) as usize;
        for multiple in multiples {
            let value = multiple * libm::exp10(f64::from(power));
            if (low..=high).contains(&libm::log10(value)) {
                ticks.push(Tick { value, label: fixed(value, decimals) });
            }
        }
    }
    ticks
}
