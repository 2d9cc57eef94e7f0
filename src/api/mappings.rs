//! Public items for mappings and studies.

pub use crate::flow::study::{StudyOptions, merge_study, study};
pub use crate::input::module_table::{ModuleRow, read_module_table};
pub use crate::mapping::{MapOptions, MappedModule, MappedRegion, Mapping, Solved, map};
pub use crate::model::module_table::{Objective, Problem, Solver};
pub use crate::model::study::Study;
pub use crate::report::mapping::{MapReport, MapReportRegion};
pub use crate::report::study::{RunStatus, StudyReport, StudyRow, StudySummary};
pub use crate::study::Shard;
