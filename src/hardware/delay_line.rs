//! A module's own sample history. Position 0 is the newest sample, and all are ready at stage 1.

use std::collections::{BTreeMap, BTreeSet};

use super::pipeline::{Pipeline, Word};
use super::selection::{Pick, Selection};
use crate::bits::unsigned_width;
use crate::netlist::{Driver, Net, Shifter};

/// For each slot, the position that one operand reads.
pub(super) type Reads = Vec<Option<u32>>;

/// One datapath's samples at stage 0.
#[derive(Clone)]
pub(super) struct Feed {
    /// By the position that each is about to take. Line buffers supply all but position 0.
    pub samples: BTreeMap<u32, Net>,
    pub valid: Net,
    pub shift_depth: u32,
}

pub(super) struct DelayLine {
    feed: Feed,
    taps: BTreeMap<u32, Net>,
}

/// The lowest and highest of `reads`, if an addressable shift register serves them with fewer LUTs than a multiplexer.
fn window(reads: &Reads, shift_depth: u32) -> Option<(u32, u32)> {
    let positions: BTreeSet<u32> = reads.iter().flatten().copied().collect();
    let (&low, &high) = (positions.first()?, positions.last()?);
    (positions.len() > 2
        && (high - low + 1).div_ceil(shift_depth) <= (positions.len() as u32).div_ceil(4))
    .then_some((low, high))
}

impl DelayLine {
    /// Taps the line wherever `operands` will need it; the stretches between are shift registers.
    pub fn new<'a>(
        pipeline: &mut Pipeline,
        feed: &Feed,
        operands: impl Iterator<Item = &'a Reads>,
    ) -> Self {
        let needs = |reads: &Reads| match window(reads, feed.shift_depth) {
            Some((low, _)) if feed.samples.contains_key(&low) => Vec::new(),
            Some((low, _)) => vec![low - 1],
            None => reads.iter().flatten().copied().collect(),
        };
        let (mut taps, mut upcoming) = (BTreeMap::new(), feed.samples.clone());
        for position in operands.flat_map(needs).collect::<BTreeSet<u32>>() {
            let (&from, &newer) = upcoming
                .range(..=position)
                .next_back()
                .expect("position 0 is fed");
            let net = pipeline.module.delayed(
                &format!("x{position}"),
                pipeline.clock,
                newer,
                &feed.valid.expr(),
                position + 1 - from,
            );
            upcoming.entry(position + 1).or_insert(net);
            taps.insert(position, net);
        }
        Self {
            feed: feed.clone(),
            taps,
        }
    }

    pub fn tap(&self, position: u32) -> Word {
        Word::new(self.taps[&position], 1)
    }

    /// `otherwise` is for the slots that read nothing.
    pub fn read(
        &self,
        pipeline: &mut Pipeline,
        reads: &Reads,
        otherwise: impl Fn(usize) -> Pick,
    ) -> Selection {
        let addressed = window(reads, self.feed.shift_depth).map(|(low, high)| {
            let mut offsets: Vec<Option<i128>> = reads
                .iter()
                .map(|read| read.map(|position| i128::from(position - low)))
                .collect();
            // Else the slot itself might serve as the address, and an idle one would read past the end.
            if let Some(idle @ None) = offsets.get_mut((high - low + 1) as usize) {
                *idle = Some(0);
            }
            let address =
                pipeline.control("address", 1, unsigned_width(u64::from(high - low)), offsets);
            let address = Some(pipeline.module.named("address", address));
            let input = self
                .feed
                .samples
                .get(&low)
                .copied()
                .unwrap_or_else(|| self.taps[&(low - 1)]);
            let shifter = Shifter {
                clock: pipeline.clock,
                input: input.expr(),
                enable: self.feed.valid.expr(),
                depth: high - low + 1,
                address,
            };
            let stage = pipeline
                .module
                .add("history", input.width, Driver::Shifter(shifter));
            Word::new(pipeline.register("recalled", stage.expr()), 2)
        });
        let pick = |(slot, read): (usize, &Option<u32>)| {
            read.map_or_else(
                || otherwise(slot),
                |position| Pick::Take(addressed.unwrap_or_else(|| self.tap(position))),
            )
        };
        Selection(reads.iter().enumerate().map(pick).collect())
    }
}
