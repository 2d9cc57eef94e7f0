//! What the search for hardware may try, and what it must keep to.

use super::architecture::ArchitectureKind;
use super::module_table::Solver;
use crate::units::Seconds;

/// A choice that is `None` is the search's to make: users write `auto`.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub architecture: Option<ArchitectureKind>,
    pub order: Order,
    /// The first mode follows the last.
    pub cycle: bool,
    pub reuse: Option<f64>,
    pub level: Option<u32>,
    /// Circuits that fill CFGLUT5s side by side.
    pub table_loaders: Option<u32>,
    /// DSP blocks.
    pub dsp: u32,
    pub max_switch_time: Option<Seconds>,
    pub solver: Solver,
    pub seed: u64,
}

/// Whether the modes must be visited as they are listed.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Order {
    #[default]
    Fixed,
    Free,
}
