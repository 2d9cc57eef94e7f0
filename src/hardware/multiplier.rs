//! One constant multiplier as a module of its own: `y<n>` follows `x<n>` and `select` by the latency.

use super::pipeline::{Pipeline, Word};
use crate::bits::{range_width, unsigned_width};
use crate::device::Family;
use crate::model::adder_graph::Graph;
use crate::netlist::{Expr, Module};

/// `x`, or `x0`, `x1` and so on.
pub(super) fn numbered(name: &str, index: usize, count: usize) -> String {
    if count == 1 {
        name.to_owned()
    } else {
        format!("{name}{index}")
    }
}

impl Pipeline {
    /// Brings the products to one stage, at least the first, and returns it.
    pub(super) fn output_products(&mut self, products: Vec<Option<Word>>) -> u32 {
        let stage = products
            .iter()
            .flatten()
            .map(|word| word.stage)
            .max()
            .unwrap_or(0)
            .max(1);
        for (index, product) in products.iter().enumerate() {
            let value = product.map(|word| self.at(word, stage)).map(|word| {
                word.bits(
                    0..range_width(
                        Word {
                            negated: false,
                            ..word
                        }
                        .range_in(0),
                    ) as i32,
                )
            });
            self.module.output(
                &numbered("y", index, products.len()),
                value.unwrap_or(Expr::constant(0, 2)),
            );
        }
        stage
    }
}

/// The module and its latency. Without `signed`, a product may come out negated, as suits an adder after it.
pub(crate) fn multiplier(
    graph: &Graph,
    name: &str,
    width: u32,
    family: &Family,
    signed: bool,
) -> (Module, u32) {
    let mut module = Module::new(name);
    let (clock, select) = (
        module.input("clk", 1),
        module.input("select", unsigned_width(graph.configurations as u64 - 1)),
    );
    let inputs: Vec<Word> = (0..graph.inputs)
        .map(|index| Word::new(module.input(&numbered("x", index, graph.inputs), width), 0))
        .collect();
    let mut pipeline = Pipeline::new(module, clock, select, family.slice.lut_inputs);
    // Registered inputs let every select line be a register too.
    let inputs: Vec<Word> = inputs
        .into_iter()
        .map(|word| pipeline.at(word, 1))
        .collect();
    let products = pipeline.multiply(
        graph,
        &inputs,
        &(0..graph.configurations).map(Some).collect::<Vec<_>>(),
    );
    let products = products
        .into_iter()
        .map(|product| {
            product.map(|word| {
                if signed {
                    pipeline.positive(word)
                } else {
                    word
                }
            })
        })
        .collect();
    let latency = pipeline.output_products(products);
    (pipeline.module, latency)
}
