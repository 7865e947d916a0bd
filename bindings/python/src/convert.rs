//! Between Python's values and the bridge's, with no number passing through text.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList, PyString, PyTuple};
use rsstilt_bridge::Argument;
use serde_json::Value;

/// Bytes are a buffer of doubles, a list is of texts, and a tuple is of (name, value) pairs.
pub fn from_python(value: &Bound<PyAny>) -> PyResult<Argument> {
    let part = |pair: Bound<PyAny>| Ok((pair.get_item(0)?.extract()?, from_python(&pair.get_item(1)?)?));
    Ok(if value.is_none() {
        Argument::Null
    } else if let Ok(buffer) = value.cast::<PyBytes>() {
        Argument::Numbers(
            buffer.as_bytes().as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect(),
        )
    } else if value.is_instance_of::<PyBool>() {
        Argument::Flag(value.extract()?)
    } else if value.is_instance_of::<PyString>() {
        Argument::Texts(vec![value.extract()?])
    } else if value.is_instance_of::<PyList>() {
        Argument::Texts(value.extract()?)
    } else if let Ok(pairs) = value.cast::<PyTuple>() {
        Argument::Parts(pairs.iter().map(part).collect::<PyResult<_>>()?)
    } else if value.is_instance_of::<PyInt>()
        && let Ok(count) = value.extract()
    {
        Argument::Count(count)
    } else {
        Argument::Numbers(vec![value.extract()?])
    })
}

pub fn to_python<'py>(python: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(python.None().into_bound(python)),
        Value::Bool(truth) => truth.into_bound_py_any(python),
        Value::Number(number) if number.is_u64() => number.as_u64().into_bound_py_any(python),
        Value::Number(number) => number.as_f64().into_bound_py_any(python),
        Value::String(text) => text.into_bound_py_any(python),
        Value::Array(items) => items
            .iter()
            .map(|item| to_python(python, item))
            .collect::<PyResult<Vec<_>>>()?
            .into_bound_py_any(python),
        Value::Object(fields) => {
            let object = PyDict::new(python);
            for (name, item) in fields {
                object.set_item(name, to_python(python, item)?)?;
            }
            Ok(object.into_any())
        }
    }
}
