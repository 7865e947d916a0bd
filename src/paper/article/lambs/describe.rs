//! The flock's summary statistics and its figure.

use serde::{Deserialize, Serialize};

use crate::foundation::named::named_enum;
use crate::numeric::math::{mean, normal_density, quantile, sorted, variance};
use crate::paper::article::lambs::flock::Flock;
use crate::render::chart::{Figure, Mark, Panel, Series};
use crate::render::table::Table;

named_enum! {
    pub enum Variable {
        SevenMonth = "seven-month",
        Birth = "birth-weight",
        Mother = "mother-weight",
    }
}

named_enum! {
    pub enum Statistic {
        Min = "min",
        Q1 = "q1",
        Median = "median",
        Mean = "mean",
        Q3 = "q3",
        Max = "max",
        Variance = "variance",
        Tau = "tau",
    }
}

impl Variable {
    pub fn heading(self) -> &'static str {
        match self {
            Self::SevenMonth => "At seven months",
            Self::Birth => "At birth",
            Self::Mother => "Of the mother",
        }
    }
}

impl Statistic {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Min => "Min",
            Self::Q1 => "Q1",
            Self::Median => "Median",
            Self::Mean => "Mean",
            Self::Q3 => "Q3",
            Self::Max => "Max",
            Self::Variance => "σ²",
            Self::Tau => "τ",
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct SummaryRow {
    pub variable: Variable,
    pub statistic: Statistic,
    pub value: f64,
}

impl SummaryRow {
    pub fn shown(&self) -> String {
        format!("{:.*}", if self.statistic == Statistic::Tau { 3 } else { 2 }, self.value)
    }
}

/// What [`summary_table`] shows for one statistic of one variable.
pub struct SummaryCell {
    pub variable: Variable,
    pub statistic: Statistic,
    pub text: String,
}

/// A row for each variable and a column for each statistic.
pub fn summary_table(cells: &[SummaryCell]) -> Table {
    let mut table = Table::default()
        .labels(&["Weight (kg)"])
        .numbers("", Statistic::ALL.iter().map(|statistic| statistic.heading()));
    for own in cells.chunk_by(|a, b| a.variable == b.variable) {
        let cell = |&statistic| {
            own.iter()
                .find(|cell| cell.statistic == statistic)
                .map_or(String::new(), |cell| cell.text.clone())
        };
        table.push([own[0].variable.heading().to_owned()].into_iter().chain(Statistic::ALL.iter().map(cell)));
    }
    table
}

pub fn summary(flock: &Flock) -> Vec<SummaryRow> {
    let mut rows = Vec::new();
    for &variable in Variable::ALL {
        let values = match variable {
            Variable::SevenMonth => &flock.seven_month,
            Variable::Birth => &flock.birth,
            Variable::Mother => &flock.mother,
        };
        let ascending = sorted(values.clone());
        for &statistic in Statistic::ALL {
            let value = match statistic {
                Statistic::Min => quantile(&ascending, 0.0),
                Statistic::Q1 => quantile(&ascending, 0.25),
                Statistic::Median => quantile(&ascending, 0.5),
                Statistic::Mean => mean(values),
                Statistic::Q3 => quantile(&ascending, 0.75),
                Statistic::Max => quantile(&ascending, 1.0),
                Statistic::Variance => variance(values),
                Statistic::Tau if variable == Variable::SevenMonth => continue,
                Statistic::Tau => kendall_tau_b(values, &flock.seven_month),
            };
            rows.push(SummaryRow { variable, statistic, value });
        }
    }
    rows
}

fn kendall_tau_b(xs: &[f64], ys: &[f64]) -> f64 {
    let order = |values: &[f64], i: usize, j: usize| {
        f64::from(values[i] > values[j]) - f64::from(values[i] < values[j])
    };
    let product = |a: &[f64], b: &[f64]| -> f64 {
        (0..a.len()).flat_map(|i| (0..i).map(move |j| order(a, i, j) * order(b, i, j))).sum()
    };
    product(xs, ys) / (product(xs, xs) * product(ys, ys)).sqrt()
}

pub fn figure(flock: &Flock) -> Figure {
    const BIN_WIDTH: f64 = 2.0;
    const LABEL: &str = "Weight at 7 months (kg)";
    let weights = sorted(flock.seven_month.clone());
    let count = weights.len() as f64;
    let low = quantile(&weights, 0.0);
    let high = quantile(&weights, 1.0);

    let bin = |index: i32| {
        let inside = weights.iter().filter(|&&weight| (weight / BIN_WIDTH) as i32 == index).count();
        ((f64::from(index) + 0.5) * BIN_WIDTH, inside as f64 / (count * BIN_WIDTH))
    };
    let bars = ((low / BIN_WIDTH) as i32..=(high / BIN_WIDTH) as i32).map(bin);
    // Silverman's rule of thumb, as in R's `density`.
    let interquartile_range = quantile(&weights, 0.75) - quantile(&weights, 0.25);
    let spread = variance(&weights).sqrt().min(interquartile_range / 1.34);
    let bandwidth = 0.9 * spread * libm::pow(count, -0.2);
    let density = |x: f64| {
        weights.iter().map(|w| normal_density((x - w) / bandwidth)).sum::<f64>() / (count * bandwidth)
    };
    let grid = (0..=200).map(|step| low - 3.0 + (high - low + 6.0) * f64::from(step) / 200.0);
    let series = vec![
        Series::new("histogram", Mark::Bars(BIN_WIDTH), 0, bars),
        Series::new("kernel density", Mark::Line, 1, grid.map(|x| (x, density(x)))),
    ];

    let scatter = |title: &str, label: &str, rankers: &[f64]| {
        let points = rankers.iter().copied().zip(flock.seven_month.iter().copied());
        Panel::new(title, label, LABEL, vec![Series::new("one lamb", Mark::Points, 0, points)])
    };
    let panels = vec![
        Panel::new("(a) Distribution", LABEL, "Density", series),
        scatter("(b) Against birth weight", "Birth weight (kg)", &flock.birth),
        scatter("(c) Against mother's weight", "Mother's weight (kg)", &flock.mother),
    ];
    Figure::new(3, panels)
}

#[cfg(test)]
mod tests {
    #[test]
    fn tau_b_discounts_ties() {
        // Of six pairs three agree and one disagrees; each variable ties in one other.
        assert_eq!(super::kendall_tau_b(&[1.0, 2.0, 2.0, 3.0], &[1.0, 3.0, 2.0, 2.0]), 2.0 / 5.0);
    }
}
