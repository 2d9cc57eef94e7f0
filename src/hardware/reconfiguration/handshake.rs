//! The loader's place when a processor writes the bitstreams: four phases, from any clock.
//! `load_request` rises, `load_done` rises with `load_failed` already settled, and then they fall
//! in the same order.

use super::link::{LoadReply, LoadRequest, OwnClock, synchronised};
use crate::hardware::ports::{ProcessorAnswer, ProcessorCall};
use crate::netlist::{Module, Register};
use crate::units::Bits;

pub(super) fn handshake(name: &str) -> Module {
    let mut module = Module::new(name);
    module.summary = vec![
        "Hands each of the controller's requests to the processor, and waits until it is done."
            .into(),
    ];
    let clock = module.inputs(OwnClock { clock: Bits::ONE }).clock;
    let request = module.inputs(LoadRequest { toggle: Bits::ONE }).toggle;
    let answer = module.inputs(ProcessorAnswer::WIDTHS);

    let done = synchronised(&mut module, clock, answer.done, "load_done");
    let asking = module.declare_flag("asking");
    let answered = module.wire("answered", asking & done);
    let acknowledged =
        module.register("acknowledged", Register::new(clock, request).when(answered));
    let faulty = module.register("faulty", Register::new(clock, answer.failed).when(answered));
    module.drive(
        asking,
        Register::new(clock, !request.expr().equals(acknowledged) & !done),
    );

    module.outputs(ProcessorCall { request: asking });
    module.outputs(LoadReply {
        done: acknowledged,
        fault: faulty,
    });
    module
}
