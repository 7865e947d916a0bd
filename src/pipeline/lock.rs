//! One writer to a folder at a time. The system holds the lock, so a killed run leaves none behind.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::render::console;
use crate::render::files::sha256;

/// Held until it is dropped.
pub struct Lock {
    _file: File,
}

impl Lock {
    pub fn for_writing(folder: &Path) -> Result<Self> {
        Self::take(folder, File::try_lock)
    }

    pub fn for_reading(folder: &Path) -> Result<Self> {
        Self::take(folder, File::try_lock_shared)
    }

    fn take(folder: &Path, lock: fn(&File) -> Result<(), TryLockError>) -> Result<Self> {
        let opened = if cfg!(unix) { File::open(folder) } else { stand_in(folder) };
        let file = opened.with_context(|| format!("cannot lock the folder {}", folder.display()))?;
        match lock(&file) {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                bail!(
                    "{} is locked: another rsstilt run is using it; wait for it, or choose another folder",
                    folder.display()
                )
            }
            Err(TryLockError::Error(error)) => console::warn(&format!(
                "cannot lock {} ({error}), so start no other run in it",
                folder.display()
            )),
        }
        Ok(Self { _file: file })
    }
}

/// Only Unix can lock a folder itself. A file elsewhere stands in for it, so that the folder stays untouched.
fn stand_in(folder: &Path) -> io::Result<File> {
    let key = sha256(folder.canonicalize()?.as_os_str().as_encoded_bytes());
    File::options()
        .read(true)
        .append(true)
        .create(true)
        .open(std::env::temp_dir().join(format!("rsstilt-{key}.lock")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_keeps_others_out_and_leaves_the_folder_empty() {
        let folder = tempfile::tempdir().unwrap();
        let writing = Lock::for_writing(folder.path()).unwrap();
        assert!(Lock::for_reading(folder.path()).is_err());
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        drop(writing);
        let _reading = Lock::for_reading(folder.path()).unwrap();
        assert!(Lock::for_reading(folder.path()).is_ok() && Lock::for_writing(folder.path()).is_err());
    }
}
