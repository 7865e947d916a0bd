//! One call of the core for each operation.

use rsstilt::data::counts_no_warning;
use rsstilt::distribution::estimate_cdf;
use rsstilt::estimation::{
    Comparison, DifferenceMethod, Estimation, Group, QuantileMethod, Scheme, Statistic, bootstrap_statistic,
    compare_means, estimate_groups, estimate_mean, estimate_proportion, estimate_quantile,
};
use rsstilt::testing::{MeanTest, run_tests};
use rsstilt::{Code, Monitor, Options};
use serde_json::{Value, json, to_value};

use crate::arguments::{Arguments, parse, required};
use crate::designs::{plan, sample, sheet, simulate};
use crate::failure::{Result, refuse};
use crate::sample::{Reading, Wanted};
use crate::unused::unused;

/// Whether the operation is a few passes over the values, which need no other thread.
pub fn is_brief(operation: &str, arguments: Arguments) -> bool {
    operation == "test"
        && matches!(arguments.choice("method"), Ok(Some(MeanTest::Wt | MeanTest::Pt)))
        && !arguments.has("table")
        && arguments.part("unnamed").parts.is_empty()
}

/// The result as an object, which always has `cautions`, `counted`, `alpha` and `seed`.
pub fn run(operation: &str, arguments: Arguments, monitor: Monitor) -> Result<Value> {
    let options = &arguments.options(monitor)?;
    let reading = &mut Reading::default();
    let mut result = match operation {
        "compare" => compare(arguments, options, reading)?,
        "estimate" => estimate(arguments, options, reading)?,
        "sheet" => sheet(arguments, options)?,
        "plan" => plan(arguments, options, reading)?,
        "sample" => sample(arguments, options)?,
        "simulate" => simulate(arguments, options, reading)?,
        _ => analyse(operation, arguments, options, reading)?,
    };
    let from_core = result["cautions"].as_array().cloned().unwrap_or_default();
    result["cautions"] = reading.cautions.iter().map(|caution| json!(caution)).chain(from_core).collect();
    result["counted"] = reading.counted.take().into();
    result["alpha"] = options.alpha.into();
    result["seed"] = options.seed.into();
    Ok(result)
}

/// The `method`, and the others of a call that runs several `methods`.
fn methods(arguments: Arguments) -> Result<Vec<MeanTest>> {
    let own = arguments.choice("method")?.unwrap_or(MeanTest::RECOMMENDED);
    let others = arguments.texts("methods")?.unwrap_or_default();
    others.iter().map(|name| parse("method", name)).chain([Ok(own)]).collect()
}

fn analyse(operation: &str, arguments: Arguments, options: &Options, reading: &mut Reading) -> Result<Value> {
    let answers = operation == "proportion" && !arguments.has("above");
    let data = &reading.sample(arguments, Wanted { answers, ..Wanted::default() })?;
    let mu0 = arguments.number("mu0")?;
    let null = arguments.number("null")?;
    Ok(match operation {
        "test" => {
            let test = arguments.choice("method")?.unwrap_or(MeanTest::RECOMMENDED);
            let mut report = run_tests(data, required("mu0", mu0)?, &[test], options)?;
            if let Some(reason) = &report.tests[0].unavailable {
                return refuse(format!("{test} is unavailable: {reason}"));
            }
            reading.cautions.extend(unused(
                arguments,
                &["cycle", "ranking_noise", "resamples"],
                &methods(arguments)?,
            ));
            report.cautions.extend(report.tests[0].notes.iter().map(|note| Code::TestNote.says(note)));
            to_value(report)?
        }
        "quantile" => {
            let method = arguments.choice("method")?.unwrap_or(QuantileMethod::Effective);
            let p = required("p", arguments.number("p")?)?;
            to_value(estimate_quantile(data, p, null, method, options)?)?
        }
        "proportion" => {
            reading.cautions.extend(arguments.text("success")?.and_then(counts_no_warning));
            to_value(estimate_proportion(data, arguments.number("above")?, null, options)?)?
        }
        "bootstrap" => {
            let statistic = arguments.choice("statistic")?.unwrap_or(Statistic::Mean);
            let scheme = arguments.choice("scheme")?.unwrap_or(Scheme::WithinRanks);
            to_value(bootstrap_statistic(data, statistic, scheme, options)?)?
        }
        "cdf" => {
            let probabilities = arguments.numbers("quantiles")?.unwrap_or_default();
            to_value(estimate_cdf(data, mu0, &probabilities)?)?
        }
        _ => return refuse(format!("there is no operation {operation:?}")),
    })
}

fn estimation(arguments: Arguments) -> Result<Estimation> {
    let mut estimation = Estimation::default();
    estimation.mu0 = arguments.number("mu0")?;
    estimation.method = arguments.choice("method")?;
    estimation.population_size = arguments.count("population_size")?;
    estimation.ranker_mean = arguments.number("ranker_mean")?;
    estimation.post_stratified = arguments.flag("post_stratified")?;
    estimation.half_width = arguments.number("half_width")?;
    if arguments.has("ranker") != estimation.ranker_mean.is_some() {
        return refuse("a regression needs both the ranker and its mean in the population");
    }
    Ok(estimation)
}

fn estimate(arguments: Arguments, options: &Options, reading: &mut Reading) -> Result<Value> {
    let estimation = estimation(arguments)?;
    let wanted = Wanted {
        empty_ranks: estimation.post_stratified,
        frame_mean: estimation.takes_frame_mean(arguments.has("other_ranks")),
        distinct_units: estimation.corrected_size().is_some(),
        answers: false,
    };
    reading.cautions.extend(unused(arguments, &["cycle"], &methods(arguments)?));
    if !arguments.has("group") {
        if arguments.has("sizes") {
            return refuse("sizes are those of groups, so they need the groups");
        }
        return Ok(to_value(estimate_mean(&reading.sample(arguments, wanted)?, &estimation, options)?)?);
    }
    let mut groups = reading.groups(arguments, wanted)?;
    let sizes = arguments.part("sizes");
    let names: Vec<&str> = groups.iter().map(|group| group.name.as_str()).collect();
    if arguments.has("sizes")
        && (sizes.parts.len() != names.len() || !names.iter().all(|name| sizes.has(name)))
    {
        return refuse(format!("sizes must name each of the groups {names:?} once, and no other"));
    }
    for group in &mut groups {
        group.size = sizes.number(&group.name)?;
    }
    Ok(to_value(estimate_groups(&groups, &estimation, options)?)?)
}

fn compare(arguments: Arguments, options: &Options, reading: &mut Reading) -> Result<Value> {
    let mut comparison = Comparison::default();
    comparison.null = arguments.number("null")?.unwrap_or(comparison.null);
    comparison.method = arguments.choice("method")?.unwrap_or(comparison.method);
    comparison.post_stratified = arguments.flag("post_stratified")?;
    let samples = reading.numbers_or_answers(|own, answers| {
        let wanted = Wanted { answers, empty_ranks: comparison.post_stratified, ..Wanted::default() };
        if arguments.has("group") {
            return own.groups(arguments, wanted);
        }
        let side = |name: &str| Ok(Group::new(name, own.sample(arguments.part(name), wanted)?, None));
        ["first", "second"].into_iter().map(side).collect()
    })?;
    let [first, second] = &samples[..] else {
        let first_few: Vec<&str> = samples.iter().take(5).map(|sample| sample.name.as_str()).collect();
        return refuse(format!("group must have two levels, but it has {}: {first_few:?}", samples.len()));
    };
    if comparison.method == DifferenceMethod::Welch {
        reading.cautions.extend(unused(arguments, &["resamples"], &[MeanTest::Wt]));
    }
    let mut result = to_value(compare_means(&first.data, &second.data, &comparison, options)?)?;
    result["groups"] = to_value([&first.name, &second.name])?;
    Ok(result)
}
