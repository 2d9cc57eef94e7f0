//! Modules to regions and DSP blocks: max-colouring of the graph of modules that share a mode.
//! Solvers propose an [`Assignment`]; only `check` turns one into a [`Mapping`].

mod anneal;
mod assignment_model;
mod baseline;
mod bounds;
mod check;
mod class_model;
mod generator;
mod grid;
mod multi_resource;
mod resplit;
mod search;
mod solve;
#[cfg(test)]
mod tests;

use crate::model::module_table::Module;
#[cfg(test)]
use crate::model::module_table::Solver;
use crate::model::module_table::{Assignment, Objective, Problem};
pub use check::Mapping;
pub(crate) use generator::Generator;
pub(crate) use multi_resource::{Item, pack};
pub(crate) use solve::{Effort, model};
pub use solve::{Options, Solved, map};
