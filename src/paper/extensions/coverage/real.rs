//! Every interval on real populations and zero-heavy counts, and the two error rates of each warning.

use anyhow::Result;
use serde_json::json;

use crate::foundation::digits::grouped;
use crate::numeric::math::share_error;
use crate::paper::extensions::coverage::interval::Interval;
use crate::paper::extensions::coverage::judge::{LOPSIDED_DIVISOR, STRATUM_SIZES};
use crate::paper::extensions::coverage::setting::{AIM, POOR, Ranking, Setting, shown};
use crate::paper::extensions::coverage::skewness;
use crate::paper::extensions::coverage::survey::{OTHER_RANKERS, Ranker};
use crate::paper::extensions::coverage::truth::{CENSORED_SHARE, Truth};
use crate::paper::shared::populations::{biomass, heavy_tailed, held_out};
use crate::pipeline::folder::Folder;
use crate::pipeline::output::Output;
use crate::pipeline::settings::Settings;
use crate::render::frame::Frame;
use crate::render::page::Page;
use crate::render::table::Table;

const RESULTS: &str = "coverage-real";
/// However many the run asks for, since this many settings are costly.
const MOST_REPLICATES: usize = 600;
/// Sets of 2 to 6: balanced, and then leaning hard each way.
const DESIGNS: [&str; 7] = ["15,15", "3,3,3,3", "5,5,5,5,5,5", "26,4", "2,2,26", "20,7,3", "2,3,5,8,12"];
/// Thirty values in sets of 2, 4 and 6, for the warnings.
const DESIGNS_OF_30: [&str; 3] = ["15,15", "7,8,8,7", "5,5,5,5,5,5"];
const REAL: Ranking = Ranking { name: "real", ranker: Ranker::Real };
const GOOD: Ranking = Ranking::noisy("good", 0.9);
const REVERSED: Ranking = Ranking::noisy("reversed", -0.9);
/// A setting counts as warned above this share of its samples.
const MOST: f64 = 0.5;

/// A warning, and the samples that call for it.
struct Probe {
    warning: &'static str,
    /// Of the results, with the share of samples that got it.
    column: &'static str,
    interval: Interval,
    truth: fn() -> Result<Truth>,
    ranking: Ranking,
}

const PROBES: [Probe; 5] = [
    Probe {
        warning: "heavy tail",
        column: "heavy_tail",
        interval: Interval::Mean,
        truth: Truth::heavy_tailed,
        ranking: POOR,
    },
    Probe {
        warning: "skewness, in a regression",
        column: "skewed",
        interval: Interval::RegressionMean,
        truth: Truth::exponential,
        ranking: POOR,
    },
    Probe {
        warning: "skewness, post-stratified",
        column: "skewed",
        interval: Interval::PostStratifiedMean,
        truth: Truth::exponential,
        ranking: POOR,
    },
    Probe {
        warning: "one skewed sample dominates",
        column: "dominant",
        interval: Interval::LopsidedWelch,
        truth: Truth::exponential,
        ranking: POOR,
    },
    Probe {
        warning: "rank means fall or are flat",
        column: "order",
        interval: Interval::Mean,
        truth: Truth::normal,
        ranking: REVERSED,
    },
];

fn capped(settings: Settings) -> Settings {
    Settings { replicates: settings.replicates.min(MOST_REPLICATES), ..settings }
}

pub fn compute(run: &mut Output) -> Result<()> {
    let mut real = vec![Truth::real(&biomass()?)?];
    for population in held_out()? {
        real.push(Truth::real(&population)?);
    }
    let zero_heavy = Truth::zero_heavy()?;
    let normal = Truth::normal()?;
    let probed: Vec<Truth> = PROBES.iter().map(|probe| (probe.truth)()).collect::<Result<_>>()?;

    let mut settings = Vec::new();
    let intervals = Interval::ALL;
    for truth in &real {
        settings.extend(DESIGNS.map(|design| Setting { truth, ranking: REAL, design, intervals }));
    }
    settings.extend(DESIGNS.map(|design| Setting { truth: &zero_heavy, ranking: GOOD, design, intervals }));
    settings.extend(DESIGNS_OF_30.map(|design| Setting { truth: &normal, ranking: POOR, design, intervals }));
    for (probe, truth) in PROBES.iter().zip(&probed) {
        let intervals = std::slice::from_ref(&probe.interval);
        settings.extend(DESIGNS_OF_30.map(|design| Setting {
            truth,
            ranking: probe.ranking,
            design,
            intervals,
        }));
    }
    let heavy: Vec<Truth> = heavy_tailed()?.iter().map(Truth::real).collect::<Result<_>>()?;
    for truth in &heavy {
        settings.extend(DESIGNS.map(|design| Setting { truth, ranking: REAL, design, intervals }));
    }
    let mut rows = run.each(settings, |setting| setting.simulate(capped(run.settings)))?;
    // The rows of format 3 stay first, and an interval that is added later has its rows last.
    rows.sort_by_key(|row| {
        let interval = row.summary.interval as usize;
        let is_heavy = heavy.iter().any(|truth| truth.name == row.summary.names.population);
        (is_heavy || interval > Interval::CensoredMedian as usize, interval)
    });
    run.save(RESULTS, &rows)
}

/// The settings that neither reach the aim nor are warned of.
fn failing(rows: &Frame) -> Frame {
    rows.when("coverage", |coverage| coverage < AIM).when("warned", |warned| warned <= MOST)
}

/// The setting of the lowest coverage, in words.
fn worst(rows: &Frame) -> Result<Option<String>> {
    if rows.height()? == 0 {
        return Ok(None);
    }
    let lowest = rows.least("coverage")?;
    let row = rows.when("coverage", |coverage| coverage == lowest);
    Ok(Some(format!(
        "*{}* on {} with the design {}, which covers {}",
        row.first("interval")?,
        row.first("population")?,
        row.first("design")?,
        shown(lowest)
    )))
}

fn interval_table(judged: &Frame, normal: &Frame) -> Result<Table> {
    let mut table = Table::default()
        .labels(&["Interval"])
        .numbers("Coverage", ["lowest"])
        .numbers("Most often too", ["low", "high"])
        .numbers("Settings", ["short", "and unwarned"])
        .numbers("Warned", ["if normal"]);
    for own in judged.groups(&["interval"])? {
        let interval = own.first("interval")?;
        let false_alarms = normal.is("interval", &interval).greatest("any_warning")?;
        table.push([
            interval,
            shown(own.least("coverage")?),
            shown(own.greatest("too_low")?),
            shown(own.greatest("too_high")?),
            own.when("coverage", |coverage| coverage < AIM).height()?.to_string(),
            failing(&own).height()?.to_string(),
            shown(false_alarms),
        ]);
    }
    Ok(table)
}

fn warning_table(rows: &Frame, normal: &Frame) -> Result<Table> {
    let mut table =
        Table::default().labels(&["Warning", "Called for by"]).numbers("", ["False alarm", "Silence"]);
    for probe in &PROBES {
        let population = (probe.truth)()?.name;
        let called_for = rows.is("population", &population).is("ranking", probe.ranking.name);
        table.push([
            probe.warning.into(),
            format!("{population}, {} ranking", probe.ranking.name),
            shown(normal.is("interval", probe.interval).greatest(probe.column)?),
            shown(1.0 - called_for.is("interval", probe.interval).least(probe.column)?),
        ]);
    }
    Ok(table)
}

pub fn page(folder: &Folder, page: &mut Page) -> Result<()> {
    let rows = folder.load(RESULTS)?;
    let real = rows.among("ranking", [REAL.name, GOOD.name]);
    skewness::page(RESULTS, &real, page)?;
    let judged = real.among("interval", Interval::recommended());
    let normal = rows.is("population", Truth::normal()?.name).is("ranking", POOR.name);
    page.table(RESULTS, RESULTS, interval_table(&judged, &normal)?);
    page.table("coverage-warnings", RESULTS, warning_table(&rows, &normal)?);

    let mean_of = |rows: &Frame, column| Ok::<_, anyhow::Error>(rows.mean(column)?.unwrap_or(f64::NAN));
    let reached = judged.when("coverage", |coverage| coverage >= AIM);
    let too_low = |interval| mean_of(&judged.is("interval", interval), "too_low").map(shown);
    let replicates = capped(folder.settings).replicates;
    let real = json!({
        "designs": DESIGNS.join("; "),
        "divisor": LOPSIDED_DIVISOR.to_string(),
        "other_rankers": OTHER_RANKERS,
        "strata": STRATUM_SIZES.map(|size| size.to_string()).join(" to "),
        "censored": CENSORED_SHARE,
        "replicates": grouped(replicates),
        "error": shown(share_error(AIM, replicates)),
        "all": judged.height()?,
        "reached": reached.height()?,
        "failing": failing(&judged).height()?,
        "worst": worst(&failing(&judged))?,
        "unwarned_misses": shown(mean_of(&judged, "missed_unwarned")? / (1.0 - mean_of(&judged, "coverage")?)),
        "welch_too_low": too_low(Interval::LopsidedWelch)?,
        "shape_too_low": too_low(Interval::LopsidedShape)?,
    });
    page.set("real", real);
    Ok(())
}
