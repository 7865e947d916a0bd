//! The rows of a table's body, and those that were set aside.

use std::collections::HashSet;

use crate::input::body::place::Roles;
use crate::input::read_as::{LeftOut, ReadAs};
use crate::input::sheet::Sheet;
use crate::input::sheet::grouping::{Grouping, Members};
use crate::input::words::is_non_detect;

/// Grid rows, in ascending order.
pub struct Body {
    pub rows: Vec<usize>,
    pub omitted: Vec<Omission>,
}

pub struct Omission {
    pub reason: &'static str,
    pub rows: Vec<usize>,
}

impl Body {
    pub fn record_omissions(&self, sheet: &Sheet, reading: &mut ReadAs) {
        for omission in &self.omitted {
            reading.leave_out(omission.reason, &sheet.numbers_of(&omission.rows));
        }
    }

    /// Sets aside the rows of a divided sheet that have no label, or one like `Entered by`, which labels no unit.
    pub fn omit_ungrouped(&mut self, sheet: &Sheet, roles: Roles) {
        let has_rank = |row: usize| roles.rank.is_some_and(|column| !sheet.label(row, column).is_missing());
        let has_value = |row: usize| {
            let mut cells = roles.measured.iter().map(|&column| sheet.cell(row, column));
            cells.any(|cell| sheet.is_measurement(cell) || is_non_detect(cell.text))
        };
        let labels_units = |group: &Members| match group.rows[..] {
            [only] => has_value(only) && (has_rank(only) || roles.rank.is_none()),
            _ => group.rows.iter().any(|&row| has_rank(row) || has_value(row) || roles.rank.is_none()),
        };
        let Grouping { groups, unlabelled: mut rows } = sheet.grouping(&self.rows);
        rows.extend(groups.iter().filter(|group| !labels_units(group)).flat_map(|group| &group.rows));
        if !rows.is_empty() {
            rows.sort_unstable();
            self.rows.retain(|row| rows.binary_search(row).is_err());
            self.omitted.insert(0, Omission { reason: LeftOut::NO_GROUP, rows });
        }
    }

    /// For each of the body's groups, the omitted rows that bear its label or that of no group.
    pub fn omitted_by_group(&self, sheet: &Sheet, grouping: &Grouping) -> Vec<Vec<Omission>> {
        let first_rows = || grouping.groups.iter().map(|group| group.rows[0]);
        let mut by_group: Vec<Vec<Omission>> = first_rows().map(|_| Vec::new()).collect();
        for Omission { reason, rows } in &self.omitted {
            // Each group's first row leads, so that an omitted row falls in with it by the one rule for labels.
            let joined = sheet.grouping(&first_rows().chain(rows.iter().copied()).collect::<Vec<_>>());
            let own: Vec<&[usize]> =
                joined.groups.iter().take(by_group.len()).map(|group| &group.rows[1..]).collect();
            let claimed: HashSet<&usize> = own.iter().copied().flatten().collect();
            let shared: Vec<usize> = rows.iter().copied().filter(|row| !claimed.contains(row)).collect();
            for (at, omissions) in by_group.iter_mut().enumerate() {
                let mut rows = [own[at], &shared].concat();
                rows.sort_unstable();
                omissions.push(Omission { reason, rows });
            }
        }
        by_group
    }
}
