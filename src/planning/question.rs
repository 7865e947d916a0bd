//! The question that is put to `plan`.

use crate::foundation::checks::{check_count, check_positive, check_probability, require};
use crate::foundation::error::Error;
use crate::foundation::limits::{MAX_SET_SIZE, MAX_VALUES};
use crate::inference::mean_tests::MeanTest;
use crate::planning::basis::Basis;
use crate::sampling::measurements::Measurements;

/// What a plan is to achieve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// The smallest standard error from this many units, counting any in hand.
    Total(usize),
    /// The fewest units whose interval has this median half-width.
    HalfWidth(f64),
    /// The fewest units that detect a difference δ from the null mean with this power.
    Power(f64, f64),
}

impl Goal {
    /// The power that is aimed at when none is stated.
    pub const USUAL_POWER: f64 = 0.8;

    /// The size of the difference to detect.
    pub(super) fn delta(self) -> Option<f64> {
        if let Self::Power(delta, _) = self { Some(delta.abs()) } else { None }
    }
}

/// The question put to [`plan`](crate::design::plan).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planning {
    /// What is known.
    pub basis: Basis,
    /// It may be left out if there is a cost ratio.
    pub goal: Option<Goal>,
    /// By default a pilot's own, or the cheapest at the cost ratio, or else 3.
    pub set_size: Option<usize>,
    /// The cost of measuring a unit, over that of finding and ranking one.
    pub cost_ratio: Option<f64>,
    /// Whether the pilot's values will be part of the survey.
    pub top_up: bool,
    /// The test that the survey will use; by default [`MeanTest::RECOMMENDED`]. Naming one plans a
    /// mean, even of values that are all 0 or 1.
    pub method: Option<MeanTest>,
    /// Simulated surveys for each design tried; by default 2,000.
    pub replicates: usize,
    /// Whether every rank is to have the same count, or as near as the total allows.
    pub balanced: bool,
    /// Whether the goal is for the difference of two samples, each of which has the design.
    pub two_samples: bool,
}

impl Planning {
    /// A question with the default settings.
    pub fn new(basis: Basis, goal: Option<Goal>) -> Self {
        Self {
            basis,
            goal,
            set_size: None,
            cost_ratio: None,
            top_up: false,
            method: None,
            replicates: 2_000,
            balanced: false,
            two_samples: false,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        check_count("replicates", self.replicates, 1_000_000)?;
        self.cost_ratio.map_or(Ok(()), |ratio| check_positive("the cost ratio", ratio))?;
        if let Some(set_size) = self.set_size.filter(|size| !(2..=MAX_SET_SIZE).contains(size)) {
            return Err(Error::SetSize(set_size));
        }
        if self.top_up && self.pilot().is_none() {
            return Err(Error::Data("a top-up needs a pilot sample to add to".into()));
        }
        if self.top_up && self.two_samples {
            return Err(Error::Data("a top-up adds to one sample, so it cannot be planned for two".into()));
        }
        if self.method.is_some() && (self.two_samples || matches!(self.basis, Basis::Proportion { .. })) {
            return Err(Error::Data(
                "a method is a test of one mean; a proportion is planned for Wilson's interval, and two samples for Welch's".into(),
            ));
        }
        match self.goal {
            Some(Goal::HalfWidth(width)) if width >= 1.0 && self.is_of_answers() => {
                require(false, "the half-width of a proportion", "below 1, like 0.05 for 5 points", width)
            }
            Some(Goal::Total(total)) => check_count("the total", total, MAX_VALUES),
            Some(Goal::HalfWidth(width)) => check_positive("the half-width", width),
            Some(Goal::Power(delta, power)) => {
                check_positive("the size of delta", delta.abs()).and(check_probability("the power", power))
            }
            None if self.cost_ratio.is_some() => Ok(()),
            None => Err(Error::Data(
                "a plan needs a total, a half-width, a delta with a power, or a cost ratio".into(),
            )),
        }
    }

    pub(super) fn pilot(&self) -> Option<&Measurements> {
        if let Basis::Pilot(pilot) = &self.basis { Some(pilot) } else { None }
    }

    /// Whether a proportion is planned, and not a mean.
    pub(super) fn is_of_answers(&self) -> bool {
        self.method.is_none() && self.basis.is_of_answers()
    }
}
