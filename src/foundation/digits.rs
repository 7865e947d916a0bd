//! Numbers and labels written for people.

/// Text with its control characters spelt out, so that a terminal does not obey them.
pub fn printable(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_unsafe(c) { c.escape_default().collect() } else { c.to_string() }).collect()
}

/// `value` with `digits` significant digits, in scientific notation when very large or small.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return (value + 0.0).to_string();
    }
    let exponent = libm::log10(value.abs()).floor() as i32;
    if (-4..15).contains(&exponent) {
        format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize)
    } else {
        format!("{value:.*e}", digits - 1)
    }
}

/// `value` down to the fourth significant digit of `precision`, such as its standard error.
pub fn to_precision(value: f64, precision: f64) -> String {
    let exponent = |x: f64| libm::log10(x.abs()).floor();
    let digits = if precision > 0.0 { exponent(value) - exponent(precision) + 4.0 } else { 6.0 };
    significant(value, digits.clamp(1.0, 16.0) as usize)
}

/// `value` to a fixed number of decimals, never as −0.
#[cfg(any(test, feature = "cli"))]
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(digits) if digits.bytes().all(|byte| matches!(byte, b'0' | b'.')) => digits.to_owned(),
        _ => text,
    }
}

/// The same with a true minus sign, for prose.
#[cfg(feature = "cli")]
pub fn in_prose(value: f64, decimals: usize) -> String {
    fixed(value, decimals).replace('-', "−")
}

/// A share as a whole percentage.
#[cfg(feature = "cli")]
pub fn percent(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 0))
}

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}

/// A count with commas between thousands.
pub fn grouped(count: usize) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_follow_the_precision() {
        assert_eq!(to_precision(1_000_000_015.191_25, 1.05), "1000000015.191");
        assert_eq!(to_precision(0.015_191_25, 0.001_05), "0.015191");
        assert_eq!(significant(1.2345e-9, 3), "1.23e-9");
        assert_eq!((fixed(-0.0004, 3), grouped(1_002_000)), ("0.000".into(), "1,002,000".into()));
    }
}
