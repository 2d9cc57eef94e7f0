//! `report.json` of a built filter.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::mask::MaskReport;
use crate::model::architecture::ArchitectureKind;
use crate::model::spectral_mask::TapGoal;
use crate::model::{
    ChannelOrder, History, Image, Language, Loader, Mishap, OnSwitch, Port, Rounding, Structure,
};
use crate::report::mapping::MapReport;
use crate::report::regions::{PlacementReport, RegionReport, SwitchReport};
use crate::report::stages::{HardwareStageReport, StageReport};
use crate::report::timing::TimingReport;
use crate::units::{Bits, Hertz, Joules, Seconds, counted, listed};

const BESIDE_BLOCKS: &str = ", and DSP blocks for some of the taps";

/// What was built. The fields have the names of their keys in `report.json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BuildReport {
    /// The name of the top level, and the stem of the files.
    pub name: String,
    /// The die, like `xc7z020`.
    pub device: String,
    /// The part with its package and grade, as the vendor's tools name it.
    pub part: String,
    /// The kind of circuit. In a chain, that of a stage with regions, or else of the largest.
    pub architecture: ArchitectureKind,
    /// Of one channel's sample.
    pub input_width: Bits,
    /// Samples are two's complement. Results always are.
    pub input_signed: bool,
    /// Of one channel's result.
    pub output_width: Bits,
    /// Streams that are filtered alike, under one mode.
    pub channels: u32,
    /// Of each channel, side by side in a beat of the input.
    pub samples_per_clock: u32,
    /// The same for the output.
    pub outputs_per_beat: u32,
    pub(crate) structure: Structure,
    pub(crate) channel_order: ChannelOrder,
    pub(crate) rounding: Rounding,
    pub(crate) history: History,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) taps_for: Option<TapGoal>,
    /// Clocks from the edge that takes a sample to the edge that shows its output.
    pub latency: u32,
    /// The filter's clock.
    pub clock_hertz: Hertz,
    /// The most that any mode takes over a sample of every channel, or over a beat of several.
    pub clocks_per_sample: u32,
    /// Its highest clocks, by estimate.
    pub timing: TimingReport,
    /// A module holds up to 2^`level` taps.
    pub level: u32,
    /// The share of a mode that is in place before its switch.
    pub reuse: f64,
    /// The LUTs of the static part, and of every region at its capacity.
    pub fabric_lut: u64,
    pub(crate) utilisation: Utilisation,
    /// Where the counts of LUTs and flip-flops come from.
    pub counts: CountSource,
    /// In the bitstreams, and in ROMs or memories of taps.
    pub stored_bits: u64,
    /// By a model that serves to compare designs.
    pub joules_per_sample: Joules,
    pub(crate) language: Language,
    pub(crate) loader: Loader,
    /// What the simulation models can do to a load.
    pub(crate) mishaps: Vec<Mishap>,
    /// Circuits that fill the CFGLUT5s side by side, if there are any.
    pub table_loaders: Option<u32>,
    /// The most clocks that a switch holds a chain's input up for, beside any loads of regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) pause_clocks: Option<u64>,
    pub(crate) reload: Option<ReloadReport>,
    pub(crate) image: Option<Image>,
    pub(crate) axi: AxiReport,
    /// In the order of their numbers in the hardware.
    pub modes: Vec<ModeReport>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) stages: Vec<HardwareStageReport>,
    /// The modes' names, in the order that the modules were cut for.
    pub order: Vec<String>,
    /// All that is never reconfigured. Its key is `static`.
    #[serde(rename = "static")]
    pub fixed: StaticReport,
    /// Those in regions, and then those on DSP blocks.
    pub modules: Vec<ModuleReport>,
    /// Empty if nothing is reconfigured.
    pub regions: Vec<RegionReport>,
    /// One for each ordered pair of different modes.
    pub switches: Vec<SwitchReport>,
    /// What the loads of regions were priced for.
    pub port: Port,
    /// How the modules were dealt to regions; `None` if the filters were not cut into modules.
    pub mapping: Option<MapReport>,
    /// How good the regions' places are known to be.
    pub floorplan: PlacementReport,
    /// Every design that was weighed and fits the part.
    pub candidates: Vec<Figures>,
    /// What the user should know, in sentences.
    pub notes: Vec<String>,
    /// What may keep the filter from working on the chip, each with a remedy.
    pub warnings: Vec<String>,
}

/// Where counts of LUTs and flip-flops come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, derive_more::Display)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CountSource {
    /// modeweave's own estimate from the netlist.
    #[display("estimate")]
    Estimate,
    /// Synthesis by Yosys.
    #[display("yosys")]
    Yosys,
}

/// What one way to build the filter costs, once it is mapped and placed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// The kind of circuit. In a chain, that of a stage with regions, or else of the largest.
    pub architecture: ArchitectureKind,
    /// That of each stage, if it is a chain.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stage_architectures: Vec<ArchitectureKind>,
    /// A module holds up to 2^`level` taps.
    pub level: u32,
    /// The share of a mode that is in place before its switch. It may exceed what was asked for.
    pub reuse: f64,
    /// How many reconfigurable regions it has.
    pub regions: usize,
    /// Circuits that fill the CFGLUT5s side by side, if there are any.
    pub table_loaders: Option<u32>,
    /// The LUTs of the static part, and of every region at its capacity.
    pub fabric_lut: u64,
    /// DSP blocks.
    pub dsp: u64,
    /// Block RAMs of 36 Kb; one of 18 Kb is a half.
    pub bram: f64,
    /// Its shares of the part's LUTs, DSP blocks and block RAM, added up. A design that filled the
    /// part with all three would have 3.
    pub share: f64,
    #[serde(skip)]
    pub(crate) share_without_dsp: f64,
    /// The most samples that a source which cannot wait loses in any switch.
    pub dropped_samples: u64,
    /// The longest time of any switch.
    pub worst_switch_seconds: Seconds,
    /// The most energy of any switch.
    pub worst_switch_joules: Joules,
    /// In the bitstreams, and in ROMs or memories of taps.
    pub stored_bits: u64,
    /// By a model that serves to compare designs.
    pub joules_per_sample: Joules,
    /// Its highest clock, by estimate. `explore` times every design, and `build` only those that it
    /// came to prefer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_clock_hertz: Option<Hertz>,
    /// That is at least the design's `clock`; `None` if it was not timed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meets_clock: Option<bool>,
}

impl Figures {
    /// Its architecture, or as `fused + dsp` those of a chain's stages if they differ.
    pub(crate) fn circuit(&self) -> String {
        match self.stage_architectures.iter().all_equal() {
            true => self.architecture.to_string(),
            false => self.stage_architectures.iter().join(" + "),
        }
    }

    /// What [`Self::circuit`] stands for.
    pub(crate) fn circuit_in_words(&self) -> String {
        if !self.stage_architectures.iter().all_equal() {
            return "a chain whose stages differ in architecture".to_owned();
        }
        let has_switches = self.worst_switch_seconds > Seconds(0.0);
        let circuit = match self.regions {
            0 => self.architecture.in_words(has_switches),
            _ => "adder graphs that take turns in reconfigurable regions",
        };
        let has_blocks_too = self.architecture.is_cut() && self.dsp > 0;
        [circuit, if has_blocks_too { BESIDE_BLOCKS } else { "" }].concat()
    }

    /// A design that was not timed has the benefit of the doubt.
    pub(crate) fn misses_clock(&self) -> bool {
        self.meets_clock == Some(false)
    }

    /// Only then is no sample held up.
    pub(crate) fn switches_in_a_clock(&self) -> bool {
        self.dropped_samples == 0
    }

    /// As `310 LUTs, 8 DSP blocks and 0.5 block RAMs`, without the blocks that it has none of.
    pub(crate) fn size_in_words(&self) -> String {
        let luts = counted(self.fabric_lut, "LUT");
        let dsp = (self.dsp > 0).then(|| counted(self.dsp, "DSP block"));
        let bram = (self.bram > 0.0).then(|| counted(self.bram, "block RAM"));
        let parts: Vec<String> = [Some(luts), dsp, bram].into_iter().flatten().collect();
        listed(&parts)
    }
}

impl AsRef<Self> for Figures {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// One mode's integer taps, and what they do to a signal.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModeReport {
    /// As the user wrote it.
    pub name: String,
    /// The first weighs the newest sample. With `stages`, these are of the single filter that those
    /// amount to, rounded to 63 bits if they have more.
    pub taps: Vec<i64>,
    /// As many as `taps`; `None` unless some mode of the filter has complex taps.
    pub imaginary_taps: Option<Vec<i64>>,
    /// A tap stands for itself times 2^-`fraction_bits`.
    pub fraction_bits: i32,
    /// The last of every so many results is kept.
    pub decimate: u32,
    /// Results for each sample.
    pub interpolate: u32,
    /// Of one channel's input, if the design states it.
    pub sample_rate: Option<Hertz>,
    /// The clocks that the mode takes over a sample of every channel.
    pub clocks_per_sample: u32,
    /// Clocks between the output beats of an interpolation or of an interleaved frame, at full rate.
    pub output_spacing: u32,
    /// Dropped from the exact result.
    pub shift: Bits,
    /// The highest gain from input to output, at any frequency.
    pub peak_gain: f64,
    /// The gain from input to output for a constant.
    pub dc_gain: f64,
    /// Bits of the output below the input's binary point.
    pub binary_point: i32,
    /// The attenuation of the integer taps, if they have a stop band.
    pub stop_band_db: Option<f64>,
    /// The attenuation that quantising cost, if the taps were real.
    pub stop_band_loss_db: Option<f64>,
    /// What the taps make of the mode's mask, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mask: Option<MaskReport>,
    /// Outputs that are flagged after a switch; inputs, if the mode raises the rate.
    pub settling: u32,
    /// Output bits that no input can reach; negative if the mode can saturate.
    pub headroom_bits: i32,
    /// Its filters in a row, if the design has any mode with `stages`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<StageReport>,
    /// The outputs that `settling` stands for.
    #[serde(skip)]
    pub(crate) settling_outputs: u32,
    /// No one sample has more.
    #[serde(skip)]
    pub(crate) most_outputs: u32,
    /// The real taps, for plotting.
    #[serde(skip)]
    pub(crate) ideal: Option<Vec<f64>>,
}

impl BuildReport {
    /// What its architecture stands for.
    pub(crate) fn circuit_in_words(&self) -> String {
        let regions = counted(self.regions.len(), "reconfigurable region");
        if !self.stages.is_empty() {
            let chain = format!("a chain of {}", counted(self.stages.len(), "stage"));
            return match self.regions.len() {
                0 => chain,
                _ => format!("{chain}, with {regions}"),
            };
        }
        let has_switches = self.modes.len() > 1;
        let circuit = match self.regions.len() {
            0 => self.architecture.in_words(has_switches).to_owned(),
            _ => format!("adder graphs that take turns in {regions}"),
        };
        let has_blocks_too = self.architecture.is_cut() && self.fixed.dsp > 0;
        let has_no_graph = self.regions.is_empty() && self.fixed.modules.is_empty();
        match (has_blocks_too, has_no_graph) {
            (false, _) => circuit,
            (true, false) => circuit + BESIDE_BLOCKS,
            (true, true) => ArchitectureKind::Dsp.in_words(has_switches).to_owned(),
        }
    }

    /// Those of the static part, and the most that each region's modules need.
    pub(crate) fn flip_flops(&self) -> u64 {
        let needs = self.regions.iter().map(|region| region.need.ff);
        self.fixed.ff + needs.sum::<u64>()
    }

    /// The block RAMs of the static part, and those that the regions' modules need.
    pub(crate) fn brams(&self) -> f64 {
        let needs = self.regions.iter().map(|region| region.need.brams());
        self.fixed.bram + needs.sum::<f64>()
    }
}

/// A module that computes a share of the taps.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ModuleReport {
    /// As its region lists it.
    pub name: String,
    /// Its name in the RTL.
    pub top: String,
    /// Its sources, relative to the output folder.
    pub files: Vec<String>,
    /// The names of the modes that it is in place for.
    pub modes: Vec<String>,
    /// The name of its region; `None` if it is static.
    pub region: Option<String>,
    /// The slices that it fills by itself, given its control sets and carry chains.
    pub slices: u64,
    /// LUTs.
    pub lut: u64,
    /// Flip-flops.
    pub ff: u64,
    /// DSP blocks.
    pub dsp: u64,
    /// Block RAMs of 36 Kb; one of 18 Kb is a half.
    pub bram: f64,
}

/// All of a filter but its regions.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StaticReport {
    /// LUTs.
    pub lut: u64,
    /// Flip-flops.
    pub ff: u64,
    /// DSP blocks.
    pub dsp: u64,
    /// Block RAMs of 36 Kb; one of 18 Kb is a half.
    pub bram: f64,
    /// The name of the top level in the RTL.
    pub top: String,
    /// Its sources, relative to the output folder.
    pub files: Vec<String>,
    /// The modules in its fabric.
    pub modules: Vec<ModuleReport>,
}

/// What the filter takes of the part, without its wrapper.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Utilisation {
    pub lut: Used,
    pub ff: Used,
    pub dsp: Used,
    pub bram: Used,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Used {
    pub used: f64,
    pub available: f64,
}

/// The wrapper for a block design.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct AxiReport {
    pub top: String,
    pub files: Vec<String>,
    /// These two are beside the filter's own, and always estimates.
    pub lut: u64,
    pub ff: u64,
    /// The part has room for it beside the filter.
    pub fits: bool,
    /// Every packet ends in a `tlast` of its own.
    pub packets: bool,
    /// What the control register holds after a reset.
    pub on_switch: OnSwitch,
    /// Names by address in bytes. In JSON, the names are the keys.
    #[serde(serialize_with = "by_name")]
    pub registers: BTreeMap<u32, &'static str>,
}

fn by_name<S: Serializer>(registers: &BTreeMap<u32, &str>, json: S) -> Result<S::Ok, S::Error> {
    json.collect_map(registers.iter().map(|(address, name)| (name, address)))
}

/// The packets that bring new taps.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReloadReport {
    /// Of a tap.
    pub width: Bits,
    /// In a full packet; the longest, if modes keep their lengths.
    pub taps: usize,
    /// Each mode keeps the length and the symmetry of its given taps.
    pub symmetric: bool,
}
