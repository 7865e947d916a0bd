//! Which column each heading stands over.

use std::collections::HashSet;
use std::ops::Range;

use anyhow::{Result, bail, ensure};

use crate::input::cells::cell::Cell;
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::grid::Grid;
use crate::input::sample::ranks::holds_ranks;
use crate::input::sheet::header::{Header, SecondRow};
use crate::input::words::{
    CYCLE_WORDS, FRAME_SHEET_NAMES, LABEL_NAMES, LATER_FRAME_SHEET_NAMES, RANK_NAMES, RANK_WORDS, is_one_of,
};

/// One name for each column; blank where the header has none. A workbook has no `delimiter`.
pub fn column_names(grid: &Grid, header: &Header, delimiter: Option<Delimiter>) -> Result<Vec<String>> {
    let rows = header.first_data..grid.height();
    let widest = rows.clone().map(|row| grid.width(row)).max().unwrap_or(0);
    let Some(row) = header.row else {
        check_widths(grid, rows, widest, widest, delimiter)?;
        return Ok(vec![String::new(); widest]);
    };
    let mut names = headings(grid, row, header.second);
    // A top-up may be pasted under the sheet of an earlier release, whose header is shorter.
    if is_earlier_frame_sheet(names.iter().map(String::as_str))
        && widest == names.len() + LATER_FRAME_SHEET_NAMES.len()
    {
        let mut longer = rows.clone().filter(|&row| grid.width(row) > names.len());
        let is_top_up = |row: usize| {
            let set_size = grid.cell(row, names.len());
            grid.width(row) == widest
                && (set_size.text == LATER_FRAME_SHEET_NAMES[0] || set_size.whole() >= Some(2))
        };
        if longer.all(is_top_up) {
            names.extend(LATER_FRAME_SHEET_NAMES.map(String::from));
            return Ok(names);
        }
    }
    let span = grid.span(row);
    let is_one_short = span > 1 && widest == span + 1 && rows.clone().all(|row| grid.span(row) > span);
    if delimiter.is_some() && is_one_short {
        if has_row_names(grid, rows.clone(), &names) {
            names.insert(0, String::new());
        } else if rows.clone().all(|row| grid.width(row) == widest) {
            bail!(
                "every row has {widest} cells but the header has {span}, and the first column does not look \
                 like R's row names; give each column a heading, or if the file has decimal commas, save it \
                 with semicolons"
            );
        }
    }
    check_widths(grid, rows, names.len(), span, delimiter)?;
    Ok(names)
}

pub fn is_earlier_frame_sheet<'a>(headings: impl Iterator<Item = &'a str>) -> bool {
    headings.filter(|&name| name != "id").eq(FRAME_SHEET_NAMES.into_iter().filter(|&name| name != "id"))
}

/// The header's own cells, joined with those of its second row: `Rank` over `2` is `Rank 2`.
fn headings(grid: &Grid, row: usize, second: Option<SecondRow>) -> Vec<String> {
    let (stem, corner) = match second {
        Some(SecondRow::Spanning) => (grid.cell(row - 1, grid.width(row - 1) - 1), grid.cell(row - 1, 0)),
        Some(SecondRow::IndexName) => (grid.cell(row, 0), grid.cell(row + 1, 0)),
        Some(SecondRow::Units) | None => (Cell::BLANK, Cell::BLANK),
    };
    let has_stem = is_one_of(stem.text, RANK_WORDS) || is_one_of(stem.text, CYCLE_WORDS);
    let name = |column: usize| {
        let own = grid.cell(row, column);
        if column == 0 && (own.is_missing() || second == Some(SecondRow::IndexName)) && !corner.is_missing() {
            corner.text.to_owned()
        } else if has_stem && own.is_number() {
            format!("{} {}", stem.text, own.text)
        } else {
            own.text.trim_start_matches(['#', ' ']).to_owned()
        }
    };
    (0..grid.width(row)).map(name).collect()
}

/// R's `write.table` gives its row names, which are unique, no heading at all. The rival reading is
/// that the last column lacks one.
fn has_row_names(grid: &Grid, rows: Range<usize>, names: &[String]) -> bool {
    let column = |column: usize| rows.clone().map(move |row| grid.cell(row, column));
    let is_unique = |at: usize| column(at).map(|cell| cell.text).collect::<HashSet<_>>().len() == rows.len();
    if !is_unique(0) || column(0).any(Cell::is_fraction) {
        return false;
    }
    if is_one_of(&names[0], LABEL_NAMES) && !is_one_of(&names[0], &["ranker"]) {
        // The heading fits the first column, so it must fit the second too before it is moved there.
        return !column(1).any(Cell::is_fraction) && (is_unique(1) || is_one_of(&names[0], CYCLE_WORDS));
    }
    let counts = column(0).all(|cell| cell.whole().is_none_or(|number| number <= rows.len()));
    let rank = names.iter().position(|name| is_one_of(name, RANK_NAMES));
    let rank_fits_unmoved = rank.is_some_and(|rank| holds_ranks(column(rank)));
    counts || !rank_fits_unmoved
}

fn check_widths(
    grid: &Grid,
    rows: Range<usize>,
    named: usize,
    span: usize,
    delimiter: Option<Delimiter>,
) -> Result<()> {
    let Some(delimiter) = delimiter else { return Ok(()) };
    for row in rows {
        let number = grid.number(row);
        let width = grid.width(row);
        // A spreadsheet pads the header to cover notes in the margin; digits there are split numbers.
        let is_split = delimiter == Delimiter::Comma && grid.cell(row, named).whole().is_some();
        ensure!(
            width <= named || (width <= span && !is_split),
            "row {number} has {width} cells but the header has {named}; give each column a heading, or if the \
             header is another row, state it with --header-row; a file with decimal commas needs semicolons \
             between its cells, and --delimiter states any other separator"
        );
        ensure!(
            width == named || delimiter != Delimiter::Space,
            "row {number} has {width} of {named} cells, and spaces cannot show which is missing; write NA for \
             it, or state another separator with --delimiter"
        );
    }
    Ok(())
}
