//! A scheduled kernel as a pipeline. Every clock moves it on; a state changes only as a call passes.

use std::collections::{BTreeSet, HashMap};

use super::pipeline::Pipeline;
use crate::bits::{range_width, unsigned_width};
use crate::kernel::{IntType, Kernel, Op, Port, Timing, Value, latency};
use crate::netlist::{Expr, Module, Net, Register};

pub(crate) struct KernelHardware {
    pub module: Module,
    pub latency: u32,
    /// Port names, for the kernel's inputs and then its outputs.
    pub ports: Vec<String>,
}

struct Datapath<'a> {
    kernel: &'a Kernel,
    timing: &'a Timing,
    pipeline: Pipeline,
    /// By node: its low bits at its own stage. Constants have none.
    nets: HashMap<Value, Net>,
    /// By stage: a call is there.
    valid: Vec<Net>,
    reset: Expr,
}

/// Names that differ only in case or punctuation get a number.
fn port_names(kernel: &Kernel) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let name = |(side, port): (&str, &Port)| {
        let words: Vec<&str> = port
            .name
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let plain = format!("{side}_{}", words.join("_"));
        let numbered = (2..).map(|number| format!("{plain}_v{number}"));
        [plain.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| taken.insert(name.to_lowercase()))
            .unwrap_or_default()
    };
    kernel
        .inputs
        .iter()
        .map(|port| ("in", port))
        .chain(kernel.outputs.iter().map(|port| ("out", port)))
        .map(name)
        .collect()
}

pub(crate) fn kernel_hardware(
    kernel: &Kernel,
    timing: &Timing,
    name: &str,
    lut_inputs: u32,
) -> KernelHardware {
    let (mut module, ports) = (Module::new(name), port_names(kernel));
    let [clock, running, offered] =
        ["aclk", "aresetn", "s_valid"].map(|name| module.input(name, 1));
    let ready = pace(&mut module, clock, offered, timing.interval) & running.expr();
    module.output("s_ready", ready.clone());
    let mut valid = vec![module.wire("accepted", offered.expr() & ready)];
    // Inputs are registered, so stage 0 lies one clock after the ports.
    let last = kernel
        .outputs
        .iter()
        .map(|output| timing.stages[output.value.index()])
        .max()
        .unwrap_or(0);
    for stage in 0..=timing.stages.iter().copied().max().unwrap_or(0) as usize {
        valid.push(module.register(
            "valid",
            Register::new(clock, valid[stage].expr()).reset_by(!running.expr()),
        ));
    }
    let mut nets = HashMap::new();
    for (input, name) in kernel.inputs.iter().zip(&ports) {
        let port = module.input(name, input.ty.bits);
        nets.insert(
            input.value,
            module.register(
                "given",
                Register::new(clock, port.bits(0..kernel.graph[input.value].width)),
            ),
        );
    }
    let pipeline = Pipeline::new(module, clock, offered, lut_inputs);
    let mut datapath = Datapath {
        kernel,
        timing,
        pipeline,
        nets,
        valid: valid.split_off(1),
        reset: !running.expr(),
    };
    datapath.build();
    datapath
        .pipeline
        .module
        .output("m_valid", datapath.valid[last as usize].expr());
    for (output, name) in kernel.outputs.iter().zip(&ports[kernel.inputs.len()..]) {
        let value = datapath.bits(output.value, last, 0, output.ty.bits);
        datapath.pipeline.module.output(name, value);
    }
    KernelHardware {
        module: datapath.pipeline.module,
        latency: last + 1,
        ports,
    }
}

/// High when `interval` clocks have passed since the last call.
fn pace(module: &mut Module, clock: Net, offered: Net, interval: u32) -> Expr {
    if interval == 1 {
        return Expr::flag(true);
    }
    let wait = module.declare("clocks_to_wait", unsigned_width(u64::from(interval - 1)));
    let next = wait.is(0).select(
        Expr::constant((interval - 1).into(), wait.width),
        wait.plus(-1),
    );
    module.drive(
        wait,
        Register::new(clock, next).when(offered.expr() | !wait.is(0)),
    );
    wait.is(0)
}

impl Datapath<'_> {
    fn stage(&self, value: Value) -> u32 {
        self.timing.stages[value.index()]
    }

    /// `width` bits from `low` of a value at `stage`, extended as its sign has it.
    fn bits(&mut self, value: Value, stage: u32, low: u32, width: u32) -> Expr {
        let node = &self.kernel.graph[value];
        if let Some(constant) = node.constant() {
            return Expr::constant(constant >> low.min(127), width);
        }
        let net = self
            .pipeline
            .delay(self.nets[&value], stage - self.stage(value));
        if node.held().signed {
            return net.signed_bits(low as i32..(low + width) as i32);
        }
        Expr::concat([net.bits(low.min(net.width)..(low + width).min(net.width))]).widened(width)
    }

    /// Holds any of `values` with a sign.
    fn signed_width(&self, values: &[Value]) -> u32 {
        let width = |value: &Value| {
            let node = &self.kernel.graph[*value];
            range_width(node.range).min(range_width(IntType::range(node.held())))
        };
        values.iter().map(width).max().unwrap_or(1)
    }

    fn build(&mut self) {
        for state in &self.kernel.states {
            self.nets.insert(
                state.value,
                self.pipeline
                    .module
                    .declare("state", self.kernel.graph[state.value].width),
            );
        }
        for (value, node) in self
            .kernel
            .nodes()
            .filter(|node| !node.1.operands().is_empty())
        {
            let (name, result) = self.operation(value);
            let net = if latency(node.op) == 0 {
                self.pipeline.module.named(name, result)
            } else {
                self.pipeline.register(name, result)
            };
            let low_bits = if net.width >= node.width {
                net.bits(0..node.width)
            } else {
                net.signed_bits(0..node.width as i32)
            };
            self.nets
                .insert(value, self.pipeline.module.named("low_bits", low_bits));
        }
        for state in &self.kernel.states {
            let (net, read) = (self.nets[&state.value], self.stage(state.value));
            let written = read.max(self.stage(state.next));
            let (next, passing) = (
                self.bits(state.next, written, 0, net.width),
                self.valid[written as usize].expr(),
            );
            let initial = IntType {
                bits: net.width,
                signed: false,
            }
            .wrap(state.initial) as u64;
            let register = Register {
                initial,
                ..Register::new(self.pipeline.clock, next.clone())
                    .when(passing.clone())
                    .reset_by(self.reset.clone())
            };
            if written - read < self.timing.interval {
                self.pipeline.module.drive(net, register);
            } else {
                // The next call may need the value in the very clock in which it is stored.
                let stored = self.pipeline.module.register("stored", register);
                self.pipeline
                    .module
                    .drive_wire(net, passing.select(next, stored.expr()));
            }
        }
    }

    fn operation(&mut self, value: Value) -> (&'static str, Expr) {
        let (kernel, node) = (self.kernel, &self.kernel.graph[value]);
        let (operands, width, stage) = (
            node.operands(),
            node.width,
            self.stage(value) - latency(node.op),
        );
        let compared = self.signed_width(operands);
        let mut operand = |at: usize, width: u32| self.bits(operands[at], stage, 0, width);
        match node.op {
            Op::Add => ("sum", operand(0, width) + operand(1, width)),
            Op::Subtract => ("difference", operand(0, width) - operand(1, width)),
            Op::And => ("both", operand(0, width) & operand(1, width)),
            Op::Or => ("either", operand(0, width) | operand(1, width)),
            Op::Xor => ("flipped", operand(0, width) ^ operand(1, width)),
            Op::Equal => ("equal", operand(0, compared).equals(operand(1, compared))),
            Op::Select => (
                "chosen",
                operand(0, 1).select(operand(1, width), operand(2, width)),
            ),
            Op::ShiftLeft(by) if by >= width => ("raised", Expr::constant(0, width)),
            Op::ShiftLeft(by) => (
                "raised",
                Expr::concat([operand(0, width - by), Expr::constant(0, by)]),
            ),
            Op::ShiftRight(by) => ("lowered", self.bits(operands[0], stage, by, width)),
            Op::Less => {
                let difference = operand(0, compared + 1) - operand(1, compared + 1);
                (
                    "less",
                    self.pipeline
                        .module
                        .wire("margin", difference)
                        .bit(compared),
                )
            }
            Op::Multiply => {
                let [a, b] = [0, 1].map(|at| {
                    let bits = self.bits(
                        operands[at],
                        stage,
                        0,
                        self.signed_width(&operands[at..=at]).max(2),
                    );
                    if matches!(bits, Expr::Constant { .. }) {
                        bits
                    } else {
                        self.pipeline.register("factor", bits).expr()
                    }
                });
                ("product", a.times(b))
            }
            Op::Table(index) => {
                let entries: Vec<Option<i128>> =
                    kernel.tables[index].iter().copied().map(Some).collect();
                let address = operand(0, unsigned_width(entries.len() as u64 - 1));
                let address = self.pipeline.module.named("address", address);
                (
                    "entry",
                    self.pipeline
                        .module
                        .table("looked_up", address, width, &entries),
                )
            }
            Op::Wrap(_) | Op::Constant | Op::Input(_) | Op::State(_) => {
                ("low_bits", operand(0, width))
            }
        }
    }
}
