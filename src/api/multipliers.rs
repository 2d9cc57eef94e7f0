//! Public items for multipliers.

pub use crate::flow::multiplier::{Multiplier, MultiplierMethod, MultiplierOptions, multiplier};
pub use crate::verify::{Simulator, Verification, verify};
