//! How well each competing candidate fits the printed numbers.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::fixed;
use crate::numeric::math::mean;
use crate::paper::audit::findings::{Candidate, Finding, NORMAL_LAW, findings};
use crate::paper::audit::ladder::Reading;
use crate::paper::audit::printed::{Audit, Cell, Printed, Tally};
use crate::paper::extensions::readings::rivals::STANDARDISED;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::{Align, Table};

pub const STAGE: Stage = Stage {
    name: "discrepancies",
    summary: "competing readings against the printed numbers",
    source: file!(),
    prose: include_str!("discrepancies.md"),
    needs: &["size-power", "imperfect-ranking", "readings", "lambs", "audit"],
    compute,
    page,
    ..Stage::BLANK
};

const RESULTS: &str = "discrepancies";
/// A candidate fits when this share of its cells agree, which leaves room for a misprint.
const FITTING_SHARE: f64 = 0.95;
/// The questions that weigh standardised percentiles. Their candidates are the text's rule, no
/// resampling, and those percentiles.
pub const LEAD_TABLES: [&str; 3] = ["lead-table2", "lead-table3", "lead-table4"];
const QUESTIONS_ON_A_PAGE: usize = 8;
/// The questions of the main text.
const MAIN_QUESTIONS: [&str; 10] = [
    "tail",
    "noisy-tail-as-if",
    "shift",
    "squared",
    "size-noise",
    "power-noise",
    "lead-table2",
    "lead-table3",
    "lead-table4",
    "sample-sizes",
];

#[derive(Serialize, Deserialize)]
pub struct FitRow {
    finding: String,
    pub reading: String,
    cells: usize,
    agree: usize,
    rms_z: Option<f64>,
    /// Ours minus printed.
    mean_difference: Option<f64>,
    mean_z: Option<f64>,
    pub paired_rms_z: Option<f64>,
}

impl FitRow {
    fn fits(&self) -> bool {
        self.agree as f64 >= FITTING_SHARE * self.cells as f64
    }

    /// Its name as Markdown, in which `T*` must not start an emphasis.
    fn name(&self) -> String {
        self.reading.replace('*', "\\*").replace("PT", "`pt`")
    }
}

pub struct Fits {
    rows: Vec<FitRow>,
}

/// The two rivals to the text's rule for a table's bootstrap cells.
pub struct LeadRivals<'a> {
    pub without_resampling: &'a FitRow,
    pub standardised: &'a FitRow,
}

/// The bootstrap cells of Tables 2 to 4, and how many agree under two candidates.
#[derive(Serialize)]
pub struct Lead {
    pub cells: usize,
    pub without_resampling: usize,
    pub standardised: usize,
}

impl Fits {
    pub fn load(folder: &Folder) -> Result<Self> {
        Ok(Self { rows: folder.load(RESULTS)?.rows()? })
    }

    fn candidates(&self, finding: &str) -> Vec<&FitRow> {
        self.rows.iter().filter(|fit| fit.finding == finding).collect()
    }

    fn texts_own(&self, finding: &Finding) -> Result<&FitRow> {
        self.candidates(finding.id)
            .get(finding.texts_own)
            .copied()
            .with_context(|| format!("the question {} lacks a candidate", finding.id))
    }

    pub fn lead_rivals(&self, finding: &str) -> Result<LeadRivals<'_>> {
        let named = |name: &str| {
            let found = self.candidates(finding).into_iter().find(|fit| fit.reading == name);
            found.with_context(|| format!("the question {finding} lacks a candidate"))
        };
        Ok(LeadRivals {
            without_resampling: named(NORMAL_LAW)?,
            standardised: named(STANDARDISED.description)?,
        })
    }

    /// Among the candidates that fit, or else among all, the one with the smallest z.
    pub fn best(&self, finding: &str) -> Result<&FitRow> {
        let candidates = self.candidates(finding);
        let are_paired = candidates.iter().all(|fit| fit.paired_rms_z.is_some());
        let misfit =
            |fit: &FitRow| if are_paired { fit.paired_rms_z } else { fit.rms_z }.unwrap_or(f64::INFINITY);
        let best = candidates
            .into_iter()
            .min_by(|a, b| b.fits().cmp(&a.fits()).then(misfit(a).total_cmp(&misfit(b))));
        best.with_context(|| format!("the question {finding} has no candidate"))
    }

    pub fn lead(&self) -> Result<Lead> {
        let mut lead = Lead { cells: 0, without_resampling: 0, standardised: 0 };
        for table in LEAD_TABLES {
            let LeadRivals { without_resampling, standardised } = self.lead_rivals(table)?;
            lead.cells += standardised.cells;
            lead.without_resampling += without_resampling.agree;
            lead.standardised += standardised.agree;
        }
        Ok(lead)
    }
}

fn fit(audit: &Audit, finding: &Finding, candidate: &Candidate) -> Result<FitRow> {
    // The `pt` cell that a gap is measured from follows the candidate only if the finding concerns it.
    let key = |printed: &Printed| {
        let key = finding.reading.step().key(printed)?;
        if (finding.concerns)(printed) { (candidate.adjust)(key, printed) } else { Ok(key) }
    };
    let cells = Frame::of(&audit.compare(finding.concerns, key)?)?;
    let tally = Tally::of(&cells)?;
    Ok(FitRow {
        finding: finding.id.into(),
        reading: candidate.name.clone(),
        cells: tally.compared,
        agree: tally.agree,
        rms_z: tally.rms_z,
        mean_difference: cells.mean("difference")?,
        mean_z: tally.mean_z,
        paired_rms_z: tally.paired_rms_z,
    })
}

/// How far a table's bootstrap cells lie from the `pt` cell of their row, on average.
#[derive(Serialize)]
struct GapRow {
    table: u8,
    printed: f64,
    reproduced: f64,
}

fn gaps(cells: &[Cell]) -> GapRow {
    let mean_size =
        |gap: fn(&Cell) -> Option<f64>| mean(&cells.iter().filter_map(gap).map(f64::abs).collect::<Vec<_>>());
    GapRow {
        table: cells[0].printed.table,
        printed: mean_size(|cell| cell.printed_gap),
        reproduced: mean_size(|cell| cell.reproduced_gap),
    }
}

fn compute(run: &mut Output) -> Result<()> {
    let audit = Audit::load(run.folder)?;
    let findings = findings();
    let candidates = findings
        .iter()
        .flat_map(|finding| finding.candidates.iter().map(move |candidate| (finding, candidate)));
    let fits = run.each(candidates, |(finding, candidate)| Ok(vec![fit(&audit, finding, candidate)?]))?;
    run.save(RESULTS, &fits)?;

    let is_bootstrap = |cell: &Printed| cell.table <= 4 && cell.method.resamples();
    let bootstraps = audit.compare(is_bootstrap, |cell| Reading::Adopted.step().key(cell))?;
    let by_table = bootstraps.chunk_by(|a, b| a.printed.table == b.printed.table);
    run.save("bootstrap-gaps", &by_table.map(gaps).collect::<Vec<_>>())
}

fn shown(z: Option<f64>, decimals: usize) -> String {
    z.map_or(String::new(), |z| fixed(z, decimals))
}

/// For each main question, the text's candidate beside the best.
fn questions_table(fits: &Fits) -> Result<Table> {
    let mut table = Table::default().column("", "Question", Align::Wrapped(0.25)).numbers("", ["Cells"]);
    for group in ["The text", "The best fit"] {
        table = table.column(group, "candidate", Align::Wrapped(0.18)).numbers(group, ["agree", "$z_p$"]);
    }
    let findings = findings();
    for id in MAIN_QUESTIONS {
        let finding =
            findings.iter().find(|finding| finding.id == id).context("a main question is not asked")?;
        let text = fits.texts_own(finding)?;
        let mut cells = vec![finding.question.into(), text.cells.to_string()];
        for fit in [text, fits.best(id)?] {
            cells.extend([fit.name(), fit.agree.to_string(), shown(fit.paired_rms_z, 1)]);
        }
        table.push(cells);
    }
    Ok(table)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let fits = Fits::load(folder)?;
    page.table("discrepancy-questions", RESULTS, questions_table(&fits)?);
    let with_scores =
        |table: Table| table.labels(&["Candidate"]).numbers("", ["Agree", "Mean z", "RMS z", "Paired RMS z"]);
    // They would not fit on one page.
    let mut first_page = with_scores(Table::default());
    let mut second_page = with_scores(Table::default());
    for (number, finding) in findings().into_iter().enumerate() {
        let all = if number < QUESTIONS_ON_A_PAGE { &mut first_page } else { &mut second_page };
        let mut table = with_scores(Table::default());
        all.push_heading(finding.question);
        for fit in fits.candidates(finding.id) {
            let mut cells = vec![fit.name(), format!("{} of {}", fit.agree, fit.cells)];
            cells.extend([fit.mean_z, fit.rms_z, fit.paired_rms_z].map(|z| shown(z, 2)));
            table.push(cells.clone());
            all.push(cells);
        }
        // The first release wrote these as files of their own.
        if STAGE.prose.contains(&format!("(table:discrepancy-{})", finding.id)) {
            page.table(&format!("discrepancy-{}", finding.id), RESULTS, table);
        }
    }
    page.table(RESULTS, RESULTS, first_page);
    page.table("discrepancies-continued", RESULTS, second_page);
    page.set("fitting_share", format!("{}%", 100.0 * FITTING_SHARE));

    let paired_z = |fit: &FitRow| shown(fit.paired_rms_z, 1);
    let rivals = LEAD_TABLES.iter().map(|table| fits.lead_rivals(table)).collect::<Result<Vec<_>>>()?;
    let paired = json!({
        "without_resampling": rivals.iter().map(|own| paired_z(own.without_resampling)).collect::<Vec<_>>(),
        "standardised": rivals.iter().map(|own| paired_z(own.standardised)).collect::<Vec<_>>(),
        "table1": paired_z(fits.lead_rivals("lead-table1")?.standardised),
    });
    page.set("paired", paired);
    page.set("lead", fits.lead()?);
    let gaps = folder.load("bootstrap-gaps")?.when("table", |table| table == 2.0);
    let gap = |column| gaps.numbers(column).map(|gaps| fixed(gaps[0], 3));
    page.set("gap", json!({ "printed": gap("printed")?, "ours": gap("reproduced")? }));
    Ok(())
}
