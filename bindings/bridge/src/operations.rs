//! One call of the core for each operation.

use rsstilt::data::Measurements;
use rsstilt::design::{self, Basis, Design, Goal, Planning};
use rsstilt::distribution::estimate_cdf;
use rsstilt::estimation::{
    Estimation, QuantileMethod, Scheme, Statistic, bootstrap_statistic, compare, estimate_mean,
    estimate_proportion, estimate_quantile,
};
use rsstilt::monte_carlo::{Noise, Rule, Scenario, Simulation};
use rsstilt::testing::{MeanTest, run_tests};
use rsstilt::{Monitor, Options};
use serde_json::{Value, json, to_value};

use crate::arguments::{Arguments, parse, required};
use crate::failure::{Result, refuse};
use crate::sample::{design_text, measurements, population};

/// The result as an object, which always has `warnings`, `alpha` and `seed`.
pub fn run(operation: &str, arguments: &Arguments, monitor: Monitor) -> Result<Value> {
    let options = &arguments.options(monitor)?;
    let mut warnings = Vec::new();
    let mut result = match operation {
        "compare" => {
            let first = measurements(&arguments.part("first"), &mut warnings)?;
            let second = measurements(&arguments.part("second"), &mut warnings)?;
            let null = arguments.number("null")?.unwrap_or(0.0);
            to_value(compare(&first, &second, null, options)?)?
        }
        "plan" => plan(arguments, options, &mut warnings)?,
        "sample" => sample(arguments, options)?,
        "simulate" => simulate(arguments, options)?,
        _ => analyse(operation, &measurements(arguments, &mut warnings)?, arguments, options)?,
    };
    let from_core: Option<Vec<String>> = serde_json::from_value(result["warnings"].take())?;
    warnings.extend(from_core.unwrap_or_default());
    result["warnings"] = warnings.into();
    result["alpha"] = options.alpha.into();
    result["seed"] = options.seed.into();
    Ok(result)
}

fn analyse(operation: &str, data: &Measurements, arguments: &Arguments, options: &Options) -> Result<Value> {
    let mu0 = arguments.number("mu0")?;
    let null = arguments.number("null")?;
    Ok(match operation {
        "test" => {
            let test = arguments.choice("method")?.unwrap_or(MeanTest::RECOMMENDED);
            let mut report = run_tests(data, required("mu0", mu0)?, &[test], options)?;
            if let Some(reason) = &report.tests[0].unavailable {
                return refuse(format!("{test} is unavailable: {reason}"));
            }
            report.warnings.extend(report.tests[0].notes.clone());
            to_value(report)?
        }
        "estimate" => {
            let mut estimation = Estimation::default();
            estimation.mu0 = mu0;
            estimation.method = arguments.choice("method")?;
            estimation.population_size = arguments.count("population_size")?;
            estimation.ranker_mean = arguments.number("ranker_mean")?;
            estimation.post_stratified = arguments.flag("post_stratified")?;
            if arguments.has("ranker") != estimation.ranker_mean.is_some() {
                return refuse("a regression needs both the ranker and its mean in the population");
            }
            to_value(estimate_mean(data, &estimation, options)?)?
        }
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

fn basis(arguments: &Arguments, warnings: &mut Vec<String>) -> Result<Basis> {
    let correlation = arguments.number("correlation")?;
    let sd = arguments.number("sd")?;
    let has_pilot = arguments.has("values");
    let has_population = arguments.has("population");
    let has_ranker = arguments.has("ranker");
    match (has_pilot, has_population, sd) {
        (true, false, None) if correlation.is_none() && !has_ranker => {
            Ok(Basis::Pilot(measurements(arguments, warnings)?))
        }
        (false, true, None) if correlation.is_none() || !has_ranker => {
            Ok(Basis::Population(population(arguments)?, correlation))
        }
        (false, false, Some(sd)) if !has_ranker => {
            Ok(Basis::Normal(sd, required("correlation", correlation)?))
        }
        _ => refuse(
            "give one basis: a pilot sample; a population with a ranker or a correlation; or sd and correlation",
        ),
    }
}

fn goal(arguments: &Arguments) -> Result<Option<Goal>> {
    let power = arguments.number("power")?;
    let total = arguments.count("total")?;
    let half_width = arguments.number("half_width")?;
    let delta = arguments.number("delta")?;
    match (total, half_width, delta, power) {
        (None, None, None, None) => Ok(None),
        (Some(total), None, None, None) => Ok(Some(Goal::Total(total))),
        (None, Some(half_width), None, None) => Ok(Some(Goal::HalfWidth(half_width))),
        (None, None, Some(delta), _) => Ok(Some(Goal::Power(delta, power.unwrap_or(Goal::USUAL_POWER)))),
        _ => refuse("give one goal: a total, a half-width, or delta with a power"),
    }
}

fn plan(arguments: &Arguments, options: &Options, warnings: &mut Vec<String>) -> Result<Value> {
    let mut planning = Planning::new(basis(arguments, warnings)?, goal(arguments)?);
    planning.set_size = arguments.count("set_size")?;
    planning.cost_ratio = arguments.number("cost_ratio")?;
    planning.top_up = arguments.flag("top_up")?;
    planning.method = arguments.choice("method")?;
    planning.replicates = arguments.count("replicates")?.unwrap_or(planning.replicates);
    Ok(to_value(design::plan(&planning, options)?)?)
}

fn sample(arguments: &Arguments, options: &Options) -> Result<Value> {
    let rankers = required("ranker", arguments.numbers("ranker")?)?;
    let design = design_text(arguments)?;
    let counts: Vec<usize> = if arguments.flag("top_up")? {
        design.split(',').map(|count| parse("design", count)).collect::<Result<_>>()?
    } else {
        parse::<Design>("design", &design)?.counts().to_vec()
    };
    let selections = design::select_top_up(&rankers, &counts, options.seed)?;
    let origin = arguments.origin()?;
    let mut units = Vec::new();
    for chosen in selections {
        units.push(
            json!({ "row": origin + chosen.unit, "rank": chosen.rank, "ranker": rankers[chosen.unit] }),
        );
    }
    Ok(json!({ "units": units }))
}

fn simulate(arguments: &Arguments, options: &Options) -> Result<Value> {
    let noise = match (options.ranking_noise, arguments.number("measurement_noise")?) {
        (None, None) => Noise::None,
        (Some(sigma), None) if !arguments.has("ranker") => Noise::Ranking(sigma),
        (None, Some(sigma)) => Noise::Measurement(sigma),
        _ => return refuse("ranking noise goes with neither a ranker nor measurement noise"),
    };
    let rule = arguments.choice("rule")?.unwrap_or(Rule::Studentized);
    let name = |value: &Value| parse("method", value.as_str().unwrap_or(&value.to_string()));
    let named: Vec<MeanTest> =
        arguments.list("method").unwrap_or_default().iter().map(name).collect::<Result<_>>()?;
    let design = parse("design", &design_text(arguments)?)?;
    let mut simulation = Simulation::new(Scenario { population: population(arguments)?, design, noise }, []);
    simulation.tests = Simulation::choose_tests(&named, rule, noise)?;
    simulation.deltas = arguments.numbers("delta")?.unwrap_or(simulation.deltas);
    simulation.replicates = arguments.count("replicates")?.unwrap_or(simulation.replicates);
    simulation.resamples = arguments.count("resamples")?.unwrap_or(simulation.resamples);
    simulation.alpha = options.alpha;
    simulation.seed = options.seed;
    simulation.monitor = options.monitor.clone();
    let mut result = simulation.run()?;
    result.rates.retain(|rate| rate.alternative == options.alternative);
    Ok(to_value(result)?)
}
