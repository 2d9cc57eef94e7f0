//! Adder graphs as hardware: forwards for a multiplier, and backwards for a sum of products.

use super::pipeline::{Pipeline, Word};
use super::selection::{Pick, Selection};
use crate::bits::{hull, scaled};
use crate::model::adder_graph::{Choice, Graph, Operand};

impl Pipeline {
    /// The graph's outputs, `None` for one that is always zero. `configs` has each slot's configuration.
    pub fn multiply(
        &mut self,
        graph: &Graph,
        inputs: &[Word],
        configs: &[Option<usize>],
    ) -> Vec<Option<Word>> {
        let factors = graph.evaluate();
        let select = |operand: &Operand, words: &[Option<Word>]| {
            let pick = |config: &Option<usize>| match config
                .map_or(Choice::Any, |config| operand[config])
            {
                Choice::Any => Pick::Any,
                Choice::Zero => Pick::Zero,
                Choice::Take(term) => words[term.source.index()].map_or(Pick::Zero, |word| {
                    Pick::Take(word.times(term.shift, term.negative))
                }),
            };
            Selection(configs.iter().map(pick).collect())
        };
        // Terms that partly cancel need fewer bits than their ranges added up.
        let range_of = |factor: &Vec<i128>| {
            let parts = factor
                .iter()
                .zip(inputs)
                .map(|(&factor, input)| scaled(input.range_in(0), factor));
            parts.fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        let mut words: Vec<Option<Word>> = inputs.iter().copied().map(Some).collect();
        for (operands, factors) in graph.nodes.iter().zip(&factors).skip(graph.inputs) {
            let mut word = match &operands[..] {
                [a, b, ..] => self.add_selected(&select(a, &words), &select(b, &words)),
                _ => self.choose(&select(&operands[0], &words)),
            };
            for third in operands.iter().skip(2) {
                word = self.add_selected(
                    &Selection(vec![word.map_or(Pick::Zero, Pick::Take); configs.len()]),
                    &select(third, &words),
                );
            }
            let range = factors.iter().flatten().map(range_of).fold((0, 0), hull);
            words.push(word.map(|word| self.narrowed(word, range)));
        }
        graph
            .outputs
            .iter()
            .map(|output| self.choose(&select(output, &words)))
            .collect()
    }

    /// Σ constant · input, given a graph that multiplies one input by all the constants. Reversing every
    /// edge turns its forks into adders and its adders into forks, so the sharing carries over.
    pub fn sum_of_products(
        &mut self,
        graph: &Graph,
        inputs: &[Word],
        positive: bool,
    ) -> Option<Word> {
        let mut arriving: Vec<Vec<Word>> = vec![Vec::new(); graph.nodes.len()];
        let send = |arriving: &mut Vec<Vec<Word>>, operand: &Operand, word: Word| {
            operand[0].term().inspect(|term| {
                arriving[term.source.index()].push(word.times(term.shift, term.negative))
            });
        };
        graph
            .outputs
            .iter()
            .zip(inputs)
            .for_each(|(output, &input)| send(&mut arriving, output, input));
        for (node, operands) in graph.nodes.iter().enumerate().skip(1).rev() {
            let words = std::mem::take(&mut arriving[node]);
            // A register only passes its terms on; the tree that they join balances them.
            let words = if operands.len() == 1 {
                words
            } else {
                self.sum(words, false).into_iter().collect()
            };
            for (operand, word) in operands
                .iter()
                .flat_map(|operand| words.iter().map(move |&word| (operand, word)))
            {
                send(&mut arriving, operand, word);
            }
        }
        self.sum(arriving.swap_remove(0), positive)
    }
}
