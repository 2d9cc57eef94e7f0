//! The chip that a design or a plan is for.

use std::collections::BTreeSet;

use super::{Port, Toolchain};
use crate::device::Device;

#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub device: Device,
    pub port: Port,
    pub toolchain: Toolchain,
    /// The share of a region's slices that a module may fill.
    pub utilisation: f64,
    /// Each (row, column) that regions must keep out of.
    pub avoid: BTreeSet<(usize, usize)>,
}
