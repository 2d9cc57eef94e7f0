//! Counts through a mode's slots: by one within a burst, and by a whole burst from one sample of a
//! decimator to the next.

use itertools::Itertools;

use super::issue::{Intake, Issue};
use crate::filter::schedule::Slot;
use crate::hardware::context::ScheduledDesign;
use crate::ids::ModeId;
use crate::netlist::{Expr, Lookup, Module, Net, Register};
use crate::units::Bits;

/// A longer list of the slots that end a burst is better left to a counter.
const MOST_ENDS_LISTED: usize = 8;

pub(super) struct SlotCounter<'a> {
    pub scheduled: ScheduledDesign<'a>,
    pub issue: &'a Issue,
    pub intake: Intake,
    /// For this to drive.
    pub in_burst: Net,
}

/// Of the next sample.
struct Upcoming {
    first_slot: Net,
    /// It is the last that an output waits for.
    completes_output: Expr,
}

/// Tells where the next slot lies in its burst.
struct BurstPlace<'a> {
    place: Net,
    /// One for each value of `place`.
    slots: &'a [Slot],
}

impl SlotCounter<'_> {
    /// Returns whether the next sample completes an output.
    pub fn build(&self, module: &mut Module) -> Expr {
        let Issue {
            clock,
            running,
            slot,
            active,
            push,
            ..
        } = *self.issue;
        let flag = |next: Expr| Register::new(clock, next).reset_by(!running);
        let upcoming = self.upcoming(module);
        if self.scheduled.schedule.clocks_per_sample() == 1 {
            module.drive(self.in_burst, Expr::flag(false));
            module.drive(slot, Register::new(clock, upcoming.first_slot));
            module.drive(active, flag(self.intake.accept.expr()));
            module.drive(push, active);
            return upcoming.completes_output;
        }

        let next_slot = module.wire(
            "next_slot",
            self.in_burst.select(slot.plus(1), upcoming.first_slot),
        );
        let issues = module.wire("issues", self.intake.accept | self.in_burst);
        let BurstPlace { place, slots } = self.place_in_bursts(module, next_slot);
        let ends_burst = module.look_up(
            "ends_burst",
            place,
            Lookup::flags(slots.iter().map(|slot| slot.ends_burst)),
        );
        let pushes = module.look_up(
            "pushes",
            place,
            Lookup::flags(slots.iter().map(|slot| slot.pushes)),
        );
        module.drive(self.in_burst, flag(issues & !ends_burst));
        module.drive(slot, Register::new(clock, next_slot));
        module.drive(active, flag(issues.expr()));
        module.drive(push, flag(issues & pushes));
        upcoming.completes_output
    }

    fn place_in_bursts(&self, module: &mut Module, next_slot: Net) -> BurstPlace<'_> {
        let schedule = self.scheduled.schedule;
        let slots = schedule.slots.as_raw_slice();
        let bursts_are_alike = schedule
            .modes()
            .map(|mode| schedule.burst_length(mode))
            .all_equal();
        let ends = self.scheduled.flag_by_slot(|slot| slot.ends_burst);
        if !bursts_are_alike || ends.table_length(next_slot) <= MOST_ENDS_LISTED {
            return BurstPlace {
                place: next_slot,
                slots,
            };
        }
        let length = schedule.clocks_per_sample() as usize;
        let place = module.declare("place_in_burst", Bits::to_number(length));
        let next_place = module.wire(
            "next_place",
            self.in_burst
                .select(place.plus(1), Expr::zeros(place.width)),
        );
        module.drive(place, Register::new(self.issue.clock, next_place));
        BurstPlace {
            place: next_place,
            slots: &slots[..length],
        }
    }

    fn first_slot_of(&self, module: &mut Module, mode: Net) -> Expr {
        let schedule = self.scheduled.schedule;
        let first_slots = schedule.first_slots.iter().map(|slot| slot.raw());
        module.look_up(
            "first_slot",
            mode,
            Lookup::full(self.issue.slot.width, first_slots),
        )
    }

    /// Only a decimator steps from one burst to another, so any value will do for other modes.
    fn burst_length(&self, module: &mut Module) -> Expr {
        let schedule = self.scheduled.schedule;
        let decimates = |mode: ModeId| self.scheduled.filter().modes[mode].rate.decimate > 1;
        let length = |mode: ModeId| decimates(mode).then(|| schedule.burst_length(mode));
        let lengths = Lookup::new(self.issue.slot.width, schedule.modes().map(length));
        module.look_up("burst_length", self.issue.mode, lengths)
    }

    /// Under decimation, a sample's first slot depends on the samples before it.
    fn upcoming(&self, module: &mut Module) -> Upcoming {
        let Issue {
            clock,
            running,
            mode,
            switching,
            slot,
            ..
        } = *self.issue;
        let schedule = self.scheduled.schedule;
        if schedule.slots.iter().all(|slot| slot.samples_to_come == 0) {
            let first_slot = self.first_slot_of(module, mode);
            return Upcoming {
                first_slot: module.named("first_slot", first_slot),
                completes_output: Expr::flag(true),
            };
        }

        let upcoming = module.declare("upcoming_slot", slot.width);
        module.comment(upcoming, "the first slot of the next sample");
        let completes = schedule
            .slots
            .iter()
            .map(|slot| slot.starts_burst.then_some(slot.samples_to_come == 0));
        let completes_output = module.look_up(
            "completes_output",
            upcoming,
            Lookup::new(Bits::ONE, completes),
        );
        let burst_length = self.burst_length(module);
        let next_mode = module.wire("next_mode", switching.select(self.intake.asked_mode, mode));
        let first_slot = self.first_slot_of(module, next_mode);
        let next =
            (switching | completes_output.clone()).select(first_slot, upcoming + burst_length);
        module.drive(
            upcoming,
            Register::new(clock, next)
                .when(switching | self.intake.accept)
                .reset_by(!running),
        );
        Upcoming {
            first_slot: upcoming,
            completes_output,
        }
    }
}
