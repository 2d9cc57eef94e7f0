//! C's `/` and `%`, which round towards zero, from shifts, subtractions and multiplications.

use super::builder::GraphBuilder;
use super::int_type::IntType;
use super::operation::{Op, ValueId};
use crate::units::Bits;

/// Up to this many subtractions cost less than a multiplication by the reciprocal.
const FEW_STEPS: Bits = Bits(4);
/// A wider dividend times its reciprocal might not fit the graph's 127 bits.
const WIDEST_FOR_RECIPROCAL: Bits = Bits(60);

#[derive(Clone, Copy)]
pub(crate) struct Division {
    pub quotient: ValueId,
    pub remainder: ValueId,
}

impl GraphBuilder {
    /// A divisor of 0 gives some value, the same in hardware.
    pub fn divide(&mut self, dividend: ValueId, divisor: ValueId) -> Division {
        if let (Some(dividend), Some(divisor)) = (self.known(dividend), self.known(divisor))
            && divisor != 0
        {
            return Division {
                quotient: self.constant(dividend / divisor),
                remainder: self.constant(dividend % divisor),
            };
        }
        let dividend_is_negative = self.is_negative(dividend);
        let divisor_is_negative = self.is_negative(divisor);
        if let Some(power) = self.known(divisor)
            && power > 0
            && power.count_ones() == 1
        {
            return self.divide_by_power_of_two(dividend, dividend_is_negative, power);
        }
        let dividend = self.magnitude(dividend, dividend_is_negative);
        let divisor = self.magnitude(divisor, divisor_is_negative);
        let unsigned = self.divide_magnitudes(dividend, divisor);
        let signs_differ = self.binary(Op::Xor, dividend_is_negative, divisor_is_negative);
        Division {
            quotient: self.negated_if(signs_differ, unsigned.quotient),
            remainder: self.negated_if(dividend_is_negative, unsigned.remainder),
        }
    }

    /// A shift rounds down, so a negative dividend is first raised by all but one of `power`.
    fn divide_by_power_of_two(
        &mut self,
        dividend: ValueId,
        is_negative: ValueId,
        power: i128,
    ) -> Division {
        let mask = self.constant(power - 1);
        let zero = self.constant(0);
        let bias = self.select(is_negative, mask, zero);
        let biased = self.binary(Op::Add, dividend, bias);
        let low_bits = self.binary(Op::And, biased, mask);
        Division {
            quotient: self.shift_right(biased, Bits(power.ilog2())),
            remainder: self.binary(Op::Subtract, low_bits, bias),
        }
    }

    fn magnitude(&mut self, value: ValueId, is_negative: ValueId) -> ValueId {
        let range = self.range(value);
        let magnitude = self.negated_if(is_negative, value);
        self.wrap(magnitude, IntType::counting_to(range.high.max(-range.low)))
    }

    fn divide_magnitudes(&mut self, dividend: ValueId, divisor: ValueId) -> Division {
        let divisors = self.range(divisor);
        let largest_quotient = self.range(dividend).high / divisors.low.max(1);
        let quotient_bits = Bits(largest_quotient.checked_ilog2().map_or(0, |log| log + 1));
        let is_constant = divisors.low == divisors.high && divisors.low > 0;
        if is_constant
            && quotient_bits > FEW_STEPS
            && self.magnitude_bits(dividend) <= WIDEST_FOR_RECIPROCAL
        {
            self.divide_by_reciprocal(dividend, divisor)
        } else {
            self.long_division(dividend, divisor, quotient_bits)
        }
    }

    fn magnitude_bits(&self, value: ValueId) -> Bits {
        IntType::counting_to(self.range(value).high).bits
    }

    fn remainder_type(&self, divisor: ValueId) -> IntType {
        IntType::counting_to((self.range(divisor).high - 1).max(0))
    }

    /// Granlund and Montgomery's reciprocal of a constant, rounded up, is exact for every dividend
    /// of this width.
    fn divide_by_reciprocal(&mut self, dividend: ValueId, divisor: ValueId) -> Division {
        let constant = self.range(divisor).low.cast_unsigned();
        let shift = self.magnitude_bits(dividend) + Bits(constant.next_power_of_two().ilog2());
        let reciprocal = (1_u128 << shift).div_ceil(constant).cast_signed();
        let scaled = self.with_constant(Op::Multiply, dividend, reciprocal);
        let quotient = self.shift_right(scaled, shift);
        let multiple = self.binary(Op::Multiply, quotient, divisor);
        let remainder = self.binary(Op::Subtract, dividend, multiple);
        Division {
            quotient,
            remainder: self.wrap(remainder, self.remainder_type(divisor)),
        }
    }

    /// One comparison and subtraction for each bit of the quotient, from the top.
    fn long_division(
        &mut self,
        dividend: ValueId,
        divisor: ValueId,
        quotient_bits: Bits,
    ) -> Division {
        let mut quotient = self.constant(0);
        let mut remainder = self.shift_right(dividend, quotient_bits);
        for position in (0..quotient_bits.0).rev().map(Bits) {
            let doubled_remainder = self.shift_left(remainder, Bits::ONE);
            let next_bit = self.bit(dividend, position);
            let partial = self.binary(Op::Or, doubled_remainder, next_bit);
            let falls_short = self.binary(Op::Less, partial, divisor);
            let reduced = self.binary(Op::Subtract, partial, divisor);
            let kept = self.select(falls_short, partial, reduced);
            let quotient_bit = self.not(falls_short);
            let doubled_quotient = self.shift_left(quotient, Bits::ONE);
            quotient = self.binary(Op::Or, doubled_quotient, quotient_bit);
            remainder = self.wrap(kept, self.remainder_type(divisor));
        }
        Division {
            quotient,
            remainder,
        }
    }
}
