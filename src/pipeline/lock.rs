//! One writer to a folder at a time. The system holds the lock, so a killed run leaves none behind.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::render::console;

/// Held until it is dropped.
pub struct Lock {
    _file: Option<File>,
}

/// Why a lock was not taken.
enum Obstacle {
    Held,
    CannotOpen(io::Error),
    /// Some file systems have no locks.
    CannotLock(io::Error),
}

impl Lock {
    pub fn for_writing(folder: &Path) -> Result<Self> {
        Self::of(folder, system::for_writing(folder))
    }

    pub fn for_reading(folder: &Path) -> Result<Self> {
        Self::of(folder, system::for_reading(folder))
    }

    fn of(folder: &Path, taken: Result<File, Obstacle>) -> Result<Self> {
        let folder = folder.display();
        match taken {
            Ok(file) => Ok(Self { _file: Some(file) }),
            Err(Obstacle::Held) => {
                bail!(
                    "{folder} is locked: another rsstilt run is using it; wait for it, or choose another folder"
                )
            }
            Err(Obstacle::CannotOpen(error)) => {
                Err(error).context(format!("cannot lock the folder {folder}"))
            }
            Err(Obstacle::CannotLock(error)) => {
                console::warn(&format!("cannot lock {folder} ({error}), so start no other run in it"));
                Ok(Self { _file: None })
            }
        }
    }
}

fn locked(path: &Path, lock: fn(&File) -> Result<(), TryLockError>) -> Result<File, Obstacle> {
    let file = File::open(path).map_err(Obstacle::CannotOpen)?;
    match lock(&file) {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(Obstacle::Held),
        Err(TryLockError::Error(error)) => Err(Obstacle::CannotLock(error)),
    }
}

#[cfg(not(windows))]
mod system {
    use super::{File, Obstacle, Path, locked};

    pub fn for_writing(folder: &Path) -> Result<File, Obstacle> {
        locked(folder, File::try_lock)
    }

    pub fn for_reading(folder: &Path) -> Result<File, Obstacle> {
        locked(folder, File::try_lock_shared)
    }
}

/// Windows cannot lock a folder. A writer holds a marker that the system deletes as it closes, and a reader,
/// which may write nothing, locks the manifest. Each takes its own before it looks for the other's.
#[cfg(windows)]
mod system {
    use std::io;
    use std::os::windows::fs::OpenOptionsExt;

    use super::{File, Obstacle, Path, locked};
    use crate::pipeline::folder::MANIFEST;

    const MARKER: &str = ".rsstilt-lock";
    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const ERROR_SHARING_VIOLATION: i32 = 32;

    pub fn for_writing(folder: &Path) -> Result<File, Obstacle> {
        let marker = File::options()
            .append(true)
            .create(true)
            .share_mode(0)
            .custom_flags(FILE_FLAG_DELETE_ON_CLOSE)
            .open(folder.join(MARKER))
            .map_err(as_obstacle)?;
        check_free(locked(&folder.join(MANIFEST), File::try_lock))?;
        Ok(marker)
    }

    pub fn for_reading(folder: &Path) -> Result<File, Obstacle> {
        let manifest = locked(&folder.join(MANIFEST), File::try_lock_shared);
        check_free(File::open(folder.join(MARKER)).map_err(as_obstacle))?;
        manifest
    }

    fn as_obstacle(error: io::Error) -> Obstacle {
        if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) {
            Obstacle::Held
        } else {
            Obstacle::CannotOpen(error)
        }
    }

    /// A file that is absent is held by no one.
    fn check_free(tried: Result<File, Obstacle>) -> Result<(), Obstacle> {
        if matches!(tried, Err(Obstacle::Held)) { Err(Obstacle::Held) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::folder::MANIFEST;

    #[test]
    fn a_lock_keeps_others_out_and_leaves_nothing_behind() {
        let temporary = tempfile::tempdir().unwrap();
        let folder = temporary.path();
        let files = || folder.read_dir().unwrap().count();
        let writing = Lock::for_writing(folder).unwrap();
        assert!(Lock::for_reading(folder).is_err() && Lock::for_writing(folder).is_err());
        assert_eq!(files(), usize::from(cfg!(windows)));
        std::fs::write(folder.join(MANIFEST), "{}").unwrap();
        assert!(Lock::for_reading(folder).is_err());
        drop(writing);
        assert_eq!(files(), 1);

        let reading = Lock::for_reading(folder).unwrap();
        assert!(Lock::for_reading(folder).is_ok() && Lock::for_writing(folder).is_err());
        assert_eq!(files(), 1);
        drop(reading);
        assert!(Lock::for_writing(folder).is_ok());
    }

    #[test]
    fn a_folder_that_cannot_be_opened_is_refused() {
        let absent = tempfile::tempdir().unwrap().path().join("absent");
        assert!(Lock::for_writing(&absent).is_err() && Lock::for_reading(&absent).is_err());
    }
}
