//! An adder graph as a multiplier, whose `select` may change on every clock.

use itertools::Itertools;

use super::products::{MultiplierClock, MultiplierHardware, Select, numbered, with_outputs};
use crate::device::Family;
use crate::hardware::pipeline::{Pipeline, Word};
use crate::model::adder_graph::AdderGraph;
use crate::netlist::Module;
use crate::units::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProductSign {
    Right,
    /// A product may come out negated, as suits an adder after it.
    Either,
}

pub(crate) fn graph_multiplier(
    graph: &AdderGraph,
    name: &str,
    width: Bits,
    family: &Family,
    sign: ProductSign,
) -> MultiplierHardware {
    let mut module = Module::new(name);
    let clock = module.inputs(MultiplierClock { clock: Bits::ONE }).clock;
    let select = module
        .inputs(Select {
            number: Bits::to_number(graph.configurations),
        })
        .number;
    let ports = (0..graph.inputs)
        .map(|index| module.input_pin(numbered("x", index, graph.inputs), width))
        .collect_vec();

    let mut pipeline = Pipeline::new(module, clock, select, family.slice.lut_inputs);
    // Registered inputs let every select line be a register too.
    let inputs = ports
        .into_iter()
        .map(|port| pipeline.at(Word::new(port, 0), 1))
        .collect_vec();
    let configurations = graph.configuration_ids().map(Some).collect();
    let mut products = pipeline.multiply("x", graph, &inputs, &configurations);
    if sign == ProductSign::Right {
        for product in products.iter_mut().flatten() {
            *product = pipeline.positive(*product);
        }
    }
    with_outputs(pipeline, &products)
}
