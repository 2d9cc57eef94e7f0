//! What a file of constraints says about pblocks.

use super::pblock::Pblock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConstraintFormat {
    /// Vivado's Tcl.
    Xdc,
    /// ISE's, whose pblocks are called area groups.
    Ucf,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraints {
    pub format: ConstraintFormat,
    pub pblocks: Vec<Pblock>,
    /// What the file does that we could not follow, but that names no pblock.
    pub notes: Vec<String>,
}
