//! The layers of a block, each one basic structure, and the graph that they make.

use itertools::iproduct;

use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm};
use crate::units::Bits;

/// ± (the layer before, or else the input) · 2^shift.
#[derive(Clone, Copy)]
pub(super) struct LayerTerm {
    pub of_layer_before: bool,
    pub shift: Bits,
    pub negative: bool,
}

pub(super) fn all_terms(highest_shift: Bits) -> Vec<LayerTerm> {
    iproduct!(0..=highest_shift.0, [false, true], [false, true])
        .map(|(shift, of_layer_before, negative)| LayerTerm {
            of_layer_before,
            shift: Bits(shift),
            negative,
        })
        .collect()
}

/// What a layer's switched input is in one configuration.
#[derive(Clone, Copy)]
pub(super) enum SwitchedInput {
    /// The configuration does not use the layer.
    Unused,
    Zero,
    Term(LayerTerm),
}

/// One basic structure.
#[derive(Clone)]
pub(super) struct RembLayer {
    pub common: LayerTerm,
    /// By configuration.
    pub switched: Vec<SwitchedInput>,
    /// The power of two that all the constants before it had in common.
    pub scale: Bits,
}

impl RembLayer {
    /// The switched input is left out if it is never more than zero.
    fn operands(&self, before: AdderNodeId) -> Vec<AdderOperand> {
        let common = self.switched.iter().map(|input| match input {
            SwitchedInput::Unused => AdderChoice::Any,
            _ => self.take(self.common, before),
        });
        let switched = self.switched.iter().map(|input| match *input {
            SwitchedInput::Unused => AdderChoice::Any,
            SwitchedInput::Zero => AdderChoice::Zero,
            SwitchedInput::Term(term) => self.take(term, before),
        });
        let switched: AdderOperand = switched.collect();
        match switched.words() {
            0 => vec![common.collect()],
            _ => vec![common.collect(), switched],
        }
    }

    fn take(&self, term: LayerTerm, before: AdderNodeId) -> AdderChoice {
        let source = if term.of_layer_before {
            before
        } else {
            AdderGraph::INPUT
        };
        let scale = if term.of_layer_before {
            self.scale
        } else {
            Bits::ZERO
        };
        AdderChoice::Take(AdderTerm {
            source,
            shift: (term.shift + scale).0.cast_signed(),
            negative: term.negative,
        })
    }
}

/// `layers` run from the output backwards.
pub(super) fn to_graph(layers: &[RembLayer], configurations: usize) -> AdderGraph {
    let mut graph = AdderGraph::new(1, configurations);
    let mut before = AdderGraph::INPUT;
    for layer in layers.iter().rev() {
        before = graph.push(layer.operands(before));
    }
    graph.outputs.push(graph.always(before));
    graph
}
