//! A document is Markdown with mathematics, in which exhibits are placed and referred to.
//!
//! `![caption](table:NAME)` or `![caption](figure:NAME)` places one, as a paragraph of its own, and
//! `[](#NAME)` refers to it. They are numbered as they come, R1, R2, … and from the appendix on A1,
//! A2, …, unless a title fixes the number: `![caption](table:NAME "4b")`.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use anyhow::{Context, Result, bail};
use pulldown_cmark::{Event, Parser, Tag};

use crate::foundation::named::named_enum;
use crate::render::table::Table;

named_enum! {
    pub enum ExhibitKind {
        Table = "table",
        Figure = "figure",
    }
}

/// Where an exhibit stands in the text.
#[derive(Clone, Debug)]
pub struct Placement {
    pub kind: ExhibitKind,
    /// The stem of its file.
    pub name: String,
    pub fixed_number: Option<String>,
    pub caption: String,
    pub span: Range<usize>,
}

impl ExhibitKind {
    pub fn word(self) -> &'static str {
        if self == Self::Table { "Table" } else { "Figure" }
    }
}

impl Placement {
    pub fn file(&self) -> String {
        match self.kind {
            ExhibitKind::Table => format!("tables/{}.tex", self.name),
            ExhibitKind::Figure => format!("figures/{}.png", self.name),
        }
    }

    /// Whether a link like `table:NAME` or `#NAME` names it.
    fn is_named_by(&self, link: &str) -> bool {
        link == format!("#{}", self.name) || link == format!("{}:{}", self.kind, self.name)
    }
}

/// A placement with the number that its document gives it.
pub struct Exhibit {
    pub placement: Placement,
    pub number: String,
}

/// The Markdown's events, each with its span.
pub fn events(markdown: &str) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
    Parser::new_ext(markdown, pulldown_cmark::Options::ENABLE_MATH).into_offset_iter()
}

pub fn placements(markdown: &str) -> Vec<Placement> {
    let placement = |(event, span): (Event, Range<usize>)| {
        let Event::Start(Tag::Image { dest_url, title, .. }) = event else { return None };
        let (kind, name) = dest_url.split_once(':')?;
        let (caption, _) = markdown[span.clone()].strip_prefix("![")?.rsplit_once("](")?;
        let caption = caption.replace('\n', " ");
        let fixed_number = (!title.is_empty()).then(|| title.to_string());
        Some(Placement { kind: kind.parse().ok()?, name: name.into(), fixed_number, caption, span })
    };
    events(markdown).filter_map(placement).collect()
}

#[derive(Default)]
pub struct Document {
    pub markdown: String,
    pub tables: BTreeMap<String, Table>,
    /// Added to every caption.
    pub caveat: String,
    exhibits: Vec<Exhibit>,
}

impl Document {
    pub fn new(markdown: String, tables: BTreeMap<String, Table>, caveat: String) -> Self {
        Self::in_series('R', markdown, tables, caveat)
    }

    /// With another letter before the numbers of the main text.
    pub fn in_series(
        letter: char,
        markdown: String,
        tables: BTreeMap<String, Table>,
        caveat: String,
    ) -> Self {
        let appendix = markdown.find("\n## Appendix").unwrap_or(usize::MAX);
        let mut counts = HashMap::new();
        let mut exhibits = Vec::new();
        for placement in placements(&markdown) {
            let number = placement.fixed_number.clone().unwrap_or_else(|| {
                let series = if placement.span.start > appendix { 'A' } else { letter };
                let count = counts.entry((series, placement.kind)).or_insert(0);
                *count += 1;
                format!("{series}{count}")
            });
            exhibits.push(Exhibit { placement, number });
        }
        Self { markdown, tables, caveat, exhibits }
    }

    /// Every exhibit, in order.
    pub fn exhibits(&self) -> &[Exhibit] {
        &self.exhibits
    }

    /// The exhibit that a link like `table:NAME` or `#NAME` names.
    pub fn exhibit(&self, link: &str) -> Result<&Exhibit> {
        let named: Vec<&Exhibit> =
            self.exhibits.iter().filter(|exhibit| exhibit.placement.is_named_by(link)).collect();
        match named[..] {
            [only] => Ok(only),
            _ => bail!("{link} does not name exactly one exhibit"),
        }
    }

    /// "Table R2", for a reference.
    pub fn reference(&self, link: &str) -> Result<String> {
        let Exhibit { placement, number } = self.exhibit(link)?;
        Ok(format!("{} {number}", placement.kind.word()))
    }

    pub fn table(&self, name: &str) -> Result<&Table> {
        self.tables.get(name).with_context(|| format!("the table {name} is placed but not computed"))
    }
}

/// Whether a link's source is `[](#NAME)`.
pub fn is_reference(source: &str) -> bool {
    source.starts_with("[](#")
}
