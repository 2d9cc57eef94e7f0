//! The one typed form of hardware. Knows nothing of filters or of HDL text.

mod cost;
mod expr;
mod module;
mod verilog;
mod vhdl;

pub(crate) use cost::Usage;
pub(crate) use expr::{Expr, Net, Operator};
pub(crate) use module::{Direction, Driver, Instance, Memory, Module, Register, Shifter, Signal};
pub(crate) use verilog::{print as verilog, state};
pub(crate) use vhdl::print as vhdl;
