//! One written number as a tap: in decimal, or as a word of two's complement.

use super::complex::parse_complex;
use super::radix::Radix;
use super::set::Tap;
use super::shape::with_sign;
use crate::error::{Error, Result, quoted};
use crate::input::text::{Cell, Decimal, Source, UNDECODED, parse_number};
use crate::units::{Bits, counted};

/// The widest word that a file may state, as in the vendor's FIR Compiler.
pub(super) const WIDEST_WORD: Bits = Bits(49);

/// Text that should be a number, and its place.
#[derive(Clone, Copy)]
pub(super) struct Numeral<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Numeral<'a> {
    /// `word` is a slice of the source's text.
    pub fn new(source: &'a Source, word: &'a str) -> Self {
        Self {
            source,
            text: word,
            offset: source.offset_of(word),
        }
    }

    pub fn of_cell(source: &'a Source, cell: &'a Cell) -> Self {
        Self {
            source,
            text: &cell.text,
            offset: cell.offset,
        }
    }

    /// Other text at the same place, such as the digits without their prefix.
    pub fn with_text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    pub fn error(self, cause: impl Into<String>) -> Error {
        self.source.error(self.offset, cause)
    }

    /// Also a complex number.
    pub fn decimal(self, decimal: Decimal) -> Result<Tap> {
        let real = parse_number(self.text, decimal).map(|value| (value, 0.0));
        let parts = real.or_else(|| parse_complex(self.text));
        let (value, imaginary) = parts.ok_or_else(|| self.placed(not_decimal(self.text)))?;
        Ok(Tap {
            value,
            imaginary,
            offset: self.offset,
            written_real: self.text.contains(['e', 'E', decimal.mark()]),
        })
    }

    /// For files whose numbers stand between spaces, where each shows its own decimal mark.
    pub fn lone_decimal(self, stated: Option<Decimal>) -> Result<Tap> {
        let decimal = stated.or_else(|| Decimal::shown_by(self.text));
        self.decimal(decimal.unwrap_or(Decimal::Point))
    }

    /// Binary or hexadecimal digits. A negative value may be sign-extended beyond `width`.
    pub fn twos_complement(self, radix: Radix, width: Option<Bits>) -> Result<Tap> {
        let base = radix as u32;
        let digits = self.text.replace('_', "");
        let word = u64::from_str_radix(&digits, base).map_err(|_| self.not_of_base(base))?;
        let written = radix.width_of(&digits);
        let width = width.ok_or_else(|| self.placed(no_width()))?;
        let is_negative = (word >> (width - Bits::ONE)) & 1 == 1;
        let excess = word >> width;
        let is_sign_extension = is_negative && width + Bits(excess.count_ones()) == written;
        if excess != 0 && !is_sign_extension {
            return Err(self.placed(too_wide(self.text, width)));
        }
        let unused = Bits(i64::BITS) - width;
        let value = (word << unused).cast_signed() >> unused;
        Ok(Tap {
            value: value as f64,
            imaginary: 0.0,
            offset: self.offset,
            written_real: false,
        })
    }

    fn not_of_base(self, base: u32) -> Error {
        if self.text.contains(UNDECODED) {
            return self.placed(not_decimal(self.text));
        }
        self.error(format!(
            "{} is not a number of radix {base}",
            quoted(self.text)
        ))
        .help("correct the value or the radix")
    }

    fn placed(self, error: Error) -> Error {
        error.at(self.source.place(self.offset))
    }
}

/// This error and the next three have no place.
pub(super) fn not_decimal(text: &str) -> Error {
    let shown = quoted(text);
    let (cause, remedy) = if text.contains(UNDECODED) {
        (
            format!("{shown} is not a number: it holds a byte that is not UTF-8"),
            "type the number again, or save the file as UTF-8",
        )
    } else if text.is_empty() {
        ("a value is missing here".into(), "write 0 for a zero tap")
    } else {
        (
            format!("{shown} is not a finite number"),
            "correct it, or make the line a comment with `#`",
        )
    };
    Error::bad_input(cause).help(remedy)
}

/// The digits give no advice: five hexadecimal ones may hold 17 bits or 20.
pub(super) fn no_width() -> Error {
    Error::bad_input("no width is stated for these words, so their sign is ambiguous").help(
        "give the bits of a word, as your design declares them, with the mode's `width` key or --width",
    )
}

pub(super) fn too_wide(word: &str, width: Bits) -> Error {
    let cause = format!("{} does not fit {}", quoted(word), counted(width, "bit"));
    Error::bad_input(cause).help("correct the value or the width")
}

/// `value` is the word's as an unsigned number.
pub(super) fn open_sign(value: f64, width: Bits) -> Error {
    let negative = with_sign(value, width);
    let cause = format!("this tap may be {value}, or {negative} in {width} bits");
    let wider = width + Bits::ONE;
    Error::bad_input(cause).help(format!(
        "set the mode's `width`, or --width, to {width} if it is negative, or to {wider} if not"
    ))
}

pub(super) fn missing_value(source: &Source, offset: usize) -> Error {
    not_decimal("").at(source.place(offset))
}

/// As `1+2j`, `(3-1j)` or `0.5i`.
pub(super) fn looks_complex(text: &str) -> bool {
    let Some(number) = text.trim_matches(['(', ')', ' ']).strip_suffix(['j', 'i']) else {
        return false;
    };
    number.ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && !number.starts_with(char::is_alphabetic)
}

/// A width that a file states, if it is one that we take.
pub(super) fn parse_width(text: &str) -> Option<Bits> {
    let width = Bits(text.parse().ok()?);
    (Bits::ONE..=WIDEST_WORD).contains(&width).then_some(width)
}

/// What stands between commas and white space.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c == ',' || c.is_whitespace())
        .filter(|word| !word.is_empty())
}
