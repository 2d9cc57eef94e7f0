//! One configuration's own graph, cut out of the graph for all of them.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use crate::model::adder_graph::{AdderGraph, AdderNodeId, AdderOperand, AdderTerm};

/// Whether a node is bound to its pipeline stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FusionStages {
    Kept,
    /// Registers are left out.
    Ignored,
}

/// Its nodes are the inputs, the inner nodes, and then the outputs, with at most one term each.
pub(super) struct SingleGraph {
    pub terms: IndexVec<AdderNodeId, Vec<AdderTerm>>,
    /// Of every node but the outputs.
    pub stages: IndexVec<AdderNodeId, usize>,
    inputs: usize,
}

impl SingleGraph {
    /// The part of `union` that `outputs` need.
    pub fn extract(union: &AdderGraph, outputs: &[AdderOperand], stages: FusionStages) -> Self {
        let mut copier = NodeCopier {
            union,
            stages,
            copies: index_vec![None; union.nodes.len()],
            single: Self {
                terms: index_vec![Vec::new(); union.inputs],
                stages: index_vec![0; union.inputs],
                inputs: union.inputs,
            },
        };
        for input in union.input_ids() {
            copier.copies[input] = Some(input);
        }
        let mut output_terms = Vec::new();
        for output in outputs {
            output_terms.push(copier.copy_terms(std::slice::from_ref(output)));
        }
        copier.single.terms.extend(output_terms);
        copier.single
    }

    /// The positions of the adders and registers.
    pub fn inner_nodes(&self) -> Range<usize> {
        self.inputs..self.stages.len()
    }

    pub fn nodes_in_stage(&self, stage: usize) -> usize {
        self.stages.iter().filter(|&&own| own == stage).count()
    }
}

struct NodeCopier<'a> {
    union: &'a AdderGraph,
    stages: FusionStages,
    /// For each node of `union`, its copy so far.
    copies: IndexVec<AdderNodeId, Option<AdderNodeId>>,
    single: SingleGraph,
}

impl NodeCopier<'_> {
    fn copy_terms(&mut self, operands: &[AdderOperand]) -> Vec<AdderTerm> {
        let mut terms: Vec<AdderTerm> = operands.iter().flat_map(AdderOperand::terms).collect();
        for term in &mut terms {
            term.source = self.copy_node(term.source);
        }
        terms
    }

    fn copy_node(&mut self, node: AdderNodeId) -> AdderNodeId {
        if let Some(copy) = self.copies[node] {
            return copy;
        }
        let terms = self.copy_terms(&self.union.nodes[node].operands);
        let first_source = terms[0].source;
        let is_register = terms.len() == 1;
        let copy = if is_register && self.stages == FusionStages::Ignored {
            first_source
        } else {
            let stage = self.single.stages[first_source] + 1;
            self.single.stages.push(stage);
            self.single.terms.push(terms)
        };
        self.copies[node] = Some(copy);
        copy
    }
}
