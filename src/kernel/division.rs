//! C's `/` and `%`, which round towards zero, from shifts, subtractions and multiplications.

use super::builder::Builder;
use super::graph::{IntType, Op, Value};

/// Up to this many subtractions cost less than a multiplication by the reciprocal.
const FEW_STEPS: u32 = 4;

impl Builder {
    /// The quotient and the remainder. A divisor of 0 gives some value, the same in hardware.
    pub fn divide(&mut self, a: Value, b: Value) -> (Value, Value) {
        if let (Some(a), Some(b)) = (self.known(a), self.known(b).filter(|&b| b != 0)) {
            return (self.constant(a / b), self.constant(a % b));
        }
        let [a_negative, b_negative] = [a, b].map(|side| self.with_constant(Op::Less, side, 0));
        if let Some(power) = self.known(b).filter(|&b| b > 0 && b.count_ones() == 1) {
            let [bias, none] = [power - 1, 0].map(|value| self.constant(value));
            let bias = self.select(a_negative, bias, none);
            let biased = self.binary(Op::Add, a, bias);
            let low_bits = self.with_constant(Op::And, biased, power - 1);
            return (
                self.shift_right(biased, power.ilog2()),
                self.binary(Op::Subtract, low_bits, bias),
            );
        }
        let [dividend, divisor] = [(a, a_negative), (b, b_negative)].map(|(side, negative)| {
            let (low, high) = self.range(side);
            let magnitude = self.negated_if(negative, side);
            self.wrap(magnitude, IntType::holding((0, high.max(-low))))
        });
        let (quotient, remainder) = self.divide_unsigned(dividend, divisor);
        let differ = self.binary(Op::Xor, a_negative, b_negative);
        (
            self.negated_if(differ, quotient),
            self.negated_if(a_negative, remainder),
        )
    }

    pub fn negated_if(&mut self, condition: Value, value: Value) -> Value {
        let negated = self.negate(value);
        self.select(condition, negated, value)
    }

    fn divide_unsigned(&mut self, a: Value, b: Value) -> (Value, Value) {
        let (most, (least, largest)) = (self.range(a).1, self.range(b));
        let (bits, steps) = (
            IntType::holding((0, most)).bits,
            (most / least.max(1))
                .checked_ilog2()
                .map_or(0, |log| log + 1),
        );
        let below_divisor = IntType::holding((0, (largest - 1).max(0)));
        if least == largest && steps > FEW_STEPS && bits <= 60 && least > 0 {
            // Granlund and Montgomery's reciprocal, rounded up, is exact for every dividend of this width.
            let shift = bits + (least as u128).next_power_of_two().ilog2();
            let scaled = self.with_constant(
                Op::Multiply,
                a,
                (1_u128 << shift).div_ceil(least as u128) as i128,
            );
            let quotient = self.shift_right(scaled, shift);
            let whole = self.binary(Op::Multiply, quotient, b);
            let remainder = self.binary(Op::Subtract, a, whole);
            return (quotient, self.wrap(remainder, below_divisor));
        }
        let (mut quotient, mut remainder) = (self.constant(0), self.shift_right(a, steps));
        for step in (0..steps).rev() {
            let (doubled, next_bit) = (self.shift_left(remainder, 1), self.bit(a, step));
            let partial = self.binary(Op::Or, doubled, next_bit);
            let (short, less) = (
                self.binary(Op::Less, partial, b),
                self.binary(Op::Subtract, partial, b),
            );
            let (kept, fits) = (self.select(short, partial, less), self.not(short));
            let doubled = self.shift_left(quotient, 1);
            (quotient, remainder) = (
                self.binary(Op::Or, doubled, fits),
                self.wrap(kept, below_divisor),
            );
        }
        (quotient, remainder)
    }
}
