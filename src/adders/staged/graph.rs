//! Staged graphs, and what they count.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use crate::ids::id;
use crate::model::adder_graph::Factors;
use crate::model::multiplier::ConfigurationId;

id! {
    /// A node of a staged graph. Every node follows its sources.
    StagedNodeId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StagedKind {
    Input,
    Adder,
    Register,
    Multiplexer,
    Output,
}

#[derive(Clone, Debug)]
pub(crate) struct StagedEdge {
    pub source: StagedNodeId,
    /// Only a multiplexer's differ, and are `None` where it chooses another edge.
    pub shifts: IndexVec<ConfigurationId, Option<i32>>,
    pub negative: IndexVec<ConfigurationId, bool>,
}

impl StagedEdge {
    /// An edge that never negates.
    pub(super) fn positive(
        source: StagedNodeId,
        shifts: impl IntoIterator<Item = Option<i32>>,
    ) -> Self {
        let shifts: IndexVec<ConfigurationId, Option<i32>> = shifts.into_iter().collect();
        Self {
            source,
            negative: shifts.iter().map(|_| false).collect(),
            shifts,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct StagedNode {
    pub kind: StagedKind,
    pub factors: Factors,
    pub stage: u32,
    pub edges: Vec<StagedEdge>,
}

impl StagedNode {
    /// How many different sources and shifts it takes.
    fn words(&self) -> usize {
        let mut words = BTreeSet::new();
        for edge in &self.edges {
            let shifts = edge.shifts.iter().flatten();
            words.extend(shifts.map(|shift| (edge.source, shift)));
        }
        words.len()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct StagedGraph {
    pub nodes: IndexVec<StagedNodeId, StagedNode>,
}

impl StagedGraph {
    pub fn count(&self, kind: StagedKind) -> usize {
        self.nodes_of(kind).count()
    }

    /// A multiplexer of k words counts as k − 1 of 2:1.
    pub fn muxes(&self) -> usize {
        self.nodes_of(StagedKind::Multiplexer)
            .map(|node| node.words().saturating_sub(1))
            .sum()
    }

    fn nodes_of(&self, kind: StagedKind) -> impl Iterator<Item = &StagedNode> {
        self.nodes.iter().filter(move |node| node.kind == kind)
    }
}
