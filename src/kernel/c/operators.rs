//! C's operators and conversions.

use std::rc::Rc;

use lang_c::ast::{BinaryOperator as Binary, UnaryOperator as Unary};

use super::machine::Machine;
use super::memory::{Address, Datum};
use super::types::{INT, Integer, Rules, Type};
use crate::bits::hull;
use crate::error::{Error, Result};
use crate::kernel::graph::{IntType, Op, Range, Value};

const LONG: Integer = Integer::plain(64, true);

impl Datum {
    pub fn real(value: f64, single: bool) -> Self {
        Self::Real(
            if single {
                f64::from(value as f32)
            } else {
                value
            },
            single,
        )
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Unset => Type::Void,
            Self::Integer(_, ty) => Type::Integer(*ty),
            Self::Real(_, single) => Type::Real { single: *single },
            Self::Pointer(_, ty) => Type::Pointer(ty.clone()),
            Self::Record(_, record) => Type::Record(record.clone()),
        }
    }
}

/// The scalar that pointer arithmetic on `ty` comes down to.
fn innermost(ty: &Type) -> &Type {
    if let Type::Array(element, _) = ty {
        innermost(element)
    } else {
        ty
    }
}

impl Machine<'_> {
    pub fn int(&mut self, value: i128) -> Datum {
        Datum::Integer(self.graph.constant(INT.ty.wrap(value)), INT)
    }

    pub fn floating_point(&self) -> Error {
        self.error(
            "floating point depends on the data here",
            "use fixed point; only constants may be real",
        )
    }

    fn mismatch(&self) -> Error {
        self.error(
            "these types do not go together",
            "compute with integers, and keep a pointer to the type that it was made for",
        )
    }

    pub fn whole(&self, datum: &Datum) -> Result<i128> {
        let known = if let Datum::Integer(value, _) = datum {
            self.graph.known(*value)
        } else {
            None
        };
        known.ok_or_else(|| {
            self.error(
                "this must be an integer that does not depend on the data",
                "make it a constant",
            )
        })
    }

    pub fn truth(&mut self, datum: &Datum) -> Result<Value> {
        match datum {
            Datum::Integer(value, _) => Ok(self.graph.is_true(*value)),
            Datum::Real(value, _) => Ok(self.graph.constant((*value != 0.0).into())),
            Datum::Pointer(address @ (Address::Null | Address::Cell(..)), _) => {
                Ok(self.graph.constant((*address != Address::Null).into()))
            }
            _ => Err(self.mismatch()),
        }
    }

    pub fn convert(&mut self, datum: Datum, to: &Type) -> Result<Datum> {
        Ok(match (datum, to) {
            (datum, Type::Integer(to)) if to.rules == Rules::Boolean => {
                Datum::Integer(self.truth(&datum)?, *to)
            }
            (Datum::Integer(value, _), Type::Integer(to)) => {
                Datum::Integer(self.graph.wrap(value, to.ty), *to)
            }
            (Datum::Real(value, _), Type::Integer(to))
                if to.ty.wrap(value as i128) == value as i128 && !value.is_nan() =>
            {
                Datum::Integer(self.graph.constant(value as i128), *to)
            }
            (Datum::Real(value, _), Type::Integer(_)) => {
                return Err(self.error(
                    format!("{value} does not fit the integer type"),
                    "scale it down; C leaves the result undefined",
                ));
            }
            (Datum::Real(value, _), Type::Real { single }) => Datum::real(value, *single),
            (Datum::Integer(value, _), Type::Real { single }) => Datum::real(
                self.graph
                    .known(value)
                    .ok_or_else(|| self.floating_point())? as f64,
                *single,
            ),
            (Datum::Integer(value, _), Type::Pointer(to)) if self.graph.known(value) == Some(0) => {
                Datum::Pointer(Address::Null, to.clone())
            }
            (Datum::Pointer(address, from), Type::Pointer(to))
                if self.may_alias(&address, &from, to) =>
            {
                Datum::Pointer(address, to.clone())
            }
            (Datum::Record(cells, from), Type::Record(to)) if from == *to => {
                Datum::Record(cells, from)
            }
            _ => return Err(self.mismatch()),
        })
    }

    /// Cells are not bytes, so a pointer may not be turned to a type of another size.
    fn may_alias(&self, address: &Address, from: &Type, to: &Rc<Type>) -> bool {
        let (from, to) = match address {
            Address::Cell(object, _) if *from == Type::Void => {
                (innermost(&self.objects[object.index()].ty), innermost(to))
            }
            _ => (innermost(from), innermost(to)),
        };
        let same_width =
            matches!((from, to), (Type::Integer(a), Type::Integer(b)) if a.ty.bits == b.ty.bits);
        from == to || same_width || *to == Type::Void || *address == Address::Null
    }

    pub fn grown(&self, range: Range) -> Result<Integer> {
        let ty = IntType::holding(range);
        if ty.bits > 64 {
            return Err(self.error(
                format!("this result has {} bits, and the limit is 64", ty.bits),
                "cast the operands to narrower types",
            ));
        }
        Ok(Integer {
            ty,
            rules: Rules::Growing,
        })
    }

    pub fn operate_on_one(&mut self, operator: &Unary, datum: Datum) -> Result<Datum> {
        match (operator, datum) {
            (Unary::Negate, datum) => self
                .truth(&datum)
                .map(|truth| Datum::Integer(self.graph.not(truth), INT)),
            (Unary::Plus, Datum::Integer(value, ty)) => Ok(Datum::Integer(value, ty.promoted())),
            (Unary::Plus, real @ Datum::Real(..)) => Ok(real),
            (Unary::Minus, Datum::Real(value, single)) => Ok(Datum::Real(-value, single)),
            (Unary::Minus, Datum::Integer(value, ty)) => {
                let zero = self.graph.constant(0);
                self.arithmetic(&Binary::Minus, (zero, ty), (value, ty))
            }
            (Unary::Complement, Datum::Integer(value, ty)) => {
                let inverted = self.graph.with_constant(Op::Xor, value, -1);
                self.convert(Datum::Integer(inverted, ty), &Type::Integer(ty.promoted()))
            }
            _ => Err(self.mismatch()),
        }
    }

    pub fn operate(&mut self, operator: &Binary, a: Datum, b: Datum) -> Result<Datum> {
        match (operator, a, b) {
            (
                Binary::ShiftLeft | Binary::ShiftRight,
                Datum::Integer(a, ty),
                Datum::Integer(b, _),
            ) => self.shift(operator, a, ty.promoted(), b),
            (_, Datum::Integer(a, a_type), Datum::Integer(b, b_type)) => {
                self.arithmetic(operator, (a, a_type), (b, b_type))
            }
            (Binary::Plus, Datum::Pointer(base, ty), Datum::Integer(by, _))
            | (Binary::Plus, Datum::Integer(by, _), Datum::Pointer(base, ty)) => {
                Ok(self.advance(&base, ty, by, None))
            }
            (Binary::Minus, Datum::Pointer(base, ty), Datum::Integer(by, _)) => {
                let back = self.graph.negate(by);
                Ok(self.advance(&base, ty, back, None))
            }
            (_, a @ Datum::Pointer(..), b) | (_, a, b @ Datum::Pointer(..)) => {
                let (a, b) = (self.position(&a)?, self.position(&b)?);
                self.arithmetic(operator, (a, LONG), (b, LONG))
            }
            (_, a, b) => self.real_arithmetic(operator, a, b),
        }
    }

    /// A number for a pointer, by which it compares with others and has its distance from them.
    fn position(&mut self, pointer: &Datum) -> Result<Value> {
        match pointer {
            _ if self.types_only => Ok(self.graph.constant(0)),
            Datum::Pointer(Address::Cell(object, cell), ty) => Ok(self.graph.constant(
                ((object.index() as i128 + 1) << 32) + cell.div_euclid(ty.cells().max(1) as i128),
            )),
            Datum::Pointer(Address::Null, _) => Ok(self.graph.constant(0)),
            Datum::Integer(value, _) if self.graph.known(*value) == Some(0) => Ok(*value),
            _ => Err(self.error(
                "this compares pointers that depend on the data",
                "compare indices",
            )),
        }
    }

    fn real_arithmetic(&mut self, operator: &Binary, a: Datum, b: Datum) -> Result<Datum> {
        let single = ![&a, &b]
            .iter()
            .any(|side| matches!(side, Datum::Real(_, false)));
        let (Datum::Real(a, _), Datum::Real(b, _)) = (
            self.convert(a, &Type::Real { single })?,
            self.convert(b, &Type::Real { single })?,
        ) else {
            return Err(self.mismatch());
        };
        let holds = match operator {
            Binary::Plus => return Ok(Datum::real(a + b, single)),
            Binary::Minus => return Ok(Datum::real(a - b, single)),
            Binary::Multiply => return Ok(Datum::real(a * b, single)),
            Binary::Divide => return Ok(Datum::real(a / b, single)),
            Binary::Less => a < b,
            Binary::Greater => a > b,
            Binary::LessOrEqual => a <= b,
            Binary::GreaterOrEqual => a >= b,
            Binary::Equals => a == b,
            Binary::NotEquals => a != b,
            _ => return Err(self.mismatch()),
        };
        Ok(self.int(holds.into()))
    }

    fn arithmetic(
        &mut self,
        operator: &Binary,
        (a, a_type): (Value, Integer),
        (b, b_type): (Value, Integer),
    ) -> Result<Datum> {
        let (x, y) = (a_type.ty.range(), b_type.ty.range());
        let grows = [a_type, b_type]
            .iter()
            .any(|side| side.rules == Rules::Growing);
        let ty = match operator {
            _ if !grows => a_type.common(b_type),
            Binary::Plus => self.grown((x.0 + y.0, x.1 + y.1))?,
            Binary::Minus => self.grown((x.0 - y.1, x.1 - y.0))?,
            Binary::Multiply => self.grown(
                IntType {
                    bits: (a_type.ty.bits + b_type.ty.bits).min(127),
                    signed: x.0 < 0 || y.0 < 0,
                }
                .range(),
            )?,
            Binary::Divide if y.0 < 0 => self.grown(hull(x, (-x.1, -x.0)))?,
            _ => self.grown(hull(x, y))?,
        };
        let exact = grows || matches!(operator, Binary::Plus | Binary::Minus | Binary::Multiply);
        let [a, b] = [a, b].map(|side| match operator {
            // Two unsigned 64-bit factors would overflow the graph's own numbers.
            Binary::Multiply if ty.ty.bits == 64 => self.graph.wrap(side, LONG.ty),
            _ if exact => side,
            _ => self.graph.wrap(side, ty.ty),
        });
        let graph = &mut self.graph;
        let (result, is_test) = match operator {
            Binary::Plus => (graph.binary(Op::Add, a, b), false),
            Binary::Minus => (graph.binary(Op::Subtract, a, b), false),
            Binary::Multiply => (graph.binary(Op::Multiply, a, b), false),
            Binary::BitwiseAnd => (graph.binary(Op::And, a, b), false),
            Binary::BitwiseOr => (graph.binary(Op::Or, a, b), false),
            Binary::BitwiseXor => (graph.binary(Op::Xor, a, b), false),
            Binary::Divide | Binary::Modulo if graph.known(b) == Some(0) && !self.types_only => {
                return Err(self.error("this divides by zero", "correct the divisor"));
            }
            Binary::Divide => (graph.divide(a, b).0, false),
            Binary::Modulo => (graph.divide(a, b).1, false),
            Binary::Less | Binary::GreaterOrEqual => (graph.binary(Op::Less, a, b), true),
            Binary::Greater | Binary::LessOrEqual => (graph.binary(Op::Less, b, a), true),
            _ => (graph.binary(Op::Equal, a, b), true),
        };
        Ok(match operator {
            Binary::GreaterOrEqual | Binary::LessOrEqual | Binary::NotEquals => {
                Datum::Integer(graph.not(result), INT)
            }
            _ if is_test => Datum::Integer(result, INT),
            _ => Datum::Integer(graph.wrap(result, ty.ty), ty),
        })
    }

    fn shift(
        &mut self,
        operator: &Binary,
        mut value: Value,
        ty: Integer,
        by: Value,
    ) -> Result<Datum> {
        let (known, most) = (
            self.graph.known(by),
            if ty.rules == Rules::Growing {
                64
            } else {
                ty.ty.bits
            },
        );
        if known.is_some_and(|by| !(0..most.into()).contains(&by)) && !self.types_only {
            return Err(self.error(
                format!("this shift is not from 0 to {}", most - 1),
                "cast to a wider type first",
            ));
        }
        let step = |machine: &mut Self, value: Value, by: u32| {
            let shifted = if *operator == Binary::ShiftLeft {
                machine.graph.shift_left(value, by)
            } else {
                machine.graph.shift_right(value, by)
            };
            machine.graph.wrap(shifted, ty.ty)
        };
        if let Some(by) = known {
            return Ok(Datum::Integer(
                step(self, value, by.clamp(0, 63) as u32),
                ty,
            ));
        }
        for bit in 0..most.next_power_of_two().ilog2() {
            let (condition, shifted) = (self.graph.bit(by, bit), step(self, value, 1 << bit));
            value = self.graph.select(condition, shifted, value);
        }
        Ok(Datum::Integer(value, ty))
    }
}
