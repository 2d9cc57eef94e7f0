//! Quantities as people write them, like `30.72 MHz` and `250 µs`.

use std::ops::Range;

use super::number::{Decimal, parse_number};
use crate::units::{Hertz, Joules, Seconds};

/// A physical quantity that users write with a unit.
pub(crate) trait Measure: Sized {
    const EXAMPLE: &str;
    /// In lower case; where one ends in another, the longer is first.
    const SYMBOLS: &[&str];
    /// A bare number outside this has surely lost its unit.
    const PLAUSIBLE_WITHOUT_UNIT: Range<f64>;

    /// `number` times a prefix in lower case, if this quantity is ever written with that prefix.
    fn with_prefix(number: f64, prefix: &str) -> Option<f64>;

    fn from_base_units(value: f64) -> Self;

    /// A positive quantity; a bare number is in base units. Letter case is free, so `mhz` is
    /// megahertz.
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '/');
        if digits.contains(',') {
            return None;
        }
        let number = parse_number(digits, Decimal::Point)?;
        let unit = &text[digits.len()..];
        let value = if unit.is_empty() {
            number
        } else {
            let mut symbols = Self::SYMBOLS.iter();
            let prefix = symbols.find_map(|symbol| unit.strip_suffix(symbol))?;
            Self::with_prefix(number, prefix)?
        };
        (value > 0.0 && value.is_finite()).then(|| Self::from_base_units(value))
    }
}

impl Measure for Hertz {
    const EXAMPLE: &str = "200 MHz";
    const SYMBOLS: &[&str] = &["hz", "sps", "s/s"];
    const PLAUSIBLE_WITHOUT_UNIT: Range<f64> = 1000.0..f64::INFINITY;

    fn with_prefix(number: f64, prefix: &str) -> Option<f64> {
        multiple(number, prefix)
    }

    fn from_base_units(value: f64) -> Self {
        Self(value)
    }
}

impl Measure for Seconds {
    const EXAMPLE: &str = "2 ms";
    const SYMBOLS: &[&str] = &["seconds", "sec", "s"];
    const PLAUSIBLE_WITHOUT_UNIT: Range<f64> = 0.0..1.0;

    fn with_prefix(number: f64, prefix: &str) -> Option<f64> {
        fraction(number, prefix)
    }

    fn from_base_units(value: f64) -> Self {
        Self(value)
    }
}

impl Measure for Joules {
    const EXAMPLE: &str = "30 nJ";
    const SYMBOLS: &[&str] = &["j"];
    const PLAUSIBLE_WITHOUT_UNIT: Range<f64> = 0.0..1.0;

    fn with_prefix(number: f64, prefix: &str) -> Option<f64> {
        fraction(number, prefix)
    }

    fn from_base_units(value: f64) -> Self {
        Self(value)
    }
}

fn multiple(number: f64, prefix: &str) -> Option<f64> {
    let factor = match prefix {
        "" => 1.0,
        "k" => 1e3,
        "m" => 1e6,
        "g" => 1e9,
        _ => return None,
    };
    Some(number * factor)
}

/// Divides, since 1e6 is exact and 1e-6 is not.
fn fraction(number: f64, prefix: &str) -> Option<f64> {
    let divisor = match prefix {
        "" => 1.0,
        "m" => 1e3,
        // The micro sign, and the Greek letter.
        "u" | "\u{b5}" | "\u{3bc}" => 1e6,
        "n" => 1e9,
        "p" => 1e12,
        _ => return None,
    };
    Some(number / divisor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_take_their_own_units_only() {
        assert_eq!(Hertz::parse("30.72 MHz"), Some(Hertz(30.72e6)));
        assert_eq!(Hertz::parse("40MSPS"), Some(Hertz(40e6)));
        assert_eq!(Seconds::parse("250 µs"), Some(Seconds(250e-6)));
        assert_eq!(Seconds::parse("2e-3"), Some(Seconds(0.002)));
        assert_eq!(Seconds::parse("2 MHz"), None);
        assert_eq!(Hertz::parse("5 ms"), None);
        assert_eq!(Hertz::parse("-1 Hz"), None);
    }
}
