//! The native half of the Python package.

mod convert;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rsstilt_bridge::{Caller, Failure, Job};

/// Runs an operation without the GIL.
#[pyfunction]
fn run<'py>(
    python: Python<'py>,
    operation: &str,
    arguments: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let arguments = convert::from_python(arguments)?;
    let mut job = python.detach(|| Job::start(Caller::Python, operation, arguments));
    loop {
        match python.detach(|| job.wait()) {
            Some(Ok(result)) => return convert::to_python(python, &result),
            Some(Err(Failure::Input(message))) => return Err(PyValueError::new_err(message)),
            Some(Err(Failure::Internal(message))) => return Err(PyRuntimeError::new_err(message)),
            None => python.check_signals()?,
        }
    }
}

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run, module)?)
}
