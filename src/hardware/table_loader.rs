//! Fills the CFGLUT5s whenever the mode's taps are not the ones in place. It keeps only the taps, and works
//! each table's entries out as they shift in: 32 clocks for each page of each group, several loaders side by side.

use super::pipeline::{Pipeline, Word};
use super::reload::WritePort;
use super::schedule::Schedule;
use super::table_plan::{Lookup, Plan};
use crate::bits::unsigned_width;
use crate::model::Design;
use crate::netlist::{Expr, Net, Register};

pub(super) struct TableLoader {
    pub busy: Net,
    /// By group within a loader, then page: high while those LUTs shift.
    enables: Vec<Net>,
    /// For each loader, the bits that shift into the LUTs of a plain table and of a signed one, lowest first.
    feeds: Vec<[Net; 2]>,
    /// From the first clock of a load to the last.
    pub clocks: u64,
}

/// Where a load stands, at its stage 0.
struct Cursor {
    set: Net,
    group: Net,
    page: Net,
    /// Counts the 32 bits of a LUT, which go in from the top.
    beat: Net,
}

impl TableLoader {
    /// Adds the ports `mode`, `quiet`, `ready` and `loading`, and any for a reload.
    pub fn new(pipeline: &mut Pipeline, design: &Design, schedule: &Schedule, plan: &Plan) -> Self {
        let (module, clock) = (&mut pipeline.module, pipeline.clock);
        let register = |next: Expr| Register::new(clock, next);
        let [mode, quiet] = [
            ("mode", unsigned_width(design.filter.modes.len() as u64 - 1)),
            ("quiet", 1),
        ]
        .map(|(name, width)| module.input(name, width));
        let port = WritePort::inputs(module, design, schedule);
        let [busy, set, group, page, beat] = [
            ("busy", 1),
            ("set_in_place", plan.set_width()),
            ("group", unsigned_width(plan.groups_per_loader as u64)),
            ("page", unsigned_width(plan.pages as u64 - 1)),
            ("beat", 5),
        ]
        .map(|(name, width)| module.declare(name, width));
        let wanted = module.table(
            "wanted_set",
            mode,
            set.width,
            &plan
                .set_of_mode
                .iter()
                .map(|&set| Some(set as i128))
                .collect::<Vec<_>>(),
        );
        let start = module.declare("start", 1);
        let rewritten = port.map_or(Expr::flag(false), |port| {
            let rewritten = module.declare("rewritten", 1);
            module.drive(
                rewritten,
                register(port.write.expr() | (rewritten.expr() & !start.expr())),
            );
            rewritten.expr()
        });
        let stale = module.wire("stale", !wanted.clone().equals(set.expr()) | rewritten);
        module.drive_wire(start, stale.expr() & quiet.expr() & !busy.expr());
        module.output("ready", !stale.expr() & !busy.expr());
        module.output("loading", busy.expr());
        module.drive(set, register(wanted).when(start.expr()));
        let group_ends = module.wire("group_ends", beat.is(31) & page.is(plan.pages as u64 - 1));
        module.drive(beat, register(beat.plus(1)).reset_by(!busy.expr()));
        module.drive(
            page,
            register(page.plus(1))
                .when(beat.is(31))
                .reset_by(!busy.expr() | group_ends.expr()),
        );
        module.drive(
            group,
            register(group.plus(1))
                .when(group_ends.expr())
                .reset_by(!busy.expr()),
        );

        let cursor = Cursor {
            set,
            group,
            page,
            beat,
        };
        let firsts = (0..plan.groups.len()).step_by(plan.groups_per_loader);
        let entries: Vec<[Word; 2]> = firsts
            .map(|first| cursor.entries(pipeline, plan, port, first))
            .collect();
        let stage = entries
            .iter()
            .flatten()
            .map(|entry| entry.stage)
            .max()
            .unwrap_or(1);
        let mut feed = |entry: Word| {
            let (entry, top) = (pipeline.at(entry, stage), entry.top());
            let odd = pipeline.module.wire("upper_half", !beat.bit(4));
            let odd = pipeline.delay(odd, stage).expr();
            let pair = |low: i32| {
                odd.clone()
                    .select(entry.bits(low + 1..low + 2), entry.bits(low..low + 1))
            };
            // One more than the entry needs, so that wider tables find its sign.
            let bits = if plan.pins == 5 {
                entry.bits(0..top)
            } else {
                Expr::concat((0..=(top + 1) / 2).rev().map(|lut| pair(2 * lut)))
            };
            pipeline.register("feed", bits)
        };
        let feeds = entries
            .into_iter()
            .map(|[plain, signed]| {
                if plain == signed {
                    [feed(plain); 2]
                } else {
                    [feed(plain), feed(signed)]
                }
            })
            .collect();

        // A token moves on every 32 clocks, in step with the feeds.
        let module = &mut pipeline.module;
        let turns = module.wire("turns", busy.expr() & beat.is(stage.into()));
        let mut token = group.is(0) & page.is(0);
        let mut pass_on = |_| {
            let enable = module.register("shifting", register(token.clone()).when(turns.expr()));
            token = enable.expr();
            enable
        };
        let enables: Vec<Net> = (0..plan.groups_per_loader * plan.pages)
            .map(&mut pass_on)
            .collect();
        module.drive(
            busy,
            register(
                start.expr()
                    | (busy.expr() & !(turns.expr() & group.is(plan.groups_per_loader as u64))),
            ),
        );
        Self {
            busy,
            clocks: 32 * enables.len() as u64 + u64::from(stage) + 2,
            enables,
            feeds,
        }
    }

    /// `CE` and `CDI` for one LUT of a table, counted from its lowest bits.
    pub fn pins(
        &self,
        plan: &Plan,
        group: usize,
        page: usize,
        signed: bool,
        lut: i32,
    ) -> (Expr, Expr) {
        let (loader, turn) = (
            group / plan.groups_per_loader,
            group % plan.groups_per_loader,
        );
        (
            self.enables[turn * plan.pages + page].expr(),
            self.feeds[loader][usize::from(signed)].signed_bits(lut..lut + 1),
        )
    }
}

impl Cursor {
    /// The entry of a plain table, and of a signed one, in the loader whose groups start at `first`.
    fn entries(
        &self,
        pipeline: &mut Pipeline,
        plan: &Plan,
        port: Option<WritePort>,
        first: usize,
    ) -> [Word; 2] {
        let (mut terms, mut taps) = (Vec::new(), None);
        for pin in 0..plan.data_pins {
            let Some((_, shift)) = plan.weight(first, pin) else {
                break;
            };
            let tap = taps
                .filter(|_| plan.lookup == Lookup::Kcm)
                .unwrap_or_else(|| self.tap(pipeline, plan, port, first, pin));
            taps = Some(tap);
            let term = pipeline.module.register(
                "term",
                Register::new(pipeline.clock, tap.expr()).reset_by(self.beat.bit(pin)),
            );
            terms.push(Word::new(term, 1).times(shift as i32, false));
        }
        let top = terms.pop().expect("a group has a lane");
        let lower = pipeline.sum(terms, true);
        let mut with_top = |negative: bool| {
            pipeline
                .sum(
                    lower.into_iter().chain([top.times(0, negative)]).collect(),
                    true,
                )
                .expect("it has a term")
        };
        let plain = with_top(false);
        [
            plain,
            if plan.lookup == Lookup::Kcm {
                with_top(true)
            } else {
                plain
            },
        ]
    }

    /// The tap that `pin` weighs, from a ROM, or from a memory that a reload writes.
    fn tap(
        &self,
        pipeline: &mut Pipeline,
        plan: &Plan,
        port: Option<WritePort>,
        first: usize,
        pin: u32,
    ) -> Net {
        let lanes: Vec<Option<usize>> = (first
            ..plan.groups.len().min(first + plan.groups_per_loader))
            .map(|group| Some(plan.weight(group, pin)?.0))
            .collect();
        let (groups, steps) = (
            plan.groups_per_loader.next_power_of_two(),
            plan.sets[0][0].len().next_power_of_two(),
        );
        let step_pins = plan.step_pins().min(steps.ilog2());
        let step = [
            self.page.counting(plan.pages),
            !self.beat.bits(plan.data_pins..plan.data_pins + step_pins),
        ];
        let address = Expr::concat(
            [
                self.set.counting(plan.sets.len()),
                self.group.counting(groups),
            ]
            .into_iter()
            .chain(step),
        );
        let word = |at: usize| {
            let (set, lane) = (
                &plan.sets[at / steps / groups],
                lanes.get(at / steps % groups)?,
            );
            lane.map_or(Some(0), |lane| {
                set[lane].get(at % steps).map(|&tap| i128::from(tap))
            })
        };
        let words: Vec<Option<i128>> = (0..plan.sets.len() * groups * steps).map(word).collect();
        let Some(port) = port else {
            let width = lanes
                .iter()
                .flatten()
                .map(|&lane| plan.tap_width(lane))
                .max()
                .unwrap_or(1);
            let address = pipeline.module.named(
                "tap_address",
                address.clone().widened(address.width().max(1)),
            );
            let tap = pipeline.module.table("tap", address, width, &words);
            return pipeline.module.named("tap", tap);
        };
        let turn_of = |lane: usize| {
            lanes
                .iter()
                .position(|own| *own == Some(lane))
                .map(|turn| turn as i128)
        };
        let all_lanes = 0..plan.sets[0].len();
        let chosen = pipeline.module.table(
            "own_lane",
            port.lane,
            1,
            &all_lanes
                .clone()
                .map(|lane| Some(turn_of(lane).is_some().into()))
                .collect::<Vec<_>>(),
        );
        let turn = pipeline.module.table(
            "turn",
            port.lane,
            groups.ilog2().max(1),
            &all_lanes.map(turn_of).collect::<Vec<_>>(),
        );
        let turn = pipeline.module.named("turn", turn);
        let place = Expr::concat([
            port.mode.counting(plan.sets.len()),
            turn.counting(groups),
            port.step.counting(steps),
        ]);
        port.memory(
            pipeline,
            chosen,
            place,
            address,
            words.into_iter().map(Option::unwrap_or_default).collect(),
        )
    }
}
