//! Public items for mappings and studies.

pub use crate::input::module_table::read_module_table;
pub use crate::mapping::{MapOptions, MappedModule, MappedRegion, Mapping, Solved, map};
pub use crate::model::module_table::{Objective, Problem, Solver};
pub use crate::report::mapping::{MapReport, MapReportRegion};
