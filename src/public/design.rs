//! Plan a survey, and choose the units to measure.
//!
//! A [`Design`] counts the values of each rank. [`plan`] finds one that meets a [`Goal`], from a [`Basis`]
//! of what is known beforehand, and rehearses it in simulation. [`select_from_frame`] then draws its units,
//! and [`select_top_up`] adds to a sample in hand. Where the ranking is by eye, [`sets_by_eye`] lists the sets.
//!
//! ```
//! use rsstilt::Options;
//! use rsstilt::design::{Basis, Goal, Planning, plan, select_from_frame};
//!
//! let sd = 10.0;
//! let ranker_correlation = 0.7;
//! let mut planning = Planning::new(Basis::Normal(sd, ranker_correlation), Some(Goal::Total(12)));
//! planning.replicates = 100;
//! let design = plan(&planning, &Options::default())?.design;
//!
//! let heights: Vec<f64> = (0..100).map(f64::from).collect();
//! let seed = 7;
//! assert_eq!(select_from_frame(&heights, &design, seed)?.len(), 12);
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::planning::basis::Basis;
pub use crate::planning::plan::{BalancedDesign, Plan, SetSizeCost, plan};
pub use crate::planning::question::{Goal, Planning};
pub use crate::planning::rehearsal::Rehearsal;
pub use crate::planning::source::Margin;
pub use crate::sampling::by_eye::{FIELD_RULES, FieldSet, sets_by_eye};
pub use crate::sampling::design::Design;
pub use crate::sampling::selection::{Selection, select_from_frame, select_top_up};
