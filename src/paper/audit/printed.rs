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
    /// What the cells of one printed row share.
    pub fn row(&self) -> (u8, f64, &str, &str, &str) {
        (self.table, self.delta, &self.design, &self.population, &self.ranking)
    }

    pub fn is_repeated_row(&self) -> bool {
        (self.table, self.population.as_str(), self.design.as_str(), self.delta)
            == (2, "exponential", "D5", 0.2)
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
        let stems = &Self::NEEDS[..if folder.is_current(RECORDS_PART) { 4 } else { 3 }];
        Self::new(Frame::from_csv(PRINTED_RATES.as_bytes())?.rows()?, load_rates(folder, stems)?)
    }

    pub fn new(printed: Vec<Printed>, rates: Frame) -> Result<Self> {
        let baseline =
            |cell: &Printed| printed.iter().position(|other| other.method == Pt && other.row() == cell.row());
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
        #[derive(Deserialize)]
        struct Ours {
            rate: Option<f64>,
            replicates: Option<usize>,
            discordant: Option<usize>,
        }
        let pairs = self
            .printed
            .iter()
            .zip(&self.baselines)
            .filter(|pair| wanted(pair.0))
            .map(|(own, &at)| [own, &self.printed[at]]);
        let pairs: Vec<[&Printed; 2]> = pairs.collect();
        let keys = pairs.iter().flatten().map(|printed| key(printed)).collect::<Result<Vec<_>>>()?;
        let ours: Vec<Ours> = Frame::of(&keys)?
            .join(&self.rates, RateKey::COLUMNS)
            .select(&["rate", "replicates", "discordant"])
            .rows()?;

        let cell = |(([printed, pt], keys), ours): ((&[&Printed; 2], &[RateKey]), &[Ours])| {
            let (own, theirs) = (ours[0].rate.zip(ours[0].replicates), Settings::ARTICLE.replicates);
            ensure!(own.is_some() || printed.table == 6, "the results hold no rate for {:?}", keys[0]);
            let difference = ours[0].rate.map(|rate| rate - printed.published);
            let z = own.map(|(rate, count)| {
                studentize(
                    rate - printed.published,
                    libm::hypot(share_error(printed.published, theirs), share_error(rate, count)),
                )
            });

            // Two tests of the same samples differ only where they decide differently.
            let shares_samples = printed.method != Pt
                && (keys[0].alternative, &keys[0].ranking, keys[0].delta)
                    == (keys[1].alternative, &keys[1].ranking, keys[1].delta);
            let printed_gap = Some(printed.published - pt.published).filter(|_| printed.method != Pt);
            let reproduced_gap =
                ours[0].rate.zip(ours[1].rate).map(|(own, pt)| own - pt).filter(|_| shares_samples);
            let paired_z = || {
                let (count, gaps) = (own?.1 as f64, [printed_gap?, reproduced_gap?]);
                let discordant = ours[0].discordant? as f64 / count;
                let variance = |gap: f64, count: f64| {
                    (discordant.max(gap.abs()).max(1.0 / count) - square(gap)).max(0.0) / count
                };
                Some(
                    (gaps[1] - gaps[0])
                        / (variance(gaps[0], theirs as f64) + variance(gaps[1], count)).sqrt(),
                )
            };
            let (agrees, paired_z) = (z.map(|z| z.abs() <= AGREEMENT), paired_z());
            Ok(Cell {
                printed: Printed::clone(printed),
                reproduced: ours[0].rate,
                z,
                agrees,
                difference,
                printed_gap,
                reproduced_gap,
                paired_z,
            })
        };
        pairs.iter().zip(keys.chunks(2)).zip(ours.chunks(2)).map(cell).collect()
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
