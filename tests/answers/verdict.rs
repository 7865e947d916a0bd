//! What became of a release's answer.

use std::cell::LazyCell;
use std::path::Path;

use serde_json::Value;

use crate::Release;
use crate::case::{Case, Outcome};
use crate::difference::{self, Difference, REFUSED};
use crate::truth::Truth;

/// Starts the fields of a seeded file that neither binary reads truly.
pub const MISREAD: &str = "misread:";

pub enum Verdict {
    /// The release refused, so it promised nothing.
    Free,
    Same,
    /// The release misread a seeded file, and today's binary reads it truly.
    NowTrue,
    Changed(Vec<Difference>),
    /// The newest release had changed it already, and today's binary does as that one does.
    Inherited(Vec<Difference>),
}

/// `releases` start with the newest.
pub fn of_each(case: &Case, releases: &[Release], today: &Path) -> Vec<Verdict> {
    let today = LazyCell::new(|| case.run(today));
    let verdict = |release: &Release| match case.run(&release.binary) {
        Outcome::Answer(released) => judge(&released, &today, case.truth.as_ref()),
        Outcome::Refusal(_) => Verdict::Free,
    };
    let verdicts: Vec<Verdict> = releases.iter().map(verdict).collect();
    let is_changed = verdicts.iter().any(|verdict| matches!(verdict, Verdict::Changed(_)));
    let follows_newest = match verdicts[0] {
        Verdict::Same => true,
        Verdict::Free => is_changed && matches!(*today, Outcome::Refusal(_)),
        _ => false,
    };
    let attribute = |verdict| match verdict {
        Verdict::Changed(differences) if follows_newest => Verdict::Inherited(differences),
        other => other,
    };
    verdicts.into_iter().map(attribute).collect()
}

fn judge(released: &Value, today: &Outcome, truth: Option<&Truth>) -> Verdict {
    let mut differences = match today {
        Outcome::Answer(answer) => difference::between(released, answer),
        Outcome::Refusal(message) => vec![Difference { field: REFUSED.into(), change: message.clone() }],
    };
    if differences.is_empty() {
        return Verdict::Same;
    }
    if let Some(truth) = truth.filter(|truth| truth.is_denied_by(released)) {
        if matches!(today, Outcome::Answer(answer) if truth.is_shown_by(answer)) {
            return Verdict::NowTrue;
        }
        // So the list can excuse a change to misread files, and to no others.
        for difference in &mut differences {
            difference.field.insert_str(0, MISREAD);
        }
    }
    Verdict::Changed(differences)
}

#[test]
fn only_a_change_from_wrong_to_true_excuses_itself() {
    let truth = Truth::Samples(vec![vec![vec![1.0, 3.0]]]);
    let answer = |mean: f64, df: u32| serde_json::json!({ "df": df, "read_as": { "ranks": [{ "count": 2, "mean": mean }] } });
    let verdict = |released, today| judge(&released, &Outcome::Answer(today), Some(&truth));
    assert!(matches!(verdict(answer(9.0, 1), answer(2.0, 1)), Verdict::NowTrue));
    assert!(matches!(verdict(answer(9.0, 1), answer(8.0, 1)), Verdict::Changed(_)));
    assert!(matches!(verdict(answer(2.0, 1), answer(9.0, 1)), Verdict::Changed(_)));
    assert!(matches!(verdict(answer(2.0, 1), answer(2.0, 5)), Verdict::Changed(_)));
    let refusal = judge(&answer(2.0, 1), &Outcome::Refusal(String::new()), Some(&truth));
    assert!(matches!(refusal, Verdict::Changed(differences) if differences[0].field == REFUSED));
}
