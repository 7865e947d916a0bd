//! The ranks that other rankers gave to the measured units.

use anyhow::{Result, bail, ensure};

use crate::input::read_as::quoted;
use crate::input::sample::ranks::Entries;
use crate::input::sheet::Sheet;
use crate::input::words::same_name;
use crate::sampling::unit::OtherRanker;

/// They are written as the choosing ranks are: by the same names, or counted from the same number.
pub fn read_other_ranker(
    sheet: &Sheet,
    entries: &Entries,
    column: usize,
    rank_order: &[String],
    set_size: usize,
) -> Result<OtherRanker> {
    let is_named = !entries.labels.is_empty();
    let name_of = |rank: usize| rank_order.get(rank - 1).or(entries.labels.get(&rank));
    let mut ranks = Vec::new();
    for entry in &entries.values {
        let cell = sheet.label(entry.row, column);
        let rank = if is_named {
            (1..=set_size).find(|&rank| name_of(rank).is_some_and(|name| same_name(name, cell.text)))
        } else {
            cell.whole().filter(|rank| (1..=set_size).contains(rank))
        };
        if rank.is_none() && !cell.is_missing() {
            bail!(
                "row {}, column {}: {} is not one of the {set_size} ranks; a tie must be broken at random, and a \
                 larger set stated with {}",
                sheet.number(entry.row),
                sheet.title(column),
                quoted(cell.text),
                sheet.caller().reader_setting("set_size")
            );
        }
        ranks.push(rank);
    }
    ensure!(ranks.iter().any(Option::is_some), "column {} holds no ranks", sheet.title(column));
    Ok(OtherRanker::new(sheet.name_or_position(column), ranks))
}
