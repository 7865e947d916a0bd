//! A temporary folder that an interruption does not leave behind.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};

static FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

fn folder() -> MutexGuard<'static, Option<PathBuf>> {
    FOLDER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Result<Self> {
        // The handler is in place before the folder exists, so that no moment is left uncovered.
        watch_for_interruption().context("cannot watch for an interruption")?;
        let mut known = folder();
        let temporary =
            tempfile::TempDir::with_prefix("rsstilt-").context("cannot create a temporary folder")?;
        *known = Some(temporary.path().into());
        Ok(Self(temporary))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    /// An interrupted run fails for want of its folder; the handler holds the lock until it has exited.
    fn drop(&mut self) {
        drop(folder());
    }
}

fn watch_for_interruption() -> Result<()> {
    match ctrlc::try_set_handler(remove_and_exit) {
        // Some signal is ignored, as a hang-up is under `nohup` and an interrupt in a background job. It stays so.
        #[cfg(unix)]
        Err(ctrlc::Error::MultipleHandlers) => {
            let mut signals = signal_hook::iterator::Signals::new(signals_not_ignored())?;
            std::thread::spawn(move || signals.forever().for_each(|_| remove_and_exit()));
            Ok(())
        }
        result => Ok(result?),
    }
}

/// Those that would end the run. Only Linux tells which are ignored; elsewhere all are left as they are, and
/// an interrupted run may leave its folder.
#[cfg(unix)]
fn signals_not_ignored() -> Vec<std::ffi::c_int> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_heeded = |signal: &std::ffi::c_int| mask.is_some_and(|ignored| ignored >> (signal - 1) & 1 == 0);
    [SIGINT, SIGTERM, SIGHUP].into_iter().filter(is_heeded).collect()
}

fn remove_and_exit() {
    let known = folder();
    if let Some(folder) = &*known {
        // A stage may add a file while the folder is being emptied.
        (0..20).find(|_| fs::remove_dir_all(folder).is_ok() || !folder.exists());
    }
    std::process::exit(130);
}
