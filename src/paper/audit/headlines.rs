//! What the report's first page and conclusion say in words, each with the check that makes it true.

use std::cmp::Ordering;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Baklizi, Ear, Eat, Edf, El, Liu, Pt, Shape, Wt};
use crate::paper::audit::checks::contrast;
use crate::paper::audit::discrepancies::{Fits, LEAD_TABLES};
use crate::paper::audit::evidence::Estimate;
use crate::paper::audit::ladder::{Reading, Step};
use crate::paper::audit::level::{PowerGain, Score, Study, mean_size, scores_lower, sizes};
use crate::paper::audit::variances::WidestMisses;
use crate::paper::extensions::head_to_head::Quantity;
use crate::paper::shared::article::FAMILIES;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::page::Page;
use crate::render::table::Table;
use crate::sampling::design::Design;
use crate::sampling::family::Family;

pub const STAGE: Stage = Stage {
    name: "headlines",
    summary: "a check of each statement on the report's first page and in its conclusion",
    source: file!(),
    prose: include_str!("headlines.md"),
    needs: &[
        "size-power",
        "imperfect-ranking",
        "empirical-likelihood",
        "lambs",
        "head-to-head",
        "set-sizes",
        "theory",
        "guidance",
        "shape",
        "audit",
        "discrepancies",
        "variances",
        "claims",
    ],
    compute,
    page,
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

const TILTED: [MeanTest; 2] = [Eat, Ear];
/// A difference in power below this is little.
const LITTLE_POWER: f64 = 0.1;
/// Two Monte Carlo errors above the level, at the article's scale.
const TOO_HIGH_SIZE: f64 = 0.06;
const WITH_EXTREME_VALUES: [&str; 2] = ["lognormal", "biomass"];
const SKEWED: [&str; 3] = ["exponential", "lognormal", "biomass"];

const HEADLINES: [Headline; 16] = [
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
            let in_all = scores_lower(&Study::all(folder)?, Score::Error, &TILTED, &[Pt, Baklizi, Liu, El])?;
            Ok(likelihood == "supported" && errors.iter().all(|error| error.value < 0.0) && in_all)
        },
    },
    Headline {
        statement: "they hold it worse than the bootstrap without a tilt",
        holds: |folder| scores_lower(&Study::all(folder)?, Score::Error, &[Edf], &TILTED),
    },
    Headline {
        statement: "at equal size the tilt adds a little power on most populations",
        holds: |folder| {
            let is_little_gain = |gain: f64| gain > 0.0 && gain < LITTLE_POWER;
            let is_so_for_most = |gains: Vec<f64>| {
                2 * gains.iter().filter(|&&gain| is_little_gain(gain)).count() > gains.len()
            };
            let two_sided = contrasts(folder, Quantity::PowerAtEqualSize, Edf, &FAMILIES)?;
            Ok(is_so_for_most(two_sided.iter().map(|gain| gain.value).collect())
                && is_so_for_most(PowerGain::all(folder)?.iter().map(PowerGain::mean).collect()))
        },
    },
    Headline {
        statement: "their power is slightly below that of the normal test",
        holds: |folder| {
            let mut gains = contrasts(folder, Quantity::PercentilePower, Pt, &FAMILIES)?;
            gains.extend(contrasts(folder, Quantity::PowerAtEqualSize, Pt, &[Family::Exponential])?);
            Ok(gains.iter().all(|gain| (-LITTLE_POWER..0.0).contains(&gain.value)))
        },
    },
    Headline {
        statement: "our own test exceeds its level least",
        holds: |folder| {
            let best = folder.load("guidance-scores")?.when("best", |best| best > 0.0).first("method")?;
            let others = [Pt, Wt, Eat, Ear, Edf, El];
            let in_all =
                scores_lower(&Study::all(folder)?, Score::Excess, &[MeanTest::RECOMMENDED], &others)?;
            Ok(best == MeanTest::RECOMMENDED.name() && in_all)
        },
    },
    Headline {
        statement: "the tilt can cost power where there are rare extreme values",
        holds: |folder| {
            let mut gains = PowerGain::all(folder)?;
            gains.retain(|gain| WITH_EXTREME_VALUES.contains(&gain.population.as_str()));
            Ok(gains.len() == WITH_EXTREME_VALUES.len() && gains.iter().all(|gain| gain.least() < 0.0))
        },
    },
    Headline {
        statement: "on one real population our own test exceeds its level more than Welch's",
        holds: |folder| {
            let biomass = Study::Tails(folder.load("shape")?.is("population", "biomass"));
            scores_lower(&[biomass], Score::Excess, &[Wt], &[Shape])
        },
    },
    Headline {
        statement: "the last step gains most",
        holds: |folder| {
            let agreeing = folder.load("audit-ladder")?.numbers("agree")?;
            let gains: Vec<f64> = agreeing.windows(2).map(|pair| pair[1] - pair[0]).collect();
            Ok(gains.split_last().is_some_and(|(last, others)| others.iter().all(|gain| gain < last)))
        },
    },
    Headline {
        statement: "on skewed data, measuring more of the top rank lowers each size that is too high in the lower tail",
        holds: more_of_the_top_rank_helps,
    },
];

fn more_of_the_top_rank_helps(folder: &Folder) -> Result<bool> {
    let mut holds = true;
    let study = |stem| {
        sizes(folder, stem)
            .map(|rows| rows.select(&["population", "design", "method", "alternative", "rate"]))
    };
    let studies = [study("size-power")?.stack(&study("shape-table1")?), study("guidance")?];
    for study in studies {
        let skewed = study.among("population", SKEWED);
        let mut more = Vec::new();
        let mut fewer = Vec::new();
        for name in skewed.texts("design")? {
            let design: Design = name.parse()?;
            let counts = design.counts();
            // Against the count that it would have in a balanced design.
            match (counts[counts.len() - 1] * counts.len()).cmp(&counts.iter().sum()) {
                Ordering::Greater => more.push(name),
                Ordering::Less => fewer.push(name),
                Ordering::Equal => {}
            }
        }
        for test in [Ear, Edf, Wt, Shape] {
            let size =
                |designs: &[String]| mean_size(&skewed.among("design", designs), test, Alternative::Less);
            holds &= size(&fewer)? <= TOO_HIGH_SIZE || size(&more)? < size(&fewer)?;
        }
    }
    Ok(holds)
}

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

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let gains = PowerGain::all(folder)?;
    page.set("populations", gains.len());
    let mut table = Table::default().labels(&[""]).numbers("", gains.iter().map(|gain| &gain.population));
    let mut add_row = |label: &str, value: fn(&PowerGain) -> f64| {
        table.push([label.to_owned()].into_iter().chain(gains.iter().map(|gain| fixed(value(gain), 3))));
    };
    add_row("μ₀ too high", |gain| gain.null_too_high);
    add_row("μ₀ too low", |gain| gain.null_too_low);
    page.table("tilt-power", "shape", table);

    let lower_tail = sizes(folder, "guidance")?.is("alternative", Alternative::Less);
    let tilted = lower_tail.is("method", Ear).numbers("rate")?;
    let untilted = lower_tail.is("method", Edf).numbers("rate")?;
    let more_often = tilted.iter().zip(&untilted).filter(|(tilted, untilted)| tilted > untilted).count();
    page.set("lower_tail", json!({ "more_often": more_often, "all": tilted.len() }));
    Ok(())
}
