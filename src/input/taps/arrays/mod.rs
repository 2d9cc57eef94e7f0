//! Array literals of C, Verilog, VHDL, Python, JSON and MATLAB. Every innermost list of numbers is
//! a set.

mod literal;
mod program;
mod scan;
mod syntax;

pub(super) use program::read;
