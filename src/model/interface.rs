//! How a filter meets the design around it.

use serde::{Deserialize, Serialize};

use crate::units::Hertz;

#[derive(Clone, Debug)]
pub(crate) struct Interface {
    pub clock: Hertz,
    /// Of the input, if the user stated it.
    pub sample_rate: Option<Hertz>,
    pub clocks_per_sample: u32,
    pub language: Language,
    pub loader: Loader,
    pub on_switch: OnSwitch,
    /// The filter's path in a larger design.
    pub instance: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)] //
#[derive(strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    #[default]
    Verilog,
    Vhdl,
}

/// Who writes the partial bitstreams.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)] //
#[derive(strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
pub(crate) enum Loader {
    #[default]
    Icap,
    Processor,
}

/// What the AXI wrapper does, after a reset, with the samples that come during a switch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)] //
#[derive(strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum OnSwitch {
    #[default]
    Stall,
    Drop,
}
