//! What a solver proposes, before the validator has seen it.

use index_vec::IndexVec;

use crate::ids::{ModuleId, RegionId};

/// Where a module runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    Region(RegionId),
    DspBlocks,
}

/// Each module's home. The regions' ids only tell them apart, and may have gaps.
pub(super) type Allocation = IndexVec<ModuleId, Home>;
