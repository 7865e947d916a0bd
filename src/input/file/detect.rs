//! Finding what separates a text file's cells.

use crate::input::cells::cell::{Cell, Kind};
use crate::input::cells::delimiter::Delimiter;
use crate::input::cells::numbers::has_digit;
use crate::input::file::delimited::split;
use crate::input::words::is_unit;

/// The start of a file that is looked at to choose the delimiter.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 22;

/// How well a delimiter splits the start of a file. The fields are in order of weight.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Fit {
    /// It splits the header too. Spaces occur inside labels, so they never score here.
    headed: bool,
    numbers: usize,
}

impl Delimiter {
    /// `None` for spaces.
    pub fn byte(self) -> Option<u8> {
        match self {
            Self::Semicolon => Some(b';'),
            Self::Tab => Some(b'\t'),
            Self::Comma => Some(b','),
            Self::Bar => Some(b'|'),
            Self::Space => None,
        }
    }

    /// The first `titles` lines are passed over.
    pub fn detect(text: &str, titles: usize) -> Self {
        let start = text[..text.floor_char_boundary(SAMPLE_BYTES)].lines().skip(titles);
        let lines: Vec<&str> = start.filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
        let mut best: Option<(Self, Fit)> = None;
        for &delimiter in Self::ALL {
            // Only commas, which may be decimal marks, ever give way to spaces.
            let may_win = delimiter != Self::Space || best.is_none_or(|best| best.0 == Self::Comma);
            let fit = delimiter.fit(&lines).filter(|&fit| may_win && best.is_none_or(|best| fit > best.1));
            best = fit.map(|fit| (delimiter, fit)).or(best);
        }
        best.map_or(Self::Comma, |best| best.0)
    }

    fn fit(self, lines: &[&str]) -> Option<Fit> {
        let grid = split(&lines.join("\n"), self.byte(), false).ok()?;
        let rows = 0..grid.height();
        let separator = char::from(self.byte().unwrap_or(b' '));
        let holding = lines.iter().filter(|line| line.trim_matches(' ').contains(separator)).count();
        if 2 * holding <= lines.len() || rows.clone().all(|row| grid.width(row) < 2) {
            return None;
        }
        // A wrong split leaves scraps like `1 234` and `,5`, which are numbers only at a stretch.
        let is_scrap = |text: &str| text.contains(' ') || text.starts_with(',') || text.ends_with([',', '.']);
        let is_datum = |cell: &Cell| (cell.is_number() && !is_scrap(cell.text)) || cell.kind == Kind::Answer;
        let numbers = rows.clone().flat_map(|row| grid.cells(row)).filter(is_datum).count();
        // A title may hold a comma, so a header is a row of words or of column numbers that data
        // follow at once.
        let heads_data = |row: usize| {
            let has_units =
                row + 2 < grid.height() && !grid.has_number(row + 1) && grid.cells(row + 1).any(is_unit);
            let data = row + 1 + usize::from(has_units);
            let splits = grid.width(row) > 1 && grid.width(row) + 1 >= grid.width(data);
            let is_header =
                !grid.has_number(row) || (grid.counts_columns(row) && !has_digit(grid.cell(row, 0).text));
            splits && is_header && grid.has_number(data) && grid.width(data) > 1
        };
        let headed = self != Self::Space && (1..grid.height()).any(|next| heads_data(next - 1));
        (2 * numbers >= holding.saturating_sub(1).max(1)).then_some(Fit { headed, numbers })
    }
}
