//! One pass down a table, which gathers each row's evidence and records its verdict.

use std::collections::{HashMap, HashSet};
use std::mem::{Discriminant, discriminant};

use crate::input::body::arithmetic::{Match, Statistic};
use crate::input::body::findings::Findings;
use crate::input::body::place::{Place, Roles, Structure};
use crate::input::body::signs::{Above, Signs};
use crate::input::body::verdict::{Evidence, Verdict, verdict};
use crate::input::cells::numbers::DecimalMark;
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::Grouping;
use crate::input::words::{CYCLE_WORDS, SummaryWord, mentions, names_only_a_summary, same_name};

/// A trial of arithmetic reads all the rows above, so a long file gets only so many rows' worth of
/// them before its last rows.
const ARITHMETIC_BUDGET: usize = 5_000_000;
/// Where an unlabelled summary stands.
const LAST_ROWS: usize = 3;

struct Walk<'a> {
    sheet: &'a Sheet,
    signs: Signs<'a>,
    /// How many runs of rows there are in each kind of place. Each is a chance to match by luck.
    runs: HashMap<Discriminant<Place>, usize>,
    trials: usize,
    above: Above,
    /// The row before this one, if it is or may be a summary.
    suspect: Option<usize>,
    last_verdict: Verdict,
    /// The kinds of place and statistic of all such rows.
    precedents: Vec<(Discriminant<Place>, Statistic)>,
    found: Findings,
}

pub fn walk(sheet: &Sheet, roles: Roles, grouping: &Grouping, mark: DecimalMark) -> Findings {
    let places = Structure::of(sheet, roles, grouping).places();
    let mut walk = Walk {
        sheet,
        signs: Signs::of(sheet, roles, mark),
        runs: HashMap::new(),
        trials: ARITHMETIC_BUDGET / sheet.rows.len(),
        above: Above::default(),
        suspect: None,
        last_verdict: Verdict::Data,
        precedents: Vec::new(),
        found: Findings::default(),
    };
    for run in places.chunk_by(|a, b| a == b) {
        *walk.runs.entry(discriminant(&run[0])).or_default() += 1;
    }
    let mut rest = &sheet.rows[..];
    for run in places.chunk_by(|a, b| a == b) {
        let rows;
        (rows, rest) = rest.split_at(run.len());
        match run[0] {
            Place::RepeatedHeader => walk.found.repeated_headers.extend(rows),
            Place::Heading => walk.found.headings.extend(rows),
            place => walk.judge(rows, place),
        }
    }
    walk.found
}

impl Walk<'_> {
    /// Judges consecutive rows that have the same place.
    fn judge(&mut self, rows: &[usize], run_place: Place) {
        let is_declared_block = self.is_summary_block(rows, run_place);
        let last_ranks = self.signs.ranks_in_turn(self.sheet.rows.iter().rev());
        let is_keyless_footer = run_place == Place::BlankKey
            && self.runs[&discriminant(&run_place)] == 1
            && self.rows_after(rows[0], last_ranks.max(LAST_ROWS)) == Some(rows.len() - 1)
            && rows.iter().all(|&row| self.signs.is_whole_unit(row));
        let mut place = run_place;
        let mut block: Option<RankBlock> = None;
        for (at, &row) in rows.iter().enumerate() {
            let from_end = self.rows_after(row, last_ranks.max(LAST_ROWS));
            let may_start_block =
                (at == 0 && place != Place::Body) || from_end.is_some_and(|after| after + 1 == last_ranks);
            if may_start_block && block.is_none_or(|block| at >= block.end) {
                block = self.rank_block(rows, at);
            }
            let of_block = block.filter(|block| at < block.end).map(|block| block.found);
            let arithmetic = of_block.or_else(|| self.own_arithmetic(row, place, from_end));
            let kind = arithmetic
                .filter(|_| place != Place::Body)
                .map(|found| (discriminant(&place), found.statistic));
            let evidence = Evidence {
                declared: is_declared_block.then_some(SummaryWord::Plain).or(self.word_in_key(row, place)),
                word: self.signs.word(row),
                arithmetic,
                follows_summary: self.follows_summary(row, from_end.is_some()),
                has_precedent: kind.is_some_and(|kind| self.precedents.contains(&kind)),
                rows_after: from_end,
                is_keyless_footer,
            };
            let is_kept = self.sheet.format.keeps(self.sheet.number(row));
            let verdict = if is_kept { Verdict::Data } else { self.verdict(place, evidence) };
            let verdict = if verdict != Verdict::Data && self.is_only_warned_of(row, place) {
                Verdict::Doubtful
            } else {
                verdict
            };
            self.last_verdict = verdict;
            self.found.record(row, verdict, evidence);
            if verdict != Verdict::Data {
                self.suspect = Some(row);
                self.precedents.extend(kind);
                continue;
            }
            if self.is_unexplained(run_place) {
                self.found.unexplained.push(row);
            }
            let starts_group = self.suspect.take().is_some();
            self.signs.add(&mut self.above, row, starts_group);
            // A block that starts with data is more of the body.
            if matches!(place, Place::BeyondGap(_) | Place::UnderHeading(_)) {
                place = Place::Body;
            }
        }
    }

    /// In a data frame, a column that the call does not name cannot remove a unit, unless it is that of the cycles.
    fn is_only_warned_of(&self, row: usize, place: Place) -> bool {
        let is_by_cycle =
            matches!(place, Place::BrokenKey(column) if same_name(self.sheet.name(column), "cycle"));
        self.sheet.format.keeps_ranked_rows && self.signs.has_rank(row) && !is_by_cycle
    }

    /// A row that is only in doubt cannot be what removes the next.
    fn verdict(&self, place: Place, evidence: Evidence) -> Verdict {
        let alone = verdict(place, Evidence { follows_summary: false, ..evidence });
        match verdict(place, evidence) {
            Verdict::Summary if self.last_verdict == Verdict::Doubtful && alone != Verdict::Summary => {
                Verdict::Doubtful
            }
            found => found,
        }
    }

    /// Among the last rows, one that the user dropped counts too: dropping a mean must not turn the
    /// standard deviation under it into data.
    fn follows_summary(&self, row: usize, is_among_last: bool) -> bool {
        let previous = self.sheet.number(row).saturating_sub(1);
        self.suspect.is_some_and(|suspect| self.sheet.number(suspect) == previous)
            || (is_among_last && self.sheet.format.drops(previous))
    }

    /// How many rows follow this one, if it is among the last `few`.
    fn rows_after(&self, row: usize, few: usize) -> Option<usize> {
        self.sheet.rows.iter().rev().take(few).position(|&last| last == row)
    }

    fn own_arithmetic(&mut self, row: usize, place: Place, from_end: Option<usize>) -> Option<Match> {
        let is_last = from_end.is_some_and(|after| after < LAST_ROWS);
        let draws_attention = place != Place::Body
            || self.suspect.is_some()
            || self.signs.words(row).any(|word| word.clarity == SummaryWord::Plain)
            || self.signs.is_running_total(row, &self.above);
        if !(is_last || (draws_attention && self.may_try())) {
            return None;
        }
        let found = self.signs.arithmetic(row, &self.above)?;
        let chances = if place == Place::Body { 1 } else { self.runs[&discriminant(&place)] };
        Some(Match { chance: found.chance * chances as f64, ..found })
    }

    /// The rows from `start` on that give one statistic for each rank in turn.
    fn rank_block(&mut self, rows: &[usize], start: usize) -> Option<RankBlock> {
        let end = start + self.signs.ranks_in_turn(rows[start..].iter());
        let is_last = rows.get(end - 1) == self.sheet.rows.last();
        if end < start + 2 || !(is_last || self.may_try()) {
            return None;
        }
        Some(RankBlock { end, found: self.signs.joint_arithmetic(&rows[start..end], &self.above)? })
    }

    fn may_try(&mut self) -> bool {
        self.trials = self.trials.saturating_sub(1);
        self.trials > 0
    }

    /// A vague word that recurs is a category, even in a key column.
    fn word_in_key(&self, row: usize, place: Place) -> Option<SummaryWord> {
        let word = self.signs.words(row).find(|word| place == Place::BrokenKey(word.column))?;
        (word.clarity == SummaryWord::Plain || !word.recurs).then_some(word.clarity)
    }

    /// A heading like `Means`, over few rows and no rank twice.
    fn is_summary_block(&self, rows: &[usize], place: Place) -> bool {
        let Place::UnderHeading(heading) = place else { return false };
        let mut seen = HashSet::new();
        let mut ranks = rows.iter().filter_map(|&row| self.signs.rank(row)).filter(|rank| !rank.is_empty());
        let has_ranks_once = ranks.all(|rank| seen.insert(rank));
        let is_declared = self.sheet.grid.cells(heading).any(|cell| names_only_a_summary(cell.text));
        is_declared && has_ranks_once && 2 * rows.len() <= self.found.data.len()
    }

    fn is_unexplained(&self, place: Place) -> bool {
        let Place::UnderHeading(heading) = place else { return false };
        let explains = |text: &str| text.starts_with('#') || mentions(text, CYCLE_WORDS);
        self.found.data.first().is_some_and(|&first| first < heading)
            && !self.sheet.grid.cells(heading).any(|cell| explains(cell.text))
    }
}

#[derive(Clone, Copy)]
struct RankBlock {
    /// The position after its last row.
    end: usize,
    found: Match,
}
