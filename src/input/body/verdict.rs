//! The one decision: structure says whether a row may be left out, and only then do signs count.

use crate::input::body::arithmetic::{Breadth, Match, Statistic};
use crate::input::body::place::Place;
use crate::input::words::SummaryWord;

/// How rarely true measurements may match as well, for a match to count …
/// … beside a word, or under another summary,
const SUPPORTING: f64 = 0.05;
/// … under a heading or a label that breaks a key,
const SUGGESTIVE: f64 = 0.01;
/// … with blank keys, or as grounds for a warning,
const TELLING: f64 = 0.002;
/// … and with only a gap, or as grounds for a refusal.
const CONCLUSIVE: f64 = 0.0002;

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    /// The word for a summary in the very label or heading that sets the row apart.
    pub declared: Option<SummaryWord>,
    /// One in any label of the row that is not a category.
    pub word: Option<SummaryWord>,
    pub arithmetic: Option<Match>,
    /// The row above it is or may be a summary, with nothing between them.
    pub follows_summary: bool,
    /// An earlier row in such a place is or may be the same statistic.
    pub has_precedent: bool,
    /// How many rows follow it, if few do.
    pub rows_after: Option<usize>,
    /// It is one of the last few rows, which alone lack their keys.
    pub is_keyless_footer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Data,
    /// Data, with a warning.
    Doubtful,
    /// Only the user can say.
    Refused,
    Summary,
}

impl Evidence {
    /// Only a total or a mean often stands alone. A spread must then match conclusively, and a count
    /// or an order statistic is no sign at all.
    fn matches_within(self, chance: f64) -> bool {
        let is_supported = self.word.is_some() || self.follows_summary;
        self.arithmetic.is_some_and(|found| match found.statistic {
            _ if is_supported => found.chance <= chance,
            Statistic::Total | Statistic::Mean => found.chance <= chance,
            Statistic::StandardDeviation | Statistic::StandardError => found.chance <= CONCLUSIVE,
            _ => false,
        })
    }

    fn confirms_summary(self, place: Place) -> bool {
        let needed = match place {
            _ if self.declared.is_some() => 1.0,
            // Small counts often match by chance, but not in a row that also says "total" and has no keys.
            Place::BlankKey if self.word == Some(SummaryWord::Plain) => f64::INFINITY,
            _ if self.word.is_some() || self.follows_summary => SUPPORTING,
            Place::BrokenKey(_) | Place::UnderHeading(_) => SUGGESTIVE,
            Place::BlankKey => TELLING,
            _ => CONCLUSIVE,
        };
        let is_labelled = matches!(place, Place::BrokenKey(_)) || self.word.is_some();
        self.declared == Some(SummaryWord::Plain)
            || self.matches_within(needed)
            || (self.follows_summary && is_labelled)
    }

    fn total(self) -> Option<Match> {
        self.arithmetic.filter(|found| found.statistic == Statistic::Total)
    }

    fn is_plainly_total(self) -> bool {
        self.total().is_some_and(|found| match self.word {
            Some(SummaryWord::Plain) => found.chance <= SUPPORTING,
            _ => found.chance <= CONCLUSIVE && found.breadth > Breadth::FewValues,
        })
    }

    /// Totals of every column in the last row are no accident, however the row is shaped.
    fn totals_every_column(self) -> bool {
        self.rows_after == Some(0)
            && self
                .total()
                .is_some_and(|found| found.breadth == Breadth::SeveralColumns && found.chance <= CONCLUSIVE)
    }

    fn raises_doubt(self, place: Place) -> bool {
        let is_plain = self.word == Some(SummaryWord::Plain);
        let is_odd = matches!(place, Place::BrokenKey(_) | Place::BlankKey);
        let is_footer = self.rows_after.is_some()
            && match place {
                Place::Body => is_plain && self.rows_after == Some(0),
                Place::BrokenKey(_) => true,
                _ => self.word.is_some(),
            };
        let continues_summaries = self.follows_summary
            && (self.word.is_some() || (self.rows_after == Some(0) && (is_odd || self.arithmetic.is_some())));
        self.matches_within(if is_odd || is_plain { SUPPORTING } else { TELLING })
            || (is_plain && place != Place::Body)
            || is_footer
            || continues_summaries
            || self.has_precedent
            || self.is_keyless_footer
    }
}

pub fn verdict(place: Place, evidence: Evidence) -> Verdict {
    if (place != Place::Body && evidence.confirms_summary(place)) || evidence.totals_every_column() {
        Verdict::Summary
    } else if evidence.is_plainly_total() {
        Verdict::Refused
    } else if evidence.raises_doubt(place) {
        Verdict::Doubtful
    } else {
        Verdict::Data
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matching(statistic: Statistic, chance: f64) -> Evidence {
        Evidence {
            arithmetic: Some(Match { statistic, chance, breadth: Breadth::ManyValues }),
            ..Evidence::default()
        }
    }

    #[test]
    fn no_evidence_from_one_column_removes_a_row_of_the_body() {
        let word = Some(SummaryWord::Plain);
        let all =
            |statistic| Evidence { declared: word, word, follows_summary: true, ..matching(statistic, 0.0) };
        assert_eq!(verdict(Place::Body, all(Statistic::Total)), Verdict::Refused);
        assert_eq!(verdict(Place::Body, all(Statistic::Mean)), Verdict::Doubtful);
    }

    #[test]
    fn structure_alone_removes_no_row() {
        for place in [Place::BrokenKey(0), Place::BlankKey, Place::UnderHeading(0), Place::BeyondGap(0)] {
            assert_eq!(verdict(place, Evidence::default()), Verdict::Data);
            assert_eq!(verdict(place, matching(Statistic::Mean, 0.3)), Verdict::Data);
            assert_eq!(verdict(place, matching(Statistic::Mean, 1e-6)), Verdict::Summary);
        }
    }

    #[test]
    fn a_weaker_break_needs_a_better_match() {
        let evidence = matching(Statistic::Mean, 0.001);
        assert_eq!(verdict(Place::BlankKey, evidence), Verdict::Summary);
        assert_eq!(verdict(Place::BeyondGap(0), evidence), Verdict::Doubtful);
    }

    #[test]
    fn a_total_that_says_so_and_has_no_keys_need_not_be_unlikely() {
        let evidence = Evidence { word: Some(SummaryWord::Plain), ..matching(Statistic::Total, 0.3) };
        assert_eq!(verdict(Place::BlankKey, evidence), Verdict::Summary);
        assert_eq!(verdict(Place::BlankKey, Evidence { arithmetic: None, ..evidence }), Verdict::Doubtful);
    }

    #[test]
    fn a_vague_word_in_the_body_draws_no_warning() {
        let evidence = Evidence { word: Some(SummaryWord::Vague), ..matching(Statistic::Count, 0.02) };
        assert_eq!(verdict(Place::Body, evidence), Verdict::Data);
    }
}
