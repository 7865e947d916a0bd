//! Shares of outcomes, and the files behind the bad ones.

use std::collections::BTreeMap;
use std::fmt::Debug;

const EXAMPLES_SHOWN: usize = 5;

pub struct Trial<Outcome> {
    /// The rows of the printed table that this file counts in.
    pub kinds: Vec<String>,
    pub outcome: Outcome,
    pub transcript: String,
}

pub fn print_shares<Outcome: Debug + PartialEq>(trials: &[Trial<Outcome>], outcomes: &[Outcome]) {
    let mut by_kind: BTreeMap<&str, Vec<&Outcome>> = BTreeMap::new();
    for trial in trials {
        for kind in trial.kinds.iter().map(String::as_str).chain(["all"]) {
            by_kind.entry(kind).or_default().push(&trial.outcome);
        }
    }
    let headings: String = outcomes.iter().map(|outcome| format!("{:>14}", format!("{outcome:?}"))).collect();
    let mut table = format!("{:34}{:>6}{headings}\n", "", "files");
    for (kind, found) in by_kind {
        table += &format!("{kind:34}{:>6}", found.len());
        for outcome in outcomes {
            let count = found.iter().filter(|&&other| other == outcome).count();
            table += &format!("{:>13.1}%", 100.0 * count as f64 / found.len() as f64);
        }
        table.push('\n');
    }
    println!("{table}");
}

/// Describes the trials that ended in `outcome`, unless there are none or under `allowed_share`.
pub fn excess<'a, Outcome: Debug + PartialEq + 'a>(
    trials: impl IntoIterator<Item = &'a Trial<Outcome>>,
    outcome: Outcome,
    allowed_share: f64,
) -> Option<String> {
    let trials = Vec::from_iter(trials);
    let matching = trials.iter().filter(|trial| trial.outcome == outcome);
    let mut transcripts: Vec<&str> = matching.map(|trial| trial.transcript.as_str()).collect();
    let count = transcripts.len();
    transcripts.sort_by_key(|transcript| transcript.lines().count());
    transcripts.truncate(EXAMPLES_SHOWN);
    (count > 0 && count as f64 >= allowed_share * trials.len() as f64).then(|| {
        format!("{outcome:?}: {count} of {} files. The shortest:\n\n{}", trials.len(), transcripts.join("\n"))
    })
}

#[track_caller]
pub fn assert_no_excess(excesses: impl IntoIterator<Item = Option<String>>) {
    let failures: Vec<String> = excesses.into_iter().flatten().collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
