//! Multiplication by constants as graphs of shifts and additions. Knows nothing of devices or HDL;
//! LUT costs arrive as a function.

mod based_rows;
mod csd;
mod factor;
mod fusion;
mod methods;
mod remb;
mod rows;
mod rpag;
mod shifts;
mod staged;
#[cfg(test)]
mod tests;

use crate::model::adder_graph::{self as graph, Choice, Graph, NodeId, Operand, Term};
pub(crate) use csd::weight;
pub(crate) use methods::{Designer, lane_multiplier, remb_multiplier, structures};
pub(crate) use rpag::{Rpag, rpag};
pub(crate) use staged::{Kind, Staged, StagedNode};
