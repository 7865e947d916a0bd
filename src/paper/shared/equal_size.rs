//! Power once a test's threshold has been moved until its size is exactly α.

use anyhow::{Result, ensure};

use crate::inference::definition::Reference;
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::inference::tails::Tails;
use crate::numeric::math::sorted;
use crate::paper::shared::article::ALPHA;
use crate::pipeline::settings::Settings;

/// With fewer replicates, chance alone could put a threshold near a quarter.
const FEWEST_REPLICATES_TO_STOP_EARLY: usize = 500;

/// Resampling may stop once both tails hold a quarter of the resamples. No threshold should come
/// near that, and [`power_at_equal_size`] fails if one does.
fn early_stop(settings: Settings) -> Option<usize> {
    (settings.replicates >= FEWEST_REPLICATES_TO_STOP_EARLY).then(|| settings.resamples.div_ceil(4))
}

/// The count in both tails at which resampling stops.
pub fn enough_for_equal_size(settings: Settings) -> usize {
    early_stop(settings).unwrap_or(usize::MAX)
}

/// The level from which that stop may leave a test's p-values too small; `None` if it never stops.
///
/// Both tails of a stopped test hold at least the stopping count, so any smaller p-value is exact.
/// That is a quarter for one tail, and a half for a two-sided test, which doubles the rarer tail.
pub fn cut_off(settings: Settings, test: MeanTest, alternative: Alternative) -> Option<f64> {
    // The other tests take their p-values from a law or a table.
    if test.reference() != Reference::Bootstrap {
        return None;
    }
    let share = early_stop(settings)? as f64 / settings.resamples as f64;
    Some(Tails { less: share, greater: share }.p_value(alternative))
}

/// From the p-values under the null and under the alternative, which are exact below `cut_off`.
/// Thresholds fall between attainable p-values, so the test at the threshold is randomised.
pub fn power_at_equal_size(
    null: Vec<f64>,
    shifted: impl ExactSizeIterator<Item = f64>,
    cut_off: Option<f64>,
) -> Result<f64> {
    let null = sorted(null);
    let allowed_rejections = ALPHA * null.len() as f64;
    let threshold = null[allowed_rejections as usize];
    if let Some(cut_off) = cut_off {
        ensure!(
            threshold < cut_off,
            "the threshold for a size of {ALPHA} is {threshold}, but resampling was stopped early for p-values \
             of {cut_off} or more"
        );
    }
    let below = null.partition_point(|&p| p < threshold);
    let tied = null.partition_point(|&p| p <= threshold) - below;
    let chance_if_tied = (allowed_rejections - below as f64) / tied as f64;
    let chance_of_rejecting = |p: f64| if p == threshold { chance_if_tied } else { f64::from(p < threshold) };
    let samples = shifted.len();
    Ok(shifted.map(chance_of_rejecting).sum::<f64>() / samples as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_test_that_ignores_the_shift_has_power_alpha_however_liberal() {
        let coarse = || (0..333).map(|index| f64::from(index % 7) / 50.0);
        assert!((power_at_equal_size(coarse().collect(), coarse(), None).unwrap() - ALPHA).abs() < 1e-12);
    }

    /// The power of a test whose p-values all equal `threshold`.
    fn power(threshold: f64, settings: Settings, test: MeanTest, alternative: Alternative) -> Result<f64> {
        let p_values = vec![threshold; settings.replicates];
        power_at_equal_size(p_values.clone(), p_values.into_iter(), cut_off(settings, test, alternative))
    }

    #[test]
    fn a_threshold_that_reaches_the_early_stop_is_refused() {
        let ear = |threshold, alternative| power(threshold, Settings::ARTICLE, MeanTest::Ear, alternative);
        for tail in [Alternative::Less, Alternative::Greater] {
            assert!(ear(0.248, tail).is_ok());
            assert!(ear(0.25, tail).unwrap_err().to_string().contains("stopped early"));
        }
        assert!(ear(0.496, Alternative::TwoSided).is_ok());
        assert!(ear(0.5, Alternative::TwoSided).is_err());
    }

    #[test]
    fn any_threshold_will_do_without_an_early_stop() {
        let short_run = Settings { replicates: 100, ..Settings::ARTICLE };
        assert!(power(0.9, short_run, MeanTest::Ear, Alternative::Less).is_ok());
        assert!(power(0.9, Settings::ARTICLE, MeanTest::Wt, Alternative::Less).is_ok());
    }
}
