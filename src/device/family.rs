//! What a family shares. Algorithms ask these facts, never the family's name.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::input::yaml::parse_built_in;

pub(super) static FAMILIES: LazyLock<BTreeMap<String, Family>> =
    LazyLock::new(|| parse_built_in(include_str!("../../constraints/families.yaml")));

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Family {
    pub title: String,
    /// Its name for `synth_xilinx -family`.
    pub yosys: String,
    /// CLBs in the height of a clock region, and so of a frame.
    pub row_height: usize,
    pub words_per_frame: u64,
    /// By column letter, in one row.
    pub frames: BTreeMap<char, u64>,
    /// For each pair of columns, where the interconnect is counted apart.
    pub interconnect_frames: u64,
    pub bram_content_frames: u64,
    pub slice: Slice,
    pub sites: SiteNames,
    pub ownership: Ownership,
    pub tool: Tool,
    pub bitstream: Bitstream,
    pub dsp: DspPorts,
    pub icap: Icap,
    /// The primitive whose `EOS` ends a load.
    pub startup: Option<String>,
    pub megahertz: PortClocks,
}

impl Family {
    /// It is the 32-bit shift register of a SLICEM, with five address pins.
    pub fn require_cfglut5(&self) -> Result<()> {
        if self.slice.shift_depth < 32 {
            Err(Error::unmet(format!("{} has no CFGLUT5", self.title)))
        } else {
            Ok(())
        }
    }
}

#[derive(Debug, Deserialize)]
pub(crate) struct Slice {
    /// Slices in the width and the height of a CLB.
    pub across: usize,
    pub high: usize,
    pub luts: u64,
    pub ffs: u64,
    pub lut_inputs: u32,
    /// Stages in a LUT used as a shift register.
    pub shift_depth: u32,
}

#[derive(Debug, Deserialize)]
pub(crate) struct SiteNames {
    pub dsp: String,
    pub bram: String,
    pub half_bram: Option<String>,
    /// The halves may be named, but a range of whole blocks covers them.
    #[serde(default)]
    pub halves_implied: bool,
    pub uram: Option<String>,
    /// CLBs in the height of a block RAM, or of two DSP blocks.
    pub block_height: usize,
    /// Other names for block RAM sites.
    #[serde(default)]
    pub aliases: Vec<String>,
}

/// The least that a region can own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Ownership {
    Columns,
    /// Columns 2k and 2k + 1, whose interconnect stands back to back.
    Pairs,
    /// The sites on both sides of an interconnect column, one tile high. I/O and hard blocks too.
    Units,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tool {
    Ise,
    Vivado,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Bitstream {
    pub model: BitstreamModel,
    /// The model has matched real files to the byte.
    pub exact: bool,
    /// The module in place must be cleared by a bitstream of its own before the next is loaded.
    #[serde(default)]
    pub clearing: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum BitstreamModel {
    SinglePass,
    /// A blanking pass, and a die-wide mask for `RESET_AFTER_RECONFIG`.
    Masked,
    /// Routing expands beyond the pblock, and those frames are written too.
    Expanded,
}

/// Signed operand widths of a DSP block's multiplier.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct DspPorts {
    pub wide: u32,
    pub narrow: u32,
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct Icap {
    pub primitive: String,
    /// Active low.
    pub enable: String,
    /// Low writes.
    pub direction: String,
    /// One-bit outputs beside `O`.
    pub outputs: Vec<String>,
    pub width_parameter: bool,
    /// The port takes each byte with its bits reversed.
    pub swaps_bits: bool,
}

#[derive(Debug, Deserialize)]
pub(crate) struct PortClocks {
    pub icap: f64,
    pub icap_across_dies: Option<f64>,
    pub selectmap: f64,
    pub jtag: f64,
}
