//! VHDL-93, which is also valid VHDL-2008. Inside a module, every signal is `unsigned`.

mod declarations;
mod expressions;
mod file;
mod statements;

pub(crate) use file::{vhdl, vhdl_port_type};
