//! The one form of an adder graph, for a single configuration or several, and its exact evaluation.

use crate::ids::id;

id! {
    /// A node of a graph. The inputs come first, and every node follows its sources.
    NodeId
}

/// ± source · 2^shift. Shifts may be negative where the sum is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    pub source: NodeId,
    pub shift: i32,
    pub negative: bool,
}

/// What an operand is in one configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Choice {
    /// The node is not used in this configuration.
    Any,
    Zero,
    Take(Term),
}

impl Choice {
    pub fn term(self) -> Option<Term> {
        match self {
            Self::Take(term) => Some(term),
            Self::Any | Self::Zero => None,
        }
    }
}

/// One choice for each configuration; where they differ, a multiplexer.
pub(crate) type Operand = Vec<Choice>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Graph {
    pub inputs: usize,
    pub configurations: usize,
    /// Each node's operands: none for an input, one for a register, two or three for an adder.
    pub nodes: Vec<Vec<Operand>>,
    pub outputs: Vec<Operand>,
}

/// The different (source, shift) of an operand.
pub(crate) fn sources(operand: &Operand) -> std::collections::BTreeSet<(NodeId, i32)> {
    operand
        .iter()
        .filter_map(|choice| choice.term())
        .map(|term| (term.source, term.shift))
        .collect()
}

/// For each configuration, the multiple of each input; `None` where it is undefined.
pub(crate) type Factors = Vec<Option<Vec<i128>>>;

impl Graph {
    pub fn new(inputs: usize, configurations: usize) -> Self {
        Self {
            inputs,
            configurations,
            nodes: vec![Vec::new(); inputs],
            outputs: Vec::new(),
        }
    }

    pub fn push(&mut self, operands: Vec<Operand>) -> NodeId {
        self.nodes.push(operands);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Adds an output that is the sum of `rows`, one adder after the other.
    pub(crate) fn chain(&mut self, rows: impl Iterator<Item = Operand>) {
        let count = self.configurations;
        let add = |total: Operand, row: Operand| {
            vec![
                Choice::Take(Term {
                    source: self.push(vec![total, row]),
                    shift: 0,
                    negative: false
                });
                count
            ]
        };
        let total = rows.filter(|row| !sources(row).is_empty()).reduce(add);
        self.outputs
            .push(total.unwrap_or_else(|| vec![Choice::Zero; count]));
    }

    /// Takes in the outputs of a graph with the same inputs. Equal nodes are shared.
    pub(crate) fn absorb(&mut self, other: &Self) {
        let mut renamed: Vec<NodeId> = (0..self.inputs).map(NodeId::new).collect();
        let rename = |operand: &Operand, renamed: &[NodeId]| -> Operand {
            operand
                .iter()
                .map(|choice| {
                    choice.term().map_or(*choice, |term| {
                        Choice::Take(Term {
                            source: renamed[term.source.index()],
                            ..term
                        })
                    })
                })
                .collect()
        };
        for operands in &other.nodes[other.inputs..] {
            let operands: Vec<Operand> = operands
                .iter()
                .map(|operand| rename(operand, &renamed))
                .collect();
            renamed.push(
                self.nodes
                    .iter()
                    .position(|known| *known == operands)
                    .map_or_else(|| self.push(operands), NodeId::new),
            );
        }
        self.outputs
            .extend(other.outputs.iter().map(|output| rename(output, &renamed)));
    }

    /// Every operand with its node, then the outputs with none.
    pub fn operands(&self) -> impl Iterator<Item = (Option<NodeId>, &Operand)> {
        let of_nodes = self.nodes.iter().enumerate().flat_map(|(node, operands)| {
            operands
                .iter()
                .map(move |operand| (Some(NodeId::new(node)), operand))
        });
        of_nodes.chain(self.outputs.iter().map(|output| (None, output)))
    }

    pub fn adders(&self) -> usize {
        self.nodes
            .iter()
            .filter(|operands| operands.len() > 1)
            .count()
    }

    /// As Möller counts: k different inputs are k − 1 multiplexers of 2:1, and zeros and signs are free.
    pub fn muxes(&self) -> usize {
        self.operands()
            .map(|(_, operand)| sources(operand).len().saturating_sub(1))
            .sum()
    }

    /// Every node's factors.
    pub fn evaluate(&self) -> Vec<Factors> {
        let mut factors: Vec<Factors> = Vec::new();
        for (index, operands) in self.nodes.iter().enumerate() {
            let unit = || {
                (0..self.inputs)
                    .map(|input| i128::from(input == index))
                    .collect()
            };
            let value = |config: usize| {
                if index < self.inputs {
                    Some(unit())
                } else {
                    self.sum(operands, config, &factors)
                }
            };
            factors.push((0..self.configurations).map(value).collect());
        }
        factors
    }

    /// `None` unless the sum is whole and all its sources are defined.
    pub fn sum(
        &self,
        operands: &[Operand],
        config: usize,
        factors: &[Factors],
    ) -> Option<Vec<i128>> {
        let terms = operands.iter().filter_map(|operand| operand[config].term());
        let right = terms
            .clone()
            .map(|term| -term.shift)
            .max()
            .unwrap_or(0)
            .max(0);
        let mut total = vec![0_i128; self.inputs];
        for term in terms {
            let scale = 2_i128.checked_pow((term.shift + right) as u32)?
                * if term.negative { -1 } else { 1 };
            for (total, part) in total
                .iter_mut()
                .zip(factors[term.source.index()][config].as_ref()?)
            {
                *total = total.checked_add(part.checked_mul(scale)?)?;
            }
        }
        let defined = operands
            .iter()
            .all(|operand| operand[config] != Choice::Any);
        let whole = right < 100
            && total
                .iter()
                .all(|part| part.trailing_zeros() >= right as u32);
        (defined && whole).then(|| total.into_iter().map(|part| part >> right).collect())
    }

    /// `wanted` is by configuration, output, then input.
    pub fn computes(&self, wanted: &[Vec<Vec<i64>>]) -> bool {
        let factors = self.evaluate();
        let right = |config: usize, output: &Operand, row: &Vec<i64>| {
            self.sum(std::slice::from_ref(output), config, &factors)
                .is_some_and(|sum| sum.into_iter().eq(row.iter().map(|&part| i128::from(part))))
        };
        let all_right = |(config, rows): (usize, &Vec<Vec<i64>>)| {
            rows.len() == self.outputs.len()
                && self
                    .outputs
                    .iter()
                    .zip(rows)
                    .all(|(output, row)| right(config, output, row))
        };
        wanted.len() == self.configurations && wanted.iter().enumerate().all(all_right)
    }
}
