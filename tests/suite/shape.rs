//! The shape-matched bootstrap, against independent values and on awkward samples.

use serde_json::Value;

use crate::support::{UNBALANCED, assert_near, field, number, piped, records};

fn shape(flags: &str, file: &str) -> Value {
    piped(&format!("test - --method shape --json {flags}"), file).json()["tests"][0].take()
}

struct Rejections {
    rate: f64,
    mcse: f64,
}

fn simulate(flags: &str) -> Rejections {
    let row = piped(&format!("simulate --method shape --json {flags}"), "").json()["rates"][0].take();
    Rejections { rate: number(&row["rate"]), mcse: number(&row["mcse"]) }
}

#[test]
fn the_worked_case_agrees_with_base_r() {
    let expected: Value = serde_json::from_str(include_str!("../data/unbalanced.shape.json")).unwrap();
    for tail in ["less", "greater"] {
        let test = shape(&format!("--mu0 17 --resamples 100000 --alternative {tail}"), UNBALANCED);
        assert_near(
            number(&test["p_value"]),
            number(&expected[tail]),
            3.5 * 2.0_f64.sqrt() * number(&test["p_value_mcse"]),
        );
    }
    // An end's Monte Carlo error is about 0.015 in each implementation.
    let interval = shape("--mu0 17 --resamples 100000", UNBALANCED)["interval"].take();
    for end in 0..2 {
        assert_near(number(&interval[end]), number(&expected["interval"][end]), 0.07);
    }
}

#[test]
fn simulated_rates_agree_with_the_reference() {
    for row in records(include_str!("../data/shape-rates.csv")) {
        for tail in ["less", "greater", "two_sided"] {
            let ours = simulate(&format!(
                "--population {} --design {} --delta {} --alternative {} --replicates 10000",
                row["population"],
                row["design"],
                row["delta"],
                tail.replace('_', "-")
            ));
            let theirs = field(&row, tail);
            let both = ours.mcse.hypot((theirs * (1.0 - theirs) / field(&row, "replicates")).sqrt());
            assert!((ours.rate - theirs).abs() <= 4.0 * both + 2e-4, "{row:?}, {tail}: {}", ours.rate);
        }
    }
}

#[test]
fn the_table_and_the_solver_reject_alike() {
    // Both see the same samples, so they differ only where a p-value is near the level.
    let cell = "--population exponential --design 9,4,2 --delta 0.5 --alternative less --replicates 3000 --resamples 999";
    assert_near(simulate(cell).rate, simulate(&format!("{cell} --sampler steps")).rate, 0.015);
}

#[test]
fn a_mirrored_sample_has_the_mirrored_answer() {
    let mirror =
        |row: &crate::support::Record| format!("{},{}\n", 5.0 - field(row, "rank"), -field(row, "y"));
    let mirrored = "rank,y\n".to_owned() + &records(UNBALANCED).iter().map(mirror).collect::<String>();
    let own = shape("--mu0 17 --resamples 50000", UNBALANCED);
    let other = shape("--mu0 -17 --resamples 50000", &mirrored);
    assert_near(number(&own["p_value"]), number(&other["p_value"]), 0.013);
    assert_near(number(&own["interval"][1]), -number(&other["interval"][0]), 0.1);
}

#[test]
fn awkward_samples_get_an_interval_on_any_threads() {
    let rows = |count: usize, ranks: usize, value: fn(usize) -> f64| {
        "rank,y\n".to_owned()
            + &(0..count).map(|i| format!("{},{:e}\n", i % ranks + 1, value(i))).collect::<String>()
    };
    for file in [
        rows(4, 2, |i| i as f64),
        rows(30, 3, |i| f64::from(i == 29)),
        rows(30, 3, |i| f64::from(i % 4 > 0)),
        rows(12, 3, |i| 1e-200 * (i * i) as f64),
        rows(12, 3, |i| if i == 11 { 1e99 } else { i as f64 }),
        rows(200, 100, |i| (i % 100 + i % 7) as f64),
        rows(5000, 2, |i| (i % 13) as f64),
    ] {
        let run = |threads: u8| {
            piped(&format!("test - --mu0 0 --method shape --resamples 499 --json --threads {threads}"), &file)
                .json()
        };
        let result = run(1);
        let interval = &result["tests"][0]["interval"];
        assert!(
            (number(&interval[0])..number(&interval[1])).contains(&number(&result["estimate"])),
            "{result}"
        );
        assert_eq!(run(3), result);
    }
}
