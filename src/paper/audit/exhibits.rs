//! The audit's figures.

use anyhow::Result;
use serde::Serialize;

use crate::inference::mean_tests::MeanTest;
use crate::numeric::math::{range, share_error};
use crate::paper::audit::ladder::{Reading, Step};
use crate::paper::audit::printed::{AGREEMENT, Cell, Printed};
use crate::paper::shared::article::FAMILIES;
use crate::pipeline::settings::Settings;
use crate::render::axis::Tick;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::frame::Frame;
use crate::sampling::family::Family;

/// How many printed rates agree after one step.
#[derive(Serialize)]
pub struct Rung {
    step: Step,
    fitted: bool,
    compared: usize,
    agree: usize,
}

impl Rung {
    pub fn of(step: Step, cells: &[Cell]) -> Self {
        let verdicts = || cells.iter().filter_map(|cell| cell.agrees);
        Self {
            step,
            fitted: step.wording().is_fitted,
            compared: verdicts().count(),
            agree: verdicts().filter(|&agrees| agrees).count(),
        }
    }
}

/// Each step as a stroke from the count before it to the count after it.
pub fn ladder(rungs: &[Rung]) -> Figure {
    let height = |rung: &Rung| -f64::from(rung.step as u8);
    let all = rungs[0].compared as f64;
    let bottom = height(&rungs[rungs.len() - 1]);
    let mut series =
        vec![Series::new("all the rates", Mark::Reference, 1, [(all, 0.4), (all, bottom - 0.4)])];
    let mut before = 0;
    for rung in rungs {
        let name = if rung.fitted { "fitted to the printed rates" } else { "not fitted" };
        let style = usize::from(rung.fitted);
        let stroke = [before, rung.agree].map(|count| (count as f64, height(rung)));
        series.push(Series::new(name, Mark::Band, style, stroke));
        before = rung.agree;
    }
    let mut panel = Panel::new("", "Printed rates that agree with ours", "", series);
    let name = |rung: &Rung| format!("{}. {}: {}", rung.step as u8, rung.step.wording().short, rung.agree);
    panel.y.named = rungs.iter().map(|rung| Tick { value: height(rung), label: name(rung) }).collect();
    Figure { height: Some(480), ..Figure::new(1, vec![panel]) }
}

/// Printed against reproduced rates, with the band in which they agree at the article's scale.
pub fn scatter(cells: &[Cell]) -> Figure {
    let panel = |cells: &[Cell]| {
        let points = |agrees: bool| {
            cells
                .iter()
                .filter(move |cell| cell.agrees == Some(agrees))
                .filter_map(|cell| Some((cell.printed.published, cell.reproduced?)))
        };
        let (low, high) = range(cells.iter().map(|cell| cell.printed.published));
        let edge = |sign: f64| {
            let rates = (0..=20).map(move |step| low + (high - low) * f64::from(step) / 20.0);
            rates.map(move |rate| {
                (rate, rate + sign * AGREEMENT * share_error(rate, Settings::ARTICLE.replicates / 2))
            })
        };
        let series = vec![
            Series::new("equal", Mark::Reference, 0, edge(0.0)),
            Series::new("± 3 standard errors", Mark::Reference, 1, edge(1.0)),
            Series::new("", Mark::Reference, 1, edge(-1.0)),
            Series::new("agrees", Mark::Points, 0, points(true)),
            Series::new("misses", Mark::Points, 1, points(false)),
        ];
        Panel::new(format!("Table {}", cells[0].printed.table), "Printed rate", "Reproduced rate", series)
    };
    let by_table = cells.chunk_by(|a, b| a.printed.table == b.printed.table);
    let were_run = by_table.filter(|cells| cells[0].z.is_some());
    Figure::new(3, were_run.map(panel).collect())
}

/// One test in one of the article's tables.
#[derive(Clone, Copy, PartialEq)]
struct PrintedColumn {
    table: u8,
    method: MeanTest,
}

impl PrintedColumn {
    fn of(cell: &Cell) -> Self {
        Self { table: cell.printed.table, method: cell.printed.method }
    }
}

const Z_CLASSES: [&str; 6] = ["z < −6", "−6 to −3", "−3 to 0", "0 to 3", "3 to 6", "z > 6"];

/// The place of `z` among [`Z_CLASSES`].
fn z_class(z: f64) -> usize {
    let bounds_passed = [z >= -6.0, z >= -AGREEMENT, z >= 0.0, z > AGREEMENT, z > 6.0];
    bounds_passed.into_iter().filter(|&passed| passed).count()
}

/// A tile for every printed rate, with a row for each printed column and a panel for each reading.
pub fn z_map<'a>(cells_under: impl Fn(Reading) -> &'a [Cell]) -> Figure {
    let panels = Reading::ALL.iter().map(|&reading| z_panel(reading, cells_under(reading)));
    Figure { height: Some(900), ..Figure::new(3, panels.collect()) }
}

fn z_panel(reading: Reading, cells: &[Cell]) -> Panel {
    let mut columns = Vec::new();
    for column in cells.iter().map(PrintedColumn::of) {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    // A gap sets each table apart.
    let height = |row: usize| -(row as f64) - 0.5 * f64::from(columns[row].table.min(5));
    let mut series: Vec<Series> =
        (0..).zip(Z_CLASSES).map(|(style, name)| Series::new(name, Mark::Tiles, style, [])).collect();
    let mut row_names = Vec::new();
    for (row, &column) in columns.iter().enumerate() {
        let mut own: Vec<&Cell> = cells.iter().filter(|cell| PrintedColumn::of(cell) == column).collect();
        own.sort_by_key(|cell| cell.printed.population.parse::<Family>().map_or(0, |family| family as usize));
        for (place, z) in (1..).zip(own.iter().filter_map(|cell| cell.z)) {
            series[z_class(z)].points.push((f64::from(place), height(row)));
        }
        row_names.push(Tick { value: height(row), label: format!("{} {}", column.table, column.method) });
    }
    let mut panel =
        Panel::new(format!("The {reading} reading"), "Cell of the column", "Table and method", series);
    panel.y.named = row_names;
    panel.y.includes = vec![height(0), height(columns.len() - 1)];
    panel.x.named =
        [1, 15, 30, 45].map(|place| Tick { value: f64::from(place), label: place.to_string() }).into();
    panel
}

/// Our power on designs D1 and D5 as curves, with the printed rates as points.
pub fn power_curves(rates: &Frame, cells: &[Cell]) -> Result<Figure> {
    let panel = |(design, family): (&str, Family)| {
        let own = rates.is("population", family).is("design", design);
        let mut series = Vec::new();
        for (style, test) in [MeanTest::Pt, MeanTest::Wt, MeanTest::Eat].into_iter().enumerate() {
            let curve = own.is("method", test);
            series.push(Series::new(
                &format!("{test}, ours"),
                Mark::Line,
                style,
                curve.numbers("delta")?.into_iter().zip(curve.numbers("rate")?),
            ));
            let is_own = |printed: &&Printed| {
                printed.table == 2
                    && printed.method == test
                    && printed.design == design
                    && printed.population == family.name()
            };
            let printed = cells
                .iter()
                .map(|cell| &cell.printed)
                .filter(is_own)
                // Set a little apart, since the printed `pt` and `eat` nearly coincide.
                .map(|printed| (printed.delta + 0.011 * (style as f64 - 1.0), printed.published));
            series.push(Series::new(&format!("{test}, printed"), Mark::LargePoints, style, printed));
        }
        let mut panel =
            Panel::new(format!("{family}, {design}"), "δ: null mean − true mean", "Rejection rate", series);
        panel.y.includes = vec![0.0, 0.75];
        Ok(panel)
    };
    let settings = ["D1", "D5"].into_iter().flat_map(|design| FAMILIES.map(|family| (design, family)));
    let panels = settings.map(panel).collect::<Result<_>>()?;
    Ok(Figure { height: Some(380), ..Figure::new(3, panels) })
}
