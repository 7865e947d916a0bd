//! A file's bytes, within the limits of size and memory.

use std::fs;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::foundation::digits::printable;
use crate::input::cells::grid::{MAX_BYTES, NO_MEMORY};

const TOO_LARGE: &str = "it is larger than the limit of 1 GiB";

/// The name of an input in messages.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { printable(&path.display().to_string()) }
}

/// Reads a file, or standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut length = 0;
    let mut source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = fs::File::open(path).context("cannot open it")?;
        length = file.metadata()?.len();
        Box::new(file)
    };
    ensure!(length <= MAX_BYTES as u64, TOO_LARGE);
    let mut bytes = Vec::new();
    let mut room = (length as usize + 1).max(1 << 16);
    loop {
        bytes.try_reserve_exact(room).ok().context(NO_MEMORY)?;
        if source.by_ref().take(room as u64).read_to_end(&mut bytes).context("cannot read it")? < room {
            return Ok(bytes);
        }
        ensure!(bytes.len() <= MAX_BYTES, TOO_LARGE);
        room = bytes.len().min(MAX_BYTES + 1 - bytes.len());
    }
}
