//! The generic multiplier with a ROM: a chain of rows, each adding the input at one of two shifts,
//! or not. Such a row fits one 6-input LUT a bit. It never needs more rows than radix-4 Booth
//! recoding.

use itertools::Itertools;

use super::csd::lowest_digit;
use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderOperand, AdderTerm};

/// Shifts further apart would widen a row by more than a later row costs.
const MAX_SHIFT_SPREAD: u32 = 6;

/// One constant for each configuration.
pub(super) fn generic_multiplier(constants: &[i64]) -> AdderGraph {
    let mut remainders = constants.to_vec();
    let mut rows = Vec::new();
    while let Some(highest_shift) = highest_shift_of_next_row(&remainders) {
        rows.push(take_row(&mut remainders, highest_shift));
    }
    let mut graph = AdderGraph::new(1, constants.len());
    graph.push_chain(rows);
    graph
}

/// A row takes the two lowest shifts that are left, if they are near. `None` if none is left.
fn highest_shift_of_next_row(remainders: &[i64]) -> Option<u32> {
    let mut shifts = remainders
        .iter()
        .filter(|&&remainder| remainder != 0)
        .map(|remainder| remainder.trailing_zeros())
        .sorted_unstable()
        .dedup();
    let lowest = shifts.next()?;
    match shifts.next() {
        Some(second) if second <= lowest + MAX_SHIFT_SPREAD => Some(second),
        _ => Some(lowest),
    }
}

/// Moves each remainder's lowest digit into a row, if the row reaches it.
fn take_row(remainders: &mut [i64], highest_shift: u32) -> AdderOperand {
    let mut row = AdderOperand::uniform(AdderChoice::Zero, remainders.len());
    for (choice, remainder) in row.choices.iter_mut().zip(remainders) {
        if *remainder != 0 && remainder.trailing_zeros() <= highest_shift {
            let digit = lowest_digit(*remainder);
            *remainder -= digit;
            *choice = AdderChoice::Take(AdderTerm {
                source: AdderGraph::INPUT,
                shift: digit.trailing_zeros().cast_signed(),
                negative: digit < 0,
            });
        }
    }
    row
}
