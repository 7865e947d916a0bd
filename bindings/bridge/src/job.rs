//! Work on another thread, so that the interpreter can watch for an interrupt and outlive a panic.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use rsstilt::Monitor;
use serde_json::Value;

use crate::arguments::Arguments;
use crate::failure::Failure;
use crate::operations::run;

/// The longest that an interrupt goes unnoticed.
const PATIENCE: Duration = Duration::from_millis(50);

/// An operation under way. Dropping it stops the work.
pub struct Job {
    monitor: Monitor,
    outcome: Receiver<Result<Value, Failure>>,
}

impl Job {
    /// Starts `operation` on `arguments`, an object in which null means "not given".
    pub fn start(operation: &str, arguments: Value) -> Self {
        let operation = operation.to_owned();
        Self::spawn(move |monitor| run(&operation, &Arguments::new(arguments), monitor))
    }

    fn spawn(work: impl FnOnce(Monitor) -> Result<Value, Failure> + Send + 'static) -> Self {
        let (sender, outcome) = channel();
        let monitor = Monitor::default();
        let watched = monitor.clone();
        // A send fails only when nobody waits any more.
        let finish = move |outcome| drop(sender.send(outcome));
        // A pool of its own, since a global one would hang in a forked interpreter.
        match rayon::ThreadPoolBuilder::new().build() {
            Ok(pool) => pool.spawn(move || {
                let caught = catch_unwind(AssertUnwindSafe(|| work(watched)));
                finish(caught.unwrap_or_else(|panic| Err(bug(panic))));
            }),
            Err(error) => finish(Err(Failure::Internal(format!("cannot start threads: {error}")))),
        }
        Self { monitor, outcome }
    }

    /// Waits a moment for the outcome; `None` means that the work goes on.
    pub fn wait(&mut self) -> Option<Result<Value, Failure>> {
        match self.outcome.recv_timeout(PATIENCE) {
            Ok(outcome) => Some(outcome),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(Failure::Internal("the work has ended".into()))),
        }
    }

    /// Tells the work to give up.
    pub fn stop(&self) {
        self.monitor.stop();
    }
}

fn bug(panic: Box<dyn Any + Send>) -> Failure {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let literal = panic.downcast_ref::<&str>().copied();
    let text = formatted.or(literal).unwrap_or("no message");
    Failure::Internal(format!("a bug in rsstilt, please report it: {text}"))
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn outcome(mut job: Job) -> Result<Value, Failure> {
        std::iter::repeat_with(|| job.wait()).flatten().next().unwrap()
    }

    #[test]
    fn a_panic_is_an_error() {
        let failure = outcome(Job::spawn(|_| panic!("lost"))).unwrap_err();
        assert!(matches!(failure, Failure::Internal(text) if text.ends_with("lost")));
    }

    #[test]
    fn a_stopped_simulation_has_no_result() {
        let long = json!({ "population": "normal", "design": "D1", "replicates": 10_000_000 });
        let job = Job::start("simulate", long);
        job.stop();
        assert_eq!(outcome(job), Err(rsstilt::Error::Interrupted.into()));
    }
}
