//! Other ways in which the article's program might have decided. No analysis of a user's data uses them.

use std::iter::zip;

use crate::foundation::error::Error;
use crate::inference::definition::Need;
use crate::inference::hypothesis::Rule;
use crate::inference::mean_tests::MeanTest;
use crate::inference::tails::Tails;
use crate::inference::trial::{Pool, Trial};
use crate::numeric::math::{mean, square, studentize};
use crate::resample::resamples::{Comparison, Moments, Resamples, TailCounts};
use crate::sampling::sample::RankedSetSample;
use crate::tilting::estimator::Estimator;

/// One test of one sample.
#[derive(Clone, Copy)]
pub struct Question {
    pub test: MeanTest,
    pub mu0: f64,
    /// What the rival takes to have been added to the data, and so to μ0 too.
    pub shift: f64,
}

pub struct Decision {
    pub tails: Tails,
    pub lacks_tilt: bool,
}

impl From<Tails> for Decision {
    fn from(tails: Tails) -> Self {
        Self { tails, lacks_tilt: false }
    }
}

type Decide = fn(&mut Trial, Question) -> Result<Decision, Error>;

#[derive(Clone, Copy)]
pub struct Rival {
    /// Its name in the results.
    pub rule: &'static str,
    pub description: &'static str,
    /// Whether δ is added to the data and not to μ0.
    pub shifts_data: bool,
    pub decide: Decide,
}

const fn rival(rule: &'static str, description: &'static str, decide: Decide) -> Rival {
    Rival { rule, description, shifts_data: false, decide }
}

fn as_usual(trial: &mut Trial, question: Question) -> Result<Decision, Error> {
    Ok(question.test.evaluate(trial, question.mu0, Rule::Studentized)?.tails().into())
}

pub const DATA_SHIFTED: Rival =
    Rival { shifts_data: true, ..rival("data-shifted", "the data shifted up by δ", as_usual) };

fn student(trial: &Trial, question: Question, df: f64) -> Result<Decision, Error> {
    Ok(Tails::student(trial.sample.statistic(question.mu0), df).into())
}

/// Satterthwaite's degrees of freedom, with a_r = `term` of the rank's variance and count.
fn satterthwaite(sample: &RankedSetSample, term: fn(f64, f64) -> f64) -> f64 {
    let counts = sample.design().counts();
    let a = || zip(sample.scaled_variances(), counts).map(|(&s2, &m)| term(s2, m as f64));
    let denominator: f64 = zip(a(), counts).map(|(a, m)| square(a) / (m - 1) as f64).sum();
    square(a().sum()) / denominator
}

/// Other degrees of freedom for `wt`.
pub const WELCH_RIVALS: [Rival; 7] = [
    rival("df-three-quarters", "three quarters of Welch's", |t, q| student(t, q, 0.75 * t.sample.welch_df())),
    rival("df-floor", "Welch's rounded down", |t, q| student(t, q, t.sample.welch_df().floor())),
    rival("df-minus-two", "Welch's minus 2", |t, q| student(t, q, (t.sample.welch_df() - 2.0).max(1.0))),
    rival("df-unweighted", "Satterthwaite's on the rank variances, not divided by their counts", |t, q| {
        student(t, q, satterthwaite(t.sample, |variance, _| variance))
    }),
    rival("df-pooled", "n − k", |t, q| {
        student(t, q, (t.sample.design().total() - t.sample.design().set_size()) as f64)
    }),
    rival("df-ranks", "k − 1", |t, q| student(t, q, (t.sample.design().set_size() - 1) as f64)),
    rival("df-smallest", "the smallest count minus 1", |t, q| {
        student(t, q, (t.sample.design().counts().iter().min().unwrap_or(&2) - 1) as f64)
    }),
];

pub const SQUARED_VARIANCES: Rival = rival("df-squared", "Welch's with the variances squared", |t, q| {
    student(t, q, satterthwaite(t.sample, |variance, count| square(variance) / count))
});

fn estimator(test: MeanTest) -> Estimator {
    if matches!(test, MeanTest::Eat | MeanTest::Ieat) { Estimator::Eat } else { Estimator::Ear }
}

fn sigma(trial: &Trial, test: MeanTest) -> f64 {
    if test.needs(Need::RankingNoise) { trial.sigma } else { 0.0 }
}

/// The factor that fits the parametric resamples' deviations to a family with this mean.
fn stretch(trial: &Trial, mean: f64) -> Result<f64, Error> {
    Ok(trial.family()?.family().fitted_scale(mean))
}

/// Resamples drawn under H0, and what they are to judge.
struct UnderNull<'a> {
    resamples: &'a Resamples<'a>,
    /// The factor that puts their deviations in the data's units.
    stretch: f64,
    /// μ̂ − μ0.
    difference: f64,
    t: f64,
}

fn under_null(
    trial: &mut Trial,
    question: Question,
    judge: fn(UnderNull) -> Tails,
) -> Result<Decision, Error> {
    let Question { test, mu0, .. } = question;
    let difference = trial.sample.estimate() - mu0;
    let t = trial.sample.statistic(mu0);
    if test == MeanTest::Pb {
        let stretch = stretch(trial, mu0)?;
        return Ok(
            judge(UnderNull { resamples: trial.resamples(Pool::Family)?, stretch, difference, t }).into()
        );
    }
    let estimator = estimator(test);
    let fit = trial.fit(estimator, mu0)?;
    let tails = if fit.weighting.is_some() {
        let resamples = trial.resamples(Pool::Tilted { estimator, target: mu0, sigma: 0.0 })?;
        judge(UnderNull { resamples, stretch: 1.0, difference, t })
    } else {
        Tails::certain(t)
    };
    Ok(Decision { tails, lacks_tilt: fit.beyond.is_some() })
}

/// Other ways to turn null resamples into a p-value.
pub const BOOTSTRAP_RIVALS: [Rival; 3] = [
    rival("unstudentized", "T* keeps the sample's standard error", |trial, question| {
        under_null(trial, question, |null| {
            let counts = null
                .resamples
                .compare(Comparison::Reaching { stretch: null.stretch, point: null.difference });
            // Resamples that reach the observed difference speak against the upper tail.
            Tails::shares(TailCounts { less: counts.greater, greater: counts.less, ..counts })
        })
    }),
    rival("bootstrap-error", "the bootstrap's standard error, with the normal law", |trial, question| {
        under_null(trial, question, |null| {
            Tails::normal(studentize(null.difference, null.stretch * null.resamples.moments().sd))
        })
    }),
    rival("symmetric", "|T*| against |T|", |trial, question| {
        under_null(trial, question, |UnderNull { resamples, t, .. }| {
            let counts = resamples.compare(Comparison::Outside { low: -t.abs(), high: t.abs() });
            let half = (counts.less + counts.greater) as f64 / (2 * counts.total) as f64;
            if t < 0.0 {
                Tails { less: half, greater: 1.0 - half }
            } else {
                Tails { less: 1.0 - half, greater: half }
            }
        })
    }),
];

/// The percentile interval μ̂ + SE·q, where q are the quantiles of the resampled estimates once they
/// are standardised by their own mean and standard deviation.
pub const STANDARDISED: Rival = rival("standardised", "standardised percentiles", |trial, question| {
    let t = trial.sample.statistic(question.mu0);
    let pool = match question.test {
        MeanTest::Pb => Pool::Family,
        test => Pool::at_estimate(trial.sample, estimator(test), sigma(trial, test)),
    };
    let resamples = trial.resamples(pool)?;
    let Moments { mean, sd } = resamples.moments();
    // μ0 lies −T standard errors from the estimate: find that point among the resamples.
    let point = mean - t * sd;
    Ok(Tails::shares(resamples.compare(Comparison::Reaching { stretch: 1.0, point })).into())
});

/// The percentile rule with the lemmas' printed target, the pooled mean.
fn pooled_target(trial: &mut Trial, Question { test, mu0, shift }: Question) -> Result<Decision, Error> {
    let estimate = trial.sample.estimate();
    if test == MeanTest::Pb {
        let comparison =
            Comparison::Reaching { stretch: stretch(trial, estimate + shift)?, point: mu0 - estimate };
        return Ok(Tails::shares(trial.count(Pool::Family, comparison)?).into());
    }
    let target = mean(trial.sample.values());
    let estimator = estimator(test);
    let fit = trial.fit(estimator, target)?;
    if fit.weighting.is_none() {
        return Ok(Decision { tails: Tails::certain(target - mu0), lacks_tilt: true });
    }
    let pool = Pool::Tilted { estimator, target, sigma: sigma(trial, test) };
    let counts = trial.count(pool, Comparison::Reaching { stretch: 1.0, point: mu0 - target })?;
    Ok(Decision { tails: Tails::shares(counts), lacks_tilt: fit.beyond.is_some() })
}

pub const POOLED_TARGET: Rival = Rival {
    shifts_data: true,
    ..rival("pooled-target", "percentiles of the tilt to the pooled mean", pooled_target)
};

/// The same with δ added to the null mean.
pub const POOLED_TARGET_NULL_SHIFTED: Rival =
    Rival { rule: "pooled-target-null-shifted", shifts_data: false, ..POOLED_TARGET };

/// `pb` as its steps are printed: resampled from the fitted mean, yet with T* centred at μ0.
pub const UNCENTRED: Rival = rival("uncentred", "T* centred at μ0", |trial, question| {
    let estimate = trial.sample.estimate();
    let t = trial.sample.statistic(question.mu0);
    let stretch = stretch(trial, estimate)?;
    let resamples = trial.resamples(Pool::Family)?;
    let recentre = |(t, deviation): (f64, f64)| t * (1.0 + (estimate - question.mu0) / (stretch * deviation));
    let recentred = zip(resamples.statistics(), resamples.deviations()).map(recentre);
    let greater = recentred.filter(|&other| other > t).count();
    let total = resamples.count();
    Ok(Tails::shares(TailCounts { less: total - greater, greater, total }).into())
});
