//! Proposition 2: the rank means are asymptotically normal, with a diagonal covariance.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::{fixed, grouped};
use crate::numeric::math::{mean, normal_cdf, normal_density, square, variance};
use crate::paper::extensions::theory::setting::{
    KOLMOGOROV_CRITICAL, SET_SIZE, balanced, kolmogorov_distance,
};
use crate::paper::shared::scenario::NamedScenario;
use crate::paper::shared::tables::{NumberColumn, listing};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::render::page::Page;
use crate::sampling::family::Family;
use crate::simulation::scenario::Noise;

pub const RESULTS: &str = "theory-rank-means";
const COUNTS: [usize; 3] = [5, 25, 200];
const REPLICATE_FACTOR: usize = 5;

/// One rank's mean, standardised by its exact moments.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub count: usize,
    pub rank: usize,
    pub replicates: usize,
    pub variance: f64,
    pub variance_mcse: f64,
    /// With the next rank, and for the last rank with the first.
    pub covariance: f64,
    pub covariance_mcse: f64,
    pub distance_to_normal: f64,
    /// The distance that the exact skewness predicts, which falls like 1/√m.
    pub predicted_distance: f64,
    /// What sampling noise may add to it.
    pub distance_noise: f64,
}

struct Cumulants {
    mean: f64,
    variance: f64,
    third: f64,
}

impl Cumulants {
    /// Of an exponential order statistic, which is a sum of independent exponentials with means
    /// 1/k, 1/(k − 1), … (Rényi 1953).
    fn of_rank(rank: usize) -> Self {
        let scales = || (0..=rank).map(|earlier| 1.0 / (SET_SIZE - earlier) as f64);
        Self {
            mean: scales().sum(),
            variance: scales().map(square).sum(),
            third: 2.0 * scales().map(|scale| scale * square(scale)).sum::<f64>(),
        }
    }

    fn skewness(&self) -> f64 {
        self.third / (self.variance * self.variance.sqrt())
    }
}

fn check(count: usize, settings: Settings) -> Result<Vec<Row>> {
    let simulation = NamedScenario::of_family(Family::Exponential, &balanced(count), Noise::None)?
        .simulation(settings, &[]);
    let scores: Vec<[f64; SET_SIZE]> = simulation.prepare()?.collect(|replicate| {
        Ok(std::array::from_fn(|rank| {
            let Cumulants { mean, variance, .. } = Cumulants::of_rank(rank);
            (replicate.sample.rank_means()[rank] - mean) / (variance / count as f64).sqrt()
        }))
    })?;
    let replicates = scores.len();
    let row = |rank: usize| {
        let products_with =
            |other: usize| -> Vec<f64> { scores.iter().map(|score| score[rank] * score[other]).collect() };
        let error_of_mean = |terms: &[f64]| (variance(terms) / replicates as f64).sqrt();
        let squares = products_with(rank);
        let products = products_with((rank + 1) % SET_SIZE);
        let own_scores = scores.iter().map(|score| score[rank]).collect();
        let skewness = Cumulants::of_rank(rank).skewness();
        Row {
            count,
            rank: rank + 1,
            replicates,
            variance: mean(&squares),
            variance_mcse: error_of_mean(&squares),
            covariance: mean(&products),
            covariance_mcse: error_of_mean(&products),
            distance_to_normal: kolmogorov_distance(own_scores, normal_cdf),
            // The first Edgeworth term, which is largest at 0.
            predicted_distance: skewness / (6.0 * (count as f64).sqrt()) * normal_density(0.0),
            distance_noise: KOLMOGOROV_CRITICAL / (replicates as f64).sqrt(),
        }
    };
    Ok((0..SET_SIZE).map(row).collect())
}

pub fn compute(run: &mut Output) -> Result<()> {
    let settings = Settings { replicates: REPLICATE_FACTOR * run.settings.replicates, ..run.settings };
    let rows = run.each(COUNTS, |count| check(count, settings))?;
    run.save(RESULTS, &rows)
}

pub fn write(folder: &Folder, page: &mut Page) -> Result<()> {
    let frame = folder.load(RESULTS)?;
    let rows: Vec<Row> = frame.rows()?;
    page.set(
        "rank_means",
        json!({ "replicates": grouped(rows[0].replicates), "noise": fixed(rows[0].distance_noise, 4) }),
    );
    let columns = [
        NumberColumn { name: "variance", heading: "Variance", decimals: 4 },
        NumberColumn { name: "variance_mcse", heading: "Its error", decimals: 4 },
        NumberColumn { name: "covariance", heading: "Covariance with next", decimals: 4 },
        NumberColumn { name: "covariance_mcse", heading: "Its error", decimals: 4 },
        NumberColumn { name: "distance_to_normal", heading: "Distance to normal", decimals: 4 },
        NumberColumn { name: "predicted_distance", heading: "Predicted", decimals: 4 },
    ];
    page.table(RESULTS, RESULTS, listing(&frame, &["count", "rank"], &columns)?);
    Ok(())
}
