//! What the wrapper's registers mean. `docs/axi.md` has the same for users.

use strum::VariantArray;

use super::core::Core;
use super::lite::LiteSlave;
use super::loads::add_load_registers;
use super::register_map::AxiRegister;
use crate::hardware::ports::{AXI_WIDTH, NUMBER_WIDTH};
use crate::hardware::stage::is_mode;
use crate::model::{Design, Interface, OnSwitch};
use crate::netlist::{Expr, Module, Net, Register};
use crate::units::Bits;

/// Of a number, so many bits are checked in one LUT.
const PIECE: Bits = Bits(6);

/// What the registers tell the streams, and the streams the registers.
pub(super) struct StreamControl {
    /// The last that the core had taken before the previous clock.
    pub mode: Net,
    /// It took one on the clock before.
    pub took_mode: Net,
    /// A frame that begins now is dropped.
    pub dropping: Expr,
    /// For the streams to drive: one was. It is a register.
    pub dropped: Net,
    /// For them too: on the clock before, the next beat was the first of its frame.
    pub was_between_frames: Net,
    /// And a register that shows a `tlast` on a beat without an output.
    pub moved_end: Net,
}

struct ModeRegister {
    asked: Net,
    /// It waits for the core to take it, or for a frame to end.
    waits: Expr,
    taken: Net,
    was_taken: Net,
    /// The last number was no mode.
    refused: Net,
}

struct RegisterFile<'a> {
    module: &'a mut Module,
    core: &'a Core,
    bus: LiteSlave,
}

pub(super) fn add_registers(module: &mut Module, design: &Design, core: &Core) -> StreamControl {
    let bus = LiteSlave::add(module, core);
    module.section("Registers");
    let mut file = RegisterFile { module, core, bus };
    let was_between_frames = file.module.declare_flag("was_between_frames");
    // The core's `tready` comes late in its clock, so it is noted first.
    let was_ready = Register::new(core.clock, core.readiness.for_mode);
    let was_ready = file.module.register("core_was_ready", was_ready);
    let mode = file.mode(design, was_between_frames, was_ready);
    let drops = file.control(&design.interface);
    let dropped = file.module.declare_flag("dropped");
    let dropped_count = file.counter(dropped);
    let loads = add_load_registers(file.module, core, &file.bus);
    let moved_end = file.module.declare_flag("moved_end");
    let has_moved_end = file.sticky_status("tlast_has_moved", moved_end);
    let tap_waits = file.taps();

    let is_held_up = !core.readiness.for_mode;
    let waited = Register::new(core.clock, mode.waits);
    let waited = file.module.register("mode_waited", waited);
    let is_busy = file.module.wire("busy", waited | !was_ready);
    let reload_error = core.reload_status.map(|status| status.error.expr());
    let word = |register: &AxiRegister| match register {
        AxiRegister::Mode => mode.asked.expr(),
        AxiRegister::Status => Expr::packed([
            is_busy.expr(),
            loads.failed.clone(),
            loads.wants_bitstream.clone(),
            mode.refused.expr(),
            reload_error.clone().unwrap_or(Expr::flag(false)),
            has_moved_end.expr(),
            tap_waits.clone(),
        ]),
        AxiRegister::Control => drops.clone(),
        AxiRegister::Dropped => dropped_count.expr(),
        AxiRegister::Load => loads.entry.clone(),
        AxiRegister::Image => loads.image.clone(),
        AxiRegister::Tap | AxiRegister::LastTap => Expr::flag(false),
    };
    let words: Vec<Expr> = AxiRegister::VARIANTS.iter().map(word).collect();
    file.bus.answer_reads(file.module, core.clock, &words);
    let dropping = Expr::flag(core.can_drop) & drops & is_held_up & core.core_running.clone();
    let dropping = module.wire("dropping", dropping).expr();
    StreamControl {
        mode: mode.taken,
        took_mode: mode.was_taken,
        dropping,
        dropped,
        was_between_frames,
        moved_end,
    }
}

/// Whether `number` was a mode two clocks before.
fn check_range(module: &mut Module, clock: Net, number: Net, modes: usize) -> Net {
    let low_width = PIECE.max(Bits::to_number(modes) + Bits::ONE);
    let low_bits = module.wire("low_number", number.low(low_width));
    let mut verdicts = vec![is_mode(module, low_bits, modes)];
    for low in (low_width.0..number.width.0).step_by(PIECE.0 as usize) {
        let width = PIECE.min(number.width - Bits(low));
        verdicts.push(number.slice(Bits(low), width).is(0));
    }
    let verdicts = Register::new(clock, Expr::packed(verdicts));
    let verdicts = module.register("pieces_in_range", verdicts);
    let in_range = Register::new(clock, (!verdicts).is(0));
    module.register("number_is_mode", in_range)
}

impl RegisterFile<'_> {
    fn is_written(&mut self, register: AxiRegister) -> Net {
        self.bus.writes(self.module, self.core, register)
    }

    /// A number that is written waits until the core takes it, and in the core until a frame ends.
    /// The status shows both, and so stays busy until any load has begun.
    fn mode(&mut self, design: &Design, was_between_frames: Net, was_ready: Net) -> ModeRegister {
        let core = self.core;
        let modes = design.filter.modes.len();
        let number = self.bus.written_data();
        let is_written = self.is_written(AxiRegister::Mode);
        let module = &mut *self.module;
        let in_range = check_range(module, core.clock, number, modes);
        let asks = module.wire("asks_for_mode", is_written & in_range);
        let asked = module.register(
            "asked_mode",
            core.register(number.low(Bits::to_number(modes))).when(asks),
        );
        let refused = module.register("mode_refused", core.register(!in_range).when(is_written));

        let offered = core.mode_offer.valid;
        let goes_on_waiting = offered & !core.readiness.for_mode;
        module.drive(offered, core.register(asks | goes_on_waiting));
        module.drive(core.mode_offer.number, asked.expr().widened(NUMBER_WIDTH));
        let was_offered = module.register("mode_was_offered", Register::new(core.clock, offered));
        let was_taken = module.wire("mode_was_taken", was_offered & was_ready);
        let mut waits = offered.expr();
        if design.beats_per_frame() > 1 {
            let in_core = module.declare_flag("mode_awaits_frame");
            let next = offered | was_taken | (in_core & !was_between_frames);
            module.drive(in_core, core.register(next));
            waits = waits | in_core;
        }

        let asked_before = module.register("asked_mode_d1", Register::new(core.clock, asked));
        let taken = module.register("mode", core.register(asked_before).when(was_taken));
        ModeRegister {
            asked,
            waits,
            taken,
            was_taken,
            refused,
        }
    }

    /// Returns whether samples are dropped during a switch.
    fn control(&mut self, interface: &Interface) -> Expr {
        if interface.ends_packets {
            return Expr::flag(false);
        }
        let is_written = self.is_written(AxiRegister::Control);
        let bit = self.bus.written_data().bit(0);
        let register = self.core.register(bit).when(is_written);
        let register = register.starting_at(interface.on_switch == OnSwitch::Drop);
        self.module.register("drops", register).expr()
    }

    /// Any write of the status clears it.
    fn sticky_status(&mut self, name: &str, event: Net) -> Net {
        let is_cleared = self.is_written(AxiRegister::Status);
        let flag = self.module.declare_flag(name);
        self.module
            .drive(flag, self.core.register(event | (flag & !is_cleared)));
        flag
    }

    /// Returns whether a tap that was written waits for the core.
    fn taps(&mut self) -> Expr {
        let core = self.core;
        let Some(tap) = core.written_tap else {
            return Expr::flag(false);
        };
        let writes_last = self.is_written(AxiRegister::LastTap);
        let is_written = self.is_written(AxiRegister::Tap) | writes_last;
        let written = |value: Expr| Register::new(core.clock, value).when(is_written.clone());
        let word = self.bus.written_data().low(tap.word.width);
        self.module.drive(tap.word, written(word));
        self.module.drive(tap.is_last, written(writes_last.expr()));
        let goes_on_waiting = tap.waits & !tap.is_taken;
        self.module
            .drive(tap.waits, core.register(is_written | goes_on_waiting));
        tap.waits.expr()
    }

    fn counter(&mut self, dropped: Net) -> Net {
        let count = self.module.declare("dropped_count", AXI_WIDTH);
        let will_clear = !self.core.running | self.bus.will_write(AxiRegister::Dropped as u8);
        let clears = self
            .module
            .register("clears_dropped", Register::new(self.core.clock, will_clear));
        self.module.drive(
            count,
            Register::new(self.core.clock, count.plus(1))
                .when(dropped)
                .reset_by(clears),
        );
        count
    }
}
