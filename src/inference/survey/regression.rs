//! The mean, adjusted by regression on a ranker whose population mean is known.
//!
//! The estimate is μ̂ + b(μ_x − x̄), with b and x̄ weighted by w = 1/(k·m_r). The standard error is
//! ours: SE² = V(g·e)(n − k)/(n − k − 1), with residuals e and g = 1 + (μ_x − x̄)(x − x̄)/Σw(x − x̄)².
//! It has n − k − 1 degrees of freedom, or fewer if thin ranks supply most of it.
//!
//! For `shape`, each g·e is divided by 1 − h, with the leverage h = w(1 + (x − x̄)²/Σw(x − x̄)²). On skewed data the
//! largest values pull the line to themselves, and their residuals understate them.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::checks::check_magnitude;
use crate::foundation::error::Error;
use crate::inference::survey::fit::Fit;
use crate::inference::survey::spread::{
    Part, Spread, check_varies, design_df, mean_of_ranks, single_value_warning,
};
use crate::numeric::math::{range, square};
use crate::sampling::measurements::Measurements;

const MOST_LEVERAGE: f64 = 0.99;

pub fn fit(data: &Measurements, ranker_mean: f64) -> Result<Fit, Error> {
    let refuse = |reason: &str| Error::Data(format!("the regression needs {reason}"));
    let rankers: Vec<f64> = data
        .units()
        .iter()
        .map(|unit| unit.ranker)
        .collect::<Option<_>>()
        .ok_or_else(|| refuse("every unit's ranker"))?;
    let counts = data.counts();
    let (low, high) = range(rankers.iter().copied());
    let df = (rankers.len() - counts.len()) as f64 - 1.0;
    if df < 1.0 || high <= low {
        return Err(refuse("at least 2 more values than ranks, and a ranker that varies"));
    }
    let weights: Vec<f64> =
        data.units().iter().map(|unit| 1.0 / (counts.len() * counts[unit.rank - 1]) as f64).collect();
    let weighted = |term: &dyn Fn(usize) -> f64| {
        weights.iter().enumerate().map(|(at, weight)| weight * term(at)).sum::<f64>()
    };

    // The ranker is centred and scaled, so that its units cannot matter.
    let centre = low + weighted(&|at| rankers[at] - low);
    let x = |at: usize| (rankers[at] - centre) / (high - low);
    let gap = (ranker_mean - centre) / (high - low);
    let unadjusted = mean_of_ranks(data.ranks());
    let y = |at: usize| data.units()[at].value - unadjusted;
    let spread = weighted(&|at| square(x(at)));
    let slope = weighted(&|at| x(at) * y(at)) / spread;
    let estimate = unadjusted + slope * gap;

    let mut scores = vec![Vec::new(); counts.len()];
    let mut inflated = scores.clone();
    for (at, unit) in data.units().iter().enumerate() {
        let g = 1.0 + gap * x(at) / spread;
        let residual = y(at) - slope * x(at);
        let leverage = (weights[at] * (1.0 + square(x(at)) / spread)).min(MOST_LEVERAGE);
        scores[unit.rank - 1].push(g * residual);
        inflated[unit.rank - 1].push(g * residual / (1.0 - leverage));
    }
    let std_error = Spread::of(&scores).error() * ((df + 1.0) / df).sqrt();
    check_varies(std_error, data)
        .map_err(|_| refuse("values that are not an exact linear function of the ranker"))?;
    check_magnitude("the regression estimate", estimate)
        .and(check_magnitude("its standard error", std_error))?;
    let error = Part { error: std_error, df: design_df(&counts, df)? };

    // Scaled, the scores are within the range that a sample allows.
    scores.iter_mut().flatten().for_each(|score| *score /= std_error);
    let l_skewness = Measurements::new(&scores)?.distribution().l_skewness();
    let mut fit = Fit::new(estimate, error, counts, l_skewness);
    fit.scores.std_error = Spread::of(&inflated).error();
    Ok(fit)
}

pub fn cautions(data: &Measurements, ranker_mean: f64) -> Vec<Caution> {
    single_value_warning(data).into_iter().chain(extrapolation_warning(data, ranker_mean)).collect()
}

pub fn extrapolation_warning(data: &Measurements, ranker_mean: f64) -> Option<Caution> {
    let (low, high) = range(data.units().iter().filter_map(|unit| unit.ranker));
    (!(low..=high).contains(&ranker_mean)).then(|| {
        Code::RankerMean.says(
            "the ranker's mean lies outside all its values in the sample, so a regression on it extrapolates; check that mean",
        )
    })
}
