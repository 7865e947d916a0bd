//! Tables in which every row is data.

use crate::generated::dice::Dice;
use crate::generated::labels::{id_column, label_columns};
use crate::generated::table::{Column, Dialect, Form, Role, Row, Table};
use crate::generated::values::Variable;

/// The columns that a form requires.
struct Core {
    columns: Vec<Column>,
    blocks: Vec<usize>,
}

pub fn clean_table(dice: &mut Dice, form: Form) -> Table {
    loop {
        let table = any_table(dice, form);
        // Too few or constant values are refused for a reason that is not the reader's.
        let groups = table.true_values();
        let varies = groups.iter().any(|values| values.iter().any(|value| *value != values[0]));
        if varies && groups.iter().all(|values| values.len() >= 2) {
            return table;
        }
    }
}

fn any_table(dice: &mut Dice, form: Form) -> Table {
    let variable = Variable::random(dice);
    let Core { mut columns, blocks } = match form {
        Form::Long => long(dice, &variable),
        Form::Wide => wide(dice, &variable),
        Form::Frame | Form::Population => units(dice, &variable),
    };
    for labels in label_columns(dice, &blocks) {
        let first_value = columns.iter().position(|column| column.role == Role::Value).unwrap();
        columns.insert(dice.pick(&[0, first_value, columns.len()]), labels);
    }
    let has_cycles = columns.iter().any(|column| column.role == Role::Cycle);
    if dice.chance(if has_cycles { 0.25 } else { 0.5 }) {
        columns.insert(0, id_column(dice, blocks.len()));
    }
    // In a lone column a blank cell is an empty line, and a decimal comma could be a separator.
    let is_lone_column = columns.len() == 1;
    if dice.chance(0.08) {
        let values = columns.iter_mut().rfind(|column| column.role == Role::Value).unwrap();
        let code = if is_lone_column { "NA" } else { dice.pick(&["", "NA"]) };
        values.cells[dice.between(0, blocks.len() - 1)] = code.into();
    }
    let dialect = if is_lone_column || dice.chance(0.4) {
        Dialect::Comma
    } else {
        dice.pick(&[Dialect::PaddedComma, Dialect::Tab, Dialect::SemicolonWithDecimalComma])
    };
    let rows = rows(dice, form, &blocks);
    Table { form, variable, dialect, columns, blocks, rows }
}

fn rows(dice: &mut Dice, form: Form, blocks: &[usize]) -> Vec<Row> {
    let has_gaps = dice.chance(0.2);
    let is_double_spaced = form == Form::Wide && dice.chance(0.5);
    let mut rows = vec![Row::Record(0)];
    for record in 1..blocks.len() {
        if has_gaps && (is_double_spaced || blocks[record] != blocks[record - 1]) {
            rows.push(Row::Gap);
        }
        rows.push(Row::Record(record));
    }
    rows
}

fn cycle_count(dice: &mut Dice) -> usize {
    if dice.chance(0.5) { dice.between(2, 5) } else { dice.between(6, 15) }
}

fn cycle_column(dice: &mut Dice, cycles: impl Iterator<Item = usize>) -> Option<Column> {
    let prefix = dice.pick(&["", "", "", "C", "Cycle "]);
    let heading = dice.pick(&["cycle", "cycle", "Cycle", "rep"]);
    let cells = cycles.map(|cycle| format!("{prefix}{cycle}"));
    dice.chance(0.5).then(|| Column::new(heading, Role::Cycle, cells))
}

fn long(dice: &mut Dice, variable: &Variable) -> Core {
    struct Unit {
        cycle: usize,
        rank: usize,
    }
    let set_size = dice.between(2, 5);
    let mut units: Vec<Unit> = (1..=cycle_count(dice))
        .flat_map(|cycle| (1..=set_size).map(move |rank| Unit { cycle, rank }))
        .collect();
    if dice.chance(0.25) {
        // An unbalanced design.
        units.retain(|unit| unit.cycle <= 2 || dice.chance(0.75));
    }
    if dice.chance(0.15) {
        dice.shuffle(&mut units);
    }
    let block: fn(&Unit) -> usize = if dice.chance(0.35) { |unit| unit.rank } else { |unit| unit.cycle };
    units.sort_by_key(block);

    let mut columns = Vec::from_iter(cycle_column(dice, units.iter().map(|unit| unit.cycle)));
    columns.push(Column::new(dice.pick(&["rank", "Rank"]), Role::Rank, units.iter().map(|unit| unit.rank)));
    let heading = dice.pick(&["value", "value", "y", "biomass"]);
    let values = units.iter().map(|unit| variable.ranked_cell(dice, unit.rank, set_size));
    columns.push(Column::new(heading, Role::Value, values));
    Core { columns, blocks: units.iter().map(block).collect() }
}

fn wide(dice: &mut Dice, variable: &Variable) -> Core {
    let set_size = dice.between(2, 5);
    let cycles = cycle_count(dice);
    let stem = dice.pick(&["rank", "Rank ", "r", "R"]);
    let mut columns = Vec::from_iter(cycle_column(dice, 1..=cycles));
    for rank in 1..=set_size {
        let values = (0..cycles).map(|_| variable.ranked_cell(dice, rank, set_size));
        columns.push(Column::new(&format!("{stem}{rank}"), Role::Value, values));
    }
    let block_size = dice.between(3, 5);
    Core { columns, blocks: (0..cycles).map(|cycle| cycle / block_size).collect() }
}

fn units(dice: &mut Dice, variable: &Variable) -> Core {
    let count = if dice.chance(0.5) { dice.between(10, 24) } else { dice.between(25, 150) };
    let heading = dice.pick(&["height", "cover", "stems"]);
    let mut columns = vec![Column::new(heading, Role::Value, (0..count).map(|_| variable.cell(dice.bell())))];
    if dice.chance(0.4) {
        let other = Variable::random(dice);
        columns.push(Column::new("yield", Role::Covariate, (0..count).map(|_| other.cell(dice.bell()))));
    }
    let block_size = dice.between(5, 20);
    Core { columns, blocks: (0..count).map(|unit| unit / block_size).collect() }
}
