//! What a graph multiplies by, worked out exactly from the graph alone, so that a fault in a
//! search's bookkeeping cannot hide here.

use std::slice;

use index_vec::{IndexVec, index_vec};

use super::graph::AdderGraph;
use super::operand::{AdderChoice, AdderNodeId, AdderOperand, AdderTerm};
use crate::error::{Error, Result};
use crate::model::multiplier::{ConfigurationId, MultiplierConstants};

/// No sum is shifted this far to the right, which keeps the arithmetic within 128 bits.
const RIGHT_SHIFT_LIMIT: u32 = 100;

/// A word as so many times each input.
pub(crate) type Multiples = Vec<i128>;

/// What a word is in each configuration; `None` where it is undefined.
pub(crate) type Factors = IndexVec<ConfigurationId, Option<Multiples>>;

pub(crate) type NodeFactors = IndexVec<AdderNodeId, Factors>;

impl AdderGraph {
    pub fn evaluate(&self) -> NodeFactors {
        let inputs = self.input_ids().map(|input| self.factors_of_input(input));
        let mut known: NodeFactors = inputs.collect();
        for (_, node) in self.inner_nodes() {
            known.push(self.factors_of_sum(&node.operands, &known));
        }
        known
    }

    /// The factors of each output.
    pub fn products(&self) -> Vec<Factors> {
        let known = self.evaluate();
        self.outputs
            .iter()
            .map(|output| self.factors_of(output, &known))
            .collect()
    }

    /// An internal error, unless the outputs are the inputs times `constants`.
    pub fn check(&self, constants: &MultiplierConstants) -> Result<()> {
        if self.products() == wanted_products(constants) {
            return Ok(());
        }
        Err(Error::internal(format!(
            "the adder graph does not give the constants {constants}"
        )))
    }

    pub fn factors_of(&self, operand: &AdderOperand, known: &NodeFactors) -> Factors {
        self.factors_of_sum(slice::from_ref(operand), known)
    }

    /// The sum is defined where it is whole and all its sources are defined.
    pub fn factors_of_sum(&self, operands: &[AdderOperand], known: &NodeFactors) -> Factors {
        self.configuration_ids()
            .map(|configuration| self.sum_in(configuration, operands, known))
            .collect()
    }

    fn factors_of_input(&self, input: AdderNodeId) -> Factors {
        let unit = self.input_ids().map(|other| i128::from(other == input));
        index_vec![Some(unit.collect()); self.configurations]
    }

    fn sum_in(
        &self,
        configuration: ConfigurationId,
        operands: &[AdderOperand],
        known: &NodeFactors,
    ) -> Option<Multiples> {
        let choices = operands.iter().map(|operand| operand[configuration]);
        if choices.clone().any(|choice| choice == AdderChoice::Any) {
            return None;
        }
        let terms = choices.filter_map(AdderChoice::term);

        // Terms are summed with enough bits below the point that none is shifted to the right.
        let lowest_shift = terms.clone().map(|term| term.shift).fold(0, i32::min);
        let mut total = vec![0_i128; self.inputs];
        for term in terms {
            let scale = scale_of(term, lowest_shift)?;
            let source = known[term.source][configuration].as_ref()?;
            for (total, multiple) in total.iter_mut().zip(source) {
                *total = total.checked_add(multiple.checked_mul(scale)?)?;
            }
        }
        without_fraction(&total, lowest_shift.unsigned_abs())
    }
}

/// What the term multiplies its source by, in units of 2^`lowest_shift`.
fn scale_of(term: AdderTerm, lowest_shift: i32) -> Option<i128> {
    let magnitude = 2_i128.checked_pow(term.shift.abs_diff(lowest_shift))?;
    Some(if term.negative { -magnitude } else { magnitude })
}

/// `None` unless the bits below the point are all zero.
fn without_fraction(total: &[i128], fraction_bits: u32) -> Option<Multiples> {
    let is_whole = |part: &i128| part.trailing_zeros() >= fraction_bits;
    if fraction_bits >= RIGHT_SHIFT_LIMIT || !total.iter().all(is_whole) {
        return None;
    }
    Some(total.iter().map(|part| part >> fraction_bits).collect())
}

fn wanted_products(constants: &MultiplierConstants) -> Vec<Factors> {
    let widened = |row: &[i64]| Some(row.iter().copied().map(i128::from).collect());
    constants
        .by_output()
        .map(|rows| rows.map(widened).collect())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    /// 3x · 2^`shift` + x · 2^`shift`.
    fn four_times_shifted(shift: i32) -> AdderGraph {
        let take = |source, shift| {
            let term = AdderTerm {
                shift,
                ..AdderTerm::plain(source)
            };
            AdderOperand::uniform(AdderChoice::Take(term), 1)
        };
        let input = AdderGraph::INPUT;
        let mut graph = AdderGraph::new(1, 1);
        let three = graph.push(vec![take(input, 1), take(input, 0)]);
        graph.push_chain([take(three, shift), take(input, shift)]);
        graph
    }

    #[test]
    fn a_sum_may_be_shifted_right_only_while_it_stays_whole() {
        let product = |shift| four_times_shifted(shift).products().remove(0).raw;
        assert_eq!(product(1), [Some(vec![8])]);
        assert_eq!(product(-2), [Some(vec![1])]);
        assert_eq!(product(-3), [None]);
    }

    #[test]
    fn a_graph_for_other_constants_is_an_internal_error() {
        let graph = four_times_shifted(0);
        graph.check(&MultiplierConstants::switched(&[4])).unwrap();
        for wrong in [
            MultiplierConstants::switched(&[5]),
            MultiplierConstants::switched(&[4, 4]),
            MultiplierConstants::side_by_side(&[4, 4]),
        ] {
            let error = graph.check(&wrong).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Internal, "{wrong}");
        }
    }
}
