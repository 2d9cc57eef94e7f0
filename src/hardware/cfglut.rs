//! The CFGLUT5 primitive: a LUT whose 32 bits shift in at run time, top bit first. `O5` reads the lower
//! half by four address pins, and `O6` all of it by five.

use crate::netlist::{Expr, Instance, Module, Net};

pub(crate) const CFGLUT: &str = "CFGLUT5";

/// Returns `O5`, `O6` and `CDO`. With an `address` of four bits, lowest first, `O6` reads the upper half.
pub(super) fn cfglut(
    module: &mut Module,
    clock: Net,
    enable: Expr,
    data: Expr,
    address: impl Iterator<Item = Expr>,
    contents: u32,
) -> [Net; 3] {
    let instance = Instance {
        module: CFGLUT.into(),
        name: format!("table{}", module.instances.len()),
        contents: Some(contents),
        ..Instance::default()
    };
    let address = ["I0", "I1", "I2", "I3", "I4"]
        .into_iter()
        .zip(address.chain([Expr::flag(true)]));
    let pins = ["O5", "O6", "CDO"];
    let inputs = [("CLK", clock.expr()), ("CE", enable), ("CDI", data)]
        .into_iter()
        .chain(address)
        .collect();
    let outputs = module.place(instance, inputs, pins.map(|pin| (pin, 1)));
    pins.map(|pin| outputs[pin])
}
