//! What a user may state where a file does not make it clear.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::foundation::limits::MAX_MAGNITUDE;
use crate::foundation::named::named_enum;
use crate::input::cells::cell::Cell;
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::DecimalMark;
use crate::input::words::RANK_NAMES;

#[derive(Clone, Debug, Default)]
pub struct Format {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
    #[cfg(feature = "cli")]
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub sheet: Option<String>,
    /// The header's row number; 0 if there is no header.
    pub header_row: Option<usize>,
    /// Further codes for a missing value.
    pub missing: Vec<String>,
    pub filters: Vec<Filter>,
    /// Numbers of rows that are data, and of rows that are not, whatever they look like.
    pub keep_rows: Vec<RowRange>,
    pub drop_rows: Vec<RowRange>,
    /// Whether yes and no count as 1 and 0.
    pub takes_answers: bool,
    /// The limit of non-detects that do not state their own.
    pub detection_limit: Option<DetectionLimit>,
    /// The column of the other sample, where one table holds two. It shares their decimal mark.
    pub twin: Option<String>,
    /// Whether a row with a rank that seems to be a summary is only warned of, unless its cycle says that it is one.
    pub keeps_ranked_rows: bool,
}

#[derive(Clone, Debug)]
pub enum DetectionLimit {
    Common(f64),
    /// The heading of a column that has one for each row.
    Column(String),
}

impl FromStr for DetectionLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let cell = Cell::parse(text);
        match text.trim().parse::<f64>() {
            Ok(limit) if limit > 0.0 && limit <= MAX_MAGNITUDE => Ok(Self::Common(limit)),
            Err(_) if !cell.or_limit().is_number() && !cell.text.is_empty() => {
                Ok(Self::Column(cell.text.into()))
            }
            _ => Err("give a positive number, like 0.5, or the heading of a column of limits"),
        }
    }
}

impl Format {
    pub fn keeps(&self, number: usize) -> bool {
        self.keep_rows.iter().any(|range| range.0.contains(&number))
    }

    pub fn drops(&self, number: usize) -> bool {
        self.drop_rows.iter().any(|range| range.0.contains(&number))
    }
}

/// A row's number, or a range like `19-21`.
#[derive(Clone, Debug)]
pub struct RowRange(pub RangeInclusive<usize>);

impl FromStr for RowRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        match (first.trim().parse(), last.trim().parse()) {
            (Ok(first), Ok(last)) if first <= last => Ok(Self(first..=last)),
            _ => Err("give a row's number, or a range like 19-21"),
        }
    }
}

/// `COL=TEXT` or `COL!=TEXT`.
#[derive(Clone, Debug)]
pub struct Filter {
    pub column: String,
    pub text: String,
    pub excludes: bool,
}

impl FromStr for Filter {
    type Err = &'static str;

    fn from_str(filter: &str) -> Result<Self, Self::Err> {
        let (column, text) =
            filter.split_once('=').ok_or("write it as COL=TEXT or COL!=TEXT, like site=A")?;
        let (column, excludes) = column.strip_suffix('!').map_or((column, false), |column| (column, true));
        Ok(Self { column: column.trim().into(), text: text.trim().into(), excludes })
    }
}

named_enum! {
    /// How a sample is laid out.
    pub enum Layout {
        /// One row for each value, with its rank.
        Long = "long",
        /// One column for each rank.
        Wide = "wide",
        /// One row for each rank.
        Transposed = "transposed",
    }
}

/// Where the sample is in its table.
#[derive(Clone, Debug, Default)]
pub struct SampleColumns {
    pub rank: Option<String>,
    pub value: Option<String>,
    pub cycle: Option<String>,
    pub ranker: Option<String>,
    /// The column that says how many units each row stands for.
    pub frequency: Option<String>,
    /// The column that marks non-detects, `COL=TEXT` with their label, or `none`.
    pub marks: Option<String>,
    pub other_ranks: Vec<String>,
    pub layout: Option<Layout>,
    pub set_size: Option<usize>,
    /// The ranks' names from the lowest up.
    pub rank_order: Vec<String>,
    /// Whether a rank below the highest may have no values, as after post-stratification.
    pub allows_empty_ranks: bool,
    /// Whether the table was passed as one with a column for each rank, so that headings need not say so.
    pub is_meant_wide: bool,
    /// Whether to take the ranker and its mean from a frame's field sheet.
    pub reads_frame_mean: bool,
    /// Whether to warn if a frame's field sheet has a unit twice.
    pub expects_distinct_units: bool,
    /// Whether a column of marks that was not named is only warned of, and never taken.
    pub needs_marks_named: bool,
    /// The set size that the ranks' levels imply. One that is stated, or in a column, outweighs it.
    pub implied_set_size: Option<usize>,
    /// The stated set size of each group, by its label.
    pub group_set_sizes: BTreeMap<String, usize>,
}

impl SampleColumns {
    /// Headings by which the header row can be recognised.
    pub fn expected_names(&self) -> Vec<&str> {
        let stated = [&self.rank, &self.value].into_iter().flatten().map(String::as_str);
        stated.chain(RANK_NAMES.iter().copied()).collect()
    }
}
