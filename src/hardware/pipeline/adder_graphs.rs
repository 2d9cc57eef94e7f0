//! Adder graphs as hardware: forwards for a multiplier, and backwards for a sum of products.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;

use super::builder::Pipeline;
use super::formula::number_in_name;
use super::selection::{Pick, Selection};
use super::word::Word;
use crate::filter::schedule::BySlot;
use crate::model::adder_graph::{
    AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm, Factors, Multiples,
};
use crate::model::multiplier::ConfigurationId;
use crate::units::ValueRange;

const MOST_FACTORS_IN_A_NAME: usize = 2;
const MOST_FACTORS_IN_A_COMMENT: usize = 8;

fn scaled_by(word: Word, term: AdderTerm) -> Word {
    word.negated_if(term.negative) << term.shift
}

/// A multiplier under construction.
struct Forwards<'a> {
    /// Its signals' names begin with this.
    name: &'a str,
    inputs: &'a [Word],
    configurations: &'a BySlot<Option<ConfigurationId>>,
    /// `None` for a node that is always zero.
    words: IndexVec<AdderNodeId, Option<Word>>,
}

impl Forwards<'_> {
    fn selection(&self, operand: &AdderOperand) -> Selection {
        let pick = |configuration: &Option<ConfigurationId>| match configuration
            .map(|configuration| operand[configuration])
        {
            None | Some(AdderChoice::Any) => Pick::Any,
            Some(AdderChoice::Zero) => Pick::Zero,
            Some(AdderChoice::Take(term)) => {
                Pick::of_sum(self.words[term.source]).map(|word| scaled_by(word, term))
            }
        };
        self.configurations.iter().map(pick).collect()
    }

    fn node(&self, pipeline: &mut Pipeline, name: &str, operands: &[AdderOperand]) -> Option<Word> {
        const ROLE: &str = "multipliers";
        let selections: Vec<Selection> = operands
            .iter()
            .map(|operand| self.selection(operand))
            .collect();
        match &selections[..] {
            [] => None,
            [only] => pipeline.choose(name, only),
            [first, second] => pipeline.add_selected(name, ROLE, first, second),
            [first, second, third, ..] => {
                let two = pipeline.add_selected(&format!("{name}_two"), ROLE, first, second);
                let two = self
                    .configurations
                    .iter()
                    .map(|_| Pick::of_sum(two))
                    .collect();
                pipeline.add_selected(name, ROLE, &two, third)
            }
        }
    }

    /// Terms that partly cancel need fewer bits than their ranges added up.
    fn range_of(&self, factors: &Factors) -> ValueRange {
        let in_configuration = |multiples: &Multiples| {
            let terms = self.inputs.iter().zip(multiples);
            terms
                .map(|(input, &multiple)| input.range_in(0).scaled(multiple))
                .sum()
        };
        factors
            .iter()
            .flatten()
            .map(in_configuration)
            .fold(ValueRange::ZERO, ValueRange::hull)
    }

    fn is_new(&self, word: Word) -> bool {
        self.words
            .iter()
            .flatten()
            .all(|known| known.net != word.net)
    }

    /// Says what a node's register multiplies a single input by, in its name and its comment.
    fn describe(&self, pipeline: &mut Pipeline, word: Word, factors: &Factors) {
        let [input] = self.inputs else { return };
        // The word's shift and sign are not in the register, nor are the input's.
        let shift = word.shift - input.shift;
        let sign = if word.negated == input.negated { 1 } else { -1 };
        let held = |multiples: &Multiples| sign * (multiples[0] << (-shift).max(0) >> shift.max(0));
        let held: Vec<i128> = factors.iter().flatten().map(held).unique().collect();

        let mut listed = held.iter().take(MOST_FACTORS_IN_A_COMMENT).join(" or ");
        if held.len() > MOST_FACTORS_IN_A_COMMENT {
            listed += " or ...";
        }
        let old_name = pipeline.local_name(word.net);
        let comment = format!(
            "{old_name}: {} times {listed}",
            pipeline.local_name(input.net)
        );
        pipeline.module.comment(word.net, comment);
        let named = held
            .iter()
            .take(MOST_FACTORS_IN_A_NAME)
            .map(|&factor| number_in_name(factor))
            .join("_or_");
        let more = if held.len() > MOST_FACTORS_IN_A_NAME {
            "_etc"
        } else {
            ""
        };
        let name = pipeline.prefixed(&format!("{}_times_{named}{more}", self.name));
        if !pipeline.module.is_taken(&name) {
            pipeline.module.rename(word.net, &name);
        }
    }
}

impl Pipeline {
    /// The graph's outputs, with `None` for one that is always zero.
    pub fn multiply(
        &mut self,
        name: &str,
        graph: &AdderGraph,
        inputs: &[Word],
        configurations: &BySlot<Option<ConfigurationId>>,
    ) -> Vec<Option<Word>> {
        let factors = graph.evaluate();
        let mut built = Forwards {
            name,
            inputs,
            configurations,
            words: inputs.iter().copied().map(Some).collect(),
        };
        for (id, node) in graph.inner_nodes() {
            let word = built.node(self, &format!("{name}_adder{}", id.index()), &node.operands);
            let narrowed = word.map(|word| {
                if built.is_new(word) {
                    built.describe(self, word, &factors[id]);
                }
                self.narrowed(word, built.range_of(&factors[id]))
            });
            built.words.push(narrowed);
        }
        let mut products = Vec::new();
        for (number, output) in graph.outputs.iter().enumerate() {
            let number = if graph.outputs.len() > 1 {
                number.to_string()
            } else {
                String::new()
            };
            products
                .push(self.choose(&format!("{name}_product{number}"), &built.selection(output)));
        }
        products
    }

    /// Σ constant · operand, given a graph that multiplies one input by all the constants.
    /// Reversing every edge turns its forks into adders and its adders into forks, so the sharing
    /// carries over.
    pub fn sum_of_products(&mut self, graph: &AdderGraph, operands: &[Word]) -> Option<Word> {
        let mut arriving = Backwards(index_vec![Vec::new(); graph.nodes.len()]);
        for (output, &operand) in graph.outputs.iter().zip(operands) {
            arriving.send(output, operand);
        }
        for (id, node) in graph.inner_nodes().rev() {
            let mut words = arriving.take(id);
            // A register only passes its terms on; the tree that they join balances them.
            if node.is_adder() {
                words = self.sum(words).into_iter().collect();
            }
            for (edge, word) in node.operands.iter().cartesian_product(words) {
                arriving.send(edge, word);
            }
        }
        self.positive_sum(arriving.take(AdderGraph::INPUT))
    }
}

/// The words that have reached each node of a reversed graph.
struct Backwards(IndexVec<AdderNodeId, Vec<Word>>);

impl Backwards {
    fn send(&mut self, edge: &AdderOperand, word: Word) {
        if let Some(term) = edge.only_choice().term() {
            self.0[term.source].push(scaled_by(word, term));
        }
    }

    fn take(&mut self, node: AdderNodeId) -> Vec<Word> {
        std::mem::take(&mut self.0[node])
    }
}
