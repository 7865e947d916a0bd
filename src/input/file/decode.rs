//! Bytes to text with `\n` line ends.

use anyhow::{Context, Result, ensure};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::input::cells::grid::NO_MEMORY;

pub struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    /// Whether it is a code page that nothing in the file names.
    pub is_guessed: bool,
}

/// A byte-order mark outweighs the `stated` encoding. UTF-8 is converted in place, since files may
/// be large.
pub fn decode(mut bytes: Vec<u8>, stated: Option<&'static Encoding>) -> Result<Decoded> {
    let unmarked = || (stated.unwrap_or_else(|| guess(&bytes)), 0);
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(unmarked);
    let invalid = || format!("it is not valid {} text; see --encoding", encoding.name());
    bytes.drain(..mark);
    if encoding != UTF_8 {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut text = String::new();
        let mut rest = &bytes[..];
        let mut outcome = DecoderResult::OutputFull;
        while outcome == DecoderResult::OutputFull {
            text.try_reserve_exact(rest.len() + 16).ok().context(NO_MEMORY)?;
            let read;
            (outcome, read) = decoder.decode_to_string_without_replacement(rest, &mut text, true);
            rest = &rest[read..];
        }
        ensure!(outcome == DecoderResult::InputEmpty, invalid());
        bytes = text.into_bytes();
    }
    ensure!(!bytes.contains(&0), "it is not a text file or a workbook");
    if bytes.contains(&b'\r') {
        let mut previous = 0;
        bytes.retain_mut(|byte| {
            let ends_pair = (previous, *byte) == (b'\r', b'\n');
            previous = std::mem::replace(byte, if *byte == b'\r' { b'\n' } else { *byte });
            !ends_pair
        });
    }
    let text = String::from_utf8(bytes).ok().with_context(invalid)?;
    Ok(Decoded { text, encoding, is_guessed: stated.is_none() && encoding == WINDOWS_1252 })
}

/// Tables are mostly ASCII, so UTF-16 shows as a zero in every other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(256)];
    let mostly_zero =
        |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > start.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
