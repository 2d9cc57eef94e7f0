//! The stream inputs: takes samples and modes, and issues each sample's slots, one a clock.
//! A slot carries its mode down the pipeline, so a switch needs no pause unless a region must load.

use super::schedule::{Schedule, Slot};
use crate::bits::unsigned_width;
use crate::model::Design;
use crate::netlist::{Expr, Module, Net, Register};

/// What the controller, if there is one, tells the sequencer.
pub(super) struct Hold {
    /// Every region that the mode uses has its module.
    pub ready: Expr,
    /// A load failed: samples pass, flagged as settling, until a mode is sent again.
    pub failed: Expr,
    /// The mode starts afresh, as after a switch. Only while not `ready`.
    pub restart: Expr,
}

impl Default for Hold {
    fn default() -> Self {
        Self {
            ready: Expr::flag(true),
            failed: Expr::flag(false),
            restart: Expr::flag(false),
        }
    }
}

pub(super) struct Sequencer {
    pub clock: Net,
    pub reset: Expr,
    pub mode: Net,
    /// A mode is taken on this clock.
    pub switching: Net,
    /// These five are stage 0.
    pub active: Net,
    pub settling: Net,
    pub slot: Net,
    pub push: Net,
    pub samples: Net,
    data: [Net; 2],
    config: [Net; 2],
}

impl Sequencer {
    pub fn declare(module: &mut Module, design: &Design, schedule: &Schedule) -> Self {
        let [clock, resetn] = ["aclk", "aresetn"].map(|name| module.input(name, 1));
        Self {
            clock,
            reset: !resetn.expr(),
            data: [
                module.input("s_axis_data_tvalid", 1),
                module.input(
                    "s_axis_data_tdata",
                    design.filter.input_width.0 * design.filter.channels,
                ),
            ],
            config: [
                module.input("s_axis_config_tvalid", 1),
                module.input("s_axis_config_tdata", 16),
            ],
            mode: module.declare("mode", unsigned_width(design.filter.modes.len() as u64 - 1)),
            switching: module.declare("switching", 1),
            active: module.declare("active", 1),
            settling: module.declare("settling", 1),
            slot: module.declare("slot", schedule.slot_width()),
            push: module.declare("push", 1),
            samples: module.declare("samples", design.filter.input_width.0 * schedule.copies),
        }
    }

    pub fn connect(&self, module: &mut Module, design: &Design, schedule: &Schedule, hold: &Hold) {
        let register = |next: Expr| Register::new(self.clock, next);
        let more = module.declare("more_slots", 1);
        let open = module.wire("open", hold.ready.clone() & !self.reset.clone());
        module.output("s_axis_data_tready", open.expr() & !more.expr());
        module.output("s_axis_config_tready", open.expr());
        let accept = module.wire("accept", self.data[0].expr() & open.expr() & !more.expr());

        let asked = module.wire(
            "asked_mode",
            hold.restart
                .clone()
                .select(self.mode.expr(), self.config[1].bits(0..self.mode.width)),
        );
        let in_range = is_mode(module, self.config[1], design.filter.modes.len());
        let differs = !asked.expr().equals(self.mode.expr()) | hold.failed.clone();
        module.drive_wire(
            self.switching,
            (self.config[0].expr() & open.expr() & in_range & differs) | hold.restart.clone(),
        );
        module.drive(
            self.mode,
            register(asked.expr())
                .when(self.switching.expr())
                .reset_by(self.reset.clone()),
        );

        let upcoming = self.upcoming_slot(module, schedule, asked, accept);
        let bursts = schedule.slots.iter().any(|slot| !slot.ends_burst);
        let next = module.named(
            "next_slot",
            if bursts {
                more.expr().select(self.slot.plus(1), upcoming.expr())
            } else {
                upcoming.expr()
            },
        );
        let issue = module.wire("issue", accept.expr() | more.expr());
        let mut of_next = |name: &str, flag: fn(&Slot) -> bool| {
            module.table(name, next, 1, &schedule.by_slot(|slot| flag(slot).into()))
        };
        let (ends, pushes) = (
            of_next("ends_burst", |slot| slot.ends_burst),
            of_next("pushes", |slot| slot.pushes),
        );
        match bursts {
            true => module.drive(
                more,
                register(issue.expr() & !ends).reset_by(self.reset.clone()),
            ),
            false => module.drive_wire(more, Expr::flag(false)),
        }
        module.drive(self.slot, register(next.expr()));
        module.drive(
            self.active,
            register(issue.expr()).reset_by(self.reset.clone()),
        );
        module.drive(
            self.push,
            register(issue.expr() & pushes).reset_by(self.reset.clone()),
        );
        self.serialise(module, design, schedule, accept);
        self.count_settling(module, design, schedule, [asked, accept, upcoming], hold);
    }

    /// The first slot of the next sample, which under decimation depends on the samples before it.
    fn upcoming_slot(
        &self,
        module: &mut Module,
        schedule: &Schedule,
        asked: Net,
        accept: Net,
    ) -> Net {
        let firsts: Vec<Option<i128>> = schedule
            .of_mode
            .iter()
            .map(|slots| Some(slots.start as i128))
            .collect();
        let after =
            |at: usize| {
                let own = &schedule.of_mode[schedule.slots[at].mode.index()];
                let end = (at..own.end)
                    .find(|&slot| schedule.slots[slot].ends_burst)
                    .map_or(own.end, |last| last + 1);
                (at == own.start || schedule.slots[at - 1].ends_burst)
                    .then_some(if end == own.end { own.start } else { end } as i128)
            };
        let following: Vec<Option<i128>> = (0..schedule.slots.len()).map(after).collect();
        if following.iter().flatten().count() == firsts.len() {
            let first = module.table("first_slot", self.mode, self.slot.width, &firsts);
            return module.named("first_slot", first);
        }
        let upcoming = module.declare("upcoming_slot", self.slot.width);
        let (first, following) = (
            module.table("first_slot", asked, upcoming.width, &firsts),
            module.table("following_slot", upcoming, upcoming.width, &following),
        );
        let next = Register::new(self.clock, self.switching.expr().select(first, following));
        module.drive(
            upcoming,
            next.when(self.switching.expr() | accept.expr())
                .reset_by(self.reset.clone()),
        );
        upcoming
    }

    /// Channels that share a datapath queue for it, lowest first.
    fn serialise(&self, module: &mut Module, design: &Design, schedule: &Schedule, accept: Net) {
        let (width, queued) = (
            design.filter.input_width.0,
            design.filter.input_width.0 * schedule.shared,
        );
        let queue = |copy: u32| {
            let (incoming, queue) = (
                self.data[1].bits(copy * queued..(copy + 1) * queued),
                module.declare("queue", queued),
            );
            let register = match schedule.shared {
                1 => Register::new(self.clock, incoming),
                _ => Register::new(
                    self.clock,
                    accept
                        .expr()
                        .select(incoming, queue.bits(width..queued).widened(queued)),
                ),
            };
            module.drive(
                queue,
                register.when(
                    accept.expr()
                        | if schedule.shared > 1 {
                            self.push.expr()
                        } else {
                            Expr::flag(false)
                        },
                ),
            );
            queue.bits(0..width)
        };
        let heads = Expr::concat((0..schedule.copies).rev().map(queue));
        module.drive_wire(self.samples, heads);
    }

    /// Counts down the inputs, or the decimated outputs, whose taps reach back before the switch.
    fn count_settling(
        &self,
        module: &mut Module,
        design: &Design,
        schedule: &Schedule,
        [asked, accept, upcoming]: [Net; 3],
        hold: &Hold,
    ) {
        let counts: Vec<u64> = design
            .filter
            .modes
            .iter()
            .map(|mode| design.filter.settling(mode).into())
            .collect();
        let left = module.declare(
            "settling_left",
            unsigned_width(counts.iter().copied().max().unwrap_or(0)),
        );
        let fresh = module.table(
            "settling_count",
            asked,
            left.width,
            &counts
                .iter()
                .map(|&count| Some(count.into()))
                .collect::<Vec<_>>(),
        );
        let completes = module.table(
            "completes_output",
            upcoming,
            1,
            &schedule.by_slot(|slot| (slot.remaining < schedule.fold).into()),
        );
        let unsettled = module.wire("unsettled", !left.is(0));
        let next = Register::new(
            self.clock,
            self.switching.expr().select(fresh, left.plus(-1)),
        );
        let next = next
            .when(self.switching.expr() | (accept.expr() & completes & unsettled.expr()))
            .reset_by(self.reset.clone());
        module.drive(
            left,
            Register {
                initial: counts[0],
                ..next
            },
        );
        let filling = design.filter.image.map_or(Expr::flag(false), |_| {
            let (reach, unfilled) = (
                u64::from(design.filter.longest()) - 1,
                module.declare(
                    "lines_unfilled",
                    unsigned_width(u64::from(design.filter.longest())),
                ),
            );
            let next =
                Register::new(self.clock, unfilled.plus(-1)).when(accept.expr() & !unfilled.is(0));
            module.drive(
                unfilled,
                Register {
                    initial: reach,
                    ..next.reset_by(self.reset.clone())
                },
            );
            !unfilled.is(0)
        });
        module.drive(
            self.settling,
            Register::new(self.clock, unsettled.expr() | filling | hold.failed.clone())
                .when(accept.expr()),
        );
    }
}

/// `number` < `modes`, without a carry chain.
pub(super) fn is_mode(module: &mut Module, number: Net, modes: usize) -> Expr {
    let width = unsigned_width(modes as u64 - 1);
    let low = module.wire("low_mode_bits", number.bits(0..width));
    let listed: Vec<Option<i128>> = (0..1 << width)
        .map(|mode| Some((mode < modes).into()))
        .collect();
    module.table("is_mode", low, 1, &listed)
        & number
            .bits(width..number.width)
            .equals(Expr::constant(0, number.width - width))
}
