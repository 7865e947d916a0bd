//! The reader's false alarms: a clean file never loses a row, and is rarely warned about.
//! `--nocapture` shows the measured rates.

use crate::generated::clean::clean_table;
use crate::generated::dice::{Dice, for_each_seed};
use crate::generated::reading::Reading;
use crate::generated::table::Form;
use crate::generated::tally::{Trial, assert_no_excess, excess, print_shares};

const FILES: u64 = 3000;
const ALLOWED_FALSE_ALARMS: f64 = 0.02;

#[derive(Debug, PartialEq)]
enum Outcome {
    Quiet,
    Warned,
    Refused,
    LostRow,
    /// No row was lost, but the values are not those of the file.
    Misread,
}

fn judge(reading: &Reading) -> Outcome {
    if reading.refusal().is_some() {
        Outcome::Refused
    } else if reading.loses_a_true_row() {
        Outcome::LostRow
    } else if !reading.is_right() {
        Outcome::Misread
    } else if reading.warnings_about_reading().is_empty() {
        Outcome::Quiet
    } else {
        Outcome::Warned
    }
}

fn trial(dice: &mut Dice) -> Trial<Outcome> {
    let form = dice.pick(&Form::ALL);
    let table = clean_table(dice, form);
    let reading = Reading::of(&table, "");
    Trial {
        kinds: vec![format!("form: {form:?}"), format!("values: {:?}", table.variable.scale)],
        outcome: judge(&reading),
        transcript: reading.transcript(),
    }
}

#[test]
fn a_clean_file_keeps_its_rows_and_is_rarely_warned_about() {
    use Outcome::*;
    let trials = for_each_seed(FILES, trial);
    print_shares(&trials, &[Quiet, Warned, Refused, LostRow, Misread]);
    assert_no_excess([
        excess(&trials, LostRow, 0.0),
        excess(&trials, Misread, 0.0),
        excess(&trials, Refused, 0.0),
        excess(&trials, Warned, ALLOWED_FALSE_ALARMS),
    ]);
}
