//! Constants as people type them, and adder graphs in PAGSuite's syntax.

mod constants;
mod limits;
mod pagsuite;

pub(crate) use constants::parse_constants;
pub(crate) use pagsuite::parse_graph;
