//! Warnings about what a file shows beyond its values, such as rows that are hidden or struck through.

use crate::foundation::caution::Code;
use crate::input::cells::grid::Mark;
use crate::input::read_as::{ReadAs, name_rows, rows_argument};
use crate::input::sheet::Sheet;

/// Warns of `rows` that the file hides, strikes through or comments out, or whose cells have a [`Mark`].
/// They are in ascending order, and `columns` were read.
pub fn warn_of_marked(sheet: &Sheet, rows: &[usize], columns: &[usize], reading: &mut ReadAs) {
    let markup = &sheet.grid.markup;
    let marked = |is_marked: &dyn Fn(usize) -> bool| -> Vec<usize> {
        rows.iter().filter(|&&row| is_marked(row)).map(|&row| sheet.number(row)).collect()
    };
    let hidden = marked(&|row| markup.hidden_rows.contains(&sheet.number(row)));
    let struck = marked(&|row| {
        let first = sheet.grid.filled(row).next().map(|(column, _)| column);
        columns.iter().copied().chain(first).any(|column| markup.has(Mark::Struck, sheet.number(row), column))
    });
    let mut commented =
        marked(&|row| sheet.cell(row, 0).text.starts_with('#') && !sheet.cell(row, 0).is_missing());
    // Ids may all be like `#12`.
    if 2 * commented.len() > rows.len() {
        commented.clear();
    }
    for (how, numbers) in
        [("hidden rows", hidden), ("rows struck through", struck), ("rows marked #", commented)]
    {
        if !numbers.is_empty() {
            reading.warn(
                Code::MarkedCells,
                format!(
                    "{how} are included: {}; if they are not data, give --drop-rows {}",
                    name_rows(&numbers, numbers.len()),
                    rows_argument(&numbers)
                ),
            );
        }
    }

    for (mark, doubt, advice) in [
        (
            Mark::ShownBelow,
            "numbers that their format shows with < are read as exact",
            "if they are non-detects, type the sign into the cells, like <2",
        ),
        (
            Mark::ShownAbove,
            "numbers that their format shows with > are read as exact",
            "if the true values are larger, so is the mean",
        ),
        (
            Mark::DoubtfulZero,
            "formulas that may never have been calculated are read as 0",
            "open the workbook in a spreadsheet, recalculate it, and save it again",
        ),
    ] {
        let numbers =
            marked(&|row| columns.iter().any(|&column| markup.has(mark, sheet.number(row), column)));
        if !numbers.is_empty() {
            reading.warn(
                Code::MarkedCells,
                format!("{doubt}: {}; {advice}", name_rows(&numbers, numbers.len())),
            );
        }
    }

    let is_hidden = |column: &usize| markup.hidden_columns.iter().any(|range| range.contains(column));
    if columns.iter().any(is_hidden) {
        let titles = sheet.titles(columns.iter().copied().filter(is_hidden));
        reading.warn(Code::MarkedCells, format!("hidden columns are included: {titles}"));
    }
}
