//! What the levels of a factor or a categorical mean as ranks. A file's labels go by the same names.

use crate::foundation::error::Error;
use crate::input::cells::cell::Cell;
use crate::input::read_as::{quote_all, quoted};
use crate::input::sample::ranks::ranks_of_names;

/// What the order of some levels says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LevelOrder {
    /// Nothing: they are the texts that occur.
    None,
    /// They are listed, as an unordered factor's are, and perhaps only alphabetically.
    Listed,
    /// They are declared to rise.
    Declared,
}

/// The result of [`ranks_of_levels`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LevelRanks {
    /// Each level's rank from 1; `None` for one that means missing, such as `""` or `"."`.
    pub ranks: Vec<Option<usize>>,
    /// Whether they are numbers, and not names.
    pub are_numbers: bool,
    /// Whether only the alphabet may have put them in this order.
    pub may_be_alphabetical: bool,
}

/// The ranks that these levels stand for.
///
/// # Errors
/// If their order is not known, or the listed order contradicts what they say.
///
/// ```
/// use rsstilt::data::{LevelOrder, ranks_of_levels};
///
/// let seen = ranks_of_levels(&["high", "", "low"], LevelOrder::None)?;
/// assert_eq!(seen.ranks, [Some(2), None, Some(1)]);
/// assert!(ranks_of_levels(&["high", "low", "mid"], LevelOrder::Listed).is_err());
/// # Ok::<(), rsstilt::Error>(())
/// ```
pub fn ranks_of_levels(levels: &[&str], order: LevelOrder) -> Result<LevelRanks, Error> {
    let cells: Vec<Cell> = levels.iter().map(|level| Cell::parse(level)).collect();
    let present: Vec<Cell> = cells.iter().copied().filter(|cell| !cell.is_missing()).collect();
    let names: Vec<&str> = present.iter().map(|cell| cell.text).collect();
    let is_alphabetical = names.is_sorted() || names.iter().map(|name| name.to_lowercase()).is_sorted();
    let are_numbers = present.iter().any(|cell| cell.is_number());
    let own = if are_numbers { Some(numbers(&present, order)?) } else { ranks_of_names(&names, &[]).ok() };
    let by_position: Vec<usize> = (1..=names.len()).collect();
    let shown = quote_all(names.iter().copied());

    let may_be_alphabetical =
        own.is_none() && is_alphabetical && names.iter().any(|name| name.chars().count() > 1);
    let ranks = match own {
        None if order == LevelOrder::None => {
            return Err(Error::Data(format!(
                "the order of the ranks {shown} is not plain, so they must be a factor or an ordered categorical, \
                 with its levels from lowest to highest"
            )));
        }
        None => by_position,
        Some(own) if own.is_sorted() || order == LevelOrder::None => own,
        Some(own) if are_numbers && order == LevelOrder::Listed => own,
        Some(own) if !is_alphabetical && own.iter().all(|rank| by_position.contains(rank)) => by_position,
        Some(_) => {
            return Err(Error::Data(format!(
                "the levels of the ranks are in the order {shown}, which is not what they say; list them from lowest to highest"
            )));
        }
    };
    let mut next = ranks.into_iter();
    let ranks = cells.iter().map(|cell| if cell.is_missing() { None } else { next.next() }).collect();
    Ok(LevelRanks { ranks, are_numbers, may_be_alphabetical })
}

/// A level of 0 may mean "not ranked", unless it is declared to be the lowest.
fn numbers(levels: &[Cell], order: LevelOrder) -> Result<Vec<usize>, Error> {
    let from_zero = order == LevelOrder::Declared && levels[0].whole() == Some(0);
    let rank = |cell: &Cell| {
        let rank =
            cell.whole().map(|number| number.saturating_add(from_zero.into())).filter(|&rank| rank >= 1);
        rank.ok_or_else(|| {
            Error::Data(format!(
                "the rank {} is among numbers, but ranks are whole numbers from 1 up",
                quoted(cell.text)
            ))
        })
    };
    levels.iter().map(rank).collect()
}
