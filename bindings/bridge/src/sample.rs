//! A sample, a population and a design from their arguments.

use rsstilt::data::{MeasuredUnit, Measurements};
use rsstilt::monte_carlo::Population;
use serde_json::Value;

use crate::arguments::{Arguments, parse, required};
use crate::failure::{Result, refuse};

/// The sample in `values` and `ranks`. Leaving a missing value out adds to `warnings`.
pub fn measurements(arguments: &Arguments, warnings: &mut Vec<String>) -> Result<Measurements> {
    let values = required("values", arguments.column("values")?)?;
    let ranks = required("ranks", arguments.column("ranks")?)?;
    let rankers = arguments.column("ranker")?;
    for (name, column) in [("ranks", Some(&ranks)), ("ranker", rankers.as_ref())] {
        if let Some(length) = column.map(Vec::len).filter(|&length| length != values.len()) {
            return refuse(format!("values has length {}, but {name} has length {length}", values.len()));
        }
    }
    let origin = arguments.origin()?;
    let mut units = Vec::new();
    let mut missing = Vec::new();
    for (index, pair) in values.into_iter().zip(ranks).enumerate() {
        let position = origin + index;
        let (Some(value), Some(rank)) = pair else {
            missing.push(position);
            continue;
        };
        if rank < 1.0 || rank.fract() != 0.0 {
            return refuse(format!(
                "the rank at position {position} is {rank}; ranks are whole numbers from 1 up"
            ));
        }
        let mut unit = MeasuredUnit::new(rank as usize, value);
        unit.row = Some(position);
        unit.ranker = rankers.as_ref().and_then(|rankers| rankers[index]);
        units.push(unit);
    }
    if let Some(first) = missing.first() {
        let count = missing.len();
        warnings
            .push(format!("left out {count} with a missing value or rank, the first at position {first}"));
    }
    Ok(Measurements::from_units(units, arguments.count("set_size")?)?)
}

/// A family by name, or every unit's value with an optional `ranker`.
pub fn population(arguments: &Arguments) -> Result<Population> {
    match arguments.given("population") {
        Some(Value::String(_)) if arguments.has("ranker") => {
            refuse("ranker needs a population of values, not a name")
        }
        Some(Value::String(name)) => Ok(Population::Named(parse("population", name)?)),
        _ => {
            let values = required("population", arguments.numbers("population")?)?;
            Ok(Population::finite(values, arguments.numbers("ranker")?)?)
        }
    }
}

/// Counts or a name, as the command line would take them.
pub fn design_text(arguments: &Arguments) -> Result<String> {
    let part = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
    let parts: Vec<String> = required("design", arguments.list("design"))?.iter().map(part).collect();
    Ok(parts.join(","))
}
