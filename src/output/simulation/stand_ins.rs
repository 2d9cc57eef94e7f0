//! Short stand-ins for the partial bitstreams, in the real packet format. The frame address names
//! the region, and each word of the payload its module and its own place.

use serde::Serialize;

use crate::hardware::{BURST_WORDS, ENTRY_WORDS, Hardware, IMAGE_MAGIC};

const DUMMY: u32 = u32::MAX;
const SYNC: u32 = 0xaa99_5566;
const NOOP: u32 = 0x2000_0000;
const TYPE_1_WRITE: u32 = 0x3000_0000;
const DESYNC: u32 = 13;

const BURSTS: u32 = 2;
const PAYLOAD_WORDS: u32 = 20;
/// Marks the payload of a clearing bitstream.
const CLEARS: u32 = 0x8000;

#[derive(Clone, Copy)]
enum ConfigurationRegister {
    FrameAddress = 1,
    FrameData = 2,
    Command = 4,
}

impl ConfigurationRegister {
    /// The header of a packet of so many words.
    fn write(self, words: u32) -> u32 {
        TYPE_1_WRITE | ((self as u32) << 13) | words
    }
}

#[derive(Clone, Copy, Serialize)]
pub(super) struct StandIn {
    region: u32,
    /// The module's number within its region, perhaps with [`CLEARS`].
    payload: u32,
}

impl StandIn {
    /// In the order of the image.
    pub fn all(hardware: &Hardware, has_clearing: bool) -> Vec<Self> {
        let mut all = Vec::new();
        for (id, region) in hardware.regions.iter_enumerated() {
            all.extend((0..region.modules.len() as u32).map(|payload| Self {
                region: id.raw(),
                payload,
            }));
        }
        if has_clearing {
            let clearing: Vec<Self> = all
                .iter()
                .map(|&loading| Self {
                    payload: loading.payload | CLEARS,
                    ..loading
                })
                .collect();
            all.extend(clearing);
        }
        all
    }

    fn words(self) -> Vec<u32> {
        use ConfigurationRegister::{Command, FrameAddress, FrameData};
        let mut words = vec![
            DUMMY,
            SYNC,
            NOOP,
            FrameAddress.write(1),
            self.region,
            FrameData.write(PAYLOAD_WORDS),
        ];
        words.extend(
            (1..=PAYLOAD_WORDS)
                .rev()
                .map(|left| (left << 16) | self.payload),
        );
        words.extend([Command.write(1), DESYNC]);
        words.resize((BURSTS * BURST_WORDS) as usize, NOOP);
        words
    }
}

/// The memory's words, laid out as `pack.tcl` would.
pub(super) fn image(stand_ins: &[StandIn]) -> Vec<u32> {
    let count = stand_ins.len() as u32;
    let table_words = (count * ENTRY_WORDS).next_multiple_of(BURST_WORDS);
    let mut image = Vec::new();
    for index in 0..count {
        let first_word = table_words + index * BURSTS * BURST_WORDS;
        image.extend([IMAGE_MAGIC, first_word * size_of::<u32>() as u32, BURSTS, 0]);
    }
    image.resize(table_words as usize, 0);
    // A bitstream's words are big-endian, and the memory's are not.
    image.extend(
        stand_ins
            .iter()
            .flat_map(|stand_in| stand_in.words())
            .map(u32::swap_bytes),
    );
    image
}
