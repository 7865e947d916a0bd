//! Columns that stand beside a survey's values, and must not change how those are read.

use crate::generated::dice::Dice;
use crate::generated::labels::id_column;
use crate::generated::table::{Column, Form, Role};
use crate::survey::{Survey, Unit};

#[derive(Clone, Copy, Debug)]
pub enum Extra {
    Id,
    Notes,
    Units,
    /// Letters that grade a unit, and have nothing to do with detection.
    Grades,
    TrueFalse,
    ZeroOne,
    /// Another analyte, with non-detects of its own.
    Analyte,
    Coordinates,
    Ranker,
    SecondRanks,
}

impl Extra {
    /// Up to three different ones.
    pub fn some(dice: &mut Dice, form: Form) -> Vec<Self> {
        use Extra::*;
        let mut extras = vec![Id, Notes, Units, Grades, TrueFalse];
        if form == Form::Long {
            extras.extend([ZeroOne, Analyte, Coordinates, Ranker, SecondRanks]);
        }
        dice.shuffle(&mut extras);
        extras.truncate(dice.between(0, 3));
        extras
    }

    /// The flags of `estimate` that put the column to use.
    pub fn flags(self) -> Option<&'static str> {
        match self {
            Extra::Ranker => Some("--ranker height --ranker-mean 50"),
            Extra::SecondRanks => Some("--other-ranks second"),
            _ => None,
        }
    }

    pub(super) fn columns(self, dice: &mut Dice, survey: &Survey) -> Vec<Column> {
        let units = survey.leaders();
        let labels = |dice: &mut Dice, headings: &[&str], words: &[&str]| {
            vec![Column::new(dice.pick(headings), Role::Label, units.iter().map(|_| dice.pick(words)))]
        };
        let measured = |heading, cell: &mut dyn FnMut(&Unit) -> String| {
            Column::new(heading, Role::Covariate, units.iter().map(|unit| cell(unit)))
        };
        match self {
            Extra::Id => vec![id_column(dice, units.len())],
            Extra::Notes => {
                labels(dice, &["notes", "comment"], &["", "", "", "wet", "near path", "resampled"])
            }
            Extra::Units => labels(dice, &["unit", "units"], &["mg/L"]),
            Extra::Grades => {
                labels(dice, &["quality", "mark", "deer_sign", "class"], &["OK", "OK", "A", "U"])
            }
            Extra::TrueFalse => labels(dice, &["grazed", "checked"], &["TRUE", "FALSE"]),
            Extra::ZeroOne => labels(dice, &["burnt", "shade"], &["0", "0", "1"]),
            Extra::Analyte => {
                let mark = dice.pick(&["<LOD", "ND", "<1"]);
                let share = dice.pick(&[0.2, 0.5, 0.8]);
                let mut cell = |_: &Unit| {
                    if dice.chance(share) { mark.into() } else { format!("{:.2}", 1.0 + dice.bell().abs()) }
                };
                vec![measured("Cd", &mut cell)]
            }
            Extra::Coordinates => {
                let [east, north] = dice.pick(&[["x", "y"], ["lon", "lat"]]);
                let mut near = |centre: f64| format!("{:.4}", centre + 0.01 * dice.bell());
                vec![measured(east, &mut |_| near(-93.1)), measured(north, &mut |_| near(44.9))]
            }
            Extra::Ranker => {
                let mut cell =
                    |unit: &Unit| format!("{:.1}", 40.0 + 5.0 * unit.rank as f64 + 3.0 * dice.bell());
                vec![measured("height", &mut cell)]
            }
            Extra::SecondRanks => {
                let rank = |unit: &&Unit| {
                    if dice.chance(0.6) { unit.rank } else { dice.between(1, survey.set_size) }
                };
                vec![Column::new("second", Role::Label, units.iter().map(rank))]
            }
        }
    }
}
