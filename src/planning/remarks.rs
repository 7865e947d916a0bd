//! What a plan says of itself, where nothing is amiss.

use crate::foundation::caution::Caller;
use crate::planning::basis::Basis;
use crate::planning::question::Planning;

/// The law that was taken for granted, where no values show it.
pub fn assumption(basis: &Basis, caller: Caller) -> Option<String> {
    let skewness = basis.assumed_skewness()?;
    Some(if matches!(basis, Basis::Normal(..)) {
        format!(
            "normal values; for positive ones such as weights or counts, also give {}, since skewed values need more units",
            caller.setting("mean")
        )
    } else {
        format!(
            "positive values from a gamma law, with skewness {skewness:.2}; rare extreme values would need more units"
        )
    })
}

/// A pilot's margin is paid for in units, which a survey in batches saves.
pub fn cheaper_way(planning: &Planning, caller: Caller) -> Option<String> {
    (planning.pilot().is_some() && !planning.is_of_answers() && !planning.two_samples).then(|| {
        format!(
            "for an interval of a given width, measuring in batches usually takes fewer units; estimate the pilot with {}",
            caller.setting("half_width")
        )
    })
}
