//! The printed rates, and how far ours lie from them.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Pt, Wt};
use crate::numeric::math::{normal_cdf, share_error, square, studentize};
use crate::paper::article::lambs::flock::RECORDS_PART;
use crate::paper::shared::rates::{RateKey, load_rates};
use crate::pipeline::folder::Folder;
use crate::pipeline::settings::Settings;
use crate::render::frame::Frame;

pub const PRINTED_RATES: &str = include_str!("../../../data/published.csv");
/// Two rates agree when they are within this many standard errors.
pub const AGREEMENT: f64 = 3.0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Printed {
    pub table: u8,
    pub population: String,
    pub ranking: String,
    pub delta: f64,
    pub design: String,
    pub method: MeanTest,
    #[serde(alias = "value")]
    pub published: f64,
}

impl Printed {
    pub fn shares_row_with(&self, other: &Self) -> bool {
        self.table == other.table
            && self.delta == other.delta
            && self.design == other.design
            && self.population == other.population
            && self.ranking == other.ranking
    }

    pub fn is_repeated_row(&self) -> bool {
        self.table == 2 && self.population == "exponential" && self.design == "D5" && self.delta == 0.2
    }

    /// Whether it is one of that row's cells which equal those above them in every digit.
    pub fn is_repeated(&self) -> bool {
        self.is_repeated_row() && self.method != Wt
    }
}

/// One printed rate against ours. All but the first field are empty for Table 6 when there are no
/// results from the lamb records.
#[derive(Serialize, Deserialize)]
pub struct Cell {
    #[serde(flatten)]
    pub printed: Printed,
    pub reproduced: Option<f64>,
    pub z: Option<f64>,
    pub agrees: Option<bool>,
    pub difference: Option<f64>,
    /// The gap to the `pt` cell of its row, as printed and in our run.
    pub printed_gap: Option<f64>,
    pub reproduced_gap: Option<f64>,
    pub paired_z: Option<f64>,
}

/// What our results hold under one key, which may be nothing.
#[derive(Deserialize)]
struct Ours {
    rate: Option<f64>,
    replicates: Option<usize>,
    discordant: Option<usize>,
}

/// A printed rate, with the rate of ours that is to explain it.
struct Matched<'a> {
    printed: &'a Printed,
    key: &'a RateKey,
    ours: &'a Ours,
}

impl Matched<'_> {
    /// Ours minus the printed rate, in standard errors of that difference.
    fn z(&self) -> Option<f64> {
        let rate = self.ours.rate?;
        let published = self.printed.published;
        let their_error = share_error(published, Settings::ARTICLE.replicates);
        let our_error = share_error(rate, self.ours.replicates?);
        Some(studentize(rate - published, libm::hypot(their_error, our_error)))
    }

    fn printed_gap(&self, pt: &Self) -> Option<f64> {
        (self.printed.method != Pt).then_some(self.printed.published - pt.printed.published)
    }

    /// `None` unless the two tests were put the same question about the same samples.
    fn reproduced_gap(&self, pt: &Self) -> Option<f64> {
        let is_paired = self.printed.method != Pt
            && self.key.alternative == pt.key.alternative
            && self.key.ranking == pt.key.ranking
            && self.key.delta == pt.key.delta;
        is_paired.then_some(self.ours.rate? - pt.ours.rate?)
    }

    /// Our gap to `pt` minus the printed gap, in standard errors of that difference.
    fn paired_z(&self, pt: &Self) -> Option<f64> {
        let printed_gap = self.printed_gap(pt)?;
        let reproduced_gap = self.reproduced_gap(pt)?;
        let replicates = self.ours.replicates? as f64;
        let discordant = self.ours.discordant? as f64 / replicates;
        let their_variance = gap_variance(printed_gap, discordant, Settings::ARTICLE.replicates as f64);
        let our_variance = gap_variance(reproduced_gap, discordant, replicates);
        Some((reproduced_gap - printed_gap) / (their_variance + our_variance).sqrt())
    }
}

/// Two tests of the same samples differ only on the `discordant` share, where they decide differently.
fn gap_variance(gap: f64, discordant: f64, replicates: f64) -> f64 {
    // That share cannot be less than the gap, and is taken as one sample at least.
    let discordant = discordant.max(gap.abs()).max(1.0 / replicates);
    (discordant - square(gap)).max(0.0) / replicates
}

impl Cell {
    fn new(own: &Matched, pt: &Matched) -> Result<Self> {
        let z = own.z();
        ensure!(z.is_some() || own.printed.table == 6, "the results hold no rate for {:?}", own.key);
        Ok(Self {
            printed: own.printed.clone(),
            reproduced: own.ours.rate,
            z,
            agrees: z.map(|z| z.abs() <= AGREEMENT),
            difference: own.ours.rate.map(|rate| rate - own.printed.published),
            printed_gap: own.printed_gap(pt),
            reproduced_gap: own.reproduced_gap(pt),
            paired_z: own.paired_z(pt),
        })
    }
}

/// The printed rates, and all of ours that might explain them.
pub struct Audit {
    pub printed: Vec<Printed>,
    /// For each printed rate, the position of the `pt` cell of its row.
    baselines: Vec<usize>,
    rates: Frame,
}

impl Audit {
    pub const NEEDS: &[&str] = &["size-power", "imperfect-ranking", "readings", "lambs"];

    pub fn load(folder: &Folder) -> Result<Self> {
        let has_records = folder.is_current(RECORDS_PART);
        let stems: Vec<&str> =
            Self::NEEDS.iter().copied().filter(|&stem| stem != "lambs" || has_records).collect();
        Self::new(Frame::from_csv(PRINTED_RATES.as_bytes())?.rows()?, load_rates(folder, &stems)?)
    }

    pub fn new(printed: Vec<Printed>, rates: Frame) -> Result<Self> {
        let baseline = |cell: &Printed| {
            printed.iter().position(|other| other.method == Pt && other.shares_row_with(cell))
        };
        let baselines =
            printed.iter().map(baseline).collect::<Option<_>>().context("a printed row lacks its pt cell")?;
        Ok(Self { printed, baselines, rates })
    }

    /// Joins each printed rate that is `wanted` to the rate of ours that `key` names.
    pub fn compare(
        &self,
        wanted: impl Fn(&Printed) -> bool,
        key: impl Fn(&Printed) -> Result<RateKey>,
    ) -> Result<Vec<Cell>> {
        // Each wanted rate, followed by the `pt` cell of its row.
        let mut printed = Vec::new();
        for (own, &baseline) in self.printed.iter().zip(&self.baselines) {
            if wanted(own) {
                printed.extend([own, &self.printed[baseline]]);
            }
        }
        let keys = printed.iter().map(|printed| key(printed)).collect::<Result<Vec<_>>>()?;
        let ours: Vec<Ours> = Frame::of(&keys)?
            .join(&self.rates, RateKey::COLUMNS)
            .select(&["rate", "replicates", "discordant"])
            .rows()?;

        let matched = |at: usize| Matched { printed: printed[at], key: &keys[at], ours: &ours[at] };
        (0..printed.len()).step_by(2).map(|at| Cell::new(&matched(at), &matched(at + 1))).collect()
    }
}

/// How some cells fare together.
#[derive(Serialize, Deserialize)]
pub struct Tally {
    pub compared: usize,
    pub agree: usize,
    /// The misses to expect if both programs simulated the same thing.
    pub misses_by_chance: f64,
    pub mean_z: Option<f64>,
    pub rms_z: Option<f64>,
    pub paired_rms_z: Option<f64>,
}

impl Tally {
    pub fn of(cells: &Frame) -> Result<Self> {
        let verdicts = cells.numbers("agrees")?;
        Ok(Self {
            compared: verdicts.len(),
            agree: verdicts.iter().sum::<f64>() as usize,
            misses_by_chance: verdicts.len() as f64 * 2.0 * normal_cdf(-AGREEMENT),
            mean_z: cells.mean("z")?,
            rms_z: cells.root_mean_square("z")?,
            paired_rms_z: cells.root_mean_square("paired_z")?,
        })
    }

    pub fn shown(&self) -> String {
        if self.compared == 0 { "not run".into() } else { format!("{} of {}", self.agree, self.compared) }
    }
}
