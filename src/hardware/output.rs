//! From each slot's sum to the output stream: accumulation over slots, then rounding and saturation.

use super::pipeline::{Pipeline, Word};
use super::schedule::Schedule;
use crate::bits::{range_width, signed_range, unsigned_width};
use crate::model::{Design, Rounding};
use crate::netlist::{Expr, Register};

/// One word for each channel that shares this datapath, all complete one stage after the output's last slot.
/// `active` is the slot's flag at the sum's stage.
pub(super) fn accumulate(
    pipeline: &mut Pipeline,
    schedule: &Schedule,
    sum: Word,
    active: &Expr,
    width: u32,
) -> Vec<Word> {
    if schedule.shared == 1 && !schedule.accumulates() {
        return vec![Word::new(
            pipeline.module.named("result", sum.bits(0..width as i32)),
            sum.stage,
        )];
    }
    let continues = pipeline.control(
        "continues",
        sum.stage,
        1,
        schedule.by_slot(|slot| (!slot.opens).into()),
    );
    let channel = |channel: u32| {
        let own = pipeline.control(
            "own_turn",
            sum.stage,
            1,
            schedule.by_slot(|slot| (slot.channel == channel).into()),
        );
        let total = pipeline.module.declare("accumulator", width);
        let next = sum.bits(0..width as i32) + (total.expr() & continues.clone().repeat(width));
        pipeline.module.drive(
            total,
            Register::new(pipeline.clock, next).when(active.clone() & own),
        );
        Word::new(total, sum.stage + 1)
    };
    (0..schedule.shared).map(channel).collect()
}

/// Drops each mode's `shift` bits, rounds, and saturates to `output_width`.
pub(super) fn format(
    pipeline: &mut Pipeline,
    design: &Design,
    schedule: &Schedule,
    word: Word,
) -> Word {
    let shift_in = |slot: &super::schedule::Slot| design.filter.modes[slot.mode.index()].shift;
    let mut shifts: Vec<u32> = design
        .filter
        .modes
        .iter()
        .map(|mode| mode.shift.0)
        .collect();
    shifts.sort_unstable();
    shifts.dedup();
    let mut word = word;
    if shifts != [0] {
        let half = |shift: u32| {
            if design.filter.rounding == Rounding::Truncate {
                0
            } else {
                (1_i128 << shift) >> 1
            }
        };
        let width = range_width((word.range.0, word.range.1 + half(shifts[shifts.len() - 1])));
        let bias = pipeline.control(
            "half",
            word.stage,
            width,
            schedule.by_slot(|slot| half(shift_in(slot).0)),
        );
        let biased = pipeline.register("biased", word.bits(0..width as i32) + bias);
        let kept = width.saturating_sub(shifts[0]).max(1) as i32;
        let shifted = |&shift: &u32| {
            // After adding a half, a tie leaves only zeros below the cut; clearing the lowest bit makes it even.
            let tie = (design.filter.rounding == Rounding::Convergent && shift > 0).then(|| {
                biased
                    .signed_bits(0..shift as i32)
                    .equals(Expr::constant(0, shift))
            });
            let low = shift as i32;
            Expr::concat([
                biased.signed_bits(low + 1..low + kept),
                biased.signed_bits(low..low + 1) & !tie.unwrap_or(Expr::flag(false)),
            ])
        };
        let which = schedule
            .by_slot(|slot| shifts.partition_point(|&shift| shift < shift_in(slot).0) as i128);
        let which = pipeline.control(
            "shift",
            word.stage + 1,
            unsigned_width(shifts.len() as u64 - 1),
            which,
        );
        let chosen = shifts
            .iter()
            .map(shifted)
            .enumerate()
            .map(|(index, value)| {
                (
                    which
                        .clone()
                        .equals(Expr::constant(index as i128, which.width())),
                    value,
                )
            });
        let chosen = chosen
            .reduce(|rest, (this, value)| (this.clone(), this.select(value, rest.1)))
            .map_or(biased.expr(), |chosen| chosen.1);
        word = Word::new(pipeline.register("rounded", chosen), word.stage + 2);
    }
    let width = design.filter.output_width.0;
    if word.net.width > width
        && design
            .filter
            .modes
            .iter()
            .any(|mode| design.filter.may_saturate(mode))
    {
        let sign = word.net.bit(word.net.width - 1);
        let fits = word
            .net
            .bits(width - 1..word.net.width)
            .equals(sign.clone().repeat(word.net.width - width + 1));
        let (low, high) = signed_range(width);
        let rail = sign.select(Expr::constant(low, width), Expr::constant(high, width));
        return Word::new(
            pipeline.register("saturated", fits.select(word.net.bits(0..width), rail)),
            word.stage + 1,
        );
    }
    word
}
