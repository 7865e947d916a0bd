//! The table sampler against exact enumeration and against the article's steps.

use std::io::Write;
use std::sync::Once;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use statrs::distribution::{Beta, ChiSquared, ContinuousCDF};

use crate::numeric::math::{logistic_cdf, normal_cdf, normal_density, range, sorted, square};
use crate::resample::guide::GuidedTable;
use crate::resample::law::{Kernel, best_kernel};
use crate::resample::noisy::NoiseKernel;
use crate::resample::parametric::OrderStatistics;
use crate::resample::rank_table::{rank_tables, tables_of_masses};
use crate::resample::resampler::{Resampler, Sampler};
use crate::resample::resamples::Resamples;
use crate::resample::steps;
use crate::sampling::design::Design;
use crate::sampling::family::Family;
use crate::sampling::sample::RankedSetSample;
use crate::sampling::streams::{Purpose, Streams};
use crate::tilting::estimator::{Estimator, Weighting};

const SUPPORT: [f64; 4] = [-1.0, -0.2, -0.2, 1.5];
const WEIGHTS: [f64; 4] = [0.1, 0.4, 0.2, 0.3];

/// Every ordered set of `set_size` support points, with its probability.
fn all_sets(set_size: usize) -> impl Iterator<Item = (Vec<usize>, f64)> {
    (0..4_usize.pow(set_size as u32)).map(move |code| {
        let set: Vec<usize> = (0..set_size).map(|unit| code >> (2 * unit) & 3).collect();
        let chance = set.iter().map(|&point| WEIGHTS[point]).product();
        (set, chance)
    })
}

fn assert_tables_match(sigma: f64, exact: &[[f64; 4]], tolerance: f64) {
    for (table, exact) in rank_tables(&SUPPORT, &WEIGHTS, exact.len(), sigma).iter().zip(exact) {
        for (ours, exact) in table.chances(4).iter().zip(exact) {
            assert!((ours - exact).abs() < tolerance, "σ = {sigma}: {ours} against {exact}");
        }
    }
}

#[test]
fn tables_equal_the_enumeration_of_all_sets() {
    for set_size in 2..=7 {
        let mut exact = vec![[0.0; 4]; set_size];
        for (mut set, chance) in all_sets(set_size) {
            set.sort_unstable();
            for (rank, point) in set.into_iter().enumerate() {
                exact[rank][point] += chance;
            }
        }
        assert_tables_match(0.0, &exact, 3e-10);
    }
}

#[test]
fn noisy_tables_equal_the_closed_form_for_pairs() {
    for sigma in [1e-300, 1e-6, 0.05, 0.5, 3.0, 1e9] {
        let mut exact = [[0.0; 4]; 2];
        for (set, chance) in all_sets(2) {
            let in_order = normal_cdf((SUPPORT[set[1]] - SUPPORT[set[0]]) / (sigma * 2.0_f64.sqrt()));
            exact[0][set[0]] += 2.0 * chance * in_order;
            exact[1][set[1]] += 2.0 * chance * in_order;
        }
        assert_tables_match(sigma, &exact, 1e-8);
    }
}

#[test]
fn noisy_tables_equal_the_enumeration_of_all_sets() {
    // Given a set and its first unit's noise, each other unit falls below it independently.
    for (set_size, sigma) in [(3, 0.2), (4, 1.0), (5, 0.5)] {
        let mut exact = vec![[0.0; 4]; set_size];
        for (set, chance) in all_sets(set_size) {
            for noise in (-160..=160).map(|node| f64::from(node) * 0.05) {
                let mut below = vec![0.0; set_size];
                below[0] = set_size as f64 * chance * 0.05 * normal_density(noise);
                for &other in &set[1..] {
                    let lower = normal_cdf(noise + (SUPPORT[set[0]] - SUPPORT[other]) / sigma);
                    for count in (0..set_size).rev() {
                        let risen = if count > 0 { below[count - 1] * lower } else { 0.0 };
                        below[count] = below[count] * (1.0 - lower) + risen;
                    }
                }
                exact.iter_mut().zip(below).for_each(|(rank, mass)| rank[set[0]] += mass);
            }
        }
        assert_tables_match(sigma, &exact, 1e-8);
    }
}

#[test]
fn ranks_average_to_the_weights_up_to_the_largest_set_size() {
    for (set_size, sigma) in [(50, 0.0), (100, 0.0), (50, 0.01), (100, 0.7), (100, 500.0)] {
        let tables = rank_tables(&SUPPORT, &WEIGHTS, set_size, sigma);
        for (point, weight) in WEIGHTS.iter().enumerate() {
            let total: f64 = tables.iter().map(|table| table.chances(4)[point]).sum();
            assert!((total / set_size as f64 - weight).abs() < 1e-8, "k = {set_size}, σ = {sigma}");
        }
    }
}

/// The p-value of Pearson's test, with cells expecting fewer than 10 pooled.
fn fit(counts: &[f64], probabilities: &[f64]) -> f64 {
    let total: f64 = counts.iter().sum();
    let mut cells = Vec::new();
    let mut pooled = (0.0, 0.0);
    for (count, probability) in counts.iter().zip(probabilities) {
        pooled = (pooled.0 + count, pooled.1 + probability * total);
        if pooled.1 >= 10.0 {
            cells.push(std::mem::take(&mut pooled));
        }
    }
    cells[0] = (cells[0].0 + pooled.0, cells[0].1 + pooled.1);
    let statistic = cells.iter().map(|(seen, expected)| square(seen - expected) / expected).sum();
    ChiSquared::new((cells.len() - 1) as f64).unwrap().sf(statistic)
}

#[test]
fn the_steps_fit_the_tables_and_not_those_of_another_noise() {
    let support: Vec<f64> = (0..40).map(|point| square(f64::from(point) / 20.0)).collect();
    let weights: Vec<f64> = (1..=40).map(|point| f64::from(point) / 820.0).collect();
    let draw = steps::weighted_draw(&support, &weights);
    for (set_size, sigma) in [(5, 0.0), (5, 0.5), (12, 0.02), (12, 4.0), (50, 0.0), (50, 0.3)] {
        let design = Design::new(vec![10_000; set_size]).unwrap();
        let mut generator = Streams::new(1, "fit").open(Purpose::Steps);
        let values = steps::resample(&design, &draw, sigma, &mut generator);
        let worst_fit = |sigma| {
            let tables = rank_tables(&support, &weights, set_size, sigma);
            let fits = design.split(&values).zip(&tables).map(|(values, table)| {
                let mut counts = [0.0; 40];
                values.iter().for_each(|v| counts[support.partition_point(|x| x < v)] += 1.0);
                fit(&counts, &table.chances(40))
            });
            fits.fold(1.0, f64::min)
        };
        assert!(worst_fit(sigma) > 1e-3 / set_size as f64, "k = {set_size}, σ = {sigma}");
        assert!(worst_fit(2.0 * sigma + 0.3) < 1e-9, "k = {set_size}, σ = {sigma}");
    }
}

fn skewed_sample(counts: &[usize]) -> RankedSetSample {
    let design = Design::new(counts.to_vec()).unwrap();
    let mut generator = Streams::new(1, "sample").open(Purpose::Sample);
    let values = steps::resample(&design, &|g| Family::Exponential.draw(g), 0.0, &mut generator);
    RankedSetSample::drawn(design, values)
}

/// Kolmogorov's two-sample test at level 0.0001.
fn assert_same_law(draw: impl Fn(Sampler) -> Vec<f64>) {
    let table = sorted(draw(Sampler::Table));
    let steps = sorted(draw(Sampler::Steps));
    let below = |values: &[f64], t: f64| values.partition_point(|&value| value <= t);
    let gap = table.iter().map(|&t| below(&table, t).abs_diff(below(&steps, t))).max().unwrap();
    assert!((gap as f64) < 2.23 * (2.0 * table.len() as f64).sqrt(), "the gap is {gap} resamples");
}

#[test]
fn both_samplers_give_the_same_law_of_the_statistic() {
    for counts in [&[8, 3, 3, 2, 4][..], &[2, 2], &[20, 20, 20]] {
        let sample = skewed_sample(counts);
        let resampler = |sampler| Resampler::new(&sample, 50_000, sampler, Streams::new(1, "law"));
        let target = 0.9 * sample.estimate();
        let weighting = Weighting::new(&sample, Estimator::Eat, target).unwrap();
        for sigma in [0.0, 0.5] {
            assert_same_law(|sampler| {
                resampler(sampler).draw(weighting.weights(), target, sigma).statistics().collect()
            });
        }
        for &family in Family::ALL {
            let source = OrderStatistics::new(family, counts.len());
            assert_same_law(|sampler| parametric(&resampler(sampler), &source).statistics().collect());
        }
    }
}

fn parametric<'a>(resampler: &Resampler<'a>, source: &'a OrderStatistics) -> Resamples<'a> {
    let mut resamples = resampler.prepare_parametric(source);
    resampler.complete(&mut resamples);
    resamples
}

#[test]
fn the_noise_kernel_gives_the_quadrature_s_tables() {
    for (set_size, sigma) in [(2, 1e-300), (3, 0.05), (5, 0.5), (12, 3.0), (100, 0.7), (4, 1e9)] {
        let kernel = NoiseKernel::new(&SUPPORT, set_size, sigma).unwrap();
        let exact: Vec<[f64; 4]> = tables_of_masses(&kernel.masses(&WEIGHTS), set_size)
            .iter()
            .map(|table| table.chances(4).try_into().unwrap())
            .collect();
        assert_tables_match(sigma, &exact, 3e-10);
    }
}

#[test]
fn parametric_quantiles_invert_the_beta_law() {
    let words = (0..32).flat_map(|shift| [0x9e37_79b9_u32 >> shift, !(0xc2b2_ae35 >> shift)]);
    for (&family, set_size) in Family::ALL.iter().flat_map(|f| [(f, 2), (f, 5), (f, 100)]) {
        let source = OrderStatistics::new(family, set_size);
        for (rank, word) in (0..set_size).flat_map(|rank| words.clone().map(move |w| (rank, w))) {
            let x = source.quantile(rank, word) + family.mean();
            let uniform = match family {
                Family::Normal => normal_cdf(x),
                Family::Exponential => -(-x).exp_m1(),
                Family::Logistic => logistic_cdf(x - 1.0),
                Family::Lognormal => normal_cdf(x.ln()),
            };
            let beta = Beta::new((rank + 1) as f64, (set_size - rank) as f64).unwrap();
            let error = beta.cdf(uniform) - (f64::from(word) + 0.5) / 2.0_f64.powi(32);
            assert!(error.abs() < 1e-8, "{family}, rank {rank} of {set_size}, word {word}: {error}");
        }
    }
}

#[test]
fn resamples_without_variance_are_infinite_or_zero() {
    let sample = RankedSetSample::new(&[[0.1, 0.7], [0.1, 0.7]]).unwrap();
    let resampler = Resampler::new(&sample, 100_000, Sampler::Table, Streams::new(1, "ties"));
    let resamples = resampler.draw(Weighting::plain(&sample).weights(), sample.estimate(), 0.0);
    let share = |t: f64| resamples.statistics().filter(|&statistic| statistic == t).count() as f64 / 1e5;
    // Rank 1 keeps the low value with chance 3/4, rank 2 with chance 1/4.
    assert!((share(f64::INFINITY) - 9.0 / 256.0).abs() < 0.003);
    assert!((share(f64::NEG_INFINITY) - 9.0 / 256.0).abs() < 0.003);
    assert!((share(0.0) - (81.0 + 36.0 + 1.0) / 256.0).abs() < 0.007);
    assert!(resamples.statistics().all(|statistic| !statistic.is_nan()));
}

/// The kernel to compare with the portable one. Where there is none the tests say so, past the
/// harness's capture, since they would otherwise pass having compared nothing.
fn vector_kernel_or_notice() -> Kernel {
    static NOTICE: Once = Once::new();
    if best_kernel().is_none() {
        let notice = "skipped: this CPU runs no vector kernel, so none was compared with the portable one";
        NOTICE.call_once(|| writeln!(std::io::stderr(), "{notice}").unwrap());
    }
    best_kernel()
}

fn bits(sample: &RankedSetSample, kernel: Kernel, count: usize, edge: f64, sigma: f64) -> Vec<u64> {
    let (low, high) = range(sample.values().iter().copied());
    let target = low + edge * (high - low);
    let weighting = Weighting::new(sample, Estimator::Eat, target).unwrap();
    let resampler =
        Resampler::new(sample, count, Sampler::Table, Streams::new(1, "bits")).with_kernel(kernel);
    let resamples = resampler.draw(weighting.weights(), target, sigma);
    resamples.statistics().zip(resamples.deviations()).flat_map(|(t, d)| [t, d]).map(f64::to_bits).collect()
}

#[test]
fn vector_and_portable_parametric_paths_agree_to_the_bit() {
    let sample = skewed_sample(&[8, 3, 3, 2, 40]);
    for &family in Family::ALL {
        let source = OrderStatistics::new(family, 5);
        let bits = |kernel| {
            let resampler = Resampler::new(&sample, 20_001, Sampler::Table, Streams::new(1, "bits"));
            let resamples = parametric(&resampler.with_kernel(kernel), &source);
            resamples.statistics().chain(resamples.deviations()).map(f64::to_bits).collect::<Vec<_>>()
        };
        if let kernel @ Some(_) = vector_kernel_or_notice() {
            assert!(bits(kernel) == bits(None), "{family}");
        }
    }
}

#[test]
fn chosen_resamples_are_redrawn_to_the_bit() {
    for counts in [&[8, 3, 4][..], &[70, 2, 300]] {
        let sample = skewed_sample(counts);
        let chosen = (0..500).filter(|index| index % 7 < 2).collect::<Vec<_>>();
        let resampler = Resampler::new(&sample, 500, Sampler::Table, Streams::new(1, "chosen"));
        let plain = Weighting::plain(&sample);
        let all: Vec<f64> = resampler.draw(plain.weights(), 1.0, 0.0).statistics().collect();
        let redrawn = resampler.redraw(&resampler.words_of(&chosen), plain.weights(), 1.0, 0.0);
        assert!(chosen.iter().zip(redrawn).all(|(&index, t)| all[index] == t));
    }
}

#[test]
fn a_job_split_into_tasks_continues_the_cached_one() {
    let sample = skewed_sample(&[8, 3, 3, 2, 4]);
    let cached = bits(&sample, best_kernel(), 20_000, 0.3, 0.0);
    let split = bits(&sample, best_kernel(), 60_000, 0.3, 0.0);
    assert!(cached == split[..cached.len()]);
    assert!(split == bits(&sample, None, 60_000, 0.3, 0.0));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn vector_and_portable_paths_agree_to_the_bit(
        counts in prop::collection::vec(prop_oneof![9 => 2_usize..7, 1 => 7_usize..150], 2..9),
        count in 1_usize..6000,
        edge in prop_oneof![1e-9..1e-3, 0.01..0.99, 0.999..0.999_999_9],
        sigma in prop_oneof![Just(0.0), 0.01..3.0],
    ) {
        let sample = skewed_sample(&counts);
        let portable = bits(&sample, None, count, edge, sigma);
        if let kernel @ Some(_) = vector_kernel_or_notice() {
            prop_assert!(bits(&sample, kernel, count, edge, sigma) == portable);
        }
    }

    #[test]
    fn the_guide_changes_no_lookup(words in prop::collection::vec(any::<u32>(), 50), set_size in 2_usize..60) {
        for table in rank_tables(&SUPPORT, &WEIGHTS, set_size, 0.0) {
            let edges = table.thresholds.iter().flat_map(|&cut| [cut - 1, cut]);
            let words: Vec<u32> = edges.chain([0, u32::MAX]).chain(words.iter().copied()).collect();
            let expected: Vec<usize> = words.iter().map(|&word| table.index(word)).collect();
            let guided = GuidedTable::new(table, 4 * set_size);
            prop_assert_eq!(words.iter().map(|&word| guided.index(word)).collect::<Vec<_>>(), expected);
        }
    }
}
