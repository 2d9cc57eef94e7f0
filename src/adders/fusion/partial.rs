//! A fusion of the first few configurations, its cost, and the graph that it ends as.

use index_vec::{IndexVec, index_vec};

use super::seating::{FusionSeating, SeatId};
use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm};
use crate::model::multiplier::ConfigurationId;

pub(super) const MAX_OPERANDS: usize = 3;

/// Multiplexers come first; adders settle ties.
const MUX_COST: u32 = 64;
const ADDER_COST: u32 = 1;

/// A seat's value at a shift: one input of a multiplexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SeatWord {
    pub seat: SeatId,
    pub shift: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SeatTerm {
    pub word: SeatWord,
    pub negative: bool,
}

/// What one configuration does with a seat.
#[derive(Clone, Copy, Debug)]
pub(super) enum SeatUse {
    Vacant,
    /// An operand without a term is zero.
    Sum([Option<SeatTerm>; MAX_OPERANDS]),
}

/// The different words that each operand of a seat chooses among.
#[derive(Clone, Default)]
pub(super) struct SeatInputs {
    pub words: [Vec<SeatWord>; MAX_OPERANDS],
}

impl SeatInputs {
    /// No configuration uses the seat yet.
    pub fn is_fresh(&self) -> bool {
        self.words.iter().all(Vec::is_empty)
    }

    /// What it costs to let `operand` take `word`. A second operand makes a register an adder.
    pub fn cost_of(&self, operand: usize, word: SeatWord) -> u32 {
        let words = &self.words[operand];
        if words.is_empty() {
            let in_use = self.words.iter().filter(|words| !words.is_empty()).count();
            if in_use == 1 { ADDER_COST } else { 0 }
        } else if words.contains(&word) {
            0
        } else {
            MUX_COST
        }
    }
}

#[derive(Clone)]
pub(super) struct PartialFusion {
    pub cost: u32,
    pub inputs: IndexVec<SeatId, SeatInputs>,
    /// For each configuration, in the order that they joined.
    pub uses: Vec<IndexVec<SeatId, SeatUse>>,
}

impl PartialFusion {
    pub fn empty(seating: &FusionSeating) -> Self {
        Self {
            cost: 0,
            inputs: index_vec![SeatInputs::default(); seating.seats()],
            uses: Vec::new(),
        }
    }

    /// Once all configurations have joined, in this `order`. Unused seats are left out.
    pub fn to_graph(&self, seating: &FusionSeating, order: &[ConfigurationId]) -> AdderGraph {
        let mut graph = AdderGraph::new(seating.inputs(), order.len());
        let mut nodes: IndexVec<SeatId, Option<AdderNodeId>> =
            graph.input_ids().map(Some).collect();
        for seat in seating.inner_seats() {
            let operands: Vec<AdderOperand> = (0..MAX_OPERANDS)
                .filter(|&operand| !self.inputs[seat].words[operand].is_empty())
                .map(|operand| self.operand(seat, operand, order, &nodes))
                .collect();
            let is_used = !operands.is_empty();
            nodes.push(is_used.then(|| graph.push(operands)));
        }
        for seat in seating.output_seats() {
            graph.outputs.push(self.operand(seat, 0, order, &nodes));
        }
        graph
    }

    fn operand(
        &self,
        seat: SeatId,
        operand: usize,
        order: &[ConfigurationId],
        nodes: &IndexVec<SeatId, Option<AdderNodeId>>,
    ) -> AdderOperand {
        let mut choices = AdderOperand::uniform(AdderChoice::Any, order.len());
        for (uses, &configuration) in self.uses.iter().zip(order) {
            if let SeatUse::Sum(terms) = uses[seat] {
                let term = terms[operand].map(|term| graph_term(term, nodes));
                choices[configuration] = term.map_or(AdderChoice::Zero, AdderChoice::Take);
            }
        }
        choices
    }
}

fn graph_term(term: SeatTerm, nodes: &IndexVec<SeatId, Option<AdderNodeId>>) -> AdderTerm {
    AdderTerm {
        source: nodes[term.word.seat].expect("a seat that feeds another holds a node"),
        shift: term.word.shift,
        negative: term.negative,
    }
}
