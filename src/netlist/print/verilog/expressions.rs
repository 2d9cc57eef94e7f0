//! Expressions. Operands are equally wide, so Verilog's rules of extension never come into play.

use itertools::Itertools;

use crate::netlist::constant::{Constant, Notation};
use crate::netlist::expr::{Expr, Operator};
use crate::netlist::module::Module;
use crate::netlist::net::Net;
use crate::units::Bits;

/// Larger numbers without a sign are patterns of bits, which read better in hexadecimal.
const LARGEST_DECIMAL: u128 = 0xffff;

pub(super) fn range(width: Bits) -> String {
    format!("[{}:0]", width.0 - 1)
}

pub(super) fn literal(constant: Constant) -> String {
    let Constant {
        bits,
        width,
        notation,
    } = constant;
    match notation {
        Notation::Named(name) => name.to_owned(),
        _ if width == Bits::ONE => format!("1'b{bits}"),
        Notation::Signed => {
            let value = constant.signed_value();
            let sign = if value < 0 { "-" } else { "" };
            format!("{sign}{width}'sd{}", value.unsigned_abs())
        }
        Notation::Unsigned if bits <= LARGEST_DECIMAL => format!("{width}'d{bits}"),
        Notation::Unsigned => format!("{width}'h{bits:x}"),
    }
}

/// Prints the expressions of one module.
#[derive(Clone, Copy)]
pub(super) struct VerilogExpressions<'a>(pub &'a Module);

impl VerilogExpressions<'_> {
    pub fn print(self, expr: &Expr) -> String {
        match expr {
            Expr::Constant(constant) => literal(*constant),
            Expr::Slice { net, low, width } => self.slice(*net, *low, *width),
            Expr::Concat(parts) => format!(
                "{{{}}}",
                parts.iter().map(|part| self.print(part)).join(", ")
            ),
            Expr::Repeat(bit, count) => format!("{{{count}{{{}}}}}", self.print(bit)),
            Expr::Not(inner) => match &**inner {
                Expr::Binary(Operator::Equal, left, right) => {
                    format!("{} != {}", self.operand(left), self.operand(right))
                }
                _ => format!("~{}", self.operand(inner)),
            },
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right),
            Expr::Select {
                condition,
                then,
                otherwise,
            } => {
                let rest = match **otherwise {
                    Expr::Select { .. } => self.print(otherwise),
                    _ => self.operand(otherwise),
                };
                format!(
                    "{} ? {} : {rest}",
                    self.operand(condition),
                    self.operand(then)
                )
            }
        }
    }

    /// `if (…) `, unless it always holds.
    pub fn guard(self, enable: &Expr) -> String {
        match enable.as_flag() {
            Some(true) => String::new(),
            _ => format!("if ({}) ", self.print(enable)),
        }
    }

    pub fn operand(self, expr: &Expr) -> String {
        let needs_brackets = match expr {
            Expr::Binary(..) | Expr::Select { .. } => true,
            Expr::Not(inner) => matches!(**inner, Expr::Binary(Operator::Equal, ..)),
            Expr::Constant(constant) => {
                constant.notation == Notation::Signed && constant.signed_value() < 0
            }
            _ => false,
        };
        if needs_brackets {
            format!("({})", self.print(expr))
        } else {
            self.print(expr)
        }
    }

    fn slice(self, net: Net, low: Bits, width: Bits) -> String {
        let name = &self.0.signal(net).name;
        match width {
            _ if width == net.width => name.clone(),
            Bits::ONE => format!("{name}[{low}]"),
            _ => format!("{name}[{}:{low}]", low + width - Bits::ONE),
        }
    }

    fn binary(self, operator: Operator, left: &Expr, right: &Expr) -> String {
        let symbol = match operator {
            Operator::Multiply => return format!("{} * {}", self.signed(left), self.signed(right)),
            Operator::And => "&",
            Operator::Or => "|",
            Operator::Xor => "^",
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Equal => "==",
        };
        let is_associative = matches!(operator, Operator::And | Operator::Or);
        let side = |side: &Expr| match side {
            Expr::Binary(inner, ..) if is_associative && *inner == operator => self.print(side),
            _ => self.operand(side),
        };
        format!("{} {symbol} {}", side(left), side(right))
    }

    fn signed(self, expr: &Expr) -> String {
        format!("$signed({})", self.print(expr))
    }
}
