//! The committed results against values from independent implementations.

use crate::support::{Record, assert_near, committed_results, field, records};

/// Over some 600 comparisons, chance passes this about once in 60 seeds.
const LARGEST_Z: f64 = 4.2;

fn z(ours: f64, replicates: f64, theirs: f64, their_replicates: f64) -> f64 {
    let pooled = (ours * replicates + theirs * their_replicates) / (replicates + their_replicates);
    // Half a sample's slack keeps the normal approximation fair to rates near 0.
    let gap = ((ours - theirs).abs() - 0.5 / replicates).max(0.0);
    if gap == 0.0 {
        0.0
    } else {
        gap / (pooled * (1.0 - pooled) * (1.0 / replicates + 1.0 / their_replicates)).sqrt()
    }
}

#[test]
fn rates_agree_with_the_step_by_step_reference() {
    let ours: Vec<Record> =
        ["size-power", "imperfect-ranking", "lambs"].into_iter().flat_map(committed_results).collect();
    let mut scores = Vec::new();
    for reference in records(include_str!("../data/reference-rates.csv")) {
        let method = reference["method"].trim_end_matches("-pct");
        let same_cell = |row: &&Record| {
            ["population", "ranking", "design"].iter().all(|key| row[*key] == reference[*key])
                && field(row, "delta") == field(&reference, "delta")
                && row["method"] == method
                && (row["rule"] == "percentile") == reference["method"].ends_with("-pct")
        };
        let rows: Vec<&Record> = ours.iter().filter(same_cell).collect();
        assert_eq!(rows.len(), 3, "{reference:?}");
        for row in rows {
            let replicates = field(row, "replicates");
            let their_replicates = field(&reference, "replicates");
            let their_rate = field(&reference, &row["alternative"].replace('-', "_"));
            let rate = z(field(row, "rate"), replicates, their_rate, their_replicates);
            let our_no_tilt = field(row, "no_tilt") / replicates;
            let no_tilt = z(our_no_tilt, replicates, field(&reference, "no_tilt"), their_replicates);
            assert!(rate < LARGEST_Z && no_tilt < LARGEST_Z, "{row:?} against {reference:?}");
            scores.push(rate * rate);
        }
    }
    // A small bias in every cell would pass one by one, but not this.
    let root_mean_square = (scores.iter().sum::<f64>() / scores.len() as f64).sqrt();
    assert!(scores.len() > 600 && root_mean_square < 1.25, "{root_mean_square} over {}", scores.len());
}

#[test]
fn the_likelihood_tests_have_their_known_sizes() {
    let rows = committed_results("empirical-likelihood");
    let size = |population: &str, method: &str| {
        let wanted = |row: &&Record| {
            row["population"] == population && row["method"] == method && row["alternative"] == "two-sided"
        };
        field(rows.iter().find(wanted).unwrap(), "rate")
    };
    for (population, reference) in [("normal", 0.125), ("exponential", 0.195), ("logistic", 0.131)] {
        assert_near(size(population, "baklizi"), reference, 0.03);
    }
    // Two normal cycle means a and b give the weight b/(b − a), which has a Cauchy law about 1/2.
    let critical_weight_gap = (1.0 - (-3.841_459_f64 / 2.0).exp()).sqrt();
    assert_near(size("normal", "liu"), 1.0 - critical_weight_gap.atan() * 2.0 / std::f64::consts::PI, 0.035);
}

#[test]
fn the_lamb_summary_matches_base_r() {
    let rows = committed_results("lambs-summary");
    let expected = [
        ("seven-month", "variance", 15.208_260),
        ("birth-weight", "tau", 0.651),
        ("mother-weight", "tau", 0.414),
    ];
    for (variable, statistic, value) in expected {
        let row =
            rows.iter().find(|row| row["variable"] == variable && row["statistic"] == statistic).unwrap();
        assert_near(field(row, "value"), value, 5e-4);
    }
}

#[test]
fn the_mixture_control_has_its_exact_gap() {
    // Column sums 1.5, 1 and 0.5 add (F₁ − F₃)/6 = u(1 − u)/2, which peaks at 1/8.
    let gaps: Vec<f64> =
        committed_results("theory-mixture").iter().map(|row| field(row, "exact_gap")).collect();
    assert_eq!(gaps, [0.0, 0.0, 0.0, 0.125]);
}
