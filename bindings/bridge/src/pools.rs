//! Threads that are kept between calls. Each job has a pool to itself, so none waits for another.

use std::sync::{Arc, Mutex};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// More pools than this are not kept idle.
const MOST_IDLE: usize = 4;

/// It is only ever tried, since a fork may copy it while another thread holds it.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

pub struct Pool {
    threads: Arc<ThreadPool>,
    limit: Option<usize>,
    process: u32,
}

impl Pool {
    /// With no `limit`, it has a thread for each core.
    pub fn take(limit: Option<usize>) -> Result<Self, ThreadPoolBuildError> {
        let process = std::process::id();
        if let Ok(mut idle) = IDLE.try_lock() {
            // A forked child has its parent's pools without their threads, and would hang on ending them.
            idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
            if let Some(at) = idle.iter().position(|pool| pool.limit == limit) {
                return Ok(idle.remove(at));
            }
        }
        let threads = ThreadPoolBuilder::new().num_threads(limit.unwrap_or(0)).build()?;
        Ok(Self { threads: Arc::new(threads), limit, process })
    }

    /// The pool is idle again before the result is delivered, so that the caller's next job finds it.
    pub fn run<T>(self, work: impl FnOnce() -> T + Send + 'static, deliver: impl FnOnce(T) + Send + 'static) {
        Arc::clone(&self.threads).spawn(move || {
            let result = work();
            self.put_back();
            deliver(result);
        });
    }

    fn put_back(self) {
        if let Ok(mut idle) = IDLE.try_lock() {
            if idle.len() == MOST_IDLE {
                idle.remove(0);
            }
            idle.push(self);
        }
    }
}
