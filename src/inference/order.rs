//! The warning that the values do not rise with their ranks, as with reversed ranks or a misread file.

use crate::foundation::caution::{Caution, Code};
use crate::numeric::math::{correlation, mean, standard_deviation};
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::MeasuredUnit;

/// The correlation of the weakest ranker that anyone would use.
const WEAK_RANKER: f64 = 0.3;
/// A rise is suspect so many standard errors below that ranker's, unless it is as many above 0.
const CLEARLY: f64 = 2.0;
/// Below this correlation of rank and value, the rank means are said to fall and not to be flat.
const FALLING: f64 = -0.2;
/// So many values settle the matter, and more would only have to be sorted.
const ENOUGH: usize = 10_000;

/// Warns if the values rise with the rank clearly less than under even a weak ranker.
pub fn order_warning(data: &Measurements) -> Option<Caution> {
    if data.size() >= 2 * ENOUGH {
        return order_warning(&data.thinned(data.size() / ENOUGH));
    }
    let values = data.distribution().values();
    let count = values.len();
    // Positions in sorted order, from 0 to 1, keep one wild value from deciding.
    let position = |unit: &MeasuredUnit| {
        let below = values.partition_point(|&x| x < unit.value);
        let at_most = values.partition_point(|&x| x <= unit.value);
        (below + at_most) as f64 / (2 * count) as f64
    };
    let set_size = data.ranks().len() as f64;
    // Under perfect ranking, rank r has the mean position r/(k + 1).
    let ideal: Vec<f64> = data.units().iter().map(|unit| unit.rank as f64 / (set_size + 1.0)).collect();
    let positions: Vec<f64> = data.units().iter().map(position).collect();
    if count < 6 || values[0] == values[count - 1] {
        return None;
    }
    let rise = correlation(&ideal, &positions);
    // Untied positions have the variance 1/12. Ties lower it, and with it the rise to be expected.
    let perfect_rise = 12.0 * standard_deviation(&ideal) * standard_deviation(&positions);
    let margin = CLEARLY / ((count - 1) as f64).sqrt();
    let is_suspect = rise < margin && rise < WEAK_RANKER * perfect_rise - margin;
    is_suspect.then(|| {
        Code::RankOrder.says(if rise < FALLING {
            "the rank means fall from rank 1 up, but rank 1 should be the smallest; check whether the ranks are \
             reversed, or the data misread"
        } else {
            "the rank means are flat, but should rise with the rank; check whether the ranker is useless, or the \
             data misread"
        })
    })
}

/// Whether rank 1 holds the largest values, clearly enough to be warned of.
pub fn ranks_are_reversed(data: &Measurements) -> bool {
    let means: Vec<f64> =
        data.ranks().iter().filter(|rank| !rank.is_empty()).map(|rank| mean(rank)).collect();
    means.first() > means.last() && order_warning(data).is_some()
}
