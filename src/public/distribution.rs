//! Estimate the distribution function, as it stands or tilted to a given mean.
//!
//! An [`Estimator`] puts a [`Weighting`] on a sample's values, which makes a [`Distribution`]. The tilted ones
//! rest on [`Tilt`], whose weights are proportional to exp(λx). [`estimate_cdf`] reports them all at once.
//!
//! ```
//! use rsstilt::data::RankedSetSample;
//! use rsstilt::distribution::{Estimator, Weighting};
//!
//! let sample = RankedSetSample::new(&[[1.0, 3.0], [4.0, 8.0]])?;
//! assert_eq!(Weighting::plain(&sample).distribution().mean(), 4.0);
//!
//! let tilted = Weighting::new(&sample, Estimator::Ear, 5.0)?.distribution();
//! assert!((tilted.mean() - 5.0).abs() < 1e-9);
//! # Ok::<(), rsstilt::Error>(())
//! ```

pub use crate::foundation::error::TiltError;
pub use crate::inference::cdf::{CdfEstimate, CdfReport, estimate_cdf};
pub use crate::sampling::distribution::Distribution;
pub use crate::tilting::estimator::{Estimator, Weighting};
pub use crate::tilting::tilt::Tilt;
