//! The stratified mean ΣW_h·μ̂_h, with W_h = N_h/ΣN. A size may be an area, so there is no finite-population correction.
//!
//! Its variance is ΣW²_h·V_h, on Welch's ν degrees of freedom. Allowing for skewness (ours), each limit lies
//! t_ν + Σu_h^1.5·(c_h − t_νh) standard errors out, where u_h is a stratum's share of the variance and c_h is its
//! own limit by `shape`. The power is the one by which a term's skewness enters that of a sum. On one or two degrees
//! of freedom t_νh is huge and would pull a limit onto the estimate, so none lies nearer than the least of t_ν and the c_h.

use crate::foundation::error::Error;
use crate::inference::limit::End;
use crate::inference::options::Options;
use crate::inference::survey::answer::Inference;
use crate::inference::survey::estimator::{Estimator, Method};
use crate::inference::survey::fit::{Term, spread_of_sum, weighted_sum};
use crate::inference::survey::mean::Choice;
use crate::inference::survey::non_detects::bounded;
use crate::inference::survey::shared::Shared;
use crate::inference::survey::spread::{Part, Spread};
use crate::numeric::math::student_critical;
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

#[derive(Clone, Copy)]
pub struct Stratum<'a> {
    pub size: f64,
    pub choice: Choice<'a>,
}

/// Strata, of which any may allow for its skewness.
pub struct Strata<'a>(pub Vec<Stratum<'a>>);

impl Strata<'_> {
    fn has_shape(&self) -> bool {
        self.0.iter().any(|stratum| stratum.choice.method == Method::Shape)
    }

    pub fn name(&self) -> &'static str {
        let has_regression = self
            .0
            .iter()
            .any(|stratum| matches!(stratum.choice.mean.estimator, Estimator::Regression { .. }));
        match (has_regression, self.has_shape()) {
            (false, false) => "stratified",
            (false, true) => "stratified-shape",
            (true, false) => "stratified-regression",
            (true, true) => "stratified-regression-shape",
        }
    }

    pub fn infer(&self, null: Option<f64>, options: &Options, shared: &Shared) -> Result<Inference, Error> {
        let samples: Vec<&Measurements> = self.0.iter().map(|stratum| stratum.choice.mean.data).collect();
        bounded(&samples, options, |fill, options| self.at_fill(fill, null, options, shared))
    }

    fn at_fill(
        &self,
        fill: Fill,
        null: Option<f64>,
        options: &Options,
        shared: &Shared,
    ) -> Result<Inference, Error> {
        let whole_size: f64 = self.0.iter().map(|stratum| stratum.size).sum();
        let terms =
            || self.0.iter().map(|one| Term { weight: one.size / whole_size, fit: one.choice.mean.at(fill) });
        let estimate = weighted_sum(terms());
        let by_student = spread_of_sum(terms()).whole();
        if by_student.error == 0.0 {
            return Err(Error::Data("no rank varies in any group, so the standard error is 0".into()));
        }
        if !self.has_shape() {
            return Inference::student(estimate, by_student.error, by_student.df, null, options);
        }
        let part = |Term { weight, fit }| Part { error: weight * fit.scores.std_error, df: fit.spread.df };
        let whole = Spread::from_parts(terms().map(part)).whole();
        let reach = |end: End| {
            let mut reach = student_critical(end.level, whole.df)?;
            let mut shortest = reach;
            for (term, stratum) in terms().zip(&self.0) {
                let own = part(term);
                if stratum.choice.method == Method::Shape && own.error > 0.0 {
                    let own_reach = term.fit.reach(end, options, shared)?;
                    reach += (own.error / whole.error).powi(3)
                        * (own_reach - student_critical(end.level, own.df)?);
                    shortest = shortest.min(own_reach);
                }
            }
            Ok(reach.max(shortest))
        };
        Inference::from_reach(estimate, whole.error, null, options, reach)
    }
}
