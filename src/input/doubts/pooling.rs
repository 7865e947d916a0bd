//! Columns such as `site`, each of whose labels marks a whole sample.

use std::collections::BTreeMap;

use crate::foundation::caution::Code;
use crate::input::read_as::{ReadAs, as_argument, quote_all};
use crate::input::sample::ranks::{Entries, Entry};
use crate::input::sheet::{MAX_LABEL_COLUMNS, Sheet};
use crate::input::words::{CYCLE_WORDS, RANK_WORDS, REMARK_NAMES, is_one_of, mentions};
use crate::numeric::math::{fisher_tail, mean, square};

/// A column with more different labels than this is not taken to group the rows.
const MAX_GROUPS: usize = 30;
/// The share of columns that are unrelated to the values, and are warned of all the same.
const FALSE_ALARMS: f64 = 0.005;

type Groups<'a> = BTreeMap<&'a str, Vec<&'a Entry>>;

/// Records each such column, and warns if its groups differ: dates and observers group rows too.
pub fn note_pooling(sheet: &Sheet, entries: &Entries, reading: &mut ReadAs) {
    let may_group = |&column: &usize| {
        let name = sheet.name(column);
        let is_other = mentions(name, REMARK_NAMES)
            || (mentions(name, RANK_WORDS) && !mentions(name, &["stratum"]))
            || is_one_of(name, CYCLE_WORDS)
            || is_one_of(name, &["ranker", "ranker_mean"]);
        !entries.columns.contains(&column)
            && sheet.limits != Some(column)
            && !is_other
            && (2..=MAX_GROUPS).contains(&sheet.levels(column, MAX_GROUPS + 1).len())
    };
    for column in sheet.columns().take(MAX_LABEL_COLUMNS).filter(may_group) {
        let mut groups = Groups::new();
        for entry in &entries.values {
            groups.entry(sheet.label(entry.row, column).text).or_default().push(entry);
        }
        let samples = groups.values().filter(|group| is_sample(group, entries.set_size)).count();
        if groups.contains_key("") || samples < 2 || 2 * samples <= groups.len() {
            continue;
        }
        reading.pooled_over.push(sheet.name_or_position(column));
        if p_of_equal_groups(&groups, entries) < FALSE_ALARMS {
            reading.warn(
                Code::PooledGroups,
                format!(
                    "column {} groups the rows into {}, which differ but are pooled; if they are separate \
                 populations, {}",
                    sheet.title(column),
                    quote_all(groups.keys().copied()),
                    sheet.caller().words(
                        format!(
                            "--where {}={} selects one",
                            sheet.argument(column),
                            as_argument(groups.keys().next().unwrap_or(&""))
                        ),
                        "analyse each as a group of its own"
                    ),
                ),
            );
        }
    }
}

/// Whether the group has ranks 1 to 2 or more, and on average two values of each.
fn is_sample(group: &[&Entry], set_size: usize) -> bool {
    let mut counts = vec![0; set_size];
    for entry in group {
        counts[entry.rank - 1] += 1;
    }
    let ranks = counts.iter().take_while(|&&count| count > 0).count();
    ranks >= 2 && group.len() >= 2 * ranks && counts[ranks..].iter().all(|&count| count == 0)
}

/// The F test of the groups, on each value's distance from its rank's mean.
fn p_of_equal_groups(groups: &Groups, entries: &Entries) -> f64 {
    let mut ranks = vec![Vec::new(); entries.set_size];
    for entry in &entries.values {
        ranks[entry.rank - 1].push(entry.value());
    }
    let rank_means: Vec<f64> =
        ranks.iter().map(|rank| if rank.is_empty() { 0.0 } else { mean(rank) }).collect();
    let mut between = 0.0;
    let mut within = 0.0;
    for group in groups.values() {
        let residuals: Vec<f64> =
            group.iter().map(|entry| entry.value() - rank_means[entry.rank - 1]).collect();
        let centre = mean(&residuals);
        between += residuals.len() as f64 * square(centre);
        within += residuals.iter().map(|residual| square(residual - centre)).sum::<f64>();
    }
    let df_between = (groups.len() - 1) as f64;
    let df_within = (entries.values.len() as f64 - entries.set_size as f64 - df_between).max(1.0);
    if between == 0.0 {
        return 1.0;
    }
    fisher_tail((between / df_between) / (within / df_within), df_between, df_within)
}
