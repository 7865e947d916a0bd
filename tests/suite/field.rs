//! A survey as it is done in the field: sheets for ranking by eye, several rankers, and strata.

use std::collections::HashSet;

use rsstilt::design::sets_by_eye;
use serde_json::Value;

use crate::support::{Sandbox, assert_near, assert_says, field, number, on_data, piped, records};

const STRATA: &str = include_str!("../data/analyses/strata.csv");
const RANKERS: &str = include_str!("../data/analyses/rankers.csv");

fn answer(arguments: &str) -> Value {
    on_data("analyses", &format!("estimate {arguments} --json")).json()
}

#[test]
fn the_sets_stay_balanced_and_their_order_and_units_are_random() {
    let mut first_ranks = [0; 3];
    let mut first_units = [0; 40];
    for seed in 0..3000 {
        let sets = sets_by_eye(&[3, 3, 5], Some(40), seed).unwrap();
        let mut counts = [0_usize; 3];
        for set in &sets[..9] {
            counts[set.rank - 1] += 1;
            assert!(counts.iter().max().unwrap() - counts.iter().min().unwrap() <= 1);
        }
        assert_eq!(sets.iter().flat_map(|set| &set.units).collect::<HashSet<_>>().len(), 33);
        first_ranks[sets[0].rank - 1] += 1;
        first_units[sets[0].units[0]] += 1;
    }
    // Four standard errors either way.
    assert!(first_ranks.iter().all(|count| (897..=1103).contains(count)), "{first_ranks:?}");
    assert!(first_units.iter().all(|count| (41..=109).contains(count)), "{first_units:?}");
}

/// The sheet with its first `filled` values put in.
fn fill_in(sheet: &str, filled: usize) -> String {
    let fill = |(at, (line, row)): (usize, (&str, _))| {
        let value = 3.0 * field(&row, "rank") + (at * 7 % 5) as f64 / 2.0;
        if at < filled {
            format!("{},{value},wet\n", line.trim_end_matches(','))
        } else {
            format!("{line}\n")
        }
    };
    let body: String = sheet.lines().skip(1).zip(records(sheet)).enumerate().map(fill).collect();
    format!("{}\n{body}", sheet.lines().next().unwrap())
}

#[test]
fn a_filled_sheet_goes_into_every_analysis_with_its_set_size() {
    let frame: String = (1..=50).map(|plot| format!("P{plot}\n")).collect();
    for command in ["sample --design 4,4,4", "sample - --by-eye --id plot --design 4,4,4"] {
        let drawn = piped(command, format!("plot\n{frame}")).succeeds();
        assert_says(&drawn.stderr, &["before you look", "ties at random", "Never swap"]);
        let stopped_early = fill_in(&drawn.stdout, 9);
        for text in [stopped_early.clone(), stopped_early.replace(',', ";").replace('.', ",")] {
            for analysis in [
                "estimate",
                "test --mu0 7 --method wt,liu",
                "quantile",
                "proportion --above 7",
                "cdf",
                "bootstrap",
            ] {
                let found = piped(&format!("{analysis} - --json"), &text).json();
                assert_eq!(found["read_as"]["ranks"].as_array().unwrap().len(), 3);
                assert_eq!(found["set_size_inferred"], false);
                assert_says(found["warnings"][0].as_str().unwrap(), &["3 missing values", "row 11"]);
            }
        }
    }
    let sheet = "set_size,rank,value\n3,1,4\n3,1,5\n3,2,6\n3,2,8\n";
    piped("estimate -", sheet).fails(1, "rank 3 has no values");
    piped("estimate - --set-size 2", sheet).fails(1, "not that of --set-size");
    piped("estimate -", sheet.replace("3,2,8", "2,2,8")).fails(1, "row 5");
    piped("sample - --by-eye --design 9,9,9", format!("id\n{frame}")).fails(1, "needs 81 units");
    piped("sample - --design 3,3", "").fails(2, "--by-eye");
}

#[test]
fn a_ranker_who_repeats_the_first_changes_nothing() {
    let copied: String = RANKERS.lines().skip(1).map(|line| format!("{line},{}\n", &line[..1])).collect();
    let table = format!("rank,second,third,value,copy\n{copied}");
    let both = piped("estimate - --other-ranks copy --json", &table).json();
    let alone = answer("rankers.csv --method wt");
    for name in ["estimate", "std_error", "df", "efficiency"] {
        assert_near(number(&both[name]), number(&alone[name]), 1e-10);
    }
    assert_near(number(&both["rankers"]["gain"]), 1.0, 1e-10);
    assert_eq!(both["rankers"]["others"][0]["same_rank"], 1.0);
}

#[test]
fn several_rankers_after_post_stratification_match_a_plain_jackknife() {
    let rows = records(RANKERS);
    let estimate = |left_out: usize| {
        let mean_of_rank = |rank: f64| {
            let mut votes = 0.0;
            let mut total = 0.0;
            for (_, row) in rows.iter().enumerate().filter(|(at, _)| *at != left_out) {
                let own =
                    ["rank", "second", "third"].iter().filter(|name| field(row, name) == rank).count() as f64;
                votes += own;
                total += own * field(row, "value");
            }
            total / votes
        };
        [1.0, 2.0, 3.0].map(mean_of_rank).iter().sum::<f64>() / 3.0
    };
    let n = rows.len() as f64;
    let deleted: Vec<f64> = (0..rows.len()).map(estimate).collect();
    let middle = deleted.iter().sum::<f64>() / n;
    let variance = (n - 1.0) / n * deleted.iter().map(|one| (one - middle).powi(2)).sum::<f64>();
    let found = answer("rankers.csv --post-stratified --other-ranks second,third");
    assert_near(number(&found["estimate"]), estimate(usize::MAX), 1e-10);
    assert_near(number(&found["std_error"]), variance.sqrt(), 1e-10);
}

#[test]
fn a_ranker_who_is_reversed_leans_or_ties_is_named() {
    let with_other = |other: fn(usize, usize) -> String| {
        let line =
            |at: usize| format!("{},{},{}\n", at % 3 + 1, other(at % 3 + 1, at), 3 * (at % 3) + at % 5);
        piped(
            "estimate - --other-ranks Ann",
            format!("rank,Ann,value\n{}", (0..30).map(line).collect::<String>()),
        )
    };
    assert_says(&with_other(|rank, _| (4 - rank).to_string()).succeeds().stderr, &["\"Ann\" contradicts"]);
    assert_says(
        &with_other(|rank, at| (rank - at % 2).clamp(1, 2).to_string()).succeeds().stderr,
        &["biases"],
    );
    assert_says(
        &with_other(|rank, at| if at == 4 { String::new() } else { rank.to_string() }).succeeds().stderr,
        &["no rank to 1 unit"],
    );
    with_other(|_, _| "1.5".into()).fails(1, "row 2, column \"Ann\"");
    piped("estimate - --other-ranks second --method el", RANKERS)
        .fails(2, "cannot be combined with any method but");
}

#[test]
fn each_group_gets_the_estimate_that_it_would_alone() {
    let grouped = answer("strata.csv --by site --mu0 20");
    assert!(grouped["estimate"].is_null() && grouped["total"].is_null());
    for (at, site) in ["upland", "marsh"].into_iter().enumerate() {
        let alone = answer(&format!("strata.csv --where site={site} --mu0 20"));
        assert_eq!(grouped["groups"][at]["name"], site);
        for name in ["estimate", "interval", "p_value", "design", "efficiency", "ranks"] {
            assert_eq!(grouped["groups"][at][name], alone[name]);
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("strata.csv", STRATA);
    sandbox.run("estimate strata.csv --by site --sizes upland=120,marsh=300 --plot sites.png").succeeds();
    assert!(std::fs::read(sandbox.path("sites.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_total_is_the_size_times_the_mean() {
    for (flags, size) in
        [("a.csv --population-size 200", 200.0), ("strata.csv --by site --sizes marsh=0.5,upland=2", 2.5)]
    {
        let found = answer(flags);
        for pointer in ["/estimate", "/std_error", "/interval/0", "/interval/1"] {
            let of = |value: &Value| number(value.pointer(pointer).unwrap());
            assert_near(of(&found["total"]), size * of(&found), 1e-9);
        }
    }
}

#[test]
fn a_stratum_of_zeros_counts_and_one_without_a_size_is_refused() {
    let table = format!("{STRATA}dune,1,0\ndune,1,0\ndune,2,0\ndune,2,0\n");
    let with_sizes = |sizes: &str| piped(&format!("estimate - --by site --json --sizes {sizes}"), &table);
    let found = with_sizes("upland=120,marsh=300,dune=80").json();
    let without = answer("strata.csv --by site --sizes upland=120,marsh=300");
    assert_near(number(&found["total"]["std_error"]), number(&without["total"]["std_error"]), 1e-9);
    assert_near(number(&found["estimate"]), number(&without["total"]["estimate"]) / 500.0, 1e-9);
    assert_says(&found["warnings"].to_string(), &["no rank varies", "sets of 2"]);
    with_sizes("upland=120,marsh=300").fails(1, "no size for the group \"dune\"");
    with_sizes("upland=120,marsh=300,dune=1,bog=2").fails(1, "\"bog\"");
    with_sizes("upland=120,marsh=0").fails(2, "not a positive number");
    piped("estimate - --by site --population-size 500", STRATA).fails(2, "the size of each");
}
