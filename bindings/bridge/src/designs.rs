//! The operations that come before a survey.

use rsstilt::Options;
use rsstilt::data::{Cells, LevelOrder, ranker_mean, ranks_of_levels, repeated_ids_warning};
use rsstilt::design::{self, Basis, Design, FIELD_RULES, FieldSet, Goal, Planning};
use rsstilt::estimation::Group;
use rsstilt::monte_carlo::{Noise, Population, Rule, Scenario, Simulation};
use rsstilt::testing::MeanTest;
use serde_json::{Value, json, to_value};

use crate::arguments::{Argument, Arguments, parse, required};
use crate::failure::{Result, refuse};
use crate::sample::{Reading, Wanted};
use crate::unused::unused;

/// A family by name, or every unit's value with an optional `ranker`.
fn population(arguments: Arguments) -> Result<Population> {
    if let Some(Argument::Texts(_)) = arguments.given("population") {
        if arguments.has("ranker") {
            return refuse("ranker needs a population of values, not a name");
        }
        return Ok(Population::Named(required("population", arguments.choice("population")?)?));
    }
    let values = required("population", arguments.numbers("population")?)?;
    Ok(Population::finite(values, arguments.numbers("ranker")?)?)
}

fn population_or_answers(arguments: Arguments, reading: &mut Reading) -> Result<Population> {
    let texts = arguments
        .cells("population")?
        .filter(|cells| matches!(cells, Cells::Texts(texts) if texts.len() > 1));
    let Some(texts) = texts else { return population(arguments) };
    let Some(values) = texts.answers() else {
        return refuse("a population must be a name, numbers, or answers like yes and no with none missing");
    };
    reading.counted = texts.counted().map(String::from);
    Ok(Population::finite(values, arguments.numbers("ranker")?)?)
}

/// Counts or a name, as the command line would take them. A tally's labels say which rank each count is.
fn design_text(arguments: Arguments) -> Result<String> {
    if let Some(Argument::Texts(_)) = arguments.given("design") {
        return Ok(required("design", arguments.texts("design")?)?.join(","));
    }
    let mut counts = required("design", arguments.numbers("design")?)?;
    // A plain vector's names may say nothing, and then its order stands.
    let is_tally = arguments.flag("is_tally")?;
    let has_meaning = |labels: &Vec<&str>| is_tally || ranks_of_levels(labels, LevelOrder::None).is_ok();
    if let Some(labels) = arguments.texts("design_labels")?.filter(has_meaning) {
        let ranks = ranks_of_levels(&labels, LevelOrder::None)?.ranks;
        let count_of =
            |rank| ranks.iter().zip(&counts).find(|(own, _)| **own == Some(rank)).map(|(_, &count)| count);
        let Some(in_order) = (1..=counts.len()).map(count_of).collect() else {
            return refuse(format!(
                "design is labelled {labels:?}, which are not the ranks from 1 up, each once"
            ));
        };
        counts = in_order;
    }
    Ok(counts.iter().map(f64::to_string).collect::<Vec<_>>().join(","))
}

fn counts(arguments: Arguments) -> Result<Vec<usize>> {
    let design = design_text(arguments)?;
    if arguments.flag("top_up")? {
        return design.split(',').map(|count| parse("design", count)).collect();
    }
    Ok(parse::<Design>("design", &design)?.counts().to_vec())
}

fn basis(arguments: Arguments, reading: &mut Reading) -> Result<Basis> {
    let correlation = arguments.number("correlation")?;
    let sd = arguments.number("sd")?;
    let mean = arguments.number("mean")?;
    if mean.is_some() && sd.is_none() {
        return refuse("mean goes with sd, to plan for positive values");
    }
    let has_pilot = arguments.has("values") || arguments.has("table");
    let has_population = arguments.has("population");
    let has_ranker = arguments.has("ranker");
    let one_basis = "give one basis: a pilot sample; a population with a ranker or a correlation; or sd or a proportion, and a correlation";
    if let Some(share) = arguments.number("proportion")? {
        if has_pilot || has_population || has_ranker || sd.is_some() {
            return refuse(one_basis);
        }
        return Ok(Basis::Proportion { share, correlation: required("correlation", correlation)? });
    }
    match (has_pilot, has_population, sd) {
        (true, false, None) if correlation.is_none() && !has_ranker => {
            let read = |own: &mut Reading, answers| {
                Ok(vec![Group::new(
                    "pilot",
                    own.sample(arguments, Wanted { answers, ..Wanted::default() })?,
                    None,
                )])
            };
            Ok(Basis::Pilot(reading.numbers_or_answers(read)?.remove(0).data))
        }
        (false, true, None) if correlation.is_none() || !has_ranker => {
            Ok(Basis::Population(population_or_answers(arguments, reading)?, correlation))
        }
        (false, false, Some(sd)) if !has_ranker => {
            let correlation = required("correlation", correlation)?;
            Ok(mean.map_or(Basis::Normal(sd, correlation), |mean| Basis::Positive { mean, sd, correlation }))
        }
        _ => refuse(one_basis),
    }
}

fn goal(arguments: Arguments) -> Result<Option<Goal>> {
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

pub fn plan(arguments: Arguments, options: &Options, reading: &mut Reading) -> Result<Value> {
    let mut planning = Planning::new(basis(arguments, reading)?, goal(arguments)?);
    planning.set_size = arguments.count("set_size")?;
    planning.cost_ratio = arguments.number("cost_ratio")?;
    planning.top_up = arguments.flag("top_up")?;
    planning.balanced = arguments.flag("balanced")?;
    planning.two_samples = arguments.flag("two_samples")?;
    planning.method = arguments.choice("method")?;
    planning.replicates = arguments.count("replicates")?.unwrap_or(planning.replicates);
    Ok(to_value(design::plan(&planning, options)?)?)
}

pub fn sample(arguments: Arguments, options: &Options) -> Result<Value> {
    let rankers = required("ranker", arguments.numbers("ranker")?)?;
    let counts = counts(arguments)?;
    let selections = design::select_top_up(&rankers, &counts, options.seed)?;
    let origin = arguments.origin();
    let mut units = Vec::new();
    for chosen in selections {
        units.push(
            json!({ "row": origin + chosen.unit, "rank": chosen.rank, "ranker": rankers[chosen.unit] }),
        );
    }
    Ok(json!({ "units": units, "set_size": counts.len(), "ranker_mean": ranker_mean(&rankers) }))
}

pub fn simulate(arguments: Arguments, options: &Options, reading: &mut Reading) -> Result<Value> {
    let noise = match (options.ranking_noise, arguments.number("measurement_noise")?) {
        (None, None) => Noise::None,
        (Some(sigma), None) if !arguments.has("ranker") => Noise::Ranking(sigma),
        (None, Some(sigma)) => Noise::Measurement(sigma),
        _ => return refuse("ranking noise goes with neither a ranker nor measurement noise"),
    };
    let rule = arguments.choice("rule")?.unwrap_or(Rule::Studentized);
    let names = arguments.texts("method")?.unwrap_or_default();
    let named: Vec<MeanTest> = names.iter().map(|name| parse("method", name)).collect::<Result<_>>()?;
    let design = parse("design", &design_text(arguments)?)?;
    let mut simulation = Simulation::new(Scenario { population: population(arguments)?, design, noise }, []);
    simulation.tests = Simulation::choose_tests(&named, rule, noise)?;
    let tests: Vec<MeanTest> = simulation.tests.iter().map(|&(test, _)| test).collect();
    reading.cautions.extend(unused(arguments, &["resamples"], &tests));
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

pub fn sheet(arguments: Arguments, options: &Options) -> Result<Value> {
    let counts = counts(arguments)?;
    let ids = arguments.texts("ids")?;
    let sets = design::sets_by_eye(&counts, ids.as_ref().map(Vec::len), options.seed)?;
    let origin = arguments.origin();
    let each = |field: fn(&FieldSet) -> usize| sets.iter().map(field).collect::<Vec<_>>();
    let units: Vec<usize> = sets.iter().flat_map(|set| &set.units).map(|unit| origin + unit).collect();
    Ok(json!({
        "set_size": counts.len(), "cycle": each(|set| set.cycle), "rank": each(|set| set.rank),
        "units": units, "rules": FIELD_RULES,
        "cautions": Vec::from_iter(ids.and_then(repeated_ids_warning)),
    }))
}
