//! What `rsstilt estimate --half-width` says: whether the survey is done, and what to measure next.

use crate::cli::output::{Line, or_dash};
use crate::foundation::digits::{exact, grouped, printable, significant};
use crate::inference::survey::batches::{FEWEST_UNITS, Progress};
use crate::inference::survey::groups::GroupReport;
use crate::input::field_sheet::FieldSheet;

fn design(counts: &[usize]) -> String {
    counts.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}

fn verdict(progress: &Progress) -> Vec<Line> {
    let Progress { half_width, reached, met, .. } = *progress;
    let widths = format!(
        "the half-width is {}, and {} is wanted",
        or_dash(reached, |width| significant(width, 3)),
        exact(half_width)
    );
    if met {
        let limit = "if the population has rare extreme values, a survey in batches stops too early, before it has met them";
        return vec![
            ("Goal", format!("met, so the survey is done: {widths}")),
            ("Bear in mind", limit.into()),
        ];
    }
    let too_few = reached
        .is_some_and(|reached| reached <= half_width)
        .then(|| format!(", but no survey or group stops under {FEWEST_UNITS} units"));
    let outlook =
        progress.expected_total.map(|total| format!("; expect about {} units in all", grouped(total)));
    vec![("Goal", format!("not met: {widths}{}{}", too_few.unwrap_or_default(), outlook.unwrap_or_default()))]
}

/// The command that draws a batch with the same columns as the `sheet`; or both kinds, if it is none of ours.
fn commands(design: &str, sheet: Option<FieldSheet>) -> Vec<Line> {
    let flags = format!("--design {design} --top-up --seed random");
    let by_eye = |list: &str| ("By eye", format!("rsstilt sample {list}{flags}"));
    let from_frame = |id: &str| ("From a frame", format!("rsstilt sample FRAME --ranker COL {id}{flags}"));
    match sheet {
        Some(FieldSheet::ByEye) => vec![by_eye("")],
        Some(FieldSheet::ByEyeFromList) => vec![by_eye("FRAME --by-eye ")],
        Some(FieldSheet::Frame) => vec![from_frame("")],
        Some(FieldSheet::FrameWithIds) => vec![from_frame("--id COL ")],
        None => vec![by_eye(""), from_frame("")],
    }
}

fn batch(progress: &Progress) -> String {
    match &progress.top_up {
        Some(counts) => format!("{} ({} more units)", design(counts), progress.units),
        None => format!("{} more units, drawn at random and then ranked", progress.units),
    }
}

pub fn goal_lines(progress: &Progress, sheet: Option<FieldSheet>) -> Vec<Line> {
    let mut lines = verdict(progress);
    lines.extend((progress.units > 0).then(|| ("Next batch", batch(progress))));
    lines.extend(progress.top_up.iter().flat_map(|counts| commands(&design(counts), sheet)));
    lines
}

pub fn goal_lines_of_groups(
    whole: &Progress,
    groups: &[GroupReport],
    sheet: Option<FieldSheet>,
) -> Vec<Line> {
    let mut lines = verdict(whole);
    let mut is_by_rank = false;
    for group in groups {
        let Some(own) = group.goal().filter(|own| own.units > 0) else {
            continue;
        };
        lines.push(("Next batch", format!("{}: {}", printable(&group.name), batch(own))));
        is_by_rank |= own.top_up.is_some();
    }
    lines.extend(is_by_rank.then(|| commands("BATCH", sheet)).into_iter().flatten());
    lines
}
