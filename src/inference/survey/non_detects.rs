//! Values known only to lie between 0 and a detection limit (ours).
//!
//! Nothing is assumed about where they lie. With each at 0, a sample is one from a population that
//! is nowhere above the true one, so its lower confidence limit holds for the true one too. So does
//! the upper limit with each at its own detection limit.
//!
//! Limits: the interval does not shrink to a point as the sample grows. It keeps the coverage that it would
//! have with the values known, which on a heavy tail is too low.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::digits::exact;
use crate::foundation::error::Error;
use crate::inference::hypothesis::Alternative;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::tails::Tails;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

/// What `infer` gives at half the limits, with each end of its interval and each tail of its test from the fill
/// that is least favourable to it. What it estimates must rise from [`Fill::Zero`] to [`Fill::Limit`].
pub fn widen(
    samples: &[&Measurements],
    options: &Options,
    infer: impl Fn(Fill, &Options) -> Result<Inference, Error>,
) -> Result<Inference, Error> {
    let central = infer(Fill::Half, options)?;
    if !has_non_detects(samples) {
        return Ok(central);
    }
    let one_side = |fill: Fill, alternative: Alternative, open_for: Alternative| {
        let one_sided = Options { alternative, alpha: options.one_sided_level(), ..options.clone() };
        (options.alternative != open_for).then(|| infer(fill, &one_sided)).transpose()
    };
    let low = one_side(Fill::Zero, Alternative::Greater, Alternative::Less)?;
    let high = one_side(Fill::Limit, Alternative::Less, Alternative::Greater)?;
    let tail = |side: &Option<Inference>| side.as_ref().map_or(Some(1.0), |side| side.p_value);
    let tails = tail(&high).zip(tail(&low)).map(|(less, greater)| Tails { less, greater });
    Ok(Inference {
        statistic: None,
        df: None,
        p_value: tails.map(|tails| tails.p_value(options.alternative)),
        interval: [low.and_then(|low| low.interval[0]), high.and_then(|high| high.interval[1])],
        ..central
    })
}

/// The same for a mean or a quantile of the values. Non-detects imply that none is negative, so no limit is.
pub fn bounded(
    samples: &[&Measurements],
    options: &Options,
    infer: impl Fn(Fill, &Options) -> Result<Inference, Error>,
) -> Result<Inference, Error> {
    let mut inference = widen(samples, options, infer)?;
    let mut values = samples.iter().flat_map(|data| data.ranks()).flatten();
    if has_non_detects(samples) && values.all(|&value| value >= 0.0) {
        inference.interval = inference.interval.map(|end| end.map(|end| end.max(0.0)));
    }
    Ok(inference)
}

fn has_non_detects(samples: &[&Measurements]) -> bool {
    samples.iter().any(|data| data.non_detects() > 0)
}

/// Refuses a scale on which 0 is no lower bound, such as that of logarithms.
pub fn check_zero_is_lowest(data: &Measurements) -> Result<(), Error> {
    if data.non_detects() == 0 {
        return Ok(());
    }
    let negative = data.units().iter().find(|unit| unit.value < 0.0);
    negative.map_or(Ok(()), |unit| {
        Err(Error::Data(format!(
            "a non-detect is taken to lie between 0 and its limit, but {} holds {}, so 0 is no lower bound",
            unit.place(),
            exact(unit.value)
        )))
    })
}

pub fn highest_limit(data: &Measurements) -> Option<f64> {
    data.units().iter().filter_map(|unit| unit.limit).reduce(f64::max)
}

/// "3 of 15 values are non-detects", if any is.
pub fn count_in_words(non_detects: usize, values: usize) -> Option<String> {
    let verb = if non_detects == 1 { "is a non-detect" } else { "are non-detects" };
    (non_detects > 0).then(|| format!("{non_detects} of {values} values {verb}"))
}

/// Says what became of the non-detects of these samples, if they have any.
pub fn half_limit_notice(samples: &[&Measurements]) -> Option<Caution> {
    let non_detects = samples.iter().map(|data| data.non_detects()).sum();
    let values = samples.iter().map(|data| data.size()).sum();
    count_in_words(non_detects, values).map(|count| {
        Code::NonDetects.says(format!(
            "{count}; estimates put each at half its limit, and intervals and tests allow for any value from 0 to the \
             limit, so they are as reliable as with the values known, but no more"
        ))
    })
}
