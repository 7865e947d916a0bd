//! Whether a sample is long, wide or transposed, where the user has not said.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use crate::foundation::caution::Code;
use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::cells::cell::Cell;
use crate::input::cells::numbers::{has_digit, numbered};
use crate::input::columns::wide::{
    is_counter, measured_columns, numbered_family, row_label_column, unexplained_columns,
};
use crate::input::format::{Layout, SampleColumns};
use crate::input::read_as::ReadAs;
use crate::input::sample::ranks::holds_ranks;
use crate::input::sheet::Sheet;
use crate::input::words::{
    CYCLE_WORDS, RANK_NAMES, RANK_WORDS, VALUE_NAMES, in_plain_order, is_one_of, mentions, same_name,
};
use crate::numeric::math::{correlation, midranks};

/// A correlation between place and value from which a table's rows or columns clearly rise.
const CLEAR_RISE: f64 = 0.6;
/// By this much the one correlation clearly exceeds the other.
const CLEAR_LEAD: f64 = 0.4;

pub fn infer_layout(sheet: &Sheet, stated: &SampleColumns, reading: &mut ReadAs) -> Result<Layout> {
    let names_a_column = stated.rank.is_some() || stated.value.is_some() || stated.frequency.is_some();
    if names_a_column || !stated.other_ranks.is_empty() {
        return Ok(Layout::Long);
    }
    let family = numbered_family(sheet);
    let stem_says = |words| family.as_ref().is_some_and(|family| mentions(&family.stem, words));
    if let Some(&column) = sheet.called(RANK_NAMES).first() {
        let once_each = sheet.levels(column, MAX_SET_SIZE + 1).len() == sheet.rows.len();
        let is_transposed = once_each && family.is_some() && sheet.called(VALUE_NAMES).is_empty();
        return Ok(if is_transposed { Layout::Transposed } else { Layout::Long });
    }

    let columns = measured_columns(sheet);
    let headings: Vec<&str> = columns.iter().map(|&column| sheet.name(column)).collect();
    let label_column = row_label_column(sheet, &columns);
    let mut row_labels = label_column.map_or(Vec::new(), |column| sheet.levels(column, MAX_SET_SIZE + 20));
    let rows_in_plain_order = row_labels.len() == sheet.rows.len() && in_plain_order(&row_labels).is_some();
    row_labels.retain(|label| numbered(label).is_some());
    let rows_say = |words| {
        label_column.is_some_and(|column| mentions(sheet.name(column), words))
            || (row_labels.len() >= 2 && row_labels.iter().all(|label| mentions(label, words)))
    };
    let is_ordered = |name: &&str| stated.rank_order.iter().any(|own| same_name(own, name));
    let headings_name_ranks =
        headings.len() >= 2 && (in_plain_order(&headings).is_some() || headings.iter().any(is_ordered));
    let says_rank = family
        .as_ref()
        .is_some_and(|family| is_one_of(family.stem.trim_matches(|c: char| !c.is_alphabetic()), &["rank"]));
    if let Some(family) = family.as_ref().filter(|family| mentions(&family.stem, RANK_WORDS)) {
        check_not_rankers(sheet, &family.columns)?;
    }
    if let Some(layout) = by_letters(sheet, &columns, &headings, &row_labels, reading) {
        return Ok(layout);
    }
    if says_rank || headings_name_ranks || (stem_says(RANK_WORDS) && !rows_say(&["rank"])) {
        return Ok(Layout::Wide);
    }
    let rows_once_each =
        label_column.is_some_and(|column| sheet.levels(column, MAX_SET_SIZE + 20).len() == sheet.rows.len());
    if columns.len() >= 2 && rows_once_each && (rows_say(RANK_WORDS) || rows_in_plain_order) {
        return Ok(Layout::Transposed);
    }

    let are_numbered = family.as_ref().is_some_and(|family| family.columns == columns);
    // Whole numbers that count up or recur are labels, if the other columns are not whole.
    let is_label = |&column: &usize| {
        is_counter(sheet, column) || holds_ranks(sheet.labels(column).filter(|cell| !cell.is_missing()))
    };
    let has_fractions = |&column: &usize| sheet.labels(column).any(Cell::is_fraction);
    let has_labels = columns.iter().any(is_label) && columns.iter().any(has_fractions);
    if stated.is_meant_wide && are_numbered && !has_labels && !stem_says(CYCLE_WORDS) {
        return Ok(Layout::Wide);
    }
    if let Some(layout) = long_or_refusal(sheet, &columns)? {
        return Ok(layout);
    }
    let says_nothing_else = unexplained_columns(sheet, &[]) == columns
        && !headings.iter().any(|heading| mentions(heading, RANK_NAMES) || has_digit(heading));
    if stated.is_meant_wide && says_nothing_else && !stem_says(CYCLE_WORDS) {
        return Ok(Layout::Wide);
    }
    let Rises { across, down } = rises(sheet, &columns);
    let if_wide = "--layout wide if each column is a rank";
    let if_transposed = "--layout transposed if each row is a rank";
    if stem_says(CYCLE_WORDS) && down > across {
        return Ok(Layout::Transposed);
    }
    if stem_says(CYCLE_WORDS)
        || (down >= CLEAR_RISE && down > across && !rows_say(CYCLE_WORDS) && sheet.rows.len() <= MAX_SET_SIZE)
    {
        bail!(
            "the ranks may run down the rows and not across the columns{}",
            sheet.caller().words(format!("; give {if_transposed}, or {if_wide}"), "")
        );
    }
    let Some(family) = family.map(|family| family.columns).filter(|family| *family == columns) else {
        bail!(
            "no column is called rank among {}{}",
            sheet.titles(sheet.columns()),
            sheet.caller().words(format!("; name it with --rank, or give {if_wide}"), "")
        );
    };
    let is_whole =
        |&column: &usize| sheet.labels(column).all(|cell| cell.text.is_empty() || cell.whole().is_some());
    ensure!(
        !is_counter(sheet, family[0]) || family.iter().all(is_whole),
        "column {} counts the rows, so it is no rank; head it \"cycle\", and the ranks \"rank1\", \"rank2\" and so on",
        sheet.title(family[0])
    );
    let may_be_data = |&header: &usize| {
        sheet.columns().len() == family.len()
            && sheet.grid.cells(header).all(Cell::is_number)
            && family.iter().all(is_whole)
    };
    if let Some(header) = sheet.header.filter(may_be_data).filter(|_| sheet.format.header_row.is_none()) {
        reading.warn(
            Code::Layout,
            format!(
                "row {} counts up, so it is read as a header of ranks; if it is data, give --header-row 0",
                sheet.number(header)
            ),
        );
    }
    Ok(Layout::Wide)
}

/// Columns like `rank1` and `rank2` that hold ranks themselves, beside the values, are several rankers'.
fn check_not_rankers(sheet: &Sheet, family: &[usize]) -> Result<()> {
    let present = |column: usize| sheet.labels(column).filter(|cell| !cell.is_missing());
    let highest =
        |&column: &usize| present(column).map(Cell::whole).collect::<Option<Vec<_>>>()?.into_iter().max();
    let others = unexplained_columns(sheet, family);
    let is_named = |&column: &usize| is_one_of(sheet.name(column), VALUE_NAMES);
    let Some(value) = others.iter().copied().find(is_named).or(others.first().copied()) else {
        return Ok(());
    };
    // The lowest rank of a wide table of scores is not as often high as low.
    let is_plain = holds_ranks(present(family[0]))
        && family.iter().all(|column| highest(column).is_some() && highest(column) <= highest(&family[0]))
        && (is_named(&value) || (is_balanced(sheet, family[0]) && present(value).any(Cell::is_fraction)));
    let others: Vec<String> = family[1..].iter().map(|&column| sheet.argument(column)).collect();
    let flags = format!(
        "; name the ranker who chose the units, as in --rank {} --value {} (`estimate` also takes --other-ranks {}), \
         or give --layout wide if each column is a rank",
        sheet.argument(family[0]),
        sheet.argument(value),
        others.join(",")
    );
    ensure!(
        !is_plain,
        "the columns {} hold ranks, and not values{}",
        sheet.titles(family.iter().copied()),
        sheet.caller().words(flags, "")
    );
    Ok(())
}

/// Whether each label of the column is as frequent as any other.
fn is_balanced(sheet: &Sheet, column: usize) -> bool {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for cell in sheet.labels(column).filter(|cell| !cell.is_missing()) {
        *counts.entry(cell.text).or_default() += 1;
    }
    counts.values().min() == counts.values().max()
}

/// The layout of a table labelled with r one way and m the other. Most books count ranks by r, but the R package
/// RSSampling counts cycles by it, so the letters say nothing and the values must.
fn by_letters(
    sheet: &Sheet,
    columns: &[usize],
    headings: &[&str],
    row_labels: &[&str],
    reading: &mut ReadAs,
) -> Option<Layout> {
    let all_say =
        |labels: &[&str], letter| labels.len() >= 2 && labels.iter().all(|label| mentions(label, &[letter]));
    let by_books = if all_say(headings, "r") && all_say(row_labels, "m") {
        Layout::Wide
    } else if all_say(headings, "m") && all_say(row_labels, "r") && row_labels.len() == sheet.rows.len() {
        Layout::Transposed
    } else {
        return None;
    };
    let Rises { across, down } = rises(sheet, columns);
    let by_values = if across > down { Layout::Wide } else { Layout::Transposed };
    let is_clear = (across - down).abs() >= CLEAR_LEAD;
    let is_as_the_package_writes = by_books == Layout::Transposed && headings[0].starts_with("m = ");
    let layout = if is_clear || is_as_the_package_writes { by_values } else { by_books };
    if !is_clear || (layout != by_books && !is_as_the_package_writes) {
        reading.warn(
            Code::Layout,
            format!(
                "either r or m may count the ranks, and each {} is read as one; {} settles it",
                if layout == Layout::Wide { "column" } else { "row" },
                sheet.caller().words(
                    "--layout wide or --layout transposed",
                    "a matrix without names, with a column for each rank,"
                )
            ),
        );
    }
    Some(layout)
}

/// Where some of the `columns` look like ranks, the table is long or else unclear.
fn long_or_refusal(sheet: &Sheet, columns: &[usize]) -> Result<Option<Layout>> {
    let present = |column: usize| sheet.labels(column).filter(|cell| !cell.is_missing());
    let (ranks, others): (Vec<usize>, Vec<usize>) =
        columns.iter().partition(|&&column| holds_ranks(present(column)));
    if ranks.is_empty() {
        return Ok(None);
    }
    if sheet.header.is_none() && columns.len() == 2 {
        return Ok(Some(Layout::Long));
    }
    // Counts and scores look like ranks too, but are neither sorted nor equally frequent.
    let all_whole = columns.iter().all(|&column| present(column).all(|cell| cell.whole().is_some()));
    let is_planned =
        |&column: &usize| is_balanced(sheet, column) || present(column).map(Cell::whole).is_sorted();
    if all_whole && columns.len() > 2 && !ranks.iter().any(is_planned) && numbered_family(sheet).is_some() {
        return Ok(None);
    }
    let value = if let [value] = others[..] { sheet.argument(value) } else { "COL".into() };
    let rank = if let [rank] = ranks[..] { sheet.argument(rank) } else { "COL".into() };
    let wide = if all_whole { ", or --layout wide if each column is a rank" } else { "" };
    bail!(
        "no column is called rank, but there seem to be ranks in column {}{}",
        sheet.titles(ranks),
        sheet.caller().words(format!("; give --rank {rank} --value {value}{wide}"), "")
    )
}

/// The correlation of the values with their place across the columns, and down the rows.
struct Rises {
    across: f64,
    down: f64,
}

fn rises(sheet: &Sheet, columns: &[usize]) -> Rises {
    let mut places_across = Vec::new();
    let mut places_down = Vec::new();
    let mut values = Vec::new();
    for (down, &row) in sheet.rows.iter().take(MAX_SET_SIZE).enumerate() {
        for (across, &column) in columns.iter().enumerate() {
            if let Some(value) = sheet.cell(row, column).or_limit().rough_number() {
                places_across.push(across as f64);
                places_down.push(down as f64);
                values.push(value);
            }
        }
    }
    // Positions in sorted order keep a row of totals from deciding.
    let order = midranks(&values);
    Rises { across: correlation(&places_across, &order), down: correlation(&places_down, &order) }
}
