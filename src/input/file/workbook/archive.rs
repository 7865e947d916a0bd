//! The zip archive of an xlsx or ods workbook, and the XML of its parts.

use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read};

use anyhow::{Context, Result, ensure};
use quick_xml::events::{BytesStart, Event};

/// What a workbook's parts may unpack to, and a part that is held whole.
const MAX_UNPACKED: u64 = 1 << 30;
const MAX_HELD: u64 = 1 << 28;

pub struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    /// Each part's index, by its [`normal_name`].
    parts: HashMap<String, usize>,
}

/// Parts are found as calamine finds them: in any letter case, and with either slash.
fn normal_name(name: &str) -> String {
    name.trim_start_matches('/').replace('\\', "/").to_ascii_lowercase()
}

impl<'a> Archive<'a> {
    /// Opens the archive, and refuses one that would unpack beyond the limits.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let unreadable = "it is not a readable xlsx or ods workbook";
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).context(unreadable)?;
        let mut parts = HashMap::new();
        let mut total = 0_u64;
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).context(unreadable)?;
            let name = normal_name(&String::from_utf8_lossy(part.name_raw()));
            total = total.saturating_add(part.size());
            ensure!(
                total <= MAX_UNPACKED,
                "it unpacks to more than the limit of 1 GiB; save the sheet as CSV"
            );
            ensure!(
                part.size() <= MAX_HELD || !(name.ends_with("sharedstrings.xml") || name == "content.xml"),
                "its texts unpack to more than the limit of 256 MiB; save the sheet as CSV"
            );
            parts.insert(name, index);
        }
        Ok(Self { zip, parts })
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(part)
    }

    /// Calls `visit` with each element of a part, if there is such a part.
    pub fn scan(&mut self, part: &str, mut visit: impl FnMut(&str, &BytesStart)) -> Result<()> {
        let Some(&index) = self.parts.get(&normal_name(part)) else { return Ok(()) };
        let damaged = || format!("its part {part} is damaged");
        let file = self.zip.by_index(index).with_context(damaged)?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(file.take(MAX_UNPACKED)));
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).with_context(damaged)? {
                Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().as_ref(), &tag),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}

pub fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == key);
    found.map(|attribute| attribute.value.into_owned())
}

pub fn count(tag: &BytesStart, key: &str) -> Option<usize> {
    attribute(tag, key)?.parse().ok()
}

pub fn is_set(tag: &BytesStart, key: &str) -> bool {
    matches!(attribute(tag, key).as_deref(), Some("1" | "true"))
}
