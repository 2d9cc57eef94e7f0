//! The generic multiplier with a ROM: a chain of rows, each adding the input at one of two shifts, or not.
//! Such a row fits one 6-input LUT a bit. It never needs more rows than radix-4 Booth recoding.

use super::csd::lowest_digit;
use super::{Choice, Graph, NodeId, Operand, Term};

/// One constant for each configuration.
pub(super) fn rows(constants: &[i64]) -> Graph {
    let mut graph = Graph::new(1, constants.len());
    let mut left = constants.to_vec();
    let mut rows = Vec::new();
    while left.iter().any(|&value| value != 0) {
        let mut lowest: Vec<u32> = left
            .iter()
            .filter(|&&value| value != 0)
            .map(|value| value.trailing_zeros())
            .collect();
        lowest.sort_unstable();
        lowest.dedup();
        // A far shift would widen the row by more than a later row costs.
        let reach = lowest
            .get(1)
            .copied()
            .filter(|&second| second <= lowest[0] + 6)
            .unwrap_or(lowest[0]);
        let take = |value: &mut i64| {
            if *value == 0 || value.trailing_zeros() > reach {
                return Choice::Zero;
            }
            let digit = lowest_digit(*value);
            *value -= digit;
            Choice::Take(Term {
                source: NodeId::new(0),
                shift: digit.trailing_zeros() as i32,
                negative: digit < 0,
            })
        };
        let row: Operand = left.iter_mut().map(take).collect();
        rows.push(row);
    }
    graph.chain(rows.into_iter());
    graph
}
