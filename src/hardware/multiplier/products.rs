//! The ports that all multipliers have.

use crate::hardware::pipeline::{Pipeline, Word};
use crate::netlist::{Expr, Module, Pin, pins};
use crate::units::Bits;

/// Of an output whose constants are all zero.
const ZERO_WIDTH: Bits = Bits(2);

pins! {
    pub(super) struct MultiplierClock { clock = "clk" }
}
pins! {
    /// The configuration.
    pub(super) struct Select { number = "select" }
}

pub(crate) struct MultiplierHardware {
    /// Not yet pruned, since most are only weighed.
    pub netlist: Module,
    pub latency: u32,
    /// That new constants take to load, if they do.
    pub load_clocks: Option<u32>,
}

/// `x`, or `x0`, `x1` and so on.
pub(super) fn numbered(name: &str, index: usize, count: usize) -> Pin {
    if count == 1 {
        Pin::new(name)
    } else {
        Pin::new(&format!("{name}{index}"))
    }
}

/// Brings the products to one stage, at least the first, and makes them the outputs.
pub(super) fn with_outputs(
    mut pipeline: Pipeline,
    products: &[Option<Word>],
) -> MultiplierHardware {
    let latency = products
        .iter()
        .flatten()
        .map(|word| word.stage)
        .fold(1, u32::max);
    for (index, product) in products.iter().enumerate() {
        let value = product.map_or(Expr::zeros(ZERO_WIDTH), |word| {
            let word = pipeline.at(word, latency);
            word.resized(word.without_sign().range_in(0).width())
        });
        pipeline.module.stage(latency, "the products");
        pipeline
            .module
            .output_pin(numbered("y", index, products.len()), value);
    }
    MultiplierHardware {
        netlist: pipeline.module,
        latency,
        load_clocks: None,
    }
}
