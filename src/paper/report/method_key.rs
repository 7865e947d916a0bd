//! The key to the tests' short names.

use crate::render::table::{Align, Table};

const TESTS: [[&str; 3]; 9] = [
    ["`pt`", "The normal test: $T$ against the standard normal law", "the article's comparison"],
    ["`wt`", "Welch's test: $T$ against Student's law", "the article's comparison"],
    ["`pb`", "A parametric bootstrap from the population's own family", "the article's comparison"],
    ["`eat`", "A bootstrap from the tilt of all values", "the article's proposal"],
    ["`ear`", "A bootstrap from the tilt of the rank means", "the article's proposal"],
    ["`ieat`, `iear`", "The same two, with errors in ranking each resampled set", "the article's proposal"],
    ["`baklizi`, `liu`", "Two empirical likelihood tests, for balanced designs", "the article's comparison"],
    ["`edf`, `el`", "The bootstrap without a tilt; empirical likelihood for any design", "our comparison"],
    ["`shape`", "A bootstrap among samples that look as skewed as this one", "our proposal"],
];

pub fn method_key() -> Table {
    let mut table = Table::default().labels(&["Name"]).column("", "Test", Align::Left).labels(&["Role"]);
    for test in TESTS {
        table.push(test.map(String::from));
    }
    table
}
