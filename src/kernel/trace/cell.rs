//! One cell of a trace as a number, however a simulator or a spreadsheet has written it.

use crate::input::text::{Decimal, Source, parse_number};
use crate::kernel::graph::IntType;
use crate::units::ValueRange;

/// From here on, a float no longer tells one whole number from the next.
const INEXACT_FROM: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub(super) fn unquoted(cell: &str) -> &str {
    cell.trim().trim_matches(['"', '\'']).trim()
}

/// With typographic signs and spaces made plain, as they are in every file that is read whole.
pub(super) fn plain_text(text: &str) -> String {
    Source::new("", text).text
}

/// `None` unless the cell is a whole number within `ty`.
pub(super) fn parse_cell(cell: &str, ty: IntType, delimiter: u8) -> Option<i128> {
    let number = match cell.parse() {
        Ok(number) => number,
        Err(_) if cell.eq_ignore_ascii_case("false") => 0,
        Err(_) if cell.eq_ignore_ascii_case("true") => 1,
        Err(_) => {
            let plain = plain_text(cell).to_lowercase();
            match plain.strip_prefix("0x") {
                Some(digits) => parse_bit_pattern(digits, ty)?,
                None => parse_decimal(&plain, delimiter)?,
            }
        }
    };
    ty.holds(ValueRange::exactly(number)).then_some(number)
}

/// `ffff` is −1 in an `int16_t`.
fn parse_bit_pattern(digits: &str, ty: IntType) -> Option<i128> {
    let pattern = i128::from(u64::from_str_radix(digits, 16).ok()?);
    (pattern >> ty.bits == 0).then(|| ty.wrap(pattern))
}

/// Such as `1.0e+03` or `3,0`. Where commas part the cells, none is a decimal mark.
fn parse_decimal(text: &str, delimiter: u8) -> Option<i128> {
    let implied = (delimiter == b',').then_some(Decimal::Point);
    let mark = Decimal::shown_by(text).or(implied)?;
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    let real = parse_number(text, mark)?;
    let is_whole = real.fract() == 0.0 && real.abs() < INEXACT_FROM;
    is_whole.then_some(real as i128)
}
