//! One sample's mean: as it was asked for, and as it is recommended.

use crate::foundation::caution::{Caution, Code};
use crate::foundation::error::Error;
use crate::inference::options::Options;
use crate::inference::order::order_warning;
use crate::inference::skew::{is_large_enough_for_student, tail_warning};
use crate::inference::survey::answer::Inference;
use crate::inference::survey::estimator::{Estimation, Estimator, Method};
use crate::inference::survey::fit::Fit;
use crate::inference::survey::non_detects::{bounded, check_zero_is_lowest, half_limit_notice};
use crate::inference::survey::shared::Shared;
use crate::inference::survey::{plain, regression};
use crate::sampling::measurements::Measurements;
use crate::sampling::unit::Fill;

/// A sample fitted by one estimator.
pub struct Mean<'a> {
    pub data: &'a Measurements,
    pub estimator: Estimator,
    /// With any non-detects at half their limits.
    central: Fit,
    /// With them at 0, and at their limits.
    extremes: Option<Box<[Fit; 2]>>,
}

impl<'a> Mean<'a> {
    pub fn fit(data: &'a Measurements, estimator: Estimator) -> Result<Self, Error> {
        check_zero_is_lowest(data)?;
        let fit = |fill: Fill| estimator.fit(&data.filled(fill));
        let central = fit(Fill::Half)?;
        let extremes =
            if data.non_detects() > 0 { Some(Box::new([fit(Fill::Zero)?, fit(Fill::Limit)?])) } else { None };
        Ok(Self { data, estimator, central, extremes })
    }

    pub fn at(&self, fill: Fill) -> &Fit {
        match (self.extremes.as_deref(), fill) {
            (Some([at_zero, _]), Fill::Zero) => at_zero,
            (Some([_, at_limit]), Fill::Limit) => at_limit,
            _ => &self.central,
        }
    }

    /// Refuses a sample that cannot have an interval of its own. As part of a sum it still counts.
    pub fn check(&self) -> Result<(), Error> {
        if self.data.non_detects() == self.data.size() {
            return Err(Error::NothingDetected);
        }
        let varies =
            [Fill::Half, Fill::Zero, Fill::Limit].iter().all(|&fill| self.at(fill).spread.error > 0.0);
        if varies { Ok(()) } else { Err(Error::ConstantSample(self.data.ranks().len())) }
    }
}

/// A mean, and the method of its interval.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub mean: &'a Mean<'a>,
    pub method: Method,
}

impl Choice<'_> {
    pub fn name(self) -> &'static str {
        self.mean.estimator.name(self.method)
    }

    pub fn infer(self, null: Option<f64>, options: &Options, shared: &Shared) -> Result<Inference, Error> {
        let Self { mean, method } = self;
        mean.check()?;
        let at_fill = |fill: Fill, options: &Options| {
            let fit = mean.at(fill);
            fit.shrunk(null, |null| match method {
                Method::Student => {
                    Inference::student(fit.estimate, fit.spread.error, fit.spread.df, null, options)
                }
                Method::Shape => fit.shape(null, options, shared),
                Method::Test(test) => plain::by_test(test, &mean.data.filled(fill), fit, null, options),
            })
        };
        bounded(&[mean.data], options, at_fill)
    }

    fn resamples(self) -> bool {
        match self.method {
            Method::Student => false,
            Method::Shape => true,
            Method::Test(test) => test.resamples(),
        }
    }
}

/// All that `estimate` fits to one sample.
pub struct Means<'a> {
    asked: Mean<'a>,
    method: Method,
    /// The regression on the ranker, where the sample knows its frame's mean and nothing else was asked for.
    by_frame: Option<Mean<'a>>,
}

impl<'a> Means<'a> {
    pub fn fit(data: &'a Measurements, estimation: &Estimation) -> Result<Self, Error> {
        let estimator = estimation.estimator(!data.other_rankers().is_empty())?;
        let method = estimation.method.map_or_else(|| estimator.default_method(data), Method::from);
        let by_frame = frame_mean(data, estimator)
            .filter(|&ranker_mean| regression::extrapolation_warning(data, ranker_mean).is_none())
            .and_then(|ranker_mean| Mean::fit(data, Estimator::Regression { ranker_mean }).ok());
        Ok(Self { asked: Mean::fit(data, estimator)?, method, by_frame })
    }

    pub fn asked(&self) -> Choice<'_> {
        Choice { mean: &self.asked, method: self.method }
    }

    /// `shape`, unless it was not asked for and would take long to say what Student's t says.
    pub fn recommended(&self) -> Choice<'_> {
        let is_needless = self.method != Method::Shape && is_large_enough_for_student(self.asked.data);
        Choice {
            mean: self.by_frame.as_ref().unwrap_or(&self.asked),
            method: if is_needless { Method::Student } else { Method::Shape },
        }
    }

    /// What to check or change, given that the recommended interval is at hand.
    pub fn cautions(&self, options: &Options) -> Result<Vec<Caution>, Error> {
        let Mean { data, estimator, .. } = self.asked;
        let mut cautions = Vec::from_iter(half_limit_notice(&[data]));
        cautions.extend(estimator.cautions(data)?);
        cautions.extend(
            frame_mean(data, estimator).and_then(|mean| regression::extrapolation_warning(data, mean)),
        );
        cautions.extend(tail_warning(data, estimator.is_post_stratified()));
        cautions.extend(
            options
                .too_few_resamples()
                .filter(|_| self.asked().resamples() || self.recommended().resamples()),
        );
        cautions.extend(order_warning(data));
        Ok(cautions)
    }
}

/// A regression may weigh a value negatively, and then the fills of the non-detects bound nothing.
fn frame_mean(data: &Measurements, asked: Estimator) -> Option<f64> {
    data.ranker_mean()
        .filter(|_| asked == Estimator::PLAIN && data.non_detects() == 0 && !data.counts().contains(&1))
}

/// Says why a test that was asked for has no p-value.
pub fn no_tilt_warning(asked: Choice, null: Option<f64>, inference: &Inference) -> Option<Caution> {
    (null.is_some() && inference.p_value.is_none())
        .then(|| Code::NoTilt.says(format!("{} has no tilt to mu0, and so no p-value", asked.name())))
}
