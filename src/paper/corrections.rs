//! The results that differ from an earlier release's on purpose, which `verify` names.

use crate::pipeline::earlier::{Correction, Row};

const WELCH_CELL: &str =
    "the as-if reading took the `wt` cell of the repeated row as repeated, and it was not";

const SKEWNESS_LINE: &str = "some warnings fell mostly on sound intervals; skewness that the recommended interval allows for is now a line of the result";

fn counts_warnings(column: &str, _: &Row) -> bool {
    ["warned", "missed_unwarned", "any_warning", "heavy_tail", "skewed", "dominant"].contains(&column)
}

fn is_as_if_table_2(_: &str, row: &Row) -> bool {
    row.get("reading") == "as-if" && row.get("table") == "2" && ["", "wt"].contains(&row.get("method"))
}

pub const CORRECTIONS: &[Correction] = &[
    Correction {
        file: "results/guidance-scores.csv",
        format: 2,
        covers: |column, _| column == "best",
        reason: "the best test was chosen by its two-sided size, which hides opposite errors in the two tails",
    },
    Correction {
        file: "results/audit-readings.csv",
        format: 3,
        covers: |column, row| {
            let cell = ["table", "population", "design", "delta", "method"].map(|name| row.get(name));
            cell == ["2", "exponential", "D5", "0.2", "wt"]
                && (row.get("reading") == "as-if" || column == "explanation")
        },
        reason: WELCH_CELL,
    },
    Correction { file: "results/audit-columns.csv", format: 3, covers: is_as_if_table_2, reason: WELCH_CELL },
    Correction { file: "results/audit-totals.csv", format: 3, covers: is_as_if_table_2, reason: WELCH_CELL },
    // That cell may leave or join this list, and so move the rows after it.
    Correction { file: "results/audit-left-over.csv", format: 3, covers: |_, _| true, reason: WELCH_CELL },
    Correction {
        file: "results/coverage.csv",
        format: 3,
        covers: |column, row| {
            ["coverage", "mcse"].contains(&column) && row.get("interval").starts_with("proportion")
        },
        reason: "a proportion's interval took a rank of all 0 or all 1 to have no variance",
    },
    Correction {
        file: "results/coverage.csv",
        format: 3,
        covers: |column, row| {
            let unchanged = ["median", "upper quartile", "mean, one value in the top rank"];
            column == "warned" && !unchanged.contains(&row.get("interval"))
        },
        reason: "warnings missed heavy tails, and were given for small samples that showed nothing amiss",
    },
    Correction { file: "results/coverage.csv", format: 4, covers: counts_warnings, reason: SKEWNESS_LINE },
    Correction {
        file: "results/coverage-real.csv",
        format: 4,
        covers: counts_warnings,
        reason: SKEWNESS_LINE,
    },
    Correction {
        file: "results/coverage-real.csv",
        format: 4,
        covers: |column, row| column == "order" && row.get("interval") == "stratified mean and total",
        reason: "the warnings about the order of a stratum's ranks were not counted",
    },
    Correction {
        file: "results/coverage-real.csv",
        format: 4,
        covers: |_, row| {
            row.get("interval") == "lopsided difference, shape" && row.get("population") == "zero-heavy"
        },
        reason: "`shape` refused a comparison in which one sample did not vary, which Welch's method answered",
    },
    Correction {
        file: "results/headlines.csv",
        format: 4,
        covers: |_, row| {
            let statement = row.get("statement");
            ["they hold it", "they have slightly more power", "the tilted tests hold", "our own test"]
                .iter()
                .any(|start| statement.starts_with(start))
        },
        reason: "statements on level and power were checked against some of the results that bear on them, and now against all",
    },
];
