//! The records of an xls workbook, and the numbers and strings in them, as [MS-XLS] lays them out.
//!
//! [MS-XLS]: https://learn.microsoft.com/en-us/openspecs/office_file_formats/ms-xls/

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, WINDOWS_1252};

pub const BEGIN: u16 = 0x0809;
pub const END: u16 = 0x000A;
const CONTINUE: u16 = 0x003C;
const CUT_SHORT: &str = "it is not a readable xls workbook: a record is cut short";

/// How a workbook writes its strings.
#[derive(Clone, Copy)]
pub struct Strings {
    /// From Excel 97 on, they are Unicode. Before, they are in the code page.
    pub are_unicode: bool,
    pub code_page: &'static Encoding,
}

impl Default for Strings {
    fn default() -> Self {
        Self { are_unicode: true, code_page: WINDOWS_1252 }
    }
}

/// Reads through the records of a stream, and through the fields of the present one.
pub struct Records<'a> {
    /// What is left of the present record.
    fields: &'a [u8],
    following: &'a [u8],
}

impl<'a> Records<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        Self { fields: &[], following: stream }
    }

    /// Moves to the next record, and returns its type. The stream's end counts as [`END`].
    pub fn advance(&mut self) -> Result<u16> {
        if self.following.is_empty() {
            return Ok(END);
        }
        let (&[type_low, type_high, low, high], rest) =
            self.following.split_first_chunk().context(CUT_SHORT)?;
        let length = u16::from_le_bytes([low, high]);
        (self.fields, self.following) = rest.split_at_checked(length.into()).context(CUT_SHORT)?;
        Ok(u16::from_le_bytes([type_low, type_high]))
    }

    /// The bytes left in the present record.
    pub fn left(&self) -> usize {
        self.fields.len()
    }

    /// Whether the record has more, once any continuation of it is entered.
    pub fn has_more(&mut self) -> Result<bool> {
        while self.fields.is_empty() && self.following.starts_with(&CONTINUE.to_le_bytes()) {
            self.advance()?;
        }
        Ok(!self.fields.is_empty())
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.fields.split_off(..length).context(CUT_SHORT)
    }

    pub fn skip(&mut self, mut length: usize) -> Result<()> {
        while length > 0 {
            ensure!(self.has_more()?, CUT_SHORT);
            length -= self.take(length.min(self.left()))?.len();
        }
        Ok(())
    }

    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.take(N)?.try_into()?)
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.bytes().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    /// An RkNumber: 30 bits of an integer or of a double, and whether it is in hundredths.
    pub fn short_number(&mut self) -> Result<f64> {
        let bits = self.u32()?;
        let is_hundredths = bits & 1 != 0;
        let is_integer = bits & 2 != 0;
        let number = if is_integer {
            f64::from(bits.cast_signed() >> 2)
        } else {
            f64::from_bits(u64::from(bits & !3) << 32)
        };
        Ok(if is_hundredths { number / 100.0 } else { number })
    }

    /// A string after a length of one byte.
    pub fn short_string(&mut self, strings: Strings) -> Result<String> {
        let length = self.u8()?;
        self.characters(length.into(), strings)
    }

    /// A string after a length of two bytes.
    pub fn string(&mut self, strings: Strings) -> Result<String> {
        let length = self.u16()?;
        self.characters(length.into(), strings)
    }

    fn characters(&mut self, length: usize, strings: Strings) -> Result<String> {
        const WIDE: u8 = 1;
        const PHONETIC: u8 = 4;
        const RICH: u8 = 8;
        // Some programs leave out the flags of an empty string.
        if !strings.are_unicode || (length == 0 && self.left() == 0) {
            let bytes = self.take(length.min(self.left()))?;
            return Ok(strings.code_page.decode_without_bom_handling(bytes).0.into_owned());
        }
        let mut flags = self.u8()?;
        let font_runs = if flags & RICH != 0 { self.u16()? } else { 0 };
        let phonetic_bytes = if flags & PHONETIC != 0 { self.u32()? } else { 0 };
        let mut units = Vec::with_capacity(length);
        while units.len() < length {
            if self.left() == 0 {
                // Others count bytes for characters, so that a string ends with its record.
                if !self.has_more()? {
                    break;
                }
                // Each continuation says anew how wide its characters are.
                flags = self.u8()?;
            } else {
                units.push(if flags & WIDE != 0 { self.u16()? } else { self.u8()?.into() });
            }
        }
        self.skip(4 * usize::from(font_runs))?;
        self.skip(phonetic_bytes as usize)?;
        Ok(String::from_utf16_lossy(&units))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_may_widen_where_it_is_continued() {
        // Three characters with one run of fonts: "ab" in bytes, then "≤" in UTF-16, then a second string.
        let stream = b"\xFC\0\x07\0\x03\0\x08\x01\0ab\x3C\0\x0B\0\x01\x64\x22\0\0\0\0\x01\0\0c";
        let mut records = Records::new(stream);
        records.advance().unwrap();
        assert_eq!(records.string(Strings::default()).unwrap(), "ab≤");
        assert_eq!(records.string(Strings::default()).unwrap(), "c");
        assert!(!records.has_more().unwrap());
    }

    #[test]
    fn strings_before_excel_97_are_in_the_code_page() {
        let mut records = Records::new(b"\x04\x02\x04\0\x02\0\xB3a");
        records.advance().unwrap();
        let strings = Strings { are_unicode: false, code_page: encoding_rs::WINDOWS_1250 };
        assert_eq!(records.string(strings).unwrap(), "ła");
    }
}
