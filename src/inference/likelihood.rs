//! Empirical likelihood for the mean of several groups' means.

use crate::foundation::error::Error;
use crate::numeric::math::{mean, range};
use crate::numeric::root::rising_root;

/// −2 log R: the cost in likelihood of reweighting each group, with weights that sum to 1 in each,
/// until the mean of the group means is `target`. Infinite where no weights reach it.
///
/// With one group this is Owen's (1988) ratio, and with the ranks as groups that of Ahn, Wang, Moon
/// and Lim (2024). The optimal weights are 1/(γ + t·d), d being a value's distance from its
/// group's extreme on the target's side; t is shared, and each group's γ makes its weights sum to 1.
pub fn log_ratio(groups: &[&[f64]], target: f64) -> Result<f64, Error> {
    let means: Vec<f64> = groups.iter().map(|group| mean(group)).collect();
    let gap = target - mean(&means);
    if gap == 0.0 {
        return Ok(0.0);
    }
    let mut distances: Vec<Vec<f64>> = groups.iter().map(|g| distances_from_extreme(g, gap)).collect();
    let reach = distances.iter().map(|group| mean(group)).sum::<f64>() / groups.len() as f64;
    // The weighted mean distance to aim for, as a share of the unweighted one.
    let remaining = 1.0 - gap.abs() / reach;
    if remaining <= 0.0 {
        return Ok(f64::INFINITY);
    }
    distances.iter_mut().flatten().for_each(|distance| *distance /= reach);

    let mean_distance = |t: f64| {
        let of_group = |group: &Vec<f64>| {
            let gamma = normaliser(group, t);
            group.iter().map(|d| d / (gamma + t * d)).sum::<f64>()
        };
        distances.iter().map(of_group).sum::<f64>() / groups.len() as f64
    };
    // The reciprocal is nearly linear in t. At t = 0 it is stated exactly, to keep the search positive.
    let shortfall = |t: f64| if t == 0.0 { remaining - 1.0 } else { remaining / mean_distance(t) - 1.0 };
    let values = groups.iter().map(|group| group.len()).sum::<usize>() as f64;
    let t = rising_root(shortfall, 0.0, |value| values * value / remaining, 1e-11)?;

    let cost = |group: &Vec<f64>| {
        let gamma = normaliser(group, t);
        group.iter().map(|d| libm::log((gamma + t * d) / group.len() as f64)).sum::<f64>()
    };
    Ok((2.0 * distances.iter().map(cost).sum::<f64>()).max(0.0))
}

fn distances_from_extreme(group: &[f64], direction: f64) -> Vec<f64> {
    let (low, high) = range(group.iter().copied());
    let extreme = if direction < 0.0 { low } else { high };
    group.iter().map(|value| (value - extreme).abs()).collect()
}

/// The γ at which the weights 1/(γ + t·d) sum to 1.
///
/// The sum's reciprocal is concave in γ and at most 1 at γ = 1, so Newton's steps rise to the root.
fn normaliser(distances: &[f64], t: f64) -> f64 {
    let mut gamma = 1.0;
    for _ in 0..200 {
        let mut sum = 0.0;
        let mut squares = 0.0;
        for d in distances {
            let weight = 1.0 / (gamma + t * d);
            sum += weight;
            squares += weight * weight;
        }
        let step = sum * (sum - 1.0) / squares;
        gamma += step;
        if step <= 1e-9 * gamma {
            break;
        }
    }
    gamma
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_points_have_the_closed_form() {
        for share in [1e-9, 0.2, 0.5, 0.93_f64] {
            let exact = -2.0 * (4.0 * share * (1.0 - share)).ln();
            let ratio = log_ratio(&[&[3.0, 5.0]], 3.0 + 2.0 * share).unwrap();
            assert!((ratio - exact).abs() < 1e-6, "{ratio} against {exact}");
        }
    }

    #[test]
    fn a_constant_group_leaves_the_work_to_the_others() {
        let ratio = log_ratio(&[&[1.0, 1.0, 1.0], &[3.0, 5.0]], 2.2).unwrap();
        assert!((ratio + 2.0 * 0.64_f64.ln()).abs() < 1e-9);
    }

    #[test]
    fn the_edge_of_the_hull_has_no_likelihood() {
        assert_eq!(log_ratio(&[&[1.0, 2.0], &[3.0, 5.0]], 2.0), Ok(f64::INFINITY));
    }
}
