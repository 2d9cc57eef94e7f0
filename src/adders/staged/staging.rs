//! Turns an adder graph into a staged one: multiplexers become nodes, registers even out the paths,
//! and signs move from the nodes to the edges.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use index_vec::IndexVec;
use itertools::Itertools;

use super::graph::{StagedEdge, StagedGraph, StagedKind, StagedNode, StagedNodeId};
use crate::model::adder_graph::{
    AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm, Factors, Multiples, NodeFactors,
};

impl StagedGraph {
    pub fn new(graph: &AdderGraph) -> Self {
        let factors = graph.evaluate();
        let mut stager = GraphStager {
            graph,
            factors: &factors,
            staged_as: IndexVec::new(),
            nodes: IndexVec::new(),
            known: BTreeMap::new(),
        };
        for (node, own) in graph.nodes.iter().zip(&factors) {
            let staged = stager.add_node(&node.operands, own);
            stager.staged_as.push(staged);
        }
        stager.add_outputs();
        Self {
            nodes: stager.nodes,
        }
    }
}

struct GraphStager<'a> {
    graph: &'a AdderGraph,
    factors: &'a NodeFactors,
    staged_as: IndexVec<AdderNodeId, StagedNodeId>,
    nodes: IndexVec<StagedNodeId, StagedNode>,
    /// By stage and factors.
    known: BTreeMap<(u32, Factors), StagedNodeId>,
}

impl GraphStager<'_> {
    fn add_node(&mut self, operands: &[AdderOperand], signed: &Factors) -> StagedNodeId {
        let mut edges = Vec::new();
        for operand in operands {
            edges.extend(self.edge(operand));
        }
        let source_stage = self.latest_stage(edges.iter().map(|edge| edge.source));
        for edge in &mut edges {
            edge.source = self.delayed(edge.source, source_stage);
            for (negative, factor) in edge.negative.iter_mut().zip(signed) {
                *negative ^= is_negative(factor.as_ref());
            }
        }

        let factors = without_signs(signed.clone());
        let (kind, stage) = match &edges[..] {
            [] => (StagedKind::Input, 0),
            [only] => return self.add_delay(only, &operands[0], factors),
            _ => (StagedKind::Adder, source_stage + 1),
        };
        self.push(StagedNode {
            kind,
            factors,
            stage,
            edges,
        })
    }

    /// A node of one edge: a register or, if it changes the factors, a multiplexer.
    fn add_delay(
        &mut self,
        edge: &StagedEdge,
        operand: &AdderOperand,
        factors: Factors,
    ) -> StagedNodeId {
        let source = &self.nodes[edge.source];
        let kind = if source.factors != factors {
            StagedKind::Multiplexer
        } else if needs_multiplexer(operand) {
            // A lone multiplexer is the node itself.
            return edge.source;
        } else {
            StagedKind::Register
        };
        let shifts = edge.shifts.iter().zip(&factors);
        let shifts = shifts.map(|(shift, factor)| shift.filter(|_| factor.is_some()));
        let edges = vec![StagedEdge::positive(edge.source, shifts)];
        self.push(StagedNode {
            kind,
            factors,
            stage: source.stage + 1,
            edges,
        })
    }

    /// An output that is always zero gets no node.
    fn add_outputs(&mut self) {
        let mut outputs = Vec::new();
        for output in &self.graph.outputs {
            if let Some(edge) = self.edge(output) {
                outputs.push((output, edge));
            }
        }
        let stage = self.latest_stage(outputs.iter().map(|(_, edge)| edge.source));
        for (output, mut edge) in outputs {
            edge.source = self.delayed(edge.source, stage);
            self.nodes.push(StagedNode {
                kind: StagedKind::Output,
                factors: self.graph.factors_of(output, self.factors),
                stage,
                edges: vec![edge],
            });
        }
    }

    /// The operand as one edge, through a multiplexer if it needs one; `None` if it is always zero.
    fn edge(&mut self, operand: &AdderOperand) -> Option<StagedEdge> {
        let lowest = operand.terms().min_by_key(|term| term.shift)?;
        let source = if needs_multiplexer(operand) {
            self.add_multiplexer(&operand.map_terms(|term| AdderTerm {
                shift: term.shift - lowest.shift,
                ..term
            }))
        } else {
            self.staged_as[lowest.source]
        };
        let shifts = repeat_n(Some(lowest.shift), self.graph.configurations);
        let mut edge = StagedEdge::positive(source, shifts);
        for (configuration, choice) in operand.choices.iter_enumerated() {
            if let Some(term) = choice.term() {
                let factor = self.factors[term.source][configuration].as_ref();
                edge.negative[configuration] = term.negative != is_negative(factor);
            }
        }
        Some(edge)
    }

    fn add_multiplexer(&mut self, operand: &AdderOperand) -> StagedNodeId {
        let sources = operand.terms().map(|term| term.source);
        let sources: Vec<AdderNodeId> = sources.sorted().dedup().collect();
        let source_stage = self.latest_stage(sources.iter().map(|&node| self.staged_as[node]));
        let mut edges = Vec::new();
        for source in sources {
            let delayed = self.delayed(self.staged_as[source], source_stage);
            let shifts = operand.choices.iter().map(|choice| match choice {
                AdderChoice::Take(term) if term.source == source => Some(term.shift),
                _ => None,
            });
            edges.push(StagedEdge::positive(delayed, shifts));
        }
        self.push(StagedNode {
            kind: StagedKind::Multiplexer,
            factors: without_signs(self.graph.factors_of(operand, self.factors)),
            stage: source_stage + 1,
            edges,
        })
    }

    fn latest_stage(&self, nodes: impl Iterator<Item = StagedNodeId>) -> u32 {
        nodes.map(|node| self.nodes[node].stage).max().unwrap_or(0)
    }

    /// The node's value in a later stage, through registers.
    fn delayed(&mut self, mut node: StagedNodeId, wanted_stage: u32) -> StagedNodeId {
        for stage in self.nodes[node].stage + 1..=wanted_stage {
            let unshifted = repeat_n(Some(0), self.graph.configurations);
            node = self.push(StagedNode {
                kind: StagedKind::Register,
                factors: self.nodes[node].factors.clone(),
                stage,
                edges: vec![StagedEdge::positive(node, unshifted)],
            });
        }
        node
    }

    /// Nodes with the same factors and stage cannot be told apart, so they are one.
    fn push(&mut self, node: StagedNode) -> StagedNodeId {
        let known = self.known.entry((node.stage, node.factors.clone()));
        *known.or_insert_with(|| self.nodes.push(node))
    }
}

/// A zero is a multiplexer that chooses none of its inputs.
fn needs_multiplexer(operand: &AdderOperand) -> bool {
    operand.words() > 1 || operand.choices.iter().contains(&AdderChoice::Zero)
}

/// The first multiple other than zero decides.
fn is_negative(factor: Option<&Multiples>) -> bool {
    let leading = factor.into_iter().flatten().find(|&&part| part != 0);
    leading.is_some_and(|&part| part < 0)
}

fn without_signs(mut factors: Factors) -> Factors {
    for factor in factors.iter_mut().flatten() {
        if is_negative(Some(factor)) {
            for multiple in factor {
                *multiple = -*multiple;
            }
        }
    }
    factors
}
