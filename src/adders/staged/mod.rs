//! A graph as PAGSuite sees it: every adder, multiplexer and register is a node of a pipeline
//! stage, known by its factor, which is never negative. All outputs are in the last stage.

mod graph;
mod staging;

pub(crate) use graph::{StagedEdge, StagedGraph, StagedKind, StagedNode};
