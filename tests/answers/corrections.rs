//! The reviewed list of answers that changed because they were wrong.
//!
//! A row names `releases`, a `command`, the `fields` that may differ, and the `reason`. Spaces separate
//! several releases or fields. In a command or a field, `*` stands for any text. Each field of a row must
//! excuse some difference from each of its releases.
//!
//! A refusal is the field `refused`, for which no `*` stands. If the release misread a seeded file that is
//! still not read truly, each field starts with `misread:`. A field that was negative and is now 0 starts with `negative:`.

use serde::Deserialize;

use crate::difference::{Difference, REFUSED};

#[derive(Deserialize)]
struct Row {
    releases: String,
    command: String,
    fields: String,
    reason: String,
}

/// One field of a row, for one of its releases.
struct Correction {
    line: usize,
    release: String,
    command: String,
    field: String,
    is_used: bool,
}

pub struct Corrections(Vec<Correction>);

impl Corrections {
    pub fn parse(text: &str) -> Self {
        let mut corrections = Vec::new();
        for (line, row) in (2..).zip(csv::Reader::from_reader(text.as_bytes()).deserialize()) {
            let Row { releases, command, fields, reason } = row.unwrap();
            let is_complete =
                [&releases, &command, &fields, &reason].iter().all(|cell| !cell.trim().is_empty());
            assert!(is_complete, "the correction on line {line} has an empty cell");
            for release in releases.split_whitespace() {
                corrections.extend(fields.split_whitespace().map(|field| Correction {
                    line,
                    release: release.into(),
                    command: command.clone(),
                    field: field.into(),
                    is_used: false,
                }));
            }
        }
        Self(corrections)
    }

    /// The differences that no row excuses. It notes which rows excused the others.
    pub fn unlisted<'a>(
        &mut self,
        release: &str,
        command: &str,
        differences: &'a [Difference],
    ) -> Vec<&'a Difference> {
        let mut unlisted = Vec::new();
        for difference in differences {
            let excuse = self.0.iter_mut().find(|correction| {
                release.starts_with(&correction.release)
                    && fits(&correction.command, command)
                    && fits(&correction.field, &difference.field)
                    && correction.field.ends_with(REFUSED) == difference.field.ends_with(REFUSED)
            });
            match excuse {
                Some(correction) => correction.is_used = true,
                None => unlisted.push(difference),
            }
        }
        unlisted
    }

    /// The place of each of the release's corrections that has excused nothing.
    pub fn idle(&self, release: &str) -> Vec<String> {
        self.0
            .iter()
            .filter(|correction| release.starts_with(&correction.release) && !correction.is_used)
            .map(|correction| format!("line {}: {} for {release}", correction.line, correction.field))
            .collect()
    }
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, later)) = pattern.split_once('*') else { return pattern == text };
    text.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|skipped| rest.get(skipped..)).any(|end| fits(later, end))
    })
}

#[test]
fn a_row_excuses_only_what_it_names() {
    let mut list = Corrections::parse("releases,command,fields,reason\nabc,test *a.csv*,df *,why\n");
    let mut excuses = |release, command, field: &str| {
        list.unlisted(release, command, &[Difference { field: field.into(), change: String::new() }])
            .is_empty()
    };
    assert!(excuses("abc", "test data/a.csv --json", "interval[]"));
    assert!(!excuses("def", "test data/a.csv --json", "df"));
    assert!(!excuses("abc", "test data/b.csv --json", "df"));
    assert!(!excuses("abc", "test data/a.csv --json", REFUSED));
    assert_eq!(list.idle("abc"), ["line 2: df for abc"]);
}
