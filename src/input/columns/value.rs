//! Which of a sheet's columns holds the measurements.

use anyhow::{Result, bail};

use crate::foundation::caution::Code;
use crate::input::cells::cell::{Cell, Kind};
use crate::input::read_as::ReadAs;
use crate::input::sheet::Sheet;
use crate::input::words::{
    LABEL_NAMES, REMARK_NAMES, VALUE_NAMES, is_non_detect, is_one_of, mentions, same_name,
};
use crate::numeric::math::{correlation, midranks};

/// Correlations with the rank: values under the first do not rise, and those over the second clearly do.
const NO_RISE: f64 = 0.25;
const CLEAR_RISE: f64 = 0.5;

impl Sheet {
    /// The columns that may hold data: neither row names nor labels nor empty margins.
    pub fn data_columns(&self) -> Vec<usize> {
        let mut used = vec![false; self.columns().len()];
        if self.header.is_none() {
            for (column, _) in self.rows.iter().flat_map(|&row| self.grid.filled(row)) {
                used[column] = true;
            }
        }
        let is_headed = |column| !self.name(column).is_empty() && !is_one_of(self.name(column), LABEL_NAMES);
        let is_free = |column| ![self.by, self.limits].contains(&Some(column));
        self.columns().filter(|&column| (used[column] || is_headed(column)) && is_free(column)).collect()
    }

    pub fn is_measurement(&self, cell: Cell) -> bool {
        cell.is_number() || (self.format.takes_answers && cell.kind == Kind::Answer)
    }

    /// As the lowest rank of a wide table may.
    pub fn holds_only_non_detects(&self, column: usize) -> bool {
        self.labels(column).all(|cell| cell.is_missing() || cell.is_non_detect_result())
    }

    /// Whether the column has numbers. Yes and no count only where it has no other word, since `N`
    /// and `F` are labels too.
    pub fn has_numbers(&self, column: usize) -> bool {
        let cells = || self.rows.iter().map(|&row| self.cell(row, column));
        let answers = || cells().filter(|&cell| self.is_measurement(cell)).count();
        let words = || cells().filter(|cell| cell.kind == Kind::Text).count();
        cells().any(Cell::is_number) || (self.format.takes_answers && answers() > 3 * words())
    }

    /// The column of measurements: the one stated, or conventionally named, or the only numeric one.
    pub fn value_column(
        &self,
        stated: Option<&str>,
        rank: Option<usize>,
        taken: &[usize],
        reading: &mut ReadAs,
    ) -> Result<usize> {
        if let Some(name) = stated {
            return self.column("--value", name);
        }
        let is_named = |column: &usize| is_one_of(self.name(*column), VALUE_NAMES);
        let filtered = self.filtered_columns();
        let mut free = self.data_columns();
        free.retain(|column| !taken.contains(column) && (!filtered.contains(column) || is_named(column)));
        let (numeric, other): (Vec<usize>, Vec<usize>) =
            free.iter().partition(|&&column| self.has_numbers(column));
        let named: Vec<usize> = free.iter().copied().filter(is_named).collect();
        let Some(candidates) = [&named, &numeric, &free].into_iter().find(|columns| !columns.is_empty())
        else {
            bail!(
                "no column of values was found among {}; name it with --value",
                self.titles(self.columns())
            );
        };
        let [column] = candidates[..] else {
            bail!(
                "the values could be in any of the columns {}; choose one with --value",
                self.titles(candidates.clone())
            );
        };

        if named.is_empty() && other.iter().any(|&other| other != column && self.may_hold_values(other)) {
            reading.warn(
                Code::ValueColumn,
                format!(
                    "the values are taken from column {}, the only one with numbers; see --value",
                    self.title(column)
                ),
            );
        } else if same_name(self.name(column), "y") && numeric.iter().any(|&rival| rival != column) {
            let likelier = rank.and_then(|rank| likelier_values(self, rank, column, &numeric));
            let doubt = likelier.map(|rival| {
                format!(", but it does not rise with the rank and column {} does", self.title(rival))
            });
            reading.warn(Code::ValueColumn, format!(
                "the values are taken from column {} by its name, from among the numeric columns {}{}; choose with --value",
                self.title(column),
                self.titles(numeric),
                doubt.unwrap_or_default()
            ));
        }
        Ok(column)
    }

    /// Whether a column without numbers may be the measurements: not yet filled in, typed with
    /// units, or all below a limit.
    fn may_hold_values(&self, column: usize) -> bool {
        let is_label = |cell: Cell| match cell.kind {
            Kind::Missing | Kind::Uncalculated => false,
            Kind::Text => !is_quantity(cell.text) && !is_non_detect(cell.text),
            _ => true,
        };
        let name = self.name(column);
        !mentions(name, REMARK_NAMES)
            && !mentions(name, &["date", "time"])
            && !self.labels(column).any(is_label)
    }
}

/// Whether a text is one number with a unit or a sign, like `12 g` or `$5`, and so no date or code.
fn is_quantity(text: &str) -> bool {
    let number =
        text.trim_start_matches(['~', '>', '$', '€', '£']).trim_end_matches(|c: char| !c.is_ascii_digit());
    Cell::parse(number.split(' ').next().unwrap_or("")).is_number() && number.matches(' ').count() <= 1
}

/// The one of the `rivals` that rises most with the ranks, if it clearly does and the column `value` does not.
fn likelier_values(sheet: &Sheet, rank: usize, value: usize, rivals: &[usize]) -> Option<usize> {
    let rise = |column: usize| {
        let pair = |&row: &usize| {
            sheet.label(row, rank).rough_number().zip(sheet.cell(row, column).or_limit().rough_number())
        };
        let (ranks, values): (Vec<f64>, Vec<f64>) = sheet.rows.iter().filter_map(pair).unzip();
        if ranks.len() < 3 { 0.0 } else { correlation(&ranks, &midranks(&values)) }
    };
    let best = rivals.iter().map(|&rival| (rival, rise(rival))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    (rise(value) < NO_RISE && best.1 > CLEAR_RISE).then_some(best.0)
}
