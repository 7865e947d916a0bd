//! Tables of results, as pivots with headings for people.

use anyhow::Result;

use crate::foundation::digits::{fixed, grouped};
use crate::render::frame::{Frame, Pivot};
use crate::render::table::{Align, Table};

/// A column's name, or a value in it, as the report writes it.
pub fn label(column: &str, value: &str) -> String {
    let sigma = |model: &str| value.strip_prefix(model).map(|sigma| format!("σ = {sigma}"));
    match (column, value) {
        ("", "delta") => "δ".into(),
        ("", name) => name[..1].to_uppercase() + &name[1..].replace('_', " "),
        ("method", name) => format!("`{name}`"),
        ("alternative", "less") => "lower tail".into(),
        ("alternative", "greater") => "upper tail".into(),
        ("ranking", _) => sigma("measurement-noise-")
            .or(sigma("ranking-noise-"))
            .or(sigma("noise-"))
            .unwrap_or(value.replace('-', " ")),
        _ => value.into(),
    }
}

/// A row for each combination of `index`, and a column for each of `on`: headings, or groups and
/// headings. Each cell is `show` of its entry in `values`.
pub fn pivot_table(
    frame: &Frame,
    index: &[&str],
    on: &[&str],
    values: &str,
    show: impl Fn(&str) -> String,
) -> Result<Table> {
    let Pivot { wide, spread } = frame.gathered(on[0])?.gathered(index[0])?.pivot(index, on, values)?;
    let mut table = with_label_headings(index);
    let mut columns = label_columns(&wide, index)?;
    let innermost = on.len() - 1;
    for column in spread {
        let group = if on.len() > 1 { label(on[0], &column.labels[0]) } else { String::new() };
        let heading = label(on[innermost], &column.labels[innermost]);
        table = table.column(&group, &heading, Align::Right);
        columns.push(wide.texts(&column.name)?.iter().map(|cell| show(cell)).collect());
    }
    push_rows(&mut table, &columns, index.len());
    Ok(table)
}

fn with_label_headings(names: &[&str]) -> Table {
    names.iter().fold(Table::default(), |table, name| table.column("", &label("", name), Align::Left))
}

fn label_columns(frame: &Frame, names: &[&str]) -> Result<Vec<Vec<String>>> {
    let column = |name: &&str| Ok(frame.texts(name)?.iter().map(|value| label(name, value)).collect());
    names.iter().map(column).collect()
}

/// Fills the table from its columns. Where several of them are labels, the first forms blocks.
fn push_rows(table: &mut Table, columns: &[Vec<String>], label_count: usize) {
    let height = columns.first().map_or(0, Vec::len);
    for row in 0..height {
        let cells = columns.iter().map(|column| column[row].clone());
        if label_count > 1 { table.push_in_block(cells) } else { table.push(cells) }
    }
}

/// Shows a number to so many decimals, and anything else as it is.
pub fn decimals(count: usize) -> impl Fn(&str) -> String {
    move |cell| cell.parse().map_or(cell.into(), |number| fixed(number, count))
}

/// A frame's column of numbers, and how a [`listing`] shows it.
pub struct NumberColumn {
    pub name: &'static str,
    pub heading: &'static str,
    pub decimals: usize,
}

/// The frame's rows as they are: `labels`, then `numbers`.
pub fn listing(frame: &Frame, labels: &[&str], numbers: &[NumberColumn]) -> Result<Table> {
    let mut table = with_label_headings(labels).numbers("", numbers.iter().map(|column| column.heading));
    let mut columns = label_columns(frame, labels)?;
    for column in numbers {
        let show = decimals(column.decimals);
        columns.push(frame.texts(column.name)?.iter().map(|cell| show(cell)).collect());
    }
    push_rows(&mut table, &columns, labels.len());
    Ok(table)
}

/// The rates to three decimals, with a bound on their Monte Carlo error and missing tilts.
pub fn rate_table(rates: &Frame, index: &[&str], on: &[&str]) -> Result<Table> {
    let mut table = pivot_table(rates, index, on, "rate", decimals(3))?;
    let no_tilt = match rates.greatest("no_tilt")? as usize {
        0 => "No sample lacked a tilt".to_owned(),
        most => format!("Samples without a tilt: at most {} in a cell", grouped(most)),
    };
    let replicates = grouped(rates.greatest("replicates")? as usize);
    table.note = format!(
        "{replicates} replicates a cell; Monte Carlo errors are at most {:.4}. {no_tilt}.",
        rates.greatest("mcse")?
    );
    Ok(table)
}
