//! The record of what a run does to the cells that outlive a call.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;

use super::datum::Datum;
use super::object::{CObject, CellRef};
use crate::kernel::graph::{StateId, ValueId};
use crate::units::ValueRange;

/// Names the same cell in every run, which an `ObjectId` does not. Keys sort in the order of the
/// source.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CellKey {
    declared_at: usize,
    name: String,
    /// Tells a pointer from what it points to, which has the same name.
    is_behind_pointer: bool,
    offset: usize,
}

impl CellKey {
    pub fn new(object: &CObject, offset: usize) -> Self {
        Self {
            declared_at: object.declared_at,
            name: object.name.clone(),
            is_behind_pointer: object.ty.is_unsized_array(),
            offset,
        }
    }
}

/// What earlier runs have shown.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Findings {
    /// The cells that one call leaves to the next, and the values that they may hold.
    pub kept: BTreeMap<CellKey, ValueRange>,
    /// The kernel's only results replace its arguments, which are then inputs and outputs, not
    /// state.
    pub works_in_place: bool,
}

/// A kept cell that the run has met.
pub(crate) struct StateCell {
    pub cell: CellRef,
    pub initial: i128,
    /// As the call finds it.
    pub value: ValueId,
}

#[derive(Default)]
pub(crate) struct Boundary {
    pub findings: Findings,
    pub written: BTreeSet<CellRef>,
    /// Read before the kernel wrote them.
    pub read_first: BTreeSet<CellRef>,
    /// What the call finds in each cell that has been asked about.
    pub on_entry: BTreeMap<CellRef, Datum>,
    pub states: IndexVec<StateId, StateCell>,
}
