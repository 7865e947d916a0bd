//! Proposition 1: the tilted bootstrap's error in level falls like 1/n.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::foundation::digits::{grouped, in_prose};
use crate::inference::hypothesis::Alternative;
use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::square;
use crate::paper::extensions::theory::setting::{SET_SIZE, balanced};
use crate::paper::shared::article::ALPHA;
use crate::paper::shared::rates::RateRow;
use crate::paper::shared::scenario::NamedScenario;
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::page::Page;
use crate::sampling::family::Family;
use crate::simulation::scenario::Noise;

const COUNTS: [usize; 5] = [3, 5, 10, 20, 40];
/// Errors of 0.005 must stand out from the noise, which takes this many times the usual replicates.
const REPLICATE_FACTOR: usize = 20;
/// With 199 resamples an exact pivot rejects 10 times in 200, so a finite B adds no error of its own.
const RESAMPLES: usize = 199;
/// The proposition is about the limit, so the verdict rests on the sizes from this one up.
pub const LARGE_N: usize = 30;
const METHODS: [MeanTest; 2] = [MeanTest::Pt, MeanTest::Eat];

/// The slope of log error against log n; `None` where fewer than three errors are clear of 0.
#[derive(Serialize, Deserialize)]
pub struct SlopeRow {
    pub method: MeanTest,
    pub smallest_n: usize,
    pub points: usize,
    pub slope: Option<f64>,
    pub std_error: Option<f64>,
}

struct ErrorPoint {
    n: f64,
    error: f64,
    mcse: f64,
}

impl ErrorPoint {
    fn is_used(&self, smallest_n: usize) -> bool {
        self.n >= smallest_n as f64 && self.error > 2.0 * self.mcse
    }

    fn log_n(&self) -> f64 {
        libm::log(self.n)
    }

    fn log_error(&self) -> f64 {
        libm::log(self.error)
    }

    /// The inverse variance of the log error, whose standard error is the relative error.
    fn weight(&self) -> f64 {
        square(self.error / self.mcse)
    }
}

fn weighted_sum(points: &[&ErrorPoint], term: impl Fn(&ErrorPoint) -> f64) -> f64 {
    points.iter().map(|point| point.weight() * term(point)).sum()
}

fn weighted_mean(points: &[&ErrorPoint], term: impl Fn(&ErrorPoint) -> f64) -> f64 {
    weighted_sum(points, term) / weighted_sum(points, |_| 1.0)
}

/// Weighted least squares.
fn fit_slope(method: MeanTest, smallest_n: usize, points: &[ErrorPoint]) -> SlopeRow {
    let used: Vec<&ErrorPoint> = points.iter().filter(|point| point.is_used(smallest_n)).collect();
    let centre = weighted_mean(&used, ErrorPoint::log_n);
    let sum_of_squares = weighted_sum(&used, |point| square(point.log_n() - centre));
    let sum_of_products = weighted_sum(&used, |point| (point.log_n() - centre) * point.log_error());
    let is_estimable = used.len() >= 3;
    SlopeRow {
        method,
        smallest_n,
        points: used.len(),
        slope: is_estimable.then(|| sum_of_products / sum_of_squares),
        std_error: is_estimable.then(|| sum_of_squares.sqrt().recip()),
    }
}

/// The fit through its points' weighted centre, over the sizes that it covers.
fn fitted_line(fit: &SlopeRow, points: &[ErrorPoint], style: usize) -> Option<Series> {
    let slope = fit.slope?;
    let used: Vec<&ErrorPoint> = points.iter().filter(|point| point.is_used(fit.smallest_n)).collect();
    let intercept = weighted_mean(&used, |point| point.log_error() - slope * point.log_n());
    let line = used.iter().map(|point| (point.n, libm::exp(intercept + slope * point.log_n())));
    Some(Series::new(
        &format!("{} from n = {}: slope {}", fit.method, fit.smallest_n, in_prose(slope, 2)),
        Mark::Line,
        style,
        line,
    ))
}

impl SlopeRow {
    pub fn shown(&self) -> String {
        self.slope.zip(self.std_error).map_or("not estimable at this scale".into(), |(slope, error)| {
            format!("{} ± {error:.2}", in_prose(slope, 2))
        })
    }
}

pub fn compute(run: &mut Output) -> Result<()> {
    let settings = Settings {
        replicates: REPLICATE_FACTOR * run.settings.replicates,
        resamples: RESAMPLES,
        ..run.settings
    };
    let scenarios = NamedScenario::grid(&[Family::Exponential], &COUNTS.map(balanced), Noise::None)?;
    let rows = run.each(scenarios, |named| named.sizes(settings, &METHODS))?;

    let mut slopes = Vec::new();
    let mut series = Vec::new();
    for (style, method) in METHODS.into_iter().enumerate() {
        let own =
            rows.iter().filter(|row| row.key.method == method && row.key.alternative == Alternative::Less);
        let point = |(row, count): (&RateRow, usize)| ErrorPoint {
            n: (SET_SIZE * count) as f64,
            error: (row.rate - ALPHA).abs(),
            mcse: row.cautious_error(),
        };
        let points: Vec<ErrorPoint> = own.zip(COUNTS).map(point).collect();
        let over_all_n = fit_slope(method, SET_SIZE * COUNTS[0], &points);
        let over_large_n = fit_slope(method, LARGE_N, &points);
        series.extend(fitted_line(&over_large_n, &points, style));
        slopes.extend([over_all_n, over_large_n]);

        let line = Series::new(method.name(), Mark::Points, style, points.iter().map(|p| (p.n, p.error)));
        series.push(Series { errors: points.iter().map(|p| 2.0 * p.mcse).collect(), ..line });
    }
    let mut panel =
        Panel::new("Exponential data, sets of 3, lower tail", "Sample size n", "|size − 0.05|", series);
    panel.x.logarithmic = true;
    panel.y.logarithmic = true;
    run.save("theory-level", &rows)?;
    run.save("theory-slopes", &slopes)?;
    run.draw("theory-level", Figure::new(1, vec![panel]))
}

pub fn write(folder: &Folder, page: &mut Page) -> Result<()> {
    let slopes: Vec<SlopeRow> = folder.load("theory-slopes")?.rows()?;
    let of =
        |method| slopes.iter().filter(|row| row.method == method).map(SlopeRow::shown).collect::<Vec<_>>();
    let replicates = grouped(REPLICATE_FACTOR * folder.settings.replicates);
    let level = json!({
        "replicates": replicates,
        "resamples": RESAMPLES,
        "large_n": LARGE_N,
        "pt": of(MeanTest::Pt),
        "eat": of(MeanTest::Eat),
    });
    page.set("level", level);
    page.figure("theory-level", "theory-level.csv");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slope_of_a_power_law_is_its_power() {
        let points =
            [10.0, 40.0, 90.0, 1e6_f64].map(|n| ErrorPoint { n, error: 0.3 * n.powf(-0.75), mcse: 1e-4 });
        let fit = fit_slope(MeanTest::Eat, 10, &points);
        assert_eq!(fit.points, 3);
        assert!((fit.slope.unwrap() + 0.75).abs() < 1e-12);
    }
}
