//! The top-level keys of a design file, and the checks between them.

use schemars::JsonSchema;
use serde::Deserialize;

use super::modes::{ModeDefaults, ModeKeys, RateFactor, Shift, read_modes};
use crate::error::Result;
use crate::identifier::identifier;
use crate::input::target::{CellPath, TargetKeys};
use crate::input::yaml::{Document, Format, OneOf, OrAuto, Placed, Quantity, Share, Whole};
use crate::model::architecture::ArchitectureKind;
use crate::model::draft::{DesignDraft, FilterDraft, MAX_WIDTH};
use crate::model::module_table::Solver;
use crate::model::{
    Interface, Language, Limits, Loader, MAX_MODES, OnSwitch, Order, PortKind, Rate, Rounding,
    Target,
};
use crate::units::{Bits, Hertz, Seconds};

const DEFAULT_CLOCK: Hertz = Hertz(100e6);
/// The width at which the generated loader drives the ICAP.
const LOADER_WIDTH: Bits = Bits(32);
/// Keeps a whole ratio of two rates from being rounded down to the integer below.
const RATIO_TOLERANCE: f64 = 1e-9;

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
    /// A mode's position is its number in hardware
    #[schemars(length(min = 1, max = MAX_MODES), example = &"[{name: smooth, taps: [1, 2, 1]}]")]
    modes: Placed<Vec<Placed<ModeKeys>>>,
    /// Real taps are quantised to this [default: 16]
    #[schemars(extend("x-flag" = "BITS"))]
    coefficient_width: Option<SignedWidth>,
    /// The filter's clock [default: 100 MHz]
    #[schemars(extend("x-flag" = "FREQUENCY"))]
    clock: Option<Quantity<Hertz>>,
    /// Of the input; clocks to spare fold the arithmetic
    #[schemars(extend("x-flag" = "FREQUENCY"))]
    sample_rate: Option<Placed<Quantity<Hertz>>>,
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
    /// DSP blocks that the filter may use [default: 0]
    #[schemars(extend("x-flag" = "BLOCKS"))]
    dsp: Option<Whole<u32, 0, 100_000>>,
    /// For every ordered pair of modes, like "2 ms"
    #[schemars(extend("x-flag" = "TIME"))]
    max_switch_time: Option<Quantity<Seconds>>,
    /// verilog (default) or vhdl
    #[schemars(extend("x-flag" = "HDL"))]
    language: Option<OneOf<Language>>,
    /// Side by side in tdata, under one mode [default: 1]
    #[schemars(extend("x-flag" = "N"))]
    channels: Option<Whole<u32, 1, 16>>,
    /// Keep the last of every M outputs
    #[schemars(extend("x-flag" = "M"))]
    decimate: Option<RateFactor>,
    /// Give L outputs for every sample
    #[schemars(extend("x-flag" = "L"))]
    interpolate: Option<RateFactor>,
    /// Bits of a result [default: full precision]
    #[schemars(extend("x-flag" = "BITS"))]
    output_width: Option<Whole<Bits, 2, 96>>,
    /// Bits to drop [default: the least that cannot saturate]
    #[schemars(extend("x-flag" = "BITS"))]
    shift: Option<Shift>,
    /// convergent (default), half-up or truncate
    #[schemars(extend("x-flag" = "RULE"))]
    rounding: Option<OneOf<Rounding>>,
    /// Who writes the bitstreams: icap (default) or processor
    #[schemars(extend("x-flag" = "KIND"))]
    loader: Option<OneOf<Loader>>,
    /// Take new taps at run time (kcm, da, dsp)
    #[schemars(extend("x-flag" = "[BOOL]"))]
    reload: Option<Placed<bool>>,
    /// Circuits that fill the CFGLUT5s of kcm and da side by side; or auto (default)
    #[schemars(extend("x-flag" = "N"))]
    table_loaders: Option<OrAuto<Whole<u32, 1, 8192>>>,
    /// Samples in a line, for 2-D masks
    #[schemars(extend("x-flag" = "SAMPLES"))]
    image_width: Option<Whole<u32, 1, 8192>>,
    /// What the AXI wrapper does with samples during a switch: stall (default) or drop
    #[schemars(extend("x-flag" = "ACTION"))]
    on_switch: Option<OneOf<OnSwitch>>,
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
    let filter = file.filter()?;
    Ok(DesignDraft {
        name: identifier(&name, "filter"),
        interface: file.interface(&filter)?,
        limits: file.limits(),
        filter,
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

    fn filter(&self) -> Result<FilterDraft> {
        let defaults = ModeDefaults {
            rate: Rate {
                interpolate: self.interpolate.map_or(1, Whole::get),
                decimate: self.decimate.map_or(1, Whole::get),
            },
            is_mask: self.image_width.is_some(),
        };
        Ok(FilterDraft {
            modes: read_modes(&self.modes, defaults)?,
            channels: self.channels.map_or(1, Whole::get),
            input_width: self.input_width.get(),
            coefficient_width: self.coefficient_width.map(Whole::get),
            output_width: self.output_width.map(Whole::get),
            shift: self.shift.map(Whole::get),
            rounding: self.rounding.unwrap_or_default().get(),
            reloads: self.reloads()?,
            image_width: self.image_width.map(Whole::get),
        })
    }

    fn reloads(&self) -> Result<bool> {
        let Some(reload) = &self.reload else {
            return Ok(false);
        };
        let is_wanted = **reload;
        if is_wanted && !self.architecture().is_none_or(ArchitectureKind::can_reload) {
            return Err(reload
                .error("this architecture has its taps built in, and cannot `reload`")
                .help("set `architecture` to kcm, da, dsp or auto"));
        }
        Ok(is_wanted)
    }

    fn interface(&self, filter: &FilterDraft) -> Result<Interface> {
        Ok(Interface {
            clock: self.clock(),
            sample_rate: self.sample_rate.as_ref().map(|rate| rate.get()),
            clocks_per_sample: self.clocks_per_sample(filter)?,
            language: self.language.unwrap_or_default().get(),
            loader: self.loader(),
            on_switch: self.on_switch.unwrap_or_default().get(),
            instance: self.instance.as_ref().map(CellPath::to_string),
        })
    }

    /// A mode that interpolates needs a clock for each of its outputs.
    fn clocks_per_sample(&self, filter: &FilterDraft) -> Result<u32> {
        let Some(sample_rate) = &self.sample_rate else {
            return Ok(1);
        };
        let ratio = self.clock().0 / sample_rate.get().0;
        let clocks = (ratio + RATIO_TOLERANCE) as u32;
        let outputs = filter.modes.iter().map(|mode| mode.rate.interpolate);
        let needed = outputs.max().unwrap_or(1);
        if clocks < needed {
            let cause = format!(
                "a clock of {} MHz gives {clocks} clocks a sample, and the filter needs {needed}",
                self.clock().megahertz()
            );
            let remedy = "raise `clock`, or lower `sample_rate`, which is the input's";
            return Err(sample_rate.error(cause).help(remedy));
        }
        Ok(clocks)
    }

    fn limits(&self) -> Limits {
        Limits {
            architecture: self.architecture(),
            order: self.order.unwrap_or_default().get(),
            cycle: self.cycle.unwrap_or(false),
            reuse: self.reuse.and_then(OrAuto::given).map(Share::get),
            level: self.level.and_then(OrAuto::given).map(Whole::get),
            table_loaders: self.table_loaders.and_then(OrAuto::given).map(Whole::get),
            dsp: self.dsp.map_or(0, Whole::get),
            max_switch_time: self.max_switch_time.map(Quantity::get),
            solver: self.solver.unwrap_or_default().get(),
            seed: self.seed.map_or(0, Whole::get),
        }
    }
}
