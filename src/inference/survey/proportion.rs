//! A proportion (ours): Wilson's interval on n* trials, with Student's quantile on n − k degrees of
//! freedom. The effective size n* lets the data say what ranking gained.

use crate::foundation::caution::Code;
use crate::foundation::checks::{check_magnitude, check_probability};
use crate::foundation::digits::exact;
use crate::foundation::error::Error;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::non_detects::highest_limit;
use crate::inference::survey::spread::{check_no_rank_is_empty, mean_of_ranks, pooled_df};
use crate::inference::tails::Tails;
use crate::numeric::math::{mean, square, student_critical};
use crate::sampling::measurements::Measurements;

/// Estimates the share of the population with the value 1, or with a value `above` a threshold,
/// and tests it against `null`.
///
/// # Errors
/// If a setting is out of range, a rank is empty, or without a threshold a value is not 0 or 1;
/// or if a non-detect has a limit above the threshold.
///
/// ```
/// use rsstilt::{Measurements, Options, estimate_proportion};
///
/// let data = Measurements::new(&[vec![0.0, 0.0, 0.0, 1.0], vec![1.0, 0.0]])?;
/// let answer = estimate_proportion(&data, None, None, &Options::default())?;
/// assert_eq!(answer.inference.estimate, 0.375);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn estimate_proportion(
    data: &Measurements,
    above: Option<f64>,
    null: Option<f64>,
    options: &Options,
) -> Result<Answer, Error> {
    options.check()?;
    above.map_or(Ok(()), |threshold| check_magnitude("the threshold", threshold))?;
    null.map_or(Ok(()), |null| check_probability("the null proportion", null))?;
    check_no_rank_is_empty(data)?;
    if let Some(limit) = highest_limit(data).filter(|&limit| above.is_none_or(|threshold| threshold < limit))
    {
        return Err(Error::Data(format!(
            "a non-detect below {0} cannot be counted; a proportion needs a threshold of {0} or more",
            exact(limit)
        )));
    }
    if let Some(unit) =
        data.units().iter().find(|unit| above.is_none() && unit.value != 0.0 && unit.value != 1.0)
    {
        let place = unit.place();
        return Err(Error::Data(format!(
            "{place} holds {}, but a proportion needs 0 and 1, yes and no, or a threshold to count the values above; \
             a total or a mean must be left out first{}",
            exact(unit.value),
            options.caller.words(" (on the command line, with --drop-rows)", "")
        )));
    }
    let indicate =
        |rank: &Vec<f64>| rank.iter().map(|&value| f64::from(value > above.unwrap_or(0.5))).collect();
    let indicators: Vec<Vec<f64>> = data.ranks().iter().map(indicate).collect();
    let share = mean_of_ranks(&indicators);
    let inference = wilson(share, effective_size(&indicators), pooled_df(data), null, options)?;
    let single = data.counts().iter().position(|&count| count == 1).map(|rank| {
        Code::SingleValue.says(format!(
            "rank {} has only 1 value, which says little about its share; measure at least 2 units of every rank",
            rank + 1
        ))
    });
    Ok(Answer::new(data, "wilson", inference, null, single.into_iter().chain(order_warning(data))))
}

/// n* = q̄(1 − q̄)k²/Σ(q_r(1 − q_r)/(m_r − 1)), from the smoothed shares q_r = (x_r + ½)/(m_r + 1).
/// Unsmoothed, a rank that happens to be all 0 or all 1 would seem to have no variance.
fn effective_size(indicators: &[Vec<f64>]) -> f64 {
    let smoothed = |rank: &Vec<f64>| (rank.iter().sum::<f64>() + 0.5) / (rank.len() as f64 + 1.0);
    let shares: Vec<f64> = indicators.iter().map(smoothed).collect();
    let mut variance = 0.0;
    for (rank, q) in indicators.iter().zip(&shares) {
        // One value shows no variance, so it gets the most that a 0 or 1 can have.
        variance += if rank.len() == 1 { 0.25 } else { q * (1.0 - q) / (rank.len() as f64 - 1.0) };
    }
    let overall = mean(&shares);
    overall * (1.0 - overall) * square(shares.len() as f64) / variance
}

/// The score test of a `share` seen in so many `trials`, and the interval that inverts it.
pub fn wilson(
    share: f64,
    trials: f64,
    df: f64,
    null: Option<f64>,
    options: &Options,
) -> Result<Inference, Error> {
    let critical = student_critical(options.one_sided_level(), df)?;
    let error = |share: f64| (share * (1.0 - share) / trials).sqrt();
    let pull = square(critical) / trials;
    let reach = critical * (square(error(share)) + pull / (4.0 * trials)).sqrt();
    // At a share of 0 or 1 the limit on that side is the share itself, which rounding must not move.
    let limit = |end: End| {
        let edge = if end.sign > 0.0 { 0.0 } else { 1.0 };
        if share == edge && critical > 0.0 {
            share
        } else {
            (share + pull / 2.0 - end.sign * reach) / (1.0 + pull)
        }
    };
    let statistic = null.map(|null| (share - null) / error(null));
    Ok(Inference {
        estimate: share,
        std_error: Some(error(share)),
        statistic,
        df: Some(df),
        p_value: statistic.map(|t| Tails::student(t, df).p_value(options.alternative)),
        interval: options.interval(|end| Ok(Some(limit(end))))?,
    })
}
