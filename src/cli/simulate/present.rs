//! A simulation's results as JSON fields, as text and as a plot.

use serde::Serialize;

use crate::cli::output::or_dash;
use crate::foundation::caution::Caution;
use crate::foundation::digits::{exact, fixed, significant};
use crate::inference::hypothesis::{Alternative, Rule};
use crate::inference::mean_tests::MeanTest;
use crate::input::read_as::ReadAs;
use crate::numeric::math::range;
use crate::pipeline::settings::Settings;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::table::Table;
use crate::render::text;
use crate::sampling::design::Design;

#[derive(Serialize)]
pub struct RateRow {
    pub design: Design,
    pub method: MeanTest,
    pub delta: f64,
    pub rate: f64,
    pub mcse: f64,
    pub no_tilt: usize,
}

#[derive(Serialize)]
pub struct DesignRow {
    pub design: Design,
    pub set_size: usize,
    pub n: usize,
    pub efficiency: Option<f64>,
    pub efficiency_mcse: Option<f64>,
}

#[derive(Serialize)]
pub struct Output {
    pub population: String,
    pub mean: f64,
    pub ranking: String,
    pub rule: Rule,
    pub alternative: Alternative,
    pub alpha: f64,
    #[serde(flatten)]
    pub settings: Settings,
    pub designs: Vec<DesignRow>,
    pub rates: Vec<RateRow>,
    pub warnings: Vec<String>,
    pub read_as: Option<ReadAs>,
    pub cautions: Vec<Caution>,
}

pub fn as_text(output: &Output) -> String {
    let mut designs = Table::default()
        .labels(&["design"])
        .numbers("", ["set size", "measured", "ranked", "efficiency", "MC error"]);
    for row in &output.designs {
        let counts = [row.set_size, row.n, row.n * row.set_size].map(|count| count.to_string());
        let efficiency = [row.efficiency, row.efficiency_mcse].map(|value| or_dash(value, |x| fixed(x, 2)));
        designs.push([row.design.to_string()].into_iter().chain(counts).chain(efficiency));
    }

    let several = output.designs.len() > 1;
    let mut rates =
        output.designs.iter().fold(Table::default().labels(&["delta", "method"]), |table, row| {
            table.numbers(
                "",
                [
                    if several { row.design.to_string() } else { "rate".into() },
                    "MC error".into(),
                    "no tilt".into(),
                ],
            )
        });
    let per_design = output.rates.len() / output.designs.len();
    for (index, first) in output.rates[..per_design].iter().enumerate() {
        let across = output.rates[index..].iter().step_by(per_design);
        let cells = across.flat_map(|row| [fixed(row.rate, 4), fixed(row.mcse, 4), row.no_tilt.to_string()]);
        rates.push_in_block([exact(first.delta), first.method.to_string()].into_iter().chain(cells));
    }
    let Output { population, ranking, rule, alternative, alpha, settings, .. } = output;
    format!(
        "Population: {population} (mean {}), ranking: {ranking}\n{}Simulation: {}, seed {}\n\n{}\n\
         Rejection rates at level {alpha} ({alternative}, {rule} rule):\n{}",
        significant(output.mean, 6),
        text::labelled(&output.read_as.iter().flat_map(ReadAs::lines).collect::<Vec<_>>()),
        settings.scale(),
        settings.seed,
        text::table(&designs),
        text::table(&rates),
    )
}

/// A panel for each method, with a curve for each design.
pub fn figure(output: &Output, methods: &[MeanTest]) -> Figure {
    let panel = |&method: &MeanTest| {
        let (low, high) = range(output.rates.iter().map(|row| row.delta));
        let mut series =
            vec![Series::new("level", Mark::Reference, 0, [(low, output.alpha), (high, output.alpha)])];
        for (style, DesignRow { design, .. }) in output.designs.iter().enumerate() {
            let mut rows: Vec<&RateRow> =
                output.rates.iter().filter(|row| row.method == method && row.design == *design).collect();
            rows.sort_by(|a, b| a.delta.total_cmp(&b.delta));
            let name = if design.set_size() > 10 {
                format!("k = {}, n = {}", design.set_size(), design.total())
            } else {
                format!("design {design}")
            };
            let curve =
                Series::new(&name, Mark::LineAndPoints, style, rows.iter().map(|row| (row.delta, row.rate)));
            series.push(Series { errors: rows.iter().map(|row| 2.0 * row.mcse).collect(), ..curve });
        }
        let mut panel = Panel::new(method.name(), "δ: null mean − true mean", "Rejection rate", series);
        panel.y.includes = vec![0.0, 1.0];
        panel
    };
    Figure::new(3, methods.iter().map(panel).collect())
}
