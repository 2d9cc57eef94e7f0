//! A module's own sample history. Position 0 is the newest sample, and all are ready at stage 1.

use std::collections::{BTreeMap, BTreeSet};

use super::pipeline::{Pipeline, Word};
use super::selection::{Pick, Selection};
use crate::bits::unsigned_width;
use crate::netlist::{Driver, Net, Shifter};

/// For each slot, the position that one operand reads.
pub(super) type Reads = Vec<Option<u32>>;

pub(super) struct DelayLine {
    sample: Net,
    valid: Net,
    shift_depth: u32,
    taps: BTreeMap<u32, Net>,
}

/// The lowest and highest of `reads`, if an addressable shift register serves them with fewer LUTs than a multiplexer.
fn window(reads: &Reads, shift_depth: u32) -> Option<(u32, u32)> {
    let positions: BTreeSet<u32> = reads.iter().flatten().copied().collect();
    let (&low, &high) = (positions.first()?, positions.last()?);
    (positions.len() > 2 && (high - low + 1).div_ceil(shift_depth) <= (positions.len() as u32).div_ceil(4)).then_some((low, high))
}

impl DelayLine {
    /// Taps the line wherever `operands` will need it; the stretches between are shift registers.
    pub fn new<'a>(pipeline: &mut Pipeline, sample: Net, valid: Net, shift_depth: u32, operands: impl Iterator<Item = &'a Reads>) -> Self {
        let needs = |reads: &Reads| match window(reads, shift_depth) {
            Some((low, _)) => low.checked_sub(1).into_iter().collect::<Vec<u32>>(),
            None => reads.iter().flatten().copied().collect(),
        };
        let (mut taps, mut newer) = (BTreeMap::new(), (0, sample));
        for position in operands.flat_map(needs).collect::<BTreeSet<u32>>() {
            let net = pipeline.module.delayed(&format!("x{position}"), pipeline.clock, newer.1, &valid.expr(), position + 1 - newer.0);
            newer = (position + 1, net);
            taps.insert(position, net);
        }
        Self { sample, valid, shift_depth, taps }
    }

    pub fn tap(&self, position: u32) -> Word {
        Word::new(self.taps[&position], 1)
    }

    /// `otherwise` is for the slots that read nothing.
    pub fn read(&self, pipeline: &mut Pipeline, reads: &Reads, otherwise: impl Fn(usize) -> Pick) -> Selection {
        let addressed = window(reads, self.shift_depth).map(|(low, high)| {
            let offsets = reads.iter().map(|read| read.map(|position| i128::from(position - low))).collect();
            let address = pipeline.control("address", 1, unsigned_width(u64::from(high - low)), offsets);
            let address = Some(pipeline.module.named("address", address));
            let input = low.checked_sub(1).map_or(self.sample, |newer| self.taps[&newer]).expr();
            let shifter = Shifter { clock: pipeline.clock, input, enable: self.valid.expr(), depth: high - low + 1, address };
            let stage = pipeline.module.add("history", self.sample.width, Driver::Shifter(shifter));
            Word::new(pipeline.register("recalled", stage.expr()), 2)
        });
        let pick = |(slot, read): (usize, &Option<u32>)| {
            read.map_or_else(|| otherwise(slot), |position| Pick::Take(addressed.unwrap_or_else(|| self.tap(position))))
        };
        Selection(reads.iter().enumerate().map(pick).collect())
    }
}
