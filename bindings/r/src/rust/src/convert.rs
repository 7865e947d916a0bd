//! Between R's values and the bridge's, with no number passing through text.

use rsstilt_bridge::Argument;
use savvy::{NotAvailableValue, OwnedListSexp, OwnedRealSexp, Result, Sexp, TypedSexp};
use serde_json::Value;

fn as_doubles(counts: &[i32]) -> Argument {
    Argument::Numbers(
        counts.iter().map(|&count| if count.is_na() { f64::NAN } else { count.into() }).collect(),
    )
}

/// What a factor or an integer64 stores is not the number that it shows.
fn part(name: &str, item: Sexp) -> Result<(String, Argument)> {
    if let Some(classes) = item.get_class().filter(|classes| classes[..] != ["AsIs"]) {
        return Err(savvy::Error::new(format!(
            "{name} must be a plain number or text, not of class {}",
            classes[0]
        )));
    }
    Ok((name.into(), from_r(item)?))
}

pub fn from_r(value: Sexp) -> Result<Argument> {
    Ok(match value.into_typed() {
        TypedSexp::Null(_) => Argument::Null,
        TypedSexp::List(list) => {
            Argument::Parts(list.iter().map(|(name, item)| part(name, item)).collect::<Result<_>>()?)
        }
        TypedSexp::Real(numbers) => Argument::Numbers(numbers.to_vec()),
        TypedSexp::Integer(counts) => as_doubles(counts.as_slice()),
        TypedSexp::Logical(truths) => match truths.as_slice_raw() {
            [truth] if !truth.is_na() => Argument::Flag(*truth != 0),
            several => as_doubles(several),
        },
        TypedSexp::String(texts) => {
            Argument::Texts(texts.iter().map(|text| (!text.is_na()).then(|| text.into())).collect())
        }
        _ => return Err(savvy::Error::new("an argument is neither numbers, text nor TRUE or FALSE")),
    })
}

pub fn to_r(value: &Value) -> Result<Sexp> {
    let real = |value: &Value| value.as_f64().unwrap_or(f64::na());
    match value {
        Value::Null | Value::Number(_) => real(value).try_into(),
        Value::Bool(truth) => (*truth).try_into(),
        Value::String(text) => text.as_str().try_into(),
        Value::Array(items) if items.iter().all(|item| item.is_number() || item.is_null()) => {
            // Not `try_from_iter`, which makes one uninitialised number of an empty iterator.
            OwnedRealSexp::try_from_slice(items.iter().map(real).collect::<Vec<_>>())?.into()
        }
        Value::Array(items) => {
            let mut list = OwnedListSexp::new(items.len(), false)?;
            items.iter().enumerate().try_for_each(|(at, item)| list.set_value(at, to_r(item)?))?;
            list.into()
        }
        Value::Object(fields) => {
            let mut list = OwnedListSexp::new(fields.len(), true)?;
            for (at, (name, item)) in fields.iter().enumerate() {
                // The value goes in first, since nothing else protects it while the name is allocated.
                list.set_value(at, to_r(item)?)?;
                list.set_name(at, name)?;
            }
            list.into()
        }
    }
}
