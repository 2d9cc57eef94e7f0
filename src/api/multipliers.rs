//! Public items for constant multipliers, and for verifying a built filter.

pub use crate::flow::multiplier::{Multiplier, multiplier, multiplier_from_graph};
pub use crate::model::multiplier::{MultiplierMethod, MultiplierOptions, MultiplierSearch};
pub use crate::report::multiplier::MultiplierReport;
pub use crate::verify::{Simulator, Verification, verify};
