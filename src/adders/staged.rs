//! A graph as PAGSuite sees it: every adder, multiplexer and register is a node of a pipeline stage,
//! known by its factor, which is never negative. All outputs are in the last stage.

use std::collections::BTreeMap;

use super::graph::{Factors, sources};
use super::{Choice, Graph, Operand};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Input,
    Adder,
    Register,
    Multiplexer,
    Output,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// Position among the nodes.
    pub source: usize,
    /// By configuration. Only a multiplexer's differ, and are `None` where it chooses another edge.
    pub shifts: Vec<Option<i32>>,
    pub negative: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(crate) struct StagedNode {
    pub kind: Kind,
    pub factors: Factors,
    pub stage: u32,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Staged {
    pub nodes: Vec<StagedNode>,
    known: BTreeMap<(u32, Factors), usize>,
}

fn is_negative(factor: Option<&Vec<i128>>) -> bool {
    factor
        .into_iter()
        .flatten()
        .find(|&&part| part != 0)
        .is_some_and(|&part| part < 0)
}

fn positive(factors: &Factors) -> Factors {
    factors
        .iter()
        .map(|factor| {
            factor.as_ref().map(|parts| {
                parts
                    .iter()
                    .map(|part| {
                        if is_negative(factor.as_ref()) {
                            -part
                        } else {
                            *part
                        }
                    })
                    .collect()
            })
        })
        .collect()
}

impl Staged {
    pub fn new(graph: &Graph) -> Self {
        let (mut staged, factors) = (Self::default(), graph.evaluate());
        let mut placed: Vec<usize> = Vec::new();
        for (operands, own) in graph.nodes.iter().zip(&factors) {
            let mut edges: Vec<Edge> = operands
                .iter()
                .filter_map(|operand| staged.edge(graph, operand, &factors, &placed))
                .collect();
            let stage = edges
                .iter()
                .map(|edge| staged.nodes[edge.source].stage)
                .max();
            for edge in &mut edges {
                edge.source = staged.delayed(edge.source, stage.unwrap_or(0));
                edge.negative
                    .iter_mut()
                    .zip(own)
                    .for_each(|(negative, factor)| *negative ^= is_negative(factor.as_ref()));
            }
            let factors = positive(own);
            placed.push(match &edges[..] {
                [] => staged.push(StagedNode {
                    kind: Kind::Input,
                    factors,
                    stage: 0,
                    edges,
                }),
                // A lone multiplexer is the node itself.
                [only]
                    if staged.nodes[only.source].factors == factors
                        && needs_multiplexer(&operands[0]) =>
                {
                    only.source
                }
                [only] => {
                    let is_register = staged.nodes[only.source].factors == factors;
                    let shifts = only
                        .shifts
                        .iter()
                        .zip(&factors)
                        .map(|(shift, factor)| shift.filter(|_| factor.is_some()))
                        .collect();
                    let edges = vec![Edge {
                        source: only.source,
                        shifts,
                        negative: vec![false; graph.configurations],
                    }];
                    staged.push(StagedNode {
                        kind: if is_register {
                            Kind::Register
                        } else {
                            Kind::Multiplexer
                        },
                        factors,
                        stage: stage.unwrap_or(0) + 1,
                        edges,
                    })
                }
                _ => staged.push(StagedNode {
                    kind: Kind::Adder,
                    factors,
                    stage: stage.unwrap_or(0) + 1,
                    edges,
                }),
            });
        }
        let outputs: Vec<(Edge, &Operand)> = graph
            .outputs
            .iter()
            .filter_map(|output| Some((staged.edge(graph, output, &factors, &placed)?, output)))
            .collect();
        let stage = outputs
            .iter()
            .map(|output| staged.nodes[output.0.source].stage)
            .max()
            .unwrap_or(0);
        for (edge, output) in outputs {
            let edges = vec![Edge {
                source: staged.delayed(edge.source, stage),
                ..edge
            }];
            let factors = (0..graph.configurations)
                .map(|config| graph.sum(std::slice::from_ref(output), config, &factors))
                .collect();
            staged.nodes.push(StagedNode {
                kind: Kind::Output,
                factors,
                stage,
                edges,
            });
        }
        staged
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.nodes.iter().filter(|node| node.kind == kind).count()
    }

    /// Nodes with the same factor and stage cannot be told apart, so they are one.
    fn push(&mut self, node: StagedNode) -> usize {
        *self
            .known
            .entry((node.stage, node.factors.clone()))
            .or_insert_with(|| {
                self.nodes.push(node);
                self.nodes.len() - 1
            })
    }

    fn delayed(&mut self, node: usize, stage: u32) -> usize {
        (self.nodes[node].stage + 1..=stage).fold(node, |source, stage| {
            let factors = self.nodes[source].factors.clone();
            let edges = vec![Edge {
                source,
                shifts: vec![Some(0); factors.len()],
                negative: vec![false; factors.len()],
            }];
            self.push(StagedNode {
                kind: Kind::Register,
                factors,
                stage,
                edges,
            })
        })
    }

    /// The operand as one edge, through a multiplexer if it needs one; `None` if it is always zero.
    fn edge(
        &mut self,
        graph: &Graph,
        operand: &Operand,
        factors: &[Factors],
        placed: &[usize],
    ) -> Option<Edge> {
        let inputs = sources(operand);
        let shift = inputs.iter().map(|input| input.1).min()?;
        let sign = |(config, choice): (usize, &Choice)| {
            choice.term().is_some_and(|term| {
                term.negative != is_negative(factors[term.source.index()][config].as_ref())
            })
        };
        let edge = Edge {
            source: placed[inputs.first()?.0.index()],
            shifts: vec![Some(shift); operand.len()],
            negative: operand.iter().enumerate().map(sign).collect(),
        };
        if !needs_multiplexer(operand) {
            return Some(edge);
        }
        let lowered: Operand = operand
            .iter()
            .map(|choice| {
                choice.term().map_or(*choice, |term| {
                    Choice::Take(super::Term {
                        shift: term.shift - shift,
                        ..term
                    })
                })
            })
            .collect();
        let mut nodes: Vec<_> = inputs.iter().map(|input| input.0).collect();
        nodes.dedup();
        let stage = nodes
            .iter()
            .map(|node| self.nodes[placed[node.index()]].stage)
            .max()?;
        let input = |node: &super::NodeId| Edge {
            source: self.delayed(placed[node.index()], stage),
            shifts: lowered
                .iter()
                .map(|choice| {
                    choice
                        .term()
                        .filter(|term| term.source == *node)
                        .map(|term| term.shift)
                })
                .collect(),
            negative: vec![false; operand.len()],
        };
        let edges = nodes.iter().map(input).collect();
        let own = positive(
            &(0..operand.len())
                .map(|config| graph.sum(std::slice::from_ref(&lowered), config, factors))
                .collect(),
        );
        Some(Edge {
            source: self.push(StagedNode {
                kind: Kind::Multiplexer,
                factors: own,
                stage: stage + 1,
                edges,
            }),
            ..edge
        })
    }
}

/// A zero is a multiplexer that chooses none of its inputs.
fn needs_multiplexer(operand: &Operand) -> bool {
    sources(operand).len() > 1 || operand.contains(&Choice::Zero)
}
