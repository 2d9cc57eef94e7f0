//! The static top level: the sequencer, every datapath module behind its mask, the tree above them,
//! and whatever loads them.

mod architecture;
mod assembly;
mod backbone;

pub(crate) use architecture::{Arrangement, assemble};
