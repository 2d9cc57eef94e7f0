//! A number as a programming or hardware language writes it.

use crate::error::{Error, Result, quoted};
use crate::input::taps::numeral::{Numeral, Radix, WIDEST_WORD};
use crate::input::taps::set::Tap;
use crate::input::text::{Decimal, UNDECODED};
use crate::units::Bits;

/// Also with a bit string, or with a sign that did not decode.
pub(super) fn starts_with_number(text: &str) -> bool {
    let before_digits = ['-', '+', '\u{2013}', UNDECODED, '(', ' ', '.'];
    matches!(
        text.trim_start()
            .trim_start_matches(before_digits)
            .as_bytes(),
        [b'0'..=b'9', ..] | [b'"', b'0' | b'1', ..] | [b'x' | b'X', b'"', ..]
    )
}

/// `stated_width` is the user's, for literals that have none of their own.
pub(super) fn read_literal(numeral: Numeral<'_>, stated_width: Option<Bits>) -> Result<Tap> {
    let compact = numeral.text.to_ascii_lowercase().replace(['_', ' '], "");
    let is_negated = compact.starts_with('-');
    let unsigned = compact.trim_start_matches(['-', '+']);

    let mut tap = if let Some(digits) = unsigned.strip_prefix("0x") {
        // After a minus the digits are a magnitude, which no width makes negative.
        let width = if is_negated {
            Some(WIDEST_WORD)
        } else {
            stated_width
        };
        let digits = digits.trim_end_matches(['u', 'l']);
        numeral
            .with_text(digits)
            .twos_complement(Radix::Hexadecimal, width)?
    } else if let Some((radix, digits)) = bit_string(unsigned) {
        let width = stated_width.unwrap_or(within_limits(radix.width_of(digits)));
        return numeral
            .with_text(digits)
            .twos_complement(radix, Some(width));
    } else if let Some((width, based)) = sized(unsigned) {
        read_based(numeral.with_text(based), width)?
    } else if has_leading_zero(unsigned) {
        return Err(maybe_octal(numeral));
    } else {
        return read_decimal(numeral);
    };
    if is_negated {
        tap.value = -tap.value;
    }
    Ok(tap)
}

fn within_limits(width: Bits) -> Bits {
    width.clamp(Bits::ONE, WIDEST_WORD)
}

/// VHDL's `x"ffd"` or `"0101"`, which is as wide as it is written.
fn bit_string(text: &str) -> Option<(Radix, &str)> {
    let (base, digits) = text.strip_suffix('"')?.split_once('"')?;
    let radix = if base == "x" {
        Radix::Hexadecimal
    } else {
        Radix::Binary
    };
    Some((radix, digits))
}

/// Verilog's `10'sh1e1` as its width and `h1e1`.
fn sized(text: &str) -> Option<(Bits, &str)> {
    let (width, based) = text.split_once('\'')?;
    let width = within_limits(Bits(width.parse().ok()?));
    Some((width, based.trim_start_matches('s')))
}

fn read_based(numeral: Numeral<'_>, width: Bits) -> Result<Tap> {
    let word = |digits, radix| {
        numeral
            .with_text(digits)
            .twos_complement(radix, Some(width))
    };
    match numeral.text.split_at_checked(1) {
        Some(("h", digits)) => word(digits, Radix::Hexadecimal),
        Some(("b", digits)) => word(digits, Radix::Binary),
        _ => {
            let digits = numeral.text.trim_start_matches('d');
            numeral.with_text(digits).decimal(Decimal::Point)
        }
    }
}

/// As `052`. Zeros alone mean the same in every radix.
fn has_leading_zero(text: &str) -> bool {
    text.starts_with('0')
        && text.bytes().all(|byte| byte.is_ascii_digit())
        && text.bytes().any(|byte| byte != b'0')
}

fn maybe_octal(numeral: Numeral<'_>) -> Error {
    let shown = quoted(numeral.text);
    numeral
        .error(format!(
            "{shown} may be octal, or the end of a number with a decimal comma"
        ))
        .help("drop the leading zero, or write decimals with a point")
}

/// Also `- 5`, `1_000` and C's suffixes, as in `0.5f`.
fn read_decimal(numeral: Numeral<'_>) -> Result<Tap> {
    let text = numeral.text.replace('_', "");
    let plain = match text.split_at_checked(1) {
        Some((sign @ ("-" | "+"), digits)) => format!("{sign}{}", digits.trim_start()),
        _ => text,
    };
    let digits = plain.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U']);
    if !plain.contains(char::is_whitespace)
        && let Ok(tap) = numeral.with_text(digits).decimal(Decimal::Point)
    {
        return Ok(tap);
    }
    // The refusal quotes the text as it is written. What is a number after all, like `12 345` as
    // grouped thousands, is two values here.
    numeral.decimal(Decimal::Comma)?;
    let error = numeral.error("a comma is missing here");
    Err(error.help("put one between the values"))
}
