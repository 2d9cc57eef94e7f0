//! What the datapath does on each clock, for each mode.

use std::ops::Range;

use crate::bits::unsigned_width;
use crate::filter::joint::{Mirror, Product, SubFilter};
use crate::ids::ModeId;
use crate::model::Design;

/// Folding stops where the tables that slots address would outgrow their use.
const MAX_SLOTS: u32 = 4096;

/// One clock of one mode.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub mode: ModeId,
    /// Among the channels that share the arithmetic.
    pub channel: u32,
    /// Which of a sample's interpolated outputs this is for.
    phase: u32,
    /// Samples still to come before the decimated output.
    early: u32,
    /// Slots still to come for this output and channel.
    pub remaining: u32,
    /// Tells apart the slots of a mode that need different taps: a lane's n-th tap is for step n.
    pub step: u32,
    /// The channel's new sample enters the delay line.
    pub pushes: bool,
    /// The first slot of an output and channel.
    pub opens: bool,
    /// The last slot of an output, over all channels.
    pub emits: bool,
    /// The last slot before another sample is needed.
    pub ends_burst: bool,
}

/// For each slot, the products that a module sums there, with taps as positions in the delay line.
/// `None` where its output is masked.
pub(super) type Work = Vec<Option<Vec<Product>>>;

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub(super) slots: Vec<Slot>,
    /// Each mode's slots.
    pub(super) of_mode: Vec<Range<usize>>,
    /// Channels that take turns on one datapath, and how many such datapaths there are.
    pub(super) shared: u32,
    pub(crate) copies: u32,
    /// Clocks for each channel and phase.
    pub(crate) fold: u32,
    /// Each mode's decimation and interpolation.
    rates: Vec<(u32, u32)>,
    /// The positions in the delay line that modules are handed: 0, and the start of each further row of a mask.
    pub(super) entries: Vec<u32>,
}

impl Schedule {
    pub fn new(design: &Design, filters: &[Vec<Product>]) -> Self {
        let rates: Vec<(u32, u32)> = design
            .filter
            .modes
            .iter()
            .map(|mode| (mode.rate.decimate, mode.rate.interpolate))
            .collect();
        let clocks = (design.interface.clocks_per_sample
            / rates.iter().map(|rate| rate.1).max().unwrap_or(1))
        .max(1);
        let shared = (1..=design.filter.channels.min(clocks))
            .rfind(|&count| design.filter.channels.is_multiple_of(count))
            .unwrap_or(1);
        let useful = filters
            .iter()
            .zip(&rates)
            .map(|(products, rate)| (products.len() as u32).div_ceil(rate.0))
            .max()
            .unwrap_or(1);
        let unfolded: u32 = rates.iter().map(|rate| rate.0 * rate.1 * shared).sum();
        let fold = (clocks / shared)
            .min(useful)
            .min(MAX_SLOTS / unfolded)
            .max(1);
        let (mut slots, mut of_mode) = (Vec::new(), Vec::new());
        for (mode, &(decimate, interpolate)) in rates.iter().enumerate() {
            let burst = interpolate * shared * fold;
            let slot = |step: u32| {
                let (early, phase, channel, clock) = (
                    decimate - 1 - step / burst,
                    step % burst / (shared * fold),
                    step / fold % shared,
                    step % fold,
                );
                let remaining = early * fold + fold - 1 - clock;
                let (pushes, opens) = (phase == 0 && clock == 0, remaining == decimate * fold - 1);
                let (emits, ends_burst) = (
                    remaining == 0 && channel == shared - 1,
                    step % burst == burst - 1,
                );
                Slot {
                    mode: ModeId::new(mode),
                    channel,
                    phase,
                    early,
                    remaining,
                    step: remaining * interpolate + phase,
                    pushes,
                    opens,
                    emits,
                    ends_burst,
                }
            };
            of_mode.push(slots.len()..slots.len() + (decimate * burst) as usize);
            slots.extend((0..decimate * burst).map(slot));
        }
        // A folded decimator reads up to M - 1 samples ahead of a tap.
        let ahead = rates.iter().map(|rate| rate.0 - 1).max().unwrap_or(0);
        let rows = design.filter.image.into_iter().flat_map(|image| {
            (1..image.rows).map(move |row| (row * image.width).saturating_sub(ahead) * shared)
        });
        let mut entries: Vec<u32> = [0].into_iter().chain(rows).collect();
        entries.dedup();
        Self {
            slots,
            of_mode,
            shared,
            copies: design.filter.channels / shared,
            fold,
            rates,
            entries,
        }
    }

    pub(super) fn slot_width(&self) -> u32 {
        unsigned_width(self.slots.len() as u64 - 1)
    }

    /// Clocks that the slowest mode needs for each input sample.
    pub fn clocks_per_sample(&self) -> u32 {
        self.rates.iter().map(|rate| rate.1).max().unwrap_or(1) * self.shared * self.fold
    }

    /// Whether any output is summed over several slots.
    pub(super) fn accumulates(&self) -> bool {
        self.slots.iter().any(|slot| !slot.opens)
    }

    /// The products that one multiplier can do for an output of this mode.
    pub fn turns(&self, mode: ModeId) -> u32 {
        self.fold * self.rates[mode.index()].0
    }

    /// The taps that one lane has in the mode.
    pub(super) fn steps(&self, mode: ModeId) -> u32 {
        self.turns(mode) * self.rates[mode.index()].1
    }

    pub(super) fn most_steps(&self) -> usize {
        self.slots
            .iter()
            .map(|slot| slot.step as usize + 1)
            .max()
            .unwrap_or(1)
    }

    /// Whether a multiplier can serve more than one product of a sample.
    pub fn has_spare_clocks(&self) -> bool {
        self.slots.len() > self.rates.len()
    }

    /// The most products that any one output of the mode needs.
    pub fn busiest_output(&self, mode: ModeId, products: &[Product]) -> u32 {
        let phases = self.rates[mode.index()].1;
        (0..phases)
            .map(|phase| {
                products
                    .iter()
                    .filter(|product| product.tap % phases == phase)
                    .count() as u32
            })
            .max()
            .unwrap_or(0)
    }

    /// Unfolded, an output's products are all done in its last slot. Folded, they take turns, and the
    /// newest samples come last, so that none is needed before it has arrived.
    pub(super) fn work(&self, module: &SubFilter, folded: bool) -> Work {
        let work_in = |slot: &Slot| {
            let phases = self.rates[slot.mode.index()].1;
            // After the first phase, the channels that follow this one have pushed their samples too.
            let pushed_since = if slot.phase == 0 {
                0
            } else {
                self.shared - 1 - slot.channel
            };
            let position = |tap: u32| (tap / phases - slot.early) * self.shared + pushed_since;
            let own = module
                .products
                .get(&slot.mode)?
                .iter()
                .filter(|product| product.tap % phases == slot.phase);
            let turns = if folded { self.turns(slot.mode) } else { 1 };
            let now = own
                .skip(slot.remaining as usize)
                .step_by(turns as usize)
                .filter(|_| slot.remaining < turns);
            let moved = |product: &Product| Product {
                tap: position(product.tap),
                mirror: product.mirror.map(|mirror| Mirror {
                    tap: position(mirror.tap),
                    ..mirror
                }),
                ..*product
            };
            Some(now.map(moved).collect::<Vec<_>>()).filter(|products| !products.is_empty())
        };
        self.slots.iter().map(work_in).collect()
    }

    /// For each sample, in the mode that keeps it busiest.
    pub(super) fn busy_clocks(&self, work: &Work) -> u32 {
        let in_mode = |(slots, rate): (&Range<usize>, &(u32, u32))| {
            (work[slots.clone()].iter().flatten().count() as u32).div_ceil(rate.0)
        };
        self.of_mode
            .iter()
            .zip(&self.rates)
            .map(in_mode)
            .fold(self.shared, u32::max)
    }

    /// For tables that slots address.
    pub(super) fn by_slot(&self, value: impl Fn(&Slot) -> i128) -> Vec<Option<i128>> {
        self.slots.iter().map(|slot| Some(value(slot))).collect()
    }
}
