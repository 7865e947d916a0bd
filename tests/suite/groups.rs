//! Groups are selections from one reading of their table. `--nocapture` shows the measured rates.

use serde_json::Value;

use crate::generated::dice::{Dice, for_each_seed};
use crate::generated::survey::Survey;
use crate::generated::tally::{Trial, assert_no_excess, excess, print_shares};
use crate::support::{Finished, assert_near, assert_says, finish, number, on_data, piped, rsstilt};

const STRATA: &str = "--by site --sizes upland=120,marsh=300 --json";
const FILES: u64 = 600;

fn run(arguments: &str) -> Finished {
    on_data("reading", arguments)
}

#[test]
fn one_decimal_mark_serves_every_group() {
    assert_near(number(&run(&format!("estimate by-decimal.tsv {STRATA}")).json()["estimate"]), 1104.40, 5e-3);
    assert_near(
        number(&run("estimate by-decimal.tsv --where site=marsh --json").json()["estimate"]),
        1390.0,
        1e-9,
    );
    let difference = |result: Value| number(&result["difference"]["estimate"]);
    assert_near(difference(run("compare by-decimal.tsv --by site --json").json()), -999.583, 5e-4);
    let columns = "rank\ta\tb\n1\t900,5\t1.100\n1\t910,5\t1.200\n2\t920,5\t1.300\n2\t930,5\t1.400\n";
    assert_near(difference(piped("compare - --values a,b --json", columns).json()), -334.5, 1e-9);
}

#[test]
fn groups_that_plainly_differ_in_their_marks_keep_them_and_leave_none_to_guess() {
    let table = "site;rank;y\na;1;1,5\na;1;2,5\na;2;3,5\na;2;4,5\nb;1;1.5\nb;1;2.5\nb;2;3.5\nb;2;6.5\n";
    let result = piped("compare - --by site --json", table).json();
    assert_eq!(result["means"].to_string(), "[3.0,3.5]");
    assert_says(&result["warnings"].to_string(), &["decimal point"]);
    let larger = table.replace(",5", "00,5");
    piped("estimate - --by site", format!("{larger}c;1;1.200\nc;2;1.300\n")).fails(1, "\"1.200\" in row 10");
}

#[test]
fn three_decimals_do_not_become_thousands_a_thousand_times_the_rest() {
    let table = "site\trank\ty\na\t1\t1.125\na\t1\t1.375\na\t2\t2.125\na\t2\t3.375\nb\t1\t1,2\nb\t1\t1,5\nb\t2\t2,5\nb\t2\t2,8\n";
    assert_eq!(piped("compare - --by site --json", table).json()["means"][0], 2.0);
    assert_eq!(piped("estimate - --where site=a --json", table).json()["estimate"], 2.0);
    assert_says(&piped("estimate -", table).stderr, &["\"1.125\" in row 2 is read as thousands"]);
}

#[test]
fn subtotals_are_no_group_under_any_label_or_none() {
    for label in ["Total", ""] {
        let first = format!("a,1.5,4.1\na,2.5,6.3\na,2.1,5.2\n{label},6.1,15.6\n");
        let table = format!("site,r1,r2\n{first}b,3.5,7.1\nb,4.2,9.3\nb,2.9,8.4\n{label},10.6,24.8\n");
        let result = piped("compare - --by site --json", table).json();
        assert_eq!([&result["samples"][0]["n"], &result["samples"][1]["n"]], [6, 6]);
    }
}

#[test]
fn a_header_repeated_in_another_order_is_refused() {
    let table = "site,rank,Pb,Cd\na,1,1,5\na,1,2,6\na,2,3,7\na,2,4,9\nsite,rank,Cd,Pb\nb,1,5,1\nb,1,6,2\nb,2,7,3\nb,2,9,4\n";
    for flags in ["--by site", "--where site=b"] {
        piped(&format!("estimate - --value Pb {flags}"), table).fails(1, "row 6 repeats the header");
    }
    assert_eq!(piped("estimate - --value Pb --where site=a --json", table).json()["estimate"], 2.5);
}

#[test]
fn each_of_two_columns_has_its_own_marks() {
    let table = "rank,Pb,PbCen,Cd,CdCen\n1,2,TRUE,3,F\n1,3,FALSE,4,T\n2,5,FALSE,5,F\n2,7,FALSE,6,F\n";
    let compare = |flags: &str| piped(&format!("compare - --values Pb,Cd --json {flags}"), table);
    assert_eq!(compare("--marks PbCen=TRUE --marks CdCen=TRUE").json()["means"].to_string(), "[4.0,4.0]");
    compare("--marks PbCen=TRUE").fails(2, "give --marks twice");
    assert_says(
        &piped("estimate - --value Cd --marks PbCen=TRUE", table).stderr,
        &["its heading names \"Pb\""],
    );
}

#[test]
fn a_footer_is_no_group() {
    let table = include_str!("../data/reading/by-total.csv");
    for footer in ["Total,,213.6", "Entered by,,", "Checked,AB,", "Mean,,8.9"] {
        let result = piped(&format!("estimate - {STRATA}"), table.replace("Total,,213.6", footer)).json();
        assert_near(number(&result["estimate"]), 11.043, 5e-4);
        assert_eq!(result["groups"][1]["n"], 12);
        assert_says(&result["read_as"][0]["rows_left_out"].to_string(), &["[26]"]);
    }
    let named_so = table.replace("Total,,213.6\n", "").replace("marsh", "Total");
    assert_eq!(piped("estimate - --by site --json", named_so).json()["groups"][1]["n"], 12);
}

#[test]
fn a_label_on_the_first_row_alone_is_named() {
    let advice = "stands only on its group's first row";
    run(&format!("estimate fill-down-long.csv {STRATA}")).fails(1, advice);
    run("compare fill-down-wide.csv --by site").fails(1, advice);
    assert_says(&run("estimate fill-down-wide.csv --where site!=marsh").stderr, &[advice]);
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Same,
    Different,
    Refused,
}

fn estimate(flags: &[String], text: &str) -> Finished {
    let arguments = ["estimate", "-", "--method", "wt", "--resamples", "99", "--json"];
    finish(rsstilt().args(arguments).args(flags), text.as_bytes())
}

fn trial(dice: &mut Dice) -> Trial<Outcome> {
    let survey = Survey::random(dice);
    let finished = estimate(&survey.flags(), &survey.text);
    let transcript = format!("{}\n{}{}", survey.flags().join(" "), survey.text, finished.stderr);
    let outcome = if finished.status == Some(0) {
        let found = finished.json()["groups"].take();
        let agrees = |(label, clean): &(String, String)| {
            let alone = estimate(&[], clean).json();
            let group = found.as_array().unwrap().iter().find(|group| group["name"] == label.as_str());
            let fields = ["design", "estimate", "std_error", "interval"];
            group.is_some_and(|group| fields.iter().all(|&name| group[name] == alone[name]))
        };
        let is_same =
            found.as_array().unwrap().len() == survey.clean.len() && survey.clean.iter().all(agrees);
        if is_same { Outcome::Same } else { Outcome::Different }
    } else {
        Outcome::Refused
    };
    Trial { kinds: survey.kinds(), outcome, transcript }
}

#[test]
fn each_group_has_the_answer_of_its_rows_in_a_clean_file() {
    use Outcome::*;
    let trials = for_each_seed(FILES, trial);
    print_shares(&trials, &[Same, Different, Refused]);
    assert_no_excess([excess(&trials, Different, 0.0), excess(&trials, Refused, 0.0)]);
}
