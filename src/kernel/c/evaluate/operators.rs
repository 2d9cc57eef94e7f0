//! C's operators on values: integers, reals and pointers.

use std::rc::Rc;

use lang_c::ast::{BinaryOperator as Binary, UnaryOperator as Unary};

use crate::error::Result;
use crate::kernel::c::state::{Address, Datum, IndexedAddress, Machine};
use crate::kernel::c::types::{CInteger, CType, Precision, Promotion, WIDEST_INTEGER};
use crate::kernel::graph::{IntType, Op, ValueId};
use crate::units::{Bits, ValueRange};

/// The widest word whose range a `ValueRange` holds, with a sign or without.
const WIDEST_RANGE: Bits = Bits(127);
/// As numbers, pointers into different objects lie this many bits apart, so they are never equal.
const OBJECT_SPACING: Bits = Bits(32);

#[derive(Clone, Copy)]
struct TypedValue {
    value: ValueId,
    ty: CInteger,
}

impl TypedValue {
    fn new(value: ValueId, ty: CInteger) -> Self {
        Self { value, ty }
    }
}

impl Machine<'_> {
    /// `!`, `+`, `-` or `~`.
    pub(super) fn apply_unary(&mut self, operator: &Unary, operand: Datum) -> Result<Datum> {
        match (operator, operand) {
            (Unary::Negate, operand) => {
                let truth = self.truth(&operand)?;
                Ok(Datum::Integer(self.graph.not(truth), CInteger::INT))
            }
            (Unary::Plus, Datum::Integer(value, ty)) => Ok(Datum::Integer(value, ty.promoted())),
            (Unary::Plus, real @ Datum::Real(..)) => Ok(real),
            (Unary::Minus, Datum::Real(number, precision)) => Ok(Datum::Real(-number, precision)),
            (Unary::Minus, Datum::Integer(value, ty)) => {
                let zero = TypedValue::new(self.graph.constant(0), ty);
                self.integer_arithmetic(&Binary::Minus, zero, TypedValue::new(value, ty))
            }
            (Unary::Complement, Datum::Integer(value, ty)) => {
                let inverted = self.graph.with_constant(Op::Xor, value, -1);
                Ok(self.wrapped(inverted, ty.promoted()))
            }
            _ => Err(self.type_mismatch()),
        }
    }

    /// Any operator that reads both sides and assigns nothing.
    pub(super) fn apply(&mut self, operator: &Binary, left: Datum, right: Datum) -> Result<Datum> {
        match (operator, left, right) {
            (_, Datum::Integer(left, left_type), Datum::Integer(right, right_type)) => {
                let left = TypedValue::new(left, left_type);
                if matches!(operator, Binary::ShiftLeft | Binary::ShiftRight) {
                    return self.shift(operator, left, right);
                }
                self.integer_arithmetic(operator, left, TypedValue::new(right, right_type))
            }
            (Binary::Plus, Datum::Pointer(base, target), Datum::Integer(index, _))
            | (Binary::Plus, Datum::Integer(index, _), Datum::Pointer(base, target)) => {
                Ok(self.advance(base, target, index, None))
            }
            (Binary::Minus, Datum::Pointer(base, target), Datum::Integer(index, _)) => {
                let back = self.graph.negate(index);
                Ok(self.advance(base, target, back, None))
            }
            (_, left @ Datum::Pointer(..), right) | (_, left, right @ Datum::Pointer(..)) => {
                let left = self.pointer_as_number(&left)?;
                let right = self.pointer_as_number(&right)?;
                self.integer_arithmetic(operator, left, right)
            }
            (_, left, right) => self.real_arithmetic(operator, left, right),
        }
    }

    pub(super) fn wrapped(&mut self, value: ValueId, ty: CInteger) -> Datum {
        Datum::Integer(self.graph.wrap(value, ty.word), ty)
    }

    /// A pointer `index` elements past `base`, in an array of `length` if that is known.
    pub(super) fn advance(
        &self,
        base: Address,
        element: Rc<CType>,
        index: ValueId,
        length: Option<usize>,
    ) -> Datum {
        let stride = element.cells() as i128;
        let address = match self.graph.known(index) {
            Some(index) => base.plus(index * stride),
            None => Address::Indexed(Rc::new(IndexedAddress {
                base,
                index,
                stride,
                length,
            })),
        };
        Datum::Pointer(address, element)
    }

    /// A number by which a pointer compares with others, and has its distance from them.
    fn pointer_as_number(&mut self, pointer: &Datum) -> Result<TypedValue> {
        let number = match pointer {
            _ if self.types_only || self.as_constant(pointer) == Some(0) => 0,
            Datum::Pointer(Address::Null, _) => 0,
            Datum::Pointer(Address::Cell(object, offset), element) => {
                let object_start = (object.index() as i128 + 1) << OBJECT_SPACING;
                object_start + offset.div_euclid(element.cells().max(1) as i128)
            }
            _ => {
                let cause = "this compares pointers that depend on the data";
                return Err(self.error(cause, "compare indices"));
            }
        };
        Ok(TypedValue::new(self.graph.constant(number), CInteger::LONG))
    }

    fn real_arithmetic(&mut self, operator: &Binary, left: Datum, right: Datum) -> Result<Datum> {
        let is_double = |datum: &Datum| matches!(datum, Datum::Real(_, Precision::Double));
        let precision = if is_double(&left) || is_double(&right) {
            Precision::Double
        } else {
            Precision::Single
        };
        let left = self.as_real(left, precision)?;
        let right = self.as_real(right, precision)?;
        Ok(match operator {
            Binary::Plus => Datum::real(left + right, precision),
            Binary::Minus => Datum::real(left - right, precision),
            Binary::Multiply => Datum::real(left * right, precision),
            Binary::Divide => Datum::real(left / right, precision),
            Binary::Less => self.int((left < right).into()),
            Binary::Greater => self.int((left > right).into()),
            Binary::LessOrEqual => self.int((left <= right).into()),
            Binary::GreaterOrEqual => self.int((left >= right).into()),
            Binary::Equals => self.int((left == right).into()),
            Binary::NotEquals => self.int((left != right).into()),
            _ => return Err(self.type_mismatch()),
        })
    }

    fn as_real(&mut self, datum: Datum, precision: Precision) -> Result<f64> {
        match self.convert(datum, &CType::Real(precision))? {
            Datum::Real(number, _) => Ok(number),
            _ => Err(self.type_mismatch()),
        }
    }

    /// The `ap_int` that holds `range`.
    pub(super) fn grown_type(&self, range: ValueRange) -> Result<CInteger> {
        let word = IntType::holding(range);
        if word.bits > WIDEST_INTEGER {
            let bits = word.bits;
            let cause = format!("this result has {bits} bits, and the limit is {WIDEST_INTEGER}");
            return Err(self.error(cause, "cast the operands to narrower types"));
        }
        Ok(CInteger {
            word,
            promotion: Promotion::Growing,
        })
    }

    fn integer_arithmetic(
        &mut self,
        operator: &Binary,
        left: TypedValue,
        right: TypedValue,
    ) -> Result<Datum> {
        let ty = if left.ty.grows() || right.ty.grows() {
            self.grown_type(grown_range(operator, left.ty.word, right.ty.word))?
        } else {
            left.ty.common(right.ty)
        };
        let left = self.prepare_operand(operator, left.value, ty);
        let right = self.prepare_operand(operator, right.value, ty);
        let graph = &mut self.graph;
        let result = match operator {
            Binary::Plus => graph.binary(Op::Add, left, right),
            Binary::Minus => graph.binary(Op::Subtract, left, right),
            Binary::Multiply => graph.binary(Op::Multiply, left, right),
            Binary::BitwiseAnd => graph.binary(Op::And, left, right),
            Binary::BitwiseOr => graph.binary(Op::Or, left, right),
            Binary::BitwiseXor => graph.binary(Op::Xor, left, right),
            Binary::Divide | Binary::Modulo
                if graph.known(right) == Some(0) && !self.types_only =>
            {
                return Err(self.error("this divides by zero", "correct the divisor"));
            }
            Binary::Divide => graph.divide(left, right).quotient,
            Binary::Modulo => graph.divide(left, right).remainder,
            comparison => return Ok(self.compare(comparison, left, right)),
        };
        Ok(self.wrapped(result, ty))
    }

    /// Converts an operand to the operation's type, unless wrapping the result does as much.
    fn prepare_operand(&mut self, operator: &Binary, value: ValueId, ty: CInteger) -> ValueId {
        match operator {
            // Two unsigned 64-bit factors would overflow the graph's own numbers.
            Binary::Multiply if ty.word.bits == WIDEST_INTEGER => {
                self.graph.wrap(value, CInteger::LONG.word)
            }
            Binary::Plus | Binary::Minus | Binary::Multiply => value,
            _ if ty.grows() => value,
            _ => self.graph.wrap(value, ty.word),
        }
    }

    fn compare(&mut self, operator: &Binary, left: ValueId, right: ValueId) -> Datum {
        let test = match operator {
            Binary::Less | Binary::GreaterOrEqual => self.graph.binary(Op::Less, left, right),
            Binary::Greater | Binary::LessOrEqual => self.graph.binary(Op::Less, right, left),
            _ => self.graph.binary(Op::Equal, left, right),
        };
        let holds = match operator {
            Binary::GreaterOrEqual | Binary::LessOrEqual | Binary::NotEquals => {
                self.graph.not(test)
            }
            _ => test,
        };
        Datum::Integer(holds, CInteger::INT)
    }

    fn shift(&mut self, operator: &Binary, left: TypedValue, distance: ValueId) -> Result<Datum> {
        let ty = left.ty.promoted();
        let limit = if ty.grows() {
            WIDEST_INTEGER
        } else {
            ty.word.bits
        };
        let shifted = TypedValue::new(left.value, ty);
        let Some(distance) = self.graph.known(distance) else {
            return Ok(self.barrel_shift(operator, shifted, distance, limit));
        };
        if !(0..limit.0.into()).contains(&distance) && !self.types_only {
            let cause = format!("this shift is not from 0 to {}", limit - Bits::ONE);
            return Err(self.error(cause, "cast to a wider type first"));
        }
        // Where only the type is wanted, the distance may be anything.
        let distance = Bits(distance.clamp(0, (WIDEST_INTEGER.0 - 1).into()) as u32);
        Ok(Datum::Integer(
            self.shift_by(operator, shifted, distance),
            ty,
        ))
    }

    /// Each bit of a distance below `limit` shifts by its own weight, or not at all.
    fn barrel_shift(
        &mut self,
        operator: &Binary,
        mut word: TypedValue,
        distance: ValueId,
        limit: Bits,
    ) -> Datum {
        for position in 0..limit.0.next_power_of_two().ilog2() {
            let is_set = self.graph.bit(distance, Bits(position));
            let shifted = self.shift_by(operator, word, Bits(1 << position));
            word.value = self.graph.select(is_set, shifted, word.value);
        }
        Datum::Integer(word.value, word.ty)
    }

    fn shift_by(&mut self, operator: &Binary, word: TypedValue, distance: Bits) -> ValueId {
        let shifted = match operator {
            Binary::ShiftLeft => self.graph.shift_left(word.value, distance),
            _ => self.graph.shift_right(word.value, distance),
        };
        self.graph.wrap(shifted, word.ty.word)
    }
}

/// What the result of an operator on `ap_int` must hold.
fn grown_range(operator: &Binary, left: IntType, right: IntType) -> ValueRange {
    match operator {
        Binary::Plus => left.range() + right.range(),
        Binary::Minus => left.range() + right.range().scaled(-1),
        Binary::Multiply => {
            let product = IntType {
                bits: (left.bits + right.bits).min(WIDEST_RANGE),
                signed: left.signed || right.signed,
            };
            product.range()
        }
        Binary::Divide if right.signed => left.range().hull(left.range().scaled(-1)),
        _ => left.range().hull(right.range()),
    }
}
