//! What to believe of a pilot (ours). Its variances are too noisy to allocate by, and too small half
//! the time, so they are shrunk toward a trend over the ranks and then raised by a margin.
//!
//! The constants were chosen on the populations of the paper's `plans` stage.

use crate::inference::survey::spread::{Spread, mean_of_ranks, population_deviation, rank_deviations};
use crate::numeric::gamma::Gamma;
use crate::numeric::math::{mean, norm, normal_quantile, square};
use crate::planning::rank_moments::shares_of_ranks;
use crate::planning::source::{Margin, Source, Values, answer_variance};
use crate::sampling::measurements::Measurements;

/// The margin is an upper confidence limit at this level.
pub const ASSURANCE: f64 = 0.8;
/// The trend counts for as much as this many degrees of freedom in each rank.
pub const TREND_DF: f64 = 60.0;
/// The prior variance of the trend's slope, in log variance from the middle rank to the last.
const SLOPE_VARIANCE: f64 = 0.07;
/// The variance of a log sample variance, times its degrees of freedom; 2 for many normal values.
const LOG_NOISE: f64 = 2.5;
/// This share of the mean variance is added before taking logs, since a rank's may be 0.
const LOG_FLOOR: f64 = 0.1;
/// With fewer degrees of freedom one wild value would multiply the size without bound.
const FEWEST_DF: f64 = 2.0;
/// The steps in which shares are drawn toward one half.
const SHARE_STEPS: u32 = 1_000;

/// Each rank's degrees of freedom. A single value's borrowed variance counts for one.
fn rank_dfs(pilot: &Measurements) -> Vec<f64> {
    pilot.counts().iter().map(|&count| (count - 1).max(1) as f64).collect()
}

fn root_mean_square(values: &[f64]) -> f64 {
    norm(values.iter().copied()) / (values.len() as f64).sqrt()
}

/// A log-linear trend with mean 1 through `variances` with mean 1, its slope shrunk toward 0.
fn trend(variances: &[f64], dfs: &[f64]) -> Vec<f64> {
    let ranks = 0..variances.len();
    let position = |rank: usize| 2.0 * rank as f64 / (variances.len() - 1) as f64 - 1.0;
    let squares: f64 = ranks.clone().map(|rank| square(position(rank))).sum();
    let weight = |rank: usize| position(rank) / squares;
    let slope: f64 = ranks.clone().map(|rank| weight(rank) * libm::log(variances[rank] + LOG_FLOOR)).sum();
    let noise: f64 = ranks.clone().map(|rank| square(weight(rank)) * LOG_NOISE / dfs[rank]).sum();
    let shrunk_slope = slope * SLOPE_VARIANCE / (SLOPE_VARIANCE + noise);
    let curve: Vec<f64> = ranks.map(|rank| libm::exp(shrunk_slope * position(rank))).collect();
    let level = mean(&curve);
    curve.iter().map(|height| height / level).collect()
}

/// The `deviations` drawn toward their trend, with the same mean square.
fn shrunk(deviations: &[f64], dfs: &[f64]) -> Vec<f64> {
    let scale = root_mean_square(deviations);
    let variances: Vec<f64> = deviations.iter().map(|deviation| square(deviation / scale)).collect();
    let trend = trend(&variances, dfs);
    let blend = |rank: usize| (dfs[rank] * variances[rank] + TREND_DF * trend[rank]) / (dfs[rank] + TREND_DF);
    let blended: Vec<f64> = (0..variances.len()).map(blend).collect();
    let level = mean(&blended);
    blended.iter().map(|variance| scale * (variance / level).sqrt()).collect()
}

/// The excess kurtosis to allow for. A pilot seldom holds the values that would show a heavy tail,
/// so this is 1 more than it shows, or than 3γ², which is twice a gamma law's at skewness γ.
fn cautious_kurtosis(pilot: &Measurements) -> f64 {
    let residuals_of = |values: &Vec<f64>| {
        let centre = mean(values);
        values.iter().map(|value| value - centre).collect::<Vec<f64>>()
    };
    let residuals: Vec<f64> = pilot.ranks().iter().flat_map(residuals_of).collect();
    let scale = root_mean_square(&residuals);
    let fourth_powers: Vec<f64> = residuals.iter().map(|residual| square(square(residual / scale))).collect();
    1.0 + (3.0 * square(pilot.distribution().skewness())).max(mean(&fourth_powers) - 3.0)
}

/// The upper limit of the variance within ranks, over its estimate: χ² on ν degrees of freedom, where
/// 1/ν = 1/(Welch's) + kurtosis/2n.
fn variance_factor(pilot: &Measurements, deviations: &[f64], dfs: &[f64]) -> f64 {
    let whole = norm(deviations.iter().copied());
    let term = |(deviation, df): (&f64, &f64)| square(square(deviation / whole)) / df;
    let if_normal: f64 = deviations.iter().zip(dfs).map(term).sum();
    let for_tails = cautious_kurtosis(pilot) / (2 * pilot.units().len()) as f64;
    let half_df = (1.0 / (if_normal + for_tails)).max(FEWEST_DF) / 2.0;
    let (lower_quantile, _) = Gamma::new(half_df).at_score(-normal_quantile(ASSURANCE), half_df);
    half_df / lower_quantile
}

pub(super) fn of_measurements(pilot: &Measurements) -> Source<'_> {
    let dfs = rank_dfs(pilot);
    let deviations = shrunk(&rank_deviations(pilot.ranks()), &dfs);
    let sd_factor = variance_factor(pilot, &deviations, &dfs).sqrt();
    let overall = population_deviation(pilot, Spread::of(pilot.ranks()).error());
    // No balanced design gains more than (k + 1)/2, so ranks that seem tighter were so by chance.
    let tightest = overall * (2.0 / (dfs.len() + 1) as f64).sqrt();
    let widening = (tightest / root_mean_square(&deviations)).max(1.0);
    Source {
        mean: mean_of_ranks(pilot.ranks()),
        deviation: sd_factor * overall,
        rank_sds: deviations.iter().map(|deviation| sd_factor * widening * deviation).collect(),
        margin: Some(Margin { sd_factor, assurance: ASSURANCE }),
        values: Values::Pilot(pilot),
    }
}

fn variance_within(shares: &[f64]) -> f64 {
    shares.iter().map(|&share| answer_variance(share)).sum::<f64>() / shares.len() as f64
}

/// Draws the ranks' shares toward one half, until their variance reaches its upper limit and is no
/// less than perfect ranking would leave.
pub(super) fn of_answers(pilot: &Measurements) -> Source<'_> {
    let set_size = pilot.ranks().len();
    let smooth = |values: &Vec<f64>| (values.iter().sum::<f64>() + 0.5) / (values.len() + 1) as f64;
    let smoothed: Vec<f64> = pilot.ranks().iter().map(smooth).collect();
    let estimate = variance_within(&smoothed);
    // The standard error of q(1 − q), to second order since the first vanishes at one half.
    let rank_error = |(&share, count): (&f64, usize)| {
        let share_variance = answer_variance(share) / (count + 1) as f64;
        (square(1.0 - 2.0 * share) * share_variance + 2.0 * square(share_variance)).sqrt()
    };
    let errors: Vec<f64> = smoothed.iter().zip(pilot.counts()).map(rank_error).collect();
    let upper_limit = estimate + normal_quantile(ASSURANCE) * norm(errors.into_iter()) / set_size as f64;

    let drawn_in = |step: u32| -> Vec<f64> {
        let pull = f64::from(step) / f64::from(SHARE_STEPS);
        smoothed.iter().map(|share| share + pull * (0.5 - share)).collect()
    };
    let is_cautious = |shares: &Vec<f64>| {
        let within = variance_within(shares);
        within >= upper_limit && within >= variance_within(&shares_of_ranks(mean(shares), set_size, 0.0))
    };
    let shares = (0..SHARE_STEPS).map(drawn_in).find(is_cautious).unwrap_or_else(|| drawn_in(SHARE_STEPS));
    let margin = Margin { sd_factor: (variance_within(&shares) / estimate).sqrt(), assurance: ASSURANCE };
    let source = Source::of_shares(mean(&shares), shares);
    Source { rank_sds: shrunk(&source.rank_sds, &rank_dfs(pilot)), margin: Some(margin), ..source }
}
