//! What the datapath does on each clock, for each mode.
//!
//! Every clock of work is a *slot*. The slots that one input sample sets off are a *burst*, and
//! follow each other without a gap. A mode's slots cover one period of its rates.

use index_vec::{IndexSlice, IndexVec};
use num_integer::Integer;

use super::joint::{Mirror, Product, SubFilter};
use crate::ids::{ModeId, id};
use crate::model::{Filter, Rate};
use crate::units::Bits;

/// Folding stops where the tables that slots address would outgrow their use.
const MAX_SLOTS: u32 = 4096;

id! {
    /// A slot, counted through all modes. It is the value of the hardware's `slot` signal.
    SlotId
}

pub(crate) type BySlot<T> = IndexVec<SlotId, T>;

/// The products that a module sums in each slot, with taps as positions in its delay line. `None`
/// where its output is masked.
pub(crate) type Work = BySlot<Option<Vec<Product>>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Folding {
    /// An output's products are all done in its last slot.
    AllAtOnce,
    /// They take turns, and the newest samples come last, so that none is needed before it arrives.
    InTurns,
}

/// One clock of one mode.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub mode: ModeId,
    /// Among the channels that share the arithmetic.
    pub channel: u32,
    /// Which of a sample's interpolated outputs this is for.
    phase: u32,
    /// Before the decimated output.
    pub samples_to_come: u32,
    /// For this output and channel.
    turns_to_come: u32,
    /// Tells apart the slots of a mode that need different taps: a lane's n-th tap is for step n.
    pub step: u32,
    /// The channel's new sample enters the delay line.
    pub pushes: bool,
    /// The first slot of an output and channel.
    pub opens: bool,
    /// The last slot of an output, over all channels.
    pub emits: bool,
    pub starts_burst: bool,
    pub ends_burst: bool,
}

/// Where a slot lies within its mode.
struct Position {
    sample: u32,
    phase: u32,
    channel: u32,
    clock: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub slots: BySlot<Slot>,
    pub first_slots: IndexVec<ModeId, SlotId>,
    /// The channels that take turns on one datapath.
    pub shared_channels: u32,
    /// How many such datapaths there are.
    pub copies: u32,
    /// The clocks for each channel and phase.
    pub fold: u32,
    /// The positions in the delay line that modules are handed: 0, and the start of each further
    /// row of a mask.
    pub fed_positions: Vec<u32>,
    rates: IndexVec<ModeId, Rate>,
}

impl Schedule {
    /// Spends spare clocks on sharing among channels first, and then on folding.
    pub fn new(
        filter: &Filter,
        clocks_per_sample: u32,
        bank: &IndexSlice<ModeId, [Vec<Product>]>,
    ) -> Self {
        let rates: IndexVec<ModeId, Rate> = filter.modes.iter().map(|mode| mode.rate).collect();
        let clocks_per_phase = (clocks_per_sample / filter.most_phases()).max(1);
        let divides_channels = |count: &u32| filter.channels.is_multiple_of(*count);
        let shared_channels = (1..=filter.channels.min(clocks_per_phase))
            .rfind(divides_channels)
            .unwrap_or(1);

        let products_per_sample = |(products, rate): (&Vec<Product>, &Rate)| {
            (products.len() as u32).div_ceil(rate.decimate)
        };
        let useful_fold = bank
            .iter()
            .zip(&rates)
            .map(products_per_sample)
            .max()
            .unwrap_or(1);
        let periods: u32 = rates
            .iter()
            .map(|rate| rate.decimate * rate.interpolate)
            .sum();
        let affordable_fold = MAX_SLOTS / (periods * shared_channels);
        let fold = (clocks_per_phase / shared_channels)
            .min(useful_fold)
            .min(affordable_fold)
            .max(1);

        let mut schedule = Self {
            slots: BySlot::new(),
            first_slots: IndexVec::new(),
            shared_channels,
            copies: filter.channels / shared_channels,
            fold,
            fed_positions: fed_positions(filter, shared_channels),
            rates,
        };
        for mode in filter.modes.indices() {
            schedule.add_slots(mode);
        }
        schedule
    }

    fn add_slots(&mut self, mode: ModeId) {
        self.first_slots.push(self.slots.next_idx());
        for count in 0..self.rates[mode].decimate * self.burst_length(mode) {
            let slot = self.slot_at(mode, &self.position(mode, count));
            self.slots.push(slot);
        }
    }

    /// A mode's slots count like an odometer: clocks fastest, then channels, phases and samples.
    fn position(&self, mode: ModeId, count: u32) -> Position {
        let (rest, clock) = count.div_rem(&self.fold);
        let (rest, channel) = rest.div_rem(&self.shared_channels);
        let (sample, phase) = rest.div_rem(&self.rates[mode].interpolate);
        Position {
            sample,
            phase,
            channel,
            clock,
        }
    }

    fn slot_at(&self, mode: ModeId, position: &Position) -> Slot {
        let &Position {
            sample,
            phase,
            channel,
            clock,
        } = position;
        let rate = self.rates[mode];
        let samples_to_come = rate.decimate - 1 - sample;
        let clocks_to_come = self.fold - 1 - clock;
        let turns_to_come = samples_to_come * self.fold + clocks_to_come;
        let is_last_channel = channel + 1 == self.shared_channels;
        let is_last_phase = phase + 1 == rate.interpolate;
        let pushes = phase == 0 && clock == 0;
        Slot {
            mode,
            channel,
            phase,
            samples_to_come,
            turns_to_come,
            step: turns_to_come * rate.interpolate + phase,
            pushes,
            opens: sample == 0 && clock == 0,
            emits: turns_to_come == 0 && is_last_channel,
            starts_burst: pushes && channel == 0,
            ends_burst: clocks_to_come == 0 && is_last_channel && is_last_phase,
        }
    }

    pub fn modes(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.rates.len()).map(ModeId::new)
    }

    pub fn slot_width(&self) -> Bits {
        Bits::to_number(self.slots.len())
    }

    /// The clocks that all the shared channels take for one phase.
    pub fn clocks_per_phase(&self) -> u32 {
        self.shared_channels * self.fold
    }

    pub fn burst_length(&self, mode: ModeId) -> u32 {
        self.rates[mode].interpolate * self.clocks_per_phase()
    }

    /// The clocks that the slowest mode needs for each input sample.
    pub fn clocks_per_sample(&self) -> u32 {
        self.modes()
            .map(|mode| self.burst_length(mode))
            .max()
            .unwrap_or(1)
    }

    /// Whether any output is summed over several slots.
    pub fn accumulates(&self) -> bool {
        self.slots.iter().any(|slot| !slot.opens)
    }

    /// Whether a multiplier can serve more than one product of a sample.
    pub fn has_spare_clocks(&self) -> bool {
        self.slots.len() > self.rates.len()
    }

    /// The products that one multiplier can do for an output of this mode.
    pub fn turns(&self, mode: ModeId) -> u32 {
        self.fold * self.rates[mode].decimate
    }

    /// The taps that one lane has in the mode.
    pub fn steps(&self, mode: ModeId) -> u32 {
        self.turns(mode) * self.rates[mode].interpolate
    }

    pub fn most_steps(&self) -> usize {
        self.modes().map(|mode| self.steps(mode)).max().unwrap_or(1) as usize
    }

    /// The most products that any one output of the mode needs.
    pub fn busiest_output(&self, mode: ModeId, products: &[Product]) -> u32 {
        let phases = self.rates[mode].interpolate;
        let in_phase = |phase: u32| {
            products
                .iter()
                .filter(|product| product.tap % phases == phase)
                .count()
        };
        (0..phases).map(in_phase).max().unwrap_or(0) as u32
    }

    pub fn work(&self, module: &SubFilter, folding: Folding) -> Work {
        self.slots
            .iter()
            .map(|slot| self.work_in(slot, module, folding))
            .collect()
    }

    fn work_in(&self, slot: &Slot, module: &SubFilter, folding: Folding) -> Option<Vec<Product>> {
        let turns = match folding {
            Folding::AllAtOnce => 1,
            Folding::InTurns => self.turns(slot.mode),
        };
        if slot.turns_to_come >= turns {
            return None;
        }
        let phases = self.rates[slot.mode].interpolate;
        let of_mode = module.products.get(&slot.mode)?;
        let of_phase = of_mode
            .iter()
            .filter(|product| product.tap % phases == slot.phase);
        let of_turn = of_phase
            .skip(slot.turns_to_come as usize)
            .step_by(turns as usize);
        let placed: Vec<Product> = of_turn.map(|product| self.placed(product, slot)).collect();
        (!placed.is_empty()).then_some(placed)
    }

    fn placed(&self, product: &Product, slot: &Slot) -> Product {
        let placed_mirror = |mirror: Mirror| Mirror {
            tap: self.line_position(mirror.tap, slot),
            ..mirror
        };
        Product {
            tap: self.line_position(product.tap, slot),
            mirror: product.mirror.map(placed_mirror),
            ..*product
        }
    }

    /// Where a tap's sample lies during a slot, in a line that interleaves the shared channels.
    fn line_position(&self, tap: u32, slot: &Slot) -> u32 {
        let age_at_output = tap / self.rates[slot.mode].interpolate;
        let age_now = age_at_output - slot.samples_to_come;
        // After the first phase, the channels that follow this one have pushed their samples too.
        let pushed_since = if slot.phase == 0 {
            0
        } else {
            self.shared_channels - 1 - slot.channel
        };
        age_now * self.shared_channels + pushed_since
    }

    /// The clocks of a sample in which a module has work, in the mode that keeps it busiest.
    pub fn busy_clocks(&self, work: &Work) -> u32 {
        let mut busy_slots: IndexVec<ModeId, u32> = self.rates.iter().map(|_| 0).collect();
        for (slot, products) in self.slots.iter().zip(work) {
            busy_slots[slot.mode] += u32::from(products.is_some());
        }
        let per_sample = busy_slots
            .iter()
            .zip(&self.rates)
            .map(|(slots, rate)| u32::div_ceil(*slots, rate.decimate));
        per_sample.fold(self.shared_channels, u32::max)
    }
}

fn fed_positions(filter: &Filter, shared_channels: u32) -> Vec<u32> {
    let mut positions = vec![0];
    if let Some(image) = filter.image {
        // A folded decimator reads up to M − 1 samples ahead of a tap.
        let ahead = filter.most_decimation() - 1;
        let row_start = |row: u32| (row * image.width).saturating_sub(ahead) * shared_channels;
        positions.extend((1..image.rows).map(row_start));
    }
    positions.dedup();
    positions
}
