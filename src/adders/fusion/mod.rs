//! Fuses one graph for each configuration into one with multiplexers: Möller's PAG fusion, where a
//! node keeps its pipeline stage, and Tummeltshammer's DAG fusion, where it may go anywhere after
//! its sources.
//!
//! The fused graph is a row of *seats*, each of which holds at most one node of every
//! configuration. Configurations join one by one. A beam keeps the cheapest partial fusions; the
//! exact search keeps all that could still win.

mod embedding;
mod partial;
mod search;
mod seating;
mod single;

pub(crate) use search::FusedGraph;
pub(super) use search::{FusionSearch, fuse};
