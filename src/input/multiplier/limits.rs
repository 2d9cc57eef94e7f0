//! How large a multiplier may be, whether it comes as constants or as a graph.

pub(super) const MAX_CONFIGURATIONS: usize = 64;
pub(super) const MAX_INPUTS: usize = 16;
