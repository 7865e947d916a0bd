//! The words by which headings and labels are recognised, in lower case.

use std::collections::BTreeMap;

use crate::input::cells::cell::Cell;
use crate::input::cells::numbers::has_digit;

pub const RANK_NAMES: &[&str] = &["rank", "ranks"];
pub const VALUE_NAMES: &[&str] = &["value", "values", "y"];
/// Stems of labels like `Rank 2`.
pub const RANK_WORDS: &[&str] = &["rank", "ranks", "r", "rang", "rango", "order", "stratum"];
pub const CYCLE_WORDS: &[&str] =
    &["cycle", "cycles", "m", "rep", "replicate", "replication", "zyklus", "ciclo", "round", "block", "set"];
/// Columns that number or label rows, and so are never taken for measurements unasked.
pub const LABEL_NAMES: &[&str] = &[
    "id",
    "row",
    "unit",
    "set",
    "set_size",
    "cycle",
    "rep",
    "replicate",
    "block",
    "ranker",
    "ranker_mean",
    "index",
    "...1",
    "unnamed: 0",
];
pub const SET_SIZE_NAMES: &[&str] = &["set_size", "set size", "set.size", "set-size", "setsize"];
/// The headings of a frame's field sheet, of which `id` may be absent, and those that it has had since 0.4.
pub const FRAME_SHEET_NAMES: [&str; 5] = ["row", "id", "rank", "ranker", "value"];
pub const LATER_FRAME_SHEET_NAMES: [&str; 2] = ["set_size", "ranker_mean"];
pub const REMARK_NAMES: &[&str] = &["note", "notes", "remark", "remarks", "comment", "comments"];

pub const FREQUENCY_NAMES: &[&str] = &["count", "counts", "freq", "frequency", "n", "number", "tally"];
/// Headings of columns that tell each unit from all others.
pub const ID_WORDS: &[&str] = &["id", "row", "unit", "tag", "plot", "quadrat", "sample", "tree", "no"];

/// Words for a summary that mean little else.
const PLAIN_SUMMARY_WORDS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sum",
    "sums",
    "summary",
    "mean",
    "means",
    "average",
    "averages",
    "avg",
    "median",
    "medians",
    "stdev",
    "stddev",
    "deviation",
    "deviations",
    "variance",
    "overall",
    "summe",
    "gesamt",
    "mittelwert",
    "mittelwerte",
    "somme",
    "moyenne",
    "moyennes",
    "suma",
    "promedio",
    "soma",
    "média",
    "somma",
    "totale",
    "totaal",
    "gemiddelde",
    "summa",
    "toplam",
    "ortalama",
    "итого",
    "всего",
    "среднее",
    "合计",
    "总计",
    "合計",
    "平均",
    "합계",
    "평균",
];
/// Words for a summary that are also compass points, states, treatments or names.
const VAGUE_SUMMARY_WORDS: &[&str] = &[
    "sd", "std", "se", "sem", "var", "cv", "min", "minimum", "max", "maximum", "range", "count", "n", "all",
    "mittel", "media", "som",
];

const NON_DETECT_WORDS: &[&str] = &[
    "nd",
    "n.d.",
    "n.d",
    "n/d",
    "bdl",
    "bld",
    "blq",
    "bql",
    "lod",
    "dl",
    "mdl",
    "rl",
    "lor",
    "loq",
    "trace",
    "tr",
    "not detected",
    "non-detect",
];
/// Words that say that nothing was measured, and not what was found.
const UNMEASURED_WORDS: &[&str] = &[
    "nan", "null", "missing", "miss", "lost", "unknown", "n.a.", "n.a", "nr", "?", "-", "--", "–", "—", "*",
];

const UNITS: &[&str] = &[
    "kg", "g", "mg", "µg", "ug", "t", "lb", "lbs", "oz", "m", "cm", "mm", "km", "µm", "in", "ft", "l", "ml",
    "ha", "m2", "m3", "cm2", "cm3", "ppm", "ppb", "s", "sec", "h", "d", "days", "years", "grams", "tonnes",
    "percent", "count", "unit", "units", "kj", "mj", "kcal", "brix", "eur", "usd",
];

/// Names of ranks whose order is plain, from the lowest up. Words in one group are synonyms.
const ORDERS: &[&[&[&str]]] = &[
    &[
        &["lowest", "smallest", "shortest", "lightest", "very low", "very small"],
        &["low", "lower", "small", "short", "light", "bottom", "min", "minimum"],
        &["mid", "middle", "medium", "med", "median", "intermediate", "moderate"],
        &["high", "higher", "upper", "large", "big", "tall", "long", "heavy", "top", "max", "maximum"],
        &["highest", "largest", "biggest", "tallest", "heaviest", "very high", "very large"],
    ],
    &[
        &["first", "i"],
        &["second", "ii"],
        &["third", "iii"],
        &["fourth", "iv"],
        &["fifth", "v"],
        &["sixth", "vi"],
    ],
];

pub fn same_name(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        return a.trim().eq_ignore_ascii_case(b.trim());
    }
    let lower = |text| str::chars(str::trim(text)).flat_map(char::to_lowercase);
    lower(a).eq(lower(b))
}

pub fn is_one_of(label: &str, names: &[&str]) -> bool {
    names.iter().any(|name| same_name(label, name))
}

pub fn mentions(label: &str, names: &[&str]) -> bool {
    label.split(|c: char| !c.is_alphabetic()).any(|word| !word.is_empty() && is_one_of(word, names))
}

/// How clearly a label names a summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SummaryWord {
    /// Like `N`, `SE` or `Max`.
    Vague,
    /// Like `Total` or `Mean (kg)`.
    Plain,
}

pub fn summary_word(label: &str) -> Option<SummaryWord> {
    if label.split_whitespace().count() > 3 {
        None
    } else if mentions(label, PLAIN_SUMMARY_WORDS) {
        Some(SummaryWord::Plain)
    } else {
        // An id such as `SE4` holds a vague word by chance.
        (!has_digit(label) && mentions(label, VAGUE_SUMMARY_WORDS)).then_some(SummaryWord::Vague)
    }
}

/// Whether a heading is like `Means by rank`, and so not like `Total nitrogen`.
pub fn names_only_a_summary(heading: &str) -> bool {
    let fillers = [
        "rank",
        "ranks",
        "by",
        "per",
        "of",
        "each",
        "the",
        "grand",
        "sub",
        "statistics",
        "standard",
        "values",
    ];
    let is_known =
        |word: &str| word.is_empty() || is_one_of(word, PLAIN_SUMMARY_WORDS) || is_one_of(word, &fillers);
    mentions(heading, PLAIN_SUMMARY_WORDS) && heading.split(|c: char| !c.is_alphabetic()).all(is_known)
}

/// Whether a cell is like `ND`.
pub fn is_non_detect_word(text: &str) -> bool {
    is_one_of(text, NON_DETECT_WORDS)
}

/// Whether a cell is like `ND` or `<0.5`.
pub fn is_non_detect(text: &str) -> bool {
    (text.starts_with(['<', '≤']) && text != "<NA>") || is_non_detect_word(text)
}

pub fn says_unmeasured(text: &str) -> bool {
    is_one_of(text, UNMEASURED_WORDS)
}

/// Whether a cell is like `kg`, `(cm)` or `t/ha`.
pub fn is_unit(cell: Cell) -> bool {
    let text = cell.text;
    let bracketed = text.starts_with(['(', '[']) && text.ends_with([')', ']']) && !text.contains(',');
    let starts_as_unit = text.split([' ', '/', '.', '·']).next().is_some_and(|first| is_one_of(first, UNITS));
    !cell.is_missing() && (bracketed || starts_as_unit || text.starts_with(['%', '°', '€', '$']))
}

/// The names from the lowest rank up, if their order is plain.
pub fn in_plain_order<'a>(names: &[&'a str]) -> Option<Vec<&'a str>> {
    ORDERS.iter().find_map(|order| {
        let place = |&name: &&'a str| Some((order.iter().position(|group| is_one_of(name, group))?, name));
        let places: BTreeMap<usize, &str> = names.iter().map(place).collect::<Option<_>>()?;
        // Ordinals say which rank they are, so none may be skipped.
        let skips = order[0][0] == "first" && places.keys().copied().ne(0..names.len());
        (places.len() == names.len() && !skips).then(|| places.into_values().collect())
    })
}
