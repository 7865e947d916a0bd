//! `wt`: T against Student's t on (Σa)²/Σ(a²/(m − 1)) degrees of freedom, with a_r = s²_r/m_r.
//!
//! Source: Welch and Satterthwaite's rule, as the article's section 4.1 takes it from Ahn, Lim and
//! Wang (2014).
//! Limits: on skewed data one tail rejects too often and the other too rarely.

use crate::inference::definition::{Definition, Evidence, Outcome, Reference};
use crate::inference::tails::Tails;
use crate::numeric::math::student_critical;

pub const TEST: Definition = Definition {
    reference: Reference::Asymptotic,
    needs: &[],
    prepare: None,
    evaluate: |trial, mu0, _| {
        let t = trial.sample.statistic(mu0);
        let df = trial.sample.welch_df();
        Ok(Outcome { df: Some(df), ..Outcome::new(t, Evidence::Law(Tails::student(t, df))) })
    },
    limit: |trial, end| Ok(Some(end.at(trial.sample, student_critical(end.level, trial.sample.welch_df())?))),
};
