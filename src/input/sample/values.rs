//! The cells of measurements as numbers and non-detects.

use anyhow::{Context, Result, bail, ensure};

use crate::foundation::caution::{Caller, Code};
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_MAGNITUDE;
use crate::input::cells::cell::{Cell, Kind, Measured};
use crate::input::cells::numbers::DecimalMark;
use crate::input::columns::marks::Marks;
use crate::input::format::DetectionLimit;
use crate::input::read_as::{ReadAs, as_argument, name_rows, quoted};
use crate::input::sheet::{Sheet, places};
use crate::input::words::{is_non_detect, is_non_detect_word, says_unmeasured};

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
        let decimals = self.decimals(rows, columns, reading)?;
        places(rows, columns).map(|(row, column)| self.read_number(row, column, decimals.of(row))).collect()
    }

    /// The same for a sample's values, which may be non-detects: by their own text, or by the `marks`.
    pub fn measurements(
        &self,
        rows: &[usize],
        columns: &[usize],
        marks: Option<&Marks>,
        reading: &mut ReadAs,
    ) -> Result<Vec<Option<Measured>>> {
        let decimals = self.decimals(rows, &[columns, self.limits.as_slice()].concat(), reading)?;
        let mut takes_limit = false;
        let mut overruled = Vec::new();
        let read = |(row, column)| {
            let cell = self.cell(row, column);
            let mark = decimals.of(row);
            let says_below = cell.kind == Kind::Text && is_non_detect(cell.text);
            let own_mark =
                marks.and_then(|marks| Some(self.label(row, marks.column)).filter(|&cell| marks.marks(cell)));
            if !says_below && own_mark.is_none() {
                return Ok(self.read_number(row, column, mark)?.map(Measured::Value));
            }
            // A mark like `<0.5` states the limit itself.
            let cell =
                own_mark.filter(|mark| !mark.is_number() && mark.or_limit().is_number()).unwrap_or(cell);
            let place = || format!("row {}, column {}", self.number(row), self.title(column));
            let own = own_limit(cell, mark, self.caller()).with_context(place)?;
            // A bare number may be a stand-in, such as half the limit, so a column of limits outweighs it.
            let gives_way = own.is_none() || (cell.is_number() && self.limits.is_some());
            let stated = if gives_way { self.stated_limit(row, mark)? } else { None };
            takes_limit |= stated.is_some();
            overruled.extend(stated.zip(own).filter(|(stated, own)| stated != own).map(|_| self.number(row)));
            let limit = stated.or(own).with_context(|| self.no_limit(cell)).with_context(place)?;
            Ok(Some(Measured::Below(limit)))
        };
        let measured = places(rows, columns).map(read).collect::<Result<_>>()?;
        if !takes_limit {
            self.warn_of_unused_limit(reading);
        }
        if !overruled.is_empty() {
            reading.warn(Code::DetectionLimit, format!(
                "in {} the number of a non-detect differs from its limit in the column of {}, which is used",
                name_rows(&overruled, overruled.len()),
                self.caller().reader_setting("detection_limit")
            ));
        }
        let mut cells = places(rows, columns).map(|(row, column)| self.cell(row, column));
        if let Some(cell) = cells.find(|cell| cell.is_missing() && is_non_detect(cell.text)) {
            reading.warn(Code::Marks, format!(
                "--missing leaves out {}, but a non-detect is a small value, so the results are biased upward; give \
                 --detection-limit in its place",
                quoted(cell.text)
            ));
        }
        Ok(measured)
    }

    /// The limit that the user gave for this row.
    fn stated_limit(&self, row: usize, mark: DecimalMark) -> Result<Option<f64>> {
        if let Some(DetectionLimit::Common(limit)) = self.format.detection_limit {
            return Ok(Some(limit));
        }
        let Some(column) = self.limits.filter(|&column| !self.label(row, column).is_missing()) else {
            return Ok(None);
        };
        let cell = self.label(row, column);
        let limit = cell.or_limit().number(mark).filter(|&limit| limit > 0.0 && limit <= MAX_MAGNITUDE);
        limit.map(Some).with_context(|| {
            let problem = if cell.is_number() && cell.number(mark).is_none() {
                why_not(cell, mark, self.caller())
            } else {
                format!("{} is no positive detection limit", quoted(cell.text))
            };
            format!("row {}, column {}: {problem}", self.number(row), self.title(column))
        })
    }

    fn no_limit(&self, cell: Cell) -> String {
        match self.limits {
            Some(column) => format!("the non-detect has no limit in column {}", self.title(column)),
            None => needs_limit(cell, self.caller()),
        }
    }

    /// The user expects non-detects, so they may have been missed.
    pub fn warn_of_unused_limit(&self, reading: &mut ReadAs) {
        if self.format.detection_limit.is_some() {
            let warning = format!(
                "{} was not used, since no non-detect lacks a limit of its own; if a column says which values are \
                 non-detects, name it with {}",
                self.caller().reader_setting("detection_limit"),
                self.caller().words("--marks COL=TEXT", "`below`")
            );
            reading.warn(Code::DetectionLimit, warning);
        }
    }

    fn read_number(&self, row: usize, column: usize, mark: DecimalMark) -> Result<Option<f64>> {
        let cell = self.cell(row, column);
        let answer = cell.answer().filter(|_| self.format.takes_answers);
        match cell.number(mark).or(answer) {
            Some(number) if number.abs() <= MAX_MAGNITUDE => Ok(Some(number)),
            None if cell.is_missing() => Ok(None),
            _ => bail!(
                "row {}, column {}: {}",
                self.number(row),
                self.title(column),
                why_not(cell, mark, self.caller())
            ),
        }
    }
}

/// The limit that a non-detect's cell states, if any.
fn own_limit(cell: Cell, mark: DecimalMark, caller: Caller) -> Result<Option<f64>> {
    let own = cell.or_limit();
    match own.number(mark) {
        Some(limit) if limit > 0.0 && limit <= MAX_MAGNITUDE => Ok(Some(limit)),
        // A marked non-detect may be written as 0.
        Some(0.0) if cell.is_number() => Ok(None),
        Some(_) => bail!("{} has no positive detection limit", quoted(cell.text)),
        None if own.is_number() => bail!(why_not(own, mark, caller)),
        None => {
            let rest = cell.after_less_than().unwrap_or(cell.text);
            let states_no_limit = cell.is_missing() || rest.is_empty() || is_non_detect_word(rest);
            ensure!(states_no_limit, "the limit in {} is not a number", quoted(cell.text));
            Ok(None)
        }
    }
}

fn needs_limit(cell: Cell, caller: Caller) -> String {
    format!(
        "{} is a non-detect, which is a small value and not a missing one; give its limit, or the column of limits, \
         with {}",
        if cell.text.is_empty() { "the blank value".into() } else { quoted(cell.text) },
        caller.reader_setting("detection_limit")
    )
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
        let own = own_limit(cell, DecimalMark::Point, Caller::Library)
            .map_err(|error| Error::Data(error.to_string()))?;
        let limit = own.or(detection_limit).ok_or_else(|| Error::Data(needs_limit(cell, Caller::Library)))?;
        return Ok(Some(Measured::Below(limit)));
    }
    let value = cell
        .number(DecimalMark::Point)
        .ok_or_else(|| Error::Data(format!("{} is not a number", quoted(text))))?;
    Ok(Some(Measured::Value(value)))
}

/// Why a cell is no measurement. `--missing` is advised only for words that say nothing of the
/// value, since leaving out the small or the large ones would bias every estimate.
fn why_not(cell: Cell, mark: DecimalMark, caller: Caller) -> String {
    let problem = match cell.kind {
        Kind::Uncalculated => return UNCALCULATED.into(),
        Kind::Number(_) if cell.number(mark).is_some() => {
            format!("is beyond the limit of ±{MAX_MAGNITUDE:e}")
        }
        Kind::Number(_) => format!(
            "is not a number with a decimal {mark}, the mark in use{}",
            caller.words(" (see --decimal)", "")
        ),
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
            "; if it means that nothing was measured, and not zero, {}",
            caller.words(format!("give --missing={}", as_argument(cell.text)), "make it a missing value")
        )
    } else {
        String::new()
    };
    format!("{} {problem}{advice}", quoted(cell.text))
}
