//! Adder graphs in PAGSuite's syntax. Every node must really have the factor that it states.

mod reader;
mod syntax;

pub(crate) use reader::parse_graph;
