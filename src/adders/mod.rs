//! Multiplication by constants as graphs of shifts and additions. Knows nothing of devices or HDL.

mod csd;
mod factor;
mod graph;
mod rows;
mod rpag;

pub(crate) use csd::weight;
pub(crate) use graph::{Choice, Graph, NodeId, Operand, Term};
pub(crate) use rows::rows;
pub(crate) use rpag::{Rpag, rpag};
