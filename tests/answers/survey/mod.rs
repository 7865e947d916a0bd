//! Commands on seeded surveys, in which sites, non-detects, extra columns, decimal marks and footers cross.

mod extras;

use std::path::Path;

use crate::case::{ANALYSES, COMPARE, Case, ESTIMATE};
use crate::generated::dice::{Dice, for_each_seed};
use crate::generated::summaries::{Shape, add_summary};
use crate::generated::table::{Column, Dialect, Form, Role, Row, Table};
use crate::generated::values::Variable;
use crate::seeded::save;
use crate::survey::extras::Extra;
use crate::truth::{Sample, Truth};

const FILES: u64 = 300;
const SITES: [&str; 2] = ["upland", "marsh"];

struct Unit {
    site: usize,
    rank: usize,
    /// As measured, even if it is below the limit.
    cell: String,
}

impl Unit {
    fn value(&self) -> f64 {
        self.cell.parse().unwrap()
    }
}

/// How the file shows a value below the limit.
#[derive(Clone, Copy, Debug, PartialEq)]
enum NonDetects {
    Measured,
    LessThan,
    Nd,
    /// The limit, beside a column of marks.
    Qualifier,
    /// The limit, beside a column of TRUE and FALSE. No flag names that column, so the limit is the value.
    Logical,
}

#[derive(Clone, Copy, Debug)]
enum Footer {
    Bare,
    Total,
    MeanAndSd,
    Signature,
}

struct Survey {
    form: Form,
    set_size: usize,
    site_count: usize,
    units: Vec<Unit>,
    non_detects: NonDetects,
    limit: f64,
}

impl Survey {
    fn random(dice: &mut Dice, variable: &Variable) -> Self {
        use NonDetects::*;
        let form = dice.pick(&[Form::Long, Form::Long, Form::Long, Form::Wide]);
        let set_size = dice.between(2, 4);
        let site_count = dice.between(1, SITES.len());
        let mut units = Vec::new();
        for site in 0..site_count {
            // Three decimals after a comma look like thousands, unless another site settles it.
            let has_three_decimals = site > 0 && dice.chance(0.3);
            for rank in (0..dice.between(3, 7)).flat_map(|_| 1..=set_size) {
                let mut unit = Unit { site, rank, cell: variable.ranked_cell(dice, rank, set_size) };
                if has_three_decimals {
                    unit.cell = format!("{:.3}", unit.value() + 1.0 + dice.bell().abs());
                }
                units.push(unit);
            }
        }
        let mut values: Vec<f64> = units.iter().map(Unit::value).collect();
        values.sort_by(f64::total_cmp);
        let limit = values[values.len() / 6].floor() + 1.0;
        let non_detects = match form {
            _ if limit > values[values.len() * 2 / 3] || dice.chance(0.4) => Measured,
            Form::Long => dice.pick(&[LessThan, Nd, Qualifier, Qualifier, Logical]),
            _ => dice.pick(&[LessThan, Nd]),
        };
        Self { form, set_size, site_count, units, non_detects, limit }
    }

    fn is_below_limit(&self, unit: &Unit) -> bool {
        self.non_detects != NonDetects::Measured && unit.value() < self.limit
    }

    fn cell(&self, unit: &Unit) -> String {
        match self.non_detects {
            _ if !self.is_below_limit(unit) => unit.cell.clone(),
            NonDetects::LessThan => format!("<{}", self.limit),
            NonDetects::Nd => "ND".into(),
            _ => self.limit.to_string(),
        }
    }

    fn true_value(&self, unit: &Unit) -> f64 {
        match self.non_detects {
            _ if !self.is_below_limit(unit) => unit.value(),
            NonDetects::Logical => self.limit,
            _ => self.limit / 2.0,
        }
    }

    /// The sample of one site, or of all together.
    fn sample(&self, site: Option<usize>) -> Sample {
        let of_site = self.units.iter().filter(|unit| site.is_none_or(|site| unit.site == site));
        let of_rank = |rank| of_site.clone().filter(move |unit| unit.rank == rank);
        (1..=self.set_size).map(|rank| of_rank(rank).map(|unit| self.true_value(unit)).collect()).collect()
    }

    /// The unit that starts each row.
    fn leaders(&self) -> Vec<&Unit> {
        self.units.iter().filter(|unit| self.form == Form::Long || unit.rank == 1).collect()
    }

    fn columns(&self, dice: &mut Dice, heading: &str) -> Vec<Column> {
        let mut columns = Vec::new();
        if self.site_count > 1 {
            columns.push(Column::new(
                "site",
                Role::Label,
                self.leaders().iter().map(|unit| SITES[unit.site]),
            ));
        }
        if self.form == Form::Wide {
            for rank in 1..=self.set_size {
                let cells = self.units.iter().filter(|unit| unit.rank == rank).map(|unit| self.cell(unit));
                columns.push(Column::new(&format!("rank{rank}"), Role::Value, cells));
            }
            return columns;
        }
        columns.push(Column::new("rank", Role::Rank, self.units.iter().map(|unit| unit.rank)));
        columns.push(Column::new(heading, Role::Value, self.units.iter().map(|unit| self.cell(unit))));
        let marks = |heading, below, above| {
            let cells = self.units.iter().map(|unit| if self.is_below_limit(unit) { below } else { above });
            Column::new(heading, Role::Label, cells)
        };
        match self.non_detects {
            NonDetects::Qualifier => {
                columns.push(marks(
                    dice.pick(&["qualifier", "flag", "remark"]),
                    dice.pick(&["<", "U", "ND"]),
                    "",
                ));
            }
            NonDetects::Logical => columns.push(marks("censored", "TRUE", "FALSE")),
            _ => {}
        }
        columns
    }
}

pub fn cases(folder: &Path) -> Vec<Case> {
    for_each_seed(FILES, |dice| cases_of_one_survey(dice, folder)).into_iter().flatten().collect()
}

fn text(dice: &mut Dice, mut table: Table, footer: Footer) -> String {
    match footer {
        Footer::Bare => {}
        Footer::Total => _ = add_summary(dice, &mut table, Shape::TotalRow),
        Footer::MeanAndSd => _ = add_summary(dice, &mut table, Shape::MeanAndSd),
        Footer::Signature => table.rows.extend([Row::Gap, Row::Heading("Entered by JK".into())]),
    }
    let has_decimal_commas = table.dialect == Dialect::Tab && dice.chance(0.5);
    if has_decimal_commas { table.to_string().replace('.', ",") } else { table.to_string() }
}

fn cases_of_one_survey(dice: &mut Dice, folder: &Path) -> Vec<Case> {
    let variable = Variable::random(dice);
    let survey = Survey::random(dice, &variable);
    let heading = dice.pick(&["value", "value", "result", "Pb"]);
    let extras = Extra::some(dice, survey.form);
    let footer = dice.pick(&[
        Footer::Bare,
        Footer::Bare,
        Footer::Bare,
        Footer::Total,
        Footer::MeanAndSd,
        Footer::Signature,
    ]);

    let mut columns = survey.columns(dice, heading);
    for extra in &extras {
        let position = dice.pick(&[0, columns.len(), columns.len()]);
        columns.splice(position..position, extra.columns(dice, &survey));
    }
    let blocks: Vec<usize> = survey.leaders().iter().map(|unit| unit.site).collect();
    let rows = (0..blocks.len()).map(Row::Record).collect();
    let dialect =
        dice.pick(&[Dialect::Comma, Dialect::PaddedComma, Dialect::Tab, Dialect::SemicolonWithDecimalComma]);
    let table = Table { form: survey.form, variable, dialect, columns, blocks, rows };
    let mut traits =
        vec![format!("{:?}", survey.form), format!("{:?}", survey.non_detects), format!("{footer:?}")];
    traits.extend(extras.iter().map(|extra| format!("{extra:?}")));
    let file = save(folder, &traits, &text(dice, table, footer));

    let mut flags = String::new();
    if survey.form == Form::Long && heading != "value" {
        flags += &format!(" --value {heading}");
    }
    if survey.non_detects == NonDetects::Nd {
        flags += &format!(" --detection-limit {}", survey.limit);
    }
    let case = |command: &str, samples: &[Option<usize>]| {
        let truth = Truth::Samples(samples.iter().map(|&site| survey.sample(site)).collect());
        Case::on(&file, &format!("{command}{flags}")).knowing(truth)
    };
    let mut cases = vec![case(ESTIMATE, &[None]), case(dice.pick(&ANALYSES), &[None])];
    for flags in extras.iter().filter_map(|extra| extra.flags()) {
        cases.push(case(&format!("{ESTIMATE} {flags}"), &[None]));
    }
    if survey.site_count > 1 {
        let each_site = [Some(0), Some(1)];
        let strata = case(ESTIMATE, &each_site).with("--by", "site");
        cases.push(if dice.chance(0.5) { strata.with("--sizes", "upland=120,marsh=300") } else { strata });
        cases.push(case(COMPARE, &each_site).with("--by", "site"));
        cases.push(case(ESTIMATE, &[Some(1)]).with("--where", "site=marsh"));
    }
    cases
}
