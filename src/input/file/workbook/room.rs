//! Refusing a workbook before it exhausts the process's memory.
//!
//! A small file can unpack to a great deal, and an ordinary allocation that fails aborts the process.
//! So the readers declare what they are about to keep, and trial reservations show that it will fit.

use std::cell::Cell;
use std::hint::black_box;

use anyhow::{Context, Result};

use crate::input::cells::grid::NO_MEMORY;

/// An entry of a map or a set, or a short string, with its overhead.
pub const ENTRY_BYTES: usize = 64;
/// For buffers, messages and other small things that nobody declares.
const MARGIN: usize = 1 << 20;
/// Up to this size, an allocator may grow a vector by copying it.
const MAX_COPIED: usize = 1 << 25;

pub fn ensure_room(bytes: usize) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(bytes.saturating_add(MARGIN)).ok().context(NO_MEMORY)?;
    // An unused allocation may be optimised away.
    black_box(&trial);
    Ok(())
}

/// The memory that one step of the reading has taken.
#[derive(Default)]
pub struct Room {
    taken: Cell<usize>,
    /// How much may be taken before the next trial.
    assured: Cell<usize>,
}

impl Room {
    /// Declares that `bytes` more will be kept, in collections that may double as they grow.
    pub fn take(&self, bytes: usize) -> Result<()> {
        let taken = self.taken.get().saturating_add(bytes);
        self.taken.set(taken);
        if taken > self.assured.get() {
            let assured = taken.saturating_add(taken / 8 + MARGIN / 8);
            ensure_room(assured.saturating_add(bytes).saturating_add(assured.min(MAX_COPIED)))?;
            self.assured.set(assured);
        }
        Ok(())
    }
}
