//! SHIM: use `shared_multiplier` and `switched_multiplier`.

use super::{SwitchedSearch, shared_multiplier, switched_multiplier};
use crate::model::adder_graph::AdderGraph;
use crate::units::Bits;

#[expect(dead_code)]
pub(crate) struct Rpag {
    pub input_width: u32,
    pub register_cost: f64,
    pub arity: u32,
    pub rounds: usize,
    pub seed: u64,
}

pub(crate) fn rpag(rows: &[Vec<i64>], options: Rpag) -> AdderGraph {
    shared_multiplier(&rows.concat(), Bits(options.input_width)).unwrap()
}

pub(crate) fn lane_multiplier(
    constants: &[i64],
    lut_inputs: u32,
    searches: bool,
    luts: &dyn Fn(&AdderGraph) -> u64,
) -> AdderGraph {
    let search = [SwitchedSearch::None, SwitchedSearch::Fusions][usize::from(searches)];
    switched_multiplier(constants, search, lut_inputs, luts).unwrap()
}

pub(crate) fn remb_multiplier(
    constants: &[i64],
    lut_inputs: u32,
    searches: bool,
    luts: &dyn Fn(&AdderGraph) -> u64,
) -> AdderGraph {
    let search = [SwitchedSearch::None, SwitchedSearch::FusionsAndRemb][usize::from(searches)];
    switched_multiplier(constants, search, lut_inputs, luts).unwrap()
}
