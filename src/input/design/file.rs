//! The top-level keys of a design file, and the checks between them.

use index_vec::IndexVec;
use schemars::JsonSchema;
use serde::Deserialize;

use super::beats::{BeatKeys, OutputsPerBeat, SamplesPerClock, beat_sizes, check_matrix};
use super::mode_keys::{EntryList, OutputWidth, RateFactor, Shift};
use super::modes::{ModeDefaults, Modes, read_modes};
use super::options::{BramKey, ReloadKey};
use super::rates::{SampleRate, Streams};
use super::stages::StageCount;
use crate::error::Result;
use crate::identifier::top_identifier;
use crate::ids::ModeId;
use crate::input::target::{CellPath, TargetKeys};
use crate::input::yaml::{Document, Format, OneOf, OrAuto, Placed, Quantity, Share, Whole};
use crate::model::architecture::ArchitectureKind;
use crate::model::draft::{DesignDraft, FilterDraft, MAX_WIDTH, ModeDraft, NewTaps};
use crate::model::module_table::Solver;
use crate::model::spectral_mask::TapGoal;
use crate::model::{
    ChannelOrder, DspLimit, History, InputRate, Interface, Language, Limits, Loader, MAX_CHANNELS,
    OnSwitch, Order, PortKind, Rate, Rounding, Structure, Target,
};
use crate::units::{Bits, Hertz, Seconds};

const DEFAULT_CLOCK: Hertz = Hertz(100e6);
/// The width at which the generated loader drives the ICAP.
const LOADER_WIDTH: Bits = Bits(32);

type SignedWidth = Whole<Bits, 2, { MAX_WIDTH.0 as i64 }>;

/// A multi-mode FIR filter, the part that it is for, and the limits that it must keep to.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct DesignFile {
    #[serde(rename = "format")]
    _format: Option<Format>,
    /// The top level's name
    #[schemars(extend("x-flag" = "NAME"))]
    name: Option<String>,
    #[serde(rename = "..")]
    #[schemars(flatten)]
    target: TargetKeys,
    /// Bits of a sample [with coefficient files: 16]
    #[schemars(extend("x-flag" = "BITS"), example = 16)]
    input_width: SignedWidth,
    /// Samples are two's complement; false for unsigned ones [default: true]
    #[schemars(extend("x-flag" = "[BOOL]"))]
    input_signed: Option<bool>,
    /// A mode's position is its number in hardware
    #[schemars(example = &"[{name: smooth, taps: [1, 2, 1]}]")]
    modes: EntryList,
    /// Real taps are quantised to this [default: 16]
    #[schemars(extend("x-flag" = "BITS"))]
    coefficient_width: Option<SignedWidth>,
    /// The filter's clock [default: 100 MHz]
    #[schemars(extend("x-flag" = "FREQUENCY"))]
    clock: Option<Quantity<Hertz>>,
    /// Of one channel's input; clocks to spare fold the arithmetic
    #[schemars(extend("x-flag" = "FREQUENCY"))]
    sample_rate: Option<SampleRate>,
    /// partial (default), fused, remb, kcm, da, dsp or auto
    #[schemars(extend("x-flag" = "KIND"))]
    architecture: Option<OrAuto<OneOf<ArchitectureKind>>>,
    /// fixed (default), or free to let the tool order the modes
    #[schemars(extend("x-flag" = "ORDER"))]
    order: Option<OneOf<Order>>,
    /// The last mode leads to the first
    #[schemars(extend("x-flag" = "[BOOL]"))]
    cycle: Option<bool>,
    /// The share of a mode that is in place before its switch: 0 to 1, or auto (default)
    #[schemars(extend("x-flag" = "SHARE"))]
    reuse: Option<OrAuto<Share>>,
    /// A module holds up to 2^level taps; or auto (default)
    #[schemars(extend("x-flag" = "LEVEL"))]
    level: Option<OrAuto<Whole<u32, 0, 16>>>,
    /// DSP blocks that the filter may use, or auto [default: 0; in explore, auto]
    #[schemars(extend("x-flag" = "BLOCKS"))]
    dsp: Option<OrAuto<Whole<u32, 0, { DspLimit::MOST as i64 }>>>,
    /// 36 Kb block RAMs that the filter may use, in steps of 0.5; or auto (default)
    #[schemars(extend("x-flag" = "BLOCKS"))]
    bram: Option<OrAuto<BramKey>>,
    /// For every ordered pair of modes, like "2 ms"
    #[schemars(extend("x-flag" = "TIME"))]
    max_switch_time: Option<Quantity<Seconds>>,
    /// verilog (default) or vhdl
    #[schemars(extend("x-flag" = "HDL"))]
    language: Option<OneOf<Language>>,
    /// Signals that are filtered alike, under one mode [default: 1]
    #[schemars(extend("x-flag" = "N"))]
    channels: Option<Whole<u32, 1, { MAX_CHANNELS as i64 }>>,
    /// side-by-side in tdata (default), or interleaved: one channel a beat
    #[schemars(extend("x-flag" = "ORDER"))]
    channel_order: Option<OneOf<ChannelOrder>>,
    /// Samples of each channel in a beat, the earliest lowest [default: 1]
    #[schemars(extend("x-flag" = "N"))]
    samples_per_clock: Option<SamplesPerClock>,
    /// The same for the output [default: the fewest that whole beats give]
    #[schemars(extend("x-flag" = "N"))]
    outputs_per_beat: Option<OutputsPerBeat>,
    /// For those, and for complex taps: direct, fast (three products for four) or auto (default)
    #[schemars(extend("x-flag" = "KIND"))]
    structure: Option<OrAuto<OneOf<Structure>>>,
    /// Keep the last of every M outputs
    #[schemars(extend("x-flag" = "M"))]
    decimate: Option<RateFactor>,
    /// Put L − 1 zeros after every sample; with `decimate`, the rate changes by L/M
    #[schemars(extend("x-flag" = "L"))]
    interpolate: Option<RateFactor>,
    /// Filters in a row for each mode that has a mask and changes the rate, or auto [default: 1]
    #[schemars(extend("x-flag" = "N"))]
    stages: Option<StageCount>,
    /// Bits of a result [default: full precision]
    #[schemars(extend("x-flag" = "BITS"))]
    output_width: Option<OutputWidth>,
    /// Bits to drop [default: the least that cannot saturate]
    #[schemars(extend("x-flag" = "BITS"))]
    shift: Option<Shift>,
    /// convergent (default), convergent-odd, half-up, half-down, to-zero, to-infinity or truncate
    #[schemars(extend("x-flag" = "RULE"))]
    rounding: Option<OneOf<Rounding>>,
    /// Samples from before a reset or a switch: keep (default), or clear to count them as zero
    #[schemars(extend("x-flag" = "RULE"))]
    history: Option<OneOf<History>>,
    /// Who writes the bitstreams: icap (default) or processor
    #[schemars(extend("x-flag" = "KIND"))]
    loader: Option<OneOf<Loader>>,
    /// Take new taps at run time (kcm, da, dsp): true, false or symmetric
    #[schemars(extend("x-flag" = "[KIND]"))]
    reload: Option<Placed<ReloadKey>>,
    /// Circuits that fill the CFGLUT5s of kcm and da side by side; or auto (default)
    #[schemars(extend("x-flag" = "N"))]
    table_loaders: Option<OrAuto<Whole<u32, 1, 8192>>>,
    /// Samples in a line, for 2-D masks
    #[schemars(extend("x-flag" = "SAMPLES"))]
    image_width: Option<Whole<u32, 1, 8192>>,
    /// What the AXI wrapper does with samples during a switch: stall (default) or drop
    #[schemars(extend("x-flag" = "ACTION"))]
    on_switch: Option<OneOf<OnSwitch>>,
    /// The AXI wrapper fills each packet up with zeros until it ends in a tlast of its own
    #[schemars(extend("x-flag" = "[BOOL]"))]
    packets: Option<Placed<bool>>,
    /// What taps from masks keep low: auto (default), adders, fusion, sharing, bits or products
    #[schemars(extend("x-flag" = "GOAL"))]
    taps_for: Option<OrAuto<OneOf<TapGoal>>>,
    /// For mapping: auto (default), ilp, ilp-assignment, greedy, hill or search
    #[schemars(extend("x-flag" = "SOLVER"))]
    solver: Option<OneOf<Solver>>,
    /// Seeds the mapping search
    #[schemars(extend("x-flag" = "N"))]
    seed: Option<Whole<u64, 0, { u32::MAX as i64 }>>,
    /// The filter's path in your design, for the constraints
    #[schemars(extend("x-flag" = "PATH"))]
    instance: Option<CellPath>,
}

/// Also reads the files that the document names.
pub(crate) fn read_draft(document: &Document) -> Result<DesignDraft> {
    let file: DesignFile = document.read()?;
    let name = file.name.clone().unwrap_or_else(|| document.source.stem());
    let target = file.target()?;
    let modes = file.modes()?;
    let interface = file.interface(modes.rates)?;
    Ok(DesignDraft {
        name: top_identifier(&name, interface.language == Language::Vhdl),
        interface,
        limits: file.limits(),
        filter: file.filter(modes.drafts)?,
        files_read: modes.read,
        target,
    })
}

impl DesignFile {
    fn loader(&self) -> Loader {
        self.loader.unwrap_or_default().get()
    }

    fn clock(&self) -> Hertz {
        self.clock.map_or(DEFAULT_CLOCK, Quantity::get)
    }

    /// `None` for `auto`.
    fn architecture(&self) -> Option<ArchitectureKind> {
        match self.architecture {
            None => Some(ArchitectureKind::Partial),
            Some(choice) => choice.given().map(OneOf::get),
        }
    }

    fn target(&self) -> Result<Target> {
        let target = self.target.resolve(self.loader())?;
        let suits_loader = target.port.kind == PortKind::Icap && target.port.width == LOADER_WIDTH;
        if self.loader() == Loader::Icap
            && !suits_loader
            && let Some(port) = self.target.port_node()
        {
            let remedy = "give only the port's `clock`, `efficiency` and `energy`, \
                or set `loader: processor`";
            return Err(port
                .error("the filter loads itself through the 32-bit ICAP")
                .help(remedy));
        }
        Ok(target)
    }

    fn channels(&self) -> u32 {
        self.channels.map_or(1, Whole::get)
    }

    /// A single channel has no order, and gets the usual ports.
    fn channel_order(&self) -> ChannelOrder {
        let stated = self.channel_order.filter(|_| self.channels() > 1);
        stated.unwrap_or_default().get()
    }

    fn beat_keys(&self) -> BeatKeys<'_> {
        BeatKeys {
            samples: self.samples_per_clock.as_ref(),
            outputs: self.outputs_per_beat.as_ref(),
        }
    }

    fn modes(&self) -> Result<Modes> {
        let defaults = ModeDefaults {
            rate: Rate {
                interpolate: self.interpolate.map_or(1, Whole::get),
                decimate: self.decimate.map_or(1, Whole::get),
            },
            sample_rate: self.sample_rate.clone(),
            streams: Streams {
                clock: self.clock(),
                samples_per_beat: self.beat_keys().samples(),
                has_wide_beats: self.beat_keys().widening().is_some(),
                beats_per_frame: self.channel_order().beats_per_frame(self.channels()),
            },
            is_mask: self.image_width.is_some(),
            stages: self.stages,
        };
        read_modes(&self.modes, defaults)
    }

    fn filter(&self, modes: IndexVec<ModeId, ModeDraft>) -> Result<FilterDraft> {
        let filter = FilterDraft {
            beat: beat_sizes(self.beat_keys(), &modes)?,
            modes,
            channels: self.channels(),
            input_width: self.input_width.get(),
            input_signed: self.input_signed.unwrap_or(true),
            coefficient_width: self.coefficient_width.map(Whole::get),
            output_width: self.output_width.map(Whole::get),
            shift: self.shift.map(Whole::get),
            rounding: self.rounding.unwrap_or_default().get(),
            history: self.history.unwrap_or_default().get(),
            reload: self.reload()?,
            image_width: self.image_width.map(Whole::get),
        };
        check_matrix(&filter, self.channel_order(), self.beat_keys())?;
        Ok(filter)
    }

    fn reload(&self) -> Result<Option<NewTaps>> {
        let Some(reload) = &self.reload else {
            return Ok(None);
        };
        let ReloadKey(new_taps) = **reload;
        let built_in = self.architecture().filter(|kind| !kind.can_reload());
        if let (Some(_), Some(kind)) = (new_taps, built_in) {
            return Err(reload
                .error(format!(
                    "the architecture `{kind}` has its taps built in, and cannot `reload`"
                ))
                .help("set `architecture` to kcm, da, dsp or auto"));
        }
        Ok(new_taps)
    }

    fn interface(&self, mode_rates: IndexVec<ModeId, InputRate>) -> Result<Interface> {
        Ok(Interface {
            clock: self.clock(),
            channel_order: self.channel_order(),
            mode_rates,
            language: self.language.unwrap_or_default().get(),
            loader: self.loader(),
            on_switch: self.on_switch(),
            ends_packets: self.ends_packets()?,
            instance: self.instance.as_ref().map(CellPath::to_string),
        })
    }

    fn on_switch(&self) -> OnSwitch {
        self.on_switch.unwrap_or_default().get()
    }

    fn ends_packets(&self) -> Result<bool> {
        let Some(packets) = self.packets.as_ref().filter(|packets| ***packets) else {
            return Ok(false);
        };
        if self.on_switch() == OnSwitch::Drop {
            return Err(packets
                .error("`packets` holds the source up, and so cannot go with `on_switch: drop`")
                .help("leave out `on_switch` if the source can wait, and else `packets`"));
        }
        Ok(true)
    }

    fn dsp(&self) -> DspLimit {
        match self.dsp {
            None => DspLimit::Unstated,
            Some(OrAuto::Auto) => DspLimit::Auto,
            Some(OrAuto::Given(blocks)) => DspLimit::Blocks(blocks.get()),
        }
    }

    fn limits(&self) -> Limits {
        Limits {
            architecture: self.architecture(),
            structure: self.structure.and_then(OrAuto::given).map(OneOf::get),
            order: self.order.unwrap_or_default().get(),
            cycle: self.cycle.unwrap_or(false),
            reuse: self.reuse.and_then(OrAuto::given).map(Share::get),
            level: self.level.and_then(OrAuto::given).map(Whole::get),
            table_loaders: self.table_loaders.and_then(OrAuto::given).map(Whole::get),
            dsp: self.dsp(),
            half_brams: self.bram.and_then(OrAuto::given).map(|bram| bram.halves),
            max_switch_time: self.max_switch_time.map(Quantity::get),
            taps_for: self.taps_for.and_then(OrAuto::given).map(OneOf::get),
            solver: self.solver.unwrap_or_default().get(),
            seed: self.seed.map_or(0, Whole::get),
        }
    }
}
