//! From simulated estimates to verdicts.

use serde::{Deserialize, Serialize};

use crate::foundation::named::named_enum;
use crate::paper::shared::rates::RateRow;

/// An estimate must clear its bound by this many standard errors to settle a check either way.
pub const MARGIN: f64 = 2.0;

named_enum! {
    pub enum Status {
        Holds = "holds",
        Fails = "fails",
        Unclear = "unclear",
    }
}

named_enum! {
    pub enum Verdict {
        Supported = "supported",
        Partly = "partly",
        NotSupported = "not supported",
        Inconclusive = "inconclusive at this scale",
    }
}

impl Verdict {
    pub fn from_counts(holds: usize, fails: usize, unclear: usize) -> Self {
        match (holds, fails) {
            (1.., 1..) => Self::Partly,
            (_, 0) if holds > unclear => Self::Supported,
            (0, _) if fails > unclear => Self::NotSupported,
            _ => Self::Inconclusive,
        }
    }
}

/// A number with its standard error, which is infinite when it could not be estimated.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

impl From<&RateRow> for Estimate {
    fn from(row: &RateRow) -> Self {
        Self { value: row.rate, error: row.cautious_error() }
    }
}

impl Estimate {
    pub fn new(value: f64, error: Option<f64>) -> Self {
        Self { value, error: error.unwrap_or(f64::INFINITY) }
    }

    /// The mean of independent estimates.
    pub fn mean(parts: &[Self]) -> Self {
        let count = parts.len() as f64;
        let error = parts.iter().map(|part| part.error * part.error).sum::<f64>().sqrt() / count;
        Self { value: parts.iter().map(|part| part.value).sum::<f64>() / count, error }
    }

    /// The difference, as if independent: too cautious for rates on shared samples, never too bold.
    pub fn minus(self, other: Self) -> Self {
        Self { value: self.value - other.value, error: libm::hypot(self.error, other.error) }
    }

    pub fn distance_from(self, point: f64) -> Self {
        Self { value: (self.value - point).abs(), ..self }
    }

    pub fn above(self, bound: f64, what: String) -> Check {
        self.check(what, "above", bound, self.value - bound)
    }

    pub fn below(self, bound: f64, what: String) -> Check {
        self.check(what, "below", bound, bound - self.value)
    }

    fn check(self, check: String, must_be: &str, bound: f64, room: f64) -> Check {
        let is_settled = room.abs() > MARGIN * self.error;
        let status = if !is_settled {
            Status::Unclear
        } else if room > 0.0 {
            Status::Holds
        } else {
            Status::Fails
        };
        let mcse = Some(self.error).filter(|error| error.is_finite());
        Check {
            claim: String::new(),
            check,
            estimate: self.value,
            mcse,
            must_be: must_be.into(),
            bound,
            status,
        }
    }
}

/// One testable part of a claim.
#[derive(Serialize, Deserialize)]
pub struct Check {
    pub claim: String,
    pub check: String,
    pub estimate: f64,
    pub mcse: Option<f64>,
    pub must_be: String,
    pub bound: f64,
    pub status: Status,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_is_settled_only_beyond_its_noise() {
        let status = |value, error| Estimate::new(value, error).below(0.075, String::new()).status;
        assert_eq!(status(0.06, Some(0.005)), Status::Holds);
        assert_eq!(status(0.07, Some(0.005)), Status::Unclear);
        assert_eq!(status(0.09, Some(0.005)), Status::Fails);
        assert_eq!(status(0.90, None), Status::Unclear);
    }

    #[test]
    fn verdicts_follow_the_counts() {
        let verdicts = [(5, 0, 1), (5, 1, 0), (0, 4, 2), (2, 0, 4), (0, 1, 5)]
            .map(|(h, f, u)| Verdict::from_counts(h, f, u));
        assert_eq!(
            verdicts.map(Verdict::name),
            [
                "supported",
                "partly",
                "not supported",
                "inconclusive at this scale",
                "inconclusive at this scale"
            ]
        );
    }
}
