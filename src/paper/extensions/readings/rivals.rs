//! Other ways in which the article's program might have decided. No analysis of a user's data uses them.

use crate::foundation::error::Error;
use crate::inference::bootstrap_test::at_estimate;
use crate::inference::definition::Need;
use crate::inference::hypothesis::Rule;
use crate::inference::mean_tests::{MeanTest, pb};
use crate::inference::tails::Tails;
use crate::inference::trial::Trial;
use crate::numeric::math::{mean, square, studentize};
use crate::resample::resamples::{Comparison, Resamples};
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

/// The p-values, and whether a tilt was missing.
type Decision = Result<(Tails, bool), Error>;

#[derive(Clone, Copy)]
pub struct Rival {
    /// Its name in the results.
    pub rule: &'static str,
    pub description: &'static str,
    /// Whether δ is added to the data and not to μ0.
    pub shifts_data: bool,
    pub decide: fn(&mut Trial, Question) -> Decision,
}

const fn rival(
    rule: &'static str,
    description: &'static str,
    decide: fn(&mut Trial, Question) -> Decision,
) -> Rival {
    Rival { rule, description, shifts_data: false, decide }
}

fn as_usual(trial: &mut Trial, question: Question) -> Decision {
    Ok((question.test.evaluate(trial, question.mu0, Rule::Studentized)?.tails(), false))
}

pub const DATA_SHIFTED: Rival =
    Rival { shifts_data: true, ..rival("data-shifted", "the data shifted up by δ", as_usual) };

fn student(trial: &Trial, question: Question, df: f64) -> Decision {
    Ok((Tails::student(trial.sample.statistic(question.mu0), df), false))
}

/// Satterthwaite's degrees of freedom from each rank's `term` of its variance and count.
fn satterthwaite(sample: &RankedSetSample, term: fn(f64, f64) -> f64) -> f64 {
    let ranks = || {
        sample
            .scaled_variances()
            .iter()
            .zip(sample.design().counts())
            .map(|(&variance, &count)| (term(variance, count as f64), count))
    };
    square(ranks().map(|rank| rank.0).sum())
        / ranks().map(|(term, count)| square(term) / (count - 1) as f64).sum::<f64>()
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

/// The parametric resamples, and the factor that fits their deviations to a family with `mean`.
fn parametric<'t, 'a>(trial: &'t mut Trial<'a>, mean: f64) -> Result<(&'t Resamples<'a>, f64), Error> {
    let source = pb::source(trial)?;
    Ok((
        trial.pooled(pb::POOL, |resampler| resampler.prepare_parametric(source)),
        source.family().fitted_scale(mean),
    ))
}

/// Judges resamples drawn under H0, given the factor that puts their deviations in the data's
/// units, the estimate minus μ0, and T.
fn under_null(
    trial: &mut Trial,
    Question { test, mu0, .. }: Question,
    judge: fn(&Resamples, f64, f64, f64) -> Tails,
) -> Decision {
    let (difference, t) = (trial.sample.estimate() - mu0, trial.sample.statistic(mu0));
    if test == MeanTest::Pb {
        return parametric(trial, mu0)
            .map(|(resamples, stretch)| (judge(resamples, stretch, difference, t), false));
    }
    let fit = trial.fit(estimator(test), mu0)?;
    let pool = (if test == MeanTest::Eat { "eat under H0" } else { "ear under H0" }, mu0);
    let tails = fit.weighting.as_ref().map_or(Tails::certain(t), |tilted| {
        judge(
            trial.pooled(pool, |resampler| resampler.prepare(tilted.weights(), mu0, 0.0)),
            1.0,
            difference,
            t,
        )
    });
    Ok((tails, fit.beyond.is_some()))
}

/// Other ways to turn null resamples into a p-value.
pub const BOOTSTRAP_RIVALS: [Rival; 3] = [
    rival("unstudentized", "T* keeps the sample's standard error", |trial, question| {
        under_null(trial, question, |resamples, stretch, point, _| {
            let (above, below) = resamples.compare_from(0, Comparison::Reaching { stretch, point });
            Tails::shares((below, above), resamples.count())
        })
    }),
    rival("bootstrap-error", "the bootstrap's standard error, with the normal law", |trial, question| {
        under_null(trial, question, |resamples, stretch, difference, _| {
            Tails::normal(studentize(difference, stretch * resamples.moments().1))
        })
    }),
    rival("symmetric", "|T*| against |T|", |trial, question| {
        under_null(trial, question, |resamples, _, _, t| {
            let (below, above) = resamples.compare_from(0, Comparison::Outside(-t.abs(), t.abs()));
            let half = (below + above) as f64 / (2 * resamples.count()) as f64;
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
    let resamples = if question.test == MeanTest::Pb {
        parametric(trial, 1.0)?.0
    } else {
        let (pool, prepare, _) = at_estimate(trial, estimator(question.test), sigma(trial, question.test))?;
        trial.pooled(pool, prepare)
    };
    let (centre, spread) = resamples.moments();
    // μ0 lies at −T standard errors from the estimate: find that point among the resamples.
    let point = centre - t * spread;
    let counts = resamples.compare_from(0, Comparison::Reaching { stretch: 1.0, point });
    Ok((Tails::shares(counts, resamples.count()), false))
});

/// The percentile rule with the lemmas' printed target, the pooled mean.
pub const POOLED_TARGET: Rival = Rival {
    shifts_data: true,
    ..rival(
        "pooled-target",
        "percentiles of the tilt to the pooled mean",
        |trial, Question { test, mu0, shift }| {
            let (sample, count) = (trial.sample, trial.resampler.count());
            if test == MeanTest::Pb {
                let (resamples, stretch) = parametric(trial, sample.estimate() + shift)?;
                let counts = resamples
                    .compare_from(0, Comparison::Reaching { stretch, point: mu0 - sample.estimate() });
                return Ok((Tails::shares(counts, count), false));
            }
            let (pooled, sigma) = (mean(sample.values()), sigma(trial, test));
            let fit = trial.fit(estimator(test), pooled)?;
            let Some(tilted) = &fit.weighting else { return Ok((Tails::certain(pooled - mu0), true)) };
            let pool = (if estimator(test) == Estimator::Eat { "eat, pooled" } else { "ear, pooled" }, sigma);
            let comparison = Comparison::Reaching { stretch: 1.0, point: mu0 - pooled };
            let counts = trial.compare_pooled(pool, comparison, |resampler| {
                resampler.prepare(tilted.weights(), pooled, sigma)
            });
            Ok((Tails::shares(counts, count), fit.beyond.is_some()))
        },
    )
};

/// The same with δ added to the null mean.
pub const POOLED_TARGET_NULL_SHIFTED: Rival =
    Rival { rule: "pooled-target-null-shifted", shifts_data: false, ..POOLED_TARGET };

/// `pb` as its steps are printed: resampled from the fitted mean, yet with T* centred at μ0.
pub const UNCENTRED: Rival = rival("uncentred", "T* centred at μ0", |trial, question| {
    let (estimate, t) = (trial.sample.estimate(), trial.sample.statistic(question.mu0));
    let (resamples, stretch) = parametric(trial, estimate)?;
    let recentre = |(t, deviation): (f64, f64)| t * (1.0 + (estimate - question.mu0) / (stretch * deviation));
    let above =
        resamples.statistics().zip(resamples.deviations()).map(recentre).filter(|&other| other > t).count();
    Ok((Tails::shares((resamples.count() - above, above), resamples.count()), false))
});
