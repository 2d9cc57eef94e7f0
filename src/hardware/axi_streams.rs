//! The wrapper's streams. The filter cannot be stalled, so its outputs queue, and a sample is taken only
//! while the queue has room for all that is on its way.

use super::axi::Core;
use super::axi_registers::Registers;
use super::schedule::Schedule;
use crate::bits::unsigned_width;
use crate::model::Design;
use crate::netlist::{Driver, Expr, Memory, Module, Net, Register};

pub(super) struct Streams<'a> {
    pub module: &'a mut Module,
    pub design: &'a Design,
    pub core: &'a Core,
    pub latency: u32,
}

impl Streams<'_> {
    fn register(&self, next: Expr) -> Register {
        Register::new(self.core.clock, next).reset_by(self.core.reset.clone())
    }

    /// High from `raised` up to and including the clock of `spent`.
    fn held(&mut self, name: &str, raised: Expr, spent: Expr) -> Expr {
        let waiting = self.module.declare(name, 1);
        let next = self.register((waiting.expr() | raised.clone()) & !spent);
        self.module.drive(waiting, next);
        waiting.expr() | raised
    }

    pub fn connect(&mut self, schedule: &Schedule, registers: &Registers) {
        let (design, pins) = (self.design, &self.core.pins);
        let padded = design.filter.input_width.0.next_multiple_of(8);
        let [valid, data, last] = [
            ("tvalid", 1),
            ("tdata", padded * design.filter.channels),
            ("tlast", 1),
        ]
        .map(|(name, width)| self.module.input(&format!("s_axis_data_{name}"), width));
        let (room, ready) = (
            self.module.declare("room", 1),
            pins["s_axis_data_tready"].expr(),
        );
        let channels = (0..design.filter.channels).rev().map(|channel| {
            data.bits(channel * padded..channel * padded + design.filter.input_width.0)
        });
        self.module
            .drive_wire(pins["s_axis_data_tdata"], Expr::concat(channels));
        self.module
            .drive_wire(pins["s_axis_data_tvalid"], valid.expr() & room.expr());
        self.module
            .drive_wire(registers.dropped, valid.expr() & registers.dropping.expr());
        self.module.output(
            "s_axis_data_tready",
            registers.dropping.expr() | (ready.clone() & room.expr()),
        );
        let accept = self
            .module
            .wire("accept", valid.expr() & ready & room.expr());

        // The marks of a dropped sample pass to the next one that is taken.
        let ends = self.held(
            "end_waiting",
            last.expr() & (accept.expr() | registers.dropped.expr()),
            accept.expr(),
        );
        let gap = self.held("gap_waiting", registers.dropped.expr(), accept.expr());
        let [gap, ends] = self.beside_outputs(accept, registers.mode, gap, ends);
        let phases = design
            .filter
            .modes
            .iter()
            .map(|mode| mode.rate.interpolate)
            .max()
            .unwrap_or(1);
        let in_flight = (self.latency + 2).div_ceil(schedule.shared * schedule.fold) + 2 * phases;
        let word = Expr::concat([
            ends,
            gap,
            pins["m_axis_data_tuser"].expr(),
            pins["m_axis_data_tdata"].expr(),
        ]);
        let head = self.queue(word, room, unsigned_width(in_flight.into()) + 1);

        let (width, all) = (
            design.filter.output_width.0,
            design.filter.output_width.0 * design.filter.channels,
        );
        let extended = |low: u32| {
            [
                head.bit(low + width - 1)
                    .repeat(width.next_multiple_of(8) - width),
                head.bits(low..low + width),
            ]
        };
        self.module.output(
            "m_axis_data_tdata",
            Expr::concat(
                (0..design.filter.channels)
                    .rev()
                    .flat_map(|channel| extended(channel * width)),
            ),
        );
        self.module
            .output("m_axis_data_tuser", head.bits(all..all + 2));
        self.module.output("m_axis_data_tlast", head.bit(all + 2));
    }

    /// A sample's gap marks the first output that it has a part in, and its end the last that it completes.
    fn beside_outputs(&mut self, accept: Net, mode: Net, gap: Expr, ends: Expr) -> [Expr; 2] {
        let later: Vec<Option<i128>> = self
            .design
            .filter
            .modes
            .iter()
            .map(|mode| Some(i128::from(mode.rate.interpolate) - 1))
            .collect();
        let width = unsigned_width(later.iter().flatten().copied().max().unwrap_or(0) as u64);
        let later = self.module.table("later_outputs", mode, width, &later);
        let marks = self
            .module
            .wire("marks", Expr::concat([later, ends, gap, accept.expr()]));
        let marks = self.module.delayed(
            "marks_late",
            self.core.clock,
            marks,
            &Expr::flag(true),
            self.latency,
        );
        // A shift register has no reset, so what it held then is ignored.
        let age = self
            .module
            .declare("clocks_since_reset", unsigned_width(self.latency.into()));
        let next = self
            .register(age.plus(1))
            .when(!age.is(self.latency.into()));
        self.module.drive(age, next);
        let arrives = self
            .module
            .wire("arrives", marks.bit(0) & age.is(self.latency.into()));

        let (emits, left) = (
            self.core.pins["m_axis_data_tvalid"].expr(),
            self.module.declare("outputs_left", width),
        );
        let to_come = self.module.wire(
            "to_come",
            arrives.expr().select(marks.bits(3..3 + width), left.expr()),
        );
        let next = self.register(to_come.plus(-1)).when(emits.clone());
        self.module.drive(left, next);
        let ends = self.held(
            "end_due",
            arrives.expr() & marks.bit(2),
            emits.clone() & to_come.is(0),
        );
        [
            self.held("gap_due", arrives.expr() & marks.bit(1), emits),
            ends & to_come.is(0),
        ]
    }

    /// Returns the oldest word. There is `room` while under half of the 2^`bits` places are taken.
    fn queue(&mut self, word: Expr, room: Net, bits: u32) -> Net {
        let (push, ready) = (
            self.core.pins["m_axis_data_tvalid"].expr(),
            self.module.input("m_axis_data_tready", 1),
        );
        let [write_address, read_address, count] =
            ["queue_end", "queue_start", "queued"].map(|name| self.module.declare(name, bits));
        let pop = self.module.wire("pop", ready.expr() & !count.is(0));
        let change = Expr::concat([pop.expr().repeat(bits - 1), Expr::flag(true)]);
        for (net, next, when) in [
            (write_address, write_address.plus(1), push.clone()),
            (read_address, read_address.plus(1), pop.expr()),
            (count, count.expr() + change, push.clone() ^ pop.expr()),
        ] {
            let next = self.register(next).when(when);
            self.module.drive(net, next);
        }
        self.module.drive_wire(room, !count.bit(bits - 1));
        self.module.output("m_axis_data_tvalid", !count.is(0));
        let memory = Memory {
            clock: self.core.clock,
            write: push,
            write_address,
            data: word.clone(),
            read_address,
            contents: Vec::new(),
            block: false,
        };
        self.module
            .add("queue", word.width(), Driver::Memory(memory))
    }
}
