//! The cells of measurements as numbers, under one decimal mark.

use anyhow::{Context, Result, bail, ensure};

use crate::foundation::error::Error;
use crate::foundation::limits::MAX_MAGNITUDE;
use crate::input::cells::cell::{Cell, Kind, Measured, Notation};
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::DecimalMark;
use crate::input::columns::marks::is_mark;
use crate::input::read_as::{ReadAs, as_argument, quoted};
use crate::input::sheet::Sheet;
use crate::input::words::{REMARK_NAMES, is_non_detect, is_non_detect_word, mentions, says_unmeasured};

pub const UNCALCULATED: &str = "the formulas have no saved values, since they were never calculated; open the \
                                workbook in a spreadsheet, recalculate it, and save it again";

impl Sheet {
    /// The numbers in these rows and columns, row by row; `None` is a missing value.
    pub fn numbers(
        &self,
        rows: &[usize],
        columns: &[usize],
        reading: &mut ReadAs,
    ) -> Result<Vec<Option<f64>>> {
        let mark = self.decimal_mark(rows, columns, reading)?;
        places(rows, columns).map(|(row, column)| self.read_number(row, column, mark)).collect()
    }

    /// The same for a sample's values, which may be non-detects: by their own text, or by the column of `marks`.
    pub fn measurements(
        &self,
        rows: &[usize],
        columns: &[usize],
        marks: Option<usize>,
        reading: &mut ReadAs,
    ) -> Result<Vec<Option<Measured>>> {
        let mark = self.decimal_mark(rows, columns, reading)?;
        let read = |(row, column)| {
            let cell = self.cell(row, column);
            let says_below = cell.kind == Kind::Text && is_non_detect(cell.text);
            let own_mark = marks.map(|marks| self.label(row, marks)).filter(|&cell| is_mark(cell));
            if says_below || own_mark.is_some() {
                // A mark like `<0.5` states the limit itself.
                let cell = own_mark.filter(|mark| mark.or_limit().is_number()).unwrap_or(cell);
                let place = || format!("row {}, column {}", self.number(row), self.title(column));
                return Ok(Some(Measured::Below(
                    limit(cell, mark, self.format.detection_limit).with_context(place)?,
                )));
            }
            Ok(self.read_number(row, column, mark)?.map(Measured::Value))
        };
        let measured = places(rows, columns).map(read).collect::<Result<_>>()?;
        let mut cells = places(rows, columns).map(|(row, column)| self.cell(row, column));
        if let Some(cell) = cells.find(|cell| cell.is_missing() && is_non_detect(cell.text)) {
            reading.warn(format!(
                "--missing leaves out {}, but a non-detect is a small value, so the results are biased upward; give \
                 --detection-limit in its place",
                quoted(cell.text)
            ));
        }
        Ok(measured)
    }

    fn decimal_mark(&self, rows: &[usize], columns: &[usize], reading: &mut ReadAs) -> Result<DecimalMark> {
        let mark = match self.clear_mark(rows, columns) {
            Some(mark) => mark,
            None => self.unclear_mark(rows, columns, reading)?,
        };
        reading.decimal = Some(mark);
        for &column in columns {
            self.check_split_decimals(rows, column, reading)?;
        }
        Ok(mark)
    }

    /// The stated mark, or that of the first cell which only one mark can read.
    pub fn clear_mark(&self, rows: &[usize], columns: &[usize]) -> Option<DecimalMark> {
        let shown = |(row, column)| match self.cell(row, column).or_limit().kind {
            Kind::Number(Notation::Only(mark)) => Some(mark),
            _ => None,
        };
        self.format.decimal.or_else(|| places(rows, columns).find_map(shown))
    }

    /// The mark where every number is whole or like `1,234`.
    fn unclear_mark(&self, rows: &[usize], columns: &[usize], reading: &mut ReadAs) -> Result<DecimalMark> {
        let with = |mark| {
            let is_unclear = |&(row, column): &(usize, usize)| {
                self.cell(row, column).or_limit().kind == Kind::Number(Notation::Unclear(mark))
            };
            let (row, column) = places(rows, columns).find(is_unclear)?;
            Some((mark, format!("{} in row {}", quoted(self.cell(row, column).text), self.number(row))))
        };
        let Some((mark, place)) = with(DecimalMark::Comma).or_else(|| with(DecimalMark::Point)) else {
            return Ok(DecimalMark::Point);
        };
        if reading.separator == Some(Delimiter::Semicolon) {
            reading
                .warn(format!("{place} is read with a decimal {mark}; use --decimal if it groups thousands"));
        } else if mark == DecimalMark::Comma {
            bail!(
                "the comma of {place} may mark decimals or group thousands; state --decimal comma or --decimal point"
            );
        }
        Ok(mark)
    }

    /// Between commas, an unquoted `7,9` becomes a whole number and a stray digit in the next column.
    fn check_split_decimals(&self, rows: &[usize], column: usize, reading: &mut ReadAs) -> Result<()> {
        let next = column + 1;
        let Some(header) = self.header.filter(|_| next < self.columns().len()) else { return Ok(()) };
        let has_mark = |&row: &usize| self.cell(row, column).text.contains(['.', ',']);
        let is_comma_separated = reading.separator == Some(Delimiter::Comma);
        if !is_comma_separated || self.format.decimal == Some(DecimalMark::Point) || rows.iter().any(has_mark)
        {
            return Ok(());
        }
        let is_split = |row: &usize| {
            self.cell(*row, column).or_limit().is_number() && self.cell(*row, next).whole().is_some()
        };
        let is_long = |row: &usize| self.grid.span(*row) > self.grid.span(header);
        let Some(&row) = rows.iter().find(|row| is_split(row)) else { return Ok(()) };
        // A remark is rarely a bare number, and no other column is blank wherever a row is short.
        let is_remark = mentions(self.name(next), REMARK_NAMES);
        let tracks_length = rows.iter().all(|row| is_split(row) == is_long(row));
        let problem = format!(
            "\"{},{}\" in row {} may be one number, split at its decimal comma into the columns {}; if so, write \
             decimal points or save the file with semicolons, and if not, give --decimal point",
            self.cell(row, column).text,
            self.cell(row, next).text,
            self.number(row),
            self.titles([column, next])
        );
        if tracks_length && (is_remark || !rows.iter().all(is_long)) {
            bail!(problem);
        }
        if is_remark && 2 * rows.iter().filter(|row| is_split(row)).count() > rows.len() {
            reading.warn(problem);
        }
        Ok(())
    }

    fn read_number(&self, row: usize, column: usize, mark: DecimalMark) -> Result<Option<f64>> {
        let cell = self.cell(row, column);
        let answer = cell.answer().filter(|_| self.format.takes_answers);
        match cell.number(mark).or(answer) {
            Some(number) if number.abs() <= MAX_MAGNITUDE => Ok(Some(number)),
            None if cell.is_missing() => Ok(None),
            _ => bail!("row {}, column {}: {}", self.number(row), self.title(column), why_not(cell, mark)),
        }
    }
}

/// The limit that a non-detect's cell states, or else the user's.
fn limit(cell: Cell, mark: DecimalMark, detection_limit: Option<f64>) -> Result<f64> {
    let own = cell.or_limit();
    match own.number(mark) {
        Some(limit) if limit > 0.0 && limit <= MAX_MAGNITUDE => return Ok(limit),
        // A marked non-detect may be written as 0.
        Some(0.0) if cell.is_number() => {}
        Some(_) => bail!("{} has no positive detection limit", quoted(cell.text)),
        None if own.is_number() => bail!(why_not(own, mark)),
        None => {
            let rest = cell.after_less_than().unwrap_or(cell.text);
            let states_no_limit = cell.is_missing() || rest.is_empty() || is_non_detect_word(rest);
            ensure!(states_no_limit, "the limit in {} is not a number", quoted(cell.text));
        }
    }
    detection_limit.with_context(|| {
            format!(
                "{} is a non-detect, which is a small value and not a missing one; give its limit with --detection-limit",
                quoted(cell.text)
            )
        })
}

/// A value that is written as text, with a decimal point: `7.5`, `<0.5`, or `ND` given a `detection_limit`.
/// `None` is a missing value.
///
/// # Errors
/// If the text is none of those.
///
/// ```
/// use rsstilt::data::{Measured, read_value};
///
/// assert_eq!(read_value("<0.5", None)?, Some(Measured::Below(0.5)));
/// assert!(read_value("ND", None).is_err());
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn read_value(text: &str, detection_limit: Option<f64>) -> Result<Option<Measured>, Error> {
    let cell = Cell::parse(text);
    if cell.is_missing() {
        return Ok(None);
    }
    if cell.or_limit().is_unclear() && text.contains(',') {
        return Err(Error::Data(format!(
            "the comma of {} may mark decimals or group thousands",
            quoted(text)
        )));
    }
    if is_non_detect(cell.text) {
        let limit = limit(cell, DecimalMark::Point, detection_limit)
            .map_err(|error| Error::Data(error.to_string()))?;
        return Ok(Some(Measured::Below(limit)));
    }
    let value = cell
        .number(DecimalMark::Point)
        .ok_or_else(|| Error::Data(format!("{} is not a number", quoted(text))))?;
    Ok(Some(Measured::Value(value)))
}

fn places<'a>(rows: &'a [usize], columns: &'a [usize]) -> impl Iterator<Item = (usize, usize)> + 'a {
    rows.iter().flat_map(move |&row| columns.iter().map(move |&column| (row, column)))
}

/// Why a cell is no measurement. `--missing` is advised only for words that say nothing of the
/// value, since leaving out the small or the large ones would bias every estimate.
fn why_not(cell: Cell, mark: DecimalMark) -> String {
    let problem = match cell.kind {
        Kind::Uncalculated => return UNCALCULATED.into(),
        Kind::Number(_) if cell.number(mark).is_some() => {
            format!("is beyond the limit of ±{MAX_MAGNITUDE:e}")
        }
        Kind::Number(_) => format!("is not a number with a decimal {mark}, the mark in use (see --decimal)"),
        Kind::NotFinite => "is not a finite number".into(),
        Kind::Date => "is a date, not a number".into(),
        Kind::Answer => {
            "is not a number; `proportion` and `compare` read a whole column of yes and no".into()
        }
        _ if is_non_detect(cell.text) => "is a non-detect, which only the values of a sample may be".into(),
        _ => "is not a number".into(),
    };
    let advice = if says_unmeasured(cell.text) {
        format!(
            "; if it means that nothing was measured, and not zero, give --missing={}",
            as_argument(cell.text)
        )
    } else {
        String::new()
    };
    format!("{} {problem}{advice}", quoted(cell.text))
}
