//! Builds a graph in which equal operations are one, constants are folded, and every value knows
//! its range.

use std::collections::HashMap;
use std::ops::Index;

use index_vec::IndexVec;

use super::int_type::IntType;
use super::operation::{Op, Operation, PaddedOperands, TableId, ValueId, padded};
use crate::units::{Bits, ValueRange};

#[derive(Default)]
pub(crate) struct GraphBuilder {
    pub(super) operations: IndexVec<ValueId, Operation>,
    pub(super) tables: IndexVec<TableId, Vec<i128>>,
    built: HashMap<(Op, PaddedOperands), ValueId>,
    constants: HashMap<i128, ValueId>,
    /// In the C source; given to new operations.
    pub line: u32,
}

impl Index<ValueId> for GraphBuilder {
    type Output = Operation;

    fn index(&self, value: ValueId) -> &Operation {
        &self.operations[value]
    }
}

impl GraphBuilder {
    pub fn operation_count(&self) -> usize {
        self.operations.len()
    }

    pub fn range(&self, value: ValueId) -> ValueRange {
        self[value].range
    }

    /// Its number, if it is a constant.
    pub fn known(&self, value: ValueId) -> Option<i128> {
        self[value].constant()
    }

    /// An input or a state, which is never merged with another.
    pub fn unknown(&mut self, op: Op, range: ValueRange) -> ValueId {
        self.push(op, &[], range)
    }

    pub fn constant(&mut self, number: i128) -> ValueId {
        if let Some(&value) = self.constants.get(&number) {
            return value;
        }
        let value = self.push(Op::Constant, &[], ValueRange::exactly(number));
        self.constants.insert(number, value);
        value
    }

    fn push(&mut self, op: Op, operands: &[ValueId], range: ValueRange) -> ValueId {
        self.operations.push(Operation {
            op,
            range,
            width: Bits::ZERO,
            line: self.line,
            padded_operands: padded(operands),
        })
    }

    /// A constant if the result is one, or else an earlier operation if it is the same.
    pub(super) fn insert(&mut self, op: Op, operands: &[ValueId], range: ValueRange) -> ValueId {
        let only_value = (range.low == range.high).then_some(range.low);
        if let Some(number) = self.folded(op, operands).or(only_value) {
            return self.constant(number);
        }
        let key = (op, padded(operands));
        if let Some(&value) = self.built.get(&key) {
            return value;
        }
        let value = self.push(op, operands, range);
        self.built.insert(key, value);
        value
    }

    fn folded(&self, op: Op, operands: &[ValueId]) -> Option<i128> {
        let mut numbers = [0; 3];
        for (number, &operand) in numbers.iter_mut().zip(operands) {
            *number = self.known(operand)?;
        }
        op.apply(numbers)
    }

    /// For any operation on two values. The result must fit 127 bits.
    pub fn binary(&mut self, op: Op, mut left: ValueId, mut right: ValueId) -> ValueId {
        // One order for both, so that `a + b` is `b + a`, and a constant comes second.
        let rank = |value: ValueId| (self[value].is_constant(), value);
        let commutes = !matches!(op, Op::Subtract | Op::Less);
        if commutes && rank(left) > rank(right) {
            std::mem::swap(&mut left, &mut right);
        }
        if let Some(simpler) = self.simplified(op, left, right) {
            return simpler;
        }
        let range = binary_range(op, self.range(left), self.range(right));
        self.insert(op, &[left, right], range)
    }

    /// The result, if an identity gives it more cheaply than the operation.
    fn simplified(&mut self, op: Op, left: ValueId, right: ValueId) -> Option<ValueId> {
        let is_same = left == right;
        Some(match (op, self.known(right)) {
            (Op::Add | Op::Subtract | Op::Or | Op::Xor, Some(0)) | (Op::And, Some(-1)) => left,
            (Op::Subtract | Op::Xor | Op::Less, _) if is_same => self.constant(0),
            (Op::Equal, _) if is_same => self.constant(1),
            (Op::And | Op::Or, _) if is_same => left,
            (Op::And, Some(mask)) if is_mask_of_low_bits(mask) => {
                self.wrap(left, IntType::unsigned(Bits(mask.count_ones())))
            }
            (Op::Or, Some(1)) if self.is_flag(left) => right,
            (Op::Xor, Some(_)) => match (self[left].op, self[left].operands()) {
                (Op::Xor, &[original, mask]) if mask == right => original,
                _ => return None,
            },
            (Op::Multiply, Some(factor)) if factor.unsigned_abs().is_power_of_two() => {
                let shifted = self.shift_left(left, Bits(factor.trailing_zeros()));
                if factor < 0 {
                    self.negate(shifted)
                } else {
                    shifted
                }
            }
            _ => return None,
        })
    }

    fn is_flag(&self, value: ValueId) -> bool {
        IntType::FLAG.holds(self.range(value))
    }

    pub fn with_constant(&mut self, op: Op, left: ValueId, number: i128) -> ValueId {
        let right = self.constant(number);
        self.binary(op, left, right)
    }

    pub fn negate(&mut self, value: ValueId) -> ValueId {
        let zero = self.constant(0);
        self.binary(Op::Subtract, zero, value)
    }

    pub fn not(&mut self, condition: ValueId) -> ValueId {
        self.with_constant(Op::Xor, condition, 1)
    }

    pub fn is_nonzero(&mut self, value: ValueId) -> ValueId {
        if self.is_flag(value) {
            return value;
        }
        let is_zero = self.with_constant(Op::Equal, value, 0);
        self.not(is_zero)
    }

    pub fn is_negative(&mut self, value: ValueId) -> ValueId {
        self.with_constant(Op::Less, value, 0)
    }

    pub fn shift_left(&mut self, value: ValueId, distance: Bits) -> ValueId {
        if distance == Bits::ZERO {
            return value;
        }
        let range = self.range(value).map(|end| end << distance);
        self.insert(Op::ShiftLeft(distance), &[value], range)
    }

    pub fn shift_right(&mut self, value: ValueId, distance: Bits) -> ValueId {
        if distance == Bits::ZERO {
            return value;
        }
        let range = self.range(value).map(|end| end >> distance);
        self.insert(Op::ShiftRight(distance), &[value], range)
    }

    pub fn bit(&mut self, value: ValueId, position: Bits) -> ValueId {
        let shifted = self.shift_right(value, position);
        self.wrap(shifted, IntType::FLAG)
    }

    /// The low bits of `value`, read as `ty`.
    pub fn wrap(&mut self, value: ValueId, ty: IntType) -> ValueId {
        let operation = self[value];
        match operation.op {
            _ if ty.holds(operation.range) => value,
            Op::Wrap(earlier) if earlier.bits >= ty.bits => self.wrap(operation.operands()[0], ty),
            _ => self.insert(Op::Wrap(ty), &[value], ty.range()),
        }
    }
}

fn is_mask_of_low_bits(mask: i128) -> bool {
    mask > 0 && mask & (mask + 1) == 0
}

fn binary_range(op: Op, left: ValueRange, right: ValueRange) -> ValueRange {
    match op {
        Op::Add => left + right,
        Op::Subtract => left + right.scaled(-1),
        Op::Multiply => left.scaled(right.low).hull(left.scaled(right.high)),
        Op::Less => {
            let always = left.high < right.low;
            let ever = left.low < right.high;
            ValueRange::new(always.into(), ever.into())
        }
        Op::Equal => {
            let overlap = left.low <= right.high && right.low <= left.high;
            ValueRange::new(0, overlap.into())
        }
        // An operand that is never negative is a mask, which the result cannot exceed.
        Op::And if left.low >= 0 && right.low >= 0 => ValueRange::new(0, left.high.min(right.high)),
        Op::And if left.low >= 0 => ValueRange::new(0, left.high),
        Op::And if right.low >= 0 => ValueRange::new(0, right.high),
        _ => IntType::holding(left.hull(right)).range(),
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn a_range_holds_every_result_of_its_operation() {
        let ranges: Vec<ValueRange> = iproduct!(-4..=4, -4..=4)
            .filter(|(low, high)| low <= high)
            .map(|(low, high)| ValueRange::new(low, high))
            .collect();
        let arithmetic = [Op::Add, Op::Subtract, Op::Multiply];
        let logic = [Op::And, Op::Or, Op::Xor, Op::Less, Op::Equal];
        for (&op, &left, &right) in iproduct!(arithmetic.iter().chain(&logic), &ranges, &ranges) {
            let range = binary_range(op, left, right);
            for (first, second) in iproduct!(left.low..=left.high, right.low..=right.high) {
                let result = op.apply([first, second, 0]).unwrap();
                let is_inside = (range.low..=range.high).contains(&result);
                assert!(is_inside, "{op:?} of {first} and {second} leaves {range:?}");
            }
        }
    }
}
