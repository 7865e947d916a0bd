//! `rsstilt estimate --by`.

use std::collections::HashSet;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::cli::goal::goal_lines_of_groups;
use crate::cli::output::{Quantity, confidence, inference_lines, limits, or_dash, p_value, recommended_line};
use crate::cli::source::{Extras, LoadedSample, SampleSource, put_later_fields_last};
use crate::foundation::caution::Caution;
use crate::foundation::digits::{exact, fixed, printable, to_precision};
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::estimate::MeanReport;
use crate::inference::survey::estimator::Estimation;
use crate::inference::survey::groups::{Group, GroupReport, GroupsReport, estimate_groups};
use crate::input::file::bytes::display_name;
use crate::input::read_as::{quote_all, quoted};
use crate::input::sample::groups::Wanted;
use crate::render::axis::Tick;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::files::write_atomically;
use crate::render::table::Table;
use crate::render::{console, text};

/// A taller plot could not be read.
const MOST_PLOTTED: usize = 100;

/// `upland=120,marsh=300`.
#[derive(Clone)]
pub struct Sizes(Vec<Size>);

#[derive(Clone)]
struct Size {
    group: String,
    size: f64,
}

impl FromStr for Sizes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut sizes: Vec<Size> = Vec::new();
        let mut rest = text;
        while !rest.is_empty() {
            // A name may hold commas, and a size may not.
            let (group, after) = rest.split_once('=').ok_or("write them like upland=120,marsh=300.5")?;
            let (size, after) = after.split_once(',').unwrap_or((after, ""));
            let group = group.trim();
            let size = size.trim().parse().ok().filter(|size: &f64| *size > 0.0 && size.is_finite());
            let size = size.ok_or(format!("the size of {group:?} is not a positive number"))?;
            if sizes.iter().any(|known| known.group == group) {
                return Err(format!("{group:?} is given twice"));
            }
            sizes.push(Size { group: group.into(), size });
            rest = after;
        }
        Ok(Self(sizes))
    }
}

impl Sizes {
    /// Each of the `labels` must have a size, and each size a label.
    fn check(&self, labels: &[&str]) -> Result<()> {
        for Size { group, .. } in &self.0 {
            ensure!(
                labels.contains(&group.as_str()),
                "--sizes names {}, but the groups are {}; a stratum without a sample cannot be estimated",
                quoted(group),
                quote_all(labels.iter().copied())
            );
        }
        for label in labels {
            ensure!(self.of(label).is_some(), "--sizes gives no size for the group {}", quoted(label));
        }
        Ok(())
    }

    fn of(&self, label: &str) -> Option<f64> {
        self.0.iter().find(|size| size.group == label).map(|size| size.size)
    }
}

/// A file's groups, estimated.
pub struct Estimated {
    samples: Vec<LoadedSample>,
    report: GroupsReport,
}

impl Estimated {
    pub fn read(
        source: &SampleSource,
        extras: Extras,
        by: &str,
        sizes: Option<&Sizes>,
        estimation: &Estimation,
        options: &Options,
    ) -> Result<Self> {
        let file = display_name(&source.file);
        let sheet = source.flags.open(&source.file, extras)?;
        let (samples, of_reading) =
            source.flags.take_groups(&sheet, &file, by, Wanted::Any, extras).report()?;
        let labels: Vec<&str> = samples.iter().map(|sample| sample.name.as_str()).collect();
        sizes.map_or(Ok(()), |sizes| sizes.check(&labels)).with_context(|| file.clone())?;
        let group = |sample: &LoadedSample| {
            Group::new(&sample.name, sample.data.clone(), sizes.and_then(|sizes| sizes.of(&sample.name)))
        };
        let groups: Vec<Group> = samples.iter().map(group).collect();
        console::label_progress("groups");
        let mut report = estimate_groups(&groups, estimation, options).with_context(|| file.clone())?;
        console::warn_all(&report.warnings);
        report.warnings.splice(0..0, Caution::texts(&of_reading));
        report.cautions.splice(0..0, of_reading);
        Ok(Self { samples, report })
    }

    pub fn as_json(&self, options: &Options) -> Result<serde_json::Value> {
        let mut output = serde_json::to_value(&self.report)?;
        if self.report.stratified.is_none() {
            for field in ["estimate", "std_error", "statistic", "df", "p_value", "interval"] {
                output[field] = json!(null);
            }
        }
        output["n"] = self.samples.iter().map(|sample| sample.data.units().len()).sum::<usize>().into();
        for (name, value) in serde_json::to_value(options)?.as_object().into_iter().flatten() {
            output[name] = value.clone();
        }
        for (at, sample) in self.samples.iter().enumerate() {
            output["groups"][at]["set_size_inferred"] = sample.set_size_inferred().into();
            put_later_fields_last(&mut output["groups"][at]);
        }
        output["read_as"] = json!(self.samples.iter().map(|sample| &sample.reading).collect::<Vec<_>>());
        put_later_fields_last(&mut output);
        Ok(output)
    }

    pub fn as_text(&self, options: &Options) -> String {
        let GroupsReport { stratified, total, null, groups, method, recommended, .. } = &self.report;
        // What the groups' readings share is said once.
        let mut seen = HashSet::new();
        let mut reading: Vec<_> =
            self.samples.iter().flat_map(|sample| sample.reading.lines_without_ranks()).collect();
        reading.retain(|line| seen.insert(line.clone()));
        let mut parts = vec![text::labelled(&reading), text::table(&self.table(options))];
        if let Some((mean, total)) = stratified.as_ref().zip(total.as_ref()) {
            let size: f64 = groups.iter().filter_map(|group| group.size).sum();
            let quantity = Quantity { label: "Mean", in_words: "stratified mean" };
            let mut lines = inference_lines(quantity, method.unwrap_or_default(), mean, *null, options);
            let quantity = Quantity { label: "Total", in_words: "total" };
            lines.extend(inference_lines(
                quantity,
                &format!("over a size of {}", exact(size)),
                total,
                None,
                options,
            ));
            let better = recommended.as_ref().filter(|best| Some(best.method) != *method);
            lines.extend(better.map(|best| recommended_line(best, options)));
            parts.push(text::labelled(&lines));
        }
        parts.extend(self.report.goal.as_ref().map(|whole| {
            text::labelled(&goal_lines_of_groups(whole, groups, self.samples[0].reading.field_sheet))
        }));
        parts.join("\n")
    }

    fn table(&self, options: &Options) -> Table {
        let has_sizes = self.report.stratified.is_some();
        let has_test = self.report.null.is_some();
        let has_rankers = !self.samples[0].data.other_rankers().is_empty();
        let level = confidence(options.alpha);
        let mut headings =
            vec!["mean".into(), "std. error".into(), format!("{level} lower"), format!("{level} upper")];
        headings.extend(has_test.then(|| "p-value".into()));
        headings.push("gain".into());
        headings.extend(has_rankers.then(|| "from other rankers".into()));
        headings.extend(has_sizes.then(|| "size".into()));
        let is_improved = |group: &GroupReport| group.mean.full().is_some_and(MeanReport::is_improved);
        let has_better = self.report.groups.iter().any(is_improved);
        if has_better {
            headings.extend(["recommended", "mean", "lower", "upper"].map(String::from));
            headings.extend(has_test.then(|| "p-value".into()));
        }
        let width = 3 + headings.len();
        let mut table = Table::default().labels(&["group", "design", "method"]).numbers("", headings);

        for GroupReport { name, size, mean, .. } in &self.report.groups {
            let answer = mean.answer();
            let Inference { estimate, std_error, interval, .. } = answer.inference;
            let precision = std_error.unwrap_or(0.0);
            let measure = |value| to_precision(value, precision);
            let full = mean.full();
            let design: Vec<String> = answer.size.design.iter().map(usize::to_string).collect();
            let mut row = vec![printable(name), design.join(","), answer.method.into()];
            row.extend([measure(estimate), or_dash(std_error, measure)]);
            row.extend(if full.is_some() { limits(interval, precision) } else { ["-".into(), "-".into()] });
            row.extend(has_test.then(|| or_dash(answer.inference.p_value, p_value)));
            row.push(or_dash(full.map(|report| report.efficiency), |gain| fixed(gain, 2)));
            let rankers = full.and_then(|report| report.rankers.as_ref());
            row.extend(
                has_rankers.then(|| or_dash(rankers.map(|rankers| rankers.gain), |gain| fixed(gain, 2))),
            );
            row.extend(size.map(exact));
            if let Some(best) = full.map(|report| &report.recommended).filter(|_| has_better) {
                row.extend([best.method.into(), measure(best.inference.estimate)]);
                row.extend(limits(best.inference.interval, precision));
                row.extend(has_test.then(|| or_dash(best.inference.p_value, p_value)));
            }
            row.resize(width, "-".into());
            table.push(row);
        }
        table
    }

    /// A row for each group, with the stratified mean last. An open end is not drawn.
    pub fn plot(&self, path: &Path, options: &Options) -> Result<()> {
        let groups = &self.report.groups;
        ensure!(
            groups.len() <= MOST_PLOTTED,
            "--plot shows at most {MOST_PLOTTED} groups, but there are {}",
            groups.len()
        );
        let of_groups = groups.iter().map(|group| (group.name.as_str(), &group.mean.answer().inference));
        let overall = self.report.stratified.iter().map(|mean| ("stratified mean", mean));
        let mut series = Vec::new();
        let mut ticks = Vec::new();
        for (at, (name, inference)) in of_groups.chain(overall).enumerate() {
            let height = -(at as f64);
            let ends = inference.interval.map(|end| (end.unwrap_or(inference.estimate), height));
            series.push(Series::new("", Mark::Line, 0, ends));
            series.push(Series::new(
                "",
                Mark::LargePoints,
                usize::from(at == groups.len()),
                [(inference.estimate, height)],
            ));
            ticks.push(Tick { value: height, label: printable(name).chars().take(30).collect() });
        }
        let title = format!("Means with {} intervals", confidence(options.alpha));
        let mut panel = Panel::new(title, "Mean", "", series);
        panel.y.includes = vec![0.5, 0.5 - ticks.len() as f64];
        let height = 220 + 44 * ticks.len();
        panel.y.named = ticks;
        write_atomically(path, &Figure { height: Some(height), ..Figure::new(1, vec![panel]) }.to_png()?)
    }
}
