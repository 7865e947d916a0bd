//! OpenDocument spreadsheets. `content.xml` is streamed, and only filled cells are repeated: calamine
//! would hold each sheet as a rectangle out to its farthest cell.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use calamine::{Data, Sheet, SheetType, SheetVisible};
use quick_xml::events::BytesStart;

use crate::foundation::digits::grouped;
use crate::input::cells::grid::{Grid, MAX_COLUMNS};
use crate::input::file::workbook::archive::{Archive, Node, attribute};
use crate::input::file::workbook::cells::{Content, Filler, Results, Workbook, sheet_bytes};
use crate::input::file::workbook::ods_cell::OpenCell;
use crate::input::file::workbook::ods_styles::{Look, Styles};
use crate::input::file::workbook::room::Room;

const CONTENT: &str = "content.xml";
/// A few bytes can repeat a cell over a whole sheet.
const MAX_FILLED: usize = 100_000_000;

pub struct Book<'a> {
    archive: Archive<'a>,
    sheets: Vec<Sheet>,
    styles: Styles,
    has_formulas: bool,
}

/// A cell that fills one column or several.
struct Run {
    columns: Range<usize>,
    rows_spanned: usize,
    content: Content,
}

/// A row that stands once or several times.
#[derive(Default)]
struct Rows {
    numbers: Range<usize>,
    is_hidden: bool,
    look: Option<Look>,
    /// Its cells that hold something or are merged.
    runs: Vec<Run>,
}

enum Item<'a> {
    HiddenColumns(Range<usize>),
    Rows(&'a Rows),
}

fn is_hidden(tag: &BytesStart) -> bool {
    attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible")
}

fn repeats(tag: &BytesStart, key: &str) -> Result<usize> {
    attribute(tag, key)
        .map_or(Ok(1), |text| text.parse())
        .ok()
        .with_context(|| format!("its {key} is damaged"))
}

/// Tells sheets from other tables: those in drawings, and the nameless ones of links to other files.
#[derive(Default)]
struct Nesting {
    /// How many tables are open.
    tables: usize,
    /// Whether the outermost is a sheet.
    is_sheet: bool,
}

impl Nesting {
    /// The name of the sheet that `node` starts.
    fn visit(&mut self, node: &Node) -> Option<String> {
        match node {
            Node::Open("table", tag) if self.tables == 0 => {
                let name = attribute(tag, "name");
                *self = Self { tables: 1, is_sheet: name.is_some() };
                return name;
            }
            Node::Open("table", _) => self.tables += 1,
            Node::Close("table") => self.tables -= 1,
            _ => {}
        }
        None
    }

    fn is_in_sheet(&self) -> bool {
        self.is_sheet && self.tables == 1
    }
}

impl<'a> Book<'a> {
    pub fn open(mut archive: Archive<'a>) -> Result<Self> {
        let room = Room::default();
        archive.scan("META-INF/manifest.xml", &room, |node| {
            ensure!(
                !matches!(node, Node::Open("encryption-data", _)),
                "it has a password; save a copy without one"
            );
            Ok(())
        })?;
        let mut styles = Styles::default();
        archive.scan("styles.xml", &room, |node| styles.visit(&node, &room))?;

        let mut sheets = Vec::new();
        let mut nesting = Nesting::default();
        let mut is_spreadsheet = false;
        let mut has_formulas = false;
        archive.scan(CONTENT, &room, |node| {
            match (nesting.visit(&node), &node) {
                (Some(name), Node::Open(_, tag)) => {
                    room.take(sheet_bytes(&name))?;
                    let is_hidden =
                        attribute(tag, "style-name").is_some_and(|style| styles.hides_sheet(&style));
                    let visible = if is_hidden { SheetVisible::Hidden } else { SheetVisible::Visible };
                    sheets.push(Sheet { name, typ: SheetType::WorkSheet, visible });
                }
                (_, Node::Open("spreadsheet", _)) => is_spreadsheet = true,
                (_, Node::Open("table-cell" | "covered-table-cell", tag)) => {
                    has_formulas |= tag.contains("formula")
                }
                _ => styles.visit(&node, &room)?,
            }
            Ok(())
        })?;
        ensure!(is_spreadsheet, "it is an OpenDocument file, but not a spreadsheet");
        Ok(Self { archive, sheets, styles, has_formulas })
    }

    fn scan_sheet(
        &mut self,
        position: usize,
        room: &Room,
        mut visit: impl FnMut(Item) -> Result<()>,
    ) -> Result<()> {
        let styles = &self.styles;
        let default_look =
            |tag: &BytesStart| attribute(tag, "default-cell-style-name").map(|name| styles.look(&name));
        let mut nesting = Nesting::default();
        let mut sheets = 0;
        let mut column_looks: Vec<Look> = Vec::new();
        let mut rows = Rows { numbers: 1..1, ..Rows::default() };
        let mut column = 0_usize;
        let mut open_cell: Option<OpenCell> = None;
        self.archive.scan(CONTENT, room, |node| {
            if let Some(cell) = open_cell.take_if(|cell| cell.is_closed_by(&node)) {
                let first = column;
                column = column.saturating_add(cell.repeats);
                // A run may overshoot the last column. One that starts beyond it is the grid's to refuse.
                let columns = first..column.min(MAX_COLUMNS.max(first.saturating_add(1)));
                let run = Run { columns, rows_spanned: cell.rows_spanned, content: cell.content() };
                if run.is_filled() || run.rows_spanned > 1 {
                    ensure!(
                        rows.runs.len() < MAX_COLUMNS,
                        "a row has more than the limit of {} columns",
                        grouped(MAX_COLUMNS)
                    );
                    if rows.runs.len() == rows.runs.capacity() {
                        room.take(size_of_val(&rows.runs[..]))?;
                    }
                    rows.runs.push(run);
                }
                return Ok(());
            }
            if let Some(cell) = &mut open_cell {
                return cell.visit(&node, styles, room);
            }
            sheets += usize::from(nesting.visit(&node).is_some());
            match node {
                _ if sheets != position + 1 || !nesting.is_in_sheet() => {}
                Node::Open("table-column", tag) => {
                    let first = column_looks.len();
                    let end = first.saturating_add(repeats(tag, "number-columns-repeated")?).min(MAX_COLUMNS);
                    column_looks.resize(end, default_look(tag).unwrap_or_default());
                    if is_hidden(tag) {
                        visit(Item::HiddenColumns(first..end))?;
                    }
                }
                Node::Open("table-row", tag) => {
                    let first = rows.numbers.end;
                    let end = first.checked_add(repeats(tag, "number-rows-repeated")?);
                    rows.numbers = first..end.context("it has more rows than can be numbered")?;
                    rows.is_hidden = is_hidden(tag);
                    rows.look = default_look(tag);
                    rows.runs.clear();
                    column = 0;
                }
                Node::Open("table-cell" | "covered-table-cell", tag) => {
                    let look = rows.look.or(column_looks.get(column).copied()).unwrap_or_default();
                    let cell = OpenCell::new(tag, look, styles, room);
                    open_cell = Some(cell.with_context(|| format!("row {}", rows.numbers.start))?);
                }
                Node::Close("table-row") => visit(Item::Rows(&rows))?,
                _ => {}
            }
            Ok(())
        })
    }
}

impl Run {
    fn is_filled(&self) -> bool {
        match &self.content.value {
            _ if self.content.is_formula => true,
            Some(Data::String(text)) => !text.trim().is_empty(),
            _ => !self.content.is_blank(),
        }
    }
}

impl Workbook for Book<'_> {
    fn format(&self) -> &'static str {
        "ods"
    }

    fn sheets(&self) -> Vec<Sheet> {
        self.sheets.clone()
    }

    fn grid(&mut self, position: usize, _: &str) -> Result<Grid> {
        let mut results = Results::default();
        if self.has_formulas {
            self.scan_sheet(position, &Room::default(), |item| {
                if let Item::Rows(rows) = item {
                    rows.runs.iter().for_each(|run| results.note(&run.content));
                }
                Ok(())
            })?;
        }
        let room = Room::default();
        let mut filler = Filler::new(&room);
        filler.judge_formulas(results);
        let mut filled = 0_usize;
        self.scan_sheet(position, &room, |item| match item {
            Item::HiddenColumns(columns) => filler.hide_columns(columns),
            Item::Rows(rows) => {
                let width: usize = rows.filled().map(|run| run.columns.len()).sum();
                filled = filled.saturating_add(width.saturating_mul(rows.numbers.len()));
                ensure!(filled <= MAX_FILLED, "it has more than the limit of {} cells", grouped(MAX_FILLED));
                rows.fill(&mut filler)
            }
        })?;
        filler.finish()
    }
}

impl Rows {
    fn filled(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.is_filled())
    }

    fn fill(&self, filler: &mut Filler) -> Result<()> {
        let first = self.numbers.start;
        for run in self.runs.iter().filter(|run| run.rows_spanned > 1) {
            filler.merge(run.columns.start, first, first.saturating_add(run.rows_spanned - 1))?;
        }
        if self.filled().next().is_none() {
            return Ok(());
        }
        for number in self.numbers.clone() {
            if self.is_hidden {
                filler.hide_row(number)?;
            }
            for run in self.filled() {
                run.columns.clone().try_for_each(|column| filler.push(number, column, &run.content))?;
            }
        }
        Ok(())
    }
}
