//! A quantile (ours): test the share of values below θ against p, and invert over θ.
//!
//! In a simple random sample the i-th of n values lies below the quantile with chance
//! I_p(i, n + 1 − i). Here i − ½ is n* times a value's weighted mid-level, joined by lines between
//! the values, and n* is the effective size seen at the cuts near the quantile. The normal score of
//! that chance is compared with Student's t on n − k degrees of freedom.

use statrs::function::beta::beta_reg;

use crate::foundation::caution::Code;
use crate::foundation::checks::{check_magnitude, check_probability};
use crate::foundation::digits::exact;
use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::hypothesis::Alternative;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::survey::answer::{Answer, Inference};
use crate::inference::survey::non_detects::{bounded, check_zero_is_lowest, count_in_words, highest_limit};
use crate::inference::survey::sign_test::sign_test;
use crate::inference::survey::spread::{check_no_rank_is_empty, pooled_df, unranked_size};
use crate::inference::tails::Tails;
use crate::numeric::math::{Binomial, normal_quantile, square, student_critical};
use crate::numeric::root::rising_root;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::{Fill, MeasuredUnit};

/// Cuts within this many standard errors of p inform the effective size.
const NEIGHBOURHOOD: f64 = 1.5;

named_enum! {
    /// How [`estimate_quantile`] tests.
    #[non_exhaustive]
    pub enum QuantileMethod {
        /// From the effective sample size, whatever the ranking.
        Effective = "effective-size",
        /// The classical sign test, which needs perfect ranking.
        Sign = "sign",
    }
}

/// Estimates the population's quantile at `p`, and tests it against `null`. An end of the interval
/// that the sample cannot reach is unbounded.
///
/// # Errors
/// If a setting is out of range, a rank is empty, or the estimate depends on a non-detect.
///
/// ```
/// use rsstilt::{Measurements, Options, QuantileMethod, estimate_quantile};
///
/// let data = Measurements::new(&[[1.0, 2.0, 4.0, 6.0, 3.0], [5.0, 7.0, 8.0, 9.0, 10.0]])?;
/// let at = |p| estimate_quantile(&data, p, None, QuantileMethod::Effective, &Options::default());
/// assert_eq!(at(0.5)?.inference.estimate, 5.5);
/// assert_eq!(at(0.99)?.inference.interval[1], None);
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn estimate_quantile(
    data: &Measurements,
    p: f64,
    null: Option<f64>,
    method: QuantileMethod,
    options: &Options,
) -> Result<Answer, Error> {
    options.check().and(check_probability("p", p))?;
    null.map_or(Ok(()), |null| check_magnitude("the null quantile", null))?;
    check_no_rank_is_empty(data)?;
    let infer = |fill: Fill, options: &Options| match method {
        QuantileMethod::Effective => by_effective_size(&data.filled(fill), p, null, options),
        QuantileMethod::Sign => {
            sign_test(&data.filled(fill), p, &chances_above(data.ranks().len(), p), null, options)
        }
    };
    let mut inference = infer(Fill::Half, options)?;
    let mut reaches_limits = None;
    if let Some(limit) = highest_limit(data) {
        check_zero_is_lowest(data)?;
        check_is_known(data, p)?;
        let Inference { statistic, df, .. } = inference;
        inference = bounded(&[data], options, infer)?;
        let is_clear = inference.interval[0].is_some_and(|lower| lower >= limit)
            && null.is_none_or(|null| null >= limit);
        inference.df = df;
        inference.statistic = statistic.filter(|_| is_clear);
        reaches_limits = count_in_words(data.non_detects(), data.units().len()).filter(|_| !is_clear).map(|count| {
            Code::NonDetects.says(format!("{count}; the estimate does not depend on them, and the interval and any p-value allow for wherever they lie"))
        });
    }
    let assumption = (method == QuantileMethod::Sign).then(|| {
        Code::PerfectRanking.says("the sign test needs perfect ranking; with ranking errors it rejects too often and its interval is too short")
    });
    let wanted = if options.alternative == Alternative::TwoSided { 2 } else { 1 };
    let unbounded = (inference.interval.iter().flatten().count() < wanted).then(|| {
        Code::SmallSample.says(format!(
            "{} values are too few to bound the quantile at {p} on every side asked for",
            data.units().len()
        ))
    });
    Ok(Answer::new(
        data,
        method.name(),
        inference,
        null,
        [reaches_limits, assumption, unbounded, order_warning(data)].into_iter().flatten(),
    ))
}

/// Refuses a quantile whose estimate depends on where the non-detects lie.
fn check_is_known(data: &Measurements, p: f64) -> Result<(), Error> {
    let [least, most] = [Fill::Zero, Fill::Limit].map(|fill| data.filled(fill).distribution().quantile(p));
    if least == most {
        return Ok(());
    }
    Err(Error::Data(format!(
        "the sample's quantile at {p} depends on the non-detects, and is only known to lie between {} and {}; ask \
         for a higher one",
        exact(least),
        exact(most)
    )))
}

/// For each rank, the chance that its value lies above the quantile at `p` under perfect ranking.
fn chances_above(set_size: usize, p: f64) -> Vec<f64> {
    let running = |total: &mut f64, mass: &f64| {
        *total += mass;
        Some(total.min(1.0))
    };
    Binomial::new(set_size).masses(p)[..set_size].iter().scan(0.0, running).collect()
}

/// F(1 − F)/V, pooled over the cuts between values where F is near `p`. It is never taken above
/// what perfect ranking would give, and is that of no ranking if the cuts show no variance.
fn effective_size(data: &Measurements, p: f64) -> f64 {
    let counts = data.counts();
    let set_size = counts.len() as f64;
    let unranked = unranked_size(&counts);
    let reach = NEIGHBOURHOOD * (p * (1.0 - p) / unranked).sqrt() + 1.0 / unranked;
    let mut units: Vec<&MeasuredUnit> = data.units().iter().collect();
    units.sort_by(|a, b| a.value.total_cmp(&b.value));

    let mut below = vec![0.0; counts.len()];
    let mut level = 0.0;
    let mut spread = 0.0;
    let mut variance = 0.0;
    for [unit, next] in units.array_windows() {
        let rank = unit.rank - 1;
        below[rank] += 1.0;
        level += 1.0 / (set_size * counts[rank] as f64);
        if unit.value < next.value && (level - p).abs() <= reach {
            spread += level * (1.0 - level);
            variance += variance_at_cut(level, &below, &counts);
        }
    }
    let seen = if variance > 0.0 { spread / variance } else { unranked };
    seen.min(perfect_size(&counts, p))
}

/// V of the `level` F at a cut, which has so many values of each rank `below` it.
fn variance_at_cut(level: f64, below: &[f64], counts: &[usize]) -> f64 {
    let mut total = 0.0;
    for (below, &count) in below.iter().zip(counts) {
        let m = count as f64;
        let share = below / m;
        total += if count == 1 { level * (1.0 - level) } else { share * (1.0 - share) / (m - 1.0) };
    }
    total / square(counts.len() as f64)
}

/// The effective size at `p` under perfect ranking, and at most the number of units ranked.
fn perfect_size(counts: &[usize], p: f64) -> f64 {
    let set_size = counts.len() as f64;
    let mut variance = 0.0;
    for (chance, &count) in chances_above(counts.len(), p).iter().zip(counts) {
        variance += chance * (1.0 - chance) / count as f64;
    }
    let ranked = set_size * counts.iter().sum::<usize>() as f64;
    (p * (1.0 - p) * square(set_size) / variance).min(ranked)
}

/// For each value, the weight below it and half its own.
fn mid_levels(weights: &[f64]) -> Vec<f64> {
    let middle = |total: &mut f64, weight: &f64| {
        *total += weight;
        Some(*total - weight / 2.0)
    };
    weights.iter().scan(0.0, middle).collect()
}

/// The normal score of a point at `level` among `size` independent values. It is positive where
/// the point seems to lie below the quantile at `p`.
fn normal_score(level: f64, size: f64, p: f64) -> f64 {
    if size >= 1e4 {
        return (p - level) * (size / (p * (1.0 - p))).sqrt();
    }
    let before = size * level + 0.5;
    let after = size * (1.0 - level) + 0.5;
    normal_quantile(beta_reg(before, after, p).clamp(1e-300, 1.0 - f64::EPSILON))
}

/// The lowest and the highest level of `x`, which differ only if it is tied with several values.
fn level_range(values: &[f64], levels: &[f64], x: f64) -> (f64, f64) {
    let below = values.partition_point(|&value| value < x);
    let at_most = values.partition_point(|&value| value <= x);
    if below < at_most {
        return (levels[below], levels[at_most - 1]);
    }
    let level = interpolate(values, levels, below, x);
    (level, level)
}

fn by_effective_size(
    data: &Measurements,
    p: f64,
    null: Option<f64>,
    options: &Options,
) -> Result<Inference, Error> {
    let distribution = data.distribution();
    let values = distribution.values();
    let levels = mid_levels(distribution.weights());
    let first = levels[0];
    let last = levels[levels.len() - 1];
    let size = effective_size(data, p);
    let df = pooled_df(data);
    let score = |level: f64| normal_score(level, size, p);

    let critical = student_critical(options.one_sided_level(), df)?;
    let limit = |end: End| {
        let excess = |level: f64| end.sign * critical - score(level.clamp(first, last));
        // At the outer value the test must already reject, or no θ beyond it can be told apart.
        let outer = if end.sign > 0.0 { first } else { last };
        let inner = if end.sign > 0.0 { last } else { first };
        if end.sign * excess(outer) > 0.0 {
            return Ok(None);
        }
        let start = (p - end.sign * critical * (p * (1.0 - p) / size).sqrt()).clamp(first, last);
        let level = if end.sign * excess(inner) <= 0.0 {
            inner
        } else {
            rising_root(excess, start, |_| 0.5 / size, 1e-10)?
        };
        Ok(Some(interpolate(&levels, values, levels.partition_point(|&other| other < level), level)))
    };
    let mut inference = Inference {
        estimate: distribution.quantile(p),
        std_error: None,
        statistic: None,
        df: Some(df),
        p_value: None,
        interval: options.interval(limit)?,
    };
    if let Some(null) = null {
        // A null value tied with some values has a range of levels; each tail takes the less extreme.
        let (lowest, highest) = level_range(values, &levels, null);
        let for_less = score(lowest);
        let for_greater = score(highest);
        let tails = Tails {
            less: if null < values[0] { 1.0 } else { Tails::student(for_less, df).less },
            greater: if null > values[values.len() - 1] {
                1.0
            } else {
                Tails::student(for_greater, df).greater
            },
        };
        inference.statistic = Some(0.0_f64.min(for_less).max(for_greater));
        inference.p_value = Some(tails.p_value(options.alternative));
    }
    Ok(inference)
}

/// The line through the points (`xs`, `ys`) at `x`, which `passed` of them precede; level beyond them.
fn interpolate(xs: &[f64], ys: &[f64], passed: usize, x: f64) -> f64 {
    let from = passed.saturating_sub(1);
    let to = passed.min(xs.len() - 1);
    if from == to {
        return ys[to];
    }
    let share = (x - xs[from]) / (xs[to] - xs[from]);
    ys[from] + (ys[to] - ys[from]) * share
}
