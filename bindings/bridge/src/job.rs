//! Work on another thread, so that the interpreter can watch for an interrupt and outlive a panic.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use rsstilt::{Caller, Monitor};
use serde_json::Value;

use crate::arguments::{Argument, Arguments};
use crate::failure::Failure;
use crate::operations::{is_brief, run};
use crate::pools::Pool;

/// The longest that an interrupt goes unnoticed.
const PATIENCE: Duration = Duration::from_millis(50);

/// An operation under way. Dropping it stops the work.
pub struct Job {
    monitor: Monitor,
    outcome: Receiver<Result<Value, Failure>>,
}

impl Job {
    /// Starts `operation` on named `arguments`, of which `threads` limits its threads. Brief work is done at once.
    pub fn start(caller: Caller, operation: &str, arguments: Argument) -> Self {
        let named = Arguments::of(&arguments, caller);
        let threads = match named.count("threads") {
            Ok(Some(0 | 1025..)) => Err(Failure::Input("threads must be from 1 to 1024".into())),
            threads => threads,
        };
        let threads = match threads {
            Ok(_) if is_brief(operation, named) => {
                return Self::done(guarded(|| run(operation, named, Monitor::default())));
            }
            Ok(threads) => threads,
            Err(failure) => return Self::done(Err(failure)),
        };
        let operation = operation.to_owned();
        Self::spawn(threads, move |monitor| run(&operation, Arguments::of(&arguments, caller), monitor))
    }

    fn done(result: Result<Value, Failure>) -> Self {
        let (sender, outcome) = channel();
        drop(sender.send(result));
        Self { monitor: Monitor::default(), outcome }
    }

    fn spawn(
        threads: Option<usize>,
        work: impl FnOnce(Monitor) -> Result<Value, Failure> + Send + 'static,
    ) -> Self {
        let pool = match Pool::take(threads) {
            Ok(pool) => pool,
            Err(error) => {
                return Self::done(Err(Failure::Internal(format!("cannot start threads: {error}"))));
            }
        };
        let (sender, outcome) = channel();
        let monitor = Monitor::default();
        let watched = monitor.clone();
        // A send fails only when nobody waits any more.
        pool.run(move || guarded(|| work(watched)), move |result| drop(sender.send(result)));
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

fn guarded(work: impl FnOnce() -> Result<Value, Failure>) -> Result<Value, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(bug(panic)))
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
        let failure = outcome(Job::spawn(None, |_| panic!("lost"))).unwrap_err();
        assert!(matches!(failure, Failure::Internal(text) if text.ends_with("lost")));
    }

    #[test]
    fn the_threads_are_limited_and_kept_for_the_next_job() {
        let threads = |_| Ok(json!(rayon::broadcast(|_| format!("{:?}", std::thread::current().id()))));
        let first = outcome(Job::spawn(Some(7), threads)).unwrap();
        assert_eq!(first.as_array().unwrap().len(), 7);
        assert_eq!(outcome(Job::spawn(Some(7), threads)), Ok(first));
    }

    #[test]
    fn a_stopped_simulation_has_no_result() {
        let text = |text: &str| Argument::Texts(vec![Some(text.into())]);
        let long = [
            ("population", text("normal")),
            ("design", text("D1")),
            ("replicates", Argument::Count(10_000_000)),
        ];
        let job = Job::start(
            Caller::R,
            "simulate",
            Argument::Parts(long.map(|(name, value)| (name.into(), value)).into()),
        );
        job.stop();
        assert_eq!(outcome(job), Err(rsstilt::Error::Interrupted.into()));
    }
}
