//! Results, which go to stdout.

use std::io::{ErrorKind, Write};

use anyhow::{Context, Result};
use serde::Serialize;

use crate::foundation::digits::{exact, fixed, printable, significant, to_precision};
use crate::inference::hypothesis::Alternative;
use crate::inference::limit::Interval;
use crate::inference::options::Options;
use crate::inference::survey::answer::{Inference, Recommended};
use crate::numeric::math::range;
use crate::render::{console, text};

/// A label and a text, as [`text::labelled`] aligns them.
pub type Line = (&'static str, String);

/// The names of what is estimated.
#[derive(Clone, Copy)]
pub struct Quantity<'a> {
    /// At the head of its line.
    pub label: &'static str,
    /// In a sentence, after "the".
    pub in_words: &'a str,
}

/// A reader that stops early, such as `head`, is not an error.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match console::above_progress(|| stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush())) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(text::json(value)?)
}

/// A cell that is a dash where there is no value.
pub fn or_dash(value: Option<f64>, show: impl Fn(f64) -> String) -> String {
    value.map_or("-".into(), show)
}

/// The confidence 1 − `alpha` as a percentage.
pub fn confidence(alpha: f64) -> String {
    format!("{}%", (1e12 * (1.0 - alpha)).round() / 1e10)
}

pub fn p_value(p: f64) -> String {
    if p > 0.0 && p < 1e-4 { format!("{p:.1e}") } else { fixed(p, 4) }
}

/// An interval's ends, to the digits that `precision` warrants.
pub fn limits([low, high]: Interval, precision: f64) -> [String; 2] {
    let measure = |value| to_precision(value, precision);
    [low.map_or("-inf".into(), measure), high.map_or("inf".into(), measure)]
}

/// The alternative hypothesis in words.
pub fn alternative_line(quantity: &str, alternative: Alternative, null: f64) -> Line {
    let relation = match alternative {
        Alternative::Less => "less than",
        Alternative::Greater => "greater than",
        Alternative::TwoSided => "not equal to",
    };
    ("Alternative", format!("the {quantity} is {relation} {}", exact(null)))
}

/// The estimate, its interval by `method`, and its test if there is one.
pub fn inference_lines(
    quantity: Quantity,
    method: &str,
    inference: &Inference,
    null: Option<f64>,
    options: &Options,
) -> Vec<Line> {
    let (low, high) = range(inference.interval.into_iter().flatten().chain([inference.estimate]));
    let precision = inference.std_error.filter(|&error| error > 0.0).unwrap_or((high - low) / 4.0);
    let error = inference
        .std_error
        .map_or(String::new(), |error| format!(" (standard error {})", to_precision(error, precision)));
    let [low, high] = limits(inference.interval, precision);
    let mut lines = vec![
        (quantity.label, to_precision(inference.estimate, precision) + &error),
        ("Interval", format!("{low} to {high} ({}, {method})", confidence(options.alpha))),
    ];
    if let Some(null) = null {
        let statistic =
            inference.statistic.map(|statistic| format!(", statistic {}", significant(statistic, 4)));
        let df = inference.df.map(|df| format!(", df {}", fixed(df, 2)));
        let test = format!("p = {}", or_dash(inference.p_value, p_value));
        lines.extend([
            alternative_line(quantity.in_words, options.alternative, null),
            ("Test", [Some(test), statistic, df].into_iter().flatten().collect()),
        ]);
    }
    lines
}

/// The interval to report, for where it is not the one shown.
pub fn recommended_line(recommended: &Recommended, options: &Options) -> Line {
    let describe = |inference: &Inference| {
        let precision = inference.std_error.unwrap_or(0.0);
        let [low, high] = limits(inference.interval, precision);
        let p = inference.p_value.map_or(String::new(), |p| format!(", p = {}", p_value(p)));
        format!("{}, interval {low} to {high}{p}", to_precision(inference.estimate, precision))
    };
    let total =
        recommended.total.as_ref().map_or(String::new(), |total| format!("; total {}", describe(total)));
    let how = format!("{}, {}", confidence(options.alpha), recommended.method);
    ("Recommended", format!("mean {}{total} ({how})", describe(&recommended.inference)))
}

pub fn skewness_line(l_skewness: f64) -> Line {
    ("Skewness", format!("marked (L-skewness {l_skewness:.2}), which the recommended interval allows for"))
}

/// A leading apostrophe keeps a spreadsheet from running a label as a formula.
pub fn spreadsheet_text(label: &str) -> String {
    let is_formula =
        label.starts_with(['=', '+', '-', '@']) && !label.parse::<f64>().is_ok_and(f64::is_finite);
    format!("{}{}", if is_formula { "'" } else { "" }, printable(label))
}
