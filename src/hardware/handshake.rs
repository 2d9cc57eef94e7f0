//! The loader's place when a processor writes the bitstreams: four phases, from any clock. `load_request`
//! rises, `load_done` rises with `load_failed` already settled, and then they fall in the same order.

use super::controller::synchronised;
use crate::netlist::{Module, Register};

pub(super) fn handshake(name: &str) -> Module {
    let mut module = Module::new(name);
    module.summary = vec![
        "Hands each of the controller's requests to the processor, and waits until it is done."
            .into(),
    ];
    let [clock, request, load_done, load_failed] =
        ["clk", "request", "load_done", "load_failed"].map(|name| module.input(name, 1));
    let done = synchronised(&mut module, clock, load_done, "load_done");
    let [asking, acknowledged] = ["asking", "acknowledged"].map(|name| module.declare(name, 1));
    let answered = module.wire("answered", asking.expr() & done.expr());
    module.drive(
        asking,
        Register::new(
            clock,
            !request.expr().equals(acknowledged.expr()) & !done.expr(),
        ),
    );
    module.drive(
        acknowledged,
        Register::new(clock, request.expr()).when(answered.expr()),
    );
    let faulty = module.register(
        "faulty",
        Register::new(clock, load_failed.expr()).when(answered.expr()),
    );
    for (name, net) in [
        ("load_request", asking),
        ("done", acknowledged),
        ("fault", faulty),
    ] {
        module.output(name, net.expr());
    }
    module
}
