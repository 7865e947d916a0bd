//! `estimate`, `compare`, `quantile` and `proportion`, against independent values and at the edges.

use serde_json::{Value, json};

use crate::support::{
    Sandbox, UNBALANCED, assert_near, assert_says, by_method, field, number, on_data, piped, records,
};

fn answer(arguments: &str) -> Value {
    on_data("analyses", &format!("{arguments} --json")).json()
}

#[test]
fn the_independent_values_are_met() {
    for row in records(include_str!("../data/analyses/expected.csv")) {
        let quantity = row["quantity"].as_str();
        let files = &row["input"];
        let command = match (row["setting"].as_str(), files.as_str()) {
            ("population size 200", _) => "estimate --population-size 200",
            ("ranker mean 50", _) => "estimate --ranker ranker --ranker-mean 50",
            ("median 18 under perfect ranking", _) => "quantile --p 0.5 --null 18 --method sign",
            ("other ranks second third", _) => "estimate --other-ranks second,third",
            ("sizes upland 120 marsh 300", _) => "estimate --by site --sizes upland=120,marsh=300",
            (_, "post-stratified.csv") => "estimate --post-stratified",
            (_, "binary.csv") => "proportion",
            (_, "a.csv b.csv" | "b.csv a.csv") => "compare",
            _ => "estimate",
        };
        // The recommended limits were simulated with 200,000 resamples, and so are ours.
        let is_simulated = row["source"].starts_with("simulation");
        let resamples = if is_simulated { "--resamples 200000" } else { "" };
        let result = answer(&format!("{command} {files} {resamples}"));
        let at = |pointer: &str| number(result.pointer(pointer).unwrap());
        let found = match quantity {
            "population variance" => at("/population_variance"),
            "squared standard error" => at("/std_error").powi(2),
            "estimate" | "regression estimate" | "proportion" => at("/estimate"),
            "standard error" | "regression standard error" => at("/std_error"),
            "df" => at("/df"),
            "total" => at("/total/estimate"),
            "difference" => at("/difference/estimate"),
            "difference standard error" => at("/difference/std_error"),
            "difference df" => at("/difference/df"),
            "difference p-value" => at("/difference/p_value"),
            "auc" => at("/auc/estimate"),
            "auc standard error" => at("/auc/std_error"),
            "auc lower" => at("/auc/interval/0"),
            "auc upper" => at("/auc/interval/1"),
            "sign test z" => at("/statistic"),
            "sign test exact p-value" => at("/p_value"),
            "proportion lower" => at("/interval/0"),
            "proportion upper" => at("/interval/1"),
            "recommended standard error" => at("/recommended/std_error"),
            "recommended lower" => at("/recommended/interval/0"),
            "recommended upper" => at("/recommended/interval/1"),
            _ => panic!("{quantity} has no check"),
        };
        // Two such limits differ by about 0.015 standard errors, and the others by their printed digits.
        let allowed = match quantity {
            _ if is_simulated => 0.05 * at("/recommended/std_error"),
            "recommended standard error" => 1e-6,
            _ => 1e-8,
        };
        assert!((found - field(&row, "value")).abs() < allowed, "{row:?}: {found}");
    }
}

#[test]
fn the_estimate_has_the_recommended_test_s_interval() {
    let estimated = answer("estimate c.csv");
    let tested = answer("test c.csv --mu0 20");
    assert_eq!(
        estimated["interval"],
        by_method(&tested["tests"], tested["recommended"].as_str().unwrap())["interval"]
    );
    assert!(estimated["p_value"].is_null());
    let from_parts = number(&estimated["population_variance"])
        / number(&estimated["n"])
        / number(&estimated["std_error"]).powi(2);
    assert_near(number(&estimated["efficiency"]), from_parts, 1e-12);
}

#[test]
fn a_rank_with_one_value_gets_a_cautious_error_that_says_so() {
    let result = piped("estimate - --json", "rank,y\n1,1\n1,3\n2,4\n2,6\n3,11\n").json();
    assert_eq!((number(&result["estimate"]), &result["ranks"][2]["sd"]), (6.0, &Value::Null));
    // Variances of 2 and 2 over two values each, and the whole sample's 14.5 over one.
    assert_near(number(&result["std_error"]), 16.5_f64.sqrt() / 3.0, 1e-12);
    assert!(result["warnings"][0].as_str().unwrap().contains("rank 3 has only 1 value"));
}

#[test]
fn only_post_stratification_allows_an_empty_rank_and_it_bears_a_large_sample() {
    let file = "rank,y\n".to_owned()
        + &(0..900).map(|i| format!("{},{}\n", 1 + 2 * (i % 2), i % 2 * 10 + i % 3)).collect::<String>();
    piped("estimate -", &file).fails(1, "rank 2 has no values");
    let result = piped("estimate - --post-stratified --json", &file).json();
    assert_near(number(&result["estimate"]), 6.0, 1e-12);
    assert!(number(&result["std_error"]) > 0.0);
}

#[test]
fn a_negative_finite_population_variance_falls_back_and_says_so() {
    let result =
        piped("estimate - --population-size 12 --json", "rank,y\n1,1\n1,1.1\n1,1.2\n2,9\n2,9.1\n2,9.2\n")
            .json();
    assert_near(number(&result["std_error"]).powi(2), 0.5 * 0.01 / 6.0, 1e-12);
    assert!(result["warnings"].to_string().contains("negative"));
}

#[test]
fn the_ranking_check_counts_contradictions() {
    let check = |file: &str| piped("estimate - --json", file).json()["ranking_check"].take();
    let few = check("rank,y\n1,1\n1,3\n2,2\n2,4\n");
    assert_eq!((number(&few["inversions"]), number(&few["pairs"])), (1.0, 4.0));
    // The smaller of one pair exceeds the larger of another with chance 1/6.
    assert_near(number(&few["expected"]), 4.0 / 6.0, 0.03);
    let useless =
        "rank,y\n".to_owned() + &(0..60).map(|i| format!("{},{i}\n", i % 3 + 1)).collect::<String>();
    assert!(number(&few["p_value"]) > 0.3 && number(&check(&useless)["p_value"]) < 0.01);
}

#[test]
fn one_file_with_groups_compares_like_two() {
    let rows = |name: &str, file: &str| {
        file.lines().skip(1).map(|row| format!("{name},{row}\n")).collect::<String>()
    };
    let both = format!(
        "stock,rank,value,ranker\n{}{}",
        rows("M9", include_str!("../data/analyses/a.csv")),
        rows("B9", include_str!("../data/analyses/b.csv"))
    );
    let grouped = piped("compare - --by stock --json", &both).json();
    let apart = answer("compare a.csv b.csv");
    assert_eq!((&grouped["difference"], &grouped["auc"]), (&apart["difference"], &apart["auc"]));
    piped("compare - --by stock", both + "G41,1,2,3\n").fails(1, "exactly two groups");
}

#[test]
fn separate_samples_get_a_bound_on_the_auc() {
    let file = "g,rank,y\na,1,11\na,1,12\na,2,13\na,2,15\nb,1,1\nb,1,2\nb,2,3\nb,2,5\n";
    let auc = piped("compare - --by g --json", file).json()["auc"].take();
    assert_eq!([&auc["estimate"], &auc["interval"][1], &auc["p_value"]].map(number), [1.0, 1.0, 2.0 / 16.0]);
    assert_near(number(&auc["interval"][0]).powi(4), 0.025, 1e-12);
}

#[test]
fn a_test_at_an_interval_s_end_has_the_level_for_its_p_value() {
    for command in [
        "quantile c.csv --p 0.5",
        "quantile b.csv --p 0.3",
        "proportion binary.csv",
        "estimate c.csv --ranker ranker --ranker-mean 50",
    ] {
        for end in answer(command)["interval"].as_array().unwrap() {
            assert_near(number(&answer(&format!("{command} --null {end}"))["p_value"]), 0.05, 1e-6);
        }
    }
    assert!(answer("quantile c.csv --p 0.99")["interval"][1].is_null());
    assert!(answer("quantile c.csv --method sign")["warnings"].to_string().contains("perfect ranking"));
}

#[test]
fn a_proportion_reads_digits_words_and_thresholds_alike() {
    let binary = include_str!("../data/analyses/binary.csv");
    let interval = |flags: &str, [no, yes]: [&str; 2]| {
        let file = binary.replace(",0", &format!(",{no}")).replace(",1", &format!(",{yes}"));
        piped(&format!("proportion - --json {flags}"), file).json()["interval"].take()
    };
    for (flags, cells) in [("", ["no", "Yes"]), ("", ["FALSE", "TRUE"]), ("--above 3", ["3", "7"])] {
        assert_eq!(interval(flags, cells), interval("", ["0", "1"]));
    }
    let none = interval("", ["0", "0"]);
    assert!(none[0] == json!(0.0) && (0.05..0.2).contains(&number(&none[1])), "{none}");
    piped("proportion -", UNBALANCED).fails(1, "above");
}

#[test]
fn the_estimate_draws_its_plot() {
    let sandbox = Sandbox::new();
    sandbox.write("sample.csv", UNBALANCED);
    sandbox.run("estimate sample.csv --plot ranks.png").succeeds();
    assert!(std::fs::read(sandbox.path("ranks.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_proportion_bears_a_rank_with_one_value() {
    let file = "rank,y\n1,0\n1,0\n1,0\n1,0\n2,0\n2,1\n2,0\n2,1\n2,0\n3,1\n";
    let result = piped("proportion - --json", file).json();
    // The roots of Wilson's quadratic, from numpy.
    assert_near(number(&result["interval"][0]), 0.141744969447, 1e-9);
    assert_near(number(&result["interval"][1]), 0.822562941079, 1e-9);
    assert_says(&result["warnings"].to_string(), &["rank 3 has only 1 value"]);
}

#[test]
fn a_regression_loses_degrees_of_freedom_only_to_strong_unbalance() {
    let df = |design: [usize; 3]| {
        let mut file = "rank,y,x\n".to_owned();
        for (rank, count) in (1..).zip(design) {
            file.extend((0..count).map(|i| format!("{rank},{},{}\n", 3 * rank + i * i % 7, rank + i % 5)));
        }
        number(&piped("estimate - --value y --ranker x --ranker-mean 4 --json", file).json()["df"])
    };
    assert_eq!([[10, 10, 10], [3, 4, 8], [30, 30, 300]].map(df), [26.0, 11.0, 356.0]);
    // (Σ1/m)²/Σ(1/(m²(m − 1))), from numpy.
    assert_near(df([2, 2, 26]), 2.156549520767, 1e-9);
}

#[test]
fn the_shape_difference_combines_each_sample_s_own_limits() {
    let reaches = |file: &str| {
        let own = answer(&format!("estimate {file} --seed 7 --resamples 999"));
        [0, 1].map(|end| number(&own["interval"][end]) - number(&own["estimate"]))
    };
    let [a_down, a_up] = reaches("a.csv");
    let [c_down, c_up] = reaches("c.csv");
    let result = answer("compare a.csv c.csv --method shape --seed 7 --resamples 999");
    let estimate = number(&result["difference"]["estimate"]);
    assert_near(number(&result["difference"]["interval"][0]), estimate - a_down.hypot(c_up), 1e-9);
    assert_near(number(&result["difference"]["interval"][1]), estimate + a_up.hypot(c_down), 1e-9);
    let welch = answer("compare a.csv c.csv");
    assert_eq!([&result["method"], &welch["method"]], ["shape", "welch"]);
    assert_eq!(result["auc"], welch["auc"]);
}

#[test]
fn the_shape_difference_rejects_just_outside_its_interval_and_not_just_inside() {
    for (alternative, ends) in
        [("two-sided", [true, true]), ("greater", [true, false]), ("less", [false, true])]
    {
        for alpha in [0.05, 0.48] {
            let command = format!(
                "compare a.csv c.csv --method shape --resamples 499 --alternative {alternative} --alpha {alpha}"
            );
            let interval = answer(&command)["difference"]["interval"].take();
            let rejects = |null: f64| {
                number(&answer(&format!("{command} --null {null}"))["difference"]["p_value"]) <= alpha
            };
            for (end, outwards) in [-1e-7, 1e-7].into_iter().enumerate() {
                assert_eq!(interval[end].is_number(), ends[end]);
                if let Some(limit) = interval[end].as_f64() {
                    assert!(rejects(limit + outwards) && !rejects(limit - outwards), "{command}");
                }
            }
        }
    }
}

#[test]
fn the_shape_difference_bears_thin_and_constant_samples_and_says_so() {
    let first = "g,rank,y\na,1,1\na,1,2\na,2,3\na,2,7\n";
    for second in ["b,1,1\nb,1,2\nb,2,3\n", "b,1,0\nb,1,0\nb,2,0\nb,2,0\n"] {
        let file = format!("{first}{second}");
        assert_says(&piped("compare - --by g --method shape", &file).succeeds().stderr, &["second sample"]);
    }
    let few = answer("compare a.csv b.csv --method shape --resamples 9");
    assert_eq!(few["difference"]["interval"], json!([null, null]));
    assert_says(&few["warnings"].to_string(), &["too few"]);
}
