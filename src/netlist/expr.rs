//! Expressions over bit vectors. Widths are explicit: nothing is ever extended or cut implicitly.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Range, Sub};

/// A signal of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net {
    pub(super) index: u32,
    pub width: u32,
}

/// Operands are equally wide, but for `Multiply`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Operator {
    And,
    Or,
    Xor,
    /// Modulo 2^width.
    Add,
    Subtract,
    /// One bit.
    Equal,
    /// Signed, as wide as both operands together. Only for DSP blocks, and only as a register's whole input.
    Multiply,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expr {
    Constant {
        value: u128,
        width: u32,
    },
    Bits {
        net: Net,
        low: u32,
        width: u32,
    },
    /// Most significant first.
    Concat(Vec<Expr>),
    /// Copies of one bit.
    Repeat(Box<Expr>, u32),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Condition, then the value for 1, then for 0. The value not chosen may be unknown.
    Select(Box<[Expr; 3]>),
}

impl Net {
    pub fn expr(self) -> Expr {
        self.bits(0..self.width)
    }

    pub fn bit(self, index: u32) -> Expr {
        self.bits(index..index + 1)
    }

    pub fn bits(self, range: Range<u32>) -> Expr {
        Expr::Bits {
            net: self,
            low: range.start,
            width: range.end - range.start,
        }
    }

    /// Bits of the signed value, which has zeros below bit 0 and copies of its sign above the top.
    pub fn signed_bits(self, range: Range<i32>) -> Expr {
        let top = self.width as i32;
        let [low, high] = [range.start, range.end].map(|edge| edge.clamp(0, top) as u32);
        let sign = self
            .bit(self.width - 1)
            .repeat((range.end - range.start.max(top)).max(0) as u32);
        Expr::concat([
            sign,
            self.bits(low..high),
            Expr::constant(0, (range.end.min(0) - range.start).max(0) as u32),
        ])
    }

    pub fn is(self, value: u64) -> Expr {
        self.expr().equals(Expr::constant(value.into(), self.width))
    }

    /// The low bits that tell `count` values apart; none for one value.
    pub fn counting(self, count: usize) -> Expr {
        self.bits(0..count.next_power_of_two().ilog2())
    }

    pub fn plus(self, amount: i128) -> Expr {
        let step = Expr::constant(amount.abs(), self.width);
        if amount < 0 {
            self.expr() - step
        } else {
            self.expr() + step
        }
    }
}

impl Expr {
    /// Two's complement, cut to `width`.
    pub fn constant(value: i128, width: u32) -> Self {
        Self::Constant {
            value: value as u128
                & u128::MAX
                    .checked_shr(128_u32.saturating_sub(width))
                    .unwrap_or(0),
            width,
        }
    }

    pub fn flag(value: bool) -> Self {
        Self::constant(value.into(), 1)
    }

    /// Drops parts without width.
    pub fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let flatten = |part: Self| {
            if let Self::Concat(inner) = part {
                inner
            } else {
                vec![part]
            }
        };
        let mut parts: Vec<Self> = parts
            .into_iter()
            .flat_map(flatten)
            .filter(|part| part.width() > 0)
            .collect();
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Self::Concat(parts)
        }
    }

    pub fn repeat(self, count: u32) -> Self {
        match self.as_flag() {
            Some(flag) => Self::constant(-i128::from(flag), count),
            None if count == 1 => self,
            None => Self::Repeat(Box::new(self), count),
        }
    }

    pub fn widened(self, width: u32) -> Self {
        Self::concat([Self::constant(0, width - self.width()), self])
    }

    pub fn select(self, then: Self, otherwise: Self) -> Self {
        match self.as_flag() {
            Some(flag) => {
                if flag {
                    then
                } else {
                    otherwise
                }
            }
            None if then == otherwise => then,
            None => Self::Select(Box::new([self, then, otherwise])),
        }
    }

    /// The value of the first condition that holds.
    pub fn first_of(
        cases: impl IntoIterator<Item = (Self, Self), IntoIter: DoubleEndedIterator>,
        otherwise: Self,
    ) -> Self {
        cases
            .into_iter()
            .rev()
            .fold(otherwise, |rest, (when, value)| when.select(value, rest))
    }

    /// The one of `choices` that `index` counts to, as a tree of multiplexers.
    pub fn indexed(index: Net, mut choices: Vec<Self>) -> Self {
        for bit in 0..index.width {
            choices = choices
                .chunks(2)
                .map(|pair| {
                    index
                        .bit(bit)
                        .select(pair[pair.len() - 1].clone(), pair[0].clone())
                })
                .collect();
        }
        choices.swap_remove(0)
    }

    pub fn equals(self, other: Self) -> Self {
        Self::Binary(Operator::Equal, Box::new([self, other]))
    }

    pub fn times(self, other: Self) -> Self {
        Self::Binary(Operator::Multiply, Box::new([self, other]))
    }

    /// The OR of some bits, as a balanced tree.
    pub fn any(mut bits: Vec<Self>) -> Self {
        match bits.len() {
            0 => Self::flag(false),
            1 => bits.remove(0),
            count => {
                let upper = bits.split_off(count / 2);
                Self::any(bits) | Self::any(upper)
            }
        }
    }

    /// `Some` for a constant of all zeros or all ones.
    pub fn as_flag(&self) -> Option<bool> {
        match *self {
            Self::Constant { value, width } => {
                (value == 0 || value.count_ones() == width).then_some(value != 0)
            }
            _ => None,
        }
    }

    pub fn width(&self) -> u32 {
        match self {
            Self::Constant { width, .. } | Self::Bits { width, .. } | Self::Repeat(_, width) => {
                *width
            }
            Self::Concat(parts) => parts.iter().map(Self::width).sum(),
            Self::Not(inner) => inner.width(),
            Self::Binary(Operator::Equal, _) => 1,
            Self::Binary(Operator::Multiply, pair) => pair[0].width() + pair[1].width(),
            Self::Binary(_, pair) => pair[0].width(),
            Self::Select(parts) => parts[1].width(),
        }
    }

    /// This expression and all within it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        let inner: &[Self] = match self {
            Self::Constant { .. } | Self::Bits { .. } => &[],
            Self::Concat(parts) => parts,
            Self::Repeat(inner, _) | Self::Not(inner) => std::slice::from_ref(inner),
            Self::Binary(_, pair) => &pair[..],
            Self::Select(parts) => &parts[..],
        };
        inner.iter().for_each(|part| part.visit(visitor));
    }

    /// Folds constants of all zeros or ones, so that a feature that is not used leaves no logic behind.
    fn combine(operator: Operator, a: Self, b: Self) -> Self {
        match (operator, a.as_flag(), b.as_flag()) {
            (Operator::And, Some(false), _) | (Operator::Or, Some(true), _) => a,
            (Operator::And, _, Some(true))
            | (Operator::Or | Operator::Xor | Operator::Add | Operator::Subtract, _, Some(false)) => {
                a
            }
            (Operator::And, _, Some(false)) | (Operator::Or, _, Some(true)) => b,
            (Operator::And, Some(true), _)
            | (Operator::Or | Operator::Xor | Operator::Add, Some(false), _) => b,
            (Operator::Xor, _, Some(true)) => !a,
            _ => Self::Binary(operator, Box::new([a, b])),
        }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident),*) => {$(
        impl $trait for Expr {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::combine(Operator::$operator, self, other)
            }
        }
    )*};
}
operators!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor, Add add Add, Sub sub Subtract);

impl Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant { value, width } if width <= 128 => {
                Self::constant(!value as i128, width)
            }
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }
}
