//! A verdict on each of the article's claims.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::paper::audit::evidence::{Check, MARGIN, Status, Verdict};
use crate::paper::audit::statements::CLAIMS;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::stage::Stage;
use crate::render::page::Page;
use crate::render::table::{Align, Table};

pub const STAGE: Stage = Stage {
    name: "claims",
    summary: "a computed verdict on each of the article's claims",
    source: file!(),
    prose: include_str!("claims.md"),
    needs: &[
        "size-power",
        "imperfect-ranking",
        "empirical-likelihood",
        "lambs",
        "set-sizes",
        "head-to-head",
        "theory",
    ],
    compute,
    page,
    ..Stage::BLANK
};

#[derive(Serialize, Deserialize)]
pub struct ClaimRow {
    claim: String,
    verdict: Verdict,
    holds: usize,
    fails: usize,
    unclear: usize,
}

impl ClaimRow {
    /// The verdict, with "partly" split by how many of the settled checks hold.
    pub fn shown(&self) -> &'static str {
        match self.verdict {
            Verdict::Partly if self.holds >= 3 * self.fails => "mostly",
            Verdict::Partly if self.fails >= 3 * self.holds => "mostly not",
            Verdict::Inconclusive => "inconclusive",
            verdict => verdict.name(),
        }
    }
}

fn compute(run: &mut Output) -> Result<()> {
    let mut rows = Vec::new();
    let mut evidence = Vec::new();
    for claim in &CLAIMS {
        let checks = (claim.checks)(run.folder)?;
        let count = |status| checks.iter().filter(|check| check.status == status).count();
        let holds = count(Status::Holds);
        let fails = count(Status::Fails);
        let unclear = count(Status::Unclear);
        rows.push(ClaimRow {
            claim: claim.id.into(),
            verdict: Verdict::from_counts(holds, fails, unclear),
            holds,
            fails,
            unclear,
        });
        evidence.extend(checks.into_iter().map(|check| Check { claim: claim.id.into(), ..check }));
    }
    run.save("claims", &rows)?;
    run.save("claims-evidence", &evidence)
}

fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let mut table = Table::default()
        .column("", "Claim", Align::Wrapped(0.27))
        .column("", "What must hold", Align::Wrapped(0.52))
        .numbers("Checks", ["hold", "fail", "unclear"]);
    for (claim, row) in CLAIMS.iter().zip(folder.load("claims")?.rows::<ClaimRow>()?) {
        let counts = [row.holds, row.fails, row.unclear].map(|count| count.to_string());
        table.push([claim.statement.into(), claim.criterion.into()].into_iter().chain(counts));
    }
    page.table("claims", "claims", table);
    page.set("margin", MARGIN.to_string());
    Ok(())
}
