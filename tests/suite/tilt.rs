//! Seeded properties of the tilt.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsstilt::data::RankedSetSample;
use rsstilt::distribution::{Estimator, Tilt, TiltError, Weighting};

/// Points on a grid of eighths, so that ties occur and an offset of 10⁹ is exact.
fn points() -> impl Strategy<Value = Vec<f64>> {
    let grid = prop::collection::vec((-800..800).prop_map(|eighths| f64::from(eighths) / 8.0), 2..60);
    grid.prop_filter("constant", |points| points.iter().any(|point| *point != points[0]))
}

fn ends(points: &[f64]) -> (f64, f64) {
    (points.iter().copied().fold(f64::MAX, f64::min), points.iter().copied().fold(f64::MIN, f64::max))
}

fn between(points: &[f64], share: f64) -> f64 {
    let (low, high) = ends(points);
    low + share * (high - low)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn weights_are_exponential_sum_to_one_and_meet_the_target(points in points(), share in 0.01..0.99) {
        let target = between(&points, share);
        let tilt = Tilt::new(&points, target).unwrap();
        let unscaled: Vec<f64> = points.iter().map(|x| (tilt.lambda() * (x - target)).exp()).collect();
        let total: f64 = unscaled.iter().sum();
        prop_assert!((tilt.weights().iter().sum::<f64>() - 1.0).abs() < 1e-12);
        prop_assert!(tilt.weights().iter().zip(&unscaled).all(|(weight, raw)| (weight - raw / total).abs() < 1e-12));
        prop_assert!((tilt.weights().iter().zip(&points).map(|(w, x)| w * x).sum::<f64>() - target).abs() < 1e-9);
    }

    #[test]
    fn units_and_offsets_change_nothing(
        points in points(),
        sixty_fourths in 1..64,
        unit in -9..=9,
        offset in -9..=9,
    ) {
        let target = between(&points, f64::from(sixty_fourths) / 64.0);
        let original = Tilt::new(&points, target).unwrap();
        for (unit, offset) in [(10_f64.powi(unit), 0.0), (1.0, 10_f64.powi(offset))] {
            let moved: Vec<f64> = points.iter().map(|x| unit * x + offset).collect();
            let tilt = Tilt::new(&moved, unit * target + offset).unwrap();
            prop_assert!((tilt.lambda() * unit - original.lambda()).abs() < 1e-9 * (1.0 + original.lambda().abs()));
            prop_assert!(tilt.weights().iter().zip(original.weights()).all(|(a, b)| (a - b).abs() < 1e-9));
        }
    }

    #[test]
    fn targets_near_the_edge_solve(points in points(), digits in 3..13_i32) {
        let (low, high) = ends(&points);
        let step = 10_f64.powi(-digits);
        let lowest = low.next_up().max(low + 1e-200);
        let highest = high.next_down().min(high - 1e-200);
        for (edge, target) in [(low, low + step), (high, high - step), (low, lowest), (high, highest)] {
            let tilt = Tilt::new(&points, target).unwrap();
            let reached: f64 = tilt.weights().iter().zip(&points).map(|(w, x)| w * (x - edge)).sum();
            prop_assert!((reached / (target - edge) - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn targets_outside_give_a_typed_error(points in points(), beyond in prop_oneof![Just(0.0), 0.0..1e6]) {
        let (low, high) = ends(&points);
        for target in [low - beyond, high + beyond] {
            prop_assert_eq!(Tilt::new(&points, target), Err(TiltError::OutOfRange { target, low, high }));
        }
    }

    #[test]
    fn every_estimator_meets_its_target_or_names_a_range_without_it(
        ranks in prop::collection::vec(prop::collection::vec(-50.0..50.0_f64, 2..9), 2..7),
        shift in -10.0..10.0,
    ) {
        let sample = RankedSetSample::new(&ranks).unwrap();
        let target = sample.estimate() + shift;
        for &estimator in Estimator::ALL {
            let wanted = if estimator == Estimator::Plain { sample.estimate() } else { target };
            match Weighting::new(&sample, estimator, target) {
                Ok(weighting) => prop_assert!((weighting.distribution().mean() - wanted).abs() < 1e-9),
                Err(TiltError::OutOfRange { low, high, .. }) => prop_assert!(target <= low || target >= high),
                Err(error) => prop_assert!(false, "{}", error),
            }
        }
    }
}

#[test]
fn points_that_are_not_finite_give_a_typed_error() {
    for (points, target) in [(&[0.0, f64::NAN][..], 0.5), (&[0.0, 1.0], f64::INFINITY), (&[], 0.0)] {
        assert_eq!(Tilt::new(points, target), Err(TiltError::NotFinite));
    }
}
