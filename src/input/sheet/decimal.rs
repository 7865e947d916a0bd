//! The decimal mark of a table's measurements, which is settled once for all its rows.

use std::collections::HashMap;

use anyhow::{Result, bail};

use crate::foundation::caution::Code;
use crate::input::cells::cell::{Kind, Notation};
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::DecimalMark;
use crate::input::read_as::{ReadAs, quoted};
use crate::input::sheet::{Sheet, places};
use crate::input::words::{REMARK_NAMES, mentions};
use crate::numeric::math::{quantile, sorted};

/// Numbers like `1.125` are in doubt if, read as thousands, they would be so many times the table's others.
const IMPLAUSIBLE_RATIO: f64 = 300.0;
const ENOUGH_ROWS: usize = 100;

pub struct Decimals {
    common: DecimalMark,
    /// The rows of groups that have the other mark, as when files from two countries were joined.
    exceptions: HashMap<usize, DecimalMark>,
}

impl Decimals {
    pub fn of(&self, row: usize) -> DecimalMark {
        self.exceptions.get(&row).copied().unwrap_or(self.common)
    }
}

impl Sheet {
    pub fn decimals(&self, rows: &[usize], columns: &[usize], reading: &mut ReadAs) -> Result<Decimals> {
        let common = match self.clear_mark(rows, columns) {
            Some(mark) => mark,
            None => self.unclear_mark(rows, columns, reading)?,
        };
        reading.decimal = Some(common);
        for &column in columns {
            self.check_split_decimals(rows, column, reading)?;
        }
        let exceptions = self.exceptions(rows, columns, common, reading)?;
        let usual: Vec<usize> = rows.iter().copied().filter(|row| !exceptions.contains_key(row)).collect();
        let is_shown_elsewhere = self.shown_mark(rows, columns).is_none();
        let is_doubtful = self.format.decimal.is_none()
            && (is_shown_elsewhere || self.seem_decimal(&usual, rows, columns, common));
        if let Some(place) = self.first_unclear(&usual, columns, Some(common.other())).filter(|_| is_doubtful)
        {
            reading.warn(Code::DecimalMark, format!(
                "{place} is read as thousands, since other cells have a decimal {common}; if it has decimals too, write \
                 the whole table with one mark"
            ));
        }
        Ok(Decimals { common, exceptions })
    }

    /// The stated mark, or else that of these cells. Where that is in doubt, the rest of the table may show it.
    pub fn clear_mark(&self, rows: &[usize], columns: &[usize]) -> Option<DecimalMark> {
        self.shown_mark(rows, columns).or_else(|| {
            self.first_unclear(rows, columns, None)?;
            let twin = self.format.twin.as_deref().and_then(|name| self.column("--values", name).ok());
            let columns: Vec<usize> = columns.iter().copied().chain(twin).collect();
            // Rows that are set aside may be anything, but those that `--where` passes over are the same table.
            let is_passed_over =
                |row: &usize| self.rows.binary_search(row).is_err() && !self.format.drops(self.number(*row));
            let passed_over = (self.first_data..self.grid.height()).filter(is_passed_over);
            let all: Vec<usize> = rows.iter().copied().chain(passed_over).collect();
            let shown = self.shown_mark(&all, &columns)?;
            let is_alone = places(&all, &columns).all(|place| self.mark_at(place) != Some(shown.other()));
            (is_alone && !self.seem_decimal(rows, &all, &columns, shown)).then_some(shown)
        })
    }

    /// Whether the cells of `rows` that `mark` would read as thousands are, as decimals, of the size of those
    /// among `all` that show it.
    fn seem_decimal(&self, rows: &[usize], all: &[usize], columns: &[usize], mark: DecimalMark) -> bool {
        let median = |rows: &[usize], notation: Notation| {
            let cells = places(rows, columns).map(|(row, column)| self.cell(row, column).or_limit());
            let sizes =
                cells.filter(|cell| cell.kind == Kind::Number(notation)).filter_map(|cell| cell.number(mark));
            let sizes = sorted(sizes.map(f64::abs).collect());
            (!sizes.is_empty()).then(|| quantile(&sizes, 0.5))
        };
        median(rows, Notation::Unclear(mark.other())).is_some_and(|as_thousands| {
            median(all, Notation::Only(mark)).is_some_and(|others| as_thousands > IMPLAUSIBLE_RATIO * others)
        })
    }

    /// The stated mark, or that of the first cell which only one mark can read.
    pub fn shown_mark(&self, rows: &[usize], columns: &[usize]) -> Option<DecimalMark> {
        self.format.decimal.or_else(|| places(rows, columns).find_map(|place| self.mark_at(place)))
    }

    fn mark_at(&self, (row, column): (usize, usize)) -> Option<DecimalMark> {
        match self.cell(row, column).or_limit().kind {
            Kind::Number(Notation::Only(mark)) => Some(mark),
            _ => None,
        }
    }

    /// The first cell like `1,234`, in words. It has the mark `with`, if that is given.
    fn first_unclear(&self, rows: &[usize], columns: &[usize], with: Option<DecimalMark>) -> Option<String> {
        let is_unclear = |&(row, column): &(usize, usize)| match self.cell(row, column).or_limit().kind {
            Kind::Number(Notation::Unclear(own)) => with.is_none_or(|mark| mark == own),
            _ => false,
        };
        let (row, column) = places(rows, columns).find(is_unclear)?;
        Some(format!("{} in row {}", quoted(self.cell(row, column).text), self.number(row)))
    }

    /// The mark where every number is whole or like `1,234`.
    fn unclear_mark(&self, rows: &[usize], columns: &[usize], reading: &mut ReadAs) -> Result<DecimalMark> {
        let with = |mark| Some((mark, self.first_unclear(rows, columns, Some(mark))?));
        let Some((mark, place)) = with(DecimalMark::Comma).or_else(|| with(DecimalMark::Point)) else {
            return Ok(DecimalMark::Point);
        };
        let has_commas = |column: usize| {
            let commas = rows.iter().filter(|&&row| self.mark_at((row, column)) == Some(DecimalMark::Comma));
            2 * commas.count() > rows.len()
        };
        let is_semicolon = reading.separator == Some(Delimiter::Semicolon);
        if mark == DecimalMark::Comma && !is_semicolon {
            bail!(
                "the comma of {place} may mark decimals or group thousands; {}",
                self.caller()
                    .words("state --decimal comma or --decimal point", "convert the column to numbers")
            );
        }
        if is_semicolon || self.columns().any(has_commas) {
            reading.warn(
                Code::DecimalMark,
                format!(
                    "{place} is read with a decimal {mark}; {} if it groups thousands",
                    self.caller().words("use --decimal", "convert the column to numbers")
                ),
            );
        }
        Ok(mark)
    }

    fn exceptions(
        &self,
        rows: &[usize],
        columns: &[usize],
        common: DecimalMark,
        reading: &mut ReadAs,
    ) -> Result<HashMap<usize, DecimalMark>> {
        let groups = self.grouping(rows).groups;
        // The first cells that show the mark are enough to tell their size.
        let showing = places(rows, columns).filter(|&place| self.mark_at(place) == Some(common));
        let showing: Vec<usize> =
            showing.map(|(row, _)| row).take(if groups.is_empty() { 0 } else { ENOUGH_ROWS }).collect();
        let own_mark = |rows: &[usize]| {
            self.shown_mark(rows, columns)
                .or_else(|| self.seem_decimal(rows, &showing, columns, common).then(|| common.other()))
        };
        let shown: Vec<_> = groups.iter().map(|group| own_mark(&group.rows)).collect();
        let Some(odd) = shown.iter().position(|&mark| mark == Some(common.other())) else {
            return Ok(HashMap::new());
        };
        let problem = format!(
            "group {} has a decimal {}, and another a decimal {common}",
            quoted(&groups[odd].label),
            common.other()
        );
        let mut exceptions = HashMap::new();
        for (group, mark) in groups.iter().zip(shown) {
            // Where a table has both marks, only the common one is taken to be decimal unseen.
            if let (None, Some(place)) =
                (mark, self.first_unclear(&group.rows, columns, Some(common.other())))
            {
                bail!("{problem}, so {place} could have either; write the whole table with one mark");
            }
            exceptions.extend(group.rows.iter().filter_map(|&row| Some((row, mark?))));
        }
        reading.warn(Code::DecimalMark, format!("{problem}; each is read as it is written"));
        Ok(exceptions)
    }

    /// Between commas, an unquoted `7,9` becomes a whole number and a stray digit in the next column.
    fn check_split_decimals(&self, rows: &[usize], column: usize, reading: &mut ReadAs) -> Result<()> {
        let next = column + 1;
        let Some(header) = self.header.filter(|_| next < self.columns().len()) else { return Ok(()) };
        if reading.separator != Some(Delimiter::Comma) || self.format.decimal == Some(DecimalMark::Point) {
            return Ok(());
        }
        let has_mark = |row: &usize| self.cell(*row, column).text.contains(['.', ',']);
        let is_split = |row: &usize| {
            let digits = self.cell(*row, next);
            self.cell(*row, column).or_limit().is_number()
                && !has_mark(row)
                && digits.is_number()
                && digits.text.bytes().all(|byte| byte.is_ascii_digit())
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
        let is_doubtful = if rows.iter().any(has_mark) {
            // Among decimal points, the slip shows as the only numbers of the next column.
            rows.iter().all(|row| is_split(row) || !self.cell(*row, next).is_number())
        } else if tracks_length && (is_remark || !rows.iter().all(is_long)) {
            bail!(problem);
        } else {
            is_remark && 2 * rows.iter().filter(|row| is_split(row)).count() > rows.len()
        };
        if is_doubtful {
            reading.warn(Code::DecimalMark, problem);
        }
        Ok(())
    }
}
