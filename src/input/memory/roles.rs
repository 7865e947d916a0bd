//! What a caller says of a long table's columns and of its sets.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};

use crate::foundation::caution::Caller;
use crate::foundation::error::Error;
use crate::foundation::limits::MAX_SET_SIZE;
use crate::input::memory::cells::Cells;
use crate::input::read_as::{quote_all, quoted};

/// What a column of a [`LongTable`](crate::data::LongTable) holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The measurements: numbers, or texts like `7.5` and `<0.5`.
    Value,
    /// Their ranks: numbers from 1 up, or labels as [`ranks_of_levels`](crate::data::ranks_of_levels) reads them.
    Rank,
    /// The labels of groups.
    Group,
    /// The variable by which the sets were ranked.
    Ranker,
    /// The labels of cycles.
    Cycle,
    /// 1 for a non-detect and 0 for any other value; or marks like `<`.
    Below,
    /// Each row's detection limit.
    Limit,
    /// Another ranker's ranks. Several columns may have this role.
    OtherRank,
    /// A column that the caller did not name. A field sheet's own are used, such as `set_size` and `cycle`; any other
    /// can only draw a warning, even if it holds marks of non-detects.
    Unnamed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column<'a> {
    pub role: Role,
    pub heading: &'a str,
    pub cells: Cells<'a>,
}

/// The set sizes that a caller states.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetSizes {
    /// That of a column `set_size`, or of the ranks' levels, or else the highest rank present.
    #[default]
    Unstated,
    /// One for all rows.
    Common(usize),
    /// One for each group, in their order.
    InOrder(Vec<usize>),
    /// One for each group, by its name.
    ByName(BTreeMap<String, usize>),
}

impl SetSizes {
    /// That of the one sample.
    pub(super) fn of_sample(&self, caller: Caller) -> Result<Option<usize>> {
        match self {
            Self::Unstated => Ok(None),
            Self::Common(size) => Ok(Some(*size)),
            Self::ByName(sizes) if sizes.len() == 1 => Ok(sizes.values().next().copied()),
            _ => bail!("{} must be one whole number, since there are no groups", caller.setting("set_size")),
        }
    }

    /// That of each of the `groups`, or none at all. The `levels` include those of rows that were not chosen.
    pub(super) fn of_groups(&self, groups: &[&str], levels: &[&str], caller: Caller) -> Result<Vec<usize>> {
        let setting = caller.setting("set_size");
        let is_known = |name: &String| levels.contains(&name.as_str()) || groups.contains(&name.as_str());
        let sizes = match self {
            Self::Unstated => Vec::new(),
            Self::Common(size) => vec![*size; groups.len()],
            Self::InOrder(sizes) => {
                ensure!(
                    sizes.len() == groups.len(),
                    "{setting} must be one whole number, or one for each group"
                );
                sizes.clone()
            }
            // In R one number may well carry a name, such as `k`.
            Self::ByName(sizes) if sizes.len() == 1 && !sizes.keys().any(is_known) => {
                sizes.values().copied().cycle().take(groups.len()).collect()
            }
            Self::ByName(sizes) => {
                if let Some(name) = sizes.keys().find(|name| !is_known(name)) {
                    bail!(
                        "{setting} names {}, but the groups are {}",
                        quoted(name),
                        quote_all(groups.iter().copied())
                    );
                }
                let size = |&name: &&str| {
                    sizes
                        .get(name)
                        .copied()
                        .with_context(|| format!("{setting} gives none for the group {}", quoted(name)))
                };
                groups.iter().map(size).collect::<Result<_>>()?
            }
        };
        match sizes.iter().find(|size| !(2..=MAX_SET_SIZE).contains(size)) {
            Some(&size) => Err(Error::SetSize(size).into()),
            None => Ok(sizes),
        }
    }
}
