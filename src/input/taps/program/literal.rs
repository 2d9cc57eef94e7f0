//! A number as a programming or hardware language writes it.

use super::language::Language;
use super::tokens::Token;
use super::value::{Form, Number, Value};
use crate::error::quoted;
use crate::input::taps::numeral::{WIDEST_WORD, not_decimal};
use crate::input::taps::set::Fault;
use crate::units::{Bits, counted};

/// Rust's, as in `5i16`.
const TYPE_SUFFIXES: [&str; 6] = ["f32", "f64", "i8", "i16", "i32", "i64"];

pub(super) fn read_literal(token: Token<'_>, language: Language) -> Value {
    let text = token.text.to_ascii_lowercase().replace(['_', ' '], "");
    let offset = token.offset;
    let shown = || quoted(token.text);
    if may_be_octal(&text) && matches!(language, Language::C | Language::Python | Language::Plain) {
        let cause = format!(
            "{} may be octal, or the end of a number with a decimal comma",
            shown()
        );
        return Fault::new(
            offset,
            cause,
            "drop the leading zero, or write decimals with a point",
        )
        .into();
    }
    if let Some((imaginary, form)) = text.strip_suffix(['i', 'j']).and_then(decimal) {
        return Value::Number(Number {
            value: 0.0,
            imaginary,
            form,
            offset,
        });
    }
    let Some((value, form)) = value_of(&text) else {
        let error = not_decimal(token.text).help("write it as a plain number");
        return Fault { offset, error }.into();
    };
    let number = Number {
        value,
        imaginary: 0.0,
        form,
        offset,
    };
    match number.width() {
        Some(width) if width > WIDEST_WORD => {
            let cause = format!("{} has over {WIDEST_WORD} bits", shown());
            Fault::new(offset, cause, "write each tap as a word of its own").into()
        }
        Some(width) if width.0 == 0 || value >= 2_f64.powi(width.0 as i32) => {
            let cause = format!("{} does not fit {}", shown(), counted(width, "bit"));
            Fault::new(offset, cause, "correct the value or the width").into()
        }
        _ => Value::Number(number),
    }
}

/// As `052`. Zeros alone mean the same in every radix.
fn may_be_octal(text: &str) -> bool {
    text.starts_with('0')
        && text.bytes().all(|byte| byte.is_ascii_digit())
        && text.bytes().any(|byte| byte != b'0')
}

fn value_of(text: &str) -> Option<(f64, Form)> {
    if let Some((width, based)) = text.split_once('\'') {
        sized(width, based)
    } else if let Some((prefix, digits)) = text.split_once('"') {
        bit_string(prefix, digits.trim_end_matches('"'))
    } else if let Some((radix, digits)) = text.split_once('#') {
        let radix = radix
            .parse()
            .ok()
            .filter(|radix| (2..=16).contains(radix))?;
        Some((
            whole(digits.trim_end_matches('#'), radix)?,
            Form::Word(None),
        ))
    } else if let Some((radix, digits)) = text.strip_prefix('0').and_then(split_base) {
        Some((
            whole(digits.trim_end_matches(['u', 'l']), radix)?,
            Form::Word(None),
        ))
    } else {
        decimal(text)
    }
}

/// The radix that the first letter stands for, if that is a power of two, and the rest.
fn split_base(text: &str) -> Option<(u32, &str)> {
    match text.split_at_checked(1)? {
        ("b", digits) => Some((2, digits)),
        ("o", digits) => Some((8, digits)),
        ("h" | "x", digits) => Some((16, digits)),
        _ => None,
    }
}

fn whole(digits: &str, radix: u32) -> Option<f64> {
    Some(u128::from_str_radix(digits, radix).ok()? as f64)
}

/// Verilog's `10'sh1e1`, from its `10` and its `sh1e1`.
fn sized(width: &str, based: &str) -> Option<(f64, Form)> {
    let width = match width {
        "" => None,
        digits => Some(Bits(digits.parse().ok()?)),
    };
    let unsigned = based.trim_start_matches('s');
    if let Some((radix, digits)) = split_base(unsigned) {
        return Some((whole(digits, radix)?, Form::Word(width)));
    }
    let value = whole(unsigned.strip_prefix('d')?, 10)?;
    Some((value, width.map_or(Form::Whole, Form::Sized)))
}

/// VHDL's `x"ffd"` or `"0101"` is as wide as it is written, unless it starts with a width.
fn bit_string(prefix: &str, digits: &str) -> Option<(f64, Form)> {
    let base = prefix.trim_start_matches(|c: char| c.is_ascii_digit());
    let stated = prefix[..prefix.len() - base.len()].parse().ok().map(Bits);
    let radix = match base.trim_start_matches(['s', 'u']) {
        "" => 2,
        "d" => return Some((whole(digits, 10)?, stated.map_or(Form::Whole, Form::Sized))),
        letter => split_base(letter)?.0,
    };
    let value = whole(digits, radix)?;
    let written = Bits(radix.ilog2()) * digits.len() as u32;
    let width = match stated {
        // Its sign fills the bits that are not written.
        Some(stated) if base.starts_with('s') => stated.min(written),
        stated => stated.unwrap_or(written),
    };
    Some((value, Form::Word(Some(width))))
}

/// Also with a suffix, as in `0.5f`.
fn decimal(text: &str) -> Option<(f64, Form)> {
    let untyped = TYPE_SUFFIXES
        .iter()
        .find_map(|suffix| text.strip_suffix(suffix));
    let digits = untyped.unwrap_or_else(|| text.trim_end_matches(['f', 'l', 'u']));
    let value = digits
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())?;
    let is_real = text.contains(['.', 'e', 'f']);
    Some((value, if is_real { Form::Real } else { Form::Whole }))
}
