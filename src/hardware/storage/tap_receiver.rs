//! New taps at run time: one packet replaces the current mode's, `h[0]` first. Missing taps become
//! zero, and extra ones are dropped. The filter pauses meanwhile, and then settles as after a
//! switch.

use super::tap_memory::TapWrite;
use crate::hardware::context::ScheduledDesign;
use crate::hardware::ports::{TapOffer, TapReadiness};
use crate::hardware::stage::Issue;
use crate::hardware::state_machine::StateMachine;
use crate::netlist::{Expr, Lookup, Module, Net, Pins, Register};
use crate::units::Bits;

const SECTION: &str = "New taps";

#[derive(Clone, Copy, PartialEq, strum::VariantArray, strum::IntoStaticStr)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
enum Reception {
    Idle,
    /// Until nothing reads the old taps.
    Draining,
    Taking,
    /// With zeros.
    Filling,
}

pub(in crate::hardware) struct TapReceiver<'a> {
    pub write: TapWrite,
    scheduled: ScheduledDesign<'a>,
    state: StateMachine<Reception>,
}

impl<'a> TapReceiver<'a> {
    /// `None` unless the design reloads.
    pub fn declare(module: &mut Module, scheduled: ScheduledDesign<'a>) -> Option<Self> {
        let write = TapWrite::widths(scheduled)?.map(|pin, width| module.declare(&pin.name, width));
        module.mark_signed(write.tap);
        Some(Self {
            write,
            scheduled,
            state: StateMachine::declare(module, "reload_state"),
        })
    }

    pub fn is_idle(&self) -> Expr {
        self.state.is(Reception::Idle)
    }

    pub fn connect(&self, module: &mut Module, issue: &Issue, taps_unread: Expr) {
        use Reception::{Draining, Filling, Idle, Taking};
        let state = &self.state;
        let reset = !issue.running;
        module.section(SECTION);
        let offer = module.inputs(TapOffer {
            valid: Bits::ONE,
            data: self.write.tap.width,
            last: Bits::ONE,
        });
        let ready = state.is(Taking) & issue.running;
        module.outputs(TapReadiness {
            ready: ready.clone(),
        });

        let capacity = self.scheduled.filter().reloadable_taps().count() as u64;
        let count = module.declare("taps_written", Bits::to_count(capacity));
        let taken = module.wire("tap_taken", ready & offer.valid);
        let full = module.wire("taps_full", count.is(capacity));
        let advances = module.wire("tap_advances", (taken | state.is(Filling)) & !full);
        module.drive(
            count,
            Register::new(issue.clock, count.plus(1))
                .when(advances)
                .reset_by(state.is(Idle)),
        );

        // A reset ends a packet that has begun, as `tlast` would.
        let moves = [
            (reset.clone() & count.is(0), Idle),
            (state.is(Idle) & offer.valid & issue.running, Draining),
            (state.is(Draining) & taps_unread, Taking),
            ((taken & offer.last) | (state.is(Taking) & reset), Filling),
            (state.is(Filling) & full, Idle),
        ];
        state.drive(module, issue.clock, moves);

        let clocked = |next: Net| Register::new(issue.clock, next);
        module.drive(self.write.valid, clocked(advances));
        module.drive(
            self.write.mode,
            clocked(issue.mode).when(state.is(Draining)),
        );
        module.drive(
            self.write.tap,
            clocked(offer.data).reset_by(!state.is(Taking)),
        );
        self.count_places(module, issue.clock, advances);
    }

    /// Taps fill one lane's steps, and then the next lane's.
    fn count_places(&self, module: &mut Module, clock: Net, advances: Net) {
        let lane = module.declare("next_lane", self.write.lane.width);
        let step = module.declare("next_step", self.write.step.width);
        let schedule = self.scheduled.schedule;
        let last_steps = schedule.modes().map(|mode| schedule.steps(mode) - 1);
        let last_step = module.look_up(
            "last_step",
            self.write.mode,
            Lookup::full(step.width, last_steps),
        );
        let lane_full = module.wire("lane_full", advances & step.expr().equals(last_step));
        module.drive(
            step,
            Register::new(clock, step.plus(1))
                .when(advances)
                .reset_by(self.is_idle() | lane_full),
        );
        module.drive(
            lane,
            Register::new(clock, lane.plus(1))
                .when(lane_full)
                .reset_by(self.is_idle()),
        );
        module.drive(self.write.lane, Register::new(clock, lane));
        module.drive(self.write.step, Register::new(clock, step));
    }
}
