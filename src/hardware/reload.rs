//! New taps at run time: one packet replaces the current mode's, `h[0]` first. Missing taps become zero,
//! and extra ones are dropped. The filter pauses meanwhile, and then settles as after a switch.

use super::pipeline::Pipeline;
use super::schedule::Schedule;
use super::sequencer::Sequencer;
use crate::bits::unsigned_width;
use crate::ids::ModeId;
use crate::model::Design;
use crate::netlist::{Driver, Expr, Memory, Module, Net, Register};

/// One tap on its way to a lane's memory.
#[derive(Clone, Copy)]
pub(super) struct WritePort {
    pub write: Net,
    pub mode: Net,
    pub lane: Net,
    pub step: Net,
    pub tap: Net,
}

impl WritePort {
    const NAMES: [&str; 5] = [
        "write",
        "write_mode",
        "write_lane",
        "write_step",
        "write_tap",
    ];

    fn new(
        design: &Design,
        schedule: &Schedule,
        mut net: impl FnMut(&str, u32) -> Net,
    ) -> Option<Self> {
        let tap = design.filter.reload?;
        let counts = [
            2,
            design.filter.modes.len(),
            design.filter.reloadable_taps().count(),
            schedule.most_steps(),
        ];
        let [write, mode, lane, step] =
            std::array::from_fn(|at| net(Self::NAMES[at], unsigned_width(counts[at] as u64 - 1)));
        Some(Self {
            write,
            mode,
            lane,
            step,
            tap: net(Self::NAMES[4], tap.0),
        })
    }

    /// As ports of `module`, if the design reloads.
    pub fn inputs(module: &mut Module, design: &Design, schedule: &Schedule) -> Option<Self> {
        Self::new(design, schedule, |name, width| module.input(name, width))
    }

    pub fn connections(&self) -> impl Iterator<Item = (&'static str, Expr)> {
        Self::NAMES
            .into_iter()
            .zip([self.write, self.mode, self.lane, self.step, self.tap].map(Net::expr))
    }

    /// The word at `address` of a memory that takes the tap at `place` when `chosen`.
    pub fn memory(
        &self,
        pipeline: &mut Pipeline,
        chosen: Expr,
        place: Expr,
        address: Expr,
        contents: Vec<i128>,
    ) -> Net {
        let (module, clock, write) = (
            &mut pipeline.module,
            pipeline.clock,
            self.write.expr() & chosen,
        );
        if let [only] = contents[..] {
            let initial = only as u64 & (u64::MAX >> (64 - self.tap.width));
            return module.register(
                "tap",
                Register {
                    initial,
                    ..Register::new(clock, self.tap.expr()).when(write)
                },
            );
        }
        let [write_address, read_address] =
            [("place", place), ("address", address)].map(|(name, value)| module.named(name, value));
        let memory = Memory {
            clock,
            write,
            write_address,
            data: self.tap.expr(),
            read_address,
            contents,
            block: false,
        };
        module.add("taps", self.tap.width, Driver::Memory(memory))
    }
}

#[derive(Clone, Copy)]
enum State {
    Idle,
    Draining,
    Taking,
    Filling,
}

pub(super) struct Receiver {
    pub port: WritePort,
    state: Net,
}

impl Receiver {
    pub fn declare(module: &mut Module, design: &Design, schedule: &Schedule) -> Option<Self> {
        let port = WritePort::new(design, schedule, |name, width| module.declare(name, width))?;
        Some(Self {
            port,
            state: module.declare("reload_state", 2),
        })
    }

    pub fn idle(&self) -> Expr {
        self.state.is(State::Idle as u64)
    }

    /// `quiet`: nothing is reading the taps.
    pub fn connect(
        &self,
        module: &mut Module,
        design: &Design,
        schedule: &Schedule,
        sequencer: &Sequencer,
        quiet: Expr,
    ) {
        let (port, reset, capacity) = (
            self.port,
            sequencer.reset.clone(),
            design.filter.reloadable_taps().count() as u64,
        );
        let [valid, data, last] = [("tvalid", 1), ("tdata", port.tap.width), ("tlast", 1)]
            .map(|(name, width)| module.input(&format!("s_axis_reload_{name}"), width));
        let (during, register) = (
            |phase: State| self.state.is(phase as u64),
            |next: Expr| Register::new(sequencer.clock, next),
        );
        let ready = during(State::Taking) & !reset.clone();
        module.output("s_axis_reload_tready", ready.clone());
        let [count, lane, step] = [
            ("taps_taken", unsigned_width(capacity)),
            ("next_lane", port.lane.width),
            ("next_step", port.step.width),
        ]
        .map(|(name, width)| module.declare(name, width));
        let (taken, full) = (
            module.wire("tap_taken", ready & valid.expr()),
            module.wire("taps_full", count.is(capacity)),
        );
        let advances = module.wire(
            "tap_advances",
            (taken.expr() | during(State::Filling)) & !full.expr(),
        );

        // A reset ends a packet that has begun, as `tlast` would.
        let moves = [
            (reset.clone() & count.is(0), State::Idle),
            (
                during(State::Idle) & valid.expr() & !reset.clone(),
                State::Draining,
            ),
            (during(State::Draining) & quiet, State::Taking),
            (
                (taken.expr() & last.expr()) | (during(State::Taking) & reset),
                State::Filling,
            ),
            (during(State::Filling) & full.expr(), State::Idle),
        ];
        module.drive(
            self.state,
            register(Expr::first_of(
                moves.map(|(when, next)| (when, Expr::constant(next as i128, 2))),
                self.state.expr(),
            )),
        );
        let last_steps: Vec<Option<i128>> = (0..design.filter.modes.len())
            .map(|mode| Some(i128::from(schedule.steps(ModeId::new(mode))) - 1))
            .collect();
        let last_step = module.table("last_step", port.mode, step.width, &last_steps);
        let wraps = module.wire("lane_full", advances.expr() & step.expr().equals(last_step));
        module.drive(
            count,
            register(count.plus(1))
                .when(advances.expr())
                .reset_by(self.idle()),
        );
        module.drive(
            step,
            register(step.plus(1))
                .when(advances.expr())
                .reset_by(self.idle() | wraps.expr()),
        );
        module.drive(
            lane,
            register(lane.plus(1))
                .when(wraps.expr())
                .reset_by(self.idle()),
        );

        module.drive(
            port.mode,
            register(sequencer.mode.expr()).when(during(State::Draining)),
        );
        module.drive(
            port.tap,
            register(data.expr()).reset_by(!during(State::Taking)),
        );
        for (net, next) in [(port.write, advances), (port.lane, lane), (port.step, step)] {
            module.drive(net, register(next.expr()));
        }
    }
}
