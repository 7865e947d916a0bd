//! `cdf`, `bootstrap` and `sample`, and what all commands share.

use std::collections::HashSet;

use crate::support::{Sandbox, UNBALANCED, assert_near, field, number, piped, records, snapshot};

#[test]
fn text_outputs_are_locked() {
    let commands = [
        ("test", "test - --mu0 17"),
        ("test-without-tilt", "test - --mu0 22 --alternative less --ranking-noise 2"),
        ("bootstrap", "bootstrap - --statistic median"),
        ("estimate", "estimate - --mu0 17"),
        ("quantile", "quantile - --p 0.5 --null 18"),
        ("proportion", "proportion - --above 15 --null 0.3"),
        ("plan", "plan --pilot - --total 30 --top-up --cost-ratio 10"),
        ("simulate", "simulate --population exponential --design 9,4,2 --design 5,5,5 --delta 0,0.3"),
        ("replay", "replay --table 1 --population normal --design D2 --replicate 7"),
    ];
    for (name, arguments) in commands {
        snapshot(&format!("command-{name}"), &piped(arguments, UNBALANCED).succeeds().stdout);
    }
}

#[test]
fn bad_usage_exits_with_two_before_reading_anything() {
    let cases = [
        ("test absent.csv", "--mu0"),
        ("test absent.csv --mu0 nan", "mu0 must be a finite number"),
        ("test absent.csv --mu0 1 --alpha 1", "alpha must be strictly between"),
        ("test absent.csv --mu0 1 --resamples 10000001", "between 1 and 10000000"),
        ("test absent.csv --mu0 1 --ranking-noise -1", "zero or positive"),
        ("test absent.csv --mu0 1 --method best", "possible values"),
        ("test absent.csv --mu0 1 --threads 0", "--threads"),
        ("bootstrap absent.csv --statistic quantile:1.5", "strictly between 0 and 1"),
        ("bootstrap absent.csv --resamples 1", "at least 2"),
        ("sample absent.csv --ranker x --design 3,1", "rank 2 has only 1 value"),
    ];
    for (arguments, message) in cases {
        piped(arguments, "").fails(2, message);
    }
    piped("test absent.csv --mu0 -1e3", "").fails(1, "absent.csv: cannot open it");
}

#[test]
fn cdf_gives_weights_that_make_its_functions_and_moments() {
    let rows = records(&piped("cdf - --mu0 17", UNBALANCED).succeeds().stdout);
    let of = |quantity: &'static str| rows.iter().filter(move |row| row["quantity"] == quantity);
    assert_near(field(of("lambda").next().unwrap(), "eat"), 0.042_051_562_67, 1e-10);
    for (estimator, mean) in [("plain", 15.191_25), ("eat", 17.0), ("ear", 17.0), ("within", 17.0)] {
        let expectation = |f: &dyn Fn(f64) -> f64| {
            of("weight").map(|row| field(row, estimator) * f(field(row, "at"))).sum::<f64>()
        };
        assert_near(expectation(&|x| x), mean, 1e-10);
        assert_near(
            field(of("variance").next().unwrap(), estimator),
            expectation(&|x| (x - mean).powi(2)),
            1e-9,
        );
        for row in of("cdf") {
            assert_near(field(row, estimator), expectation(&|x| f64::from(x <= field(row, "at"))), 1e-12);
        }
        for row in of("quantile") {
            let quantile = field(row, estimator);
            let level = field(row, "at");
            assert!(
                expectation(&|x| f64::from(x < quantile)) <= level + 1e-9
                    && expectation(&|x| f64::from(x <= quantile)) >= level - 1e-9
            );
        }
    }
}

#[test]
fn cdf_leaves_out_only_the_estimators_without_a_tilt() {
    let sandbox = Sandbox::new();
    sandbox.write("sample.csv", UNBALANCED);
    let finished = sandbox.run("cdf sample.csv --mu0 25 --plot cdf.png").succeeds();
    assert!(finished.stderr.contains("ear: no tilt exists") && finished.stderr.contains("set size 4"));
    let mean = &records(&finished.stdout)[0];
    assert_near(field(mean, "eat"), 25.0, 1e-9);
    assert_eq!((mean["ear"].as_str(), mean["within"].as_str()), ("", ""));
    assert!(std::fs::read(sandbox.path("cdf.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn the_bootstrap_weights_ranks_equally() {
    let run = |flags: &str, file: &str| {
        piped(&format!("bootstrap - --json --resamples 100000 {flags}"), file).json()
    };
    let mean = run("", UNBALANCED);
    assert_near(number(&mean["estimate"]), 15.191_25, 1e-12);
    // Within ranks, the bootstrap variance of the mean is exactly the usual estimate.
    assert_near(number(&mean["std_error"]), 1.053_860_38, 0.01);
    assert_near(number(&run("--scheme ranked-sets", UNBALANCED)["bias"]), 0.0, 0.015);

    // Half the population is 1 or 2 and half is 10 or 20, however often rank 1 was measured.
    let lopsided = format!("rank,y\n{}2,10\n2,20\n", "1,1\n1,2\n".repeat(20));
    let variance = 126.25 - 8.25 * 8.25;
    for (statistic, exact) in [
        ("mean", 8.25),
        ("median", 6.0),
        ("quantile:0.6", 10.0),
        ("variance", variance),
        ("sd", f64::sqrt(variance)),
    ] {
        assert_near(number(&run(&format!("--statistic {statistic}"), &lopsided)["estimate"]), exact, 1e-9);
    }
}

fn frame(units: usize) -> String {
    "id,height,mass\n".to_owned() + &(1..=units).map(|i| format!("u{i},{i},{}\n", 2 * i)).collect::<String>()
}

#[test]
fn sample_draws_order_statistics_without_reusing_a_unit() {
    let rows =
        records(&piped("sample - --ranker height --design 1000,1000,1000", frame(9000)).succeeds().stdout);
    assert_eq!(rows.iter().map(|row| &row["row"]).collect::<HashSet<_>>().len(), 3000);
    assert!(rows.iter().all(|row| row["id"] == format!("u{}", row["row"])
        && row["ranker"] == row["row"]
        && row["value"].is_empty()));
    for (rank, own) in (1..).zip(rows.chunks(1000)) {
        // The r-th of three uniform draws has mean r/4, and a standard deviation below 0.23.
        let mean = own.iter().map(|row| field(row, "ranker") / 9e6).sum::<f64>();
        assert_near(mean, f64::from(rank) / 4.0, 4.0 * 0.23 / 1000_f64.sqrt());
    }
    piped("sample - --ranker height --design 3,3,3", frame(26)).fails(1, "needs 27 units");
}

#[test]
fn sample_feeds_test_once_it_has_values() {
    let draw = |flags: &str| {
        piped(&format!("sample - --ranker height --design 4,2,3 {flags}"), frame(100)).succeeds().stdout
    };
    assert_eq!(
        piped("test - --mu0 100 --json", draw("--value mass")).json()["design"],
        serde_json::json!([4, 2, 3])
    );
    piped("test - --mu0 100", draw("")).fails(1, "no row has both a rank and a value");
    assert!(draw("") == draw("--seed 1") && draw("") != draw("--seed 2"));
}

#[test]
fn a_random_seed_is_printed_and_repeats_its_draw() {
    let draw =
        |flags: &str| piped(&format!("sample - --ranker height --design 4,4 {flags}"), frame(500)).succeeds();
    assert!(draw("").stderr.contains("--seed random"));
    let first = draw("--seed random");
    let second = draw("--seed random");
    let seed = first.stderr.split("with seed ").nth(1).unwrap().trim();
    assert!(first.stdout != second.stdout && first.stdout == draw(&format!("--seed {seed}")).stdout);
}

#[test]
fn labels_stay_text() {
    let written = |id: &str| {
        let frame = "id,x\n".to_owned() + &format!("{id},1\n").repeat(8);
        let finished = piped("sample - --ranker x --design 2,2", frame).succeeds();
        assert!(!finished.stderr.contains('\u{1b}'));
        records(&finished.stdout)[0]["id"].clone()
    };
    assert_eq!(written("\"=SUM(1,2) \"\"a\"\"\""), "'=SUM(1,2) \"a\"");
    assert_eq!(written("0035"), "0035");
    assert_eq!(written("a\u{1b}[2J"), "a\\u{1b}[2J");
}

#[test]
fn no_command_overwrites_its_input() {
    let sandbox = Sandbox::new();
    sandbox.write("data.csv", UNBALANCED);
    std::fs::hard_link(sandbox.path("data.csv"), sandbox.path("alias.png")).unwrap();
    for arguments in [
        "cdf data.csv --plot ./data.csv",
        "cdf data.csv --plot alias.png",
        "sample data.csv --ranker y --design 2,2 --out data.csv",
        "simulate --population data.csv --design 2,2 --plot data.csv",
    ] {
        sandbox.run(arguments).fails(2, "never overwritten");
    }
    let redirected = sandbox
        .command("cdf - --plot data.csv")
        .stdin(std::fs::File::open(sandbox.path("data.csv")).unwrap())
        .output();
    assert_eq!(redirected.unwrap().status.code(), Some(2));
    sandbox.write("field.csv", "measured");
    sandbox.run("sample data.csv --ranker y --design 2,2 --out field.csv").fails(1, "may hold measurements");
    assert_eq!(
        (sandbox.read("data.csv").as_str(), sandbox.read("field.csv").as_str()),
        (UNBALANCED, "measured")
    );
}

#[test]
fn help_explains_the_methods_that_can_run_and_lists_no_other() {
    let sandbox = Sandbox::new();
    let listed = |command: &str, method: &str| {
        let help = sandbox.run(&format!("{command} --help")).succeeds().stdout;
        help.lines().any(|line| line.trim_start().starts_with(&format!("- {method}:")))
    };
    for command in ["estimate", "plan", "test", "simulate"] {
        assert!(listed(command, "shape") && listed(command, "wt"), "{command}");
        assert_eq!(listed(command, "pb"), command == "simulate", "{command}");
        assert_eq!(listed(command, "iear"), ["test", "simulate"].contains(&command), "{command}");
    }
}
