//! The memory, the processor and the configuration logic.

use std::collections::VecDeque;

use crate::hardware::parts::{Block, Hardware, Partition};
use crate::hardware::reconfiguration::image::{BURST_WORDS, ENTRY_WORDS, IMAGE_MAGIC, WORD_BYTES};
use crate::hardware::storage::cfglut::cfglut_model;
use crate::netlist::{Instance, Interpreter, Module};

const IMAGE_ADDRESS: u32 = 0x1000_0040;
/// That the processor takes for a load.
const LOAD_CLOCKS: u32 = 5;

/// `top` with `modules` behind its instances, and with CFGLUT5s that work.
pub(in crate::hardware) fn interpret<'a>(
    top: &Module,
    modules: impl Iterator<Item = (&'a str, &'a Module)>,
) -> Interpreter {
    let modules: Vec<_> = modules.collect();
    let body = |instance: &Instance| {
        let module = modules.iter().find(|(name, _)| *name == instance.module);
        instance
            .lut_contents()
            .map(cfglut_model)
            .or(module.map(|(_, module)| (*module).clone()))
    };
    Interpreter::new(top, &body)
}

/// An image of bitstreams behind the `m_axi_` pins.
pub(in crate::hardware) struct ImageMemory {
    pub words: Vec<u32>,
    /// The words that have been asked for, and whether each ends its burst.
    queue: VecDeque<(u32, bool)>,
}

impl ImageMemory {
    /// Each bitstream is a whole number of bursts.
    pub fn new(bitstreams: &[Vec<u32>]) -> Self {
        let table_words = (bitstreams.len() as u32 * ENTRY_WORDS).next_multiple_of(BURST_WORDS);
        let mut words = Vec::new();
        let mut start = table_words;
        for length in bitstreams.iter().map(|bitstream| bitstream.len() as u32) {
            words.extend([IMAGE_MAGIC, WORD_BYTES * start, length / BURST_WORDS, 0]);
            start += length;
        }
        words.resize(table_words as usize, 0);
        words.extend(bitstreams.concat());
        Self {
            words,
            queue: VecDeque::new(),
        }
    }

    /// Sets the pins for one edge of the memory's clock, and returns the word that it hands over.
    pub fn serve(&mut self, running: &mut Interpreter) -> Option<u32> {
        let word = self.queue.pop_front();
        let (data, is_last) = word.unwrap_or_default();
        if running.is_high("m_axi_arvalid") {
            let first = (running.get("m_axi_araddr") as u32 - IMAGE_ADDRESS) / WORD_BYTES;
            let last = first + running.get("m_axi_arlen") as u32;
            self.queue
                .extend((first..=last).map(|index| (self.words[index as usize], index == last)));
        }
        running.set("image_address", IMAGE_ADDRESS);
        running.set("m_axi_arready", true);
        running.set("m_axi_rvalid", word.is_some());
        running.set("m_axi_rdata", data);
        running.set("m_axi_rlast", is_last);
        word.map(|(data, _)| data)
    }
}

/// What a bitstream does to its region.
#[derive(Clone, Copy)]
struct Bitstream<'a> {
    region: &'a Partition,
    /// `None` for one that only clears.
    module: Option<&'a Block>,
}

/// A stand-in's words say which bitstream they are of, and how many of them are left.
const STAND_IN_MARK: u32 = 0xb1 << 24;

fn stand_in(entry: usize) -> Vec<u32> {
    (0..BURST_WORDS)
        .rev()
        .map(|left| STAND_IN_MARK | (entry as u32) << 8 | left)
        .collect()
}

pub(super) struct Chip<'a> {
    pub running: Interpreter,
    /// In the order of the image.
    bitstreams: Vec<Bitstream<'a>>,
    memory: ImageMemory,
    processor_clocks: u32,
}

impl<'a> Chip<'a> {
    pub fn new(hardware: &'a Hardware) -> Self {
        let fixed = hardware
            .static_netlists()
            .map(|module| (module.name.as_str(), module));
        let first_module = |region: &'a Partition| {
            (
                region.black_box.name.as_str(),
                &region.modules[region.at_power_up].netlist,
            )
        };
        let running = interpret(
            &hardware.top,
            fixed.chain(hardware.regions.iter().map(first_module)),
        );

        let mut bitstreams = Vec::new();
        for region in &hardware.regions {
            bitstreams.extend(region.modules.iter().map(|module| Bitstream {
                region,
                module: Some(module),
            }));
        }
        let clearing: Vec<_> = bitstreams
            .iter()
            .map(|&loading| Bitstream {
                module: None,
                ..loading
            })
            .collect();
        bitstreams.extend(clearing);
        let stand_ins: Vec<_> = (0..bitstreams.len()).map(stand_in).collect();
        Self {
            running,
            memory: ImageMemory::new(&stand_ins),
            bitstreams,
            processor_clocks: 0,
        }
    }

    /// One edge of the filter's clock, and whatever goes on around the filter meanwhile.
    pub fn tick(&mut self) {
        self.running.tick("aclk");
        if self.running.has("icap_clk") {
            self.run_icap();
        } else if self.running.has("load_request") {
            self.run_processor();
        }
    }

    fn run_icap(&mut self) {
        let word = self.memory.serve(&mut self.running);
        self.running.tick("icap_clk");
        let Some(word) = word.filter(|word| word >> 24 == STAND_IN_MARK >> 24) else {
            return;
        };
        let [_, high, low, left] = word.to_be_bytes();
        let entry = usize::from(u16::from_be_bytes([high, low]));
        let has_started = match u32::from(left) {
            0 => self.end_load(entry),
            _ if u32::from(left) == BURST_WORDS - 1 => self.begin_load(entry),
            _ => return,
        };
        for pin in ["loader.startup_eos", "loader.icap_prdone"] {
            if self.running.has(pin) {
                self.running.set(pin, has_started);
            }
        }
    }

    fn run_processor(&mut self) {
        if !self.running.is_high("load_request") {
            self.processor_clocks = 0;
            return self.running.set("load_done", false);
        }
        let entry = self.running.get("load_entry") as usize;
        self.processor_clocks += 1;
        if self.processor_clocks == 1 {
            self.begin_load(entry);
        } else if self.processor_clocks == LOAD_CLOCKS {
            self.end_load(entry);
            self.running.set("load_done", true);
        }
    }

    /// Both return whether the region is running.
    fn begin_load(&mut self, entry: usize) -> bool {
        let region = self.bitstreams[entry].region;
        self.running.reconfigure(&region.name, &region.black_box);
        false
    }

    fn end_load(&mut self, entry: usize) -> bool {
        let Bitstream { region, module } = self.bitstreams[entry];
        module
            .inspect(|module| self.running.reconfigure(&region.name, &module.netlist))
            .is_some()
    }
}
