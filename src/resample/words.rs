//! The random words behind a batch of resamples.
//!
//! A word's high and low 16 bits come from two streams. The high half alone nearly always settles
//! a table lookup, so small samples need half as many random bits with no loss of exactness.

use std::ops::Range;
use std::sync::OnceLock;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::sampling::streams::{Purpose, Streams};

/// Resamples processed side by side.
pub const LANES: usize = 16;

/// One half-word for the same value position in each of [`LANES`] resamples.
pub type Row = [u16; LANES];

/// Consecutive rows of words. Block b of a sample of n values uses rows b·n to (b + 1)·n.
pub struct Words {
    streams: Streams,
    first_row: usize,
    high: Vec<Row>,
    low: OnceLock<Vec<Row>>,
    /// Where the high halves go on, since opening a stream costs as much as eight rows.
    generator: Option<ChaCha8Rng>,
    /// Those of the rows that a kernel is shown.
    window: Range<usize>,
}

impl Words {
    pub fn new(streams: Streams, first_row: usize, rows: usize) -> Self {
        let high = generate(streams, Purpose::HighWords, first_row, rows);
        Self { streams, first_row, high, low: OnceLock::new(), generator: None, window: 0..rows }
    }

    /// No rows yet, with room for `rows`.
    pub fn with_room(streams: Streams, rows: usize) -> Self {
        Self {
            streams,
            first_row: 0,
            high: Vec::with_capacity(rows),
            low: OnceLock::new(),
            generator: None,
            window: 0..0,
        }
    }

    /// Moves the window, generating the rows that it has not reached before.
    pub fn show(&mut self, window: Range<usize>) {
        let known = self.high.len();
        if known < window.end {
            let reopen = || open_at(self.streams, Purpose::HighWords, self.first_row + known);
            self.high.resize(window.end, [0; LANES]);
            fill(&mut self.high[known..], self.generator.get_or_insert_with(reopen));
        }
        if let Some(low) = self.low.get_mut() {
            grow(low, self.streams, Purpose::LowWords, self.first_row, window.end);
        }
        self.window = window;
    }

    /// The words of the `chosen` resamples alone, packed into blocks in that order, which must be
    /// ascending. Each resample has `rows` values.
    pub fn of_resamples(streams: Streams, rows: usize, chosen: &[usize]) -> Self {
        let pack = |purpose| {
            let mut packed = vec![[0; LANES]; rows * chosen.len().div_ceil(LANES)];
            packed.par_chunks_mut(rows).zip(chosen.par_chunks(LANES)).for_each(|(packed, chosen)| {
                let mut lanes = chosen.iter().enumerate();
                for same_block in chosen.chunk_by(|a, b| a / LANES == b / LANES) {
                    let source = generate(streams, purpose, same_block[0] / LANES * rows, rows);
                    for (lane, resample) in lanes.by_ref().take(same_block.len()) {
                        packed
                            .iter_mut()
                            .zip(&source)
                            .for_each(|(to, from)| to[lane] = from[resample % LANES]);
                    }
                }
            });
            packed
        };
        let high = pack(Purpose::HighWords);
        Self {
            streams,
            first_row: 0,
            window: 0..high.len(),
            high,
            low: pack(Purpose::LowWords).into(),
            generator: None,
        }
    }

    pub fn high(&self) -> &[Row] {
        &self.high[self.window.clone()]
    }

    pub fn low(&self) -> &[Row] {
        let all = || generate(self.streams, Purpose::LowWords, self.first_row, self.high.len());
        &self.low.get_or_init(all)[self.window.clone()]
    }

    /// The whole words of one row, without generating the other rows' low halves.
    #[cfg(target_arch = "x86_64")]
    pub fn whole_row(&self, row: usize) -> [u32; LANES] {
        let row = self.window.start + row;
        if let Some(low) = self.low.get() {
            return join(&self.high[row], &low[row]);
        }
        let mut low = [[0; LANES]];
        fill(&mut low, &mut open_at(self.streams, Purpose::LowWords, self.first_row + row));
        join(&self.high[row], &low[0])
    }
}

#[inline(always)]
pub fn join(high: &Row, low: &Row) -> [u32; LANES] {
    std::array::from_fn(|lane| u32::from(high[lane]) << 16 | u32::from(low[lane]))
}

fn generate(streams: Streams, purpose: Purpose, first_row: usize, rows: usize) -> Vec<Row> {
    let mut halves = Vec::new();
    grow(&mut halves, streams, purpose, first_row, rows);
    halves
}

/// Lengthens `halves`, which start at `first_row`, to `rows`.
fn grow(halves: &mut Vec<Row>, streams: Streams, purpose: Purpose, first_row: usize, rows: usize) {
    let known = halves.len();
    if known < rows {
        halves.resize(rows, [0; LANES]);
        fill(&mut halves[known..], &mut open_at(streams, purpose, first_row + known));
    }
}

fn open_at(streams: Streams, purpose: Purpose, row: usize) -> ChaCha8Rng {
    let mut generator = streams.open(purpose);
    generator.set_word_pos((row * LANES / 2) as u128);
    generator
}

fn fill(halves: &mut [Row], generator: &mut ChaCha8Rng) {
    generator.fill_bytes(bytemuck::cast_slice_mut(halves));
    for half in halves.as_flattened_mut() {
        *half = u16::from_le(*half);
    }
}
