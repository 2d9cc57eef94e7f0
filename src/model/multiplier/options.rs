//! The methods that build a multiplier, and their settings.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::units::Bits;

const INPUT_WIDTHS: RangeInclusive<Bits> = Bits(2)..=Bits(32);
const BEAM_WIDTHS: RangeInclusive<usize> = 1..=1000;

/// How to build a multiplier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)] //
#[derive(strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MultiplierMethod {
    /// The best of graphs made to fuse, restarted PAG fusion, RPAG, and a generic multiplier.
    #[default]
    Auto,
    /// One pipelined adder graph for all the constants, and a multiplexer on each output.
    Rpag,
    /// Möller's fusion of pipelined adder graphs.
    PagFusion,
    /// Tummeltshammer's fusion, one configuration at a time.
    DagFusion,
    /// Demirsoy's basic structures: adders with a multiplexer in their LUTs.
    Remb,
    /// Tables of multiples in CFGLUT5s, reloaded at run time.
    Kcm,
}

/// A search from which [`MultiplierMethod::Auto`] may take its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MultiplierSearch {
    /// One graph for all the constants, and a multiplexer on each output.
    Rpag,
    /// PAG fusion, of the usual graphs or of random ones.
    PagFusion,
    /// A chain of rows for each output, of which the generic multiplier is one.
    Rows,
}

/// The method and its settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MultiplierOptions {
    /// Bits of the signed input, from 2 to 32.
    pub width: u32,
    /// How to build it.
    pub method: MultiplierMethod,
    /// Leave the shifts of a fused graph where they are.
    pub no_shift_reassignment: bool,
    /// PAG fusion by a beam of this width, from 1 to 1000, not by branch and bound.
    pub beam: Option<usize>,
    /// Let a fusion take this many times its usual steps, as a proof for five or more
    /// configurations needs.
    pub effort: u32,
    /// Allow adders with three inputs.
    pub ternary: bool,
    /// KCM: compute the tables from a `constant` port while they load.
    pub online: bool,
    /// KCM: load all LUTs in one chain.
    pub serial: bool,
    /// KCM: keep multiplying while a second set of LUTs loads.
    pub shadow: bool,
    /// The part whose LUTs are counted; Virtex-4's have four inputs.
    pub device: String,
    /// The module's name.
    pub name: String,
    /// Seeds the searches.
    pub seed: u32,
}

impl Default for MultiplierOptions {
    fn default() -> Self {
        Self {
            width: 16,
            method: MultiplierMethod::Auto,
            no_shift_reassignment: false,
            beam: None,
            effort: 1,
            ternary: false,
            online: false,
            serial: false,
            shadow: false,
            device: "xc7z020".into(),
            name: "multiplier".into(),
            seed: 0,
        }
    }
}

impl MultiplierOptions {
    pub(crate) fn input_width(&self) -> Bits {
        Bits(self.width)
    }

    /// Refuses settings that are out of range, or that belong to another method.
    pub(crate) fn check(&self) -> Result<()> {
        let beam_is_valid = self.beam.is_none_or(|width| BEAM_WIDTHS.contains(&width));
        if !INPUT_WIDTHS.contains(&self.input_width()) || !beam_is_valid {
            return Err(Error::bad_input("--width or --beam is out of range")
                .help("give 2 to 32 bits, and a beam of 1 to 1000"));
        }
        let describes_kcm = self.online || self.serial || self.shadow;
        if describes_kcm && self.method != MultiplierMethod::Kcm {
            let cause = "--online, --serial and --shadow describe a KCM";
            return Err(Error::bad_input(cause).help("add --method kcm"));
        }
        Ok(())
    }
}
