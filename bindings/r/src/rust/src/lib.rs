//! The native half of the R package.

mod convert;

use rsstilt_bridge::{Caller, Failure, Job};
use savvy::{FunctionArgs, FunctionSexp, Sexp, savvy};

/// While the work goes on it calls `pause`, in which R notices an interrupt; dropping the job then stops it.
#[savvy]
fn run(operation: &str, arguments: Sexp, pause: FunctionSexp) -> savvy::Result<Sexp> {
    let arguments = convert::from_r(arguments)?;
    // For the length of this call savvy prints panics through R, which only R's own thread may do.
    // The job returns a panic's message as an error.
    std::panic::set_hook(Box::new(|_| {}));
    let mut job = Job::start(Caller::R, operation, arguments);
    loop {
        match job.wait() {
            Some(Ok(result)) => return convert::to_r(&result),
            Some(Err(Failure::Input(message) | Failure::Internal(message))) => {
                return Err(savvy::Error::new(message));
            }
            None => drop(pause.call(FunctionArgs::new())?),
        }
    }
}
