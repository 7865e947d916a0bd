//! The reader's misses: how often a true total or mean is read as data without a word.
//! `--nocapture` shows the measured rates.

use crate::generated::clean::clean_table;
use crate::generated::dice::{Dice, for_each_seed};
use crate::generated::reading::Reading;
use crate::generated::summaries::{Language, Shape, add_summary};
use crate::generated::table::{Form, Role, Table};
use crate::generated::tally::{Trial, assert_no_excess, excess, print_shares};

const FILES: u64 = 2000;
/// Some misses cannot be helped: an unlabelled mean of a few scores looks like one more score.
const ALLOWED_MISSES: f64 = 0.07;
const REMEDY: &str = "--drop-rows";

#[derive(Debug, PartialEq)]
enum Outcome {
    /// The answer is that of the table without its summary.
    LeftOut,
    /// Refused, naming the remedy.
    Refused,
    /// Kept, with a warning that names the remedy.
    Warned,
    /// Refused without naming the remedy.
    Unexplained,
    /// Dropping just the rows that a message lists gives a wrong answer, and no further advice.
    Misadvised,
    Silent,
    LostRow,
}

/// The rows that a message lists after the remedy, as `7,9-11`.
fn advised_rows(message: &str) -> impl Iterator<Item = &str> {
    let words = message.split(REMEDY).skip(1).filter_map(|rest| rest.split_whitespace().next());
    let lists = words.map(|word| word.trim_end_matches(|mark: char| !mark.is_ascii_digit()));
    lists.filter(|list| !list.is_empty())
}

fn messages(reading: &Reading) -> String {
    let mut messages = reading.warnings_about_reading();
    messages.extend(reading.refusal());
    messages.join("\n")
}

fn leads_astray(table: &Table, advice: &str) -> bool {
    let rows = Vec::from_iter(advised_rows(advice)).join(",");
    if rows.is_empty() {
        return false;
    }
    let second = Reading::of(table, &format!("{REMEDY} {rows}"));
    second.refusal().is_none()
        && !second.is_right()
        && (second.loses_a_true_row() || !messages(&second).contains(REMEDY))
}

fn judge(table: &Table, reading: &Reading) -> Outcome {
    let is_refused = reading.refusal().is_some();
    let advice = messages(reading);
    if reading.is_right() {
        Outcome::LeftOut
    } else if !is_refused && reading.loses_a_true_row() {
        Outcome::LostRow
    } else if !advice.contains(REMEDY) {
        if is_refused { Outcome::Unexplained } else { Outcome::Silent }
    } else if leads_astray(table, &advice) {
        Outcome::Misadvised
    } else if is_refused {
        Outcome::Refused
    } else {
        Outcome::Warned
    }
}

fn language_kind(language: Language) -> String {
    format!("labels: {language:?}")
}

fn trial(dice: &mut Dice) -> Trial<Outcome> {
    let form = dice.pick(&Form::ALL);
    let mut table = clean_table(dice, form);
    let shape = Shape::random(dice, form);
    let language = add_summary(dice, &mut table, shape);
    let has_key = [Role::Id, Role::Cycle, Role::Rank].into_iter().any(|role| table.position(role).is_some());
    let reading = Reading::of(&table, "");
    Trial {
        kinds: vec![
            format!("form: {form:?}"),
            language_kind(language),
            format!("key column: {}, {language:?}", if has_key { "yes" } else { "no" }),
            format!("shape: {shape:?}, {language:?}"),
            format!("values: {:?}", table.variable.scale),
        ],
        outcome: judge(&table, &reading),
        transcript: reading.transcript(),
    }
}

#[test]
fn a_summary_is_left_out_or_named_and_costs_no_true_row() {
    use Outcome::*;
    let trials = for_each_seed(FILES, trial);
    print_shares(&trials, &[LeftOut, Refused, Warned, Unexplained, Misadvised, Silent, LostRow]);
    let in_english = trials.iter().filter(|trial| trial.kinds.contains(&language_kind(Language::English)));
    assert_no_excess([
        excess(&trials, LostRow, 0.0),
        excess(in_english, Silent, 0.0),
        excess(&trials, Silent, ALLOWED_MISSES),
    ]);
}
