//! What allowing for skewness gains and costs on the real populations, and whether the warnings fall where they should.

use anyhow::Result;
use serde_json::json;

use crate::foundation::digits::{fixed, percent};
use crate::numeric::math::{mean, quantile, sorted};
use crate::paper::extensions::coverage::interval::{Interval, Twins};
use crate::paper::extensions::coverage::setting::shown;
use crate::paper::shared::populations::heavy_tailed;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;

/// A setting that covers this well needs no warning, and one that covers less than that does.
const SOUND: f64 = 0.94;
const UNSOUND: f64 = 0.90;
/// The aims for the share of samples that are warned in each.
const MOST_IF_SOUND: f64 = 0.2;
const LEAST_IF_UNSOUND: f64 = 0.5;

fn average(rows: &Frame, column: &str) -> Result<f64> {
    Ok(rows.mean(column)?.unwrap_or(f64::NAN))
}

/// Student's coverage, `shape`'s with its lowest, and the median ratio of their lengths.
fn comparison(rows: &Frame, twins: Twins) -> Result<[String; 4]> {
    let student = rows.is("interval", twins.student);
    let shape = rows.is("interval", twins.shape);
    let mut ratios = Vec::new();
    for setting in rows.among("interval", [twins.student, twins.shape]).groups(&["population", "design"])? {
        let length = |interval| setting.is("interval", interval).mean("median_length");
        ratios
            .extend(length(twins.shape)?.zip(length(twins.student)?).map(|(shape, student)| shape / student));
    }
    Ok([
        shown(average(&student, "coverage")?),
        shown(average(&shape, "coverage")?),
        shown(shape.least("coverage")?),
        fixed(quantile(&sorted(ratios), 0.5), 2),
    ])
}

fn gains_table(heavy: &Frame, rest: &Frame) -> Result<Table> {
    let columns = ["Student", "`shape`", "lowest", "length"];
    let mut table =
        Table::default().labels(&["Mean"]).numbers("Heavy tails", columns).numbers("The rest", columns);
    for twins in Twins::ALL {
        let cells = [twins.estimator.to_owned()].into_iter();
        table.push(cells.chain(comparison(heavy, twins)?).chain(comparison(rest, twins)?));
    }
    Ok(table)
}

fn errors_table(rows: &Frame) -> Result<Table> {
    let columns = ["settings", "samples warned"];
    let mut table = Table::default()
        .labels(&["Interval"])
        .numbers(&format!("Covers {SOUND} or more"), columns)
        .numbers(&format!("Covers under {UNSOUND:.2}"), columns);
    let mut push = |name: String, own: &Frame| {
        let mut cells = vec![name];
        for part in [
            own.when("coverage", |coverage| coverage >= SOUND),
            own.when("coverage", |coverage| coverage < UNSOUND),
        ] {
            cells.extend([part.height()?.to_string(), shown(average(&part, "warned")?)]);
        }
        table.push(cells);
        anyhow::Ok(())
    };
    for own in rows.groups(&["interval"])? {
        push(own.first("interval")?, &own)?;
    }
    push("all".into(), rows)?;
    Ok(table)
}

/// `rows` are those of the real populations and the zero-heavy counts.
pub fn page(results: &'static str, rows: &Frame, page: &mut Page) -> Result<()> {
    let heavy_names: Vec<String> = heavy_tailed()?.into_iter().map(|population| population.name).collect();
    let mut other_names = Vec::new();
    for own in rows.groups(&["population"])? {
        other_names.extend(Some(own.first("population")?).filter(|name| !heavy_names.contains(name)));
    }
    let heavy = rows.among("population", &heavy_names);
    page.table("coverage-skewness", results, gains_table(&heavy, &rows.among("population", &other_names))?);

    let recommended = rows.among("interval", Interval::recommended());
    page.table("coverage-errors", results, errors_table(&recommended)?);
    let sound = recommended.when("coverage", |coverage| coverage >= SOUND);
    let unsound = recommended.when("coverage", |coverage| coverage < UNSOUND);
    let on_heavy_tails = |pick: fn(Twins) -> Interval| {
        average(&heavy.among("interval", Twins::ALL.map(pick)), "coverage").map(shown)
    };
    let quiet: Vec<f64> =
        unsound.numbers("warned")?.iter().map(|&warned| f64::from(warned < LEAST_IF_UNSOUND / 2.0)).collect();
    // A rank with one value is mentioned whatever the sample holds.
    let means = Twins::ALL.map(|twins| twins.shape).into_iter().filter(|&mean| mean != Twins::THIN_TOP.shape);
    let warned_of_means =
        |rows: &Frame| anyhow::Ok(rows.among("interval", means.clone()).mean("warned")?.map(percent));
    let skewness = json!({
        "means": { "sound": warned_of_means(&sound)?, "unsound": warned_of_means(&unsound)? },
        "student": on_heavy_tails(|twins| twins.student)?,
        "shape": on_heavy_tails(|twins| twins.shape)?,
        "sound": { "coverage": SOUND, "aim": percent(MOST_IF_SOUND), "warned": percent(average(&sound, "warned")?) },
        "unsound": {
            "coverage": fixed(UNSOUND, 2),
            "aim": percent(LEAST_IF_UNSOUND),
            "warned": percent(average(&unsound, "warned")?),
            "quiet": (!quiet.is_empty()).then(|| percent(mean(&quiet))),
        },
    });
    page.set("skewness", skewness);
    Ok(())
}
