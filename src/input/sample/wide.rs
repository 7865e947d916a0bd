//! The wide layout, with a column for each rank, and its transpose.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::foundation::caution::Code;
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};
use crate::input::body::find_body;
use crate::input::body::place::Roles;
use crate::input::body::rows::Body;
use crate::input::cells::cell::Measured;
use crate::input::columns::marks::check_no_marks;
use crate::input::columns::wide::{measured_columns, numbered_family, row_label_column, unexplained_columns};
use crate::input::doubts::mixed_units::warn_of_mixed_units;
use crate::input::format::{Layout, SampleColumns};
use crate::input::read_as::ReadAs;
use crate::input::sample::ranks::{Entries, Entry, ranks_of_names};
use crate::input::sheet::Sheet;
use crate::input::words::same_name;

/// The body's cells.
pub struct WideTable {
    layout: Layout,
    columns: Vec<usize>,
    /// The one that names the rows of a transposed table.
    label_column: Option<usize>,
    /// Row by row.
    values: Vec<Option<Measured>>,
}

impl WideTable {
    pub fn read(
        sheet: &Sheet,
        stated: &SampleColumns,
        layout: Layout,
        reading: &mut ReadAs,
    ) -> Result<(Body, Self)> {
        let flags = [&stated.rank, &stated.value, &stated.cycle, &stated.ranker, &stated.frequency];
        ensure!(
            flags.iter().all(|flag| flag.is_none()) && stated.other_ranks.is_empty(),
            "--rank and --value do not apply to --layout {layout}, nor do --cycle, --ranker, --frequency and --other-ranks"
        );
        let pattern = &sheet.pattern();
        let mut columns = measured_columns(pattern);
        let is_named =
            |column: usize| stated.rank_order.iter().any(|name| same_name(name, sheet.name(column)));
        if layout == Layout::Wide && sheet.columns().any(is_named) {
            columns = sheet.columns().filter(|&column| is_named(column)).collect();
        }
        ensure!(
            !columns.is_empty(),
            "none of the columns {} holds measurements",
            sheet.titles(sheet.columns())
        );
        warn_of_odd_columns(pattern, &columns, layout, reading);

        let label_column = row_label_column(pattern, &columns).filter(|_| layout == Layout::Transposed);
        let roles = Roles { measured: &columns, rank: label_column, rank_order: &stated.rank_order };
        let body = find_body(sheet, roles, reading)?;
        let first = sheet.name_or_position(columns[0]);
        let last = sheet.name_or_position(columns[columns.len() - 1]);
        reading.columns.insert("values", format!("{first} to {last}"));
        sheet.assign("rank", label_column, reading);
        sheet.assign("detection limit", sheet.limits, reading);
        let used = [&columns, label_column.as_slice()].concat();
        sheet.note_unused(&used, reading);

        if stated.marks.as_deref() != Some("none") {
            ensure!(stated.marks.is_none(), "--marks does not apply to --layout {layout}");
            check_no_marks(sheet, &body.rows, &columns)?;
        }
        let values = sheet.measurements(&body.rows, &columns, None, reading)?;
        warn_of_mixed_units(sheet, &body.rows, columns[0], &sheet.unused(&used), reading);
        Ok((body, Self { layout, columns, label_column, values }))
    }

    /// Those of the rows of `sheet`, which have these `positions` in the body.
    pub fn entries(
        &self,
        sheet: &Sheet,
        positions: &[usize],
        stated: &SampleColumns,
        reading: &mut ReadAs,
    ) -> Result<Entries> {
        let Self { layout, ref columns, label_column, .. } = *self;
        let rows = &sheet.rows;
        let names: Vec<&str> = if layout == Layout::Wide {
            columns.iter().map(|&column| sheet.name(column)).collect()
        } else {
            rows.iter().map(|&row| label_column.map_or("", |column| sheet.label(row, column).text)).collect()
        };
        ensure!(names.len() <= MAX_SET_SIZE, Error::SetSize(names.len()));
        let ranks = match ranks_of_names(&names, &stated.rank_order) {
            // Whoever states the layout vouches for the order.
            Err(_)
                if stated.rank_order.is_empty()
                    && (stated.layout.is_some()
                        || stated.is_meant_wide
                        || names.iter().all(|name| name.is_empty())) =>
            {
                (1..=names.len()).collect()
            }
            ranks => ranks?,
        };
        let set_size = ranks.iter().copied().max().unwrap_or(0);
        ensure!(set_size <= MAX_SET_SIZE, Error::SetSize(set_size));
        let mut labels = BTreeMap::new();
        for (&rank, name) in ranks.iter().zip(&names) {
            let lines = if layout == Layout::Wide { "columns are headed" } else { "rows are labelled" };
            ensure!(labels.insert(rank, (*name).to_owned()).is_none(), "two {lines} as rank {rank}");
        }
        labels.retain(|rank, name| !name.is_empty() && *name != rank.to_string());

        let places = (0..rows.len()).flat_map(|down| (0..columns.len()).map(move |across| (down, across)));
        let mut values = Vec::new();
        let mut missing = Vec::new();
        for (down, across) in places {
            let line = if layout == Layout::Wide { across } else { down };
            let cycle = if layout == Layout::Wide { down } else { across };
            match self.values[positions[down] * columns.len() + across] {
                Some(measured) => values.push(Entry {
                    rank: ranks[line],
                    measured,
                    row: rows[down],
                    cycle: Some(cycle),
                    ranker: None,
                }),
                None => missing.push(sheet.number(rows[down])),
            }
            ensure!(values.len() <= MAX_VALUES, Error::TooManyValues);
        }
        // In memory, missing values are how the shorter columns are padded.
        if !stated.is_meant_wide {
            reading.note_missing(&missing);
        }
        let columns = [columns, label_column.as_slice()].concat();
        Ok(Entries { values, set_size, labels, columns, ..Entries::default() })
    }
}

fn warn_of_odd_columns(sheet: &Sheet, columns: &[usize], layout: Layout, reading: &mut ReadAs) {
    let mut passed_over = unexplained_columns(sheet, columns);
    passed_over.extend(
        sheet.columns().filter(|&column| {
            sheet.header.is_none() && !columns.contains(&column) && sheet.has_numbers(column)
        }),
    );
    passed_over.dedup();
    passed_over.retain(|&column| sheet.labels(column).any(|cell| cell.is_number()));
    if !passed_over.is_empty() && layout == Layout::Wide {
        reading.warn(Code::UnusedColumn, format!("not read as a rank: column {}", sheet.titles(passed_over)));
    }

    if let Some(family) = numbered_family(sheet).filter(|_| layout == Layout::Transposed) {
        let odd: Vec<usize> = columns
            .iter()
            .copied()
            .filter(|column| !family.columns.contains(column) && sheet.has_numbers(*column))
            .collect();
        if !odd.is_empty() {
            reading.warn(Code::Layout, format!(
                "column {} is headed unlike the others, but is read as a cycle; remove it if it holds no measurements",
                sheet.titles(odd)
            ));
        }
    }
}
