//! Today's binary gives every answer that a release gave. `make check-released` runs this.
//!
//! `RSSTILT_RELEASES` lists the releases' binaries, separated by spaces and newest first, each named like `rsstilt-COMMIT`.
//! `RSSTILT_BINARY` may name today's, and `RSSTILT_TEST_FILES` may ask for more seeded files.

mod case;
mod corrections;
mod difference;
mod r_frames;
mod seeded;
mod stored;
mod survey;
mod truth;
mod verdict;

#[path = "../suite/generated"]
#[allow(dead_code, reason = "the suite uses the rest")]
mod generated {
    pub mod clean;
    pub mod dice;
    pub mod labels;
    pub mod summaries;
    pub mod table;
    pub mod values;
}

use std::path::{Path, PathBuf};
use std::{env, fs};

use rayon::prelude::*;

use crate::case::Case;
use crate::corrections::Corrections;
use crate::verdict::Verdict;

const CORRECTIONS: &str = "tests/answers/corrections.csv";

struct Release {
    commit: String,
    binary: PathBuf,
}

impl Release {
    fn at(path: &str) -> Self {
        let (_, commit) = path.rsplit_once('-').expect("a release's binary is named like rsstilt-COMMIT");
        Self { commit: commit.into(), binary: path.into() }
    }
}

/// The cases that come from one kind of file.
struct Source {
    name: &'static str,
    cases: Vec<Case>,
}

/// The files stay on disk until the next run, so that any command can be repeated.
fn sources() -> Vec<Source> {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("answers");
    if scratch.exists() {
        fs::remove_dir_all(&scratch).unwrap();
    }
    let folder = |name: &str| {
        let folder = scratch.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(&scratch).join(name);
        fs::create_dir_all(&folder).unwrap();
        folder
    };
    vec![
        Source { name: "test files", cases: stored::file_cases() },
        Source { name: "plans", cases: stored::planning_cases() },
        Source { name: "R's frames", cases: r_frames::cases(&folder("r")) },
        Source { name: "seeded tables", cases: seeded::cases(&folder("tables")) },
        Source { name: "seeded surveys", cases: survey::cases(&folder("surveys")) },
    ]
}

#[derive(Default)]
struct Tally {
    answers: usize,
    same: usize,
    now_true: usize,
    listed: usize,
    /// Tables with summary rows that are still misread: by 954843d's rules for such rows, or in another way than before.
    still_broken: usize,
    broken: usize,
}

/// Counts a release's verdicts, and prints each change that the list does not give.
fn review<'a>(
    release: &Release,
    verdicts: impl Iterator<Item = (&'a Case, &'a Verdict)>,
    corrections: &mut Corrections,
) -> Tally {
    let mut tally = Tally::default();
    for (case, verdict) in verdicts {
        match verdict {
            Verdict::Free => continue,
            Verdict::Same => tally.same += 1,
            Verdict::NowTrue => tally.now_true += 1,
            Verdict::Changed(differences) | Verdict::Inherited(differences) => {
                let unlisted = corrections.unlisted(&release.commit, &case.to_string(), differences);
                let was_broken = matches!(verdict, Verdict::Inherited(_))
                    || unlisted.iter().all(|difference| difference.field.starts_with(verdict::MISREAD));
                if unlisted.is_empty() {
                    tally.listed += 1;
                } else if was_broken && seeded::has_summary(case) {
                    tally.still_broken += 1;
                } else {
                    tally.broken += 1;
                    println!("{} {case}\n{}", release.binary.display(), difference::describe(&unlisted));
                }
            }
        }
        tally.answers += 1;
    }
    tally
}

#[test]
#[ignore = "needs the releases' binaries and R: run `make check-released`"]
fn released_answers_stand() {
    let paths = env::var("RSSTILT_RELEASES").expect("RSSTILT_RELEASES lists the releases' binaries");
    let releases: Vec<Release> = paths.split_whitespace().map(Release::at).collect();
    assert!(!releases.is_empty(), "RSSTILT_RELEASES names no binary");
    let today = env::var_os("RSSTILT_BINARY").map_or(env!("CARGO_BIN_EXE_rsstilt").into(), PathBuf::from);
    let mut corrections = Corrections::parse(&fs::read_to_string(CORRECTIONS).unwrap());

    let mut summary = vec![
        "release  files           commands answered  same  now true  listed  broken  still broken".into(),
    ];
    let mut broken = 0;
    for Source { name, cases } in sources() {
        let verdicts: Vec<Vec<Verdict>> =
            cases.par_iter().with_max_len(1).map(|case| verdict::of_each(case, &releases, &today)).collect();
        for (index, release) in releases.iter().enumerate() {
            let of_release = cases.iter().zip(verdicts.iter().map(|verdicts| &verdicts[index]));
            let tally = review(release, of_release, &mut corrections);
            assert!(tally.answers > 0, "{} answered nothing for the {name}", release.commit);
            broken += tally.broken;
            summary.push(format!(
                "{:<8} {name:<15} {:>8} {:>8} {:>5} {:>9} {:>7} {:>7} {:>13}",
                release.commit,
                cases.len(),
                tally.answers,
                tally.same,
                tally.now_true,
                tally.listed,
                tally.broken,
                tally.still_broken
            ));
        }
    }
    let idle: Vec<String> = releases.iter().flat_map(|release| corrections.idle(&release.commit)).collect();
    for entry in &idle {
        println!("{CORRECTIONS}, {entry} matches nothing");
    }
    println!("\n{}\n\nToday's binary is {}", summary.join("\n"), today.display());
    assert!(broken == 0, "{broken} answers changed, and {CORRECTIONS} does not say why");
    assert!(idle.is_empty(), "{CORRECTIONS} lists corrections that did not occur");
}
