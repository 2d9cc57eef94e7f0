//! The one form of an adder graph, for a single configuration or several, and its exact evaluation.

mod evaluation;
mod graph;
mod operand;

pub(crate) use evaluation::{Factors, Multiples, NodeFactors};
pub(crate) use graph::{AdderGraph, AdderNode};
pub(crate) use operand::{AdderChoice, AdderNodeId, AdderOperand, AdderTerm};
