//! Commands on the suite's seeded tables: every layout, with ties, labels, ids, gaps and summaries.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::case::{ANALYSES, Case, ESTIMATE, SAMPLE, SIMULATE};
use crate::generated::clean::clean_table;
use crate::generated::dice::{Dice, for_each_seed};
use crate::generated::summaries::{Shape, add_summary};
use crate::generated::table::{Form, Role, Row, Table};
use crate::truth::Truth;

const FILES: u64 = 400;
/// In the name of a file with a summary.
const SUMMARY: &str = "Summarised";

pub fn has_summary(case: &Case) -> bool {
    [SUMMARY, "MeanAndSd"].iter().any(|name| case.to_string().contains(name))
}

/// Names the file by its traits, which the list of corrections can match, and by a hash of its text.
pub fn save(folder: &Path, traits: &[String], text: &str) -> PathBuf {
    let hash: String = Sha256::digest(text)[..4].iter().map(|byte| format!("{byte:02x}")).collect();
    let file = folder.join(format!("{}-{hash}.csv", traits.join("-")));
    fs::write(&file, text).unwrap();
    file
}

pub fn cases(folder: &Path) -> Vec<Case> {
    for_each_seed(FILES, |dice| cases_of_one_table(dice, folder)).into_iter().flatten().collect()
}

fn cases_of_one_table(dice: &mut Dice, folder: &Path) -> Vec<Case> {
    let form = dice.pick(&Form::ALL);
    let mut table = clean_table(dice, form);
    let mut traits = vec![format!("{form:?}"), format!("{:?}", table.variable.scale)];
    if dice.chance(0.4) {
        let shape = Shape::random(dice, form);
        let language = add_summary(dice, &mut table, shape);
        traits.extend([SUMMARY.into(), format!("{shape:?}"), format!("{language:?}")]);
    }
    let file = save(folder, &traits, &table.to_string());
    let value = &table.columns[table.position(Role::Value).unwrap()].heading;
    let (cases, truth) = match form {
        Form::Long | Form::Wide => (
            vec![Case::on(&file, ESTIMATE), Case::on(&file, dice.pick(&ANALYSES))],
            Truth::Samples(vec![table.true_values()]),
        ),
        Form::Frame => (
            vec![Case::on(&file, &format!("{SAMPLE} --json")).with("--ranker", value)],
            lines_left_out(&table),
        ),
        Form::Population => (vec![Case::on(&file, SIMULATE).with("--value", value)], lines_left_out(&table)),
    };
    cases.into_iter().map(|case| case.knowing(truth.clone())).collect()
}

fn lines_left_out(table: &Table) -> Truth {
    let is_left_out = |row: &Row| match row {
        Row::Record(record) => table.lacks_a_value(*record),
        Row::Gap => false,
        Row::Heading(_) | Row::Summary(_) => true,
    };
    Truth::LinesLeftOut(
        (2..).zip(&table.rows).filter(|(_, row)| is_left_out(row)).map(|(line, _)| line).collect(),
    )
}
