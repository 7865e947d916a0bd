//! The way from the article's text to its numbers, one change at a time.

use anyhow::Result;

use crate::foundation::named::named_enum;
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest::{Ear, Eat, Iear, Ieat, Pb, Wt};
use crate::paper::audit::printed::Printed;
use crate::paper::extensions::readings::rivals::{
    DATA_SHIFTED, POOLED_TARGET, POOLED_TARGET_NULL_SHIFTED, SQUARED_VARIANCES, STANDARDISED, UNCENTRED,
};
use crate::paper::shared::article::ArticleTable;
use crate::paper::shared::rates::RateKey;
use crate::simulation::scenario::Noise;

named_enum! {
    /// A rung of the ladder. Each keeps the changes of all rungs before it.
    #[derive(PartialOrd)]
    pub enum Step {
        Text = "text",
        LowerTail = "lower-tail",
        NullShifted = "null-shifted",
        CentredPb = "centred-pb",
        TiltToEstimate = "tilt-to-estimate",
        SquaredVariances = "squared-variances",
        RepeatedRow = "repeated-row",
        NoNoise = "no-noise",
        Standardised = "standardised",
    }
}

named_enum! {
    /// The three rungs that have a name.
    pub enum Reading {
        /// Every step as it is printed.
        Literal = "literal",
        /// Two settings read from the printed numbers, and two repairs of the methods.
        Adopted = "adopted",
        /// With four slips that would produce the printed numbers. They were fitted afterwards.
        AsIf = "as-if",
    }
}

impl Reading {
    pub fn step(self) -> Step {
        match self {
            Self::Literal => Step::Text,
            Self::Adopted => Step::TiltToEstimate,
            Self::AsIf => Step::Standardised,
        }
    }
}

/// A step in words, as Markdown.
pub struct Wording {
    /// For a figure's axis.
    pub short: &'static str,
    pub text_says: &'static str,
    pub we_do: &'static str,
    /// Whether the printed numbers chose it.
    pub is_fitted: bool,
}

impl Step {
    pub fn wording(self) -> Wording {
        match self {
            Self::Text => Wording {
                short: "the text as printed",
                text_says: "Every step as printed",
                we_do: "",
                is_fitted: false,
            },
            Self::LowerTail => Wording {
                short: "lower tail",
                text_says: "Size is that of the upper tail",
                we_do: "Take the lower tail, and in Table 6 both",
                is_fitted: true,
            },
            Self::NullShifted => Wording {
                short: "null mean shifted",
                text_says: "For power, the true mean is raised",
                we_do: "Raise the null mean",
                is_fitted: true,
            },
            Self::CentredPb => Wording {
                short: "pb centred",
                text_says: "The parametric bootstrap is centred at the null mean",
                we_do: "Centre it at the estimate, or it could hardly reject",
                is_fitted: false,
            },
            Self::TiltToEstimate => Wording {
                short: "tilt to the estimate",
                text_says: "Intervals tilt to the mean of all values",
                we_do: "Tilt to the unbiased estimate",
                is_fitted: false,
            },
            Self::SquaredVariances => Wording {
                short: "squared variances",
                text_says: "Welch's degrees of freedom",
                we_do: "Square the variances in them",
                is_fitted: true,
            },
            Self::RepeatedRow => Wording {
                short: "one row repeated",
                text_says: "Table 2 has a row for each shift",
                we_do: "Copy four cells from the row above",
                is_fitted: true,
            },
            Self::NoNoise => Wording {
                short: "no noise in Table 4",
                text_says: "Table 4 has errors of ranking",
                we_do: "Leave them out",
                is_fitted: true,
            },
            Self::Standardised => Wording {
                short: "standardised percentiles",
                text_says: "The bootstrap sets each test's threshold in Tables 2 to 4",
                we_do: "Rescale the resamples to the usual standard error",
                is_fitted: true,
            },
        }
    }

    /// Our rate for a printed one, at this rung.
    pub fn key(self, printed: &Printed) -> Result<RateKey> {
        let table = ArticleTable::named(&printed.table.to_string())?;
        let mut key = RateKey {
            population: printed.population.clone(),
            ranking: table.ranking(&printed.ranking),
            design: printed.design.clone(),
            delta: printed.delta,
            method: printed.method,
            rule: String::new(),
            alternative: table.alternatives[0],
        }
        .rule(table.rule);
        let is_power = printed.delta > 0.0;
        let is_bootstrap = printed.method.resamples();

        // That is the adopted reading. Below it, undo the changes not yet made.
        if self < Self::LowerTail && !is_power {
            key = key.alternative(Alternative::Greater);
        }
        if self < Self::CentredPb && !is_power && printed.method == Pb {
            key = key.rival(UNCENTRED.rule);
        }
        if self < Self::TiltToEstimate && is_power && is_bootstrap {
            key = key.rival(POOLED_TARGET_NULL_SHIFTED.rule);
        }
        if self < Self::NullShifted && is_power {
            key = key.rival(if is_bootstrap { POOLED_TARGET.rule } else { DATA_SHIFTED.rule });
        }

        // Above it, add the slips.
        if self >= Self::SquaredVariances && printed.method == Wt {
            key = key.rival(SQUARED_VARIANCES.rule);
        }
        if self >= Self::RepeatedRow && printed.is_repeated() {
            key = key.delta(0.1);
        }
        if self >= Self::NoNoise && printed.table == 4 {
            // Without noise, ranking a resample under noise means nothing.
            key.method = match key.method {
                Ieat => Eat,
                Iear => Ear,
                other => other,
            };
            key = key.ranking(Noise::None);
        }
        if self >= Self::Standardised && is_bootstrap && matches!(printed.table, 2..=4) {
            key = key.rival(STANDARDISED.rule);
        }
        Ok(key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inference::mean_tests::MeanTest;
    use crate::inference::mean_tests::MeanTest::Pt;
    use crate::paper::audit::printed::{Audit, PRINTED_RATES, Tally};
    use crate::paper::shared::rates::RateRow;
    use crate::paper::shared::scenario::NamedScenario;
    use crate::pipeline::settings::Settings;
    use crate::render::frame::Frame;

    /// The audit of Table 1's `wt` column when `test` is run under that name.
    fn audit_as_welch(test: MeanTest) -> Tally {
        let scenarios = NamedScenario::article(Noise::None).unwrap();
        let mut rows: Vec<RateRow> = scenarios
            .iter()
            .flat_map(|named| named.paired_rates(Settings::ARTICLE, &[Pt, test], false, &[0.0]).unwrap())
            .collect();
        rows.iter_mut().filter(|row| row.key.method == test).for_each(|row| row.key.method = Wt);
        let audit = Audit::new(
            Frame::from_csv(PRINTED_RATES.as_bytes()).unwrap().rows().unwrap(),
            Frame::of(&rows).unwrap(),
        )
        .unwrap();
        let cells = audit
            .compare(|cell| (cell.table, cell.method) == (1, Wt), |cell| Reading::Adopted.step().key(cell));
        Tally::of(&Frame::of(&cells.unwrap()).unwrap()).unwrap()
    }

    #[test]
    fn a_deliberately_wrong_method_is_flagged() {
        let right = audit_as_welch(Wt);
        let wrong = audit_as_welch(MeanTest::El);
        assert_eq!((right.compared, wrong.compared), (15, 15));
        assert!(right.agree >= 13, "{}", right.shown());
        assert!(wrong.agree <= 2 && wrong.paired_rms_z > Some(5.0), "{}", wrong.shown());
    }

    #[test]
    fn the_cells_taken_as_repeated_are_those_that_equal_the_row_above() {
        let printed: Vec<Printed> = Frame::from_csv(PRINTED_RATES.as_bytes()).unwrap().rows().unwrap();
        for cell in printed.iter().filter(|cell| cell.is_repeated_row()) {
            let above = Printed { delta: 0.1, ..cell.clone() };
            let above =
                printed.iter().find(|other| other.shares_row_with(&above) && other.method == cell.method);
            assert_eq!(cell.is_repeated(), above.unwrap().published == cell.published, "{}", cell.method);
        }
    }
}
