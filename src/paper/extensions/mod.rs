//! What the article did not run.

use crate::pipeline::stage::stages;

stages! {
    readings,
    head_to_head,
    set_sizes,
    theory,
    guidance,
    shape,
    coverage,
    plans,
}
