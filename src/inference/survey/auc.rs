//! The AUC, P(A > B) + ½P(A = B). Its standard error is ours: that of a difference, from each value's placement in
//! the other sample, with the interval on the logit scale.

use std::cell::RefCell;

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::non_detects::widen;
use crate::inference::survey::post_stratified;
use crate::inference::survey::proportion::wilson;
use crate::inference::survey::spread::{Spread, mean_of_ranks, pooled_df, unranked_size};
use crate::inference::tails::Tails;
use crate::numeric::math::logistic_cdf;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

/// It is least with the first sample's non-detects low and the second's high.
pub fn auc(
    samples: [&Measurements; 2],
    is_post_stratified: bool,
    options: &Options,
    cautions: &mut Vec<Caution>,
) -> Result<Inference, Error> {
    let [first, second] = samples;
    let central = RefCell::new(cautions);
    widen(&samples, options, |fill, options| {
        let (inference, caution) =
            of_detected(&first.filled(fill), &second.filled(fill.opposite()), is_post_stratified, options)?;
        central.borrow_mut().extend(caution.filter(|_| matches!(fill, Fill::Half)));
        Ok(inference)
    })
}

/// For each value of `data`, the weighted share of `other` below it, counting ties as half.
fn placements(data: &Measurements, other: &Measurements) -> Vec<Vec<f64>> {
    let (values, levels): (Vec<f64>, Vec<f64>) = other.distribution().steps().into_iter().unzip();
    let level_after = |passed: usize| passed.checked_sub(1).map_or(0.0, |last| levels[last]);
    let place = |&value: &f64| {
        let below = level_after(values.partition_point(|&x| x < value));
        let at_most = level_after(values.partition_point(|&x| x <= value));
        below.midpoint(at_most)
    };
    data.ranks().iter().map(|rank| rank.iter().map(place).collect()).collect()
}

fn of_detected(
    first: &Measurements,
    second: &Measurements,
    is_post_stratified: bool,
    options: &Options,
) -> Result<(Inference, Option<Caution>), Error> {
    let ours = placements(first, second);
    let theirs = placements(second, first);
    let estimate = mean_of_ranks(&ours);
    let spread = if is_post_stratified {
        Spread::from_parts([&ours, &theirs].into_iter().map(|placements| post_stratified::spread(placements)))
    } else {
        Spread::of(&ours).and(Spread::of(&theirs))
    };
    if spread.error() > 1e-12 {
        let logit = libm::log(estimate / (1.0 - estimate));
        let logit_error = spread.error() / (estimate * (1.0 - estimate));
        let on_logits = Inference::student(logit, logit_error, spread.df(), Some(0.0), options)?;
        let interval = on_logits.interval.map(|end| end.map(logistic_cdf));
        return Ok((Inference { estimate, std_error: Some(spread.error()), interval, ..on_logits }, None));
    }

    // The samples hold this many independent pairs, all of which the first wins with chance AUCᵐ at most.
    let pairs_in = |data: &Measurements| {
        unranked_size(&data.counts().into_iter().filter(|&count| count > 0).collect::<Vec<_>>())
    };
    let pairs = pairs_in(first).min(pairs_in(second));
    if estimate > 0.0 && estimate < 1.0 {
        let caution = "no placement varies within a rank, so the AUC's interval is that of a proportion of independent pairs";
        let df = pooled_df(first).min(pooled_df(second));
        return Ok((wilson(estimate, pairs, df, Some(0.5), options)?, Some(Code::NoVariation.says(caution))));
    }
    let caution = "the samples do not overlap, so the AUC has no standard error; its interval and p-value are cautious bounds";
    Ok((auc_without_overlap(estimate, pairs, options)?, Some(Code::NoVariation.says(caution))))
}

/// Bounds for an `estimate` of 0 or 1, from so many independent `pairs` that all went one way.
fn auc_without_overlap(estimate: f64, pairs: f64, options: &Options) -> Result<Inference, Error> {
    let first_wins = estimate > 0.5;
    let chance = libm::pow(0.5, pairs);
    let tails =
        if first_wins { Tails { less: 1.0, greater: chance } } else { Tails { less: chance, greater: 1.0 } };
    let bound = libm::pow(options.one_sided_level(), 1.0 / pairs);
    let lower = if first_wins { bound } else { 0.0 };
    let upper = if first_wins { 1.0 } else { 1.0 - bound };
    let interval = options.interval(|end| Ok(Some(if end.sign > 0.0 { lower } else { upper })))?;
    Ok(Inference {
        estimate,
        std_error: None,
        statistic: None,
        df: None,
        p_value: Some(tails.p_value(options.alternative)),
        interval,
    })
}
