//! Each claim as checks on our results. `statements` words them.

use anyhow::{Result, ensure};

use crate::inference::hypothesis::Alternative::{Less, TwoSided};
use crate::inference::hypothesis::Rule;
use crate::inference::mean_tests::MeanTest;
use crate::inference::mean_tests::MeanTest::{Baklizi, Ear, Eat, Edf, Iear, Liu, Pb, Pt, Wt};
use crate::numeric::math::square;
use crate::paper::article::imperfect_ranking::{MODELS, POWER_SIGMA, SIGMAS};
use crate::paper::article::lambs::describe::{Statistic, Variable};
use crate::paper::article::lambs::flock::RECORDS_PART;
use crate::paper::audit::evidence::{Check, Estimate, MARGIN};
use crate::paper::audit::level::sizes;
use crate::paper::extensions::head_to_head::Quantity;
use crate::paper::extensions::theory::{level, mixture, rank_means};
use crate::paper::extensions::{head_to_head, set_sizes};
use crate::paper::shared::article::{ALPHA, DESIGNS, FAMILIES, LARGEST_DELTA, TABLE_6};
use crate::paper::shared::rates::RateRow;
use crate::pipeline::folder::Folder;
use crate::render::frame::Frame;
use crate::sampling::family::Family;
use crate::simulation::scenario::Noise;

/// A customary limit for a test that holds its level.
const SIZE_BOUND: f64 = 1.5 * ALPHA;
/// Differences in power, and in size, below these are taken to be of no consequence.
const POWER_SLACK: f64 = 0.02;
const SIZE_SLACK: f64 = 0.005;

pub fn pt_liberal(folder: &Folder) -> Result<Vec<Check>> {
    let sizes = sizes(folder, "size-power")?.is("method", Pt);
    each_pair(&sizes, &[Less, TwoSided], |own, family, tail| {
        Ok(rate(&own.is("alternative", tail))?.above(ALPHA, format!("size, {family}, {tail}")))
    })
}

pub fn ear_level(folder: &Folder) -> Result<Vec<Check>> {
    each_pair(&lower_tail(folder, "size-power", Ear)?, &DESIGNS, |own, family, design| {
        Ok(rate(&own.is("design", design))?.below(SIZE_BOUND, format!("size, {family}, {design}")))
    })
}

pub fn power(folder: &Folder) -> Result<Vec<Check>> {
    contrasts(folder, Quantity::PercentilePower, Pt, "power", |gain, name| gain.above(-POWER_SLACK, name))
}

pub fn power_equal_size(folder: &Folder) -> Result<Vec<Check>> {
    contrasts(folder, Quantity::PowerAtEqualSize, Pt, "power", |gain, name| gain.above(-POWER_SLACK, name))
}

pub fn beats_edf(folder: &Folder) -> Result<Vec<Check>> {
    let mut checks = contrasts(folder, Quantity::LevelError, Edf, "level error", |excess, name| {
        excess.below(-SIZE_SLACK, name)
    })?;
    checks.extend(contrasts(folder, Quantity::PowerAtEqualSize, Edf, "power", |gain, name| {
        gain.above(POWER_SLACK, name)
    })?);
    Ok(checks)
}

pub fn robust(folder: &Folder) -> Result<Vec<Check>> {
    let cases: Vec<_> = MODELS
        .iter()
        .flat_map(|model| SIGMAS.map(model))
        .flat_map(|noise| [(noise, Ear), (noise, Iear)])
        .collect();
    each_pair(
        &sizes(folder, "imperfect-ranking")?.is("alternative", Less),
        &cases,
        |own, family, (noise, method)| {
            Ok(rate(&own.is("ranking", noise).is("method", method))?
                .below(SIZE_BOUND, format!("size of {method}, {family}, {noise}")))
        },
    )
}

pub fn beats_likelihood(folder: &Folder) -> Result<Vec<Check>> {
    each_pair(
        &sizes(folder, "empirical-likelihood")?.is("alternative", TwoSided),
        &[Baklizi, Liu],
        |own, family, rival| {
            Ok(level_error(own, Ear)?
                .minus(level_error(own, rival)?)
                .below(-SIZE_SLACK, format!("level error of ear minus {rival}, {family}")))
        },
    )
}

pub fn set_sizes(folder: &Folder) -> Result<Vec<Check>> {
    let others: Vec<usize> =
        set_sizes::SET_SIZES.into_iter().filter(|&size| size != set_sizes::BASELINE).collect();
    each_pair(&lower_tail(folder, set_sizes::RESULTS, Ear)?, &others, |own, family, set_size| {
        let size = |set_size| rate(&own.is("design", set_sizes::design(set_size)));
        let change = size(set_size)?.minus(size(set_sizes::BASELINE)?).distance_from(0.0);
        Ok(change.below(ALPHA / 2.0, format!("change in size, {family}, k = {set_size}")))
    })
}

pub fn proposition_1(folder: &Folder) -> Result<Vec<Check>> {
    let slopes: Vec<level::SlopeRow> = folder.load("theory-slopes")?.is("method", Eat).rows()?;
    let check = |row: &level::SlopeRow| {
        [-0.5, -0.75].map(|bound| {
            Estimate::new(row.slope.unwrap_or(0.0), row.std_error).below(bound, "slope for eat".into())
        })
    };
    Ok(slopes.iter().filter(|row| row.smallest_n == level::LARGE_N).flat_map(check).collect())
}

pub fn proposition_2(folder: &Folder) -> Result<Vec<Check>> {
    let rows: Vec<rank_means::Row> = folder.load(rank_means::RESULTS)?.rows()?;
    let checks = |row: &rank_means::Row| {
        let name = |what: &str| format!("{what}, rank {}", row.rank);
        [
            Estimate::new(row.variance, Some(row.variance_mcse))
                .distance_from(1.0)
                .below(0.1, name("variance's distance from 1")),
            Estimate::new(row.covariance, Some(row.covariance_mcse))
                .distance_from(0.0)
                .below(0.1, name("covariance's distance from 0")),
            Estimate::new(row.distance_to_normal, Some(row.distance_noise / MARGIN))
                .below(0.05, name("distance to normal")),
        ]
    };
    let largest_count = rows.iter().map(|row| row.count).max();
    Ok(rows.iter().filter(|row| Some(row.count) == largest_count).flat_map(checks).collect())
}

pub fn lemma_3(folder: &Folder) -> Result<Vec<Check>> {
    let check = |row: mixture::Row| {
        let gap = Estimate::new(row.simulated_gap, Some(row.noise / MARGIN));
        let name = format!("gap from F, {}", row.misranking);
        if row.doubly_stochastic { gap.below(0.02, name) } else { gap.above(0.02, name) }
    };
    Ok(folder.load(mixture::RESULTS)?.rows()?.into_iter().map(check).collect())
}

pub fn pb_accurate(folder: &Folder) -> Result<Vec<Check>> {
    each_pair(&lower_tail(folder, "size-power", Pb)?, &[Pb], |own, family, test| {
        Ok(level_error(own, test)?.below(0.01, format!("level error, {family}")))
    })
}

pub fn wt_conservative(folder: &Folder) -> Result<Vec<Check>> {
    let sizes = lower_tail(folder, "size-power", Wt)?;
    let check = |family| Ok(rate(&sizes.is("population", family))?.below(ALPHA, format!("size, {family}")));
    [Family::Normal, Family::Logistic].into_iter().map(check).collect()
}

pub fn noise_lowers_power(folder: &Folder) -> Result<Vec<Check>> {
    let rates = folder.load("size-power")?.stack(&folder.load("imperfect-ranking")?);
    let power = rates
        .when("delta", |delta| delta == LARGEST_DELTA)
        .is("method", Ear)
        .is("rule", Rule::Studentized)
        .is("alternative", TwoSided);
    each_pair(&power, &MODELS.map(|model| model(POWER_SIGMA)), |own, family, noise| {
        let loss = rate(&own.is("ranking", Noise::None))?.minus(rate(&own.is("ranking", noise))?);
        Ok(loss.above(0.0, format!("power lost by ear, {family}, {noise}")))
    })
}

pub fn converge(folder: &Folder) -> Result<Vec<Check>> {
    let by_design = sizes(folder, "theory-level")?.is("alternative", Less).groups(&["design"])?;
    let gap = |own: &Frame| anyhow::Ok(rate(&own.is("method", Pt))?.minus(rate(&own.is("method", Eat))?));
    let mut checks = Vec::new();
    // Each design is about twice the size of the one before.
    for (smaller, fourfold) in by_design.iter().zip(by_design.iter().skip(2)) {
        let narrowing = gap(smaller)?.minus(gap(fourfold)?);
        checks.push(
            narrowing
                .above(0.0, format!("narrowing of pt minus eat from design {}", smaller.first("design")?)),
        );
    }
    Ok(checks)
}

pub fn correlations(_: &Folder) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for family in FAMILIES {
        for (sigma, printed) in SIGMAS.into_iter().zip([0.89, 0.70]) {
            let correlation = (family.variance() / (family.variance() + square(sigma))).sqrt();
            let distance = Estimate::new(correlation, Some(0.0)).distance_from(printed);
            checks.push(distance.below(0.01, format!("distance from {printed}, {family}")));
        }
    }
    Ok(checks)
}

pub fn lambs_level(folder: &Folder) -> Result<Vec<Check>> {
    let by_ranking = if folder.is_current(RECORDS_PART) {
        TABLE_6.select(&folder.load("lambs")?).groups(&["ranking"])?
    } else {
        Vec::new()
    };
    let check = |own: &Frame| {
        Ok(level_error(own, Ear)?
            .minus(level_error(own, Pt)?)
            .below(-SIZE_SLACK, format!("level error of ear minus pt, {}", own.first("ranking")?)))
    };
    by_ranking.iter().map(check).collect()
}

pub fn birth_weight(folder: &Folder) -> Result<Vec<Check>> {
    if !folder.is_current(RECORDS_PART) {
        return Ok(Vec::new());
    }
    let taus = folder.load("lambs-summary")?.is("statistic", Statistic::Tau);
    let tau = |variable: Variable| anyhow::Ok(taus.is("variable", variable).numbers("value")?[0]);
    let lead = Estimate::new(tau(Variable::Birth)? - tau(Variable::Mother)?, Some(0.0));
    Ok(vec![lead.above(0.0, "tau of birth weight minus the mother's".into())])
}

pub fn ear_follows_pb(folder: &Folder) -> Result<Vec<Check>> {
    each_pair(&sizes(folder, "size-power")?.is("alternative", Less), &[Pb], |own, family, pb| {
        let gap = rate(&own.is("method", Ear))?.minus(rate(&own.is("method", pb))?).distance_from(0.0);
        Ok(gap.below(ALPHA / 2.0, format!("gap between the sizes of ear and pb, {family}")))
    })
}

pub fn ear_less_liberal(folder: &Folder) -> Result<Vec<Check>> {
    let size = |test| rate(&lower_tail(folder, "size-power", test)?.is("population", Family::Exponential));
    Ok(vec![size(Ear)?.minus(size(Pt)?).below(0.0, "size of ear minus pt, exponential".into())])
}

fn lower_tail(folder: &Folder, stem: &str, test: MeanTest) -> Result<Frame> {
    Ok(sizes(folder, stem)?.is("alternative", Less).is("method", test))
}

/// The mean of some independent rates.
fn rate(rates: &Frame) -> Result<Estimate> {
    ensure!(rates.height()? > 0, "the results lack a rate that a claim needs");
    Ok(Estimate::mean(&rates.rows::<RateRow>()?.iter().map(Estimate::from).collect::<Vec<_>>()))
}

fn level_error(sizes: &Frame, test: MeanTest) -> Result<Estimate> {
    Ok(rate(&sizes.is("method", test))?.distance_from(ALPHA))
}

/// One check for each population's rows with each item.
fn each_pair<T: Copy>(
    rows: &Frame,
    items: &[T],
    check: impl Fn(&Frame, Family, T) -> Result<Check>,
) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for family in FAMILIES {
        let own = rows.is("population", family);
        for &item in items {
            checks.push(check(&own, family, item)?);
        }
    }
    Ok(checks)
}

/// The paired difference of each tilted test from `baseline`, averaged over the designs.
fn contrasts(
    folder: &Folder,
    quantity: Quantity,
    baseline: MeanTest,
    name: &str,
    check: fn(Estimate, String) -> Check,
) -> Result<Vec<Check>> {
    each_pair(&folder.load(head_to_head::RESULTS)?, &[Eat, Ear], |own, family, test| {
        Ok(check(
            contrast(own, quantity, test, baseline)?,
            format!("{name} of {test} minus {baseline}, {family}"),
        ))
    })
}

/// The mean over some rows of `head-to-head.csv` of a test's quantity minus the baseline's.
pub(super) fn contrast(
    rows: &Frame,
    quantity: Quantity,
    test: MeanTest,
    baseline: MeanTest,
) -> Result<Estimate> {
    let own = rows.is("quantity", quantity).is("baseline", baseline).is("method", test);
    let designs: Vec<head_to_head::Row> = own.rows()?;
    Ok(Estimate::mean(&designs.iter().map(|row| Estimate::new(row.estimate, row.mcse)).collect::<Vec<_>>()))
}
