//! The sheets that `sample` writes, known by their headings.

/// How a sheet was drawn, which a further batch must match if its rows are to fit under the same headings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldSheet {
    ByEye,
    ByEyeFromList,
    Frame,
    FrameWithIds,
}

impl FieldSheet {
    /// Users may have added columns of their own.
    pub fn with_headings<'a>(headings: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let has = |name: &str| headings.clone().any(|heading| heading == name);
        let has_all = |names: [&str; 4]| names.into_iter().all(has);
        if has_all(["row", "rank", "ranker", "value"]) {
            Some(if has("id") { Self::FrameWithIds } else { Self::Frame })
        } else if has_all(["set", "cycle", "rank", "value"]) {
            Some(if has("unit_1") { Self::ByEyeFromList } else { Self::ByEye })
        } else {
            None
        }
    }
}
