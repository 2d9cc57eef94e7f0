//! Constants as they are written, and the types that C gives them.

use lang_c::ast::{Constant, Float, FloatFormat, Integer, IntegerBase, IntegerSize};

use crate::error::Result;
use crate::kernel::c::state::{Datum, Machine};
use crate::kernel::c::types::{CInteger, Precision};

impl Machine<'_> {
    pub(super) fn literal(&mut self, constant: &Constant) -> Result<Datum> {
        let datum = match constant {
            Constant::Integer(integer) => self.integer_literal(integer),
            Constant::Float(real) => real_literal(real),
            Constant::Character(text) => match *text.as_bytes() {
                [b'\'', letter, b'\''] => Some(self.int(letter.into())),
                _ => None,
            },
        };
        let remedy = "write it in decimal or hexadecimal, within 64 bits";
        datum.ok_or_else(|| self.error("cannot read this constant", remedy))
    }

    fn integer_literal(&mut self, literal: &Integer) -> Option<Datum> {
        let radix = match literal.base {
            IntegerBase::Binary => 2,
            IntegerBase::Octal => 8,
            IntegerBase::Decimal => 10,
            IntegerBase::Hexadecimal => 16,
        };
        let number = i128::from(u64::from_str_radix(&literal.number, radix).ok()?);
        let value = self.graph.constant(number);
        Some(Datum::Integer(value, integer_type(literal, number)))
    }
}

/// The first type that the suffix allows and the number fits. A decimal number is unsigned only if
/// it says so, or if nothing else holds it.
fn integer_type(literal: &Integer, number: i128) -> CInteger {
    let may_be_short = literal.suffix.size == IntegerSize::Int;
    let may_be_signed = !literal.suffix.unsigned;
    let may_be_unsigned = literal.suffix.unsigned || literal.base != IntegerBase::Decimal;
    let fits = |ty: CInteger| number <= ty.word.range().high;
    if may_be_short && may_be_signed && fits(CInteger::INT) {
        CInteger::INT
    } else if may_be_short && may_be_unsigned && fits(CInteger::UNSIGNED) {
        CInteger::UNSIGNED
    } else if may_be_signed && fits(CInteger::LONG) {
        CInteger::LONG
    } else {
        CInteger::UNSIGNED_LONG
    }
}

fn real_literal(literal: &Float) -> Option<Datum> {
    let precision = match literal.suffix.format {
        FloatFormat::Float => Precision::Single,
        _ => Precision::Double,
    };
    Some(Datum::real(literal.number.parse().ok()?, precision))
}
