//! Roots of increasing functions, by argmin's Brent solver.

use std::cell::RefCell;

use argmin::core::{CostFunction, Executor, State, TerminationReason};
use argmin::solver::brent::BrentRoot;

use crate::foundation::error::Error;

const MAX_ITERATIONS: u64 = 500;

/// A point and the function's value there.
#[derive(Clone, Copy)]
struct Probe {
    x: f64,
    value: f64,
}

struct Bracketed<F> {
    function: RefCell<F>,
    /// Brent starts by evaluating both ends again, which is costly for a bootstrap test.
    ends: [Probe; 2],
}

impl<F: FnMut(f64) -> f64> CostFunction for Bracketed<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, &x: &f64) -> Result<f64, argmin::core::Error> {
        let known = self.ends.iter().find(|end| end.x == x);
        let value = known.map_or_else(|| self.function.borrow_mut()(x), |end| end.value);
        // BrentRoot would report convergence on a NaN.
        if value.is_finite() {
            Ok(value)
        } else {
            Err(argmin::core::Error::msg(format!("the function is {value} at {x}")))
        }
    }
}

/// Finds where `function` rises through zero, to within `tolerance`.
///
/// The search leaves `start` in doubling steps until the sign changes; the first step's length is
/// `first_step(function(start))`.
pub fn rising_root(
    mut function: impl FnMut(f64) -> f64,
    start: f64,
    first_step: impl FnOnce(f64) -> f64,
    tolerance: f64,
) -> Result<f64, Error> {
    let mut near = Probe { x: start, value: function(start) };
    if near.value == 0.0 {
        return Ok(start);
    }
    let mut step = first_step(near.value).abs().max(tolerance).copysign(-near.value);
    let far = loop {
        let x = near.x + step;
        let far = Probe { x, value: function(x) };
        if !far.x.is_finite() || far.value.is_nan() {
            return Err(Error::Solver(format!("no change of sign from {start} on")));
        }
        if far.value == 0.0 || (far.value > 0.0) != (near.value > 0.0) {
            break far;
        }
        near = far;
        step *= 2.0;
    };

    let problem = Bracketed { function: RefCell::new(function), ends: [near, far] };
    let outcome = Executor::new(problem, BrentRoot::new(near.x, far.x, tolerance))
        .configure(|state| state.max_iters(MAX_ITERATIONS))
        .timer(false)
        .run()
        .map_err(|error| Error::Solver(error.to_string()))?;
    match (outcome.state.get_termination_reason(), outcome.state.get_param()) {
        (Some(TerminationReason::SolverConverged), Some(&root)) => Ok(root),
        (reason, _) => Err(Error::Solver(format!("{reason:?}"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_root_on_either_side() {
        for start in [-40.0, 90.0] {
            let root = rising_root(|x| x * x * x - 2.0, start, |_| 1.0, 1e-14).unwrap();
            assert!((root - 2.0_f64.cbrt()).abs() < 1e-13);
        }
    }

    #[test]
    fn a_nan_or_a_missing_root_is_an_error() {
        let hole = |x: f64| if (x - 0.5).abs() < 0.4 { f64::NAN } else { x - 0.5 };
        assert!(matches!(rising_root(hole, 0.0, |_| 1.0, 1e-9), Err(Error::Solver(_))));
        assert!(matches!(rising_root(|_| -1.0, 0.0, |_| 1.0, 1e-9), Err(Error::Solver(_))));
    }
}
