//! What the report's first page and conclusion say in words, each with the check that makes it true.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Ear, Eat, Edf, Pt};
use crate::paper::audit::checks::contrast;
use crate::paper::audit::discrepancies::{Fits, LEAD_TABLES};
use crate::paper::audit::evidence::{Estimate, MARGIN};
use crate::paper::audit::ladder::{Reading, Step};
use crate::paper::audit::variances::WidestMisses;
use crate::paper::extensions::head_to_head::Quantity;
use crate::paper::shared::article::FAMILIES;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::sampling::family::Family;

pub const STAGE: Stage = Stage {
    name: "headlines",
    summary: "a check of each statement on the report's first page",
    source: file!(),
    prose: include_str!("headlines.md"),
    needs: &["head-to-head", "guidance", "audit", "discrepancies", "variances", "claims"],
    compute,
    ..Stage::BLANK
};

struct Headline {
    statement: &'static str,
    holds: fn(&Folder) -> Result<bool>,
}

#[derive(Serialize, Deserialize)]
pub struct Row {
    pub statement: String,
    pub holds: bool,
}

const HEADLINES: [Headline; 12] = [
    Headline {
        statement: "the text as printed gives under half of the rates",
        holds: |folder| Ok(share_agreeing(folder, Step::Text)? < 0.5),
    },
    Headline {
        statement: "the adopted reading gives about two thirds",
        holds: |folder| Ok((0.6..0.72).contains(&share_agreeing(folder, Reading::Adopted.step())?)),
    },
    Headline {
        statement: "the as-if reading gives nearly all",
        holds: |folder| Ok(share_agreeing(folder, Reading::AsIf.step())? > 0.97),
    },
    Headline {
        statement: "Tables 1 and 6 agree but for chance, and Tables 2 to 4 do not",
        holds: |folder| {
            let totals = folder.load("audit-totals")?.is("reading", Reading::Adopted);
            let mut holds = true;
            for table in totals.groups(&["table"])? {
                let misses = table.numbers("compared")?[0] - table.numbers("agree")?[0];
                let agrees = misses <= 2.0;
                let is_said_to_agree = ["1", "6"].contains(&table.first("table")?.as_str());
                holds &= agrees == is_said_to_agree;
            }
            Ok(holds)
        },
    },
    Headline {
        statement: "Table 4 fits best with no errors of ranking",
        holds: |folder| Ok(Fits::load(folder)?.best("power-noise")?.reading == "no noise"),
    },
    Headline {
        statement: "no resampling fits nearly as many cells as the last step, but their gaps less well",
        holds: |folder| {
            let fits = Fits::load(folder)?;
            let lead = fits.lead()?;
            let mut holds = lead.standardised.abs_diff(lead.without_resampling) * 30 <= lead.cells;
            for table in LEAD_TABLES {
                let rivals = fits.lead_rivals(table)?;
                holds &= rivals.standardised.paired_rms_z < rivals.without_resampling.paired_rms_z;
            }
            Ok(holds)
        },
    },
    Headline {
        statement: "the table of variances favours a tilt to the estimate",
        holds: |folder| {
            WidestMisses::of(folder).map(|misses| 2.0 * misses.to_estimate < misses.to_pooled_mean)
        },
    },
    Headline {
        statement: "the tilted tests hold their level better than the normal and likelihood tests",
        holds: |folder| {
            let likelihood = folder.load("claims")?.is("claim", "beats-likelihood").first("verdict")?;
            let errors = contrasts(folder, Quantity::LevelError, Pt, &FAMILIES)?;
            Ok(likelihood == "supported" && errors.iter().all(|error| error.value < 0.0))
        },
    },
    Headline {
        statement: "they hold it no better than the bootstrap without a tilt",
        holds: |folder| {
            let errors = contrasts(folder, Quantity::LevelError, Edf, &FAMILIES)?;
            Ok(errors.iter().all(|error| error.value > -MARGIN * error.error))
        },
    },
    Headline {
        statement: "they have slightly more power than it on skewed data",
        holds: |folder| {
            let gains = contrasts(folder, Quantity::PowerAtEqualSize, Edf, &[Family::Exponential])?;
            Ok(gains.iter().all(|gain| gain.value > MARGIN * gain.error && gain.value < 0.1))
        },
    },
    Headline {
        statement: "their power is slightly below that of the normal test",
        holds: |folder| {
            let mut gains = contrasts(folder, Quantity::PercentilePower, Pt, &FAMILIES)?;
            gains.extend(contrasts(folder, Quantity::PowerAtEqualSize, Pt, &[Family::Exponential])?);
            Ok(gains.iter().all(|gain| (-0.1..0.0).contains(&gain.value)))
        },
    },
    Headline {
        statement: "our own test exceeds its level least",
        holds: |folder| {
            let best = folder.load("guidance-scores")?.when("best", |best| best > 0.0).first("method")?;
            Ok(best == MeanTest::RECOMMENDED.name())
        },
    },
];

fn share_agreeing(folder: &Folder, step: Step) -> Result<f64> {
    let rung = folder.load("audit-ladder")?.is("step", step);
    Ok(rung.numbers("agree")?[0] / rung.numbers("compared")?[0])
}

/// Each tilted test against `baseline`, on each of these populations.
fn contrasts(
    folder: &Folder,
    quantity: Quantity,
    baseline: MeanTest,
    families: &[Family],
) -> Result<Vec<Estimate>> {
    let rows = folder.load("head-to-head")?;
    let cases = families.iter().flat_map(|&family| [Eat, Ear].map(|test| (family, test)));
    cases.map(|(family, test)| contrast(&rows.is("population", family), quantity, test, baseline)).collect()
}

fn compute(run: &mut Output) -> Result<()> {
    let row = |headline: &Headline| {
        Ok(Row { statement: headline.statement.into(), holds: (headline.holds)(run.folder)? })
    };
    let rows = HEADLINES.iter().map(row).collect::<Result<Vec<_>>>()?;
    run.save("headlines", &rows)
}
