//! What is asked of a constant multiplier: its constants, and how to build it.

mod constants;
mod options;

pub(crate) use constants::{ConfigurationId, MultiplierConstants};
pub use options::{MultiplierMethod, MultiplierOptions, MultiplierSearch};
