//! Adder graphs: how they are put together, and what they count.

use index_vec::{IndexVec, index_vec};

use super::operand::{AdderChoice, AdderNodeId, AdderOperand, AdderTerm};
use crate::model::multiplier::ConfigurationId;

/// The sum of its operands: none for an input, one for a register, two or three for an adder.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct AdderNode {
    pub operands: Vec<AdderOperand>,
}

impl AdderNode {
    pub fn is_adder(&self) -> bool {
        self.operands.len() > 1
    }
}

/// Multiplies its inputs by constants, with shifts and additions alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AdderGraph {
    /// How many of the first nodes are inputs.
    pub inputs: usize,
    pub configurations: usize,
    pub nodes: IndexVec<AdderNodeId, AdderNode>,
    pub outputs: Vec<AdderOperand>,
}

impl AdderGraph {
    /// The first input, which most graphs have alone.
    pub const INPUT: AdderNodeId = AdderNodeId::from_raw_unchecked(0);

    /// A graph of nothing but inputs.
    pub fn new(inputs: usize, configurations: usize) -> Self {
        Self {
            inputs,
            configurations,
            nodes: index_vec![AdderNode::default(); inputs],
            outputs: Vec::new(),
        }
    }

    pub fn configuration_ids(&self) -> impl Iterator<Item = ConfigurationId> + Clone + use<> {
        ConfigurationId::up_to(self.configurations)
    }

    pub fn input_ids(&self) -> impl Iterator<Item = AdderNodeId> + use<> {
        (0..self.inputs).map(AdderNodeId::new)
    }

    /// The adders and registers, each after its sources.
    pub fn inner_nodes(&self) -> impl DoubleEndedIterator<Item = (AdderNodeId, &AdderNode)> {
        self.nodes.iter_enumerated().skip(self.inputs)
    }

    /// Every operand with the node that it feeds, then the outputs with none.
    pub fn operands(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Option<AdderNodeId>, &AdderOperand)> {
        let of_nodes = self.inner_nodes().flat_map(|(id, node)| {
            let operands = node.operands.iter();
            operands.map(move |operand| (Some(id), operand))
        });
        let of_outputs = self.outputs.iter().map(|output| (None, output));
        of_nodes.chain(of_outputs)
    }

    /// As [`Self::operands`].
    pub fn operands_mut(
        &mut self,
    ) -> impl Iterator<Item = (Option<AdderNodeId>, &mut AdderOperand)> {
        let of_nodes = self.nodes.iter_mut_enumerated().flat_map(|(id, node)| {
            let operands = node.operands.iter_mut();
            operands.map(move |operand| (Some(id), operand))
        });
        let of_outputs = self.outputs.iter_mut().map(|output| (None, output));
        of_nodes.chain(of_outputs)
    }

    pub fn push(&mut self, operands: Vec<AdderOperand>) -> AdderNodeId {
        self.nodes.push(AdderNode { operands })
    }

    /// The operand that is `node` in every configuration.
    pub fn always(&self, node: AdderNodeId) -> AdderOperand {
        let choice = AdderChoice::Take(AdderTerm::plain(node));
        AdderOperand::uniform(choice, self.configurations)
    }

    /// Adds an output that is the sum of `rows`, one adder after the other.
    pub fn push_chain(&mut self, rows: impl IntoIterator<Item = AdderOperand>) {
        let mut rows = rows.into_iter().filter(|row| row.words() > 0);
        let zero = || AdderOperand::uniform(AdderChoice::Zero, self.configurations);
        let mut total = rows.next().unwrap_or_else(zero);
        for row in rows {
            let adder = self.push(vec![total, row]);
            total = self.always(adder);
        }
        self.outputs.push(total);
    }

    /// Takes in the outputs of a graph with the same inputs. Equal nodes are shared.
    pub fn absorb(&mut self, other: &Self) {
        let mut ours: IndexVec<AdderNodeId, AdderNodeId> = self.input_ids().collect();
        for (_, node) in other.inner_nodes() {
            let operands = renamed(&node.operands, &ours);
            let equal = self.nodes.position(|known| known.operands == operands);
            ours.push(equal.unwrap_or_else(|| self.push(operands)));
        }
        self.outputs.extend(renamed(&other.outputs, &ours));
    }

    pub fn adders(&self) -> usize {
        self.nodes.iter().filter(|node| node.is_adder()).count()
    }

    /// As Möller counts: k different words are k − 1 multiplexers of 2:1, and zeros and signs are
    /// free.
    pub fn muxes(&self) -> usize {
        self.operands()
            .map(|(_, operand)| operand.words().saturating_sub(1))
            .sum()
    }
}

fn renamed(
    operands: &[AdderOperand],
    new_ids: &IndexVec<AdderNodeId, AdderNodeId>,
) -> Vec<AdderOperand> {
    let rename = |term: AdderTerm| AdderTerm {
        source: new_ids[term.source],
        ..term
    };
    operands
        .iter()
        .map(|operand| operand.map_terms(rename))
        .collect()
}
