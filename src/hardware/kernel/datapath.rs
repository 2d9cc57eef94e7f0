//! A timed kernel as a pipeline. Every clock moves it on; a state changes only as a call passes.

use std::collections::HashMap;

use index_vec::IndexVec;

use super::names::{SignalNames, labels};
use crate::hardware::pipeline::Delays;
use crate::kernel::lower::KernelTiming;
use crate::kernel::{Kernel, KernelPort, KernelState, Op, ValueId};
use crate::netlist::{Expr, Holds, Lookup, Module, Net, Pin, Pins, Register, pins};
use crate::units::Bits;

/// A multiplier's operands have a sign and at least one other bit.
const NARROWEST_FACTOR: Bits = Bits(2);

pins! {
    struct Call {
        clock = "aclk",
        running = "aresetn",
        offered = "s_valid",
    }
}
pins! {
    struct CallReadiness { ready = "s_ready" }
}
pins! {
    struct ResultFlag { valid = "m_valid" }
}

pub(crate) struct KernelHardware {
    pub module: Module,
    /// Clocks from a call to its results.
    pub latency: u32,
    /// In the order of the kernel's inputs.
    pub input_ports: Vec<String>,
    pub output_ports: Vec<String>,
}

pub(crate) fn kernel_hardware(
    kernel: &Kernel,
    timing: &KernelTiming,
    name: &str,
) -> KernelHardware {
    let mut datapath = KernelDatapath::new(kernel, timing, name);
    // Ports are named first, so that no signal takes a name of theirs.
    let input_ports = datapath.names.ports("in", &kernel.inputs.raw);
    let output_ports = datapath.names.ports("out", &kernel.outputs);
    for (input, port_name) in kernel.inputs.iter().zip(&input_ports) {
        datapath.add_input(input, port_name);
    }
    datapath.add_logic();

    let stages = kernel.outputs.iter().map(|port| timing.stages[port.value]);
    let output_stage = stages.max().unwrap_or(0);
    let has_results = datapath.valid_at(output_stage);
    datapath.module.stage(output_stage, "the results");
    datapath.module.outputs(ResultFlag { valid: has_results });
    for (output, port_name) in kernel.outputs.iter().zip(&output_ports) {
        let value = datapath.bits(output.value, output_stage, Bits::ZERO, output.ty.bits);
        datapath.module.stage(output_stage, "the results");
        datapath.module.output_pin(Pin::new(port_name), value);
    }

    // Inputs are registered, so stage 0 lies one clock after the ports.
    let latency = output_stage + 1;
    let mut module = datapath.module.pruned();
    module.summary = vec![format!(
        "One call for each s_valid with s_ready; its results come with m_valid, {latency} clocks \
         later."
    )];
    KernelHardware {
        module,
        latency,
        input_ports,
        output_ports,
    }
}

/// High when `interval` clocks have passed since the last call.
fn pace(module: &mut Module, clock: Net, offered: Net, interval: u32) -> Expr {
    if interval == 1 {
        return Expr::flag(true);
    }
    let longest_wait = interval - 1;
    let wait = module.declare("clocks_to_wait", Bits::to_count(longest_wait));
    let restart = Expr::constant(longest_wait, wait.width);
    let next = wait.is(0).select(restart, wait.plus(-1));
    let counts = offered | !wait.is(0);
    module.drive(wait, Register::new(clock, next).when(counts));
    wait.is(0)
}

struct KernelDatapath<'a> {
    kernel: &'a Kernel,
    timing: &'a KernelTiming,
    module: Module,
    clock: Net,
    delays: Delays,
    names: SignalNames,
    labels: IndexVec<ValueId, String>,
    /// Each value's low bits, at its own stage. Constants have none.
    nets: HashMap<ValueId, Net>,
    /// For each stage, whether a call is there.
    valid: Vec<Net>,
    reset: Expr,
}

impl<'a> KernelDatapath<'a> {
    /// With the handshake, and nothing else.
    fn new(kernel: &'a Kernel, timing: &'a KernelTiming, name: &str) -> Self {
        let mut module = Module::new(name);
        module.section("Taking calls");
        let Call {
            clock,
            running,
            offered,
        } = module.inputs(Call::from_fn(|_| Bits::ONE));
        let reset = !running;
        let ready = pace(&mut module, clock, offered, timing.interval) & running;
        module.outputs(CallReadiness {
            ready: ready.clone(),
        });

        let last_stage = timing.stages.iter().copied().max().unwrap_or(0);
        let mut has_call = module.wire("accepted", offered & ready);
        let mut valid = Vec::new();
        for stage in 0..=last_stage {
            module.stage(stage, "the call");
            let register = Register::new(clock, has_call).reset_by(reset.clone());
            has_call = module.register(&format!("valid_stage{stage}"), register);
            valid.push(has_call);
        }
        Self {
            kernel,
            timing,
            module,
            clock,
            delays: Delays::new(clock),
            names: SignalNames::default(),
            labels: labels(kernel, timing),
            nets: HashMap::new(),
            valid,
            reset,
        }
    }

    fn valid_at(&self, stage: u32) -> Expr {
        self.valid[stage as usize].expr()
    }

    fn register(&mut self, name: &str, stage: u32, role: &'static str, next: Expr) -> Net {
        self.module.stage(stage, role);
        self.module.register(name, Register::new(self.clock, next))
    }

    /// For a signal that plays some part in making `value`.
    fn name(&mut self, value: ValueId, part: &str) -> String {
        self.names.signal(&format!("{}_{part}", self.labels[value]))
    }

    fn add_input(&mut self, input: &KernelPort, port_name: &str) {
        let port = self.module.input_pin(Pin::new(port_name), input.ty.bits);
        let used = port.low(self.kernel[input.value].width);
        let name = self.name(input.value, "given");
        let given = self.register(&name, 0, "inputs", used);
        self.nets.insert(input.value, given);
    }

    /// States are read before the operations that make their next values, and driven after them.
    fn add_logic(&mut self) {
        for state in &self.kernel.states {
            self.declare_state(state);
        }
        for (value, operation) in self.kernel.operations.iter_enumerated() {
            if !operation.operands().is_empty() {
                self.add_operation(value);
            }
        }
        for state in &self.kernel.states {
            self.drive_state(state);
        }
    }

    fn declare_state(&mut self, state: &KernelState) {
        let name = self.name(state.value, "state");
        let width = self.kernel[state.value].width;
        let net = self.module.declare(&name, width);
        self.nets.insert(state.value, net);
    }

    fn drive_state(&mut self, state: &KernelState) {
        let net = self.nets[&state.value];
        let width = self.kernel[state.value].width;
        let read_stage = self.timing.stages[state.value];
        let write_stage = read_stage.max(self.timing.stages[state.next]);
        let next = self.bits(state.next, write_stage, Bits::ZERO, width);
        let is_written = self.valid_at(write_stage);
        self.module.stage(write_stage, "state");
        let register = Register::new(self.clock, next.clone())
            .when(is_written.clone())
            .reset_by(self.reset.clone())
            .starting_at(state.initial);
        if write_stage - read_stage < self.timing.interval {
            self.module.drive(net, register);
        } else {
            // The next call may need the value in the very clock in which it is stored.
            let name = self.name(state.value, "stored");
            let stored = self.module.register(&name, register);
            let newest = is_written.select(next, stored);
            self.module.drive(net, newest);
        }
    }

    fn add_operation(&mut self, value: ValueId) {
        let width = self.kernel[value].width;
        let stage = self.timing.stages[value];
        let result = self.result(value);
        let name = self.names.signal(&self.labels[value]);
        let is_wiring = self.timing.start_of(self.kernel, value) == stage;
        let net = if is_wiring {
            self.module.stage(stage, "wiring");
            self.module.named(&name, result)
        } else if result.width() == width {
            self.register(&name, stage, "operations", result)
        } else {
            // A product is as wide as its factors make it.
            let full_name = self.name(value, "full");
            let full = self.register(&full_name, stage, "products", result);
            self.module.named(&name, full.resized(width))
        };
        self.nets.insert(value, net);
    }

    /// The logic of an operation, without its last register.
    fn result(&mut self, value: ValueId) -> Expr {
        let operation = &self.kernel[value];
        let operands = operation.operands();
        let width = operation.width;
        let stage = self.timing.start_of(self.kernel, value);
        let compared = self.signed_width(operands);
        let mut operand =
            |position: usize, bits| self.bits(operands[position], stage, Bits::ZERO, bits);
        match operation.op {
            Op::Add => operand(0, width) + operand(1, width),
            Op::Subtract => operand(0, width) - operand(1, width),
            Op::And => operand(0, width) & operand(1, width),
            Op::Or => operand(0, width) | operand(1, width),
            Op::Xor => operand(0, width) ^ operand(1, width),
            Op::Equal => operand(0, compared).equals(operand(1, compared)),
            Op::Select => operand(0, Bits::ONE).select(operand(1, width), operand(2, width)),
            Op::Wrap(_) => operand(0, width),
            Op::ShiftLeft(distance) if distance >= width => Expr::zeros(width),
            Op::ShiftLeft(distance) => {
                Expr::concat([operand(0, width - distance), Expr::zeros(distance)])
            }
            Op::ShiftRight(distance) => self.bits(operands[0], stage, distance, width),
            Op::Less => {
                let margin = operand(0, compared + Bits::ONE) - operand(1, compared + Bits::ONE);
                let name = self.name(value, "margin");
                self.module.stage(stage + 1, "operations");
                self.module.wire(&name, margin).top_bit()
            }
            Op::Multiply => {
                let left = self.factor(operands[0], stage);
                left.times(self.factor(operands[1], stage))
            }
            Op::Table(table) => self.look_up(value, stage, &self.kernel.tables[table]),
            Op::Constant | Op::Input(_) | Op::State(_) => unreachable!("these have no logic"),
        }
    }

    /// In the DSP block's input register, unless it is a constant.
    fn factor(&mut self, value: ValueId, stage: u32) -> Expr {
        let width = self.signed_width(&[value]).max(NARROWEST_FACTOR);
        let bits = self.bits(value, stage, Bits::ZERO, width);
        if self.kernel[value].is_constant() {
            return bits;
        }
        let name = self.name(value, "factor");
        self.register(&name, stage + 1, "factors", bits).expr()
    }

    fn look_up(&mut self, value: ValueId, stage: u32, entries: &[i128]) -> Expr {
        let operation = &self.kernel[value];
        let address_width = Bits::to_number(entries.len());
        let address = self.bits(operation.operands()[0], stage, Bits::ZERO, address_width);
        let address_name = self.name(value, "address");
        let table_name = self.name(value, "table");
        let holds = if operation.held().signed {
            Holds::Signed
        } else {
            Holds::Unsigned
        };
        let lookup = Lookup::full(operation.width, entries.iter().copied()).holding(holds);
        self.module.stage(stage + 1, "tables");
        let address = self.module.named(&address_name, address);
        self.module.look_up(&table_name, address, lookup)
    }

    /// `width` bits from `low` of a value at `stage`, extended as its sign has it.
    fn bits(&mut self, value: ValueId, stage: u32, low: Bits, width: Bits) -> Expr {
        let operation = &self.kernel[value];
        if let Some(constant) = operation.constant() {
            let sign_position = Bits(i128::BITS - 1);
            let part = constant >> low.min(sign_position);
            return if part < 0 {
                Expr::signed(part, width)
            } else {
                Expr::constant(part, width)
            };
        }
        let own_stage = self.timing.stages[value];
        let net = self
            .delays
            .carry(&mut self.module, self.nets[&value], own_stage, stage);
        let end = low + width;
        if operation.held().signed {
            return net.signed_bits(low.offset()..end.offset());
        }
        let present = end.min(net.width).saturating_sub(low);
        Expr::concat([Expr::zeros(width - present), net.slice(low, present)])
    }

    /// Holds any of `values` with a sign.
    fn signed_width(&self, values: &[ValueId]) -> Bits {
        let mut widest = Bits::ONE;
        for &value in values {
            let whole = self.kernel[value].range.width();
            let held = self.kernel[value].held().range().width();
            widest = widest.max(whole.min(held));
        }
        widest
    }
}
