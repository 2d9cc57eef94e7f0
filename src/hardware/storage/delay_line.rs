//! A module's own sample history. Position 0 is the newest sample, and all are ready at stage 1.

use std::collections::{BTreeMap, BTreeSet};

use crate::filter::lanes::Reads;
use crate::hardware::pipeline::{Pipeline, Word};
use crate::netlist::{Holds, Lookup, Net, Shifter};
use crate::units::Bits;

const ROLE: &str = "delay line (x0 is the newest sample)";
/// One LUT chooses among this many samples.
const MULTIPLEXER_INPUTS: u32 = 4;

/// One datapath's samples at stage 0.
pub(in crate::hardware) struct Feed {
    /// By the position that each is about to take. Line buffers supply all but position 0.
    pub samples: BTreeMap<u32, Net>,
    pub valid: Net,
    /// The places in one LUT.
    pub shift_depth: u32,
}

/// The stretch of the line that one addressable shift register holds.
#[derive(Clone, Copy)]
struct AddressedStretch {
    first: u32,
    length: u32,
}

impl AddressedStretch {
    /// `Some` if it serves `reads` with no more LUTs than a multiplexer.
    fn over(reads: &Reads, shift_depth: u32) -> Option<Self> {
        let positions: BTreeSet<u32> = reads.iter().flatten().copied().collect();
        let first = *positions.first()?;
        let length = positions.last()? - first + 1;
        let count = positions.len() as u32;
        let pays = count > 2 && length.div_ceil(shift_depth) <= count.div_ceil(MULTIPLEXER_INPUTS);
        pays.then_some(Self { first, length })
    }
}

/// How one operand gets its samples.
pub(in crate::hardware) enum Tapping {
    /// One word, which is the right sample in every slot.
    Addressed(Word),
    /// By [`DelayLine::tap`], and a multiplexer.
    Fixed,
}

pub(in crate::hardware) struct DelayLine<'a> {
    feed: &'a Feed,
    taps: BTreeMap<u32, Net>,
}

impl<'a> DelayLine<'a> {
    /// Taps the line wherever `operands` will need it.
    pub fn for_reads<'r>(
        pipeline: &mut Pipeline,
        feed: &'a Feed,
        operands: impl Iterator<Item = &'r Reads>,
    ) -> Self {
        let mut positions = BTreeSet::new();
        for reads in operands {
            match AddressedStretch::over(reads, feed.shift_depth) {
                Some(window) if feed.samples.contains_key(&window.first) => {}
                Some(window) => positions.extend([window.first - 1]),
                None => positions.extend(reads.iter().flatten()),
            }
        }
        Self::tapped_at(pipeline, feed, positions)
    }

    /// The stretches between the positions are shift registers.
    pub fn tapped_at(pipeline: &mut Pipeline, feed: &'a Feed, positions: BTreeSet<u32>) -> Self {
        let mut taps = BTreeMap::new();
        // What is about to enter each position.
        let mut entering = feed.samples.clone();
        let prefix = pipeline.prefixed("x");
        pipeline.module.stage(1, ROLE);
        for position in positions {
            let (&start, &newer) = entering
                .range(..=position)
                .next_back()
                .expect("position 0 is fed");
            let name = |depth: u32| format!("{prefix}{}", start + depth - 1);
            let net = pipeline.module.delayed(
                name,
                pipeline.clock,
                newer,
                &feed.valid.expr(),
                position + 1 - start,
            );
            pipeline.module.mark_signed(net);
            entering.entry(position + 1).or_insert(net);
            taps.insert(position, net);
        }
        Self { feed, taps }
    }

    pub fn tap(&self, position: u32) -> Word {
        Word::new(self.taps[&position], 1)
    }

    /// Builds the shift register for `reads`, if they are to have one.
    pub fn tapping(&self, pipeline: &mut Pipeline, name: &str, reads: &Reads) -> Tapping {
        let Some(AddressedStretch { first, length }) =
            AddressedStretch::over(reads, self.feed.shift_depth)
        else {
            return Tapping::Fixed;
        };
        let places = reads
            .iter()
            .map(|read| read.map(|position| position - first));
        let places = Lookup::new(Bits::to_number(length as usize), places).holding(Holds::Places);
        let address = pipeline.control(&format!("{name}_address"), 1, places);
        let input = self
            .feed
            .samples
            .get(&first)
            .unwrap_or_else(|| &self.taps[&(first - 1)]);
        let shifter = Shifter {
            clock: pipeline.clock.expr(),
            input: input.expr(),
            enable: self.feed.valid.expr(),
            depth: length,
            address: Some(address),
        };
        pipeline.module.stage(1, ROLE);
        let window = pipeline
            .module
            .shifter(&pipeline.prefixed(&format!("{name}_window")), shifter);
        pipeline.module.comment(
            window,
            format!("one of x{first} to x{}", first + length - 1),
        );
        Tapping::Addressed(pipeline.word(name, 2, "samples", pipeline.clocked(window)))
    }
}
