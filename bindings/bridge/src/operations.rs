//! One call of the core for each operation.

use rsstilt::data::Measurements;
use rsstilt::distribution::estimate_cdf;
use rsstilt::estimation::{
    Comparison, Estimation, Group, QuantileMethod, Scheme, Statistic, bootstrap_statistic, compare_means,
    estimate_groups, estimate_mean, estimate_proportion, estimate_quantile,
};
use rsstilt::testing::{MeanTest, run_tests};
use rsstilt::{Caution, Code, Monitor, Options};
use serde_json::{Value, json, to_value};

use crate::arguments::{Arguments, required};
use crate::designs::{plan, sample, sheet, simulate};
use crate::failure::{Result, refuse};
use crate::sample::{NamedSample, groups, measurements};

/// Whether the operation is a few passes over the values, which need no other thread.
pub fn is_brief(operation: &str, arguments: Arguments) -> bool {
    operation == "test"
        && matches!(arguments.choice("method"), Ok(Some(MeanTest::Wt | MeanTest::Pt)))
        && !arguments.has("table")
}

/// The result as an object, which always has `cautions`, `alpha` and `seed`.
pub fn run(operation: &str, arguments: Arguments, monitor: Monitor) -> Result<Value> {
    let options = &arguments.options(monitor)?;
    let mut cautions = Vec::new();
    let mut result = match operation {
        "compare" => compare(arguments, options, &mut cautions)?,
        "estimate" if arguments.has("group") => by_group(arguments, options, &mut cautions)?,
        "sheet" => sheet(arguments, options)?,
        "plan" => plan(arguments, options, &mut cautions)?,
        "sample" => sample(arguments, options)?,
        "simulate" => simulate(arguments, options)?,
        _ => analyse(operation, &measurements(arguments, &mut cautions)?, arguments, options)?,
    };
    let from_core = result["cautions"].as_array().cloned().unwrap_or_default();
    result["cautions"] = cautions.iter().map(|caution| json!(caution)).chain(from_core).collect();
    result["alpha"] = options.alpha.into();
    result["seed"] = options.seed.into();
    Ok(result)
}

fn analyse(operation: &str, data: &Measurements, arguments: Arguments, options: &Options) -> Result<Value> {
    let mu0 = arguments.number("mu0")?;
    let null = arguments.number("null")?;
    Ok(match operation {
        "test" => {
            let test = arguments.choice("method")?.unwrap_or(MeanTest::RECOMMENDED);
            let mut report = run_tests(data, required("mu0", mu0)?, &[test], options)?;
            if let Some(reason) = &report.tests[0].unavailable {
                return refuse(format!("{test} is unavailable: {reason}"));
            }
            report.cautions.extend(report.tests[0].notes.iter().map(|note| Code::TestNote.says(note)));
            to_value(report)?
        }
        "estimate" if arguments.has("sizes") => {
            return refuse("sizes are those of groups, so they need the groups");
        }
        "estimate" => to_value(estimate_mean(data, &estimation(arguments)?, options)?)?,
        "quantile" => {
            let method = arguments.choice("method")?.unwrap_or(QuantileMethod::Effective);
            let p = required("p", arguments.number("p")?)?;
            to_value(estimate_quantile(data, p, null, method, options)?)?
        }
        "proportion" => to_value(estimate_proportion(data, arguments.number("above")?, null, options)?)?,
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

fn by_group(arguments: Arguments, options: &Options, cautions: &mut Vec<Caution>) -> Result<Value> {
    let samples = groups(arguments, cautions)?;
    let sizes = arguments.part("sizes");
    let names: Vec<&str> = samples.iter().map(|sample| sample.name.as_str()).collect();
    let is_sized = arguments.has("sizes");
    if is_sized && (sizes.parts.len() != names.len() || !names.iter().all(|name| sizes.has(name))) {
        return refuse(format!("sizes must name each of the groups {names:?} once, and no other"));
    }
    let stratum = |NamedSample { name, data }| Ok(Group::new(&name, data, sizes.number(&name)?));
    let strata: Vec<Group> = samples.into_iter().map(stratum).collect::<Result<_>>()?;
    Ok(to_value(estimate_groups(&strata, &estimation(arguments)?, options)?)?)
}

fn compare(arguments: Arguments, options: &Options, cautions: &mut Vec<Caution>) -> Result<Value> {
    let samples = if arguments.has("group") {
        groups(arguments, cautions)?
    } else {
        let side = |name: &str| {
            Ok(NamedSample { name: name.into(), data: measurements(arguments.part(name), cautions)? })
        };
        ["first", "second"].into_iter().map(side).collect::<Result<_>>()?
    };
    let [first, second] = &samples[..] else {
        return refuse(format!("group must have two levels, but it has {}", samples.len()));
    };
    let mut comparison = Comparison::default();
    comparison.null = arguments.number("null")?.unwrap_or(comparison.null);
    comparison.method = arguments.choice("method")?.unwrap_or(comparison.method);
    comparison.post_stratified = arguments.flag("post_stratified")?;
    let mut result = to_value(compare_means(&first.data, &second.data, &comparison, options)?)?;
    result["groups"] = to_value([&first.name, &second.name])?;
    Ok(result)
}
