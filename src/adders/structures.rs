//! Demirsoy's measure of a graph: rows of LUTs, one LUT for each bit of a word.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNode, AdderOperand};

/// Each adder with the multiplexer that fits in it, and the rows of every other multiplexer.
pub(crate) fn count_structures(graph: &AdderGraph, lut_inputs: u32) -> usize {
    let nodes = graph.nodes.iter().map(|node| node_rows(node, lut_inputs));
    let outputs = graph.outputs.iter();
    let outputs = outputs.map(|output| rows_alone(output, lut_inputs));
    nodes.chain(outputs).sum::<u32>() as usize
}

/// The rows that choose one of so many words. A 6-input LUT is a 4:1 multiplexer and a 4-input one
/// 2:1, so each row adds three words fewer than it has inputs.
pub(super) fn multiplexer_rows(words: u32, lut_inputs: u32) -> u32 {
    words.saturating_sub(1).div_ceil(lut_inputs - 3)
}

/// The lines that select one of so many choices.
pub(super) fn select_lines(choices: u32) -> u32 {
    choices.next_power_of_two().ilog2()
}

/// Whether an adder's LUTs can take a multiplexer. One of their inputs is the other operand.
pub(super) fn fits_in_adder(words: u32, select_lines: u32, lut_inputs: u32) -> bool {
    words + select_lines < lut_inputs
}

fn node_rows(node: &AdderNode, lut_inputs: u32) -> u32 {
    let alone = |operand| rows_alone(operand, lut_inputs);
    let in_adder = |operand| rows_beside_adder(operand, lut_inputs);
    let adders = node.operands.len().saturating_sub(1) as u32;
    let multiplexers = match &node.operands[..] {
        [left, right] => u32::min(alone(left) + in_adder(right), in_adder(left) + alone(right)),
        operands => operands.iter().map(alone).sum(),
    };
    adders + multiplexers
}

/// With no adder to switch it, a sign that changes takes a row too.
fn rows_alone(operand: &AdderOperand, lut_inputs: u32) -> u32 {
    let changes_sign = !operand.terms().map(|term| term.negative).all_equal();
    multiplexer_rows(operand.words() as u32, lut_inputs) + u32::from(changes_sign)
}

fn rows_beside_adder(operand: &AdderOperand, lut_inputs: u32) -> u32 {
    let mut choices: BTreeSet<AdderChoice> = operand.choices.iter().copied().collect();
    choices.remove(&AdderChoice::Any);
    let words = operand.words() as u32;
    if fits_in_adder(words, select_lines(choices.len() as u32), lut_inputs) {
        0
    } else {
        multiplexer_rows(words, lut_inputs)
    }
}
