//! The seats of a fused graph: the inputs first, then the inner seats, and the outputs last.

use std::iter::repeat_n;
use std::ops::Range;

use index_vec::IndexVec;

use super::single::{FusionStages, SingleGraph};
use crate::ids::id;
use crate::model::adder_graph::AdderGraph;

id! {
    /// Room for a node of the fused graph. A node's sources have earlier seats than it has.
    SeatId
}

pub(super) struct FusionSeating {
    /// The positions of the seats for adders and registers.
    pub inner: Range<usize>,
    pub outputs: usize,
    /// For PAG fusion, the stage of every seat but the outputs'.
    pub stages: Option<IndexVec<SeatId, usize>>,
    /// The operands of an inner seat.
    arity: usize,
}

impl FusionSeating {
    /// Just enough seats for each of `singles`, which were cut out of `union`.
    pub fn new(union: &AdderGraph, singles: &[SingleGraph], stages: FusionStages) -> Self {
        let stages = (stages == FusionStages::Kept).then(|| stages_of_seats(singles));
        let inner_end = match &stages {
            Some(stages) => stages.len(),
            None => most_among(singles, |single| single.inner_nodes().end),
        };
        let operands = union.nodes.iter().map(|node| node.operands.len());
        Self {
            inner: union.inputs..inner_end,
            outputs: union.outputs.len() / singles.len(),
            stages,
            arity: operands.fold(1, usize::max),
        }
    }

    pub fn inputs(&self) -> usize {
        self.inner.start
    }

    pub fn seats(&self) -> usize {
        self.inner.end + self.outputs
    }

    pub fn inner_seats(&self) -> impl Iterator<Item = SeatId> {
        self.inner.clone().map(SeatId::new)
    }

    pub fn output_seats(&self) -> impl Iterator<Item = SeatId> {
        (self.inner.end..self.seats()).map(SeatId::new)
    }

    pub fn operands_of(&self, seat: SeatId) -> usize {
        if seat < self.inner.end { self.arity } else { 1 }
    }
}

/// Each stage is as wide as the configuration that has most nodes in it.
fn stages_of_seats(singles: &[SingleGraph]) -> IndexVec<SeatId, usize> {
    let stages = singles.iter().flat_map(|single| &single.stages);
    let depth = stages.copied().max().unwrap_or(0);
    let width = |stage| most_among(singles, |single| single.nodes_in_stage(stage));
    (0..=depth)
        .flat_map(|stage| repeat_n(stage, width(stage)))
        .collect()
}

fn most_among(singles: &[SingleGraph], count: impl Fn(&SingleGraph) -> usize) -> usize {
    singles.iter().map(count).max().unwrap_or(0)
}
