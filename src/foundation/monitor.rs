//! Watching long work from another thread, and stopping it.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crate::foundation::error::Error;

/// A handle on long work. Clones share their state, so keep one and give the work another.
///
/// ```
/// use rsstilt::{Error, Family, MeanTest, Noise, Population, Scenario, Simulation};
///
/// let population = Population::Named(Family::Normal);
/// let scenario = Scenario { population, design: "5,5".parse()?, noise: Noise::None };
/// let simulation = Simulation::new(scenario, [MeanTest::Ear]);
/// simulation.monitor.stop();
/// assert_eq!(simulation.run(), Err(Error::Interrupted));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    state: Arc<State>,
    /// It can be stopped, but shows no progress.
    is_quiet: bool,
}

#[derive(Debug, Default)]
struct State {
    done: AtomicUsize,
    total: AtomicUsize,
    stopped: AtomicBool,
}

impl Monitor {
    /// Asks the work to end soon, with [`Error::Interrupted`].
    pub fn stop(&self) {
        self.state.stopped.store(true, Relaxed);
    }

    /// The units done, and in all, of the current pass. Some work takes several passes.
    pub fn progress(&self) -> (usize, usize) {
        (self.state.done.load(Relaxed), self.state.total.load(Relaxed))
    }

    /// For the parts of some work whose progress is counted as a whole.
    pub(crate) fn quiet(&self) -> Self {
        Self { state: self.state.clone(), is_quiet: true }
    }

    pub(crate) fn start(&self, total: usize) {
        if !self.is_quiet {
            self.state.done.store(0, Relaxed);
            self.state.total.store(total, Relaxed);
        }
    }

    pub(crate) fn advance(&self, done: usize) {
        if !self.is_quiet {
            self.state.done.fetch_add(done, Relaxed);
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.state.stopped.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }
}
