//! A module as HDL that an engineer can review: in sections, with its comments, in 100 columns.

mod names;
mod outline;
mod text;
mod verilog;
mod vhdl;

pub(super) use names::added_names;
pub(crate) use verilog::{verilog, verilog_state};
pub(crate) use vhdl::{vhdl, vhdl_port_type};
