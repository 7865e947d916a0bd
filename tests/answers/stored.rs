//! Commands on the project's own files, and on none.

use std::fs;
use std::path::{Path, PathBuf};

use crate::case::{ANALYSES, COMPARE, Case, ESTIMATE, SAMPLE, SIMULATE};

const FOLDER: &str = "tests/data";
const NOT_TABLES: [&str; 3] = ["json", "md", "zip"];
/// A larger file gets one quick command.
const LARGE_BYTES: u64 = 50_000;

/// Every other file is estimated with each of these, so that a new one seldom needs a line in `OWN_FLAGS`.
const COMMON_FLAGS: [&str; 6] = [
    "",
    "--value 2",
    "--value 3",
    "--detection-limit 2",
    "--by site",
    "--by site --sizes upland=120,marsh=300",
];

/// A file, a command and the flags that it needs.
const OWN_FLAGS: &[(&str, &str, &str)] = &[
    ("analyses/a.csv", ESTIMATE, "--ranker ranker --ranker-mean 50"),
    ("analyses/b.csv", ESTIMATE, "--ranker ranker --ranker-mean 50"),
    ("analyses/b.csv", COMPARE, "tests/data/analyses/c.csv --method shape --resamples 99"),
    ("analyses/c.csv", ESTIMATE, "--ranker ranker --ranker-mean 50"),
    ("analyses/rankers.csv", ESTIMATE, "--other-ranks second,third"),
    ("misread/coordinates.csv", ESTIMATE, "--value biomass"),
    ("misread/counted-from-zero.csv", ESTIMATE, "--layout wide"),
    ("misread/duplicate-ids.csv", SAMPLE, "--ranker h"),
    ("misread/hidden-row.xlsx", ESTIMATE, "--drop-rows 17"),
    ("misread/minus-999.csv", ESTIMATE, "--missing -999"),
    ("misread/rep-column.csv", ESTIMATE, "--layout wide"),
    ("misread/total-row.csv", ESTIMATE, "--keep-rows 7"),
    ("misread/transposed.csv", ESTIMATE, "--layout transposed"),
    ("misread/two-sites.csv", ESTIMATE, "--where site=A"),
    ("misread/two-sites.csv", ESTIMATE, "--where site!=A"),
    ("misread/value-rank-rank.csv", ESTIMATE, "--value V1 --rank V2"),
    ("reading/blank-with-code.csv", ESTIMATE, "--value Result --detection-limit 2"),
    ("reading/blank-with-words.csv", ESTIMATE, "--value ResultMeasureValue --detection-limit 2"),
    ("reading/by-case.csv", ESTIMATE, "--where site=east"),
    ("reading/by-columns.csv", COMPARE, "--values treated,control"),
    ("reading/by-sheets.xlsx", COMPARE, "--sheets Sheet,west"),
    ("reading/by-sheets.xlsx", ESTIMATE, "--sheet west"),
    ("reading/censored-true.csv", ESTIMATE, "--marks AsCen=TRUE"),
    ("reading/cp1250-frame.csv", SAMPLE, "--ranker x --encoding windows-1250"),
    ("reading/dates.xlsx", COMPARE, "--by date"),
    ("reading/dates.xlsx", ESTIMATE, "--where date=2024-06-01"),
    ("reading/detected-zero.csv", ESTIMATE, "--value Lead --marks D_Lead=0"),
    ("reading/field.ods", ESTIMATE, "--where date=2024-06-03"),
    ("reading/fill-down-wide.csv", ESTIMATE, "--where site!=marsh"),
    ("reading/frame-aspect.csv", SAMPLE, "--ranker height"),
    ("reading/frame-aspect.csv", SAMPLE, "--by-eye"),
    ("reading/frame-total-unlabelled.csv", SAMPLE, "--ranker height"),
    ("reading/freq.csv", ESTIMATE, "--frequency count"),
    ("reading/ids-no-r.xlsx", SAMPLE, "--ranker x"),
    ("reading/p-by.csv", COMPARE, "--by site --value infected"),
    ("reading/pop-total-unlabelled.csv", SIMULATE, "--value mass"),
    ("reading/qualifier.csv", ESTIMATE, "--marks none"),
    ("reading/qualifier.csv", ESTIMATE, "--marks qualifier"),
    ("reading/row-limits.csv", ESTIMATE, "--value result --detection-limit RL"),
    ("reading/three-rankers.csv", ESTIMATE, "--rank rank1 --other-ranks rank2,rank3"),
    ("reading/treatment-N.csv", COMPARE, "--by treatment"),
];

const PLANNING: [&str; 12] = [
    "plan --sd 10 --correlation 0.7 --half-width 4",
    "plan --sd 10 --correlation 0.7 --delta 8 --cost-ratio 20",
    "plan --sd 10 --correlation 0.7 --delta 9 --two-samples --balanced",
    "plan --proportion 0.3 --correlation 0.6 --half-width 0.15",
    "plan --population exponential --correlation 0.9 --set-size 3 --total 24",
    "plan --pilot tests/data/unbalanced.csv --total 40 --top-up",
    "plan --population data/biomass.csv --value HHV --ranker carbon --set-size 3 --half-width 1.5",
    "simulate --population normal --design D1 --delta 0,0.3 --resamples 99",
    "simulate --population exponential --design 8,3,3 --ranking-noise 0.5 --resamples 99",
    "simulate --population logistic --design 3,3 --rule percentile --alternative less --resamples 99",
    "simulate --population lognormal --design 3,3,3 --measurement-noise 0.2 --resamples 99",
    "simulate --population data/biomass.csv --value HHV --ranker carbon --design 4,4 --resamples 99",
];

fn tables_under(folder: &Path) -> Vec<PathBuf> {
    let mut tables = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            tables.extend(tables_under(&path));
        } else if !path.extension().is_some_and(|ending| NOT_TABLES.iter().any(|other| ending == *other)) {
            tables.push(path);
        }
    }
    tables.sort();
    tables
}

pub fn file_cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for file in tables_under(Path::new(FOLDER)) {
        if fs::metadata(&file).unwrap().len() > LARGE_BYTES {
            cases.push(Case::on(&file, "test FILE --mu0 10 --method wt --json"));
            continue;
        }
        cases.extend(COMMON_FLAGS.map(|flags| Case::on(&file, &format!("{ESTIMATE} {flags}"))));
        cases.extend(ANALYSES.map(|analysis| Case::on(&file, analysis)));
        cases.push(Case::on(&file, "proportion FILE --json"));
        cases.push(Case::on(&file, COMPARE).with("--by", "site"));
    }
    for (name, command, flags) in OWN_FLAGS {
        let file = Path::new(FOLDER).join(name);
        assert!(file.exists(), "{name} has flags of its own, but is not in {FOLDER}");
        cases.push(Case::on(&file, &format!("{command} {flags}")));
    }
    cases
}

pub fn planning_cases() -> Vec<Case> {
    let mut cases = Vec::from(PLANNING.map(|words| Case::new(&format!("{words} --replicates 100 --json"))));
    cases.push(Case::new("sample --design 3,3,3"));
    cases.push(Case::new("sample data/biomass.csv --ranker carbon --value HHV --design 5,5,5"));
    cases
}
