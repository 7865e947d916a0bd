//! The fields of a released answer that today's answer lacks or changes.

use serde_json::Value;

/// These hold the words of warnings, which are free to improve.
const WARNINGS: [&str; 2] = ["warnings", "cautions"];

/// The field of the one difference between an answer and a refusal.
pub const REFUSED: &str = "refused";

pub struct Difference {
    /// A path like `tests[].p_value`, as the list of corrections names it.
    pub field: String,
    pub change: String,
}

/// New fields, and new elements at the end of an array, are no difference.
pub fn between(released: &Value, today: &Value) -> Vec<Difference> {
    under("", released, Some(today))
}

fn under(field: &str, released: &Value, today: Option<&Value>) -> Vec<Difference> {
    match (released, today) {
        (Value::Object(old), Some(Value::Object(new))) => old
            .iter()
            .filter(|(key, _)| {
                !(WARNINGS.contains(&key.as_str()) && new.get(*key).is_some_and(Value::is_array))
            })
            .flat_map(|(key, value)| {
                under(format!("{field}.{key}").trim_start_matches('.'), value, new.get(key))
            })
            .collect(),
        (Value::Array(old), Some(Value::Array(new))) => old
            .iter()
            .enumerate()
            .flat_map(|(index, value)| under(&format!("{field}[]"), value, new.get(index)))
            .collect(),
        (old, Some(new)) if old == new => vec![],
        (old, Some(new)) if old.as_f64().is_some_and(|old| old < 0.0) && new.as_f64() == Some(0.0) => {
            vec![Difference { field: format!("negative:{field}"), change: format!("{old} became {new}") }]
        }
        (old, new) => {
            let new = new.map_or("nothing".into(), Value::to_string);
            vec![Difference { field: field.into(), change: format!("{old} became {new}") }]
        }
    }
}

/// The first few changes in full, and the names of the other fields.
pub fn describe(differences: &[&Difference]) -> String {
    const IN_FULL: usize = 3;
    let mut fields: Vec<&str> = Vec::new();
    let mut lines = Vec::new();
    for Difference { field, change } in differences {
        if !fields.contains(&field.as_str()) {
            fields.push(field);
            lines.push(format!("    {field}: {change}"));
        }
    }
    if fields.len() > IN_FULL {
        lines.truncate(IN_FULL);
        lines.push(format!("    also {}", fields[IN_FULL..].join(" ")));
    }
    lines.join("\n")
}

#[test]
fn an_answer_may_grow_but_not_change() {
    use serde_json::json;
    let released = json!({ "df": null, "tests": [{ "p": 0.5 }], "warnings": ["old words"] });
    let changed = |today: Value| -> Vec<String> {
        between(&released, &today).into_iter().map(|difference| difference.field).collect()
    };
    assert!(
        changed(json!({ "df": null, "tests": [{ "p": 0.5, "q": 1 }, {}], "warnings": [], "n": 3 }))
            .is_empty()
    );
    assert_eq!(
        changed(json!({ "df": 2, "tests": [{ "p": 0.500001 }], "warnings": [] })),
        ["df", "tests[].p"]
    );
    assert_eq!(changed(json!({ "tests": [] })), ["df", "tests[]", "warnings"]);
}
