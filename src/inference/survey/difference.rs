//! The difference of two fitted means, by Welch's method or allowing for skewness (ours).
//!
//! With each sample's own `shape` limits (l, u), the difference D has the limits
//! D − √((μ̂_A − l_A)² + (u_B − μ̂_B)²) and D + √((u_A − μ̂_A)² + (μ̂_B − l_B)²). The p-value is the
//! level at which such a limit reaches the null.
//!
//! Source: the rule for combining limits is Zou and Donner's (2008, Statistics in Medicine 27, 1693).
//! Limits: longer than Welch's interval, and no cure for rare outliers.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::foundation::named::named_enum;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::skew::{heavy_tail_warning, marked_l_skewness};
use crate::inference::survey::answer::Inference;
use crate::inference::survey::fit::{Fit, Term, spread_of_sum, weighted_sum};
use crate::inference::survey::mean::Mean;
use crate::inference::survey::non_detects::{half_limit_notice, widen};
use crate::inference::survey::shared::Shared;
use crate::inference::survey::spread::{small_sample_warning, starved_rank_warning};
use crate::numeric::math::square;
use crate::sampling::unit::Fill;

/// From this many values in the smaller sample on, Welch's difference held its coverage in the paper's
/// `coverage` stage.
const ENOUGH: usize = 10;
/// With this share of the variance, one sample's skewness is no longer cancelled by the other's.
const DOMINANT: f64 = 2.0 / 3.0;
pub const NAMES: [&str; 2] = ["first", "second"];

named_enum! {
    /// How [`compare_with`](crate::estimation::compare_with) tests the difference of the means.
    #[non_exhaustive]
    pub enum DifferenceMethod {
        /// Student's t on Welch's degrees of freedom.
        Welch = "welch",
        /// Each sample's own `shape` limits, combined. It is longer, and holds each tail better
        /// when the less precise sample is skewed.
        Shape = "shape",
    }
}

/// √(a² + b²). At levels near one half a limit may pass its estimate, so each square keeps its sign.
fn combine(a: f64, b: f64) -> f64 {
    let sum = a * a.abs() + b * b.abs();
    sum.abs().sqrt().copysign(sum)
}

/// The first mean minus the second.
#[derive(Clone, Copy)]
pub struct Difference<'a> {
    pub means: [&'a Mean<'a>; 2],
    pub method: DifferenceMethod,
}

impl Difference<'_> {
    /// It is least with the first sample's non-detects low and the second's high.
    fn terms(&self, fill: Fill) -> [Term<'_>; 2] {
        let [first, second] = self.means;
        [Term { weight: 1.0, fit: first.at(fill) }, Term { weight: -1.0, fit: second.at(fill.opposite()) }]
    }

    pub fn infer(&self, null: Option<f64>, options: &Options, shared: &Shared) -> Result<Inference, Error> {
        let at_fill = |fill: Fill, options: &Options| {
            let terms = self.terms(fill);
            let estimate = weighted_sum(terms.into_iter());
            let [first, second] = terms.map(|term| term.fit);
            if first.spread.error == 0.0 && second.spread.error == 0.0 {
                return Err(Error::ConstantSample(self.means[0].data.ranks().len()));
            }
            if self.method == DifferenceMethod::Welch {
                let whole = first.parts.clone().and(second.parts.clone()).whole();
                return Inference::student(estimate, whole.error, whole.df, null, options);
            }
            let std_error = libm::hypot(first.spread.error, second.spread.error);
            // How far a sample's own limit lies out from its estimate, in standard errors of the difference.
            let own_reach = |fit: &Fit, end: End| {
                let limit = fit.estimate - end.sign * fit.reach(end, options, shared)? * fit.spread.error;
                Ok::<f64, Error>(end.sign * (fit.estimate - limit) / std_error)
            };
            let reach = |end: End| {
                Ok(combine(own_reach(first, end)?, own_reach(second, End { sign: -end.sign, ..end })?))
            };
            Inference::from_reach(estimate, std_error, null, options, reach)
        };
        widen(&self.means.map(|mean| mean.data), options, at_fill)
    }

    /// Some rank of either sample must vary.
    pub fn cautions(&self, options: &Options) -> Result<Vec<Caution>, Error> {
        let whole = spread_of_sum(self.terms(Fill::Half).into_iter()).error();
        let is_welch = self.method == DifferenceMethod::Welch;
        let mut cautions = Vec::from_iter(half_limit_notice(&self.means.map(|mean| mean.data)));
        for (name, mean) in NAMES.into_iter().zip(self.means) {
            let Mean { data, estimator, .. } = *mean;
            let share_of_variance = square(mean.at(Fill::Half).spread.error / whole);
            let skew =
                marked_l_skewness(data.distribution()).filter(|_| is_welch && share_of_variance >= DOMINANT);
            let dominant = skew.map(|l_skewness| {
                Code::DominantSkew.says(format!(
                    "it is skewed (L-skewness {l_skewness:.2}) and supplies {:.0}% of the variance, so Welch's interval \
                     misses too often on one side; use {}",
                    100.0 * share_of_variance,
                    options.caller.method(DifferenceMethod::Shape.name())
                ))
            });
            let constant = (share_of_variance == 0.0).then(|| {
                Code::NoVariation.says(
                    "no rank varies, so its mean is taken as exact and the interval may cover too rarely; measure more units",
                )
            });
            let doubt = heavy_tail_warning(data, estimator.is_post_stratified())
                .or(constant)
                .or_else(|| small_sample_warning(data, ENOUGH).filter(|_| is_welch && dominant.is_none()));
            let may_starve = is_welch && !estimator.is_post_stratified() && !data.counts().contains(&1);
            let starved = starved_rank_warning(data).filter(|_| may_starve);
            let general = [starved, doubt, dominant, order_warning(data)].into_iter().flatten();
            let own = estimator.cautions(data)?.into_iter().chain(general);
            cautions.extend(own.map(|caution| caution.about(&format!("{name} sample"))));
        }
        cautions.extend(options.too_few_resamples().filter(|_| !is_welch));
        Ok(cautions)
    }
}
