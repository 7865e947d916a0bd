//! How a file was read: the evidence that every command shows.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::foundation::caution::{Caller, Caution, Code};
use crate::foundation::digits::{grouped, printable, to_precision};
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::DecimalMark;
use crate::input::field_sheet::FieldSheet;
use crate::input::format::Layout;
use crate::numeric::math::range;

/// Rows left out are listed one by one up to this many.
const MAX_LISTED: usize = 1000;
/// A message quotes no more labels than this.
const MAX_QUOTED: usize = 12;

#[derive(Clone, Debug, Default, Serialize)]
pub struct ReadAs {
    /// `xlsx`, `xls`, `ods`, or the text's encoding.
    pub format: &'static str,
    pub sheet: Option<String>,
    pub separator: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
    pub header_row: Option<usize>,
    pub layout: Option<Layout>,
    /// The column in each role, by heading or by position.
    pub columns: BTreeMap<&'static str, String>,
    pub rows_left_out: Vec<LeftOut>,
    /// For a sample.
    pub ranks: Vec<RankRead>,
    /// Whether `format` is a code page that nothing in the file names.
    pub encoding_guessed: bool,
    /// The columns each of whose labels marks a whole sample.
    pub pooled_over: Vec<String>,
    /// How many values lie below a detection limit. The means of `ranks` put each at half of it.
    pub non_detects: usize,
    /// The columns that had no role.
    pub unused_columns: Vec<String>,
    /// Whether the table or the user gave the set size.
    #[serde(skip)]
    pub states_set_size: bool,
    #[serde(skip)]
    pub warnings: Vec<Caution>,
    /// Which of `sample`'s sheets this is, if any.
    #[serde(skip)]
    pub field_sheet: Option<FieldSheet>,
    /// Who reads them.
    #[serde(skip)]
    pub caller: Caller,
}

#[derive(Clone, Debug, Serialize)]
pub struct LeftOut {
    pub reason: &'static str,
    pub count: usize,
    pub rows: Vec<usize>,
}

impl LeftOut {
    pub const SUMMARY: &str = "summary";
    pub const HEADING: &str = "heading";
    pub const REPEATED_HEADER: &str = "repeated header";
    pub const NO_GROUP: &str = "no group";
}

#[derive(Clone, Debug, Serialize)]
pub struct RankRead {
    pub rank: usize,
    /// What the file calls it, where that is not its number.
    pub label: Option<String>,
    pub count: usize,
    pub mean: Option<f64>,
}

impl ReadAs {
    pub fn leave_out(&mut self, reason: &'static str, rows: &[usize]) {
        if !rows.is_empty() {
            let listed = rows.iter().copied().take(MAX_LISTED).collect();
            self.rows_left_out.push(LeftOut { reason, count: rows.len(), rows: listed });
        }
    }

    pub fn warn(&mut self, code: Code, text: String) {
        self.warnings.push(code.says(text));
    }

    /// Counts missing values in a warning, given the file's row number for each.
    pub fn note_missing(&mut self, rows: &[usize]) {
        self.leave_out("missing value", rows);
        match rows {
            [] => {}
            [first, ..] if self.caller.is_package() => self.warn(
                Code::MissingValues,
                format!(
                    "left out {} with a missing value or rank, the first at position {first}",
                    rows.len()
                ),
            ),
            [row] => self.warn(Code::MissingValues, format!("1 missing value was left out, in row {row}")),
            [first, ..] => self.warn(
                Code::MissingValues,
                format!("{} missing values were left out, the first in row {first}", rows.len()),
            ),
        }
    }

    /// Warns if a guessed code page may have garbled labels that are about to be written out.
    pub fn warn_of_encoding<'a>(&mut self, mut labels: impl Iterator<Item = &'a str>) {
        if let Some(label) = labels.find(|label| self.encoding_guessed && !label.is_ascii()) {
            self.warn(Code::Encoding, format!(
                "the encoding was guessed to be {}; if labels like {} are garbled, state it with --encoding",
                self.format,
                quoted(label)
            ));
        }
    }

    /// A label and a text for each line of the summary.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        self.lines_with(&self.ranks)
    }

    /// The same for output that has a table of the ranks.
    pub fn lines_without_ranks(&self) -> Vec<(&'static str, String)> {
        self.lines_with(&[])
    }

    fn lines_with(&self, ranks: &[RankRead]) -> Vec<(&'static str, String)> {
        let mut form = Vec::from_iter(self.layout.map(|layout| format!("{layout} layout")));
        form.extend(self.sheet.iter().map(|sheet| format!("sheet {}", quoted(sheet))));
        form.extend(self.separator.map(|separator| format!("{separator}-separated")));
        form.extend((self.decimal == Some(DecimalMark::Comma)).then(|| "decimal comma".into()));
        form.extend(
            self.encoding_guessed.then(|| format!("encoding guessed to be {} (see --encoding)", self.format)),
        );
        let columns = self.columns.iter().map(|(role, column)| format!("; {role} from {}", quoted(column)));
        let unused = (!self.unused_columns.is_empty())
            .then(|| format!("; not used: {}", quote_some(&self.unused_columns)));
        let mut lines = vec![("Read as", form.join(", ") + &columns.chain(unused).collect::<String>())];

        let omissions = self
            .rows_left_out
            .iter()
            .map(|rows| format!("{} ({})", name_rows(&rows.rows, rows.count), rows.reason));
        lines.extend(
            (!self.rows_left_out.is_empty()).then(|| ("Left out", omissions.collect::<Vec<_>>().join("; "))),
        );
        let (low, high) = range(ranks.iter().filter_map(|rank| rank.mean));
        let describe = |rank: &RankRead| {
            let name = rank.label.as_deref().map_or(rank.rank.to_string(), printable);
            let mean = rank.mean.map_or("-".into(), |mean| to_precision(mean, high - low));
            format!("{name}: {mean} (n = {})", rank.count)
        };
        let means: Vec<String> = ranks.iter().map(describe).collect();
        lines.extend((!means.is_empty()).then(|| ("Rank means", means.join(", "))));
        if !self.pooled_over.is_empty() {
            lines.push(("Pooled over", quote_all(self.pooled_over.iter().map(String::as_str))));
        }
        lines
    }
}

/// "row 7", or "rows 7, 8, 9, 10, 11 and 20 more", given the first of `count` rows.
pub fn name_rows(rows: &[usize], count: usize) -> String {
    let shown: Vec<String> = rows.iter().take(5).map(usize::to_string).collect();
    let more = if count > shown.len() {
        format!(" and {} more", grouped(count - shown.len()))
    } else {
        String::new()
    };
    format!("row{} {}{more}", if count == 1 { "" } else { "s" }, shown.join(", "))
}

/// Ascending row numbers as `--drop-rows` takes them, like `7,19-21`.
pub fn rows_argument(rows: &[usize]) -> String {
    let show = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    rows.chunk_by(|row, next| row + 1 == *next).map(show).collect::<Vec<_>>().join(",")
}

/// A heading or label as a shell takes it.
pub fn as_argument(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    if is_plain { text.into() } else { quoted(text) }
}

/// A cell quoted for a message: short, and with control characters made visible.
pub fn quoted(cell: &str) -> String {
    let shown: String = cell.chars().take(60).collect();
    format!("{shown:?}{}", if shown.len() < cell.len() { "…" } else { "" })
}

pub fn quote_all<'a>(labels: impl IntoIterator<Item = &'a str>) -> String {
    labels.into_iter().take(MAX_QUOTED).map(quoted).collect::<Vec<_>>().join(", ")
}

/// The first few, and how many more there are.
fn quote_some(labels: &[String]) -> String {
    let shown = quote_all(labels.iter().map(String::as_str));
    match labels.len().saturating_sub(MAX_QUOTED) {
        0 => shown,
        more => format!("{shown} and {} more", grouped(more)),
    }
}
