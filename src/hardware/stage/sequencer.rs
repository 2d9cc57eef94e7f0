//! The stream inputs: takes samples and modes, and issues each sample's slots, one a clock.
//! A slot carries its mode down the pipeline, so a switch needs no pause unless something must
//! load.

use super::issue::{Hold, Intake, Issue};
use super::settling::mark_settling;
use super::slot_counter::SlotCounter;
use crate::hardware::context::ScheduledDesign;
use crate::hardware::ports::{ClockAndReset, ModeOffer, NUMBER_WIDTH, Readiness, SampleOffer};
use crate::netlist::{Expr, Lookup, Module, Net, Register};
use crate::units::Bits;

const INTAKE: &str = "Taking samples and modes";
const SLOTS: &str = "Issuing slots, one a clock";
const SETTLING: &str = "Marking the outputs whose taps reach back before a switch";

pub(in crate::hardware) struct Sequencer<'a> {
    pub issue: Issue,
    scheduled: ScheduledDesign<'a>,
    sample_offer: SampleOffer,
    mode_offer: ModeOffer,
}

impl<'a> Sequencer<'a> {
    /// Its signals can be used at once. Their logic comes last, when the [`Hold`] is known.
    pub fn declare(module: &mut Module, scheduled: ScheduledDesign<'a>) -> Self {
        let filter = scheduled.filter();
        let ClockAndReset { clock, running } = module.inputs(ClockAndReset::WIDTHS);
        let sample_offer = module.inputs(SampleOffer {
            valid: Bits::ONE,
            data: filter.input_width * filter.channels,
        });
        let mode_offer = module.inputs(ModeOffer {
            valid: Bits::ONE,
            number: NUMBER_WIDTH,
        });
        // Sections are printed in the order that they are first opened.
        for title in [INTAKE, SLOTS, SETTLING] {
            module.section(title);
        }
        let issue = Issue {
            clock,
            running,
            mode: module.declare("mode", scheduled.mode_width()),
            switching: module.declare_flag("switching"),
            active: module.declare_flag("active"),
            settling: module.declare_flag("settling"),
            slot: module.declare("slot", scheduled.schedule.slot_width()),
            push: module.declare_flag("push"),
            samples: module.declare("samples", filter.input_width * scheduled.schedule.copies),
        };
        module.comment(issue.active, "a slot is at stage 0");
        module.comment(issue.slot, "the mode, and the clock of its schedule");
        module.comment(issue.push, "the slot's sample enters the delay lines");
        Self {
            issue,
            scheduled,
            sample_offer,
            mode_offer,
        }
    }

    pub fn connect(&self, module: &mut Module, hold: &Hold) {
        let issue = &self.issue;
        module.section(INTAKE);
        let in_burst = module.declare_flag("in_burst");
        module.comment(in_burst, "the last sample still has slots to come");
        let unblocked = module.wire("unblocked", hold.ready.clone() & issue.running);
        module.outputs(Readiness {
            for_sample: unblocked & !in_burst,
            for_mode: unblocked.expr(),
        });
        let intake = Intake {
            accept: module.wire("accept", self.sample_offer.valid & unblocked & !in_burst),
            asked_mode: self.take_modes(module, hold, unblocked),
        };
        self.queue_channels(module, intake.accept);

        module.section(SLOTS);
        let completes_output = SlotCounter {
            scheduled: self.scheduled,
            issue,
            intake,
            in_burst,
        }
        .build(module);
        module.section(SETTLING);
        mark_settling(
            module,
            self.scheduled.filter(),
            issue,
            intake,
            completes_output,
            hold,
        );
    }

    /// Returns the mode that is asked for.
    fn take_modes(&self, module: &mut Module, hold: &Hold, unblocked: Net) -> Net {
        let Issue {
            clock,
            running,
            mode,
            switching,
            ..
        } = self.issue;
        let modes = self.scheduled.filter().modes.len();
        let offered = match modes {
            1 => Expr::zeros(mode.width),
            _ => hold
                .restart
                .clone()
                .select(mode, self.mode_offer.number.low(mode.width)),
        };
        let asked = module.wire("asked_mode", offered);
        let is_taken =
            self.mode_offer.valid & unblocked & is_mode(module, self.mode_offer.number, modes);
        let differs = !asked.expr().equals(mode) | hold.failed.clone();
        module.drive(switching, (is_taken & differs) | hold.restart.clone());
        module.drive(
            mode,
            Register::new(clock, asked)
                .when(switching)
                .reset_by(!running),
        );
        asked
    }

    /// Channels that share a datapath queue for it, lowest first.
    fn queue_channels(&self, module: &mut Module, accept: Net) {
        let Issue {
            clock,
            push,
            samples,
            ..
        } = self.issue;
        let schedule = self.scheduled.schedule;
        let sample_width = self.scheduled.filter().input_width;
        let queue_width = sample_width * schedule.shared_channels;
        if schedule.shared_channels == 1 {
            return module.drive(
                samples,
                Register::new(clock, self.sample_offer.data).when(accept),
            );
        }
        let mut heads = Vec::new();
        for copy in 0..schedule.copies {
            let name = if schedule.copies > 1 {
                format!("copy{copy}_channel_queue")
            } else {
                "channel_queue".into()
            };
            let queue = module.declare(&name, queue_width);
            let moved_on = queue.above(sample_width).widened(queue_width);
            let next = accept.select(self.sample_offer.data.field(copy, queue_width), moved_on);
            module.drive(queue, Register::new(clock, next).when(accept | push));
            heads.push(queue.low(sample_width));
        }
        module.drive(samples, Expr::packed(heads));
    }
}

/// `number` < `modes`, without a carry chain.
pub(in crate::hardware) fn is_mode(module: &mut Module, number: Net, modes: usize) -> Expr {
    let width = Bits::to_number(modes);
    let low_bits = module.wire("mode_number", number.low(width));
    let listed = Lookup::flags((0..1 << width.0).map(|mode| mode < modes));
    module.look_up("is_mode", low_bits, listed) & number.above(width).is(0)
}
