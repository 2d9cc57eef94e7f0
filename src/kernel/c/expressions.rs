//! Expressions, as values and as places.

use std::rc::Rc;

use lang_c::ast::{
    BinaryOperator as Binary, BinaryOperatorExpression, Constant, Expression, FloatFormat,
    IntegerBase, IntegerSize, MemberOperator, UnaryOperator as Unary, UnaryOperatorExpression,
};
use lang_c::span::Node;

use super::machine::{Machine, Symbol};
use super::memory::{Address, Datum, Place, Storage};
use super::types::{INT, Integer, Rules, SIZE, Type};
use crate::bits::hull;
use crate::error::Result;
use crate::kernel::graph::Value;

fn operation_of(assignment: &Binary) -> Option<Binary> {
    Some(match assignment {
        Binary::AssignMultiply => Binary::Multiply,
        Binary::AssignDivide => Binary::Divide,
        Binary::AssignModulo => Binary::Modulo,
        Binary::AssignPlus => Binary::Plus,
        Binary::AssignMinus => Binary::Minus,
        Binary::AssignShiftLeft => Binary::ShiftLeft,
        Binary::AssignShiftRight => Binary::ShiftRight,
        Binary::AssignBitwiseAnd => Binary::BitwiseAnd,
        Binary::AssignBitwiseXor => Binary::BitwiseXor,
        Binary::AssignBitwiseOr => Binary::BitwiseOr,
        _ => return None,
    })
}

impl<'a> Machine<'a> {
    pub fn arrive(&mut self, offset: usize) {
        (self.offset, self.graph.line) = (offset, self.text.line(offset));
    }

    pub fn value(&mut self, expression: &'a Node<Expression>) -> Result<Datum> {
        self.offset = expression.span.start;
        self.spend(1)?;
        if let Expression::Identifier(name) = &expression.node
            && let Some(Symbol::Enumerator(value)) = self.find(&name.node.name)?
        {
            return Ok(self.int(value));
        }
        match &expression.node {
            Expression::Constant(constant) => self.literal(&constant.node),

            Expression::Call(call) => self.call(call),
            Expression::UnaryOperator(unary) if unary.node.operator.node != Unary::Indirection => {
                self.unary(unary)
            }
            Expression::BinaryOperator(binary) if binary.node.operator.node != Binary::Index => {
                self.binary(&binary.node)
            }
            Expression::Identifier(_)
            | Expression::Member(_)
            | Expression::UnaryOperator(_)
            | Expression::BinaryOperator(_) => {
                let place = self.place(expression)?;
                self.arrive(expression.span.start);
                self.load(&place)
            }
            Expression::Cast(cast) => {
                let (ty, value) = (
                    self.type_name(&cast.node.type_name.node)?,
                    self.value(&cast.node.expression)?,
                );
                self.arrive(cast.span.start);
                if ty == Type::Void {
                    Ok(Datum::Unset)
                } else {
                    self.convert(value, &ty)
                }
            }
            Expression::Conditional(choice) => {
                let condition = self.condition(&choice.node.condition)?;
                self.choice(
                    condition,
                    |machine| machine.value(&choice.node.then_expression),
                    |machine| machine.value(&choice.node.else_expression),
                )
            }
            Expression::Comma(parts) => parts
                .iter()
                .try_fold(Datum::Unset, |_, part| self.value(part)),
            Expression::SizeOfTy(ty) => self.type_name(&ty.node.0.node).map(|ty| self.size_of(&ty)),
            Expression::SizeOfVal(value) => self
                .unevaluated(|machine| machine.place(&value.node.0))
                .map(|place| self.size_of(&place.ty)),
            _ => Err(self.error(
                "a kernel cannot have this kind of expression",
                "use integer arithmetic, arrays and calls",
            )),
        }
    }

    fn size_of(&mut self, ty: &Type) -> Datum {
        Datum::Integer(self.graph.constant(ty.bytes() as i128), SIZE)
    }

    pub fn condition(&mut self, expression: &'a Node<Expression>) -> Result<Value> {
        let value = self.value(expression)?;
        self.truth(&value)
    }

    /// A constant from 1 to `most`.
    pub fn count(
        &mut self,
        expression: &'a Node<Expression>,
        what: &str,
        most: usize,
    ) -> Result<usize> {
        let value = self.value(expression)?;
        self.offset = expression.span.start;
        let count = usize::try_from(self.whole(&value)?)
            .ok()
            .filter(|count| (1..=most).contains(count));
        count.ok_or_else(|| {
            self.error(
                format!("this {what} is not from 1 to {most}"),
                "make it smaller",
            )
        })
    }

    /// Runs `body` for the type of its result alone.
    pub fn unevaluated<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = std::mem::replace(&mut self.types_only, true);
        let result = body(self);
        self.types_only = before;
        result
    }

    /// As `?:`, where only one side has its effects.
    fn choice(
        &mut self,
        condition: Value,
        then: impl FnOnce(&mut Self) -> Result<Datum>,
        otherwise: impl FnOnce(&mut Self) -> Result<Datum>,
    ) -> Result<Datum> {
        let known = self.graph.known(condition);
        let (a, b) = match known {
            Some(0) => (self.unevaluated(then)?, otherwise(self)?),
            Some(_) => (then(self)?, self.unevaluated(otherwise)?),
            None => {
                let other = self.fork(condition)?;
                let a = then(self)?;
                let first = std::mem::replace(&mut self.path, other);
                let b = otherwise(self)?;
                self.rejoin([first])?;
                (a, b)
            }
        };
        let ty = match (&a, &b) {
            (Datum::Integer(_, a), Datum::Integer(_, b))
                if [a, b].iter().any(|side| side.rules == Rules::Growing) =>
            {
                Type::Integer(self.grown(hull(a.ty.range(), b.ty.range()))?)
            }
            (Datum::Integer(_, a), Datum::Integer(_, b)) => Type::Integer(a.common(*b)),
            (Datum::Integer(..), other) | (other, _) => other.ty(),
        };
        let [a, b] = [a, b].map(|side| {
            if ty == Type::Void {
                Ok(side)
            } else {
                self.convert(side, &ty)
            }
        });
        known.map_or_else(
            || self.pick(condition, a.clone()?, b.clone()?),
            |known| if known == 0 { b.clone() } else { a.clone() },
        )
    }

    fn literal(&mut self, constant: &Constant) -> Result<Datum> {
        let unreadable = || {
            self.error(
                "cannot read this constant",
                "write it in decimal or hexadecimal, within 64 bits",
            )
        };
        match constant {
            Constant::Integer(integer) => {
                let radix = match integer.base {
                    IntegerBase::Decimal => 10,
                    IntegerBase::Octal => 8,
                    IntegerBase::Hexadecimal => 16,
                    IntegerBase::Binary => 2,
                };
                let value = i128::from(
                    u64::from_str_radix(&integer.number, radix).map_err(|_| unreadable())?,
                );
                let allowed = |candidate: &Integer| {
                    (candidate.ty.bits == 64 || integer.suffix.size == IntegerSize::Int)
                        && if candidate.ty.signed {
                            !integer.suffix.unsigned
                        } else {
                            integer.suffix.unsigned || radix != 10
                        }
                        && value <= candidate.ty.range().1
                };
                let ty = [INT, Integer::plain(32, false), Integer::plain(64, true)]
                    .into_iter()
                    .find(allowed)
                    .unwrap_or(SIZE);
                Ok(Datum::Integer(self.graph.constant(value), ty))
            }
            Constant::Float(real) => Ok(Datum::real(
                real.number.parse().map_err(|_| unreadable())?,
                real.suffix.format == FloatFormat::Float,
            )),
            Constant::Character(text) => match text.as_bytes() {
                [b'\'', letter, b'\''] => Ok(self.int((*letter).into())),
                _ => Err(unreadable()),
            },
        }
    }

    fn unary(&mut self, unary: &'a Node<UnaryOperatorExpression>) -> Result<Datum> {
        let (operator, operand) = (&unary.node.operator.node, &unary.node.operand);
        let step = match operator {
            Unary::Address => {
                return self
                    .place(operand)
                    .map(|place| Datum::Pointer(place.address, Rc::new(place.ty)));
            }
            Unary::PreIncrement | Unary::PostIncrement => Binary::Plus,
            Unary::PreDecrement | Unary::PostDecrement => Binary::Minus,
            _ => {
                let value = self.value(operand)?;
                self.arrive(unary.span.start);
                return self.operate_on_one(operator, value);
            }
        };
        let place = self.place(operand)?;
        let (old, one) = (self.load(&place)?, self.int(1));
        let new = self.operate(&step, old.clone(), one)?;
        let new = self.store(&place, new)?;
        Ok(
            if matches!(operator, Unary::PostIncrement | Unary::PostDecrement) {
                old
            } else {
                new
            },
        )
    }

    fn binary(&mut self, binary: &'a BinaryOperatorExpression) -> Result<Datum> {
        let operator = &binary.operator.node;
        if matches!(operator, Binary::LogicalAnd | Binary::LogicalOr) {
            let (left, is_or) = (self.condition(&binary.lhs)?, *operator == Binary::LogicalOr);
            let settled = if is_or { left } else { self.graph.not(left) };
            let right = |machine: &mut Self| {
                machine
                    .condition(&binary.rhs)
                    .map(|right| Datum::Integer(right, INT))
            };
            return self.choice(settled, |machine| Ok(machine.int(is_or.into())), right);
        }
        let compound = operation_of(operator);
        if compound.is_none() && *operator != Binary::Assign {
            let (a, b) = (self.value(&binary.lhs)?, self.value(&binary.rhs)?);
            self.arrive(binary.operator.span.start);
            return self.operate(operator, a, b);
        }
        let (mut value, place) = (self.value(&binary.rhs)?, self.place(&binary.lhs)?);
        self.arrive(binary.operator.span.start);
        if let Some(operation) = compound {
            let old = self.load(&place)?;
            value = self.operate(&operation, old, value)?;
        }
        let value = self.convert(value, &place.ty)?;
        self.store(&place, value)
    }

    /// A value that is not stored anywhere is given a place of its own.
    pub fn place(&mut self, expression: &'a Node<Expression>) -> Result<Place> {
        self.offset = expression.span.start;
        match &expression.node {
            Expression::Identifier(name) => self.variable(&name.node.name),
            Expression::UnaryOperator(unary) if unary.node.operator.node == Unary::Indirection => {
                self.value(&unary.node.operand)
                    .and_then(|pointer| self.pointee(pointer))
            }
            Expression::BinaryOperator(binary) if binary.node.operator.node == Binary::Index => {
                let array = self.place(&binary.node.lhs)?;
                let (first, index) = (self.load(&array)?, self.value(&binary.node.rhs)?);
                self.arrive(binary.node.rhs.span.start);
                let element = match (first, index, &array.ty) {
                    (
                        Datum::Pointer(base, ty),
                        Datum::Integer(index, _),
                        Type::Array(_, length),
                    ) => self.advance(&base, ty, index, *length),
                    (first, index, _) => self.operate(&Binary::Plus, first, index)?,
                };
                self.pointee(element)
            }
            Expression::Member(member) => {
                let record = match member.node.operator.node {
                    MemberOperator::Direct => self.place(&member.node.expression)?,
                    MemberOperator::Indirect => self
                        .value(&member.node.expression)
                        .and_then(|pointer| self.pointee(pointer))?,
                };
                let (ty, cell) = self.field(&record.ty, &member.node.identifier.node.name)?;
                Ok(Place {
                    address: record.address.plus(cell as i128),
                    ty: ty.clone(),
                })
            }
            _ => {
                let value = self.value(expression)?;
                let object = self.allocate("", value.ty(), Storage::Automatic);
                let place = self.whole_object(object);
                self.store(&place, value).map(|_| place)
            }
        }
    }

    pub fn pointee(&self, pointer: Datum) -> Result<Place> {
        match pointer {
            Datum::Pointer(address, ty) => Ok(Place {
                address,
                ty: (*ty).clone(),
            }),
            _ => Err(self.error(
                "this is neither an array nor a pointer",
                "check its declaration",
            )),
        }
    }

    pub fn advance(
        &mut self,
        base: &Address,
        ty: Rc<Type>,
        index: Value,
        length: Option<usize>,
    ) -> Datum {
        let stride = ty.cells() as i128;
        let address = match self.graph.known(index) {
            Some(index) => base.plus(index * stride),
            None => Address::Indexed {
                base: Rc::new(base.clone()),
                index,
                stride,
                length,
            },
        };
        Datum::Pointer(address, ty)
    }
}
