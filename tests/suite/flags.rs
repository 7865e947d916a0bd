//! Both errors of the warning that a column behaves like a flag for non-detects. Its heading says nothing.
//! `--nocapture` shows the measured rates.

use crate::generated::dice::{Dice, for_each_seed};
use crate::generated::tally::{Trial, assert_no_excess, excess, print_shares};
use crate::generated::values::Variable;
use crate::support::piped;

const FILES: u64 = 1000;
const ALLOWED_FALSE_ALARMS: f64 = 0.02;
/// Two values tied at the lowest of twelve are within chance.
const ALLOWED_MISSES: f64 = 0.1;

#[derive(Debug, PartialEq)]
enum Outcome {
    Quiet,
    Warned,
}

fn judge(rows: &str, kind: String) -> Trial<Outcome> {
    let text = format!("rank,value,x7\n{rows}");
    let warnings = piped("quantile -", &text).succeeds().stderr;
    let outcome = if warnings.contains("--marks x7") { Outcome::Warned } else { Outcome::Quiet };
    Trial { kinds: vec![kind], outcome, transcript: text + &warnings }
}

#[test]
fn a_true_covariate_is_rarely_warned_of() {
    let trial = |dice: &mut Dice| {
        let variable = Variable::random(dice);
        let correlation: f64 = dice.pick(&[0.0, 0.5, 0.8]);
        let threshold = dice.pick(&[-1.0, 0.0]);
        let count = 3 * dice.between(4, 20);
        let row = |at: usize| {
            let deviation = dice.bell();
            let covariate = correlation * deviation + (1.0 - correlation.powi(2)).sqrt() * dice.bell();
            format!("{},{},{}\n", at % 3 + 1, variable.cell(deviation), covariate < threshold)
        };
        judge(&(0..count).map(row).collect::<String>(), format!("values: {:?}", variable.scale))
    };
    let trials = for_each_seed(FILES, trial);
    print_shares(&trials, &[Outcome::Quiet, Outcome::Warned]);
    assert_no_excess([excess(&trials, Outcome::Warned, ALLOWED_FALSE_ALARMS)]);
}

#[test]
fn a_true_flag_is_rarely_missed() {
    let trial = |dice: &mut Dice| {
        let limits = &[5.0, 10.0, 2.0][..dice.between(1, 3)];
        let count = 3 * dice.between(4, 20);
        let row = |at: usize| {
            let value = 10.0 * dice.bell().exp();
            let limit = dice.pick(limits);
            format!("{},{:.1},{}\n", at % 3 + 1, value.max(limit), value < limit)
        };
        let rows: String = (0..count).map(row).collect();
        rows.contains("true").then(|| judge(&rows, format!("limits: {}", limits.len())))
    };
    let trials: Vec<_> = for_each_seed(FILES, trial).into_iter().flatten().collect();
    print_shares(&trials, &[Outcome::Quiet, Outcome::Warned]);
    assert_no_excess([excess(&trials, Outcome::Quiet, ALLOWED_MISSES)]);
}
