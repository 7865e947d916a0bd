//! What a row's words and numbers suggest. Neither says where the row stands.

use std::collections::{HashMap, HashSet};

use crate::input::body::arithmetic::{Claim, Match, shared_statistic};
use crate::input::body::place::Roles;
use crate::input::cells::cell::Kind;
use crate::input::cells::numbers::DecimalMark;
use crate::input::sheet::Sheet;
use crate::input::words::{REMARK_NAMES, SummaryWord, mentions, summary_word};

/// A label that names a summary.
#[derive(Clone, Copy)]
pub struct Word {
    pub column: usize,
    pub clarity: SummaryWord,
    /// Whether it recurs with the same rank, as a category does and a rank's summary does not.
    pub recurs: bool,
}

/// The rows so far that are plainly data.
#[derive(Default)]
pub struct Above {
    rows: Vec<usize>,
    /// Where those since the last summary start, and their total in the first measured column.
    group_start: usize,
    group_total: f64,
}

pub struct Signs<'a> {
    sheet: &'a Sheet,
    roles: Roles<'a>,
    mark: DecimalMark,
    /// By row.
    words: HashMap<usize, Vec<Word>>,
}

impl<'a> Signs<'a> {
    pub fn of(sheet: &'a Sheet, roles: Roles<'a>, mark: DecimalMark) -> Self {
        let mut signs = Self { sheet, roles, mark, words: HashMap::new() };
        // A remark may say "average" of a true row.
        for column in sheet.columns().filter(|&column| !mentions(sheet.name(column), REMARK_NAMES)).take(100)
        {
            signs.find_words(column);
        }
        signs
    }

    fn find_words(&mut self, column: usize) {
        let sheet = self.sheet;
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        let mut recurring = HashSet::new();
        for &row in &sheet.rows {
            let cell = sheet.label(row, column);
            let is_text = matches!(cell.kind, Kind::Text | Kind::Answer);
            let Some(clarity) = is_text.then(|| summary_word(cell.text)).flatten() else { continue };
            if !seen.insert((cell.text, self.rank(row))) {
                recurring.insert(cell.text);
            }
            found.push((row, clarity));
        }
        for (row, clarity) in found {
            let recurs = recurring.contains(sheet.label(row, column).text);
            self.words.entry(row).or_default().push(Word { column, clarity, recurs });
        }
    }

    pub fn rank(&self, row: usize) -> Option<&'a str> {
        self.roles.rank.map(|column| self.sheet.label(row, column).text)
    }

    pub fn words(&self, row: usize) -> impl Iterator<Item = Word> {
        self.words.get(&row).into_iter().flatten().copied()
    }

    /// The clearest word of the row that is not a category.
    pub fn word(&self, row: usize) -> Option<SummaryWord> {
        self.words(row).filter(|word| !word.recurs).map(|word| word.clarity).max()
    }

    /// How many of these rows come before a rank is repeated.
    pub fn ranks_in_turn<'r>(&self, rows: impl Iterator<Item = &'r usize>) -> usize {
        let mut seen = HashSet::new();
        rows.take_while(|&&row| seen.insert(self.rank(row))).count()
    }

    /// Whether the row would count: it has a value, and a rank if others do.
    pub fn is_whole_unit(&self, row: usize) -> bool {
        self.has_rank(row) && self.sheet.cell(row, self.roles.measured[0]).is_number()
    }

    pub fn has_rank(&self, row: usize) -> bool {
        self.roles.rank.is_none_or(|column| !self.sheet.label(row, column).is_missing())
    }

    fn first_number(&self, row: usize) -> f64 {
        let cell = self.sheet.cell(row, self.roles.measured[0]);
        cell.number(self.mark).or(cell.answer()).unwrap_or(0.0)
    }

    pub fn add(&self, above: &mut Above, row: usize, starts_group: bool) {
        if starts_group {
            above.group_start = above.rows.len();
            above.group_total = 0.0;
        }
        above.rows.push(row);
        above.group_total += self.first_number(row);
    }

    /// A cheap first look for a subtotal, which every row can afford.
    pub fn is_running_total(&self, row: usize, above: &Above) -> bool {
        let total = above.group_total;
        total != 0.0 && (self.first_number(row) - total).abs() <= 1e-6 * total.abs()
    }

    /// The best match of a row with those above it: all of them, or those since the last summary,
    /// and of either those of its rank.
    pub fn arithmetic(&self, row: usize, above: &Above) -> Option<Match> {
        let of_rank = |rows: &Vec<usize>| -> Vec<usize> {
            rows.iter().copied().filter(|&other| self.rank(other) == self.rank(row)).collect()
        };
        let mut pools = vec![above.rows.clone()];
        pools.extend((above.group_start > 0).then(|| above.rows[above.group_start..].to_vec()));
        if self.roles.rank.is_some() {
            pools.extend(pools.iter().map(of_rank).collect::<Vec<_>>());
        }
        let matched = |pool: &Vec<usize>| {
            let claim = |&column: &usize| {
                let others = pool.iter().map(|&other| self.sheet.cell(other, column));
                Claim::new(self.sheet.cell(row, column), others, self.mark)
            };
            shared_statistic(self.roles.measured.iter().filter_map(claim))
        };
        pools.iter().filter_map(matched).min_by(|a, b| a.chance.total_cmp(&b.chance))
    }

    /// The match of `rows` taken together, if each of them matches the same statistic.
    pub fn joint_arithmetic(&self, rows: &[usize], above: &Above) -> Option<Match> {
        let mut joint = self.arithmetic(*rows.first()?, above)?;
        for &row in &rows[1..] {
            joint.chance *=
                self.arithmetic(row, above).filter(|own| own.statistic == joint.statistic)?.chance;
        }
        Some(joint)
    }
}
