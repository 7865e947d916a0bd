//! A column without a role that gives the values different units of measurement.

use crate::foundation::caution::Code;
use crate::input::cells::cell::Cell;
use crate::input::columns::headings::{named_column, words};
use crate::input::read_as::{ReadAs, quote_all};
use crate::input::sheet::{MAX_LABEL_COLUMNS, Sheet};
use crate::input::words::{is_one_of, is_unit};

const MOST_UNITS: usize = 8;

/// Warns of one of the `unused` columns that gives the `rows` different units of measurement.
pub fn warn_of_mixed_units(
    sheet: &Sheet,
    rows: &[usize],
    value: usize,
    unused: &[usize],
    reading: &mut ReadAs,
) {
    let body = sheet.with_rows(rows.to_vec());
    for &column in unused.iter().take(MAX_LABEL_COLUMNS) {
        let mut units = body.levels(column, MOST_UNITS + 1);
        units.retain(|unit| !Cell::parse(unit).is_missing());
        let spelling = |unit: &str| unit.to_lowercase().replace(['µ', 'μ'], "u").replace(' ', "");
        let differ = units.iter().any(|unit| spelling(unit) != spelling(units[0]));
        let is_headed =
            words(sheet.name(column)).iter().any(|word| is_one_of(word, &["unit", "units", "uom"]));
        // Without the heading, `S`, `M` and `L` are sizes.
        let is_telling = |unit: &&str| is_unit(Cell::parse(unit)) && (is_headed || unit.chars().count() > 1);
        let are_units = if is_headed {
            units.iter().filter(|unit| is_telling(unit) || unit.contains('/')).count() * 2 > units.len()
        } else {
            units.iter().all(is_telling)
        };
        if !(differ && are_units && units.len() <= MOST_UNITS) {
            continue;
        }
        if named_column(sheet, column, &sheet.analyte_columns(value)).is_none_or(|named| named == value) {
            reading.warn(Code::MixedUnits, format!(
                "column {} gives different units, {}, but the values are read as if in one; convert them, or choose \
                 rows{}",
                sheet.title(column),
                quote_all(units),
                sheet.caller().words(" with --where", "")
            ));
        }
    }
}
