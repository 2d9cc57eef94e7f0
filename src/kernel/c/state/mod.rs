//! The state of a symbolic run, and what can be done to it without looking at any syntax.
//!
//! `datum`, `object` and `boundary` are plain data, which `machine` holds. The other files add
//! methods to `Machine`, each calling only those before it: `conversions`, `entry`, `memory`,
//! `paths`.

mod boundary;
mod conversions;
mod datum;
mod entry;
mod machine;
mod memory;
mod object;
mod paths;

pub(super) use boundary::{Findings, StateCell};
pub(super) use datum::{Address, Datum, IndexedAddress, Lvalue};
pub(super) use machine::{ControlPath, Machine, Symbol};
pub(super) use object::{CellRef, StorageClass};
