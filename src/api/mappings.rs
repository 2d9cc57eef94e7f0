//! Public items for mappings.

pub use crate::input::module_table::read_module_table;
pub use crate::mapping::{Mapping, Options as MapOptions, Solved, map};
pub use crate::model::module_table::{Objective, Problem, Solver};
