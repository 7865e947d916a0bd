//! Writing files so that an interruption never leaves half of one.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};
use tempfile::{Builder, NamedTempFile, TempPath};

/// A temporary file's name, which no user would choose: `.rsstilt-`, random letters, `.partial`.
const TEMPORARY_PREFIX: &str = ".rsstilt-";
const TEMPORARY_LETTERS: usize = 16;
const TEMPORARY_SUFFIX: &str = ".partial";

pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary_in(folder: &Path) -> Result<NamedTempFile> {
    // Opening it here gives it the usual permissions, where tempfile's own would be private.
    let create = |path: &Path| fs::File::create_new(path);
    let made = Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .rand_bytes(TEMPORARY_LETTERS)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, create);
    made.with_context(|| format!("cannot write in the folder {}", folder.display()))
}

/// Where a symbolic link leads, whether or not a file is there yet.
fn follow_links(path: &Path) -> Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..40 {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target = folder_of(&target).join(next);
    }
    bail!("cannot write {}: its symbolic links form a loop", path.display())
}

/// Writes beside `path` and renames over it, through any link and keeping the file's permissions.
/// A file that already has this content is not touched.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let path = &follow_links(path)?;
    check_replaceable(path)?;
    if fs::read(path).is_ok_and(|existing| existing == bytes) {
        return Ok(());
    }
    let failed = || format!("cannot write {}", path.display());
    let mut temporary = temporary_in(folder_of(path))?;
    if let Ok(existing) = fs::metadata(path) {
        temporary.as_file().set_permissions(existing.permissions()).with_context(failed)?;
    }
    temporary.write_all(bytes).with_context(failed)?;
    temporary.as_file().sync_data().with_context(failed)?;
    replace(temporary.into_temp_path(), path).with_context(failed)
}

/// Unlike tempfile's own renaming, this can replace a file on Windows that a reader has open.
fn replace(mut temporary: TempPath, path: &Path) -> Result<()> {
    match fs::rename(&temporary, path) {
        // Some programs there, Excel among them, allow no change at all to a file that they show.
        Err(error) if cfg!(windows) && path.exists() => {
            bail!("{error}; if another program has it open, close it there")
        }
        renamed => renamed?,
    }
    temporary.disable_cleanup(true);
    Ok(())
}

/// Renaming over a device or a pipe would destroy it.
fn check_replaceable(path: &Path) -> Result<()> {
    ensure!(!path.exists() || path.is_file(), "cannot write {}: it is not a regular file", path.display());
    Ok(())
}

/// Fails now, before any work, if `path` could not be written later.
pub fn check_writable(path: &Path) -> Result<()> {
    let path = &follow_links(path)?;
    check_replaceable(path)?;
    temporary_in(folder_of(path)).map(drop)
}

/// Creates `folder`, proves it writable, and clears what a killed run left in it.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create the folder {}", folder.display()))?;
    drop(temporary_in(folder)?);
    for entry in fs::read_dir(folder)?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let random = name.strip_prefix(TEMPORARY_PREFIX).and_then(|rest| rest.strip_suffix(TEMPORARY_SUFFIX));
        if random.is_some_and(|random| random.len() == TEMPORARY_LETTERS) && entry.path().is_file() {
            fs::remove_file(entry.path())
                .with_context(|| format!("cannot remove {}", entry.path().display()))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_of_the_old_file_never_sees_the_new_content() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.tex");
        write_atomically(&path, b"old").unwrap();
        let old = fs::File::open(&path).unwrap();
        let written = write_atomically(&path, b"new content");
        assert_eq!(std::io::read_to_string(old).unwrap(), "old");
        // Not every Windows or file system can replace an open file, and nor can Wine.
        if let Err(refusal) = written {
            assert!(format!("{refusal:#}").contains("close it there"), "{refusal:#}");
            assert_eq!(fs::read(&path).unwrap(), b"old");
            write_atomically(&path, b"new content").unwrap();
        }
        assert_eq!(fs::read(&path).unwrap(), b"new content");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
