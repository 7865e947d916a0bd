//! The zip archive of an xlsx or ods workbook, and the XML of its parts.

use std::collections::HashMap;
use std::io::{self, BufReader, Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::input::cells::grid::NO_MEMORY;
use crate::input::file::workbook::room::{Room, ensure_room};

/// What a workbook's parts may unpack to, and a part that is held whole.
const MAX_UNPACKED: u64 = 1 << 30;
const MAX_HELD: u64 = 1 << 28;

/// Far beyond any real workbook. The parser keeps the name of every open element.
const MAX_DEPTH: usize = 256;
const MAX_NAME_BYTES: usize = 256;
/// The signature of a part in the archive's directory, and what is kept for each.
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
const PART_BYTES: usize = 1024;
/// A tag or a text is held by the parser, and copied as it is unescaped.
pub const COPIES: usize = 3;

/// A step through a part's XML. Elements go by their local names.
pub enum Node<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

/// Takes room for the longest tag or text so far, before the parser holds it.
struct Metered<'a, R> {
    source: R,
    room: &'a Room,
    /// The bytes read for the present tag or text.
    length: usize,
    longest: usize,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.length += count;
        if self.length > self.longest {
            self.room.take(COPIES * (self.length - self.longest)).or(Err(io::ErrorKind::OutOfMemory))?;
            self.longest = self.length;
        }
        Ok(count)
    }
}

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
        let entries = bytes.windows(DIRECTORY_ENTRY.len()).filter(|window| *window == DIRECTORY_ENTRY);
        // The parts' names are kept too, and may be most of the file.
        ensure_room(PART_BYTES * entries.count() + COPIES * bytes.len())?;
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

    /// Calls `visit` with each node of a part, if there is such a part.
    pub fn scan(&mut self, part: &str, room: &Room, mut visit: impl FnMut(Node) -> Result<()>) -> Result<()> {
        let Some(&index) = self.parts.get(&normal_name(part)) else { return Ok(()) };
        let damaged = || format!("its part {part} is damaged");
        let source = self.zip.by_index(index).with_context(damaged)?.take(MAX_UNPACKED);
        let mut reader =
            quick_xml::Reader::from_reader(BufReader::new(Metered { source, room, length: 0, longest: 0 }));
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let mut depth = 0_usize;
        loop {
            buffer.clear();
            reader.get_mut().get_mut().length = 0;
            let event = match reader.read_event_into(&mut buffer) {
                Err(quick_xml::Error::Io(error)) if error.kind() == io::ErrorKind::OutOfMemory => {
                    bail!(NO_MEMORY)
                }
                event => event.with_context(damaged)?,
            };
            match event {
                Event::Start(tag) => {
                    depth += 1;
                    ensure!(depth <= MAX_DEPTH && tag.name().as_ref().len() <= MAX_NAME_BYTES, damaged());
                    visit(Node::Open(tag.local_name().as_ref(), &tag))?;
                }
                Event::End(tag) => {
                    depth -= 1;
                    visit(Node::Close(tag.local_name().as_ref()))?;
                }
                Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
                Event::CData(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => visit(Node::Text(&unescaped(&format!("&{};", &*name))))?,
                Event::Eof if depth > 0 => bail!(damaged()),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}

fn unescaped(text: &str) -> String {
    unescape(text).map_or_else(|_| text.into(), Into::into)
}

pub fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == key);
    found.map(|attribute| unescaped(&attribute.value))
}

pub fn count(tag: &BytesStart, key: &str) -> Option<usize> {
    attribute(tag, key)?.parse().ok()
}

pub fn is_set(tag: &BytesStart, key: &str) -> bool {
    matches!(attribute(tag, key).as_deref(), Some("1" | "true"))
}
